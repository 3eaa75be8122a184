"""Finding the tables on a sheet, and the one that holds the results."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from zfr._core.checks import InputError
from zfr.tables._cells import dates, results, units
from zfr.tables._cells.headers import QUALIFIERS, read_point, roles
from zfr.tables._cells.kinds import is_fact, is_summary, kind
from zfr.tables._cells.numbers import is_number
from zfr.tables._load.grid import Grid
from zfr.tables._options import LIFE, VALUES, Options
from zfr.tables._table import Column, Table

#: The header must be among this many rows that are not empty.
_SEARCHED = 200
#: A sheet so named is not the record of a test, if another sheet is.
_NO_RECORD = re.compile(
    r"(?i)summary|cover|plan\b|template|instruction|example|equipment|legend|words"
)


class Line(NamedTuple):
    """A row that is not empty."""

    row: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    @property
    def kinds(self) -> list[str]:
        return list(map(kind, self.cells))

    @property
    def is_data(self) -> bool:
        return not is_fact(self.filled[0]) and bool({*self.kinds} - {"", "text"})

    def shares(self, other: "Line") -> set[str]:
        """The kinds of data that stand in the same column of both rows."""
        return {a for a, b in zip(self.kinds, other.kinds, strict=True) if a == b} - {"", "text"}


def lines(grid: Grid, start: int = 0) -> Iterator[Line]:
    """The rows from ``start`` on that are not empty."""
    every = (Line(row, grid.row(row)) for row in range(start, grid.height))
    return (line for line in every if any(line.cells))


def _series(cells: list[str]) -> set[str]:
    """The cells that are ages or months such as head a column each, if there are several."""
    months = {cell: month for cell in cells if (month := dates.month(cell)) is not None}
    points = {cell: point for cell in cells if (point := read_point(cell))}
    with_units = {cell for cell, (_, unit) in points.items() if unit}
    for series in (months, {cell: age for cell, (age, _) in points.items()}):
        rises = all(a < b for a, b in pairwise(series.values()))
        if len(series) > 1 and rises:
            return {*series}
    return with_units if len(with_units) > 1 else set()


def _known(cells: Sequence[str], named: Collection[str]) -> int:
    """How many of the cells are headers that are recognised. "Lot 7" is none."""
    labels = [cell for cell in cells if kind(cell) in ("text", "status") or "(" in cell]
    return sum(
        bool(roles(cell) - QUALIFIERS or units.of_values_under(cell) or units.words(cell) in named)
        for cell in labels
    )


def _continues_header(line: Line, header: Line) -> bool:
    """Whether a row gives the units, or the read points, of the row of labels above it."""
    if line.row != header.row + 1 or "number" in header.kinds:
        return False
    cells = [cell.strip("()[] ") for cell in line.filled]
    if all(units.is_unit(cell) or cell in ("-", "pcs", "") for cell in cells):
        return len(header.filled) >= len(cells) and cells != ["-"]
    indented = not line.cells[header.cells.index(header.filled[0])]
    labels = not any(map(is_number, cells)) and _series(line.filled) == {*line.filled}
    return len(header.filled) > 1 and indented and labels


def _is_header(line: Line, above: Line | None, after: list[Line], named: Collection[str]) -> bool:
    below, width = after[0], len(line.filled)
    # "Passed" above "yes" or "1" is a header, but above another such word it may be a result.
    pairs = zip(line.cells, below.cells, strict=True)
    labels = [a for a, b in pairs if results.failed(a) is None or (b and results.failed(b) is None)]
    known = _known(labels, named)
    narrowest = min(len(one.filled) for one in after[:2])
    is_title = width == 1 and narrowest > 1 and bool(line.cells[0]) and not known
    if not below.is_data or line.filled[0].endswith(":") or 2 * width < narrowest or is_title:
        return False
    if above and above.is_data and (above.row == line.row - 1 or width == 1):
        # Straight after data, only a row that is plainly unlike them begins another table.
        plainly = known > 1 or (not line.shares(above) and (known or width > len(above.filled)))
        if width == 1 or not plainly:
            return False
    amounts = [cell for cell in line.cells if kind(cell) in ("number", "date")]
    under_header = above and len(above.filled) >= width and _known(above.cells, named) > 1
    if amounts and _series(line.filled) >= {*amounts}:
        return known > 0 and not under_header
    if line.shares(below) - {"status"} or (amounts and known <= len(amounts)):
        return False
    over_numbers = ("text", "number") in zip(line.kinds, below.kinds, strict=True)
    return not line.shares(below) or known > 0 or (over_numbers and not under_header)


def _headers(top: list[Line], width: int) -> list[str]:
    """The labels of a header, joined with those in any second row."""
    joined = list(top[0].cells) if top else [""] * width
    for index, under in enumerate(top[1].cells if top[1:] else ()):
        if units.is_unit(unit := under.strip("()[] ")):
            joined[index] = f"{joined[index]} ({unit})".strip()
        elif read_point(under) or dates.month(under) is not None:
            joined[index] = under
    return joined


def _table(grid: Grid, top: list[Line], body: Sequence[Line]) -> Table:
    return Table(
        grid=grid,
        header_rows=tuple(line.row for line in top),
        headers=_headers(top, len(grid.columns)),
        rows=np.array([line.row for line in body], dtype=int),
    )


def blocks(grid: Grid, found: Sequence[Line], named: Collection[str] = ()) -> list[Table]:
    """A rough table under each header among these rows, and one for any data above them all."""
    starts: dict[int, list[Line]] = {}
    taken = -1
    for place, line in enumerate(found):
        after = list(found[place + 1 : place + 6])
        second = [after.pop(0)] if after and _continues_header(after[0], line) else []
        # A section's title or a comment may stand between a header and its data.
        while after[1:] and line.filled[1:] and after[0].filled == after[0].cells[:1]:
            after.pop(0)
        above = found[place - 1] if place else None
        if place > taken and after and _is_header(line, above, after, named):
            starts[place], taken = [line, *second], place + len(second)
    first = next((place for place, line in enumerate(found) if line.is_data), len(found))
    only_labels = first == len(found) - 1 and _known(found[first].filled, named) > 2
    if first < min(starts, default=len(found)) and not only_labels:
        starts = {first: []} | starts
    spans = pairwise([*starts, len(found)])
    tables = [_table(grid, starts[a], found[a + len(starts[a]) : b]) for a, b in spans]
    return [table for table in tables if table.rows.size]


def is_paperwork(table: Table) -> bool:
    """Whether a table lists instruments or a document's revisions."""
    calibrated = any(column.says(r"cal|calibrat\w+|instruments?") for column in table.columns)
    return calibrated or any(column.says("^(rev|revision|issue)") for column in table.columns[:1])


