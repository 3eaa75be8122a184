"""Whether the units of measure and the limits that a file states agree with its data and report."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zfr._core.checks import Floats, InputError
from zfr.tables._audit.evidence import Audit
from zfr.tables._audit.statements import Statement
from zfr.tables._cells import numbers, prose, units
from zfr.tables._infer.values import is_limit
from zfr.tables._layout import Finding, Weight
from zfr.tables._options import VALUES
from zfr.tables._table import Column

_IN_UNIT = re.compile(
    r"(?i)\b(?:(?:(?:time|age|duration|value|reading|result|figure|level|dose|pressure|force|load)s?"
    r"|life|lives|data|all \w+)(?: \w+){0,3} (?:in:?|are)|units?(?: of \w+)? ?[:=]|counts) "
    r"(?!(?-i:a) |in\b)([^\s,;:()]+(?: cycles)?)"
)
_LOOSE_UNIT = re.compile(r"(?i)(?:\bin|time\b\D{0,20}[:=]|\() ?([a-z]{2,})\b")
_UPPER = r"max\w*|usl|upper|[<≤]=?|below|less than"
_LOWER = r"min\w*|lsl|lower|[>≥]=?|at least|required(?: [a-z]+){0,3}|target"
_LIMIT = re.compile(
    rf"(?i)(?<![a-z])(?:(?P<upper>{_UPPER})|{_LOWER})(?: (?:spec\w*|limit))*[ .:]*"
    r"(?P<value>\d+(?:\.\d+)?)(?![\d,]) ?(?P<unit>[^\s,;)]*)"
)
_AMOUNT = re.compile(r"(?<![\w.,])(\d+(?:\.\d+)?) ?([^\s\d,;)]+)")
_NAMED_LIMIT = re.compile(r"(?i)\b([lu]sl|spec\w*|limit|requir\w+|accept\w+)\b")


def stated_units(audit: Audit, found: list[Statement]) -> Iterator[Finding]:
    """Refuse a unit that the file contradicts, since it is only a label and converts nothing."""
    given, read, measured = audit.conditions.unit, audit.read.unit, audit.layout.reader == VALUES
    what = "values" if measured else "ages" if audit.is_life else "levels"
    if given and read and (measured or units.is_unit(given)) and not units.same_unit(given, read):
        raise InputError(
            f"the file's {what} are in {read}, but unit is {given!r}, and it converts nothing: "
            f"leave unit out, and give every requirement in {read}"
        )
    due, of_age = read or given, bool(units.of_age(read or given or ""))
    if not (due and audit.layout.one("time", "level", "value", "failures")):
        return
    for statement in found:
        text = "" if prose.is_rule(statement.text) else statement.text
        for words in _IN_UNIT.findall(text):
            # "Thousand cycles" is a unit, and "load cycles" are cycles.
            stated = words.rstrip(".") if units.is_unit(words) else words.split()[-1].rstrip(".")
            comparable = units.is_unit(stated) and bool(units.of_age(stated)) == of_age
            if not comparable or units.same_unit(stated, due):
                continue
            if not read:
                raise InputError(
                    f"{statement.quotation}, but unit is {given!r}, and it converts nothing: give "
                    f"unit={stated!r}, and every requirement in that unit"
                )
            yield statement.doubt(f", but the {what} were read in {read}: correct one of them")
        # A unit that follows no number may be that of the ages, if their header gives none.
        loose = filter(None, map(units.of_age, _LOOSE_UNIT.findall(text)))
        if of_age and not read and any(not units.same_unit(unit.name, due) for unit in loose):
            yield statement.doubt(f", but unit is {given!r}, and the ages' header names none")


class _Limit(NamedTuple):
    place: str
    is_upper: bool
    value: Floats | float
    unit: str
    is_named: bool


def _amounts(audit: Audit, column: Column) -> Floats:
    def value(cell: str) -> float:
        text, _ = numbers.amount(cell.lstrip("<>≤≥= ")) or ("", "")
        found = [numbers.parse(text, mark) for mark in (audit.layout.mark, ",")]
        return next((one for one in found if one is not None), np.nan)

    return column.each(value)


def _limits(audit: Audit, found: list[Statement]) -> Iterator[_Limit]:
    """Each limit that a column holds, or that a header or a line of text states."""
    texts = [(one.quotation, one.text) for one in found if not one.is_paperwork]
    for column in filter(lambda one: one.sample, audit.layout.unused):
        texts.append((f"column {column.name}", column.header))
        said, unit = f"{column.header} {column.sample[0][0]}", units.of_values_under(column.header)
        upper, lower = (re.search(rf"(?i)(?<![a-z(])({side})", said) for side in (_UPPER, _LOWER))
        if (is_limit(column) or column.is_a("plan")) and bool(upper) != bool(lower):
            yield _Limit(
                f"column {column.name}", bool(upper), _amounts(audit, column), unit or "", True
            )
    for place, text in texts:
        for match in _LIMIT.finditer(text):
            unit, named = match["unit"].rstrip("."), bool(_NAMED_LIMIT.search(text))
            if units.is_unit(unit) or (named and audit.layout.reader == VALUES):
                unit = unit if units.is_unit(unit) else ""
                yield _Limit(place, bool(match["upper"]), float(match["value"]), unit, named)


def _against_report(audit: Audit, limit: _Limit) -> Iterator[Finding]:
    """Doubt a report that judges by a milder limit than the file's own."""
    name = "upper" if limit.is_upper else "lower"
    given, read = getattr(audit.conditions, name), audit.read.unit or audit.conditions.unit
    if (
        given is None
        or not limit.is_named
        or (limit.unit and not units.same_unit(limit.unit, read or ""))
    ):
        return
    if np.any(limit.value < given if limit.is_upper else limit.value > given):
        values = audit.read.stated.ages  # a limit far from them is one on something else
        if np.all(abs(limit.value - values.mean()) < abs(given - values.mean())):
            text = f"{limit.place}: this limit is stricter than {name}, which is {given:g}"
            yield audit.layout.finding(Weight.DOUBT, text)


