"""The table's columns that were not used: each is harmless, or is quoted, or is doubted."""

import re
from collections.abc import Iterator

import numpy as np

from zfr.tables._audit.evidence import MOST_QUOTED, Audit, affirms_failure, quoted
from zfr.tables._cells import numbers, prose, results, units
from zfr.tables._cells.kinds import EXAMPLE, SERIAL, is_summary, kind
from zfr.tables._infer.ages import holds_times_of_day
from zfr.tables._infer.counts import counting_option
from zfr.tables._infer.values import is_limit, names_rows
from zfr.tables._layout import Finding, Weight
from zfr.tables._options import PASS_FAIL, VALUES
from zfr.tables._table import Column, some

_ASKS_IF_WELL = r"ok|pass\w*|complete\w*|done|finished|tested|functional|working|powered|valid"
_ASKS_IF_WELL += r"|accept\w*|within|in spec|meets?|conform\w*"
_SEVERAL = re.compile(r"(?i)\b(twice|again|two|three|second|2nd|[2-9] (\w+ )?(fail\w*|times))\b")
NOT_FAILED = "this unit may not have failed, but every row was taken as a failure"


def _failures(audit: Audit, column: Column) -> np.ndarray:
    """Which cells tell of a failure or a repair."""
    # A test may be called "Leak", and a product "Burst disc".
    describes = column.is_a("group", "condition") or column.is_constant
    of_a_unit = column.is_a("remark", "status", "mode", "reason") or not describes
    lettered = column.codes <= {"p", "f", "s"} and (column.is_a("status") or "p" in column.codes)
    all_broke = audit.layout.reader == VALUES and all(map(results.failed, column.sample))

    def fails(cell: str) -> bool:
        if results.failed(cell) and (lettered or results.is_spelt_status(cell) or cell[0] > "~"):
            return not all_broke
        if audit.breaks_units:
            return False
        told = prose.tells_of_failure(cell, of_a_unit=of_a_unit)
        return told or affirms_failure(column.header, cell)

    found = column.each_form(fails)
    if column.codes <= results.FLAGS.keys() - {"0", "1", "f"} and column.says(_ASKS_IF_WELL):
        found |= column.each(lambda cell: results.FLAGS.get(results.code(cell)) is False)
    if column.says("attempts?|try|tries") and column.is_whole:
        found |= column.each(lambda cell: results.code(cell) not in ("", "0", "1"))
    return found


def _against(audit: Audit, column: Column) -> Iterator[Finding]:
    """Doubt the cells that speak against their row's result."""
    if column.is_a("plan") or prose.is_rule(column.header) or not column.sample:
        return
    passed, failures = audit.failed == 0, _failures(audit, column)
    ignore = column.option("ignore_columns")
    settle = f"Correct the row, or give {ignore} if the column does not bear on the result"
    concern = f"this may record a failure or a repair that was not counted. {settle}"
    if column.is_a("remark"):
        several = column.each_form(lambda cell: bool(_SEVERAL.search(cell))) & (audit.failed == 1)
        yield from audit.doubt(column, failures & several, concern)
    yield from audit.doubt(column, failures & passed, concern)
    concerns = column.each_form(lambda c: prose.other_concern(c, may_run_on=audit.is_life) or "")
    concerns[failures | ~passed] = ""
    if column.is_constant and column.cells[0] == EXAMPLE:
        return
    for other in np.unique(concerns[concerns != ""]):
        yield from audit.doubt(column, concerns == other, f"{other}. {settle}")
    if audit.takes_all_as_failed:
        asks = prose.has("defects", column.header) or column.is_a("mode")
        intact = column.each(lambda c: prose.has("survivals", c) or (asks and c.lower() == "none"))
        yield from audit.doubt(column, intact, f"{NOT_FAILED}. {settle}")
    worded = column.is_a("status") or all(map(results.is_spelt_status, column.sample))
    if worded and not column.is_a("remark"):
        sound = column.each(lambda cell: results.failed(cell) is False)
        wrong = sound & ~passed & (audit.failed == audit.units)
        yield from audit.quote(
            Weight.CAUTION, column, wrong, f"the row was read as failed. {settle}"
        )


def _is_harmless(audit: Audit, column: Column) -> bool:
    """Whether a column only names its rows, dates them, or says who tested them."""
    if column.is_a("serial", "label") or not column.sample or holds_times_of_day(column):
        return True
    if column.is_calendar:
        return not audit.layout.one("service date")
    if column.numbers_the_rows:
        return not column.is_a("time", "level", "condition", "count", "failed")
    named = column.is_a("lot", "perhaps serial", "code") and column.header != "#"
    named |= audit.layout.reader == VALUES and names_rows(column)
    numbered = all(map(SERIAL.fullmatch, column.sample)) and not column.is_a("remark", "mode")
    named |= numbered and bool((audit.units <= 1).all())
    return named and len(set(column.cells)) == len(column.cells) > 1


def _as_numbers(audit: Audit, column: Column) -> str | None:
    """What a column of numbers might be, and the arguments that would say so."""
    layout, rows, advice = audit.layout, audit.read.counted, []
    if column.is_a("total", "perhaps total"):
        totals = column.each(lambda cell: numbers.parse(cell, layout.mark) or 0.0)
        if np.allclose(totals, np.bincount(rows.source, rows.ages * rows.units), rtol=1e-3):
            return None
    other = column.is_a("level", "condition", "other time", "year")
    counted = layout.one("count", "tested", "failed", "results", "failures", "value")
    if column.is_whole and not (counted or other or column.is_a("time")):
        advice.append(f"{counting_option(layout, column)} if it counts each row's units")
    if layout.one("time") and not (layout.one("entry") or other):
        firsts = zip(column.cells[:200], rows.ages, strict=False)
        if all((numbers.parse(cell, layout.mark) or 0) <= age for cell, age in firsts):
            advice.append(f"{column.option('entry_column')} if watching began at that age")
    if layout.reader == PASS_FAIL and not layout.one("level", "total"):
        advice.append(f"{column.option('level_column')} if it is the test level")
    return ": give ".join(filter(None, ["holds numbers that were not used", ", or ".join(advice)]))


