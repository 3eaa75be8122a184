"""Which rows are failures, from a column of words, flags or failure modes."""

import re
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from zfr._core import checks as check
from zfr._core.checks import InputError
from zfr.tables import _codes as codes
from zfr.tables._codes import FLAGS, code
from zfr.tables._numbers import is_number
from zfr.tables._select import listed
from zfr.tables._table import Table, some
from zfr.tables._workbook import Uncalculated

Code: TypeAlias = str | float | Iterable[str | float] | None
_Meanings: TypeAlias = dict[str, bool | None]
#: In a column of failure modes, these say that there was none.
_NO_MODE = {"none", "no fault", "no defect", "0"}
#: A mode that is worded so may be a reason for taking a sound unit off, and is not guessed.
_PERHAPS_SOUND = re.compile(
    r"\b(not?|none|still|ok|nff|ntf|pm|remov\w*|schedul\w*|prevent\w*|planned|stop\w*|operat\w*"
    r"|service|running|working|withdr\w*|retire\w*|end\w*|complete\w*|susp\w*|cens\w*|upgrade\w*)\b"
)
_COUNTS = (
    "; or, if columns count the units, give failed_column with tested_column (all the units) or "
    "with passed_column (those that did not fail)"
)


def _codes(table: Table, column: int) -> list[str]:
    return list(dict.fromkeys(map(code, table.distinct(column))))


def _word(table: Table, column: int, text: str) -> bool | None:
    if table.is_a(column, "mode"):  # where a single letter is a mode's name
        return False if text in _NO_MODE else codes.failed(text) if len(text) > 1 else None
    return codes.failed(text)


def _wanted(failed_code: Code, present: list[str]) -> list[str]:
    """The codes. One that is not in the column may be several, with commas between."""
    if isinstance(failed_code, str) and code(failed_code) not in present:
        return [code(part) for part in failed_code.split(",")]
    if isinstance(failed_code, str) and all(part in present for part in failed_code.split(",")):
        return failed_code.split(",")
    return [code(one) for one in listed(failed_code)]


def _by_code(table: Table, column: int, present: list[str], failed_code: Code) -> _Meanings:
    wanted, modes = _wanted(failed_code, present), table.is_a(column, "mode")
    known = {c: None if c == "f" and "t" in wanted else _word(table, column, c) for c in present}
    others = [c for c in present if c and c not in wanted and known[c] is None]
    by_name = modes or not any(is_number(c) or c in FLAGS or codes.failed(c) for c in wanted)
    fits = all(
        (c in present or (not by_name and (c in (*FLAGS, "2") or codes.failed(c))))
        and known.get(c) is not False
        for c in wanted
    )
    coded = not modes and any(is_number(c) or c in FLAGS.keys() - {"f"} for c in [*wanted, *others])
    if not (wanted and fits) or (len(others) > 1 and coded):
        raise InputError(
            f"failed_code={failed_code!r} does not sort column {table.name(column)} into failed "
            f"and survived: it holds {some(map(repr, present), 8)}. Give every code that means "
            "failed, with commas between, and mark all other rows with one code"
        )
    if not by_name and others and (len(others) > 1 or False in known.values()):
        if coded:  # beside a word for survival, a second code is suspect
            return known | dict.fromkeys(wanted, True)
        table.doubts.append(
            f"in column {table.name(column)}, {some(map(repr, others), 8)} were taken to have "
            "survived: add to failed_code any that are failures, and write Suspended for the rest"
        )
    return known | dict.fromkeys(others, False) | dict.fromkeys(wanted, True)


def _meanings(table: Table, column: int, present: list[str], failed_code: Code) -> _Meanings:
    if failed_code is not None:
        return _by_code(table, column, present, failed_code)
    known = {c: _word(table, column, c) for c in present}
    says_failed = table.is_a(column, "failed")
    if says_failed or table.is_a(column, "survived"):
        if present == ["f"] and says_failed:
            return {"f": None}  # "failed", or "false"
        if "f" not in present or "t" in present:
            return known | {c: FLAGS[c] == says_failed for c in present if c in FLAGS}
    if table.is_a(column, "mode") and False in known.values():
        modes = [c for c in present if c and known[c] is None and not _PERHAPS_SOUND.search(c)]
        return known | dict.fromkeys(modes, True)
    return known


def _unclear(table: Table, column: int, meanings: _Meanings, failed_code: Code) -> InputError:
    cells = [cell for cell in table.distinct(column) if meanings[code(cell)] is None]
    problem = "does not say whether the unit failed"
    if not cells[0]:
        return table.bad_cell(cells[0], column, f"{problem}: write Failed or Suspended there")
    if cells[0].endswith("%"):
        return table.bad_cell(cells[0], column, "is a percentage: enter the number that failed")
    if failed_code is None and (False not in meanings.values() or is_number(cells[0])):
        return table.bad_cell(
            cells[0], column, f"{problem}: give failed_code, the code that means failed"
        )
    failures = [*map(str, listed(failed_code)), *filter(None, cells[:8])]
    if table.is_a(column, "mode"):
        failures = [cell for cell in table.sample(column) if meanings[code(cell)]] or failures
    named = ",".join(failures)
    return table.bad_cell(
        cells[0],
        column,
        f"{problem}: give failed_code={named!r} if that lists the failures, and otherwise write "
        "Failed or Suspended there",
    )


