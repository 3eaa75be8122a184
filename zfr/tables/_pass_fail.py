"""Reading pass/fail results."""

import re
from dataclasses import dataclass, field

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables._ages import Clock, still_running
from zfr.tables._codes import INTERVAL, code
from zfr.tables._find import Source, opened
from zfr.tables._headers import is_unit
from zfr.tables._leftovers import account
from zfr.tables._numbers import is_number
from zfr.tables._outcomes import outcomes
from zfr.tables._repeats import Rows, count_once
from zfr.tables._select import Names, Where
from zfr.tables._status import Code
from zfr.tables._table import Column, Table
from zfr.tables._times import check_totals, per_unit, prefer_each, without_calendar

_AS_LIFE = "use read_life_data, or the life-data report"
_WITH_UNIT = re.compile(r"([\d.,]+) ?([A-Za-zµ]{2,8}|[VNgJW%])")


@dataclass(frozen=True, kw_only=True, eq=False)
class PassFailData:
    """Pass/fail results, summed for each test level.

    Attributes:
        levels: The distinct levels in rising order, or None if the file gives none.
        tested: Units tested at each level; one total if there are no levels.
        failed: How many of them failed.
        unit: The unit of the levels, if they are ages and the file states it.
        notes: How the file was read.
    """

    levels: Floats | None
    tested: np.ndarray
    failed: np.ndarray
    unit: str | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PassFailData) and all(
            np.array_equal(getattr(self, name), getattr(other, name))
            for name in ("levels", "tested", "failed")
        )


def read_pass_fail(
    path: Source,
    *,
    failed_code: Code = None,
    level_column: Column = None,
    status_column: Column = None,
    count_column: Column = None,
    tested_column: Column = None,
    failed_column: Column = None,
    every_row: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    where: Where = None,
    ignore_columns: Names = (),
    passed_column: Column = None,
    repeats: str | None = None,
) -> PassFailData:
    """Read pass/fail results from a CSV, TSV, text or XLSX file, or from a DataFrame.

    The file has a result in each row, with or without a count; or counts of units tested (or
    passed) and failed in each row. "Left" counts as failed and "Right" as passed. Columns are
    found by their headers, or given by header or by number from 1. One that was not used, and
    might have mattered, draws a ``DataWarning``.

    Args:
        path: The file, or the table itself.
        failed_code: The result or the failure mode that means failed, or a list of them.
        level_column: The column of test levels: a dose, a load or an age; 0 for none.
        status_column: The column of results.
        count_column: The column that says how many units share a row's result; 0 for none.
        tested_column: The count of units tested, in a file of counts.
        failed_column: The count of those that failed.
        every_row: "failed" or "survived", for a file with no results.
        sheet: A workbook's sheet, by name or by number from 1.
        decimal: The decimal mark, "." or ",", where the numbers leave it in doubt.
        encoding: The text's encoding, if it is not Unicode or Western Windows.
        where: The group of rows to read, such as ``{"Celsius": 85}``.
        ignore_columns: Columns that do not matter, and should draw no warning.
        passed_column: The count of units that passed, in a file of counts.
        repeats: What a recurring unit or lot means: "readings" or "separate".
    """
    with opened(dict(locals())) as table:
        _refuse_life_data(table)
        found = [i for i in table.having("level", "time") if not table.is_a(i, "other time")]
        found = prefer_each(table, without_calendar(table, found) or table.having("prefixed"))
        level = table.only("level", found)
        results = outcomes(table, failed_code, every_row, life=False)
        units = results.failed + results.survived
        if not units.any():
            raise InputError("every count is 0, so there are no units")
        values: Floats = np.arange(1, units.size + 1, dtype=float)  # with no levels, the order
        unit = None
        if level is not None:
            values, unit = _levels(table, level, units)
        by_age = any(
            table.is_a(i, "time", "prefixed") for i in (found if level is None else [level])
        )
        none = np.zeros(units.size)
        rows = Rows(values, results.failed, results.survived, none + np.nan, none)
        rows = count_once(table, rows, results, repeats, "age" if by_age else "level")
        account(table, results.failed, results.survived, life=False)
        levels, place = np.unique(values * (level is not None), return_inverse=True)
        failed, passed = (
            np.bincount(place, n).astype(np.int64) for n in (rows.failed, rows.survived)
        )
        used = failed + passed > 0
        return PassFailData(
            levels=None if level is None else levels[used],
            tested=(failed + passed)[used],
            failed=failed[used],
            unit=unit,
            notes=table.summary(units),
        )


def _refuse_life_data(table: Table) -> None:
    """A pass at a level must mean that the unit was watched all the way there."""
    for column in table.having("status"):
        for cell in table.sample(column):
            if INTERVAL.fullmatch(code(cell)):
                problem = "marks an interval-censored row, which has no one level"
                raise table.bad_cell(cell, column, f"{problem}: {_AS_LIFE}")
    for column in table.having("time"):
        table.refuse(still_running(table, column), column, f"is a survivor's age: {_AS_LIFE}")
    for column in without_calendar(table, table.having("entry", "lower", "last seen", "start")):
        ages = table.is_a(column, "entry", "last seen") or _is_level(table, table.having("end"))
        varied = set(map(code, table.sample(column))) != {"0"} and not table.numbers_the_rows(
            column
        )
        if ages and varied and table.has_numbers(column):
            raise InputError(
                f"column {table.name(column)} seems to hold entry ages or the starts of intervals, "
                f"which pass/fail methods cannot use: {_AS_LIFE} if so, and otherwise give "
                f"{table.option('ignore_columns', column)}"
            )


def _is_level(table: Table, columns: list[int]) -> bool:
    return any(table.is_a(column, "time", "level") for column in columns)


def _levels(table: Table, column: int, units: Floats) -> tuple[Floats, str | None]:
    """Each row's level, and the unit of those that are ages."""
    if table.is_a(column, "time", "prefixed"):
        clock = Clock(table)
        values = per_unit(table, column, clock.plain(column), units)
        check_totals(table, values, units)
        unit = clock.unit.name if clock.unit else None
    else:
        values, unit = _amounts(table, column), None
    table.refuse(np.isnan(values), column, "is not a number")
    table.refuse(values == 0, column, "is a test level, which must be above 0")
    return values, unit


def _amounts(table: Table, column: int) -> Floats:
    """Doses or loads, with one unit throughout, whether it is in their cells or beside them."""
    mend = "convert every level to one unit"
    for other in table.having("measure"):
        named = [cell for cell in table.sample(other) if is_unit(cell)]
        if named and len(table.sample(other)) > 1:
            raise InputError(f"column {table.name(other)} gives more than one unit: {mend}")
    if (plain := table.plain_values(column)) is not None:
        return plain
    parts = {c: None if is_number(c) else _WITH_UNIT.fullmatch(c) for c in table.distinct(column)}
    suffixes = {cell: found[2] if found else "" for cell, found in parts.items()}
    values = table.each(
        column,
        lambda cell: table.number(found[1] if (found := parts[cell]) else cell, cell, column),
    )
    for cell, suffix in suffixes.items():
        if suffix != suffixes[table.cells(column)[0]]:
            raise table.bad_cell(cell, column, f"is not in the unit of the first row: {mend}")
    return values
