"""What lies outside the table: titles, notes, totals, comments, other tables and other sheets."""

import re
from collections.abc import Iterator
from itertools import pairwise

from zfr.tables._audit import figures
from zfr.tables._audit.columns import NOT_FAILED
from zfr.tables._audit.evidence import Audit, affirms_failure
from zfr.tables._audit.statements import MOST_LINES, SHEET_NAME, Statement
from zfr.tables._cells import kinds, numbers, prose, results, units
from zfr.tables._cells.kinds import kind
from zfr.tables._infer.find import strength
from zfr.tables._layout import Finding, Weight
from zfr.tables._load.grid import Grid
from zfr.tables._options import VALUES
from zfr.tables._table import Table

_SIGN_OFF = re.compile(
    r"(?i)(\w+ by|date|test date|datum|sign\w*|operator|technician|engineer|approved)\b"
    r"[^:]{0,10}(:[^:]{0,25}(: date[\d\W]*)?)?"
)
_PLAN = re.compile(r"(?i)\W*(\w+ )?(plan|planned \w+|forecast|template)\b\D*")
_FAILURE = "this may record a failure that the table does not count"


def _only_sums_up(audit: Audit, block: Table) -> bool:
    """Whether another table only counts up the units and the failures of the one that was read."""

    def totals(*roles: str) -> set[float]:
        columns = [c.cells for c in block.inside if c.is_a(*roles) and c.has_numbers]
        every = ([numbers.parse(cell, ".") or 0 for cell in cells] for cells in columns)
        return {one[-1] if sum(one[:-1]) == one[-1] else sum(one) for one in every}

    rows, failures = audit.read.counted, totals("failed")
    return rows.units.sum() in totals("tested", "count") and failures <= {rows.failed.sum()}


def _explains_failure(audit: Audit, statement: Statement) -> bool:
    """Whether a statement is only about failures that the table counts."""
    table = audit.layout.table
    is_comment = statement.column is not None and statement.grid is table.grid
    if is_comment and audit.failed[table.rows == statement.row].any():
        return True
    # A name with no number, such as "VT-C", is known only where it fills a cell.
    cells = [cell.casefold() for cell in statement.filled if kind(cell) == "text" and cell[1:]]
    if named := audit.names_in(statement.text) or [c for c in cells if c in audit.failures_by_name]:
        return all(map(audit.failures_by_name.get, named))
    return 0 < max(figures.stated_failures(statement.text), default=0) <= audit.failed.sum()


def _is_legend(statement: Statement) -> bool:
    """Whether a row explains a status, as "F | Fail" does, or is one in a list of them."""
    first, *others = statement.filled
    if not results.failed(first) or statement.row is None or statement.column is not None:
        return False
    column = statement.grid.columns[statement.cells.index(first)]
    near = column[max(statement.row - 2, 0) : statement.row + 3]
    return False in map(results.failed, near) and not {*map(kind, others)} & {"number", "name"}


def _failure(audit: Audit, statement: Statement) -> str | None:
    """Whether a statement tells of a failure that the table does not have."""
    cells, text, block = statement.filled, statement.text, statement.block
    heads = statement.is_header and not (len(cells) == 2 and kinds.is_summary(cells[0]))
    if audit.breaks_units or heads or _is_legend(statement) or _explains_failure(audit, statement):
        return None
    if block and any(affirms_failure(*pair) for pair in statement.labelled):
        return None if _only_sums_up(audit, block) else _FAILURE
    of_a_unit = statement.column is not None or kind(cells[0]) in ("name", "number")
    for cell, after in pairwise([*cells, ""]):
        is_status = results.is_spelt_status(cell) or (cell.upper() == "F" and of_a_unit)
        if is_status and results.failed(cell) and kind(after) != "number":
            return None if prose.is_rule(text) else _FAILURE
    about_unit = statement.column is not None or audit.names_in(text)
    found = prose.tells_of_failure(text, of_a_unit=bool(about_unit) and not prose.is_rule(text))
    return _FAILURE if found else None


def _holds_results(audit: Audit, block: Table) -> bool:
    """Whether another table could have been read in place of this one."""
    layout, columns = audit.layout, block.inside
    if layout.reader == VALUES:
        if not block.header_rows:
            return all(column.mostly("number") for column in columns)
        used = {units.words(column.header) for column in layout.used}
        return any(units.words(c.header) in used and c.has_numbers for c in columns)
    if not block.header_rows:
        return columns[0].mostly("name") and strength(block, layout.reader) > 0
    by_unit = any(column.is_a("serial", "perhaps serial") for column in columns)
    counted = any(column.is_a("lot", "tested", "count", "time") for column in columns)
    needed = 1 if audit.is_life and by_unit else 2
    return (by_unit or counted) and strength(block, layout.reader) >= needed


def _other_results(audit: Audit, statement: Statement) -> str | None:
    """Whether a statement is about units that the table does not have."""
    block, first, named = statement.block, statement.filled[0], audit.names_in(statement.text)
    strangers = [name for name in named if name not in audit.failures_by_name]
    if strangers and not statement.is_paperwork:
        return f"the table that was read has no {strangers[0].upper()}"
    if not block or statement.is_header or kinds.is_fact(first) or kinds.is_summary(first):
        return None
    laid_out_alike = audit.is_laid_out_like(block)
    if (named or first.casefold() in audit.failures_by_name) and not laid_out_alike:
        return None  # it says more of the same units
    if _holds_results(audit, block) and not _only_sums_up(audit, block):
        return "this seems to be another table of results, which was not read"
    return None


