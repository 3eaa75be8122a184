"""Whether every row that was counted is a unit, and no unit was counted twice."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from zfr._core.checks import InputError
from zfr.tables._audit.evidence import Audit
from zfr.tables._audit.questions import DELETE
from zfr.tables._cells import dates
from zfr.tables._cells.headers import roles
from zfr.tables._infer.summaries import statistics
from zfr.tables._layout import Finding, Weight
from zfr.tables._options import VALUES
from zfr.tables._read import repeats
from zfr.tables._read.repeats import Recurring
from zfr.tables._table import Column

_WITH_WORDS = re.compile(
    r"(?i)(.*?\d)\W+(\D{3,}|(run|test|trial|try|attempt|rep)\W*\d+\W*|\d+ ?h\D*)"
)
_PERIOD = re.compile(r"(?i)(day|week|wk|month|shift|reading)(?![a-z])")
_SEPARATE = "If every row is other units, give repeats='separate'"


def _ask(audit: Audit, what: str, *, repairs: bool) -> str:
    if audit.layout.reader == VALUES or audit.layout.name == "read points":
        return f"{what}: keep one row for each unit, such as its worst. {_SEPARATE}"
    ways = ["repeats='readings' if later rows are later readings of the same units"]
    if repairs:
        ways.append("repeats='repairs' if a unit was mended and its age ran on")
    new = "a new life, counted from 0" if audit.is_life else "a new, independent trial"
    return f"{what}: give {', '.join(ways)}, or repeats='separate' if every row is {new}"


def _lots_again(audit: Audit, same: Recurring) -> Iterator[Finding]:
    """Ask, or doubt, where groups may be the same units read again."""
    layout, rows = audit.layout, audit.read.stated
    now, before = repeats.steps(same.names, rows.ages)
    older = rows.ages[now] > rows.ages[before]
    go_on = (rows.units[now] == rows.units[before]) | (rows.units[now] == rows.survived[before])
    later = older.sum()
    carried = (older & go_on & (rows.units[before] > 1) & (rows.survived[before] > 0)).sum()
    timed = [*layout.every("level", "total"), *layout.ignored]
    by_age = audit.is_life or any(column.is_a("time", "prefixed") for column in timed)
    if same.column is None:
        what = "the rows may follow one group of units from one age to the next"
        sampled = rows.sample or any(c.says(r"surviv\w*|remaining") for c in layout.every("passed"))
        mostly = 2 * carried >= later if sampled else carried == later > 1
        suspect = by_age and carried > 0 and mostly
        dwindles = bool(layout.one("failed", "results")) and rows.failed[1:].any()
        sure = audit.is_life and suspect and (sampled or dwindles)
    else:
        what = f"a name in column {same.column.name} recurs, perhaps for the same units"
        suspect, sure = carried > 0, by_age and later > 0 and (rows.sample or 2 * carried > later)
    if sure:
        raise InputError(_ask(audit, what, repairs=False))
    if suspect:
        text = _ask(audit, f"each row was counted as new units, but {what}", repairs=False)
        yield layout.finding(Weight.DOUBT, text, same.column, now.tolist())


def _recurring(audit: Audit) -> Iterator[Finding]:
    """Ask what it means that a unit or a lot is named again."""
    if (same := audit.read.recurring) is None:
        return
    if same.column is None or same.column not in repeats.serials(audit.layout):
        yield from _lots_again(audit, same)
    elif not repeats.in_stretches(audit.read.stated, same.names):
        name = same.names[(np.bincount(same.names)[same.names] > 1).argmax()]
        first, again = np.flatnonzero(same.names == name)[:2]
        what = (
            f"{same.column.cells[first][:60]!r} in column {same.column.name} is in row "
            f"{same.column.places[first]} and again in row {same.column.places[again]}"
        )
        raise InputError(_ask(audit, what, repairs=audit.is_life))


def _key(name: str) -> str:
    """A name without its case, its leading zeros, or the signs around its letters."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", re.sub(r"(?<=\D)\W|\W(?=\D)|\W$|_", "", name.casefold()))


