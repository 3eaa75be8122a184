"""Whether a file comes from the one stress whose factor will multiply its times."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from zfr._core.checks import InputError
from zfr.tables._audit.evidence import Audit
from zfr.tables._audit.statements import SHEET_NAME, Statement
from zfr.tables._cells import units
from zfr.tables._cells.numbers import parse
from zfr.tables._layout import Finding, Weight
from zfr.tables._table import Column, some

_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:[.,]\d+)?")
_DEGREES = re.compile(
    r"(?i)(?<![\w.,±])([-−]?\d{2,3}(?:[.,]\d+)?)(?: ?(?:±|\+/-) ?[\d.]+)? ?(?:[°º] ?|deg\w* ?)?"
    r"([CF])\b"
)
_HEAT = re.compile(r"(?i)\b(temp\w*|celsius|kelvin|fahrenheit|deg\w*|tj|ta)\b|°|^C$|[(\[]C[)\]]")
#: These head a temperature, unless its numbers are so small that they name a rig.
_PLACE = re.compile(r"(?i)\b(oven|chamber|ambient|junction|case|probe)\b")
_NOT_ON_TEST = re.compile(
    r"\b(use|usage|field|service|rated|rating|derated|max|maximum|range|storage|lab|room|reflow"
    r"|bake|precon\w*|read ?outs?|electrical|application|mission)\b"
)
#: An oven is not set more finely than this.
_NEAR = 1
#: A logged temperature may wander this far from the set point.
_WANDER = 5


def _numbers(cells: Iterable[str]) -> set[float]:
    texts = (text.replace(",", ".") for cell in cells for text in _NUMBER.findall(cell))
    return {parse(text, ".") or 0 for text in texts}


def _in_text(text: str) -> set[float]:
    """The temperatures on test, in °C, that a text gives with their unit, as "125C"."""
    found = set()
    for clause in re.split(r"[;,] |\. ", text):
        for match in _DEGREES.finditer(clause):
            around = [clause[: match.start()], *clause[match.end() :].split()[:1]]
            if not _NOT_ON_TEST.search(units.words(" ".join(around))):
                (value,) = _numbers([match[1]])
                found.add(value if match[2] in "Cc" else (value - 32) / 1.8)
    return found


def _under(label: str, cells: list[str]) -> set[float]:
    """The temperatures on test, in °C, that some cells give under a label."""
    label, numbers = label.replace("_", " "), _numbers(cells)
    if _NOT_ON_TEST.search(units.words(label)):
        return set()
    place = _PLACE.search(label) and not units.of_values_under(label)
    headed = _HEAT.search(label) or (place and min(numbers, default=0) >= 40)
    plain = all(re.fullmatch(r"[-−]?[\d.,]+ ?°? ?[CFK]?", cell) for cell in cells)
    if _DEGREES.search(label) or not (plain and headed):
        return {value for cell in cells for value in _in_text(cell)}
    stated = " ".join([label, *cells])
    if re.search(r"(?i)fahrenheit|(?<![a-z])(deg)?f\b", stated):
        return {(value - 32) / 1.8 for value in numbers}
    if re.search(r"(?i)kelvin|(?<![a-z])k\b", stated):
        return {value - 273.15 for value in numbers}
    return numbers


def _in_column(column: Column) -> set[float]:
    return set() if column.is_a("serial", "remark") else _under(column.header, column.sample)


def _in_statement(statement: Statement) -> set[float]:
    parts = [part.strip() for part in statement.text.split(":")]
    labelled = (_under(label, [cell]) for label, cell in pairwise(parts) if not _in_text(cell))
    return set() if statement.is_paperwork else _in_text(statement.text).union(*labelled)


def _refuse_several(audit: Audit, column: Column) -> None:
    given = {audit.conditions.test_celsius, audit.conditions.test_humidity, audit.conditions.test}
    cells = column.sample
    if degrees := _in_column(column):
        varies = max(degrees) - min(degrees) > 2 * _NEAR
    elif column.is_a("level", "condition"):
        varies = len({frozenset(_numbers([cell])) or cell.lower() for cell in cells}) > 1
    else:
        named = column.is_a("serial", "label", "remark", "lot", "time") or column.numbers_the_rows
        plain = {parse(cell, ".") for cell in cells} - {None}
        varies = not named and 1 < len(plain) <= 20 and not plain.isdisjoint(given)
    if varies:
        tested = [cell for cell in cells if not _numbers([cell]).isdisjoint(given)]
        raise InputError(
            f"column {column.name} seems to hold several stresses "
            f"({some((cell[:30] for cell in cells), 4)}), and one factor cannot serve them all: "
            f"give {column.where((tested or cells)[0])} to take one. If it is no stress, or you "
            f"gave the mildest, give {column.option('ignore_columns')}"
        )


def _disagreement(
    name: str, given: float, stated: dict[Column, set[float]], agrees: Callable[[float], bool]
) -> str | None:
    """What to say if columns state a stress, and none of them the one given."""
    columns = [column for column, values in stated.items() if values]
    if not columns or any(agrees(value) for values in stated.values() for value in values):
        return None
    return (
        f"column {columns[0].name} holds {columns[0].sample[0][:30]!r}, but {name} is {given:g}: "
        f"correct {name}, or if the part that fails really sees that stress, give "
        f"{columns[0].option('ignore_columns')}"
    )


def _temperatures(audit: Audit, found: list[Statement], heat: float) -> Iterator[Finding]:
    def agrees(value: float) -> bool:
        return abs(value - heat) <= _NEAR

    layout, grid = audit.layout, audit.layout.table.grid
    in_columns = {column: _in_column(column) for column in layout.unused}
    if said := _disagreement("test_celsius", heat, in_columns, agrees):
        raise InputError(said)
    found = [*found, Statement(grid, SHEET_NAME, [grid.name])]
    found += [Statement(grid, "a header", [column.header]) for column in layout.used]
    for column in layout.having("remark"):
        for row in map(column.cells.index, filter(_in_text, column.sample)):
            place, cells = f"row {column.places[row]}", [column.cells[row]]
            found.append(Statement(grid, place, cells, int(layout.table.rows[row]), column.index))
    stated = [(statement, _in_statement(statement)) for statement in found]
    agreeing = [one.text for one, values in stated if any(map(agrees, values))]
    agreeing += [one.header for one, values in in_columns.items() if any(map(agrees, values))]
    at_junction = re.search(r"(?i)junction|\btj\b", " ".join(agreeing))
    if not at_junction:
        yield from _logged([one for one, values in stated if not values], heat)
    for statement, values in stated:
        # The air of a laboratory is no stress, and an oven is cooler than a junction in it.
        others = {v for v in values if v >= 40 and not agrees(v)} - {audit.conditions.use_celsius}
        if not others or (at_junction and _PLACE.search(statement.text)):
            continue
        if not agreeing and statement.column is None:
            raise InputError(
                f"{statement.quotation}, but test_celsius is {heat:g}: correct test_celsius, or if "
                f"the part that fails is at {heat:g} °C, add a line 'Junction: {heat:g} °C'"
            )
        if min(others) < heat:
            yield statement.doubt(f", but test_celsius is {heat:g}, which gives a larger factor")


def _logged(found: list[Statement], heat: float) -> Iterator[Finding]:
    """Doubt the first row of a chamber's log, or the like, that is well below the test."""
    for statement in found:
        values = [value for header, cell in statement.labelled for value in _under(header, [cell])]
        off_test = statement.is_paperwork or _NOT_ON_TEST.search(units.words(statement.text))
        if any(40 <= value < heat - _WANDER for value in values) and not off_test:
            yield statement.doubt(f", but test_celsius is {heat:g}, which gives a larger factor")
            return


