"""What each row of a table says: how many units failed and survived, and at what age."""

import re
from dataclasses import dataclass, replace

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables._cells import ages, results, units
from zfr.tables._cells.numbers import Stored
from zfr.tables._cells.results import code
from zfr.tables._layout import Layout
from zfr.tables._options import LIFE
from zfr.tables._read import cells

AT_ZERO = "is the time of a failure, which must be above 0"


@dataclass(frozen=True)
class Rows:
    """Groups of units, each with the row of the table that is its ``source``.

    ``ages`` are also levels or measurements. ``starts`` is when a failed unit was last seen
    working, or NaN if it failed at its age. ``entries`` is when watching began. In a ``sample``,
    units were tested together, and those that failed did so at some earlier age.
    """

    source: np.ndarray
    ages: Floats
    failed: Floats
    survived: Floats
    starts: Floats
    entries: Floats
    sample: bool = False

    @classmethod
    def of(cls, failed: Floats, survived: Floats, *, sample: bool = False) -> "Rows":
        """One group to a row, whose age is for now its place in the table."""
        source, none = np.arange(failed.size), np.zeros(failed.size)
        return cls(source, none + source + 1, failed, survived, none + np.nan, none, sample)

    @property
    def units(self) -> Floats:
        return self.failed + self.survived


def marked(layout: Layout, pattern: re.Pattern[str]) -> np.ndarray:
    """The rows whose status is such a word."""
    found = np.zeros(layout.table.rows.size, dtype=bool)
    for column in layout.every("status"):
        if not column.is_a("mode") and any(map(pattern.fullmatch, layout.meanings)):
            found |= column.each(lambda cell: bool(pattern.fullmatch(code(cell))))
    return found


def _failed(layout: Layout) -> np.ndarray:
    """Which rows failed, in a table with one result to a row."""
    if status := layout.one("status"):
        failed = status.each(lambda cell: layout.meanings[code(cell)])
        if mode := layout.one("failure mode"):
            unknown = failed & mode.each(results.is_blank)
            mode.refuse(unknown, "leaves a failure with no mode: write its mode there")
            failed &= mode.each(lambda cell: code(cell) in layout.modes)
        return failed
    if ticks := layout.one("ticks for failed"):
        failed, passed = (
            ~one.each(results.is_blank) for one in (ticks, layout.the("ticks for passed"))
        )
        ticks.refuse(failed == passed, "leaves the result unclear: mark one column in each row")
        return np.asarray(failed)
    if (dated := layout.one("failure date")) and not layout.gives("every_row"):
        return ~dated.each(ages.is_open)
    if (time := layout.one("time", "total")) and not layout.gives("every_row"):
        return ~time.each_form(lambda cell: ages.is_running(cell) or ages.is_open(cell))
    return np.full(layout.table.rows.size, layout.options["every_row"] != "survived")


def _counted(layout: Layout) -> Rows:
    tested, failed, passed = map(layout.one, ("tested", "failed", "passed"))
    blank = 0 if layout.reader == LIFE and not tested else None
    none = np.zeros(layout.table.rows.size)
    sizes, failures, passes = (
        cells.counts(layout, c, blank) if c else none for c in (tested, failed, passed)
    )
    if not tested:  # failures beside "Suspended" came at their age, and beside "Passed" before it
        lots = not passed or passed.is_a("passes") or not passed.is_a("survived")
        together = bool(lots or layout.having("lot")) and bool((failures * passes).any())
        return Rows.of(failures, passes, sample=together or layout.name != "counts")
    tested.refuse(sizes < failures + passes, "is fewer than the units that have a result")
    if not failed:
        failures = sizes - passes
    elif passed:
        tested.refuse(sizes > failures + passes, "is more than passed and failed together")
    return Rows.of(failures, sizes - failures, sample=True)


def outcomes(layout: Layout) -> Rows:
    """Each row's failures and survivors."""
    if fractions := layout.one("results"):
        return Rows.of(*cells.fractions(layout, fractions), sample=True)
    if layout.one("tested", "failed", "passed"):
        return _counted(layout)
    failed, count = _failed(layout), layout.one("count")
    sizes = cells.counts(layout, count) if count else np.ones(failed.size)
    sample = bool(count and count.is_a("tested") and not failed.any())
    return Rows.of(sizes * failed, sizes * ~failed, sample=sample)


def _shared(layout: Layout, rows: Rows, times: Floats) -> Floats:
    """Each unit's time, where a column may sum that of all the units in its row."""
    summed = layout.one("total") and layout.name != "failures per machine"
    return times / np.maximum(rows.units, 1) if summed else times


