"""Tables in which one row holds several groups of units."""

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables._cells import dates, results
from zfr.tables._cells.headers import read_point
from zfr.tables._layout import Layout
from zfr.tables._read import cells
from zfr.tables._read.rows import AT_ZERO, Rows
from zfr.tables._table import Column

#: The ages, failures, survivors and starts of one group in every row. NaN marks a row with none.
_Group = tuple[Floats | float, Floats | float, Floats | float, Floats | float]


def _stacked(layout: Layout, groups: list[_Group], *, sample: bool) -> Rows:
    source = np.arange(layout.table.rows.size)
    stacked = np.hstack([np.broadcast_arrays(source, *group) for group in groups])
    source, ages, failed, survived, starts = stacked[:, ~np.isnan(stacked[1:4]).any(axis=0)]
    return Rows(source.astype(int), ages, failed, survived, starts, np.zeros(ages.size), sample)


def two_columns(layout: Layout) -> Rows:
    """A column of failure times beside one of suspension times, each with or without counts."""

    def side(name: str) -> tuple[Floats, Floats | float]:
        ages = cells.single_ages(layout, layout.the(f"{name}s"))
        if not (counts := layout.one(f"{name} count")):
            return ages, 1.0
        units = cells.counts(layout, counts, blank=0)
        counts.refuse(~np.isnan(ages) & ~counts.each(bool), "does not count the time beside it")
        counts.refuse(np.isnan(ages) & (units > 0), "counts units that have no time")
        return ages, units

    (failures, failed), (suspensions, survived) = side("failure"), side("suspension")
    layout.the("failures").refuse(failures == 0, AT_ZERO)
    groups: list[_Group] = [(failures, failed, 0, np.nan), (suspensions, 0, survived, np.nan)]
    return _stacked(layout, groups, sample=False)


def _at_read_point(layout: Layout, column: Column, sizes: Floats | float) -> tuple[Floats, Floats]:
    def word(cell: str) -> float:
        if results.is_blank(cell):
            return np.nan
        if results.code(cell) not in layout.meanings:
            raise column.error(cell, "does not say whether the unit failed: write Pass or Fail")
        return layout.meanings[results.code(cell)]

    if layout.parts:
        return cells.fractions(layout, column, sparse=True)
    failed = sizes * column.each(word) if layout.meanings else cells.counts(layout, column, np.nan)
    column.refuse(failed > sizes, "is more failures than the row has units")
    return failed, sizes - failed


def read_points(layout: Layout) -> Rows:
    """Each reading of each row. A row ends at its last cell that is filled in."""
    tested, groups = layout.one("tested"), list[_Group]()
    sizes = cells.counts(layout, tested) if tested else 1.0
    for column in layout.every("read point"):
        age, _ = read_point(column.header) or (np.nan, None)
        failed, survived = _at_read_point(layout, column, sizes)
        column.refuse(
            (failed > 0) & (age == 0),
            "is a failure before the test: delete that unit from the table, and report it apart",
        )
        groups.append((age, failed, survived, np.nan))
    rows = _stacked(layout, groups, sample=True)
    unread = ~np.isin(np.arange(layout.table.rows.size), rows.source)
    layout.the("read point").refuse(
        unread, "begins a row with no reading: fill it in, or delete the row"
    )
    return rows


def nevada(layout: Layout) -> Rows:
    """Returns by month, and the units that are still in service at the end of the last month."""
    shipping, columns = layout.the("month shipped"), layout.every("returns")
    months = np.array([dates.month(column.header) for column in columns])
    shipping.refuse(shipping.each(lambda cell: dates.month(cell) is None), "is not a month")
    shipped = shipping.each(dates.month)
    if ((np.diff(months) - 1) % 12).any() or (months.min() >= 12 and (np.diff(months) != 1).any()):
        raise InputError("the columns of returns must be headed with months that follow each other")
    if min(months.min(), shipped.min()) < 12:  # with no years, the first shipment dates the rest
        shipped = shipped[0] + np.append(0, np.diff(shipped) % 12).cumsum()
        months = shipped[0] + (months[0] - shipped[0]) % 12 + np.arange(months.size)
    shipping.refuse(shipped > months[-1], "is after the last month of returns")
    shipping.refuse(
        shipped < months[0] - 1, "is too early: the returns of its first months are missing"
    )
    left, groups = cells.counts(layout, layout.the("tested")), list[_Group]()
    for column, month in zip(columns, months, strict=True):
        returned, ends = cells.counts(layout, column, blank=0), np.maximum(month - shipped, 1.0)
        column.refuse((returned > 0) & (month < shipped), "is a return before the shipment")
        groups.append((ends, returned, 0, ends - 1))
        left = left - returned
    layout.the("tested").refuse(left < 0, "is fewer than the units that were returned")
    return _stacked(layout, [*groups, (months[-1] - shipped, 0, left, np.nan)], sample=False)
