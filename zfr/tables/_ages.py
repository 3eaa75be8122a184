"""Ages as people write them: 900, 50 days, 210:30, 1000+, <500 and 500-1000."""

import re
from typing import NamedTuple

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables import _units as units
from zfr.tables._codes import BLANKS
from zfr.tables._headers import words
from zfr.tables._numbers import is_number, parse_all
from zfr.tables._table import Table

_NUMBER = r"\d[\d.,' ]*?(?:[eE][+-]?\d+)?|\d+:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?"
_AGE = re.compile(
    rf"(?P<before>[<>]=?|[≤≥])? ?(?:(?P<start>{_NUMBER}) ?(?:-|–|to) ?)??(?P<age>{_NUMBER})"
    r" ?(?P<after>[+*])? ?(?P<unit>[A-Za-z][A-Za-z ]*\.?)? ?(?P<last>[+*])?"
)
_RAN_OUT = re.compile(r"(?i)\(?(run[ -]?out|susp(ended|ension)?|censored)\)?$")
_OPEN = BLANKS | {"inf", "+inf", "-inf", "infinity", "∞", "none"}
_DURATION = r"run|running|runtime|duration|elapsed|age|life|ttf|to failure|operating|on test|hh"
_HOURS, _MINUTES = units.unit("h"), units.unit("min")


class Ages(NamedTuple):
    """A column's ages, NaN where there is none, and the starts of those that are intervals."""

    values: Floats
    starts: Floats


def is_open(cell: str) -> bool:
    """Whether a cell gives no age."""
    return cell.lower() in _OPEN


def _parts(cell: str) -> re.Match[str] | None:
    return _AGE.fullmatch(_RAN_OUT.sub("+", " ".join(cell.split()))) if len(cell) < 60 else None


def holds_ages(table: Table, column: int) -> bool:
    """Whether any cell of the column is an age."""
    return table.has_numbers(column) or any(map(_parts, table.sample(column)))


def holds_times_of_day(table: Table, column: int) -> bool:
    """Whether the cells could be read off a clock, and the header does not call them durations."""
    cells = table.sample(column)
    if table.says(column, _DURATION) or units.stated(words(table.headers[column])):
        return False
    return bool(cells) and all(re.fullmatch(r"([01]?\d|2[0-3]):[\d:.]+", cell) for cell in cells)


def _is_running(cell: str) -> bool:
    if len(cell) > 1 and (cell[0] in ">≥" or cell[-1] in "+*"):
        return True
    found = None if cell[-1:].isdigit() else _parts(cell)
    return bool(found and (found["after"] or found["last"]))


def still_running(table: Table, column: int) -> np.ndarray:
    """Which cells are marked as the ages of survivors."""
    if re.fullmatch("[0-9.,:]*", "".join(table.cells(column))):
        return np.zeros(len(table.places), dtype=bool)
    return table.each(column, _is_running)


def _measure_column(table: Table) -> int | None:
    """The column that gives each row's unit of age."""
    for column in table.unused():
        cells = table.sample(column)
        named = [cell for cell in cells if units.unit(words(cell))]
        spelt, every = (
            any(len(c) > 1 and c.lower() != "day" for c in named),
            bool(named) and named == cells,
        )
        if table.is_a(column, "measure"):
            if spelt or every:
                return table.use(column, "unit")
        elif spelt and every and not table.is_a(column, "label", "serial"):
            return table.use(column, "unit")
    return None


