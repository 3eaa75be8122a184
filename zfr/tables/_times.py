"""Which columns give each row's age, and what they say: one age, two ends, or two dates."""

import re
from dataclasses import dataclass

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables import _codes as codes
from zfr.tables._ages import Clock, holds_ages, holds_times_of_day, is_open, still_running
from zfr.tables._dates import holds_dates, holds_years
from zfr.tables._headers import words
from zfr.tables._numbers import parse
from zfr.tables._outcomes import Outcomes
from zfr.tables._table import Table
from zfr.tables._units import unit_name

_POINT = re.compile(r"[\d ]+([a-z]+)")
_STARTS = ("start", "lower", "last seen")
_NOT_THE_AGE = (*_STARTS, "entry", "other time")


@dataclass(frozen=True)
class Times:
    """Each row's age, and the age at which watching began.

    ``starts`` is when a failed unit was last seen working, or NaN if it failed at its age.
    """

    ages: Floats
    starts: Floats
    entries: Floats
    column: int
    unit: str | None


def without_calendar(table: Table, columns: list[int]) -> list[int]:
    """Those of the columns that hold neither dates nor calendar years."""
    return [i for i in columns if not (holds_dates(table, i) or holds_years(table, i))]


def per_unit(table: Table, column: int, values: Floats, units: Floats) -> Floats:
    """Each unit's share of a column that may sum the time of all the units in its row."""
    purpose, named = f"{table.used[column]}_column", column in table.given.values()
    several, total = bool((units > 1).any()), table.is_a(column, "total")
    # Beside a status, "Unit hours" is as likely to be each unit's. In a table of lots it is not.
    lots = any(len(table.distinct(i)) == units.size for i in table.having("lot"))
    lots |= all(table.says(i, "failures|fails|rejects") for i in table.purposes("status"))
    summed = total and several and (lots or table.says(column, "device|dev|fleet|edh"))
    if summed or table.used[column] == "total":
        table.notes.append(f"The units in a row share its {table.name(column)} equally.")
        return values / np.maximum(units, 1)
    if named or not (total or table.is_a(column, "perhaps total")):
        return values
    if not several and total and not table.having("serial", "perhaps serial"):
        table.doubts.append(
            f"each row was taken for one unit, though {table.name(column)} may sum the time of "
            f"several: add a column 'Tested' if so, and otherwise give "
            f"{table.option(purpose, column)}"
        )
    if several and purpose == "time_column":
        question = (
            f"column {table.name(column)} may be each unit's time, or the sum for its row: give "
            f"{table.option(purpose, column)} for each unit's, or "
            f"{table.option('total_column', column)} for the sum"
        )
        if lots:
            raise InputError(question)
        table.doubts.append(f"{question}. It was taken for each unit's")
    return values


def prefer_each(table: Table, columns: list[int]) -> list[int]:
    """Leave out totals, if another of the columns gives each unit's own time."""
    return [i for i in columns if not table.is_a(i, "total")] or columns


def check_totals(table: Table, each: Floats, units: Floats) -> None:
    """Account for a column of totals beside the ages, if it says the same as they do."""
    for column in table.having("total"):
        totals = table.each(column, lambda cell: parse(cell, table.mark) or 0.0)
        if np.allclose(totals, each * units, rtol=1e-3):
            table.use(column, "a check on the totals")


def _refuse_several_ages(table: Table) -> None:
    headers = [words(table.headers[column]) for column in table.unused()]
    if {"time", "time2"} <= {*headers}:
        raise InputError("'time' and 'time2' are a start and an end: head them 'Start' and 'End'")
    points = [
        i
        for i in table.unused()
        if (found := _POINT.fullmatch(words(table.headers[i]))) and unit_name(found[1])
    ]
    if len(points) > 1 and set(table.having("time")) <= set(points):
        raise InputError(
            f"the columns {table.listing(points)} seem to be readings at several ages: give each "
            "reading a row of its own, under the headers Lot, Hours, Tested and New failures"
        )


def time_column(table: Table) -> int | None:
    """The column of ages, or of the ends of intervals."""
    if (total := table.given.get("total")) is not None:
        if table.given.get("time") is not None:
            raise InputError("give time_column or total_column, not both")
        return total
    if "time" not in table.given:
        _refuse_several_ages(table)
    for role in ("time", "prefixed", "total", "end"):
        found = [i for i in table.having(role) if not table.is_a(i, *_NOT_THE_AGE)]
        found = without_calendar(table, found)
        if role == "end":
            starts = table.having(*_STARTS) or table.given.keys() & {
                "last_seen",
                "entry",
                "installed",
            }
            found = [i for i in found if starts and holds_ages(table, i)]
        if found:
            break
    return table.only("time", prefer_each(table, found))


