"""Which columns hold measurements, and whether each is one unit's own, full value."""

import re
from itertools import pairwise

from zfr._core.checks import InputError
from zfr.tables._cells import kinds, results, units
from zfr.tables._cells.numbers import Uncalculated, amount
from zfr.tables._cells.results import FLAGS, code
from zfr.tables._infer.select import BROKE
from zfr.tables._layout import Layout
from zfr.tables._table import Column, listing

#: What to do when some units were not measured to the end.
CENSORED = (
    "A tolerance bound needs every unit's own value, and leaving some out would bias it. Judge "
    "each unit as passed or failed in a success-run report, or read the values as life data"
)
ONE_UNIT = "convert every value to one unit"
_NUMBERING = re.compile(r"(?i)(?<![a-z])(no|nr|num|number|id|code|serial|sn)\.?$|#")


def is_limit(column: Column) -> bool:
    """Whether a column holds a limit. "Max load" and "Elastic limit" differ from unit to unit."""
    if len(column.sample) == 1:
        return column.is_a("limit") or column.says(
            r"(min|max)(imum)?|lower|upper|nominal|target|rat(ed|ing)"
        )
    return column.is_a("limit") and 2 * len(column.sample) <= len(column.cells)


def names_rows(column: Column) -> bool:
    """Whether a column of numbers names units or groups, or dates them."""
    if units.of_values_under(column.header) and not column.is_calendar:
        return False  # "ID (mm)" is an inner diameter
    if column.is_a("serial") or column.is_calendar:
        return True
    if column.is_a("level") or not column.is_whole:
        return False
    if column.is_a("perhaps serial", "label", "remark", "lot", "code") or _NUMBERING.search(
        column.header
    ):
        return True
    if column.is_a("group"):
        return 2 * len(column.sample) <= len(column.cells) or column.numbers_the_rows
    return column.numbers_the_rows and column.cells[0] in ("0", "1")


def _is_reading(cell: str) -> bool:
    """Whether a cell stands where a measurement would."""
    return bool(amount(cell) or kinds.CUT_SHORT.match(cell)) or isinstance(cell, Uncalculated)


def _is_candidate(layout: Layout, column: Column) -> bool:
    readings = list(filter(_is_reading, column.sample))
    if not any(map(str.isdigit, "".join(readings))) or 2 * len(readings) < len(column.sample):
        # One that is headed like a measurement must not give way to another column of numbers.
        return bool(readings and units.of_values_under(column.header))
    flags = column.is_a("status", "failed", "survived") and column.codes <= FLAGS.keys()
    counts = column.is_a("count") and column.is_whole and column.header != "N"
    condition = len(column.sample) == 1 and column.is_a("condition")
    other = flags or counts or condition or column.is_a("remark") or column in layout.chosen
    return not (other or names_rows(column) or is_limit(column))


def _candidates(layout: Layout) -> list[Column]:
    return [column for column in layout.unused if _is_candidate(layout, column)]


def _series(columns: list[Column]) -> list[Column]:
    """The columns that are headed alike but for a number, as X1, X2 and X3 are."""
    shapes = [kinds.shape(column.header) for column in columns]
    return [
        c
        for c, shape in zip(columns, shapes, strict=True)
        if "9" in shape and shapes.count(shape) > 1
    ]


def has_subgroups(layout: Layout) -> bool:
    """Whether each row holds the values of several units."""
    if layout.used:
        return len(layout.used) > 1
    series = _series(_candidates(layout))
    by_unit = all(column.says("^(part|piece|sample|specimen|unit) \\d") for column in series)
    return bool(series) and (by_unit or any(column.says("sub ?group") for column in layout.unused))