class Clock:
    """Reads columns of ages in one ``unit``: that of the first, or the smallest that it holds."""

    def __init__(self, table: Table) -> None:
        self._table, self._measure = table, _measure_column(table)
        self.unit: units.Unit | None = None
        self._first = True

    def _clock_unit(self, column: int, cell: str) -> units.Unit | None:
        table = self._table
        stated = units.stated(words(table.headers[column]))
        if cell.count(":") == 1 and not table.says(column, "hh|h mm"):
            if stated == _MINUTES or table.says(column, "mm ss|min sec"):
                return _MINUTES
            if stated not in (None, _HOURS):
                raise table.bad_cell(cell, column, "may be hh:mm or mm:ss: say which in the header")
        return _HOURS

    def _check_not_times_of_day(self, column: int) -> None:
        table = self._table
        if holds_times_of_day(table, column) and column not in table.given.values():
            raise InputError(
                f"column {table.name(column)} may hold times of day: if they are how long each "
                f"unit ran, give {table.option('time_column', column)}"
            )

    def _cells(self, column: int) -> tuple[Floats, Floats, list[units.Unit | None], np.ndarray]:
        """Ages, starts, the units that cells name, and each cell's place among those."""
        table = self._table
        named: list[units.Unit | None] = [None]
        plain = table.plain_values(column)
        if plain is None:  # a survivor's mark leaves the age as it is
            plain = parse_all([cell.strip("+*>≥") for cell in table.cells(column)], table.mark)
        if plain is not None:
            return plain, np.full(plain.size, np.nan), named, np.zeros(plain.size, dtype=int)
        self._check_not_times_of_day(column)

        def number(text: str, cell: str) -> float:
            if ":" not in text:
                return table.number(text.strip(), cell, column)
            return sum(float(part) / 60.0**place for place, part in enumerate(text.split(":")))

        def one(cell: str) -> tuple[float, float, int]:
            if is_open(cell):
                return np.nan, np.nan, 0
            found = None if is_number(cell) else _parts(cell)
            unit = units.unit(words(found["unit"] or "")) if found else None
            if not found or (found["unit"] and (not unit or found["unit"] == "S")):
                return table.number(cell, cell, column), np.nan, 0
            if ":" in found["age"]:
                unit = unit or self._clock_unit(column, cell)
            age = number(found["age"], cell)
            start = 0.0 if cell[0] in "<≤" else np.nan
            if found["start"]:
                start = number(found["start"], cell)
                if start >= age or found["before"] or _is_running(cell):
                    raise table.bad_cell(cell, column, "is neither an age nor a range of ages")
            if unit not in named:
                named.append(unit)
            return age, start, named.index(unit)

        values, starts, places = table.each(column, one).T
        return values, starts, named, places.astype(int)

    def _units(
        self, column: int, named: list[units.Unit | None], places: np.ndarray, filled: np.ndarray
    ) -> tuple[list[units.Unit | None], np.ndarray]:
        """Give the cells that name no unit that of their row, or of their header."""
        table, measure = self._table, self._measure
        stated = units.stated(words(table.headers[column]))
        if measure is None:
            if stated is None and len(named) > 1:
                bare = filled & (places == 0)
                if len(named) > 2 or not (self.unit or ":" in "".join(table.sample(column))):
                    table.refuse(bare, column, "has no unit, but other ages do: give it one")
                stated = self.unit or named[1]
            return [stated, *named[1:]], places
        row_units = [units.unit(words(cell)) for cell in table.distinct(measure)]
        rows = table.numbered(measure)
        unknown = np.array([unit is None for unit in row_units])[rows] & filled & (places == 0)
        table.refuse(unknown, measure, "is no unit of age that zfr knows: write hours, for example")
        if stated and any(unit not in (None, stated) for unit in row_units):
            raise InputError(
                f"column {table.name(column)} is headed in {stated.name}, but "
                f"{table.name(measure)} gives other units: give "
                f"{table.option('ignore_columns', measure)} if the header is right, and otherwise "
                "take the unit out of the header"
            )
        return named + row_units, np.where(places > 0, places, len(named) + rows)

    def read(self, column: int) -> Ages:
        """A column's ages, in the clock's unit."""
        table = self._table
        values, starts, named, places = self._cells(column)
        named, places = self._units(column, named, places, ~np.isnan(values))
        present = [named[i] for i in np.flatnonzero(np.bincount(places[~np.isnan(values)]))]
        known = sorted({unit for unit in present if unit}, key=lambda unit: unit.size)
        if self._first and present:
            stated = units.stated(words(table.headers[column]))
            self.unit, self._first = stated or (known[0] if known else None), False
        if not (target := self.unit) or not (others := [one for one in known if one != target]):
            return Ages(values, starts)
        for other in others:
            if other.measure != target.measure:
                raise InputError(
                    f"column {table.name(column)} has ages in {other.name}, which cannot be turned "
                    f"into {target.name}: convert all the ages to one unit"
                )
            table.notes.append(
                f"Ages in {other.name} are turned into {target.name}, "
                f"at {other.size / target.size:.6g} each."
            )
        factors = np.array([(unit or target).size / target.size for unit in named])[places]
        return Ages(values * factors, starts * factors)

    def plain(self, column: int) -> Floats:
        """A column that may hold only single ages, or none."""
        found = self.read(column)
        marked = ~np.isnan(found.starts) | still_running(self._table, column)
        self._table.refuse(marked, column, "must be a single age in this column")
        return found.values
