"""Which column says whether a unit failed, and what each of its words, flags or modes means."""

import re
from dataclasses import replace
from typing import TypeAlias

from zfr._core.checks import InputError
from zfr.tables._cells import ages, prose, results
from zfr.tables._cells.numbers import Uncalculated, is_number
from zfr.tables._cells.results import FLAGS, NO_MODE, code
from zfr.tables._layout import Layout, Weight
from zfr.tables._options import LIFE, listed
from zfr.tables._table import Column, listing, some

_Meanings: TypeAlias = dict[str, bool | None]
#: A mode that is worded so may be a reason for taking a sound unit off, and is not guessed.
_PERHAPS_SOUND = re.compile(
    rf"{results.ROUTINE.pattern}|\b(not?|none|ok|remov\w*|stop\w*|operat\w*|service|running|working"
    r"|withdr\w*|end\w*|complete\w*|susp\w*|cens\w*)\b"
)
_COUNTS = (
    "; or, if columns count the units, give failed_column with tested_column (all the units) or "
    "with passed_column (those that did not fail)"
)


def _present(column: Column) -> list[str]:
    return list(dict.fromkeys(map(code, column.distinct)))


def _word(column: Column, text: str) -> bool | None:
    if column.is_a("mode"):  # where a single letter is a mode's name
        return False if text in NO_MODE else results.failed(text) if len(text) > 1 else None
    return results.failed(text)


def _is_generic(text: str) -> bool:
    """Whether a code could mean failed in any table, and so is no failure mode's name."""
    return is_number(text) or text in FLAGS or bool(results.failed(text))


def _wanted(layout: Layout, present: list[str]) -> list[str]:
    """The codes that mean failed. One that is not in the column may be several, with commas."""
    given = layout.options["failed_code"]
    if isinstance(given, str) and (code(given) not in present or {*given.split(",")} <= {*present}):
        given = given.split(",")
    return [code(one) for one in listed(given)]


def _by_code(layout: Layout, column: Column) -> tuple[_Meanings, list[str]]:
    """The meanings that ``failed_code`` gives, and the codes that were only assumed to survive."""
    present = _present(column)
    wanted, modes = _wanted(layout, present), column.is_a("mode")
    known = {c: None if c == "f" and "t" in wanted else _word(column, c) for c in present}
    others = [c for c in present if c and c not in wanted and known[c] is None]
    by_name = modes or not any(map(_is_generic, wanted))
    # A table with no failure lacks the code for one.
    may_lack = {c for c in wanted if not by_name and (c in (*FLAGS, "2") or results.failed(c))}
    fits = {*wanted} <= {*present, *may_lack} and False not in map(known.get, wanted)
    coded = not modes and any(is_number(c) or c in FLAGS.keys() - {"f"} for c in [*wanted, *others])
    if not (wanted and fits) or (len(others) > 1 and coded):
        raise InputError(
            f"failed_code={layout.options['failed_code']!r} does not sort column {column.name} "
            f"into failed and survived: it holds {some(map(repr, present), 8)}. Give every code "
            "that means failed, with commas between, and mark all other rows with one code"
        )
    # Beside a word for survival, a second code is suspect.
    suspect = others if not by_name and (len(others) > 1 or False in known.values()) else []
    survivors = dict.fromkeys([] if suspect and coded else others, False)
    return known | survivors | dict.fromkeys(wanted, True), suspect


def _by_words(layout: Layout, column: Column) -> _Meanings:
    present = _present(column)
    known = {c: _word(column, c) for c in present}
    unknown = [c for c in present if c and known[c] is None]
    says_failed = column.is_a("failed")
    if says_failed and present == ["f"]:
        return {"f": None}  # "failed", or "false"
    if column.is_a("failed", "survived") and ("f" not in present or "t" in present):
        return known | {c: FLAGS[c] == says_failed for c in present if c in FLAGS}
    if column.is_a("reason"):
        known |= {c: False for c in unknown if results.ROUTINE.search(c)}
        known |= {c: True for c in unknown if prose.tells_of_failure(c, of_a_unit=True)}
    elif column.is_a("mode") and False in known.values():
        known |= {c: True for c in unknown if not _PERHAPS_SOUND.search(c)}
    return known


