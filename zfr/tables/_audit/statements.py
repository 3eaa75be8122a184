"""Everything in a file that is not the table's data, gathered as statements to be checked."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from zfr.tables._audit.evidence import quoted
from zfr.tables._cells.headers import read_point
from zfr.tables._infer.find import Line, blocks, is_form, is_paperwork, lines
from zfr.tables._layout import Finding, Weight
from zfr.tables._load.grid import Grid, column_letters
from zfr.tables._table import Table

#: No more rows than this are checked outside the table. A sheet that has more is doubted.
MOST_LINES = 2000
SHEET_NAME = "a sheet's name"


class Statement(NamedTuple):
    """A row's cells, a comment or a text box, and the place that it has.

    Only a comment has a ``column``. ``block`` is the other table in which a row stands, if any.
    """

    grid: Grid
    place: str
    cells: list[str]
    row: int | None = None
    column: int | None = None
    block: Table | None = None

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    @property
    def text(self) -> str:
        """The cells as a sentence, in which each is the label of the next."""
        return ": ".join(cell.rstrip(": ") for cell in self.filled)

    @property
    def quotation(self) -> str:
        return f"{self.place} says {quoted(' | '.join(self.filled))}"

    @property
    def is_header(self) -> bool:
        return bool(self.block and self.row in self.block.header_rows)

    @property
    def is_paperwork(self) -> bool:
        return bool(self.block and is_paperwork(self.block))

    @property
    def labelled(self) -> list[tuple[str, str]]:
        """Each cell with its header, if the row is in a table."""
        if not self.block or self.is_header or is_form(self.block):
            return []
        return [pair for pair in zip(self.block.headers, self.cells, strict=False) if all(pair)]

    def doubt(self, concern: str) -> Finding:
        rows = () if self.row is None else (self.row,)
        return Finding(Weight.DOUBT, f"{self.quotation}{concern}", self.grid, rows, self.column)


def _beside(table: Table) -> Iterator[Line]:
    """The cells that stand beside the rows of the table."""
    grid, own = table.grid, np.zeros(table.grid.height, dtype=bool)
    own[[*table.header_rows]] = own[table.rows] = own[table.left_out] = True
    filled = np.any([[*map(bool, grid.columns[index])] for index in table.aside], axis=0)
    for row in np.flatnonzero(own & filled).tolist():
        cells = enumerate(grid.row(row))
        yield Line(row, [cell if index in table.aside else "" for index, cell in cells])


def _parts(grid: Grid, table: Table) -> Iterator[tuple[Iterator[Line], bool]]:
    """The parts of a sheet that lie around the table, and whether each may hold other tables."""
    if grid is not table.grid:
        yield lines(grid), True
        return
    end = int(max([table.left_out.max(initial=table.rows[-1]), *table.skipped]))
    notes = [row for row, reason in table.skipped.items() if reason in ("a note", "a summary")]
    above = (Line(row, grid.row(row)) for row in range(table.top))
    yield (line for line in above if any(line.cells)), True
    yield _beside(table), True
    yield (Line(row, grid.row(row)) for row in notes), False
    yield lines(grid, end + 1), True


def statements(grid: Grid, table: Table) -> list[Statement]:
    """What one sheet holds, apart from the table that was read."""
    sheet, every = f"sheet {grid.name!r}, " if grid.name else "", []
    for part, has_tables in _parts(grid, table):
        found = list(islice(part, MOST_LINES + 1))
        tables = blocks(grid, found) if has_tables else []
        owners = {row: one for one in tables for row in [*one.header_rows, *one.rows.tolist()]}
        for row, cells in found:
            place = f"{sheet}row {row + grid.first_row}"
            every.append(Statement(grid, place, cells, row, block=owners.get(row)))
    for index, header in enumerate(table.headers if grid is table.grid else ()):
        says_more = len(header.split()) > 4 and not read_point(header)  # than a name does
        if says_more and index not in table.aside:
            place = f"{sheet}the header of column {column_letters(index)}"
            every.append(Statement(grid, place, [header], table.header_rows[0]))
    if len(grid.name.split()) > 1:
        every.append(Statement(grid, SHEET_NAME, [grid.name]))
    for (row, column), text in grid.comments.items():
        place = f"{sheet}the comment on {column_letters(column)}{row + 1}"
        every.append(Statement(grid, place, [text or "(empty)"], row, column))
    return every + [Statement(grid, f"{sheet}a text box", [text]) for text in grid.text_boxes]
