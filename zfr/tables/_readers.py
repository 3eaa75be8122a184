"""The three readers, as Python calls them."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any, TypeAlias, TypeVar, cast

from zfr._core.checks import DataWarning, InputError
from zfr._core.life_data import LifeData, as_life_data, is_censored_data
from zfr.tables._data import Measurements, PassFailData
from zfr.tables._options import LIFE, PASS_FAIL, VALUES, options_of
from zfr.tables._reading import Source, read_table

#: A column's header, or its number from 1. Where a column is optional, 0 says that there is none.
Column: TypeAlias = str | int | None
Code: TypeAlias = str | float | Iterable[str | float] | None
Where: TypeAlias = Mapping[Any, Any] | str | None
Names: TypeAlias = Iterable[str | int] | str | int | None
_Reader = TypeVar("_Reader", bound=Callable[..., Any])


def _with_arguments(reader: str) -> Callable[[_Reader], _Reader]:
    """End a reader's docstring with its arguments, from the one list of options."""

    def document(function: _Reader) -> _Reader:
        lines = ["", "", "Args:", "    path: The file, or the table itself."]
        for name, option in options_of(reader).items():
            lines.append(f"    {name}: {option.help[0].upper()}{option.help[1:]}.")
        function.__doc__ = inspect.cleandoc(function.__doc__ or "") + "\n".join(lines)
        return function

    return document


def _data(reader: str, arguments: dict[str, Any]) -> object:
    reading = read_table(arguments["path"], reader, arguments)
    for text in [*reading.doubts, *reading.cautions]:
        warnings.warn(text, DataWarning, stacklevel=3)
    return reading.data


@_with_arguments(LIFE)
def read_life_data(
    path: Source,
    *,
    failed_code: Code = None,
    time_column: Column = None,
    status_column: Column = None,
    count_column: Column = None,
    failures_column: Column = None,
    suspensions_column: Column = None,
    every_row: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    where: Where = None,
    ignore_columns: Names = (),
    tested_column: Column = None,
    failed_column: Column = None,
    passed_column: Column = None,
    total_column: Column = None,
    last_seen_column: Column = None,
    entry_column: Column = None,
    installed_column: Column = None,
    on_test: float | None = None,
    repeats: str | None = None,
    as_of: date | str | int | None = None,
    date_order: str | None = None,
    runout: float | None = None,
) -> LifeData:
    """Read life data from a CSV, TSV, text or XLSX file, a DataFrame or SciPy's ``CensoredData``.

    Each row gives an age, two ages or two dates, and what became of one unit or of several. Columns
    are found by their headers and their values, or given by header or by number from 1. Anything
    in the file that was not used, and might have mattered, draws a ``DataWarning``.
    """
    arguments = dict(locals())
    if not is_censored_data(path):
        return cast(LifeData, _data(LIFE, arguments))
    if given := [name for name in options_of(LIFE) if arguments[name] not in (None, ())]:
        raise InputError(f"{given[0]} describes a table, but CensoredData has no columns")
    return as_life_data(path)


@_with_arguments(PASS_FAIL)
def read_pass_fail(
    path: Source,
    *,
    failed_code: Code = None,
    level_column: Column = None,
    status_column: Column = None,
    count_column: Column = None,
    tested_column: Column = None,
    failed_column: Column = None,
    every_row: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    where: Where = None,
    ignore_columns: Names = (),
    passed_column: Column = None,
    repeats: str | None = None,
) -> PassFailData:
    """Read pass/fail results from a CSV, TSV, text or XLSX file, or from a DataFrame.

    The file has a result in each row, with or without a count; or counts of units tested (or
    passed) and failed in each row. "Left" counts as failed and "Right" as passed. Columns are
    found by their headers, or given by header or by number from 1. Anything in the file that was
    not used, and might have mattered, draws a ``DataWarning``.
    """
    return cast(PassFailData, _data(PASS_FAIL, locals()))


@_with_arguments(VALUES)
def read_measurements(
    path: Source,
    *,
    value_column: Column = None,
    repeats: str | None = None,
    where: Where = None,
    ignore_columns: Names = (),
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Measurements:
    """Read measurements from a CSV, TSV, text or XLSX file, or from a DataFrame.

    Each row gives one unit's value, which may be negative or zero. Serial numbers, limits and rows
    such as "Mean" are left out. A value that is only a bound, such as ">500", is refused, and so
    are mixed units. An empty cell, or anything else that might have mattered, draws a
    ``DataWarning``.
    """
    return cast(Measurements, _data(VALUES, locals()))
