"""Ages as people write them: 900, 50 days, 210:30, 1000+, <500 and 500-1000."""

import re
from typing import NamedTuple

from zfr.tables._cells import units
from zfr.tables._cells.numbers import is_number, part_of
from zfr.tables._cells.results import BLANKS

_NUMBER = r"\d[\d.,' ]*?(?:[eE][+-]?\d+)?|\d+:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?"
_AGE = re.compile(
    rf"(?P<before>[<>]=?|[≤≥])? ?(?:(?P<start>{_NUMBER}) ?(?:-|–|to) ?)??(?P<age>{_NUMBER})"
    r" ?(?P<after>[+*])? ?(?P<unit>[A-Za-z][A-Za-z ]*\.?)? ?(?P<last>[+*])?"
)
_RAN_OUT = re.compile(r"(?i)\(?(run[ -]?out|susp(ended|ension)?|censored)\)?$")
_OPEN = BLANKS | {"inf", "+inf", "-inf", "infinity", "∞", "none"}


class Age(NamedTuple):
    """The text of an age and of its interval's start, its unit, and whether it is a survivor's."""

    end: str
    start: str | None = None
    unit: units.Unit | None = None
    running: bool = False


def is_open(cell: str) -> bool:
    """Whether a cell gives no age."""
    return cell.lower() in _OPEN


def age(cell: str) -> Age | None:
    """The cell's parts, if it is an age."""
    if is_number(cell):
        return Age(cell)
    found = _AGE.fullmatch(_RAN_OUT.sub("+", " ".join(cell.split()))) if len(cell) < 60 else None
    if not found or not (":" in found["age"] or is_number(found["age"].strip())):
        return None
    unit = units.of_age(found["unit"] or "")
    if found["unit"] and (not unit or found["unit"] == "S"):  # "S" may be for "suspended"
        return None
    start = "0" if cell[0] in "<≤" and not found["start"] else found["start"]
    running = bool(cell[0] in ">≥" or found["after"] or found["last"])
    return Age(part_of(cell, found["age"].strip()), start and start.strip(), unit, running)


def is_running(cell: str) -> bool:
    """Whether a cell is marked as the age of a survivor."""
    found = age(cell)
    return bool(found and found.running)