def stresses(audit: Audit, found: list[Statement]) -> Iterator[Finding]:
    """Refuse a file from another stress than the one given, and doubt one that may be."""
    layout, given = audit.layout, audit.conditions
    if given.test_celsius is None and given.test is None:
        return
    for column in layout.unused:
        _refuse_several(audit, column)
        if _in_column(column) and not column.is_a("label"):
            concern = "the row was taken to share the temperature of the others: fill it in"
            yield from audit.doubt(column, ~column.each(bool), concern)
    if given.test_celsius is not None:
        yield from _temperatures(audit, found, given.test_celsius)
    if (damp := given.test_humidity) is not None:
        stated = {c: _numbers(c.sample) for c in layout.unused if c.says("humidity|rh")}
        forms = [round(damp * scale, 6) for scale in (1, 100, 0.01)]
        if said := _disagreement("test_humidity", damp, stated, forms.__contains__):
            raise InputError(said)
    if given.test is not None:  # the column may be another stress, or in another unit
        stated = {c: _numbers(c.sample) for c in layout.having("level", "condition")}
        if said := _disagreement("test", given.test, stated, [given.test].__contains__):
            yield layout.finding(Weight.CAUTION, said)
    for column in layout.used:
        if column.says(r"equiv\w*|edh|(in|at) use"):
            what = f"column {column.name} may hold times that a factor has already multiplied"
            if not layout.is_named(column):
                raise InputError(f"{what}: name the time on test as time_column or total_column")
            yield layout.finding(Weight.DOUBT, f"{what}: if so, name the time on test", column)
