"""Dates as people write them, as days from a fixed day."""

import re
from datetime import datetime, timedelta

import numpy as np

from zfr._core import checks as check
from zfr._core.checks import Floats, InputError
from zfr.tables._codes import BLANKS
from zfr.tables._table import Table

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(
    r"(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9}),?[-/. ] ?(\d{2,4}|\d(?!\d))"
    r"(?:[t, ]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?(?:z|[+-]00:?00)?)?",
    re.ASCII,
)
_YEAR = re.compile(r"(19|20)\d\d(\.0)?")
_PACKED = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
#: A spreadsheet's count of days, which it writes for a date that has lost its format.
_COUNTED = re.compile(r"[2-5]\d{4}(\.\d+)?")
ORDERS = ("day first", "month first")


def _filled(table: Table, column: int) -> list[str]:
    return [cell.lower() for cell in table.sample(column) if cell.lower() not in BLANKS]


def holds_years(table: Table, column: int) -> bool:
    """Whether a column holds calendar years."""
    cells = _filled(table, column)
    return bool(cells) and table.is_a(column, "year") and all(map(_YEAR.fullmatch, cells))


def holds_dates(table: Table, column: int) -> bool:
    """Whether most of a column's cells are dates."""
    cells = _filled(table, column)
    quantity = table.is_a(column, "time", "prefixed", "level")
    packed = not quantity and all(map(_PACKED.fullmatch, cells))
    packed |= not quantity and table.says(column, "date") and all(map(_COUNTED.fullmatch, cells))
    return bool(cells) and (packed or 2 * sum(map(bool, map(_DATE.fullmatch, cells))) > len(cells))


def _days(cell: str, order: str) -> float | None:
    if _COUNTED.fullmatch(cell):
        return float(cell) - 2
    found = _DATE.fullmatch(_PACKED.sub(r"\1-\2-\3", cell) if cell.isdigit() else cell.lower())
    if not found:
        return None
    first, _, second, last, hour, minute, seconds, half = found.groups()
    day, month, year = first, second, last
    if len(first) == 4 and first.isdigit():
        year, day = first, last
    elif first.isalpha() or (order == ORDERS[1] and second.isdigit() and found[2] != "."):
        month, day = first, second
    try:
        century = (2000 if int(year) < 70 else 1900) if len(year) == 2 else 0
        number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
        hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour or 0)
        moment = datetime(century + int(year), number, int(day), hours, int(minute or 0))
    except ValueError:
        return None
    days = (moment - datetime(1900, 1, 1)) / timedelta(days=1) + float(seconds or 0) / 86_400
    return days if days > 1500 else None  # a spreadsheet shows an empty date as the year 1900


class Calendar:
    """Reads the dates, or the calendar years, of some columns in one way."""

    def __init__(self, table: Table, columns: list[int], order: str | None) -> None:
        self._table, self.years = table, holds_years(table, columns[0])
        self._order, self._settled = order or ORDERS[0], order is not None
        if order is not None:
            check.choice("date_order", order, ORDERS)
        elif not self.years:
            self._settle(columns)

    def _settle(self, columns: list[int]) -> None:
        """Take the order that some date forces, and refuse to guess."""
        table, forced, doubtful = self._table, [], None
        for column in columns:
            for cell in table.distinct(column):
                one, other = (_days(cell, order) for order in ORDERS)
                if (one is None) != (other is None):
                    forced.append(ORDERS[one is None])
                elif one != other:
                    doubtful = doubtful or (cell, column)
        if forced:
            self._order, self._settled = max(ORDERS, key=forced.count), True
            table.notes.append(f"Dates are read with the {self._order}.")
        elif doubtful:
            advice = " or ".join(f"date_order={order!r}" for order in ORDERS)
            raise table.bad_cell(*doubtful, f"may have the day or the month first: give {advice}")

    def _value(self, cell: str) -> float | None:
        if self.years:
            return float(cell) if _YEAR.fullmatch(cell) else None
        return _days(cell, self._order)

    def read(self, column: int) -> Floats:
        """A column's dates in days, or its years. An empty cell is NaN."""

        def one(cell: str) -> float:
            if (value := np.nan if cell.lower() in BLANKS else self._value(cell)) is None:
                raise self._table.bad_cell(cell, column, f"is not {self.example}")
            return value

        return self._table.each(column, one)

    def given(self, as_of: object) -> float:
        """The date or the year that the user gave."""
        text = str(as_of).strip()
        unsure = not self._settled and len({_days(text, order) for order in ORDERS}) > 1
        if (value := self._value(text)) is None or unsure:
            raise InputError(f"as_of must be {self.example}, not {text!r}")
        return value

    @property
    def example(self) -> str:
        """What a cell should be."""
        return "a year, such as 2024" if self.years else "a date, such as 2024-03-31"
