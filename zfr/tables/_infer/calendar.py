"""Which columns date a unit's service, and whether their day or their month comes first."""

from dataclasses import replace

from zfr._core.checks import InputError
from zfr.tables._cells import dates, units
from zfr.tables._layout import Layout
from zfr.tables._table import Column, listing

_IN = (
    r"install\w*|(in|into) service|start\w*|commission\w*|ship\w*|sold|sale|deliver\w*|fitted"
    r"|manufactur\w*|built|build|purchase\w*|production|deploy\w*|date (in|on)|in date|from|vintage"
)
_FAILED = r"fail\w*|breakdown|broke|claim\w*"
_OUT = (
    r"remov\w*|out|off|end\w*|retire\w*|replace\w*|return\w*|last|stop\w*|censor\w*|suspen\w*"
    r"|scrap\w*|decommission\w*|to|until|as of|status|event|today|or"
)


def _date_order(layout: Layout, columns: list[Column]) -> Layout:
    """Take the order that some date forces, and refuse to guess."""
    forced, doubtful = [], None
    for column in columns:
        for cell in column.distinct:
            one, other = (dates.days(cell, order) for order in dates.ORDERS)
            if (one is None) != (other is None):
                forced.append(dates.ORDERS[one is None])
            elif one != other:
                doubtful = doubtful or (column, cell)
    if forced:
        order = max(dates.ORDERS, key=forced.count)
        return replace(layout, date_order=order).noting(f"Dates are read with the {order}.")
    if doubtful:
        advice = " or ".join(f"date_order={order!r}" for order in dates.ORDERS)
        raise doubtful[0].error(doubtful[1], f"may have the day or the month first: give {advice}")
    return layout


def with_dates(layout: Layout) -> Layout:
    """Add the date of entering service, with those of failure, last sight and first watching."""

    def dated(pattern: str = "", but: str = "") -> list[Column]:
        found = [c for c in layout.unused if c.is_calendar or (c.is_a("year") and not c.sample)]
        return [c for c in found if c.says(pattern) and not (but and c.says(but))]

    layout = layout.picking("entry", [column for column in dated() if column.is_a("entry")])
    layout = layout.picking("installed", dated(_IN, but=f"{_FAILED}|last|out"))
    if not (origin := layout.one("installed")):
        raise InputError(
            f"no column gives ages, and none of {listing(layout.table.columns)} is known as the "
            "date of entering service: give installed_column, or time_column for a column of ages"
        )
    named = layout.one("time")
    if named and (not named.says(_FAILED) or named.says(_OUT)):
        layout = layout.using([named], "end date")
    else:
        layout = layout.picking("time", dated(_FAILED, but=_OUT))
        layout = layout.using([layout.one("time")], "failure date")
        if len(ends := dated(_OUT)) > 1:
            raise InputError(
                f"a unit's service could end at any of the dates {listing(ends)}: "
                "give ignore_columns for all but one"
            )
        layout = layout.using(ends, "end date")
    layout = layout.using([origin], "service date").using([layout.one("entry")], "entry date")
    unit = "years" if origin.holds_years else "days"
    layout = replace(layout, unit=units.of_age(unit), date_order=layout.options["date_order"])
    if not (layout.date_order or origin.holds_years):
        columns = layout.every("service date", "failure date", "end date", "entry date")
        layout = _date_order(layout, columns)
    if as_of := layout.options["as_of"]:
        layout = layout.noting(f"Survivors with no date were last seen at {as_of}.")
    return layout.noting(f"Ages are in {unit} on the calendar, from {origin.name}.")