def _read(table: Table, column: int, failed_code: Code) -> tuple[np.ndarray, str]:
    for cell in table.sample(column):
        if isinstance(cell, Uncalculated):
            raise table.bad_cell(cell, column, "")
    meanings = _meanings(table, column, _codes(table, column), failed_code)
    if None in meanings.values():
        raise _unclear(table, column, meanings, failed_code)
    present = [c for c in _codes(table, column) if c in meanings]
    said = "; ".join(f"{c!r} means {'failed' if meanings[c] else 'survived'}" for c in present[:20])
    return table.each(column, lambda cell: meanings[code(cell)]), f"Status: {said}."


def results(table: Table, column: int) -> set[bool | None]:
    """What the column's cells say as status words. One with many different cells says nothing."""
    if len(table.distinct(column)) >= 100:
        return {None}
    present = _codes(table, column)
    sides = any(map(codes.LEFT.fullmatch, present)) or any(map(codes.INTERVAL.fullmatch, present))
    if sides and not table.is_a(column, "status"):
        return {None}  # "Left" may be where a part was fitted
    return {_word(table, column, c) for c in present if c}


def _candidates(table: Table, failed_code: Code) -> list[int]:
    if (named := table.given.get("status")) is not None:
        return [named]
    unused = table.unused()
    found = table.having("status", "failed", "survived")
    found = found or [
        i for i in unused if results(table, i) == {True, False} and all(table.distinct(i))
    ]
    modes = table.having("mode")
    return found or [i for i in modes if failed_code is not None or False in results(table, i)]


def _one_mode(table: Table, status: list[int], failed_code: Code) -> int | None:
    """The column, other than the status, that holds the failure mode asked for."""
    if failed_code is None or not status:
        return None
    for column in status:
        present = _codes(table, column)
        if set(_wanted(failed_code, present)) <= set(present):
            return None
    for column in [*table.having("mode"), *table.unused()]:
        if column not in status and len(table.distinct(column)) < 1000:
            present = _codes(table, column)
            wanted = _wanted(failed_code, present)
            named = not any(is_number(c) or c in FLAGS or codes.failed(c) for c in wanted)
            if set(wanted) <= set(present) and (named or table.is_a(column, "mode")):
                return column
    return None


def _of_mode(table: Table, failed: np.ndarray, column: int, failed_code: Code) -> np.ndarray:
    wanted = _wanted(failed_code, _codes(table, table.use(column, "failure mode")))
    unknown = failed & table.each(column, lambda cell: cell.lower() in codes.BLANKS)
    table.refuse(unknown, column, "leaves a failure with no mode: write its mode there")
    table.notes.append(
        f"Only failures by {some(map(repr, wanted))} count. The others are taken as suspensions."
    )
    return np.asarray(failed & table.each(column, lambda cell: code(cell) in wanted))


def _no_status(table: Table, every_row: str | None) -> np.ndarray:
    for column in table.unused():
        said = results(table, column)
        spelt = [cell for cell in table.sample(column) if len(cell) > 1 and codes.is_status(cell)]
        if spelt and every_row is None:
            raise InputError(
                f"column {table.name(column)} holds {spelt[0]!r}, and may say which units failed: "
                f"give {table.option('status_column', column)} if so, and otherwise "
                f"{table.option('ignore_columns', column)}"
            )
        if spelt and (every_row != "failed") in said:
            raise InputError(f"every_row was given, but {table.name(column)} holds a status")
    if every_row is None:
        for column in table.having("mode"):
            if table.sample(column) and not all(table.distinct(column)):
                raise table.bad_cell("", column, "may be a survivor: write Suspended there if so")
        counts = _COUNTS * any(map(table.has_numbers, table.unused()))
        raise InputError(
            f"no status column says which units failed (the columns are {table.listing()}): give "
            f"status_column{counts}; or, if all had the same result, give every_row='failed' or "
            "every_row='survived'"
        )
    table.notes.append(f"Every row is taken to have {every_row}, as every_row says.")
    return np.full(len(table.places), every_row == "failed")


def _agreed(table: Table, found: list[int], failed_code: Code) -> np.ndarray:
    """The reading of columns that could each be the status, and must agree."""
    readings, errors = {}, []
    for candidate in found:
        try:
            readings[candidate] = _read(table, candidate, failed_code)
        except InputError as error:
            sample = table.sample(candidate)
            if len(found) == 1 or any(isinstance(cell, Uncalculated) for cell in sample):
                raise
            if any(code(cell) in FLAGS or codes.is_status(cell) for cell in sample):
                errors.append(error)  # a column of remarks, with no status in it, is passed over
    if errors or len({failed.tobytes() for failed, _ in readings.values()}) != 1:
        raise InputError(
            f"the status could be in any of the columns {table.listing(found)}: give status_column"
            + _COUNTS * all(map(table.has_numbers, found))
        )
    for column in readings:
        table.use(column, "status")
    failed, note = next(iter(readings.values()))
    table.notes.append(note)
    return failed


def statuses(
    table: Table, failed_code: Code, every_row: str | None, implied: np.ndarray | None
) -> np.ndarray:
    """True for each row that failed. ``implied`` is what the ages themselves say, if anything."""
    found = _candidates(table, failed_code)
    if every_row is not None:
        check.choice("every_row", every_row, ("failed", "survived"))
        if found:
            raise InputError(f"every_row was given, but {table.listing(found)} holds a status")
    if not found and implied is not None and every_row is None and failed_code is None:
        return implied
    if not found:
        return _no_status(table, every_row)
    if (mode := _one_mode(table, found, failed_code)) is None:
        return _agreed(table, found, failed_code)
    try:
        failed = _agreed(table, found, None)
    except InputError as error:
        raise InputError(
            f"failed_code names a mode in column {table.name(mode)}, so the status must be in "
            f"words, such as Failed and Suspended, or give {table.option('status_column', mode)}"
        ) from error
    return _of_mode(table, failed, mode, failed_code)