def is_form(table: Table) -> bool:
    """Whether a seeming header is only one more label with its value, as on a cover sheet."""
    headers = [*filter(None, table.headers)]
    above = [*filter(None, table.grid.row(table.top - 1))] if table.top else []
    return len(headers) == len(above) == 2 and not roles(headers[1]) - QUALIFIERS


def _gives_results(column: Column) -> bool:
    headed = column.is_a("status", "failed", "survived", "failure times", "shipped")
    if column.mostly("number"):
        return headed or bool(results.FRACTION.fullmatch(column.sample[0]))
    spelt = any(map(results.is_spelt_status, column.sample))
    if column.mostly("status"):
        is_legend = column.index == 0 and len(column.sample) == len(column.cells)
        return headed or (spelt and not is_legend)
    return spelt and column.is_a("status", "mode", "reason")


def strength(table: Table, reader: str) -> int:
    """2 if a table seems to hold what a reader needs, 1 if it holds part of that, and else 0."""
    columns = [] if is_paperwork(table) else table.columns
    amounts = [c for c in columns if c.mostly("number") and not c.is_a("serial", "code", "group")]
    if reader == VALUES:
        measured = [c for c in amounts if c.sample[1:] and not (c.is_calendar or c.is_a("limit"))]
        sure = len(columns) == 1 or any(units.of_values_under(c.header) for c in measured)
        return bool(measured) + bool(measured and sure)
    if sum(read_point(column.header) is not None for column in columns) > 1:
        return 2
    aged = any(column.is_a("time", "prefixed", "total", "end", "shipped") for column in amounts)
    aged = aged or sum(column.is_calendar for column in columns) > 1
    judged = any(map(_gives_results, columns))
    return 2 if judged and reader != LIFE else judged + aged


def _best(grid: Grid, reader: str, named: set[str]) -> tuple[tuple[int, ...], Table] | None:
    """The table on a sheet that is likeliest to hold the results, after how likely that is."""
    top = list(islice(lines(grid), _SEARCHED))
    found = blocks(grid, top, named) if grid.first_row else []
    if not found and top:  # a data frame's header is known, and words alone may have one too
        likeliest = max(top, key=lambda line: _known(line.cells, named))
        header = likeliest if grid.first_row else Line(0, grid.row(0))
        found = [_table(grid, [header], [line for line in top if line.row > header.row])]

    def rank(table: Table) -> tuple[int, ...]:
        wanted = sum(units.words(header) in named for header in table.headers)
        labels = (next(filter(None, grid.row(row))) for row in table.rows.tolist())
        size = sum(not (is_fact(label) or is_summary(label)) for label in labels)
        known = min(_known(table.headers, named), 1 if reader == VALUES else 2)
        return wanted, strength(table, reader) if size else 0, known, size

    ranked = [(rank(table), table) for table in found if table.rows.size]
    return max(ranked, key=lambda one: one[0], default=None)


def _chosen(grids: list[Grid], sheet: str | int | None) -> list[Grid]:
    if sheet is None:
        return [grid for grid in grids if not grid.hidden]
    wanted = str(sheet).strip().casefold()
    chosen = [grid for grid in grids if grid.name.strip().casefold() == wanted]
    chosen = chosen or [grid for place, grid in enumerate(grids, 1) if str(place) == wanted]
    if not chosen:
        names = ", ".join(grid.name for grid in grids)
        raise InputError(f"there is no sheet {sheet!r}: the sheets are {names}")
    return chosen


def find(grids: list[Grid], reader: str, options: Options) -> Table:
    """The top of the table to read. Two sheets that could each hold it are a question."""
    given = [value for name, value in options.items() if name.endswith("_column")]
    named = {units.words(name) for name in given if isinstance(name, str) and not name.isdigit()}
    found = [
        one for grid in _chosen(grids, options["sheet"]) if (one := _best(grid, reader, named))
    ]
    if not found:
        raise InputError("there are no rows of data")
    best = max(rank[:2] for rank, _ in found)
    likely = [(rank, table) for rank, table in found if rank[:2] == best]
    likely = [one for one in likely if not _NO_RECORD.search(one[1].grid.name)] or likely
    if len(likely) > 1 and any(best):
        raise InputError(
            f"the data could be on any of the sheets {', '.join(t.grid.name for _, t in likely)}: "
            "give sheet, or put them in one table if they belong to one test"
        )
    return max(likely, key=lambda one: one[0])[1]
