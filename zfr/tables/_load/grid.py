"""A sheet's cells as text, with what else a spreadsheet would show of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from zfr._core.checks import InputError

MOST_ROWS = 1_100_000
MOST_CELLS = 25_000_000
MOST_COLUMNS = 16_384
MOST_BYTES = 256 * 2**20
#: Marks that take no space on the screen.
INVISIBLE = "\ufeff\u200b\u200e\u200f\x1a"

#: A cell's row and column, each from 0.
Place: TypeAlias = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet, column by column. A text file or a data frame is a sheet with no name.

    ``lengths`` gives the number of cells in each row of text, where it is not ``usual_length``.
    ``first_row`` is the number that a user would give the row at the top.
    """

    columns: list[list[str]]
    usual_length: int
    lengths: dict[int, int]
    name: str = ""
    delimiter: str = ""
    first_row: int = 1
    hidden: bool = False
    struck: frozenset[Place] = frozenset()
    red: frozenset[Place] = frozenset()
    comments: Mapping[Place, str] = field(default_factory=dict)
    text_boxes: tuple[str, ...] = ()

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @cached_property
    def last_row(self) -> int:
        """The last row that is not empty, or -1."""
        return next((row for row in reversed(range(self.height)) if any(self.row(row))), -1)

    def row(self, row: int) -> list[str]:
        return [cells[row] for cells in self.columns]

    def length(self, row: int) -> int:
        return self.lengths.get(row, self.usual_length)


def column_letters(index: int) -> str:
    """A column's name in a spreadsheet: A for 0, and AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def too_large(what: str, limit: str) -> InputError:
    """The error for more than a reader can hold."""
    return InputError(
        f"{what} is over the limit of {limit}: "
        "delete the columns that are not needed, or group equal rows with a count column"
    )


def by_column(rows: Iterable[list[str]], usual: int) -> tuple[list[list[str]], int, dict[int, int]]:
    """The first fields of a ``Grid``, at most speed for the rows that have the ``usual`` length."""
    flat: list[str] = []
    lengths: dict[int, int] = {}
    beyond: dict[Place, str] = {}
    for cells in rows:
        if len(cells) != usual:
            row = len(flat) // usual
            if len(cells) > MOST_COLUMNS:
                raise too_large(f"row {row + 1}", f"{MOST_COLUMNS:,} columns")
            if len(flat) > 2 * MOST_CELLS:
                raise too_large("the table", f"{MOST_CELLS:,} cells")
            lengths[row] = len(cells)
            beyond |= {(row, i): cell for i, cell in enumerate(cells[usual:], usual) if cell}
            cells = cells[:usual] + [""] * (usual - len(cells))
        flat += cells
    columns, empty = [flat[i::usual] for i in range(usual)], [""] * (len(flat) // usual)
    filled = {column for _, column in beyond}
    if len(empty) * len(filled) > 2 * MOST_CELLS:
        raise too_large("the table", f"{MOST_CELLS:,} cells")
    for column in range(usual, max(filled, default=0) + 1):
        columns.append(empty.copy() if column in filled else empty)
    for (row, column), cell in beyond.items():
        columns[column][row] = cell
    return columns, usual, lengths
