"""A column's cells as numbers: counts, amounts, ages and dates."""

from typing import NamedTuple

import numpy as np

from zfr._core import checks as check
from zfr._core.checks import Floats
from zfr.tables._cells import ages, dates, numbers, results, units
from zfr.tables._cells.kinds import CUT_SHORT
from zfr.tables._infer.ages import unit_of_cell
from zfr.tables._infer.values import CENSORED, ONE_UNIT
from zfr.tables._layout import Layout
from zfr.tables._table import Column


def _number(layout: Layout, column: Column, cell: str, text: str, *, signed: bool = False) -> float:
    """The value of ``text``, which is all or part of a ``cell``."""
    value = numbers.parse(text, layout.mark)
    if value is None:
        hint = f" with the decimal mark {layout.mark!r}" if numbers.is_number(text) else ""
        raise column.error(cell, f"is not a number{hint}")
    if signed and abs(value) > 1e100:
        raise column.error(cell, "is too large to be a measurement")
    if not (signed or 0 <= value < np.inf):
        raise column.error(cell, "must be a finite number of 0 or more")
    return value


def _plain(layout: Layout, cells: list[str]) -> Floats | None:
    values = numbers.parse_all(cells, layout.mark)
    return None if values is None or (values < 0).any() else values


def counts(layout: Layout, column: Column, blank: float | None = None) -> Floats:
    """Whole numbers. An empty cell is refused, unless it is to stand for ``blank``."""

    def count(cell: str) -> float:
        if cell.endswith("%"):
            raise column.error(
                cell, "is a percentage, where a number of units is needed: enter that number"
            )
        if cell in ("", "-", "–") and blank is not None:
            return blank
        if not cell:
            raise column.error(cell, "is not a number: write the count, even if it is 0")
        return _number(layout, column, cell, cell)

    found = _plain(layout, column.cells)
    found = column.each(count) if found is None else found
    column.refuse((found % 1 > 0) | (found > check.MOST_UNITS), "is not a whole number of units")
    return found


def fractions(layout: Layout, column: Column, *, sparse: bool = False) -> tuple[Floats, Floats]:
    """The failures and the survivors in cells such as 0/77. A ``sparse`` column may have gaps."""

    def pair(cell: str) -> list[float]:
        if found := results.FRACTION.fullmatch(cell):
            return [float(found[1]), float(found[2])]
        if sparse and results.is_blank(cell):
            return [np.nan, np.nan]
        raise column.error(cell, "is not two counts, as the other rows' results are")

    first, second = column.each(pair).T
    given = dict(zip(layout.parts, (first, second), strict=True))
    tested = given.get("tested", first + second)
    failed = given["failed"] if "failed" in given else tested - given["survived"]
    column.refuse((failed > tested) | (failed < 0), "has more results than units tested")
    return failed, tested - failed


def amounts(layout: Layout, column: Column, unit: str | None) -> tuple[Floats, str | None]:
    """Measurements or levels, NaN where there is none, and the one unit that they all have."""
    if (plain := numbers.parse_all(column.cells, layout.mark)) is not None:
        return plain, unit
    first = unit or (numbers.amount(column.sample[0] if column.sample else "") or ("", ""))[1]

    def value(cell: str) -> float:
        if results.is_blank(cell):
            return np.nan
        if CUT_SHORT.search(cell):
            raise column.error(cell, f"is not a full measurement. {CENSORED}")
        if (found := numbers.amount(cell)) is None:
            raise column.error(
                cell, "is not a number: write the unit's value, or delete the row if it is no unit"
            )
        text, suffix = found
        if not (units.same_unit(suffix, first) if suffix else unit or not first):
            due = f"in {first!r}" if first else "a bare number"
            raise column.error(cell, f"is not {due}, like the first row or the header: {ONE_UNIT}")
        return _number(layout, column, cell, text, signed=True)

    return column.each(value), first or None


class Ages(NamedTuple):
    """A column's ages and the starts of its intervals, NaN where none, and its survivors' marks."""

    ends: Floats
    starts: Floats
    running: np.ndarray


def _default_sizes(layout: Layout, column: Column, bare: np.ndarray) -> Floats | float:
    """The size of the unit of each ``bare`` age: that of its row, or of its header."""
    if measure := layout.one("unit"):
        sizes = measure.each(lambda cell: unit.size if (unit := units.of_age(cell)) else np.nan)
        measure.refuse(
            np.isnan(sizes) & bare, "is no unit of age that zfr knows: write hours, for example"
        )
        return sizes
    unit = units.of_ages_under(column.header) or layout.unit
    return unit.size if unit else 1


def ages_in(layout: Layout, column: Column) -> Ages:
    """A column's ages, in the layout's unit."""

    def number(text: str, cell: str) -> float:
        if ":" not in text:
            return _number(layout, column, cell, text)
        return sum(float(part) / 60.0**place for place, part in enumerate(text.split(":")))

    def one(cell: str) -> tuple[float, float, float]:
        if ages.is_open(cell):
            return np.nan, np.nan, np.nan
        found, unit = ages.age(cell) or ages.Age(cell.replace(":", ";")), unit_of_cell(column, cell)
        end = number(found.end, cell)
        start = np.nan if found.start is None else number(found.start, cell)
        if start >= end or (found.start is not None and found.running):
            raise column.error(cell, "is neither an age nor a range of ages")
        return end, start, unit.size if unit else np.nan

    running = np.zeros(len(column.cells), dtype=bool)
    if (ends := _plain(layout, column.cells)) is None:
        running = column.each_form(ages.is_running)
        if not any(isinstance(cell, numbers.Stored) for cell in column.forms[0]):
            ends = _plain(layout, [cell.strip("+*>≥") for cell in column.cells])
    starts = sizes = np.full(running.size, np.nan)
    if ends is None:
        ends, starts, sizes = column.each(one).T
    if layout.unit:
        bare = np.isnan(sizes)
        sizes = np.where(bare, _default_sizes(layout, column, bare & ~np.isnan(ends)), sizes)
        factors = np.nan_to_num(sizes / layout.unit.size, nan=1)
        ends, starts = ends * factors, starts * factors
    return Ages(ends, starts, running)


def single_ages(layout: Layout, column: Column) -> Floats:
    """A column that may hold only single ages, or none."""
    found = ages_in(layout, column)
    column.refuse(~np.isnan(found.starts) | found.running, "must be a single age in this column")
    return found.ends


def calendar(layout: Layout, text: str) -> float | None:
    """A date in days, or a year if the layout's ages are in years."""
    if layout.the("service date").holds_years:
        return float(text) if dates.YEAR.fullmatch(text) else None
    found = {
        dates.days(text, order) for order in dates.ORDERS if layout.date_order in (None, order)
    }
    return found.pop() if len(found) == 1 else None


def calendar_example(layout: Layout) -> str:
    years = layout.the("service date").holds_years
    return "a year, such as 2024" if years else "a date, such as 2024-03-31"


def dates_in(layout: Layout, column: Column | None) -> Floats:
    """A column's dates or years. An empty cell is NaN, and so is all of a missing column."""
    if column is None:
        return np.full(layout.table.rows.size, np.nan)

    def one(cell: str) -> float:
        if (value := np.nan if results.is_blank(cell) else calendar(layout, cell)) is None:
            raise column.error(cell, f"is not {calendar_example(layout)}")
        return value

    return column.each(one)
