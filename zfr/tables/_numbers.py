"""Numbers as people write them: with either decimal mark, and with thousands separators."""

import re
import unicodedata
from collections.abc import Iterable

from zfr.tables._load import Stored


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}([{group} '’]\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"[+-]?(({whole})({mark}\d*)?|{mark}\d+)([eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}
_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


def parse(cell: str, mark: str) -> float | None:
    """The cell's value if ``mark`` is the decimal mark, or None if it is then no number."""
    if isinstance(cell, Stored) or (cell.isascii() and cell.isdigit()):
        return float(cell)
    if not cell.isascii():
        if any(unicodedata.category(letter) == "No" for letter in cell):
            return None  # a superscript would turn 10³ into 103
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    return float(cell.translate(_PLAIN[mark])) if _PATTERNS[mark].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either mark."""
    return parse(cell, ".") is not None or parse(cell, ",") is not None


def evidence(cells: Iterable[str]) -> tuple[str | None, str | None]:
    """The decimal mark that most cells force, and the first cell that could be read both ways."""
    votes, doubtful = {".": 0, ",": 0}, None
    for cell in cells:
        if not isinstance(cell, Stored) and ("." in cell or "," in cell):
            marks = [mark for mark in votes if parse(cell, mark) is not None]
            if len(marks) == 1:
                votes[marks[0]] += 1
            elif marks:
                doubtful = doubtful or cell
    return (max(votes, key=votes.__getitem__) if any(votes.values()) else None), doubtful
