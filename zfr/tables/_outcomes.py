"""How many units failed and how many survived in each row, however the table says so."""

import re
from dataclasses import dataclass

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables._fractions import PASSES, fraction_column, fractions
from zfr.tables._headers import words
from zfr.tables._numbers import is_number, parse
from zfr.tables._status import Code, statuses
from zfr.tables._table import Table

_SEVERAL = r"failures|fails|rejects|defectives|number|num|no|n|count|qty|quantity|total"


@dataclass(frozen=True)
class Outcomes:
    """Each row's counts.

    A ``sample`` is a group that was tested together, of which some failed at unknown ages.
    ``column`` holds the counts of failures, if the table has one.
    """

    failed: Floats
    survived: Floats
    sample: bool = False
    column: int | None = None


def _is_flags(table: Table, column: int) -> bool:
    return set(table.sample(column)) <= {"0", "1", "0.0", "1.0"}


def _count_columns(table: Table) -> list[int]:
    """The columns headed as counts. One headed "Units" may hold "h", and "Parts" their names."""
    named = ("units", "parts", "devices", "duts", "pieces")
    return [
        column
        for column in table.having("count")
        if words(table.headers[column]) not in named or table.has_numbers(column)
    ]


def counting_option(table: Table, column: int) -> str:
    """The argument that would make a column count each row's units, given the other columns."""
    columns = [i for i in range(len(table.headers)) if table.is_a(i, "failed")]
    counted = any(table.says(i, _SEVERAL) and table.has_numbers(i) for i in columns)
    return table.option("tested_column" if counted else "count_column", column)


def _count_column(table: Table) -> int | None:
    """The column that says how many units each row stands for, if there is one."""
    perhaps = [*filter(table.has_numbers, table.having("perhaps count"))]
    sizes = [*filter(table.has_numbers, table.having("tested"))]
    if "count" in table.given:
        return table.only("count", _count_columns(table) + perhaps + sizes)
    found = table.only("count", sizes or _count_columns(table))
    if found is None:
        doubtful = [column for column in perhaps if not table.numbers_the_rows(column)]
    else:
        name = words(table.headers[found])
        doubtful = [found] * (name == "total" or (name == "n" and table.numbers_the_rows(found)))
    if doubtful:
        raise InputError(
            f"column {table.name(doubtful[0])} may or may not count units: give "
            f"{counting_option(table, doubtful[0])} if it does, and otherwise count_column=0"
        )
    return found


def _one_or_all(table: Table, flags: int, sizes: int) -> str:
    return (
        f"a 1 in column {table.name(flags)} may stand for one unit, or for all those in "
        f"{table.name(sizes)}: give {table.option('tested_column', sizes)} for one, or "
        f"{table.option('count_column', sizes)} for all"
    )


def _flags_are_counts(table: Table, flags: int, sizes: int, *, life: bool) -> bool:
    """Whether a column of 0 and 1 counts units among ``sizes``, or is the status of them all."""
    pairs = set(zip(table.cells(flags), table.cells(sizes), strict=True))
    marked, clear = (
        [parse(size, ".") or 0 for flag, size in pairs if flag.startswith(digit)] for digit in "10"
    )
    if max(marked, default=1) <= 1:
        return not life  # both readings give the same counts, and a life keeps its exact age
    # Units that fail at one age are few. A group as large as those that survived is a sample.
    most, in_lots, after = max(marked), bool(table.having("lot")), sizes < flags
    large = most >= 5 or most >= max(clear, default=5)
    if table.says(flags, _SEVERAL) and (in_lots or after) and (large or not life):
        return True
    if not life and words(table.headers[sizes]) in ("n", "units", "parts", "samples"):
        return True
    alike = large and 2 * most >= max(clear, default=0)
    if not life or (large and in_lots) or (alike and (after or most in clear)):
        raise InputError(_one_or_all(table, flags, sizes))
    if alike or after or in_lots:
        table.doubts.append(f"{_one_or_all(table, flags, sizes)}. It was taken for all")
    return False


def _has_counts(table: Table, *, life: bool) -> bool:
    """Whether the numbers under "failed" or "passed" count units, and are not flags."""
    failed, passed = ([*filter(table.has_numbers, table.having(r))] for r in ("failed", "survived"))
    if not (failed or passed):
        return False
    if any(map(table.has_numbers, table.having("tested"))) or (failed and passed):
        return True
    column = (failed + passed)[0]
    if life and not failed and not table.says(column, PASSES):
        return False
    for sizes in filter(table.has_numbers, _count_columns(table)):
        if not _is_flags(table, column):
            return (
                not life
                or table.says(column, _SEVERAL)
                or sizes < column
                or not _coded(table, column)
            )
        return _flags_are_counts(table, column, sizes, life=life)
    return False


def _coded(table: Table, column: int) -> bool:
    """Whether the column could hold the codes 1 and 2."""
    return set(table.sample(column)) <= {"1", "2", "1.0", "2.0"}


def _opposite(table: Table, column: int | None) -> list[int]:
    """The columns headed as this one is, with "un" or "not" before it."""
    name = "" if column is None else words(table.headers[column])
    pattern = re.compile(f"(un|not|non|no) ?{re.escape(name)}")
    return [
        i for i, header in enumerate(table.headers) if name and pattern.fullmatch(words(header))
    ]


