"""Tables with ages in several columns: failures beside suspensions, read points, Nevada charts."""

from dataclasses import replace
from itertools import pairwise

from zfr._core.checks import InputError
from zfr.tables._cells import dates, results, units
from zfr.tables._cells.headers import read_point
from zfr.tables._cells.kinds import shape
from zfr.tables._infer.ages import holds_ages, with_unit
from zfr.tables._infer.counts import count_columns, fraction_parts
from zfr.tables._layout import Layout
from zfr.tables._table import Column, listing

_FAILED, _SURVIVED = ("failed", "failure times"), ("survived", "suspension times")
_COUNTS = r"number|num|no|n|counts?|qty|quantity"


def _times(layout: Layout, roles: tuple[str, str]) -> list[Column]:
    """The columns with these roles, less any that counts the units of another."""
    found = layout.having(*roles)
    return [column for column in found if not column.says(_COUNTS)] or found


def has_two_columns(layout: Layout) -> bool:
    """Whether a column of failure times stands beside one of suspension times."""
    if layout.one("failures", "suspensions"):
        return True
    both = (first := _times(layout, _FAILED)) + (second := _times(layout, _SURVIVED))
    if layout.used or not (first and second) or {*layout.having("time", "status")} - {*both}:
        return False
    if any(column.holds_dates for column in both):
        return False
    if all(column.is_a("time") for column in both):
        return True
    if layout.having("tested", "prefixed", "end") or any(column.says(_COUNTS) for column in both):
        return False
    # "Time to failure" beside "Suspended" is a time with its flag, unless the flag holds times.
    untimed = [column for column in both if column.sample and not column.is_a("time")]
    if any(column.codes <= {"0", "1", "2"} or not holds_ages(column) for column in untimed):
        return False
    # Two full columns beside another of numbers may be counts at times that went unrecognised.
    others = {*layout.unused} - {*layout.having(*_FAILED, *_SURVIVED, "count")}
    return not (all(all(column.cells) for column in both) and any(c.has_numbers for c in others))


def with_two_columns(layout: Layout) -> Layout:
    """Add each side's times, and its counts: headed as such, or plain ones beside those times."""
    if len(layout.used) > len(layout.every("failures", "suspensions")) or (
        layout.used and layout.gives("every_row", "failed_code", "on_test")
    ):
        raise InputError("with failures_column or suspensions_column, name no other column")
    layout = layout.picking("failures", _times(layout, _FAILED))
    layout = layout.picking("suspensions", _times(layout, _SURVIVED))
    if len(layout.used) < 2:
        raise InputError("give both failures_column and suspensions_column")
    failures, suspensions = sides = [layout.the("failures"), layout.the("suspensions")]
    plain = layout.having("count", "tested")
    filled = {column: column.each(bool).tolist() for column in [*sides, *plain]}
    for name, roles, times, other in (
        ("failure", _FAILED, failures, suspensions),
        ("suspension", _SURVIVED, suspensions, failures),
    ):
        beside = [column for column in plain if column.index == times.index + 1]
        if len(plain) == 1 and (
            filled[plain[0]] != filled[times] or filled[times] == filled[other]
        ):
            beside = []  # it may count the units of both
        named = [column for column in layout.having(*roles) if column.says(_COUNTS)]
        layout = layout.using([*named, *beside][:1], f"{name} count")
    if others := layout.having("count", "tested") + layout.counting("entry", "last seen"):
        raise InputError(
            f"it is unclear which times {listing(others)} belongs to: give each row a time, a "
            "status and a count"
        )
    return with_unit(layout, sides)


def _age(column: Column) -> float:
    point = read_point(column.header)
    assert point is not None
    return point[0]


def _gives_results(column: Column) -> bool:
    """Whether a column is headed with an age, and its cells could be the results at that age."""
    if not (point := read_point(column.header)):
        return False
    counted = column.is_whole or any(map(results.FRACTION.fullmatch, column.sample))
    # Above words, a bare number may just as well number the units.
    return not column.sample or counted or (column.mostly("status") and point[1] is not None)


def _is_like(column: Column, points: list[Column]) -> bool:
    """Whether a column is one more read point, though a cell such as "1 (EOS)" cannot be read."""
    if not read_point(column.header):
        return False
    headed_alike = shape(column.header) in {shape(point.header) for point in points}
    return headed_alike or any(column.codes & point.codes for point in points)


def read_points(layout: Layout) -> list[Column]:
    """The columns that each give the results at one age, by rising age."""
    found = sorted(filter(_gives_results, layout.unused), key=_age)
    times = [c for c in layout.counting("time") if not c.is_a("total", "perhaps total", "plan")]
    named = layout.one("time", "total", "level", "status", "failed")
    if len(found) < 2 or named or not all(read_point(column.header) for column in times):
        return []
    sized = layout.one("tested", "count") or layout.having("tested", "count", "shipped")
    measured = any(column.is_whole for column in found) and layout.having("status") and not sized
    spoilt = [c for c in layout.unused if c not in found and _is_like(c, found)]
    return [] if measured else sorted([*found, *spoilt], key=_age)


def _with_sizes(layout: Layout, why: str) -> Layout:
    if size := layout.one("tested", "count"):
        return layout.using([size], "tested")
    if not (sizes := layout.having("tested", "shipped") or count_columns(layout)):
        advice = "give tested_column, or add a column 'Sample size'"
        raise InputError(f"{why}, but nothing counts each row's units: {advice}")
    return layout.picking("tested", sizes)


def with_read_points(layout: Layout) -> Layout:
    """Add the read points, and how their cells give results: as counts, as 0/77, or in words."""
    points = read_points(layout)
    named = {point[1] for column in points if (point := read_point(column.header))} - {None}
    if len(named) > 1 or any(_age(a) == _age(b) for a, b in pairwise(points)):
        raise InputError(
            f"head each of the read points {listing(points)} with its own age, all in one unit"
        )
    layout = replace(layout, unit=next(iter(named), None)).using(points, "read point")
    cells = [cell for column in points for cell in column.sample]
    if any(map(results.FRACTION.fullmatch, cells)):
        return fraction_parts(layout, points)
    if any(column.is_whole for column in points):
        if any(column.is_a("passes") or column.says(r"surviv\w*") for column in points):
            raise InputError(f"the columns {listing(points)} must count failures, not survivors")
        return _with_sizes(layout, f"the columns {listing(points)} count failures at read points")
    meanings = {results.code(cell): results.failed(cell) for cell in cells}
    layout = replace(
        layout, meanings={text: one for text, one in meanings.items() if one is not None}
    )
    return layout.picking("tested", layout.counting("tested", "count"))


def month_columns(layout: Layout) -> list[Column]:
    """The columns of a Nevada chart, which each count the units returned in one month."""
    found = [column for column in layout.unused if dates.month(column.header) is not None]
    return found if len(found) > 1 and _shipping_months(layout) else []


def _shipping_months(layout: Layout) -> list[Column]:
    return [c for c in layout.unused if c.sample and None not in map(dates.month, c.sample)]


def with_months(layout: Layout) -> Layout:
    """Add the month in which each row's units were shipped, their number, and the returns."""
    layout = layout.using(month_columns(layout), "returns")
    layout = layout.using(_shipping_months(layout)[:1], "month shipped")
    layout = _with_sizes(layout, "the table is a Nevada chart")
    return replace(layout, unit=units.of_age("months")).noting(
        "A unit returned k months after the month of its shipment failed at an age between k - 1 "
        "and k months. One returned in that same month failed before 1 month."
    )
