"""The table on a sheet: its columns, its rows of data, and the rows that are none."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, islice
from typing import Any

import numpy as np

from zfr._core.checks import InputError
from zfr.tables._cells import dates, headers, numbers, results, units
from zfr.tables._cells.kinds import kind
from zfr.tables._load.grid import Grid

_UNCALCULATED = (
    "is a formula that was never calculated, so it is not a number: open the workbook, recalculate "
    "it (Ctrl+Shift+F9 in LibreOffice), and save it"
)


def some(items: Iterable[Any], most: int = 20, show: Callable[[Any], str] = str) -> str:
    """A list for a message, cut short if it is long. ``show`` words the items that are kept."""
    found = list(items)
    more = f" and {len(found) - most:,} more" if len(found) > most else ""
    return ", ".join(map(show, found[:most])) + more


def listing(columns: Iterable["Column"]) -> str:
    """The names of some columns, for a message."""
    return some(column.name for column in columns)


def _numbered(cells: Sequence[Any]) -> tuple[np.ndarray, np.ndarray]:
    """Where each different cell first stands, and each cell's place among the different ones."""
    places: defaultdict[Any, int] = defaultdict(count().__next__)
    numbered = np.fromiter(map(places.__getitem__, cells), np.int32, len(cells))
    return np.flatnonzero(np.diff(np.maximum.accumulate(numbered), prepend=-1)), numbered


