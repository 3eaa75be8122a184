"""Readings that look wrong once they are made. None is given out until the user has answered."""

import re

import numpy as np

from zfr._core.checks import InputError
from zfr.tables._audit.evidence import Audit
from zfr.tables._cells import results
from zfr.tables._infer.summaries import statistics
from zfr.tables._read.rows import marked
from zfr.tables._table import listing

DELETE = "delete the row if it is a summary"
#: A summary with no label is looked for among this many last values.
_LAST = 6


def _starts(audit: Audit) -> None:
    """Ask what a column of starts is, unless it shows itself to begin intervals."""
    layout, rows = audit.layout, audit.read.stated
    start, survivors = layout.one("last_seen"), rows.survived > 0
    if not start or layout.is_named(start) or start.is_a("last seen"):
        return
    if layout.one("failed") and rows.ages.size > 1 and (rows.starts[1:] == rows.ages[:-1]).all():
        return  # a life table
    settled = np.isnan(rows.starts)
    censored = marked(layout, results.LEFT) | marked(layout, results.INTERVAL)
    if start.is_a("lower") or censored.any():
        sure = (settled | (rows.starts == 0))[survivors].all()
    else:
        sure = survivors.any() and settled[survivors].all()
    if not sure:
        raise InputError(
            f"column {start.name} could mean three things. Give {start.option('last_seen_column')} "
            f"if a failed unit was last seen working at that age, {start.option('entry_column')} "
            f"if nobody watched the unit before it, or {start.option('installed_column')} if it is "
            "what a meter read when the unit was new"
        )


def _ageless_survivors(audit: Audit) -> None:
    layout, rows, time = audit.layout, audit.read.stated, audit.layout.one("time")
    ages = rows.ages[rows.survived > 0]
    if time and ages.size and not ages.any() and not layout.is_named(time):
        raise InputError(
            f"column {time.name} is 0 for every unit that survived, so it may not hold ages: give "
            f"time_column, from {listing(layout.table.columns)}"
        )


def _several_lots(audit: Audit) -> None:
    for column in audit.layout.counting("lots"):
        if column.codes != {"1"}:
            raise InputError(
                f"column {column.name} counts lots, so a row's units may be those of each lot or "
                "of all. Make sure that they are those of all its lots together, and then give "
                f"{column.option('ignore_columns')}"
            )


def _last_values(audit: Audit) -> None:
    """Refuse last measurements that are not named as units are, or that sum up those above."""
    table, rows, names = audit.layout.table, audit.read.stated, audit.layout.table.name_column
    if audit.layout.name != "values":
        return
    odd = np.isin(table.rows, [*table.odd])
    if names and names not in audit.layout.ignored and odd[-1] and audit.units[-1]:
        problem = f"is not like the other units' names: {DELETE}, and otherwise name the unit"
        raise names.error(int(np.flatnonzero(~odd).max(initial=-1)) + 1, problem)
    if names and any(map(str.isdigit, names.cells[-1])):
        return
    column, values, places = audit.layout.the("value"), rows.ages, table.rows[rows.source]
    texts = [column.cells[row] for row in rows.source[-1000:]]
    decimals = [len(re.sub(r"^[^.,]*|0*\D*$", "", text)) for text in texts]
    for cut in range(max(3, values.size - _LAST), values.size):
        found = [statistics(value, values[:cut]) for value in values[cut:]]
        seen, tail = set[str]().union(*found), cut - values.size
        apart = places[cut] - places[cut - 1] > places[1] - places[0]
        finer = max(decimals[tail:]) > max(decimals[:tail])
        both = len(found) > 1 and {"mean", "sd"} <= seen
        if all(found) and (both or "sum" in seen or (seen & {"mean", "sd"} and (apart or finer))):
            problem = f"seems to sum up the values above it: {DELETE}, and otherwise move it up"
            raise column.error(int(rows.source[cut]), problem)


def ask(audit: Audit) -> None:
    """Raise the first question that the reading leaves open."""
    for question in (_starts, _ageless_survivors, _several_lots, _last_values):
        question(audit)
