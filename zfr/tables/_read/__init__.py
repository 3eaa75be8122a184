"""Read: from a layout to data. Nothing is guessed here, and a cell that does not fit is refused."""

from dataclasses import dataclass, replace

import numpy as np

from zfr._core.checks import InputError
from zfr._core.life_data import LifeData
from zfr.tables._cells import units
from zfr.tables._data import Measurements, PassFailData
from zfr.tables._layout import Layout
from zfr.tables._options import LIFE, PASS_FAIL, VALUES
from zfr.tables._read import cells, repeats, rows as by_row, wide
from zfr.tables._read.repeats import Recurring
from zfr.tables._read.rows import Rows

_BETWEEN = "Each failure lies between the reading that found it and the one before."
_WIDE = {
    "two columns": wide.two_columns,
    "read points": wide.read_points,
    "Nevada chart": wide.nevada,
}


@dataclass(frozen=True)
class Read:
    """The groups of units as the rows have ``stated`` them, and as ``counted`` with none twice.

    ``recurring`` are the units or the lots that are named in more than one row.
    If it ``is_one_group``, each row is another inspection of the same units.
    """

    stated: Rows
    counted: Rows
    unit: str | None
    recurring: Recurring | None = None
    is_one_group: bool = False
    notes: tuple[str, ...] = ()

    def recounted(self, rows: Rows, note: str) -> "Read":
        return replace(self, counted=rows, notes=(*self.notes, note))


def _once(layout: Layout, rows: Rows, unit: str | None) -> Read:
    """Apply what the user said of names that recur. If nothing was said, the audit asks."""
    meaning, serials = layout.options["repeats"], repeats.serials(layout)
    same = repeats.same_units(layout) or repeats.same_lots(layout, rows)
    read = Read(rows, rows, unit, same)
    if same is None:
        if meaning in ("readings", "repairs") and not (serials or layout.having("lot")):
            raise InputError(
                "repeats was given, but no column is known to name the units: head it 'Serial'"
            )
        return read
    if meaning == "separate":
        return read.recounted(rows, "Every row is taken as new units, as repeats says.")
    size = np.unique(same.names).size
    if meaning == "readings":
        note = f"Rows taken as later readings of units already counted: {rows.ages.size - size:,}."
        return read.recounted(repeats.read_again(layout, rows, same.names), f"{note} {_BETWEEN}")
    if meaning == "repairs" or (same.column in serials and repeats.in_stretches(rows, same.names)):
        note = (
            f"The rows describe {size:,} units. A repair is taken to leave a unit as old as it "
            "was, so a life is the age at the first failure."
        )
        return read.recounted(repeats.repaired(rows, same.names), note)
    return read


def _wide(layout: Layout) -> Read:
    rows = _WIDE[layout.name](layout)
    read = Read(rows, rows, layout.unit.name if layout.unit else None)
    if layout.name != "read points":
        return read
    read = replace(read, recurring=repeats.same_units(layout))
    return read.recounted(repeats.read_again(layout, rows, rows.source), _BETWEEN)


def _lives(layout: Layout) -> Read:
    with_times = by_row.with_dates if layout.one("service date") else by_row.with_ages
    rows, unit = with_times(layout, by_row.outcomes(layout)), layout.unit and layout.unit.name
    if layout.name == "failures per machine":
        rows = replace(rows, survived=np.ones(rows.ages.size))
    read = Read(rows, rows, unit) if layout.gives("on_test") else _once(layout, rows, unit)
    inspected = any(time.is_a("inspection") for time in layout.every("time"))
    life_table = inspected and layout.one("failed") and not rows.sample
    if layout.gives("on_test") or (life_table and layout.options["repeats"] != "readings"):
        read = replace(read, is_one_group=True)
        read = read.recounted(repeats.one_group(layout, read.counted), _BETWEEN)
    rows, column = read.counted, layout.the("time", "total", "service date")
    failed, survived = rows.failed > 0, rows.survived > 0
    column.refuse(failed & (rows.ages == 0), by_row.AT_ZERO)
    early = np.where(failed, rows.ages <= rows.entries, survived & (rows.ages < rows.entries))
    column.refuse(early, "must come after the age at which watching began")
    if rows.sample:
        rows = replace(rows, starts=np.where(np.isnan(rows.starts), rows.entries, rows.starts))
    return replace(read, counted=rows)


