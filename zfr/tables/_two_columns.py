"""A column of failure times beside one of suspension times, each with or without counts."""

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr._core.life_data import LifeData
from zfr.tables._ages import Clock, holds_ages
from zfr.tables._dates import holds_dates
from zfr.tables._leftovers import account
from zfr.tables._table import Table

AT_ZERO = "is the time of a failure, which must be above 0"
_FAILED, _SURVIVED = ("failed", "failure times"), ("survived", "suspension times")
_COUNTS = r"number|num|no|n|counts?|qty|quantity"


def _times(table: Table, roles: tuple[str, str]) -> list[int]:
    """The columns with these roles, less any that counts the units of another."""
    found = table.having(*roles)
    return [column for column in found if not table.says(column, _COUNTS)] or found


def has_two_columns(table: Table) -> bool:
    """Whether the table has this layout."""
    first, second = _times(table, _FAILED), _times(table, _SURVIVED)
    if not (first and second) or set(table.having("time", "status")) - {*first, *second}:
        return False
    if table.having("tested", "prefixed", "end") or any(holds_dates(table, i) for i in first):
        return all(table.is_a(i, "time") and not holds_dates(table, i) for i in first + second)
    if all(table.is_a(column, "time") for column in first + second):
        return True
    # "Time to failure" beside "Suspended" is a time with its flag, unless the flag holds times.
    for column in first + second:
        filled = set(table.sample(column))
        flags = filled <= {"0", "1", "2", "0.0", "1.0", "2.0"} or not holds_ages(table, column)
        if (filled and flags and not table.is_a(column, "time")) or table.says(column, _COUNTS):
            return False
    # Two full columns beside another of numbers may be counts at times that went unrecognised.
    full = all(all(table.distinct(column)) for column in first + second)
    others = set(table.unused()) - set(table.having(*_FAILED, *_SURVIVED, "count"))
    return not (full and any(map(table.has_numbers, others)))


def _count_columns(table: Table, failures: int, suspensions: int) -> list[int | None]:
    """Each side's counts: headed as such, or plain counts that stand beside those times."""
    plain, found = table.having("count", "tested"), []
    for times, roles, name in (
        (failures, _FAILED, "failure"),
        (suspensions, _SURVIVED, "suspension"),
    ):
        named = [column for column in table.having(*roles) if table.says(column, _COUNTS)]
        beside = [times + 1] if times + 1 in plain else []
        filled = [[*map(bool, table.cells(i))] for i in (failures, suspensions, *beside)]
        if (
            beside
            and len(plain) == 1
            and (filled[2] != filled[times != failures] or filled[0] == filled[1])
        ):
            beside = []
        column = next(iter(named + beside), None)
        found.append(column if column is None else table.use(column, f"{name} count"))
    if counts := table.having("count", "tested"):
        raise InputError(
            f"it is unclear which times {table.listing(counts)} counts: "
            "give each row a time, a status and a count"
        )
    return found


def _side(table: Table, clock: Clock, times: int, counts: int | None) -> tuple[Floats, Floats]:
    ages = clock.plain(times)
    filled = ~np.isnan(ages)
    if counts is None:
        return ages, 1.0 * filled
    units = table.counts(counts, blank_is_zero=True)
    table.refuse(
        filled & table.each(counts, "".__eq__), counts, "does not count the time beside it"
    )
    table.refuse(~filled & (units > 0), counts, "counts units that have no time")
    return ages, units


def read_two_columns(table: Table) -> LifeData:
    """The life data."""
    failures = table.only("failures", _times(table, _FAILED))
    suspensions = table.only("suspensions", _times(table, _SURVIVED))
    if failures is None or suspensions is None:
        raise InputError("give both failures_column and suspensions_column")
    if others := [i for i in table.having("entry", "last seen") if table.has_numbers(i)]:
        raise InputError(
            f"it is unclear which times {table.listing(others)} belongs to: give each row a time "
            "and a status"
        )
    counts, clock = _count_columns(table, failures, suspensions), Clock(table)
    (first, failed), (second, survived) = (
        _side(table, clock, *side) for side in zip((failures, suspensions), counts, strict=True)
    )
    table.refuse(first == 0, failures, AT_ZERO)
    account(table, failed, survived, life=True)
    return LifeData(
        failures=first[failed > 0],
        failure_counts=failed[failed > 0],
        suspensions=second[survived > 0],
        suspension_counts=survived[survived > 0],
        unit=clock.unit.name if clock.unit else None,
        notes=table.summary(failed + survived),
    )
