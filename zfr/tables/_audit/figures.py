"""Whether the counts and the totals that a file states agree with its data."""

import re

from zfr.tables._audit.evidence import Audit
from zfr.tables._audit.statements import Statement
from zfr.tables._cells import kinds, numbers, prose, units

_N = r"(?<![\w.,/-])(\d{1,3}(?:,\d{3})+|\d{1,15}|one|two|three|four|five)(?![\w/-]|[.,]\d| ?%)"
_WORDS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
_FAILED = r"(?:fail(?:ures?|ed|s)?|reject(?:s|ed)?|defect(?:s|ives?)|ausfalle|fall[oa]s|pannes)"
_UNITS = r"(?:units|samples|parts|devices|specimens|pieces|pcs|duts)"
_FAILURES = re.compile(
    rf"\b(?:{_FAILED}(?: \w+){{0,2}}|failures(?: \w+){{3,8}}) ?[:=] ?{_N}"
    rf"|(?<!: ){_N} (?:of \d+ )?(?:\w+ )?{_FAILED}\b"
)
_SIZE = re.compile(
    rf"(?:\b(?:sample size|tested|inspected|n"
    rf"|{_UNITS} (?:\w+ )?(?:on test|started|loaded|submitted|received)"
    rf"|(?:number|no\.?|total) (?:of )?{_UNITS})|^{_UNITS}) ?[:=] ?{_N}(?! ?(?:per|each|x|lots)\b)"
    rf"|{_N} \w+ (?:were )?(?:tested|on test|started|submitted)\b"
)
_PASSED = re.compile(
    r"\b(\d{1,9}) ?(?:of|out of|/) ?(\d{1,9}) (?:\w+ )?(?:pass|complet|surviv|ok|record|row)"
)
_PASSED_FIRST = re.compile(r"\b(?:passed|survived)\W+(\d{1,9}) ?(?:of|out of|/) ?(\d{1,9})\b")
_YIELD = re.compile(r"\b(?:yield|(?:pass|success) rate)\W+(\d[\d.]*) ?%")
_TIME = re.compile(
    r"\b(?:(?:total|accumulated|cumulative) (?:[\w-]+ ){0,2}(?:[\w-]*hours|time|cycles)"
    r"|duration|time (?:in|on|at) \w+)"
    rf"(?: \(\w+\))? ?[:=] ?{_N} ?([a-z]*)"
)
_CHECKED = re.compile(r"(\w+ ){0,2}(sd|st\w* ?dev\w*|median|count|n|sample size)|")


def _numbers(pattern: re.Pattern[str], text: str) -> list[int]:
    found = (match[1] or match[2] for match in pattern.finditer(prose.plain(text)))
    return [_WORDS.get(number) or int(number.replace(",", "")) for number in found]


def _sets_target(text: str) -> bool:
    return prose.is_rule(text) or bool(re.search(r"(?i)requir|minimum|plan|target", text))


def stated_failures(text: str) -> list[int]:
    """The counts of failures in "Failures: 3", "2 units failed" or "21 of 22 passed"."""
    shares = _PASSED.findall(prose.plain(text)) + _PASSED_FIRST.findall(prose.plain(text))
    return _numbers(_FAILURES, text) + [int(whole) - int(part) for part, whole in shares]


def _under_failures(audit: Audit, statement: Statement) -> float:
    """A lone number under the column of failures, which counts them whatever its label is."""
    failed, table = audit.layout.one("failed"), audit.layout.table
    below = statement.grid is table.grid and (statement.row or 0) > table.rows[-1]
    # In the second column, it may be the value of any label.
    if not (failed and failed.index > 1 and below and len(statement.filled) == 2):
        return 0
    cell = statement.cells[failed.index]
    return float(cell) if cell.isdecimal() and not statement.block else 0


def against_counts(audit: Audit, statement: Statement) -> str | None:
    """How a count in a statement disagrees with the table."""
    if audit.layout.table.left_out.size or statement.is_paperwork:
        return None
    only_row = statement.block is not None and statement.block.rows.size == 1
    pairs = [f"{header}: {cell}" for header, cell in statement.labelled if only_row]
    text, rows = "; ".join([statement.text, *pairs]), audit.read.counted
    is_rule = _sets_target(text)
    size, failures = rows.units.sum(), max(rows.failed.sum(), audit.failed.sum())
    for stated in _numbers(_SIZE, text):
        if stated > size or not (is_rule or stated in audit.sizes):
            return f"the table has {size:,.0f} units"
    if is_rule or audit.breaks_units:
        return None
    shares = [numbers.parse(share, ".") or 0 for share in _YIELD.findall(prose.plain(text))]
    too_low = min(shares, default=100) < 100 * (1 - (failures + 0.5) / max(size, 1))
    if too_low or max([_under_failures(audit, statement), *stated_failures(text)]) > failures:
        return f"the table has {failures:,.0f} failed"
    return None


def against_times(audit: Audit, statement: Statement) -> str | None:
    """How a total time, or a test's duration, is less than the table gives."""
    rows, text = audit.read.counted, prose.plain(statement.text)
    if not audit.is_life or audit.layout.table.left_out.size or _sets_target(text):
        return None
    # A machine that was mended ran its time once, however often it failed.
    total = rows.ages @ (
        rows.survived if audit.layout.name == "failures per machine" else rows.units
    )
    for match in _TIME.finditer(text):
        (stated,), longest = _numbers(_TIME, match[0]), rows.ages.max()
        is_each = match[0].startswith(("duration", "time")) or stated <= longest
        due = longest if is_each else total
        same_unit = not match[2] or units.same_unit(match[2], audit.read.unit or match[2])
        if same_unit and stated < 0.995 * due:
            return f"the table gives {due:,.12g}"
    return None


def against_rows(audit: Audit, statement: Statement) -> str | None:
    """How a row that sums up the table disagrees with it."""
    table = audit.layout.table
    if statement.grid is not table.grid or statement.column is not None:
        return None
    label = next(filter(kinds.is_summary, statement.filled), "")
    wrong = table.summaries.get(statement.row or 0, ())
    columns = [column.name for column in audit.layout.used if column.index in wrong]
    if columns and (kinds.is_total(label) or _CHECKED.fullmatch(kinds.label(label))):
        return f"this summary disagrees with the other rows in {' and '.join(columns)}"
    return None
