"""Results that are written as two counts, such as 0/77."""

import re

from zfr._core.checks import Floats, InputError
from zfr.tables._codes import FRACTION
from zfr.tables._headers import roles
from zfr.tables._table import Table

PASSES = r"pass|passed|passes|success|successes"


def fraction_column(table: Table) -> int | None:
    """The column of results such as 0/77. Elsewhere these could be dates, or sizes in inches."""
    named = [table.given.get(purpose) for purpose in ("status", "failed", "passed")]
    found = [column for column in named if column is not None]
    found = found or table.having("status", "failed", "survived")
    found = found or [i for i in table.unused() if not table.is_a(i, "year", "label", "serial")]
    found = [i for i in found if (cells := table.sample(i)) and FRACTION.fullmatch(cells[0])]
    if len(found) > 1:
        raise InputError(
            f"each of the columns {table.listing(found)} holds results: give status_column for the "
            "one that counts, or give each reading a row of its own"
        )
    return found[0] if found else None


def _fraction_parts(table: Table, column: int, first: Floats, second: Floats) -> list[str]:
    """What the two counts are: by the header, or else by which can be the failures."""
    header, few_first = table.headers[column], bool((2 * first < second).all())
    for parts in re.findall(r"([^/()\[\]]*)/([^/()\[\]]*)", header):
        kinds = [min(roles(part) & {"failed", "survived"}, default="tested") for part in parts]
        # "Pass/Fail" also heads any column of results.
        if kinds[0] != kinds[1] and not (kinds == ["survived", "failed"] and few_first):
            return kinds
    purpose = table.used.get(column)
    if purpose == "passed" or table.is_a(column, "survived"):
        return ["survived", "tested"]
    if purpose == "failed" or (table.is_a(column, "failed") and second.all()):
        return ["failed", "tested"]
    if few_first and not table.says(column, PASSES):
        return ["failed", "tested"]
    if not second.any():
        return ["tested", "failed"]
    raise InputError(
        f"column {table.name(column)} does not say what its two counts are: head it "
        "Failed/Tested, Passed/Tested or Tested/Failed, or give each count a column of its own"
    )


def fractions(table: Table, column: int) -> tuple[Floats, Floats]:
    """Each row's failures and survivors."""

    def pair(cell: str) -> list[float]:
        if not (found := FRACTION.fullmatch(cell)):
            raise table.bad_cell(cell, column, "is not two counts, as the other rows' results are")
        return [float(found[1]), float(found[2])]

    first, second = table.each(column, pair).T
    kinds = _fraction_parts(table, column, first, second)
    counts = dict(zip(kinds, (first, second), strict=True))
    units = counts.get("tested", first + second)
    failed = counts["failed"] if "failed" in counts else units - counts["survived"]
    table.refuse((failed > units) | (failed < 0), column, "has more results than units tested")
    table.used[column] = "results"
    table.notes.append(f"Results are read as {'/'.join(kinds)}.")
    return failed, units - failed
