"""From a file's bytes to rows of text."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeAlias

from zfr._core.checks import InputError
from zfr.tables._formats import SAVE

#: These limits keep a reader under 2 GB.
MOST_ROWS = 1_100_000
MOST_CELLS = 11_000_000
MOST_COLUMNS = 16_384
MOST_BYTES = 128 * 2**20

#: A row's number as a spreadsheet or an editor shows it, and its cells.
Row: TypeAlias = tuple[int, list[str]]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_HIDDEN = "\ufeff\u200b\u200e\u200f\x1a"
_INVISIBLE = re.compile(f"[{_HIDDEN}]")
_SPACES = {" ": re.compile(r"\s+"), "  ": re.compile(r"\s{2,}")}


class Stored(str):
    """A number that a workbook stores as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


class File(NamedTuple):
    """A file's name and its bytes."""

    name: str
    content: bytes


def too_large(what: str, limit: str) -> InputError:
    """The error for more than a reader can hold."""
    return InputError(
        f"{what} is over the limit of {limit}: "
        "delete the columns that are not needed, or group equal rows with a count column"
    )


def read_file(path: Path) -> File:
    """The whole file, unless it is too large."""
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is a folder or a device, not a file")
        if path.stat().st_size > MOST_BYTES:
            raise too_large("the file", f"{MOST_BYTES >> 20} MB")
        return File(path.name, path.read_bytes())
    except OSError as error:
        raise InputError(f"{path.name}: the file cannot be opened ({error.strerror})") from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def decode(raw: bytes, encoding: str | None) -> bytes:
    """The text in UTF-8, since one rare letter makes Python hold a string at four bytes each.

    Numbers and status words are the same in every Windows code page.
    """
    encoding = encoding or next((name for m, name in _MARKS.items() if raw.startswith(m)), None)
    if encoding is None and raw[:400].count(0) > len(raw[:400]) / 4:
        encoding = "utf-16-le" if raw[1:400:2].count(0) > raw[:400:2].count(0) else "utf-16-be"
    try:
        text = raw.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"encoding {encoding!r} is unknown: try 'utf-8' or 'cp1252'") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the file is damaged, or its encoding is not {encoding}") from None
        text = raw.decode("cp1252", "replace")
    text = text.rstrip("\0")
    for old, new in (*((mark, "") for mark in _HIDDEN), ("\r\n", "\n"), ("\r", "\n")):
        text = text.replace(old, new)
    if "\0" in text:
        raise InputError(f"this is neither text nor an XLSX workbook: {SAVE}")
    if text.count("\n") > MOST_ROWS:
        raise too_large("the file", f"{MOST_ROWS:,} rows")
    if max(map(text.count, ",;\t|")) > MOST_CELLS:
        raise too_large("the file", f"{MOST_CELLS:,} cells")
    return text.encode(errors="replace")


def _lines(text: bytes) -> Iterator[str]:
    """The lines, decoded a block at a time. The last letter may have been cut short."""

    def blocks() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            stop = text.find(b"\n", start + 2**20) + 1 or len(text)
            yield io.StringIO(text[start:stop].decode(errors="ignore"))
            start = stop

    return chain.from_iterable(blocks())


def unclosed_quote(row: int) -> InputError:
    """The error for a cell that has swallowed the rows below it."""
    return InputError(f"row {row} has a quotation mark that is never closed: close it or delete it")


def split(text: bytes, delimiter: str, *, whole: bool = True) -> Iterator[Row]:
    """Rows of text. The delimiters " " and "  " stand for runs of at least that many spaces."""
    if delimiter in _SPACES:
        for number, line in enumerate(_lines(text), 1):
            yield number, [cell.strip('"') for cell in _SPACES[delimiter].split(line.strip())]
        return
    reader = csv.reader(chain(_lines(text), ["\0"]), delimiter=delimiter, skipinitialspace=True)
    number, last = 1, text.count(b"\n") + (bool(text) and not text.endswith(b"\n"))
    try:
        for cells in reader:
            if reader.line_num > last:  # the closing "\0", alone or inside an open quotation
                cells[-1] = cells[-1].removesuffix("\0").strip()
                if whole and "\n" in cells[-1]:
                    raise unclosed_quote(number)
                if number > last:
                    return
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise unclosed_quote(number) from None


def cell_text(value: object) -> str:
    """A value from a workbook or a data frame, as the text that a file would hold."""
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(value).total_seconds(), 60)
        sign = "-" * (value < timedelta(0))
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(value)
    return "" if value is None else _INVISIBLE.sub("", str(value)).strip()