def _unclear(layout: Layout, column: Column, meanings: _Meanings) -> InputError:
    cells = [cell for cell in column.distinct if meanings[code(cell)] is None]
    problem, given = "does not say whether the unit failed", layout.options["failed_code"]
    words = "Failed or Suspended" if layout.reader == LIFE else "Pass or Fail"
    if results.is_blank(cells[0]) or prose.other_concern(cells[0], may_run_on=False):
        return column.error(cells[0], f"{problem}: write {words} there, if it has a result")
    if cells[0].endswith("%"):
        return column.error(cells[0], "is a percentage: enter the number that failed")
    if given is None and (False not in meanings.values() or is_number(cells[0])):
        return column.error(cells[0], f"{problem}: give failed_code, the code that means failed")
    failures = [*map(str, listed(given)), *filter(None, cells[:8])]
    if column.is_a("mode", "reason"):
        failures = [cell for cell in column.sample if meanings[code(cell)]] or failures
    advice = f"give failed_code={','.join(failures)!r} if that lists the failures"
    return column.error(cells[0], f"{problem}: {advice}, and otherwise write {words} there")


def _reading(layout: Layout, column: Column, *, by_code: bool) -> Layout:
    """The layout, if this column is the status."""
    for cell in column.sample:
        if isinstance(cell, Uncalculated):
            raise column.error(cell, "")
    meanings, suspect = _by_code(layout, column) if by_code else (_by_words(layout, column), [])
    if column.is_a("reason") and layout.one("end date"):  # a unit in service has no reason yet
        meanings |= {code(cell): False for cell in column.distinct if results.is_blank(cell)}
    if None in meanings.values():
        raise _unclear(layout, column, meanings)
    if suspect:
        text = (
            f"in column {column.name}, {some(map(repr, suspect), 8)} were taken to have survived: "
            "add to failed_code any that are failures, and write Suspended for the rest"
        )
        layout = layout.assuming(Weight.DOUBT, text, column)
    sure = {c: bool(meanings[c]) for c in _present(column)}
    said = "; ".join(f"{c!r} means {'failed' if sure[c] else 'survived'}" for c in [*sure][:20])
    return replace(layout, meanings=sure).using([column], "status").noting(f"Status: {said}.")


def _said(column: Column) -> set[bool | None]:
    """What the cells say as status words. "Left" may be where a part was fitted."""
    sides = any(results.LEFT.fullmatch(c) or results.INTERVAL.fullmatch(c) for c in column.codes)
    if sides and not column.is_a("status"):
        return {None}
    return {_word(column, text) for text in column.codes}


def _marks_runouts(layout: Layout, column: Column) -> bool:
    """Whether a column remarks on the units that ran out, and on no other's status."""
    marked = [cell for cell in column.sample if results.RAN_OUT.search(code(cell))]
    others = any(results.failed(cell) is not None for cell in column.sample if cell not in marked)
    return (
        layout.reader == LIFE
        and bool(marked)
        and not others
        and "" in column.distinct
        and not column.is_a("mode")
    )


def candidates(layout: Layout) -> list[Column]:
    """The columns that could be the status."""
    if named := layout.one("status"):
        return [named]
    unused = [c for c in layout.unused if not (c.is_calendar or _marks_runouts(layout, c))]
    found = [column for column in unused if column.is_a("status", "failed", "survived")]
    full = [column for column in unused if None not in _said(column) and all(column.cells)]
    found = found or [column for column in full if _said(column) == {True, False}]
    coded = layout.options["failed_code"] is not None
    modes = [c for c in unused if c.is_a("mode") and (coded or False in _said(c))]
    reasons = [
        c
        for c in unused
        if c.is_a("reason") and layout.reader == LIFE and not layout.one("failure date")
    ]
    spelt = [c for c in full if c.sample and all(map(results.is_spelt_status, c.sample))]
    if not (found or modes or layout.gives("every_row") or layout.one("failure date")):
        found = reasons or [column for column in spelt if not column.is_a("remark", "label")]
    return [column for column in found if not column.is_a("plan")] or found or modes


def _mode_column(layout: Layout, status: list[Column]) -> Column | None:
    """The column, other than the status, that holds the failure mode asked for."""

    def wanted_in(column: Column) -> list[str]:
        wanted = _wanted(layout, present := _present(column))
        return wanted if {*wanted} <= {*present} else []

    if layout.options["failed_code"] is None or any(map(wanted_in, status)):
        return None
    for column in [*layout.having("mode"), *layout.unused]:
        wanted = wanted_in(column) if column not in status and len(column.sample) < 200 else []
        if wanted and (column.is_a("mode") or not any(map(_is_generic, wanted))):
            return column
    return None