def _results(layout: Layout) -> Read:
    rows = by_row.outcomes(layout)
    if not rows.units.any():
        raise InputError("every count is 0, so there are no units")
    return _once(layout, *by_row.with_levels(layout, rows))


def _values(layout: Layout) -> Read:
    beside, found = layout.one("unit"), []
    unit = beside.sample[0] if beside else None
    for column in layout.every("value"):
        headed = units.of_values_under(column.header)
        if headed and unit and not units.same_unit(headed, unit):
            raise InputError(
                f"column {column.name} is headed {headed!r}, but the table also says {unit!r}: "
                "correct one of them"
            )
        if not column.sample:
            raise InputError(f"column {column.name} holds no values")
        values, unit = cells.amounts(layout, column, headed or unit)
        found.append(values)
    every = np.column_stack(found).ravel()
    filled = np.flatnonzero(~np.isnan(every))
    if filled.size < 2:
        raise InputError("there is only one value, and a standard deviation takes two or more")
    rows = Rows.of(np.zeros(filled.size), np.ones(filled.size))
    rows = replace(rows, source=filled // len(found), ages=every[filled])
    return Read(rows, rows, unit, repeats.same_units(layout))


def read(layout: Layout) -> Read:
    """The groups of units in a table."""
    by_reader = {LIFE: _lives, PASS_FAIL: _results, VALUES: _values}
    found = _wide(layout) if layout.name in _WIDE else by_reader[layout.reader](layout)
    if (runout := layout.options["runout"]) is None:
        return found
    rows = found.counted
    moved = rows.failed * ((rows.ages >= runout) & np.isnan(rows.starts))
    note = f"Units taken as run-outs, at {runout:,.12g} or above: {moved.sum():,.0f}."
    return found.recounted(
        replace(rows, failed=rows.failed - moved, survived=rows.survived + moved), note
    )


def as_data(
    layout: Layout, found: Read, notes: tuple[str, ...]
) -> LifeData | PassFailData | Measurements:
    """The groups of units, as their reader gives them."""
    rows = found.counted
    if layout.reader == LIFE:
        exact, survived = (rows.failed > 0) & np.isnan(rows.starts), rows.survived > 0
        between = (rows.failed > 0) & ~exact
        return LifeData(
            failures=rows.ages[exact],
            failure_counts=rows.failed[exact],
            failure_entries=rows.entries[exact],
            suspensions=rows.ages[survived],
            suspension_counts=rows.survived[survived],
            suspension_entries=rows.entries[survived],
            intervals=np.column_stack([np.maximum(rows.starts, rows.entries), rows.ages])[between],
            interval_counts=rows.failed[between],
            interval_entries=rows.entries[between],
            unit=found.unit,
            notes=notes,
        )
    if layout.reader == PASS_FAIL:
        declined = layout.options["level_column"] in (0, "0")
        has_levels = bool(layout.one("level", "total", "read point")) and not declined
        levels, place = np.unique(rows.ages * has_levels, return_inverse=True)
        failed, tested = (np.bincount(place, n).astype(np.int64) for n in (rows.failed, rows.units))
        return PassFailData(
            levels=levels[tested > 0] if has_levels else None,
            tested=tested[tested > 0],
            failed=failed[tested > 0],
            unit=found.unit if has_levels else None,
            notes=notes,
        )
    rows.ages.flags.writeable = False
    return Measurements(values=rows.ages, unit=found.unit, notes=notes)
