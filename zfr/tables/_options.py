"""The one list of the readers' options. Their docstrings and the reports' help come from it."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from zfr._core import checks as check
from zfr.tables._cells.dates import ORDERS

LIFE, PASS_FAIL, VALUES = "life data", "pass/fail data", "measurements"
#: Every option by name. One that was not given is None.
Options: TypeAlias = Mapping[str, Any]


class Option(NamedTuple):
    """Which readers take an option, what it means, and whether it is text, texts or a number."""

    readers: tuple[str, ...]
    help: str
    form: str = "text"


_LIFE, _RESULTS, _ALL = (LIFE,), (LIFE, PASS_FAIL), (LIFE, PASS_FAIL, VALUES)
OPTIONS = {
    "failed_code": Option(
        _RESULTS,
        "the status or the failure mode that means failed; several with commas between",
        "texts",
    ),
    "time_column": Option(_LIFE, "the column of ages"),
    "level_column": Option(
        (PASS_FAIL,), "the column of test levels: a dose, a load or an age; 0 for none"
    ),
    "value_column": Option((VALUES,), "the column of measurements; several with commas between"),
    "status_column": Option(_RESULTS, "the column that says whether the unit failed"),
    "count_column": Option(
        _RESULTS, "the column that says how many units share a row's result; 0 for none"
    ),
    "failures_column": Option(_LIFE, "the failure times, in a file with two columns of times"),
    "suspensions_column": Option(_LIFE, "the suspension times in such a file"),
    "every_row": Option(_RESULTS, '"failed" or "survived", for a file with no status'),
    "runout": Option(_LIFE, "the age at or above which a unit is a suspension", "number"),
    "tested_column": Option(_RESULTS, "the count of units tested, in a file of counts"),
    "failed_column": Option(_RESULTS, "the count of those that failed"),
    "passed_column": Option(_RESULTS, "the count of those that did not"),
    "total_column": Option(_LIFE, "the time summed over a row's units, in place of time_column"),
    "last_seen_column": Option(_LIFE, "the age at which a failed unit was last seen working"),
    "entry_column": Option(_LIFE, "the age, or the date, at which watching began"),
    "installed_column": Option(_LIFE, "the date, or a meter's reading, at which the unit was new"),
    "on_test": Option(
        _LIFE, "the units at the start, for a file that counts only failures", "number"
    ),
    "repeats": Option(
        _ALL,
        'what a recurring unit or lot means: "separate" units, later "readings" of its result, '
        'or in life data "repairs"',
    ),
    "as_of": Option(_LIFE, "the date on which survivors with no date were last seen working"),
    "date_order": Option(_LIFE, '"day first" or "month first", where the dates leave it in doubt'),
    "where": Option(_ALL, "the group of rows to read, such as Celsius=85", "texts"),
    "ignore_columns": Option(_ALL, "columns that do not matter, with commas between", "texts"),
    "sheet": Option(_ALL, "a workbook's sheet, by name or by number from 1"),
    "decimal": Option(_ALL, 'the decimal mark, "." or ",", where the numbers leave it in doubt'),
    "encoding": Option(_ALL, "the text's encoding, if it is not Unicode or Western Windows"),
}
_REPEATS = {
    LIFE: ("readings", "repairs", "separate"),
    PASS_FAIL: ("readings", "separate"),
    VALUES: ("separate",),
}


def options_of(reader: str) -> dict[str, Option]:
    """The options that a reader takes."""
    return {name: one for name, one in OPTIONS.items() if reader in one.readers}


def checked(reader: str, given: Options) -> Options:
    """Every option, with those that can be judged without the file checked."""
    options = {name: given.get(name) for name in OPTIONS}
    choices = {"decimal": (".", ","), "date_order": ORDERS, "every_row": ("failed", "survived")}
    for name, allowed in (choices | {"repeats": _REPEATS[reader]}).items():
        if options[name] is not None:
            check.choice(name, options[name], allowed)
    if options["on_test"] is not None:
        options["on_test"] = check.single("on_test", check.count("on_test", given["on_test"], 1))
    if options["runout"] is not None:
        options["runout"] = check.single("runout", check.positive("runout", given["runout"]))
    return options


def listed(given: Any) -> list[Any]:
    """One value or several, as a list."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]