def unit_of_limits(audit: Audit, found: list[Statement]) -> Iterator[Finding]:
    """Doubt a limit that the file gives in another unit than its values."""
    column, given = audit.layout.one("value"), {audit.conditions.lower, audit.conditions.upper}
    # The header may name a unit that is not known, as "Force (ozf)" does.
    bracketed = re.findall(r"[(\[](\w{1,5})[)\]]", column.header) if column else []
    read = audit.read.unit or next(iter(bracketed), None)
    for statement in found if read else ():
        stated = [(float(n), unit.rstrip(".")) for n, unit in _AMOUNT.findall(statement.text)]
        named = [unit for value, unit in stated if value in given and units.is_unit(unit)]
        sets_limit = _NAMED_LIMIT.search(statement.text) or _LIMIT.search(statement.text)
        if named and sets_limit and not any(units.same_unit(unit, read or "") for unit in named):
            yield statement.doubt(f", but the values are in {read}: give the limit in that unit")


def stated_limits(audit: Audit, found: list[Statement]) -> Iterator[Finding]:
    """Doubt a pass beside a number that is beyond the file's own limit in the same unit."""
    layout, passed = audit.layout, audit.failed == 0
    spare = [c for c in [*layout.unused, *layout.every("level")] if c.mostly("number")]
    spare = [c for c in spare if c.index != layout.table.names and not c.numbers_the_rows]
    measured = [c for c in spare if not (is_limit(c) or c.is_a("plan", "serial", "code", "lot"))]
    for limit in _limits(audit, found):
        if layout.reader == VALUES:
            yield from _against_report(audit, limit)
            continue
        stated = {column: units.of_values_under(column.header) or "" for column in measured}
        alike = [column for column in measured if units.same_unit(stated[column], limit.unit)]
        for column in alike if len(alike) == 1 else ():
            values = _amounts(audit, column)
            beyond = (values > limit.value if limit.is_upper else values < limit.value) & passed
            if 2 * beyond.sum() > passed.sum() and not limit.is_named:
                # "Below 80%" may say what fails, and not what passes.
                beyond = ~beyond & passed & (abs(values - limit.value) > 0)
            concern = f"the row was read as a pass, but this is beyond a limit ({limit.place})"
            yield from audit.doubt(column, beyond, concern)
