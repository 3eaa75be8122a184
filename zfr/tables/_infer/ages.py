"""Which columns give each row's age, and in what unit."""

import re
from dataclasses import replace

from zfr._core.checks import InputError
from zfr.tables._cells import ages, results, units
from zfr.tables._infer.calendar import with_dates
from zfr.tables._layout import Layout, Weight
from zfr.tables._options import LIFE
from zfr.tables._table import Column, listing

STARTS = ("start", "lower", "last seen")
_DURATION = r"run|running|runtime|duration|elapsed|age|life|ttf|to failure|operating|on test|hh"


def holds_ages(column: Column) -> bool:
    return column.has_numbers or any(map(ages.age, column.sample))


def holds_times_of_day(column: Column) -> bool:
    """Whether the cells could be read off a clock, and the header does not call them durations."""
    if column.says(_DURATION) or units.of_ages_under(column.header):
        return False
    clock = (re.fullmatch(r"([01]?\d|2[0-3]):[\d:.]+", cell) for cell in column.sample)
    return bool(column.sample) and all(clock)


def prefer_each(columns: list[Column]) -> list[Column]:
    """Leave out totals, if another of the columns gives each unit's own time."""
    return [column for column in columns if not column.is_a("total")] or columns


def _time_columns(layout: Layout) -> list[Column]:
    """The columns that could hold the ages, or the ends of intervals."""
    if {"time", "time2"} <= {units.words(column.header) for column in layout.unused}:
        raise InputError("'time' and 'time2' are a start and an end: head them 'Start' and 'End'")
    started = layout.having(*STARTS) or layout.every("last_seen", "entry", "installed")
    for role in ("time", "prefixed", "total", "end"):
        found = [c for c in layout.having(role) if not c.is_a(*STARTS, "entry", "other time")]
        found = [column for column in found if not column.is_calendar]
        if role == "end":
            found = [column for column in found if started and holds_ages(column)]
        if found:
            return prefer_each([column for column in found if holds_ages(column)] or found)
    only = layout.table.columns
    return only if len(only) == 1 and not only[0].header and holds_ages(only[0]) else []


def _with_starts(layout: Layout) -> Layout:
    """Add the columns that say where watching, or an interval, began."""
    time = layout.the("time", "total")

    def having(*roles: str) -> list[Column]:
        found = [column for column in layout.having(*roles) if not column.is_calendar]
        return [column for column in found if holds_ages(column) and not holds_times_of_day(column)]

    # "Entry" may also head the rows' own numbers.
    entries = [c for c in having("entry") if c.is_a("time") or not c.numbers_the_rows]
    layout = layout.picking("entry", entries)
    # A start that has an end of its own, other than the time, belongs to something else.
    starts = [] if having("end") or layout.one("installed") else having(*STARTS)
    if not time.says("right"):  # "Hours left" is no left end
        starts = [column for column in starts if not (column.says("left") and column.is_a("time"))]
    if layout.one("entry") and time.says("follow|followup|observed") and not layout.is_named(time):
        raise InputError(
            f"column {time.name} may count from the entry, not from new: add the entry age to it "
            f"if so, and then give {time.option('time_column')}"
        )
    layout = layout.picking("last_seen", starts)
    start = layout.one("last_seen")
    if start and start.codes <= {"0"} and not layout.is_named(start):
        censored = any(
            results.INTERVAL.fullmatch(c) for one in layout.having("status") for c in one.codes
        )
        if not (start.is_a("last seen", "lower") or start.says("from") or censored):
            return layout.using([start], "a start at age 0")
    return layout


def _measure_column(layout: Layout) -> Column | None:
    """The column that gives each row's unit of age."""
    for column in layout.unused:
        named = [cell for cell in column.sample[:20] if units.of_age(cell)]
        spelt = any(len(cell) > 1 and cell.lower() != "day" for cell in named)
        every = bool(named) and named == column.sample[:20]
        if column.is_a("measure") and (spelt or every):
            return column
        if spelt and every and not column.is_a("label", "remark", "serial"):
            return column
    return None


def unit_of_cell(column: Column, cell: str) -> units.Unit | None:
    """The unit that an age names, or that its form hh:mm implies."""
    found = ages.age(cell)
    if not found or found.unit or ":" not in found.end:
        return found.unit if found else None
    stated = units.of_ages_under(column.header)
    name = stated.name if stated else "hours"
    if found.end.count(":") == 1 and not column.says("hh|h mm"):
        if name == "minutes" or column.says("mm ss|min sec"):
            return units.of_age("min")
        if name != "hours":
            raise column.error(cell, "may be hh:mm or mm:ss: say which in the header")
    return units.of_age("h")