def _as_constant(audit: Audit, column: Column) -> str | None:
    """One value throughout describes the whole test, unless it counts units or names just one."""
    cell = column.sample[0]
    described = column.is_a("level", "condition", "lot", "group", "plan") or is_limit(column)
    if described or column.codes <= {"0", "1"} or audit.layout.reader == VALUES:
        return None
    if numbers.is_number(cell):
        return _as_numbers(audit, column)
    single = column.cells[1:] and (audit.units <= 1).all()
    if column.index == 0 and SERIAL.fullmatch(cell) and single:
        return f"is {cell[:60]!r} in every row: head it 'Serial' if the rows are all one unit"
    return None


def _concern(audit: Audit, column: Column) -> str | None:
    """Why a column might change the result, and what to do if so."""
    cells, layout, same = column.sample, audit.layout, audit.read.recurring
    settled = column in layout.chosen or (
        same and same.column is column and layout.gives("repeats")
    )
    worded = column.is_a("remark", "mode", "reason") or all(map(results.is_spelt_status, cells))
    if settled or worded or is_summary(column.header):
        return None
    if column.is_calendar:
        option = column.option("entry_column")
        return f"holds dates that were not used: give {option} if nobody watched before them"
    if column.is_constant or (len(cells) == 1 and is_limit(column)):
        return _as_constant(audit, column)
    filled = len(column.cells) - column.cells.count("")
    kinds = len(column.distinct) - ("" in column.distinct)
    grouped = kinds > 1 and (kinds < filled or bool((audit.units > 1).any()))
    where, few = column.where(cells[0]), grouped and kinds <= 20
    groups = f"{kinds:,} groups ({some((cell[:30] for cell in cells), 4)})"
    pooled = f"splits the rows into {groups}, which were pooled: give {where} to take one"
    if column.mostly("number"):
        if few and column.is_a("level", "condition", "lot", "group", "limit"):
            return pooled
        numeric = _as_numbers(audit, column)
        return f"{numeric}. For one group of rows, give {where}" if numeric and few else numeric
    if kinds > 1 and any(len(cell) > 3 and units.of_age(cell) for cell in cells):
        return "may give each row's unit of measure: if so, convert the values to one unit"
    sentences = 2 * sum(len(cell.split()) > 3 for cell in cells) > len(cells)
    return pooled if grouped and not sentences else None


def _ended_early(audit: Audit) -> np.ndarray:
    """Which rows have an age well below the one that most rows share."""
    ages = audit.read.stated.ages
    shared = audit.layout.one("time") and 2 * (ages == ages.max()).sum() > ages.size
    return ages < 0.9 * ages.max() if shared else np.zeros(audit.units.size, dtype=bool)


def _is_remark(cell: str) -> bool:
    return (kind(cell) == "text" or len(cell.split()) > 2) and not prose.denies_failure(cell)


def _quotation(audit: Audit, column: Column, doubted: np.ndarray) -> Iterator[Finding]:
    """What a column holds. A remark on a few units that passed may be more than it seems."""
    if column.is_constant and not doubted.any():
        text = f"column {column.name} says {quoted(column.cells[0])} in every row"
        yield audit.layout.finding(Weight.UNUSED, text, column)
        return
    said = ~doubted & ~column.each_form(lambda c: results.is_blank(c) or prose.is_all_clear(c))
    passed, ignore = audit.failed == 0, column.option("ignore_columns")
    singled = said & passed & (2 * np.bincount(column.numbered)[column.numbered] <= said.size)
    singled &= column.each_form(_is_remark)
    if 2 * singled.sum() <= passed.sum() and not column.is_a("mode", "reason", "lot", "group"):
        early = _ended_early(audit) & column.each_form(lambda c: not prose.has("planned_ends", c))
        grave = singled & (early | column.each_form(prose.is_story))
        concern = f"this may tell of trouble with a unit that passed. If it does not, give {ignore}"
        yield from audit.doubt(column, grave, concern)
        concern = f"check that this does not bear on the result, and then give {ignore}"
        yield from audit.quote(Weight.CAUTION, column, singled & ~grave, concern)
        said &= ~singled
    yield from audit.quote(Weight.UNUSED, column, said, "")


def _contents(audit: Audit, column: Column, subject: str) -> Finding:
    """Each different thing that a column holds."""
    said = some(filter(None, column.distinct), MOST_QUOTED, quoted)
    return audit.layout.finding(Weight.UNUSED, f"{subject} holds {said}", column)


def unused_columns(audit: Audit) -> Iterator[Finding]:
    """Account for each column of the table that was not used."""
    layout = audit.layout
    for column in layout.unused:
        yield from (against := list(_against(audit, column)))
        if _is_harmless(audit, column):
            continue
        if not against and (concern := _concern(audit, column)):
            ignore = column.option("ignore_columns")
            text = f"column {column.name} {concern}. If it does not matter, give {ignore}"
            yield layout.finding(Weight.CAUTION, text, column)
            if not column.is_constant:
                yield _contents(audit, column, f"column {column.name}")
        else:
            doubted = np.isin(layout.table.rows, [row for one in against for row in one.rows])
            yield from _quotation(audit, column, doubted)
    for column in layout.table.columns:
        if column in layout.ignored and column.sample:
            yield _contents(audit, column, f"column {column.name}, ignored as asked,")
