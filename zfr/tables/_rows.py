"""Sorting a file's rows into its header, its data, and what is skipped."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from zfr._core.checks import InputError
from zfr.tables import _codes as codes, _load as load
from zfr.tables._headers import is_unit
from zfr.tables._numbers import is_number

_SUMMARY = re.compile(
    r"(?i)((grand |sub ?)?totals?( (units|parts|tested|hours|failures|of .*|for .*|all.*))?|sum"
    r"|mean|average|overall|combined|all (lots|units|parts|batches|groups))\s*:?"
)
#: A row of the right width whose first cell starts in no such way can only be data.
_ODD_START = r"(?i)\s|$|# |(grand |sub ?)?total|sum|mean|average|overall|combined|all "


@dataclass
class Grid:
    """The headers, the columns of data with each row's number, and what became of other rows."""

    headers: list[str] = field(default_factory=list)
    columns: list[list[str]] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    skipped: dict[str, list[str]] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


def _reason_to_skip(cells: list[str], grid: Grid, *, above: bool) -> str | None:
    first = next(filter(None, cells), "")
    if not first:
        return "empty"
    if above:
        return "lying above the header"
    if first[0].isdigit():
        return None
    if cells == grid.headers:
        return "a repeat of the header"
    if _SUMMARY.fullmatch(first):
        return "a summary"
    if first.startswith("# ") and not any(map(is_number, cells)):
        return "a comment"
    if not grid.places and all(map(is_unit, filter(None, cells))):
        return "units"
    return None


def _skip(grid: Grid, place: int, cells: list[str], reason: str) -> None:
    text = " ".join(filter(None, cells))[:60]
    grid.skipped.setdefault(reason, []).append(f"{place} ({text})" if text else str(place))
    if reason != "a repeat of the header" and len(grid.doubts) < 5:
        results = {codes.failed(codes.code(cell)) for cell in cells[1:] if 1 < len(cell) < 30}
        if True in results:
            grid.doubts.append(
                f"row {place} ({text}) was skipped as {reason}, yet it records a failure: if it is "
                "a unit, write it like the others, and otherwise delete it"
            )


def _kind(cell: str) -> str | None:
    cell = cell.strip().strip('"')
    if is_number(cell) or codes.FRACTION.fullmatch(cell):
        return "number"
    return "status" if codes.is_status(cell) else None


def _check_quotes(grid: Grid, column: int, delimiter: str) -> None:
    """Refuse a cell of several lines if one of them is made like the row around it."""
    for row, cell in enumerate(grid.columns[column]):
        if "\n" not in cell:
            continue
        kinds = {i: kind for i, cells in enumerate(grid.columns) if (kind := _kind(cells[row]))}
        for line in cell.split("\n"):
            parts = line.split(delimiter)
            if kinds and all(i < len(parts) and _kind(parts[i]) == kinds[i] for i in kinds):
                raise load.unclosed_quote(grid.places[row])


def _check_width(place: int, cells: list[str], width: int, delimiter: str) -> None:
    """Refuse a row whose cells may have slipped."""
    if (delimiter in (",", " ", "  ") and any(cells[width:])) or (
        " " in delimiter and len(cells) < width
    ):
        raise InputError(
            f"row {place} has {len(cells)} cells ({' | '.join(cells)[:80]}) but the table "
            f"has {width} columns: check for a missing cell or a comma inside a value"
        )


def gather(rows: Iterable[load.Row], header: int, delimiter: str) -> Grid:
    """The table under row ``header``. With no ``delimiter``, cells are already stripped."""
    grid, width, odd = Grid(), 0, re.compile(_ODD_START).match
    flat: list[str] = []
    wide: dict[int, list[str]] = {}
    places = grid.places
    for place, cells in rows:
        if len(cells) != width or not places or odd(cells[0]):
            if len(cells) > load.MOST_COLUMNS:
                raise load.too_large(f"row {place}", f"{load.MOST_COLUMNS:,} columns")
            cells = [cell.strip() for cell in cells] if delimiter else cells
            if place == header:
                grid.headers, width = cells, len(cells)
                odd = re.compile(f"{_ODD_START}|{re.escape(cells[0])}\\s*$").match
                continue
            if place < header and any(cells[1:]) and is_number(cells[0]):
                raise InputError(f"row {place} looks like data, but the header is in row {header}")
            if reason := _reason_to_skip(cells, grid, above=place < header):
                _skip(grid, place, cells, reason)
                continue
            width = width or len(cells)
            _check_width(place, cells, width, delimiter)
            if any(cells[width:]):
                wide[len(places)] = cells[width:]
            cells = cells[:width] + [""] * (width - len(cells))
            _check_size(len(places) + 1, width)
        places.append(place)
        flat += cells
    if not places:
        raise InputError("there are no rows of data")
    more = max(map(len, wide.values()), default=0)
    _check_size(len(places), width + more)
    grid.columns = [flat[i::width] for i in range(width)] + [
        [""] * len(places) for _ in range(more)
    ]
    del flat
    for row, cells in wide.items():
        for i, cell in enumerate(cells, width):
            grid.columns[i][row] = cell
    grid.headers = grid.headers + [""] * (width + more - len(grid.headers))
    for i, cells in enumerate(grid.columns if delimiter else ()):
        cells[:] = map(str.strip, cells)
        if "\n" in "".join(cells):
            _check_quotes(grid, i, delimiter)
    return grid


def _check_size(rows: int, width: int) -> None:
    if rows * width > load.MOST_CELLS:
        raise load.too_large("the table", f"{load.MOST_CELLS:,} cells")