def _unfinished(audit: Audit, statement: Statement) -> str | None:
    table, text = audit.layout.table, statement.text
    heads_data = statement.grid is table.grid and (statement.row or 0) < table.rows[-1]
    if heads_data and len(statement.filled) == 1 and _PLAN.fullmatch(text):
        return "the rows below it may be a plan, and not results"
    if audit.takes_all_as_failed and prose.has("survivals", text):
        return NOT_FAILED
    if statement.is_paperwork or _SIGN_OFF.fullmatch(text) or _explains_failure(audit, statement):
        return None
    if statement.is_header and len(statement.filled) > 2:
        return None
    return prose.other_concern(text, may_run_on=audit.is_life)


def _lists_failures(audit: Audit, statement: Statement) -> str | None:
    """Whether a row stands on another sheet that is called "Failures", or the like."""
    grid, text = statement.grid, statement.text
    if grid is audit.layout.table.grid or not statement.labelled or audit.breaks_units:
        return None
    harmless = prose.is_rule(text) or _explains_failure(audit, statement)
    listed = prose.tells_of_failure(grid.name, of_a_unit=True) and not harmless
    return _FAILURE if listed and not prose.denies_failure(text) else None


def _is_on_a_pass(audit: Audit, statement: Statement) -> bool:
    """Whether a statement is a comment, a footnote or a sentence on a row that has no failure."""
    table, names = audit.layout.table, audit.layout.table.name_column
    if statement.column is not None and statement.grid is table.grid:
        return bool((audit.failed[table.rows == statement.row] == 0).any())
    if names and (mark := statement.text[:1]) in ("*", "†", "‡"):
        return bool((audit.failed[names.each_form(lambda name: mark in name)] == 0).any())
    sentences = " ".join(cell for cell in statement.filled if len(cell.split()) > 3)
    named = [] if statement.is_paperwork else audit.names_in(sentences)
    # A sentence that names several units mostly says how they were made or arranged.
    return len({*named}) == 1 and audit.failures_by_name.get(named[0]) == 0


def _story(audit: Audit, statement: Statement) -> str | None:
    told = _is_on_a_pass(audit, statement) and prose.is_story(statement.text)
    return "this may tell of trouble with a unit that passed" if told else None


def _concern(audit: Audit, statement: Statement) -> str | None:
    checks = [figures.against_rows, figures.against_counts, figures.against_times]
    checks += [_failure, _lists_failures, _other_results, _unfinished, _story]
    if audit.is_hidden(statement.grid):  # such a sheet is often a template, or a list of choices
        is_record = statement.labelled and {"name", "number"} & {*map(kind, statement.filled)}
        checks = [_failure, _lists_failures] if is_record else []
    return next(filter(None, (check(audit, statement) for check in checks)), None)


def _is_another_test(audit: Audit, grid: Grid, found: list[Statement]) -> bool:
    """Whether a sheet that the user passed over holds a whole test like this one."""
    if not audit.layout.gives("sheet") or grid is audit.layout.table.grid:
        return False
    rows = [s for s in found if s.labelled and s.block and audit.is_laid_out_like(s.block)]
    failed = [statement for statement in rows if _failure(audit, statement)]
    ours = (name in audit.failures_by_name for s in failed for name in audit.names_in(s.text))
    return len(failed) < len(rows) and not any(ours)


def _is_harmless(statement: Statement) -> bool:
    """Whether a statement is only a signature, a date or a sheet's name."""
    text = statement.text
    return bool(_SIGN_OFF.fullmatch(text)) or kind(text) == "date" or statement.place == SHEET_NAME


def _doubt(group: list[tuple[Statement, str]]) -> Finding:
    """One doubt for the rows of a table, or for a single statement."""
    (first, concern), rows = group[0], tuple(one.row for one, _ in group if one.row is not None)
    said = ", ".join(statement.quotation for statement, _ in group[:10])
    more = f" (and {len(group) - 10:,} more like it)" if group[10:] else ""
    return Finding(Weight.DOUBT, f"{said}{more}: {concern}", first.grid, rows, first.column)


def outside(audit: Audit, grid: Grid, found: list[Statement]) -> Iterator[Finding]:
    """Account for each statement on one sheet."""
    if _is_another_test(audit, grid, found):
        text = f"sheet {grid.name!r} holds another test, which was left out as asked"
        failures = [statement.quotation for statement in found if _failure(audit, statement)]
        weight = Weight.CAUTION if failures else Weight.UNUSED
        yield Finding(weight, ". There, ".join([text, *failures[:1]]), grid)
        return
    if len(found) > MOST_LINES and not audit.is_hidden(grid):
        yield found[MOST_LINES].doubt(", and there are too many rows outside the table to check")
    groups: dict[object, list[tuple[Statement, str]]] = {}
    for place, statement in enumerate(found):
        text = statement.text
        if concern := _concern(audit, statement):
            groups.setdefault(statement.block or place, []).append((statement, concern))
        elif not (audit.is_hidden(grid) or _is_harmless(statement)):
            singled = _is_on_a_pass(audit, statement) and not prose.denies_failure(text)
            yield Finding(Weight.CAUTION if singled else Weight.UNUSED, statement.quotation, grid)
    yield from map(_doubt, groups.values())