@dataclass(frozen=True, eq=False)
class Column:
    """A column's header and its cells, with the number that a user would give each cell's row.

    ``handle`` is how an option can name it.
    """

    index: int
    header: str
    cells: list[str]
    places: np.ndarray
    handle: str

    @property
    def name(self) -> str:
        """The column as messages call it."""
        return repr(self.header[:80]) if self.header else f"{self.index + 1}"

    def option(self, name: str) -> str:
        """An argument that names this column, as advice."""
        return f"{name}={self.handle!r}"

    def where(self, cell: str) -> str:
        """The argument that keeps the rows with this cell, as advice."""
        return f"where={f'{self.handle}={cell}'!r}"

    def is_a(self, *roles: str) -> bool:
        """Whether the header suggests any of these roles."""
        return not headers.roles(self.header).isdisjoint(roles)

    def says(self, pattern: str) -> bool:
        """Whether the header holds one of these words."""
        return bool(re.search(rf"\b({pattern})\b", units.words(self.header[:200])))

    @cached_property
    def _different(self) -> tuple[np.ndarray, np.ndarray]:
        return _numbered(self.cells)

    @cached_property
    def distinct(self) -> list[str]:
        """The different cells, in order of appearance."""
        return [self.cells[row] for row in self._different[0].tolist()]

    @property
    def numbered(self) -> np.ndarray:
        """Each cell's place among the different cells."""
        return self._different[1]

    @cached_property
    def sample(self) -> list[str]:
        """The first different cells that give a value: enough to tell what the column holds."""
        first = list(dict.fromkeys(self.cells[:1000]))
        cells = first if len(first) > 200 else self.distinct
        return list(islice((cell for cell in cells if not results.is_blank(cell)), 200))

    @cached_property
    def codes(self) -> set[str]:
        """The sample, with spellings made alike."""
        return set(map(results.code, self.sample))

    @cached_property
    def forms(self) -> tuple[list[str], np.ndarray]:
        """A cell of each form, and each cell's form. Cells of one form differ only in digits 1-9.

        A million serial numbers or ages have a few forms, so a test of the forms is quick.
        """
        if len(self.sample) < 200 and len(self.distinct) < 300:
            return self.distinct, self.numbered
        digits = bytes.maketrans(b"12345678", b"9" * 8)
        joined = "\0".join(self.cells).encode(errors="replace").translate(digits)
        firsts, numbered = _numbered(joined.split(b"\0"))
        return [self.cells[row] for row in firsts.tolist()], numbered

    def each(self, function: Callable[[str], Any]) -> np.ndarray:
        """A function of every cell, worked out once for equal cells."""
        return np.array([function(cell) for cell in self.distinct]).take(self.numbered, axis=0)

    def each_form(self, function: Callable[[str], Any]) -> np.ndarray:
        """The same, for a function that does not depend on which digits a cell has."""
        examples, numbered = self.forms
        return np.array([function(cell) for cell in examples]).take(numbered, axis=0)

    @property
    def has_numbers(self) -> bool:
        """Whether the column holds plain numbers, or formulas that may give them."""
        return any(numbers.is_number(c) or isinstance(c, numbers.Uncalculated) for c in self.sample)

    def mostly(self, wanted: str) -> bool:
        """Whether half of the different cells, or more, are of this kind."""
        return 2 * sum(kind(cell) == wanted for cell in self.sample) >= len(self.sample) > 0

    @property
    def is_constant(self) -> bool:
        return all(cell == self.cells[0] for cell in self.cells)

    @property
    def is_whole(self) -> bool:
        """Whether the column holds whole numbers."""
        return bool(self.codes) and all(text.isdecimal() and len(text) < 20 for text in self.codes)

    @property
    def numbers_the_rows(self) -> bool:
        """Whether the column counts up by one."""
        return numbers.counts_up(self.cells[:1000])

    @cached_property
    def holds_years(self) -> bool:
        """Whether the column holds calendar years."""
        years = self.is_a("year") and all(map(dates.YEAR.fullmatch, self.sample))
        return bool(self.sample) and years

    @cached_property
    def holds_dates(self) -> bool:
        """Whether the column holds dates, even as 20240331 or as a spreadsheet's count of days."""
        cells = self.sample
        packed = all(map(dates.PACKED.fullmatch, cells))
        counted = self.says("date") and all(map(dates.COUNTED.fullmatch, cells))
        if cells and (packed or counted) and not self.is_a("time", "prefixed", "level"):
            return True
        return 2 * sum(bool(dates.DATE.fullmatch(cell)) for cell in cells) > len(cells)

    @property
    def is_calendar(self) -> bool:
        return self.holds_dates or self.holds_years

    def error(self, row: int | str, problem: str) -> InputError:
        """An error that gives a cell's row, column and value. The cell may be given by its text."""
        row = self.cells.index(row) if isinstance(row, str) else row
        cell = self.cells[row]
        shown = repr(cell[:60]) if cell else "an empty cell"
        problem = _UNCALCULATED if isinstance(cell, numbers.Uncalculated) else problem
        return InputError(f"row {self.places[row]}, column {self.name}: {shown} {problem}")

    def refuse(self, wrong: np.ndarray, problem: str) -> None:
        """Report the first of the ``wrong`` cells, if there are any."""
        if wrong.any():
            raise self.error(int(wrong.argmax()), problem)


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """The ``rows`` of a grid that hold data, and the ``header_rows`` above them, counted from 0.

    ``skipped`` gives the reason for each other row up to the table's end. ``summaries`` gives,
    for each such row that sums the table up, the columns in which it disagrees with the data.
    The columns ``aside`` belong to something that stands beside the table.
    ``odd`` rows were kept, though their cell in column ``names`` is unlike the others'.
    """

    grid: Grid
    header_rows: tuple[int, ...]
    headers: Sequence[str]
    rows: np.ndarray
    aside: frozenset[int] = frozenset()
    skipped: Mapping[int, str] = field(default_factory=dict)
    summaries: Mapping[int, Sequence[int]] = field(default_factory=dict)
    names: int | None = None
    odd: frozenset[int] = frozenset()
    left_out: np.ndarray = field(default_factory=lambda: np.empty(0, int))

    @cached_property
    def columns(self) -> list[Column]:
        """Those that have a header or any cell."""
        rows, found = self.rows.tolist(), []
        unbroken = bool(rows) and rows[-1] - rows[0] + 1 == len(rows)
        places = self.rows + self.grid.first_row
        for index, (header, whole) in enumerate(zip(self.headers, self.grid.columns, strict=True)):
            cells = whole[rows[0] : rows[-1] + 1] if unbroken else [whole[row] for row in rows]
            if header or any(cells):
                plain = (
                    re.fullmatch(r"[^'\\\n=;]{1,80}", header) and self.headers.count(header) == 1
                )
                handle = header if plain else str(index + 1)
                found.append(Column(index, header, cells, places, handle))
        return found

    @property
    def top(self) -> int:
        """The first row of the header, or else of the data."""
        return int(min([*self.header_rows, self.left_out.min(initial=self.rows[0]), *self.skipped]))

    @property
    def inside(self) -> list[Column]:
        """The columns that do not stand aside."""
        return [column for column in self.columns if column.index not in self.aside]

    @property
    def name_column(self) -> Column | None:
        return next((column for column in self.columns if column.index == self.names), None)

    def narrowed(self, kept: np.ndarray) -> "Table":
        """The table with only some of its rows."""
        return replace(
            self, rows=self.rows[kept], left_out=np.append(self.left_out, self.rows[~kept])
        )
