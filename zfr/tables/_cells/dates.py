"""Dates as people write them, as days from a fixed day."""

import re
from datetime import datetime, timedelta

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DATE = re.compile(
    r"(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d{1,2}|[a-z]{3,9}),?[-/. ] ?(\d{2,4}|\d(?!\d))"
    r"(?:[t, ]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?(?:z|[+-]00:?00)?)?",
    re.ASCII | re.IGNORECASE,
)
YEAR = re.compile(r"(19|20)\d\d(\.0)?")
PACKED = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
#: A spreadsheet's count of days, which it writes for a date that has lost its format.
COUNTED = re.compile(r"[2-5]\d{4}(\.\d+)?")
ORDERS = ("day first", "month first")


def days(cell: str, order: str) -> float | None:
    """The cell's date, if it is one when its numbers are taken in this order."""
    if COUNTED.fullmatch(cell):
        return float(cell) - 2
    found = DATE.fullmatch(PACKED.sub(r"\1-\2-\3", cell) if cell.isdigit() else cell.lower())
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
    count = (moment - datetime(1900, 1, 1)) / timedelta(days=1) + float(seconds or 0) / 86_400
    return count if count > 1500 else None  # a spreadsheet shows an empty date as the year 1900


def is_date(cell: str) -> bool:
    """Whether the cell is written as a date, in either order."""
    return bool(DATE.fullmatch(cell)) and any(days(cell, order) for order in ORDERS)


def month(cell: str) -> int | None:
    """The month in "Mar 2024", "Mar-24" or "2024-03", counted from year 0. "Mar" alone is 2."""
    text = cell.lower()
    if found := re.fullmatch(r"(\d{4})[-/](\d\d?)(?:[-/]\d\d?(?: 00:00:00)?)?", text):
        year, number = int(found[1]), int(found[2])
    elif found := re.fullmatch(r"(\d\d?)[-/.](\d{4})", text):
        year, number = int(found[2]), int(found[1])
    elif found := re.fullmatch(
        rf"({'|'.join(_MONTHS)})[a-z]{{0,6}}\.?[-/ ']*(\d\d|\d{{4}})?", text
    ):
        year = 2000 + int(found[2]) % 100 if found[2] else 0
        number = _MONTHS.index(found[1]) + 1
    else:
        return None
    return 12 * year + number - 1 if 1 <= number <= 12 else None
