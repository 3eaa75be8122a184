"""Whether the cells that were used mean what they were taken to mean."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from zfr.tables._audit.evidence import Audit, quoted
from zfr.tables._audit.statements import Statement
from zfr.tables._cells import dates, prose, results, units
from zfr.tables._layout import Finding, Weight
from zfr.tables._options import PASS_FAIL
from zfr.tables._read import cells, repeats

_BEGAN = re.compile(r"(?i)\b(start|install|began|loaded|date (in|on)\b|from\b)")
_ENDED = re.compile(
    r"(?i)\b(end|stop|last|finish|remov|complet|unload|(date (out|off)|as (at|of)|to)\b)"
)


def failure_ages(audit: Audit) -> Iterator[Finding]:
    """Doubt failures that may have come before their ages, or not at all."""
    layout, rows, time = audit.layout, audit.read.counted, audit.layout.one("time")
    exact = (rows.failed > 0) & np.isnan(rows.starts)
    if time and time.is_a("inspection") and not layout.one("last_seen", "failed") and exact.any():
        text = (
            f"the failures were taken to have come just at the ages in {time.name}: if they were "
            "only found then, give the age of the inspection before in a column 'Last seen "
            "working', and otherwise head that column 'Age'"
        )
        yield layout.finding(Weight.DOUBT, text, time)
    longest = exact & (rows.ages >= 0.999 * rows.ages.max())  # a counter overshoots a little
    if time and audit.takes_all_as_failed and rows.failed[longest].sum() > 1:
        concern = (
            "units that end together at the longest age are usually run-outs, but were taken as "
            f"failures. If they are run-outs, give runout={rows.ages[longest].min():.12g}"
        )
        yield from audit.doubt(time, longest, concern)
    if (origin := layout.one("service date")) and (as_of := layout.options["as_of"]):
        last = cells.calendar(layout, str(as_of).strip()) or np.inf
        if (cells.dates_in(layout, origin) + rows.ages > last + 1e-6)[exact].any():
            text = f"some failures are dated after as_of, {as_of}: check it"
            yield layout.finding(Weight.CAUTION, text, origin)


def _days_between(start: str, end: str) -> float:
    """The most days that two dates could span, or infinity if either is none."""
    pairs = ((dates.days(start, order), dates.days(end, order)) for order in dates.ORDERS)
    return max((b - a + 1 for a, b in pairs if a and b), default=np.inf)


def elapsed(audit: Audit, found: list[Statement]) -> Iterator[Finding]:
    """Doubt an age that is longer than the time between the row's dates, or the test's."""
    rows, time = audit.read.stated, audit.layout.one("time")
    hours = units.hours_in(audit.read.unit or audit.conditions.unit or "")
    if not (time and hours) or rows.entries.any():
        return
    dated = {
        label: [cell]
        for statement in found
        for label, cell in pairwise(re.split(r":? (?=\d{1,4}[-/.])|: ", statement.text))
        if dates.is_date(cell) and not statement.is_paperwork
    }
    dated |= {column.header: column.cells for column in audit.layout.unused if column.holds_dates}
    last = next((label for label in dated if _ENDED.search(label)), None)
    first = next((label for label in dated if _BEGAN.search(label) and label != last), None)
    if first and last:
        spans = np.vectorize(cache(_days_between), [float])(dated[first], dated[last])
        concern = f"this is longer than the time from {first!r} to {last!r}"
        yield from audit.doubt(time, rows.ages * hours > 24 * spans, concern)


def counts(audit: Audit) -> Iterator[Finding]:
    """Question counts that could mean something else."""
    layout, rows = audit.layout, audit.read.stated
    count, failed = layout.one("count"), layout.one("failed")
    coded = layout.gives("failed_code") and any(c.is_a("several") for c in layout.every("status"))
    if count and not layout.is_named(count) and (count.is_a("tested") or coded):
        concern = (
            f"all these units were taken to have failed. Give {count.option('count_column')} if "
            "they did, and otherwise count them in a column 'Failures', with no failed_code"
        )
        yield from audit.quote(Weight.CAUTION, count, rows.failed > 1, concern)
    if failed and audit.read.is_one_group and not failed.is_a("new", "running total"):
        in_order = rows.failed[np.argsort(rows.ages, kind="stable")]
        text = (
            f"column {failed.name} was taken to count new failures, but it never falls: head it "
            "'Cumulative failures' if it counts all so far, or else 'New failures'"
        )
        if (np.diff(in_order) >= 0).all() and in_order[:-1].any():
            yield layout.finding(Weight.CAUTION, text, failed)
    if failed and layout.name == "failures per machine":
        text = (
            f"column {failed.name} counts failures at unknown ages, after which each machine ran "
            "on, so these data give an MTBF and no life"
        )
        yield layout.finding(Weight.CAUTION, text, failed)
    if layout.name == "read points":
        _, before = repeats.steps(rows.source, rows.ages)
        for row in np.unique(rows.source[before[audit.read.counted.survived[before] > 0]]):
            text = (
                f"in row {layout.the('read point').places[row]}, units that had not failed are "
                "missing from a later read point, and were taken as suspensions"
            )
            yield layout.finding(Weight.DOUBT, text, None, [row])


def finished(audit: Audit) -> Iterator[Finding]:
    """Doubt results that are planned, unfinished or qualified."""
    layout = audit.layout
    for column in layout.every("status", "time", "total", "value", "failed", "passed", "tested"):
        if column.is_a("plan") and not layout.is_named(column) and not column.says("remaining"):
            text = (
                f"column {column.name} was read as results, but is headed like a plan: if it holds "
                f"what really happened, give {column.option(f'{layout.used[column]}_column')}"
            )
            yield layout.finding(Weight.DOUBT, text, column)
    aged = any(level.is_a("time", "prefixed") for level in layout.every("level", "total"))
    for column in layout.every("status", "read point"):
        qualified = column.each(lambda cell: bool(re.search(r"\w.*[*?†]|^\(.*\)$", cell)))
        concern = "the result is qualified in some way: write it plainly once that is settled"
        yield from audit.doubt(column, qualified & (audit.failed == 0), concern)
        if layout.reader == PASS_FAIL and not aged:
            running = column.each(lambda c: bool(results.UNFINISHED.fullmatch(results.code(c))))
            concern = "a unit that has not finished its test was counted as a pass"
            yield from audit.doubt(column, running, concern)


def headers(audit: Audit) -> Iterator[Finding]:
    """Doubt a header that may be the first unit."""
    layout, table = audit.layout, audit.layout.table
    known = any(c.is_a("time", "level", "serial", "perhaps serial") for c in table.columns)
    for column in layout.every("status", "value") if table.header_rows else ():
        header, row = column.header, table.header_rows[0]
        if layout.used[column] == "status":
            worded = any(map(results.is_spelt_status, column.sample))
            suspect = worded and not known and results.failed(header) is not None
        else:
            event = re.fullmatch(r"\w+ed", header) and prose.tells_of_failure(
                header, of_a_unit=True
            )
            suspect = len(table.columns) == 1 and bool(event or results.is_blank(header))
        if suspect:
            text = (
                f"{column.name} in row {row + table.grid.first_row} was taken as the header: if it "
                "is a unit's, correct it, and add a row of headers above it"
            )
            yield Finding(Weight.DOUBT, text, table.grid, (row,), column.index)


def markings(audit: Audit) -> Iterator[Finding]:
    """Doubt rows of data that are struck through, or that stand out in red though none failed."""
    table, grid = audit.layout.table, audit.layout.table.grid
    own = {column.index for column in table.inside if column not in audit.layout.ignored}
    struck, red = (
        np.isin(table.rows, [row for row, column in places if column in own])
        for places in (grid.struck, grid.red)
    )
    red &= (audit.failed == 0) & (2 * red.sum() < red.size)
    for marked, look in ((struck, "struck through"), (red, "marked in red")):
        if rows := table.rows[marked].tolist():
            said = [
                f"{row + 1} {quoted(' | '.join(filter(None, grid.row(row))))}" for row in rows[:10]
            ]
            text = (
                f"rows that are {look} were counted like any other ({len(rows):,} in all): "
                f"{', '.join(said)}. Delete what does not count, or clear the format"
            )
            yield Finding(Weight.DOUBT, text, grid, tuple(rows))