def _agreed(layout: Layout, found: list[Column], *, by_code: bool) -> Layout:
    """The reading of columns that could each be the status, and must agree."""
    readings, outcomes, unreadable = [], set(), False
    for column in found:
        try:
            readings.append(reading := _reading(layout, column, by_code=by_code))
        except InputError:
            if len(found) == 1 or any(isinstance(cell, Uncalculated) for cell in column.sample):
                raise
            # A column of remarks, with no status in it, is left to the audit.
            unreadable |= any(c in FLAGS or results.failed(c) is not None for c in column.codes)
        else:
            outcomes.add(column.each(lambda cell: reading.meanings[code(cell)]).tobytes())
    if unreadable or len(outcomes) != 1:
        advice = f"give status_column{_COUNTS if any(c.has_numbers for c in found) else ''}"
        raise InputError(f"the status could be in any of the columns {listing(found)}: {advice}")
    return readings[0].using([reading.the("status") for reading in readings], "status")


def _is_implied(layout: Layout) -> bool:
    """Whether the ages or the dates themselves say which units failed."""
    forms = [cell for time in layout.every("time", "total") for cell in time.forms[0]]
    open_ended = layout.one("last_seen") and any(map(ages.is_open, forms))
    return bool(layout.one("failure date") or open_ended or any(map(ages.is_running, forms)))


def _with_runouts(layout: Layout, remarks: Column) -> Layout:
    """Take a remark as the status, if it is known that the units without one failed."""
    to_failure = any(time.is_a("failure times") for time in layout.every("time"))
    if not (to_failure or layout.gives("every_row", "runout")):
        raise InputError(
            f"column {remarks.name} marks run-outs: give every_row='failed' if all the other units "
            "failed"
        )
    meanings = {text: not results.RAN_OUT.search(text) for text in _present(remarks)}
    note = f"Rows marked as run-outs in {remarks.name} survived, and the others failed."
    return replace(layout, meanings=meanings).using([remarks], "status").noting(note)


def _without_status(layout: Layout) -> Layout:
    """Make sure that the ages, the dates, a remark or an option say which units failed."""
    every_row = layout.options["every_row"]
    if _is_implied(layout) and not every_row and layout.options["failed_code"] is None:
        return layout
    remarks = [column for column in layout.unused if _marks_runouts(layout, column)]
    if remarks and every_row != "survived":
        return _with_runouts(layout, remarks[0])
    for column in layout.unused:
        spelt = list(filter(results.is_spelt_status, column.sample))
        if spelt and not layout.gives("every_row", "runout"):
            raise InputError(
                f"column {column.name} holds {spelt[0]!r}, and may say which units failed: give "
                f"{column.option('status_column')} if so, and otherwise "
                f"{column.option('ignore_columns')}"
            )
        if spelt and (every_row == "survived") in _said(column):
            raise InputError(f"every_row was given, but {column.name} holds a status")
    if every_row:
        return layout.noting(f"Every row is taken to have {every_row}, as every_row says.")
    if layout.gives("runout"):
        return layout
    for column in layout.having("mode"):
        if column.sample and not all(column.cells):
            raise column.error("", "may be a survivor: write Suspended there if so")
    counts = _COUNTS if any(column.has_numbers for column in layout.unused) else ""
    raise InputError(
        f"no status column says which units failed (the columns are {listing(layout.table.columns)}"
        f"): give status_column{counts}; or, if all had the same result, give every_row='failed' "
        "or every_row='survived'"
    )


def with_status(layout: Layout) -> Layout:
    """Add the status, and the failure mode that is asked for."""
    if not (found := candidates(layout)):
        return _without_status(layout)
    if layout.gives("every_row"):
        raise InputError(f"every_row was given, but {listing(found)} holds a status")
    if not (mode := _mode_column(layout, found)):
        return _agreed(layout, found, by_code=layout.options["failed_code"] is not None)
    try:
        layout = _agreed(layout, found, by_code=False)
    except InputError as error:
        raise InputError(
            f"failed_code names a mode in column {mode.name}, so the status must be in words, such "
            f"as Failed and Suspended, or give {mode.option('status_column')}"
        ) from error
    modes = tuple(_wanted(layout, _present(mode)))
    note = f"Only failures by {some(map(repr, modes))} count. The others are taken as suspensions."
    return replace(layout, modes=modes).using([mode], "failure mode").noting(note)
