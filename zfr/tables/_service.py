"""Ages from the dates, or the years, at which units went into service and left it."""

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables._ages import is_open
from zfr.tables._dates import Calendar, holds_dates, holds_years
from zfr.tables._outcomes import Outcomes
from zfr.tables._table import Table
from zfr.tables._times import Times

_IN = (
    r"install\w*|(in|into) service|start\w*|commission\w*|ship\w*|sold|sale|deliver\w*|fitted"
    r"|manufactur\w*|built|build|purchase\w*|production|deploy\w*|date (in|on)|in date|from|vintage"
)
_FAILED = r"fail\w*|breakdown|broke|claim\w*"
_OUT = (
    r"remov\w*|out|off|end\w*|retire\w*|replace\w*|return\w*|last|stop\w*|censor\w*|suspen\w*"
    r"|scrap\w*|decommission\w*|to|until|as of|status|event|today"
)


def calendar_columns(table: Table) -> list[int]:
    """The unused columns of dates or of calendar years."""
    return [i for i in table.unused() if holds_dates(table, i) or holds_years(table, i)]


class DateColumns:
    """The date of entering service, with those of failure, of last sight and of first watching."""

    inspected = False

    def __init__(self, table: Table, order: str | None, as_of: object) -> None:
        self._table, self._as_of = table, as_of
        dated = calendar_columns(table) + [i for i in table.having("year") if not table.sample(i)]

        def saying(pattern: str) -> list[int]:
            return [i for i in dated if i not in table.used and table.says(i, pattern)]

        def dates_failures(column: int) -> bool:
            return table.says(column, _FAILED) and not table.says(column, f"{_OUT}|or")

        self._entry = table.only("entry", [i for i in dated if table.is_a(i, "entry")])
        origins = [i for i in saying(_IN) if not table.says(i, f"{_FAILED}|last|out")]
        if (origin := table.only("installed", origins)) is None:
            raise InputError(
                f"no column gives ages, and none of {table.listing()} is known as the date of "
                "entering service: give installed_column, or time_column for a column of ages"
            )
        self._origin, self._failure = origin, None
        named = table.given.get("time")
        if named is None or dates_failures(named):
            self._failure = table.only("time", [*filter(dates_failures, saying(_FAILED))])
        ends = saying(f"{_OUT}|or") if named in (None, self._failure) else [named]
        if len(ends) > 1:
            raise InputError(
                f"a unit's service could end at any of the dates {table.listing(ends)}: "
                "give ignore_columns for all but one"
            )
        self._end = ends[0] if ends else None
        found = {
            "service": origin,
            "failure": self._failure,
            "end": self._end,
            "entry": self._entry,
        }
        columns = {i: f"{name} date" for name, i in found.items() if i is not None}
        table.used.update(columns)
        self._calendar = Calendar(table, list(columns), order)

    @property
    def implied(self) -> np.ndarray | None:
        """Which rows failed, if a column dates the failures alone."""
        return None if self._failure is None else ~self._table.each(self._failure, is_open)

    def _read(self, column: int | None) -> Floats:
        none = np.full(len(self._table.places), np.nan)
        return none if column is None else self._calendar.read(column)

    def read(self, found: Outcomes) -> Times:
        """The ages, given what became of the units in each row."""
        table, failed, word = (
            self._table,
            found.failed > 0,
            "year" if self._calendar.years else "date",
        )
        origins, failures, ends = map(self._read, (self._origin, self._failure, self._end))
        table.refuse(np.isnan(origins), self._origin, f"is not {self._calendar.example}")
        if self._failure is not None:
            problem = "dates a failure, but the row is given as a survivor: change one of them"
            table.refuse(~np.isnan(failures) & ~failed, self._failure, problem)
        ends = np.where(np.isnan(failures), ends, failures)
        shown = next(i for i in (self._failure, self._end, self._origin) if i is not None)
        if (undated := failed & np.isnan(ends)).any():
            raise InputError(
                f"column {table.name(self._origin)} holds calendar {word}s, not ages, and nothing "
                f"says when the unit in row {table.places[undated.argmax()]} failed: give each "
                f"failure's {word} in a column 'Failure {word}', or give each unit's age in a "
                "column 'Age'"
                + "".join(
                    f". Or give {table.option('time_column', column)} if that dates the failures"
                    for column in calendar_columns(table)[:1]
                )
            )
        if np.isnan(ends).any():
            if self._as_of is None:
                raise InputError(
                    f"nothing says when the unit in row {table.places[np.isnan(ends).argmax()]} "
                    f"was last seen working: give as_of ({self._calendar.example}) if all such "
                    f"units were seen then, and otherwise add a column 'Last seen {word}'"
                )
            last = self._calendar.given(self._as_of)
            table.notes.append(f"Survivors with no {word} were last seen at {self._as_of}.")
            if (ends[failed] > last).any():
                table.doubts.append(f"some failures are dated after as_of, {self._as_of}: check it")
            ends = np.where(np.isnan(ends), last, ends)
        table.refuse(ends < origins, self._origin, f"is after the {word} on which the row ends")
        same = f"is also the {word} of entering service, so the age at failure is not known"
        table.refuse(failed & (ends == origins), shown, f"{same}: give ages in a column 'Age'")
        for column in calendar_columns(table):
            table.doubts.append(
                f"column {table.name(column)} holds {word}s that were not used: give "
                f"{table.option('entry_column', column)} if nobody watched the units before them, "
                f"and otherwise {table.option('ignore_columns', column)}"
            )
            table.selected.add(column)
        entries = np.fmax(self._read(self._entry) - origins, 0)
        unit = "years" if self._calendar.years else "days"
        table.notes.append(f"Ages are in {unit} on the calendar, from {table.name(self._origin)}.")
        return Times(ends - origins, np.full(ends.size, np.nan), entries, shown, unit)