class AgeColumns:
    """A column of ages, with any that say where intervals, watching or a meter began."""

    def __init__(self, table: Table, time: int) -> None:
        self._table, self._time = table, time

        def having(*roles: str) -> list[int]:
            found = without_calendar(table, table.having(*roles))
            return [
                column
                for column in found
                if holds_ages(table, column) and not holds_times_of_day(table, column)
            ]

        # "Entry" may also head the rows' own numbers.
        entries = [
            i for i in having("entry") if table.is_a(i, "time") or not table.numbers_the_rows(i)
        ]
        self._entry = table.only("entry", entries)
        self._origin = table.given.get("installed")
        # A start that has an end of its own, other than the time, belongs to something else.
        starts = [] if having("end") else having(*_STARTS)
        if not table.says(time, "right"):  # "Hours left" is no left end
            starts = [i for i in starts if not (table.says(i, "left") and table.is_a(i, "time"))]
        self._start = table.only("last_seen", [] if self._origin is not None else starts)
        self._clock = Clock(table)
        self._running = still_running(table, time)
        if self._start is not None:
            self._running |= table.each(time, is_open)
        self.inspected = table.is_a(time, "inspection")

    @property
    def implied(self) -> np.ndarray | None:
        """Which rows failed, if the ages themselves mark the survivors."""
        return ~self._running if self._running.any() else None

    def _marked(self, pattern: re.Pattern[str]) -> np.ndarray:
        """The rows whose status is such a word."""
        table, found = self._table, np.zeros(len(self._table.places), dtype=bool)
        for column in table.purposes("status"):
            cells = {cell for cell in table.distinct(column) if pattern.fullmatch(codes.code(cell))}
            if cells and not table.is_a(column, "mode"):
                found |= table.each(column, cells.__contains__)
        return found

    def _is_interval(self, column: int, starts: Floats, ends: Floats, found: Outcomes) -> bool:
        """Whether a column of starts is known to say when each unit was last seen working."""
        table, survivors = self._table, found.survived > 0
        if column in table.given.values() or table.is_a(column, "last seen"):
            return True
        if found.column is not None and ends.size > 1 and (starts[1:] == ends[:-1]).all():
            return True  # a life table
        settled = np.isnan(ends) | (starts == ends)
        if (
            table.is_a(column, "lower")
            or (self._marked(codes.LEFT) | self._marked(codes.INTERVAL)).any()
        ):
            return bool((settled | ~(starts > 0))[survivors].all())
        return bool(survivors.any() and settled[survivors].all())

    def _starts(self, column: int, ends: Floats, found: Outcomes) -> Floats:
        table, starts = self._table, self._clock.plain(column)
        table.refuse(starts > ends, column, f"is after the end in {table.name(self._time)}")
        if self._is_interval(column, starts, ends, found):
            return np.nan_to_num(starts)
        if not (starts > 0).any() and not table.says(column, "from"):
            table.used[column] = "a start at age 0"
            return np.full(ends.size, np.nan)
        raise InputError(
            f"column {table.name(column)} could mean three things. Give "
            f"{table.option('last_seen_column', column)} if a failed unit was last seen working at "
            f"that age, {table.option('entry_column', column)} if nobody watched the unit before "
            f"it, or {table.option('installed_column', column)} if it is what a meter read when "
            "the unit was new"
        )

    def _check_survivors(self, ages: Floats, found: Outcomes) -> None:
        table, survivors = self._table, found.survived > 0
        if self._time in table.given.values() or survivors.sum() == 0 or ages[survivors].any():
            return
        raise InputError(
            f"column {table.name(self._time)} is 0 for every unit that survived, so it may not "
            f"hold ages: give time_column, from {table.listing()}"
        )

    def _entries(self, size: int) -> Floats:
        table, time = self._table, self._time
        if self._entry is None:
            return np.zeros(size)
        entries = self._clock.plain(self._entry)
        problem = "is no entry age: write 0 for a unit that was watched from new"
        table.refuse(np.isnan(entries), self._entry, problem)
        if table.says(time, "follow|followup|observed") and time not in table.given.values():
            raise InputError(
                f"column {table.name(time)} may count from the entry, not from new: add the "
                f"entry age to it if so, and then give {table.option('time_column', time)}"
            )
        return entries

    def _check_exact(self, exact: np.ndarray, found: Outcomes) -> None:
        """Question failures that have no interval, where the table suggests that they should."""
        table, time = self._table, self._time
        mend = "give the age of the inspection before in a column 'Last seen working'"
        table.refuse(
            exact & self._marked(codes.INTERVAL),
            time,
            f"ends an interval-censored row, but nothing says when the interval began: {mend}",
        )
        if self.inspected and self._start is None and found.column is None and exact.any():
            table.doubts.append(
                f"the failures were taken to have come just at the ages in {table.name(time)}: if "
                f"they were only found then, {mend}, and otherwise head that column 'Age'"
            )

    def read(self, found: Outcomes) -> Times:
        """The ages, given what became of the units in each row."""
        table, time, failed = self._table, self._time, found.failed > 0
        ages, starts = self._clock.read(time)
        left = self._marked(codes.LEFT)
        if not found.sample:
            problem = "marks a survivor, but the row is given as failed"
            table.refuse(self._running & failed & ~left, time, problem)
        ranged = ~np.isnan(starts) & (found.survived > 0) & ~failed
        table.refuse(ranged, time, "is no age for a survivor: give the age last seen working")
        if self._start is not None:
            starts = self._starts(self._start, ages, found)
            ages = np.where(np.isnan(ages) & (starts > 0), starts, ages)
            starts[starts == ages] = np.nan
        table.refuse(np.isnan(ages), time, "is not a number")
        self._check_survivors(ages, found)
        units = found.failed + found.survived
        ages, entries = per_unit(table, time, ages, units), self._entries(ages.size)
        check_totals(table, ages, units)
        if self._origin is not None:
            origins = self._clock.plain(self._origin)
            table.refuse(~(origins <= ages), self._origin, f"must be at most {table.name(time)}")
            ages, starts, entries = ages - origins, starts - origins, np.fmax(entries - origins, 0)
        starts = np.where(left & np.isnan(starts), entries, starts)
        self._check_exact(failed & np.isnan(starts), found)
        unit = self._clock.unit
        return Times(ages, starts, entries, time, unit.name if unit else None)
