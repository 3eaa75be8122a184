"""From the bytes of a text file to a grid."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, filterfalse, islice

from zfr._core.checks import InputError
from zfr.tables._cells.ages import age
from zfr.tables._cells.headers import roles
from zfr.tables._cells.kinds import kind
from zfr.tables._cells.numbers import amount, counts_up, is_number
from zfr.tables._cells.results import failed
from zfr.tables._cells.units import is_unit
from zfr.tables._load.formats import SAVE
from zfr.tables._load.grid import INVISIBLE, MOST_CELLS, MOST_ROWS, Grid, by_column, too_large

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
#: The delimiters that stand for a run of at least so many spaces.
_SPACES = {"  ": re.compile(r"\s{2,}"), " ": re.compile(r"\s+")}


def _decode(raw: bytes, encoding: str | None) -> bytes:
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
    for old, new in (*((mark, "") for mark in INVISIBLE), ("\r\n", "\n"), ("\r", "\n")):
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


def _unclosed_quote(row: int) -> InputError:
    return InputError(f"row {row} has a quotation mark that is never closed: close it or delete it")


def _split(text: bytes, delimiter: str) -> Iterator[list[str]]:
    """The cells of each row. A last row of "\\0" alone shows that every quotation was closed."""
    lines = chain(_lines(text), ["\0"])
    if delimiter in _SPACES:
        spaced = (_SPACES[delimiter].split(line.strip()) for line in lines)
        return ([cell.strip('"') for cell in cells] for cells in spaced)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _are_numbered(lines: list[str], mark: str) -> bool:
    """Whether the digits before the mark number the lines."""
    return counts_up([line.partition(mark)[0] for line in lines])


def _has_commas_inside(lines: list[str], decimal: str | None, numbered: bool) -> bool:
    """Whether the commas lie inside the values of one column, as in "412,5" and "1,250"."""
    first = next((i for i, line in enumerate(lines) if kind(line) == "number"), len(lines))
    marked = [line for line in lines[first:] if "," in line]
    inside = [line for line in marked if kind(line) == "number" and re.search(r"\d,\d", line)]
    if 2 * len(inside) <= len(marked):
        return first < len(lines) and not marked
    header = lines[first - 1] if first else ""
    if "," in header and not is_unit(header.partition(", ")[2]):
        return False
    in_order = _are_numbered(marked, ",")
    if decimal == "," or (len(marked) < len(lines) and (roles(header) or not in_order)):
        return True
    if not header and (in_order or numbered or len(lines) == 1):
        return False
    raise InputError(
        f"the comma in {marked[0][:30]!r} may be a decimal mark or may part two columns: give "
        "decimal=',' if it is a decimal mark, and otherwise add a row of headers"
    )


def _is_one_value(line: str) -> bool:
    """Whether any space in a line lies inside a value, as in "1 250" and "412 bar"."""
    _, unit = amount(line) or ("", "?")
    return bool(age(line) or is_unit(unit)) and failed(line.split()[-1]) is None


def _is_spaced_header(lines: list[str], spaces: re.Pattern[str]) -> bool:
    """Whether the first line has a known header for each word of the lines beneath it."""
    names, *below = map(spaces.split, lines)
    labels = "," not in lines[0] and not {*map(kind, names)} & {"number", "date"}
    even = 2 * sum(len(cells) == len(names) for cells in below) > len(below) - 1
    if not (labels and even and len(below[0]) == len(names) > 1):
        return False
    if is_number(lines[1]):  # "101 412" is two numbers under "Serial Burst", but not "Burst load"
        return bool(roles(names[0])) and "failure times" not in roles(lines[0])
    on_data = {*map(kind, below[0])} & {"number", "status"} and not _is_one_value(lines[1])
    return bool(on_data) and any(map(roles, names))


def _delimiter(start: bytes, decimal: str | None, numbered: bool) -> str:
    """What parts the cells of most lines. A single column is read with tabs."""
    text = re.sub(r'"[^"\n]*"', "x", start.decode(errors="ignore"))
    lines = [line for line in text.split("\n") if line.strip() and line[:2] != "# "][:200]
    with_comma = sum("," in line for line in lines)
    # A comma between digits may be a decimal mark, so it says little against another delimiter.
    with_firm_comma = sum(bool(re.search(r"(?<!\d),|,(?!\d)", line)) for line in lines)
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|"}
    best = max(counts, key=counts.__getitem__)
    recurs = counts[best] > 1 or len(lines) < 3  # a title alone may hold any sign
    if recurs and counts[best] >= with_firm_comma and 2 * counts[best] > with_comma:
        return best
    lines = [line.strip() for line in lines]
    for spaces, pattern in _SPACES.items() if 2 * with_firm_comma < len(lines) else ():
        if any(_is_spaced_header(lines[i : i + 4], pattern) for i in range(len(lines) - 1)):
            return spaces
    recurs = with_comma > 1 or len(lines) < 3 * with_comma
    if recurs and not _has_commas_inside(lines, decimal, numbered):
        return ","
    parted = lines if _are_numbered(lines[1:], " ") else [*filterfalse(_is_one_value, lines)]
    for spaces, pattern in _SPACES.items():
        widths = Counter(len(pattern.split(line)) for line in parted)
        if any(width > 1 and 2 * count > len(lines) for width, count in widths.items()):
            return spaces
    return "\t"


def _uncomment_header(grid: Grid) -> None:
    """Part a comment such as "# load, cycles" into headers, if it names each column beneath it."""
    rows = range(min(grid.height - 1, 200))
    last = max((row for row in rows if grid.columns[0][row].startswith("#")), default=None)
    if last is None or any(grid.columns[0][row][:1] not in "#" for row in range(last)):
        return
    cells, width = list(filter(None, grid.row(last))), grid.length(last + 1)
    text, on_data = " ".join(cells).lstrip("# "), "number" in map(kind, grid.row(last + 1))
    for pattern in (r"\s*[,;]\s*", r"\s{2,}", r"\s+(?![(\[])") if on_data else ():
        names = re.split(pattern, text)
        if len(cells) != len(names) == width and not any(map(is_number, names)):
            for index, column in enumerate(grid.columns[: max(width, grid.length(last))]):
                column[last] = names[index] if index < width else ""
            grid.lengths[last] = width
            return


def _check_quotes(grid: Grid, column: list[str]) -> None:
    """Refuse a cell of several lines if one of them is made like the row around it."""
    for row, cell in enumerate(column):
        if "\n" not in cell:
            continue
        kinds = dict(enumerate(map(kind, grid.row(row))))
        due = {i: one for i, one in kinds.items() if one in ("number", "status")}
        for line in cell.split("\n"):
            found = dict(enumerate(kind(part.strip(' "')) for part in line.split(grid.delimiter)))
            if due and due.items() <= found.items():
                raise _unclosed_quote(row + 1)


def from_text(raw: bytes, encoding: str | None, decimal: str | None, *, numbered: bool) -> Grid:
    """The file's one sheet. ``numbered`` says that the user has named some column by its number."""
    text = _decode(raw, encoding)
    delimiter = _delimiter(text[:100_000], decimal, numbered)
    limit = csv.field_size_limit(len(text) + 2)
    try:
        lengths = Counter(filter(None, map(len, islice(_split(text, delimiter), 200))))
        usual = max(lengths, key=lambda length: (lengths[length], length))
        grid = Grid(*by_column(_split(text, delimiter), usual), delimiter=delimiter)
    finally:
        csv.field_size_limit(limit)
    for column in filter(any, grid.columns):
        if column[-1].endswith("\0") and "\n" in column[-1][:-1].strip():
            raise _unclosed_quote(grid.height)
        column[-1] = column[-1].removesuffix("\0")
        column[:] = map(str.strip, column)
    if b'"' in text:
        for column in grid.columns:
            if "\n" in "".join(column):
                _check_quotes(grid, column)
    _uncomment_header(grid)
    return grid