def _counted(table: Table, *, life: bool) -> Outcomes:
    failed = table.only("failed", table.having("failed"))
    opposite = _opposite(table, failed)
    if (named := table.given.get("tested")) in opposite:
        assert named is not None
        raise InputError(
            f"column {table.name(named)} seems to count the units that passed, not those tested: "
            f"give {table.option('passed_column', named)} in place of tested_column"
        )
    tested = table.only("tested", table.having("tested") or _count_columns(table))
    unused = [column for column in opposite if column in table.unused()]
    passed = table.only("passed", unused or [*filter(table.sample, table.having("survived"))])
    if [tested, failed, passed].count(None) > 1:
        raise InputError(
            f"give two of tested_column, failed_column and passed_column from {table.listing()}"
        )
    sparse = life and tested is None
    units, failures, passes = (
        np.zeros(len(table.places))
        if column is None
        else table.counts(column, blank_is_zero=sparse)
        for column in (tested, failed, passed)
    )
    if tested is None:
        assert passed is not None
        together = table.says(passed, PASSES) or bool(opposite or table.having("lot"))
        return Outcomes(failures, passes, together and bool((failures * passes).any()), failed)
    table.refuse(units < failures + passes, tested, "is fewer than the units that have a result")
    if failed is None:
        failures = units - passes
    elif passed is not None:
        table.refuse(units > failures + passes, tested, "is more than passed and failed together")
    return Outcomes(failures, units - failures, True, failed)


def _found_at_inspections(table: Table) -> Outcomes:
    """Counts of failures alone, for which ``on_test`` gives the units."""
    column = table.only("failed", [*filter(table.has_numbers, table.having("failed"))])
    if (
        column is None
        or table.having("tested", "count")
        or table.given.keys() & {"tested", "passed"}
    ):
        raise InputError(
            "on_test goes with a table that counts the failures found at each inspection, and "
            "no other units: leave it out, or give failed_column"
        )
    lost = table.only("passed", table.having("survived"))
    removed = (
        np.zeros(len(table.places)) if lost is None else table.counts(lost, blank_is_zero=True)
    )
    return Outcomes(table.counts(column, blank_is_zero=True), removed, True, column)


def _refuse_bare_counts(table: Table, *, life: bool, inspected: bool) -> None:
    """Refuse counts of failures with no count of units."""
    column, found = table.given.get("failed"), [*filter(table.has_numbers, table.having("failed"))]
    if column is None:
        if len(found) != 1 or table.having("status"):
            return
        column = found[0]
        counts = table.says(column, _SEVERAL) and inspected
        if not all(map(is_number, table.sample(column))) or (
            _is_flags(table, column) and not counts
        ):
            return
    others = table.having("tested", "count", "survived") + _opposite(table, column)
    if others or table.given.keys() & {"tested", "passed"}:
        return
    one_group = (
        "If they are what each inspection of one group found, give on_test, the number of units at "
        "the start. If each row is another group, give"
    )
    raise InputError(
        f"column {table.name(column)} counts failures, but nothing counts the units. "
        f"{one_group if life else 'Give'} tested_column or passed_column, or add a column 'Tested'"
        + ". If they are codes, give failed_code, the one that means failed"
        * _coded(table, column)
    )


def _by_status(
    table: Table, failed_code: Code, every_row: str | None, implied: np.ndarray | None
) -> Outcomes:
    count = _count_column(table)
    failed = statuses(table, failed_code, every_row, implied)
    if count is None:
        return Outcomes(1.0 * failed, 1.0 - failed)
    units, sample = table.counts(count), table.is_a(count, "tested")
    several, status = failed & (units > 1), table.purposes("status")
    counts = any(table.is_a(i, "failed") and table.says(i, _SEVERAL) for i in status)
    if (
        (sample or (counts and failed_code is not None))
        and several.any()
        and "count" not in table.given
    ):
        table.doubts.append(
            f"all {units[several][0]:,.0f} units in row {table.places[several.argmax()]} were "
            f"taken to have failed: give {table.option('count_column', count)} if they did, and "
            "otherwise count them in a column 'Failures', with no failed_code"
        )
    return Outcomes(units * failed, units * ~failed, sample and not failed.any())


def outcomes(
    table: Table,
    failed_code: Code,
    every_row: str | None,
    *,
    life: bool,
    implied: np.ndarray | None = None,
    on_test: float | None = None,
    inspected: bool = False,
) -> Outcomes:
    """Read the results. ``inspected`` says that the ages are headed as those of inspections."""
    by_code = failed_code is not None or every_row is not None
    by_status = by_code or any(table.given.get(one) is not None for one in ("status", "count"))
    by_count = any(table.given.get(one) is not None for one in ("tested", "failed", "passed"))
    if not by_code and on_test is None and (column := fraction_column(table)) is not None:
        return Outcomes(*fractions(table, column), True, column)
    if by_status and (by_count or on_test is not None):
        raise InputError(
            "tested_column, failed_column, passed_column and on_test count the results, and leave "
            "no use for status_column, count_column, failed_code or every_row"
        )
    if on_test is not None:
        return _found_at_inspections(table)
    if not by_status:
        _refuse_bare_counts(table, life=life, inspected=inspected)
    if by_count or (not by_status and _has_counts(table, life=life)):
        return _counted(table, life=life)
    return _by_status(table, failed_code, every_row, implied)
