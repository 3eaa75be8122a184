"""Which column gives the level at which each row's units passed or failed."""

from zfr._core.checks import InputError
from zfr.tables._cells import ages, results
from zfr.tables._infer.ages import STARTS, holds_ages, holds_times_of_day, prefer_each, with_unit
from zfr.tables._layout import Layout

_AS_LIFE = "use read_life_data, or the life-data report"


def _refuse_life_data(layout: Layout) -> None:
    """A pass at a level must mean that the unit was watched all the way there."""
    for column in layout.having("status"):
        for cell in column.sample:
            if results.INTERVAL.fullmatch(results.code(cell)):
                problem = "marks an interval-censored row, which has no one level"
                raise column.error(cell, f"{problem}: {_AS_LIFE}")
    for column in layout.having("time"):
        column.refuse(column.each_form(ages.is_running), f"is a survivor's age: {_AS_LIFE}")
    ended = any(column.is_a("time", "level") for column in layout.having("end"))
    for column in layout.counting("entry", *STARTS):
        varied = column.codes != {"0"} and not (column.numbers_the_rows or column.is_calendar)
        if varied and (ended or column.is_a("entry", "last seen")):
            raise InputError(
                f"column {column.name} seems to hold entry ages or the starts of intervals, which "
                f"pass/fail methods cannot use: {_AS_LIFE} if so, and otherwise give "
                f"{column.option('ignore_columns')}"
            )


def with_level(layout: Layout) -> Layout:
    """Add the column of test levels, if pass/fail results have one."""
    _refuse_life_data(layout)
    found = [
        c for c in layout.having("level", "time") if not (c.is_a("other time") or c.is_calendar)
    ]
    found = [c for c in found or layout.having("prefixed") if c.mostly("number") or holds_ages(c)]
    found = prefer_each([c for c in found if not (holds_times_of_day(c) or c.is_a("remark"))])
    plain = [column for column in found if column.has_numbers] or found
    constant = all(column.is_constant for column in plain)
    if len(plain) > 1 and constant and "level" not in layout.named:
        return layout  # they are the conditions of one test
    layout = layout.picking("level", found)
    level = layout.one("level")
    return with_unit(layout, [level]) if level and level.is_a("time", "prefixed") else layout