def with_ages(layout: Layout, rows: Rows) -> Rows:
    """The rows, with the ages in a column of times and in those beside it."""
    time, failed = layout.the("time", "total"), rows.failed > 0
    ends, starts, running = cells.ages_in(layout, time)
    left, start = marked(layout, results.LEFT), layout.one("last_seen")
    if not rows.sample:
        running = running | np.isnan(ends) if start else running
        time.refuse(running & failed & ~left, "marks a survivor, but the row is given as failed")
    ranged = ~np.isnan(starts) & (rows.survived > 0) & ~failed
    time.refuse(ranged, "is no age for a survivor: give the age last seen working")
    if start:
        starts = np.nan_to_num(cells.single_ages(layout, start))
        start.refuse(starts > ends, f"is after the end in {time.name}")
        ends = np.where(np.isnan(ends) & (starts > 0), starts, ends)
        starts[starts == ends] = np.nan
    time.refuse(np.isnan(ends), "is not a number")
    ends, entries = _shared(layout, rows, ends), rows.entries
    if entry := layout.one("entry"):
        entries = cells.single_ages(layout, entry)
        entry.refuse(
            np.isnan(entries), "is no entry age: write 0 for a unit that was watched from new"
        )
    if installed := layout.one("installed"):
        origins = cells.single_ages(layout, installed)
        installed.refuse(~(origins <= ends), f"must be at most {time.name}")
        ends, starts, entries = ends - origins, starts - origins, np.fmax(entries - origins, 0)
    starts = np.where(left & np.isnan(starts), entries, starts)
    time.refuse(
        failed & np.isnan(starts) & marked(layout, results.INTERVAL),
        "ends an interval-censored row, but nothing says when the interval began: give the age of "
        "the inspection before in a column 'Last seen working'",
    )
    return replace(rows, ages=ends, starts=starts, entries=entries)


def with_dates(layout: Layout, rows: Rows) -> Rows:
    """The rows, with the ages between the dates at which units went into service and left it."""
    origin, failed = layout.the("service date"), rows.failed > 0
    failure, end, status = map(layout.one, ("failure date", "end date", "status"))
    word, example = "year" if origin.holds_years else "date", cells.calendar_example(layout)
    origins, failures, ends = (cells.dates_in(layout, one) for one in (origin, failure, end))
    origin.refuse(np.isnan(origins), f"is not {example}")
    if failure:
        problem = "dates a failure, but the row is given as a survivor: change one of them"
        failure.refuse(~np.isnan(failures) & ~failed, problem)
    if status and end and end.says(r"remov\w*|replace\w*"):
        problem = "does not say why the unit was removed: write Failed or Preventive there"
        status.refuse(status.each(results.is_blank) & ~np.isnan(ends), problem)
    ends = np.where(np.isnan(failures), ends, failures)
    if (undated := failed & np.isnan(ends)).any():
        advice = f"give that in a column 'Failure {word}', or each unit's age in a column 'Age'"
        if dated := [column for column in layout.unused if column.is_calendar]:
            advice += f". Or give {dated[0].option('time_column')} if that dates the failures"
        raise InputError(
            f"column {origin.name} holds calendar {word}s, not ages, and nothing says when the "
            f"unit in row {origin.places[undated.argmax()]} failed: {advice}"
        )
    if (unseen := np.isnan(ends)).any():
        if (as_of := layout.options["as_of"]) is None:
            raise InputError(
                f"nothing says when the unit in row {origin.places[unseen.argmax()]} was last seen "
                f"working: give as_of ({example}) if all such units were seen then, and otherwise "
                f"add a column 'Last seen {word}'"
            )
        if (last := cells.calendar(layout, str(as_of).strip())) is None:
            raise InputError(f"as_of must be {example}, not {str(as_of)!r}")
        ends = np.where(unseen, last, ends)
    origin.refuse(ends < origins, f"is after the {word} on which the row ends")
    problem = (
        f"is also the {word} of the failure, so its age is not known: give ages in a column 'Age'"
    )
    origin.refuse(failed & (ends == origins), problem)
    entries = np.fmax(cells.dates_in(layout, layout.one("entry date")) - origins, 0)
    return replace(rows, ages=ends - origins, entries=entries)


def with_levels(layout: Layout, rows: Rows) -> tuple[Rows, str | None]:
    """The rows with their test levels, and the unit of those."""
    if not (level := layout.one("level", "total")):
        return rows, None
    if level.is_a("time", "prefixed"):
        levels = _shared(layout, rows, cells.single_ages(layout, level))
        unit = layout.unit.name if layout.unit else None
    elif all(isinstance(cell, Stored) and cell.endswith("%") for cell in level.sample):
        levels, unit = cells.single_ages(layout, level), None  # as fractions
    else:
        beside = [
            c for c in layout.having("measure") if any(units.is_unit(x) for x in c.sample if x[1:])
        ]
        if mixed := next((column for column in beside if column.sample[1:]), None):
            raise InputError(f"column {mixed.name} gives several units: convert the levels to one")
        stated = units.of_values_under(level.header) or next((c.sample[0] for c in beside), None)
        levels, unit = cells.amounts(layout, level, stated)
    level.refuse(np.isnan(levels), "is not a number")
    level.refuse(levels <= 0, "is a test level, which must be above 0")
    return replace(rows, ages=levels), unit