def with_unit(layout: Layout, columns: list[Column]) -> Layout:
    """Add the unit of these ages: that of the first header, or else the smallest in its cells."""
    measure = _measure_column(layout)
    in_rows = {units.of_age(cell) for cell in measure.sample} if measure else set()
    unit = None
    for place, column in enumerate(filter(lambda one: one.sample, columns)):
        if holds_times_of_day(column) and not layout.is_named(column):
            raise InputError(
                f"column {column.name} may hold times of day: if they are how long each unit ran, "
                f"give {column.option('time_column' if layout.reader == LIFE else 'level_column')}"
            )
        stated = units.of_ages_under(column.header)
        if measure and stated and in_rows - {None, stated}:
            raise InputError(
                f"column {column.name} is headed in {stated.name}, but {measure.name} gives other "
                f"units: give {measure.option('ignore_columns')} if the header is right, and "
                "otherwise take the unit out of the header"
            )
        cells = {cell: unit_of_cell(column, cell) for cell in column.forms[0] if ages.age(cell)}
        own, bare = {*cells.values()} - {None}, [cell for cell in cells if not cells[cell]]
        implied = len(own) == 1 and (unit or ":" in "".join(cells))
        if bare and own and not (stated or measure or implied):
            raise column.error(bare[0], "has no unit, but other ages do: give it one")
        known = sorted(filter(None, {stated, *own, *in_rows}), key=lambda one: one.size)
        unit = unit if place else stated or next(iter(known), None)
        for other in [one for one in known if unit and one != unit]:
            assert unit is not None
            if other.measure != unit.measure:
                raise InputError(
                    f"column {column.name} has ages in {other.name}, which cannot be turned into "
                    f"{unit.name}: convert all the ages to one unit"
                )
            each = other.size / unit.size
            layout = layout.noting(
                f"Ages in {other.name} are turned into {unit.name}, at {each:.6g} each."
            )
    return replace(layout, unit=unit).using([measure], "unit")


def with_ages(layout: Layout) -> Layout:
    """Add the columns that give each row's age: one age, two ends, or two dates."""
    if layout.one("total") and layout.one("time"):
        raise InputError("give time_column or total_column, not both")
    if any(column.is_calendar for column in layout.every("installed", "time")):
        return with_dates(layout)
    if not layout.one("total", "time"):
        layout = layout.picking("time", _time_columns(layout))
    if not (time := layout.one("total", "time")):
        if any(column.is_calendar for column in layout.unused):
            return with_dates(layout)
        other = [f" ({column.name} is no unit's age)" for column in layout.having("other time")]
        advice = "give time_column"
        if layout.having("tested", "count"):
            advice += ", or total_column if it sums the time of a row's units"
        if not layout.table.header_rows and layout.table.rows.size > 2:
            advice += ". If the labels run down the side, retype them as a row of headers"
        columns = listing(layout.table.columns)
        raise InputError(f"none of {columns} is known as a time{''.join(other[:1])}: {advice}")
    if layout.gives("as_of"):
        raise InputError(f"as_of goes with dates, but {time.name} gives the ages")
    layout = _with_starts(layout)
    return with_unit(layout, [time, *layout.every("last_seen", "entry", "installed")])


def with_totals(layout: Layout) -> Layout:
    """Decide whether a row's time is each unit's, or the sum for all its units."""
    time = layout.one("time", "level")
    if not (time and time.is_a("total", "perhaps total")):
        return layout
    sizes = layout.every("count", "tested", "passed", "results")
    several = any(column.codes - {"0", "1"} for column in sizes)
    # Beside a status, "Unit hours" is as likely to be each unit's. In a table of lots it is not.
    lots = any(len(column.distinct) == len(column.cells) for column in layout.having("lot"))
    lots |= all(column.says("failures|fails|rejects") for column in layout.every("status"))
    if time.is_a("total") and several and (lots or time.says("device|dev|fleet|edh")):
        return layout.using([time], "total")
    option = time.option(f"{layout.used[time]}_column")
    if layout.is_named(time):
        return layout
    if not several and time.is_a("total") and not layout.having("serial", "perhaps serial"):
        text = (
            f"each row was taken for one unit, though {time.name} may sum the time of several: "
            f"add a column 'Tested' if so, and otherwise give {option}"
        )
        return layout.assuming(Weight.CAUTION, text, time)
    if not (several and layout.reader == LIFE):
        return layout
    question = (
        f"column {time.name} may be each unit's time, or the sum for its row: give {option} for "
        f"each unit's, or {time.option('total_column')} for the sum"
    )
    if lots:
        raise InputError(question)
    return layout.assuming(Weight.DOUBT, f"{question}. It was taken for each unit's", time)