def _renamed(audit: Audit) -> Iterator[Finding]:
    """Doubt a name that is another's, respelt or with something added, as "V105-R" is."""
    names = audit.layout.table.name_column
    if not names or names not in audit.layout.unused or names.is_calendar:
        return
    if len(names.cells) > 10_000 and len({re.sub(r"\d", "", one) for one in names.forms[0]}) == 1:
        return  # so many names of one pattern were not typed
    first = {_key(name): name for name in reversed(names.distinct)}
    # "1A" and "1B" are two units, but "ECU 1 (X axis)" and "ECU 1 (Z axis)" are one.
    matches = (_WITH_WORDS.fullmatch(name[:60]) for name in names.distinct)
    worded = {match[0]: _key(match[1]) for match in matches if match}
    stems = Counter(worded.values() if np.ptp(audit.units) == 0 else ())

    def again(name: str) -> bool:
        shorter = (_key(name[: end.end()]) for end in re.finditer(r"\d(?=\D)", name[:60]))
        lengthened = any(key in first and key != _key(name) for key in shorter)
        return first[_key(name)] != name or lengthened or stems[worded.get(name, "")] > 1

    concern = f"this unit may have another row. If so, write its name alike in both. {_SEPARATE}"
    yield from audit.doubt(names, names.each(again), concern)


def _named_again(audit: Audit) -> Iterator[Finding]:
    """Doubt a few names that recur, under a header that is not known to name units or groups."""
    names = audit.layout.table.name_column
    if not names or names not in audit.layout.unused or roles(names.header):
        return
    if names.mostly("name") and (audit.units <= 1).all() and len({*names.cells}) < len(names.cells):
        again = (np.bincount(names.numbered)[names.numbered] > 1) & names.each_form(bool)
        concern = f"this unit may have another row. If so, head the column 'Serial'. {_SEPARATE}"
        if 2 * len(names.distinct) >= len(names.cells):
            yield from audit.doubt(names, again, concern)


def _is_period(column: Column) -> bool:
    by_month = dates.month(column.cells[0]) is not None
    return by_month or any(map(_PERIOD.match, [column.header, column.cells[0]]))


def _is_log(audit: Audit, now: np.ndarray, before: np.ndarray) -> bool:
    """Whether the rows ``now`` are later days or weeks than the rows ``before`` them."""
    for column in audit.layout.unused:
        if _is_period(column) and len(column.distinct) > 2:
            return True
        for order in dates.ORDERS if column.holds_dates else ():
            days = np.array([dates.days(column.cells[row], order) or 0 for row in now[:100]])
            if (days > [dates.days(column.cells[row], order) or 0 for row in before[:100]]).all():
                return True
    return False


def _is_running_total(audit: Audit, column: Column, values: np.ndarray) -> bool:
    """Whether a meter, or a log, rises in every row: of the whole table, or of each group in it."""
    metered = column.says("meter|reading|odometer|counter") or column.is_a("running total")
    worded = [c for c in audit.layout.unused if not (c.has_numbers or c.is_calendar)]
    for groups in [np.zeros(values.size, dtype=int), *(one.numbered for one in worded)]:
        now, before = repeats.steps(groups, np.arange(values.size, dtype=float))
        rises = 2 * now.size > values.size and (values[now] > values[before]).all()
        if rises and (metered or _is_log(audit, now, before)):
            return True
    return False


def _running_totals(audit: Audit) -> Iterator[Finding]:
    """Doubt ages or counts that keep rising, where nothing gives each row's units a name."""
    layout, rows = audit.layout, audit.read.stated
    named = [*repeats.serials(layout), *layout.having("serial", "lot")]
    named += [c for c in layout.having("perhaps serial") if len(c.distinct) == len(c.cells)]
    numbered = [c for c in layout.unused if c.mostly("name") and not _is_period(c)]
    named += [c for c in numbered if 2 * len(c.sample) >= min(len(c.cells), 200)]
    if any(column.sample[1:] for column in named) or (rows.survived > 0).sum() < 2:
        return
    single = (rows.units == 1).all()
    column = layout.one("time", "total") if single else layout.one("tested", "count")
    values = rows.ages if single else rows.units
    if column and values.size == len(column.cells) > 2 and _is_running_total(audit, column, values):
        text = (
            f"column {column.name} rises from {column.cells[0]} to {column.cells[-1]}, and no "
            "serial numbers tell the rows apart, so it may be a running total. If so, keep only "
            f"the last row of each unit and any failures, under its 'Serial'. {_SEPARATE}"
        )
        yield layout.finding(Weight.DOUBT, text, column)