def _only_candidate(layout: Layout) -> Column:
    if "value" in layout.named:
        raise InputError("value_column must name a column, or give its number from 1")
    found = _candidates(layout)
    if not found:
        raise InputError(
            f"none of the columns {listing(layout.table.columns)} is known to hold measurements: "
            "give value_column, or for results of pass and fail use the success-run report"
        )
    numbered_across = [column.cells[0] for column in found[:3]] == ["1", "2", "3"]
    if len(found) > 1 and (layout.table.rows.size == 1 or numbered_across):
        raise InputError("the values stand in one row: put them in one column, a unit to a row")
    if len(found) > 1:
        advice = " or ".join(column.option("value_column") for column in found[:4])
        if (series := _series(found)) and not layout.having("serial"):
            every = ",".join(column.handle for column in series)
            advice = (
                f"value_column={every!r} if each cell is another unit, or for one column {advice}"
            )
        raise InputError(
            f"the measurements could be in any of the columns {listing(found)}: give {advice}"
        )
    (column,) = found
    option = column.option("value_column")
    steps = [b - a for a, b in pairwise(sorted(map(int, column.codes)))] if column.is_whole else []
    by_one = len(steps) > 1 and 4 * steps.count(1) >= 3 * len(steps)
    unique = len(column.distinct) == len(column.cells)
    if by_one and unique and not units.of_values_under(column.header):
        advice = f"give {option} if it holds their measurements"
        raise InputError(f"column {column.name} seems to number the units: {advice}")
    if column.is_a("limit"):
        raise InputError(
            f"column {column.name} seems to hold limits: give {option} if it holds measurements"
        )
    if kinds.kind(column.header) == "number" and column.header != str(column.index):
        raise InputError(
            f"the header {column.name} seems to be the first value: add a row of headers, or give "
            f"{option} if it is one"
        )
    return column


def _unit_column(layout: Layout) -> Column | None:
    """The column that gives the values' unit."""
    for column in layout.unused:
        cells = column.sample
        known = all(map(units.is_unit, cells[:20]))
        headed = column.is_a("measure") and not column.has_numbers
        if column.header.lower() == "unit" and len(cells) == len(column.cells):
            headed = known  # it may name the units on test, as A, B and C
        worded = not any(cell[-1].isdigit() and "/" not in cell for cell in cells)
        if cells and worded and (headed or (known and any(len(cell) > 1 for cell in cells))):
            for cell in cells:
                if not units.same_unit(cell, cells[0]):
                    raise column.error(
                        cell, f"is not the unit of the first row, {cells[0]!r}: {ONE_UNIT}"
                    )
            return column
    return None


def _survivor(layout: Layout, column: Column) -> str | None:
    """A cell which may say that its unit was not taken to failure."""
    cells, status = column.sample, column.is_a("status", "failed", "survived", "mode")
    if column.is_a("serial") or is_limit(column):
        return None
    if cells and column.codes <= FLAGS.keys() and (status or column.says(BROKE)):
        if column.is_a("survived"):
            return next((cell for cell in cells if FLAGS[code(cell)]), None)
        if column.codes != {"f"}:
            either = column.is_a("status") and len(cells) > 1
            blank = cells[0] if either else "" if "" in column.distinct else None
            return next((cell for cell in cells if not FLAGS[code(cell)]), blank)
    # A pass is a judgement of a value, unless the value is one at which units were only held.
    held = any(c.says(r"proof|hold|held|applied|withstand|test") for c in layout.every("value"))
    if column.codes <= {"p", "pass", "passed", "ok", "good"} and not held:
        return None
    status = status or column.codes == {"f", "s"} or all(map(results.is_spelt_status, cells))
    sound = [
        cell for cell in cells if results.failed(cell) is False or code(cell) in ("none", "held")
    ]
    if status and sound:
        return sound[0]
    worded = (cell for cell in column.forms[0] if kinds.kind(cell) != "number" or cell[0].isalpha())
    return next(filter(kinds.CUT_SHORT.search, worded), None)


def _refuse_other_meanings(layout: Layout) -> Layout:
    """Refuse a column that makes a row something other than one unit's own value."""
    layout = layout.using([_unit_column(layout)], "unit")
    for column in layout.unused:
        ignore = column.option("ignore_columns")
        if (cell := _survivor(layout, column)) is not None:
            problem = f"may mean that the unit outlasted the value in its row. {CENSORED}"
            raise column.error(
                cell, f"{problem}. If every value is a full measurement, give {ignore}"
            )
        counts = column.is_a("count") and column.is_whole and column.codes != {"1"}
        if counts and not column.numbers_the_rows and len(layout.every("value")) == 1:
            raise InputError(
                f"column {column.name} seems to count units: give each unit a row of its own, or "
                f"give {ignore} if each row is one unit"
            )
    return layout


def with_values(layout: Layout) -> Layout:
    """Add the column that the user named, or else the only one that could hold measurements."""
    return _refuse_other_meanings(
        layout.using([layout.one("value") or _only_candidate(layout)], "value")
    )


def with_subgroups(layout: Layout) -> Layout:
    layout = layout.using(layout.every("value") or _series(_candidates(layout)), "value")
    return _refuse_other_meanings(
        layout.noting("Each cell of these columns is taken as another unit.")
    )
