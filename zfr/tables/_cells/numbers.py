"""Numbers as people write them: with either decimal mark, and with thousands separators."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from zfr._core.checks import Floats


class Stored(str):
    """A number that a workbook stores as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


class Uncalculated(str):
    """A formula with no result that can be trusted."""

    __slots__ = ()


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}([{group} '’]\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"[+-]?(({whole})({mark}\d*)?|{mark}\d+)([eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}
_DIGITS = {".": re.compile("[0-9.eE+-]*"), ",": re.compile("[0-9,eE+-]*")}
_BOTH_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_SEPARATED = re.compile(r"\d+(?:[.,]\d+)+")
_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_WITH_UNIT = re.compile(
    r"([+\-−]?[\d.,][\d.,'’\s]*?(?:[eE][+-]?\d+)?)\s?"
    r"((?:[^\W\d_]|[°%‰\"″℃])[\w°/·^.²³-]{0,11}|° [CF]|deg [CF]|N m)"
)


def parse(cell: str, mark: str) -> float | None:
    """The cell's value if ``mark`` is the decimal mark, or None if it is then no number."""
    if isinstance(cell, Stored):
        if cell.endswith("%"):
            return float(cell[:-1]) / 100
        mark = "."
    if cell.isascii() and cell.replace(mark, "", 1).isdigit():
        return float(cell.replace(mark, "."))
    if not cell.isascii():
        if any(unicodedata.category(letter) == "No" for letter in cell):
            return None  # a superscript would turn 10³ into 103
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    return float(cell.translate(_PLAIN[mark])) if _PATTERNS[mark].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either mark."""
    return parse(cell, ".") is not None or parse(cell, ",") is not None


def counts_up(cells: list[str]) -> bool:
    """Whether three cells or more are whole numbers that rise by one."""
    whole = len(cells) > 2 and all(cell.isdecimal() and len(cell) < 20 for cell in cells)
    return whole and all(a + 1 == b for a, b in pairwise(map(int, cells)))


def part_of(cell: str, text: str) -> str:
    """Some of a cell's text, which is still known as stored if the cell was."""
    return Stored(text) if isinstance(cell, Stored) else text


def amount(cell: str) -> tuple[str, str] | None:
    """The text of a cell's number, and its unit or "". None if it is no amount."""
    if is_number(cell) and not cell.endswith("%"):
        return cell, ""
    found = _WITH_UNIT.fullmatch(cell) if len(cell) < 60 else None
    return (part_of(cell, found[1]), found[2]) if found and is_number(found[1]) else None


def parse_all(cells: list[str], mark: str) -> Floats | None:
    """Every cell's value at speed, or None unless each is a plain number."""
    if not _DIGITS[mark].fullmatch("".join(cells)):
        return None
    texts = cells if mark == "." else (cell.replace(",", ".") for cell in cells)
    try:
        values = np.fromiter(map(float, texts), float, len(cells))
    except ValueError:
        return None
    return values if (abs(values) < 1e100).all() else None


def evidence(cells: Iterable[str]) -> tuple[str | None, str | None]:
    """The decimal mark that most cells force, and the first cell that could be read both ways.

    A number may stand among other signs, as in "1,500+". The first few thousand votes decide.
    """
    votes, doubtful = {".": 0, ",": 0}, None
    for cell in cells:
        if isinstance(cell, Stored) or (doubtful and _BOTH_WAYS.fullmatch(cell)):
            continue
        if "." not in cell and "," not in cell:
            continue
        for text in [cell] if is_number(cell) or ":" in cell else _SEPARATED.findall(cell):
            marks = [mark for mark in votes if parse(text, mark) is not None]
            if len(marks) == 1:
                votes[marks[0]] += 1
            elif marks:
                doubtful = doubtful or cell
        if votes["."] + votes[","] > 5000:
            break
    return (max(votes, key=votes.__getitem__) if any(votes.values()) else None), doubtful