def _tests_in_turn(audit: Audit) -> Iterator[Finding]:
    """Doubt groups of one size under the names of several tests."""
    names, alike = audit.layout.table.name_column, np.ptp(audit.units) == 0
    tests = [c for c in audit.layout.unused if c.says("^(test|step|stage|phase)( name| type)?$")]
    if names and names in tests and names.mostly("text") and names.sample[1:] and alike:
        concern = f"the same units may have had each test. If so, keep one row. {_SEPARATE}"
        yield from audit.doubt(names, audit.units > 1, concern)


def counted_again(audit: Audit) -> Iterator[Finding]:
    """Every sign that a unit has several rows, unless the user has said what that means."""
    if not audit.layout.gives("repeats"):
        for check in (_recurring, _renamed, _named_again, _running_totals, _tests_in_turn):
            yield from check(audit)


def odd_names(audit: Audit) -> Iterator[Finding]:
    """Doubt a row that was counted as one unit, but is not named as the units are."""
    table, names = audit.layout.table, audit.layout.table.name_column
    if names and table.odd and names not in audit.layout.ignored and (audit.units <= 1).all():
        odd = np.isin(table.rows, [*table.odd]) & (audit.failed == 0) & (audit.units > 0)
        odd[:-1] &= names.each_form(bool)[:-1]  # a name may be written once for several rows
        concern = f"the row was taken for a unit, but is not named like the others: {DELETE}"
        yield from audit.doubt(names, odd, concern)


def unlabelled_totals(audit: Audit) -> Iterator[Finding]:
    """Doubt a first or last row that is the sum of the rest, where no name can say if it is one."""
    layout, rows, names = audit.layout, audit.read.stated, audit.layout.table.name_column
    size, worded = rows.source.size, any(not c.has_numbers for c in layout.every("status"))
    if size != layout.table.rows.size or size < 3 or worded:
        return
    sums = [(column, rows.units) for column in layout.every("tested", "count", "passed", "results")]
    sums += [(column, rows.ages * rows.units) for column in layout.every("time", "total")]
    for row in (0, size - 1):
        name = names.cells[row] if names else ""
        for column, values in sums if not re.search(r"\d|\b\w\b", name) else ():
            others = np.delete(values, row)
            by_chance = size == 3 and (others[0] == others[1] or column.is_a("time"))
            if values[row] > 2 and not by_chance and "sum" in statistics(values[row], others):
                concern = "this is the sum of the other rows: delete it if it is their total"
                yield from audit.doubt(column, np.arange(size) == row, concern)
                break


def missing_values(audit: Audit) -> Iterator[Finding]:
    """Doubt a unit that has no value. In a single column, an empty row may be one."""
    layout, table = audit.layout, audit.layout.table
    for column in layout.every("value"):
        blank = np.flatnonzero(column.each_form(lambda cell: not any(map(str.isdigit, cell))))
        if blank.size:
            text = (
                f"column {column.name} has no value in {'rows' if blank.size > 1 else 'row'} "
                f"{', '.join(map(str, column.places[blank][:20]))}, left out. If a value is "
                "missing because it was very low or very high, the rest are biased: fill it in"
            )
            yield layout.finding(Weight.DOUBT, text, column, blank.tolist())
    gaps = [row for row, reason in table.skipped.items() if reason == "empty"]
    if layout.reader == VALUES and len(table.columns) == 1 and gaps:
        double_spaced = table.rows.size > 3 and set(np.diff(table.rows)) == {2}
        text = (
            f"row {gaps[0] + table.grid.first_row}, among the values, is empty: if it stands for a "
            "unit, fill it in, and otherwise delete it"
        )
        if not double_spaced:
            yield Finding(Weight.CAUTION, text, table.grid)
