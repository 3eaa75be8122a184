"""Which columns count units: beside a status, as tested and failed, as 0/77, or as ticks."""

import re
from dataclasses import replace

from zfr._core.checks import InputError
from zfr.tables._cells import results
from zfr.tables._cells.headers import roles
from zfr.tables._cells.numbers import is_number, parse
from zfr.tables._cells.units import words
from zfr.tables._layout import Layout, Weight
from zfr.tables._options import LIFE
from zfr.tables._table import Column, listing

_BY_COUNT = ("tested_column", "failed_column", "passed_column")
_FLAGS = {"0", "1"}
_REPAIRABLE = "vehicle|truck|bus|van|car|aircraft|machine|train|locomotive"


def _by_status(layout: Layout) -> bool:
    """Whether the user's options say that each row has a status."""
    coded = layout.options["failed_code"] is not None
    return coded or layout.gives("every_row", "status_column", "count_column")


def check_options(layout: Layout) -> None:
    """Refuse options that describe two different layouts."""
    if _by_status(layout) and layout.gives(*_BY_COUNT, "on_test") and not fraction_columns(layout):
        raise InputError(
            "tested_column, failed_column, passed_column and on_test count the results, and leave "
            "no use for status_column, count_column, failed_code or every_row"
        )


def count_columns(layout: Layout) -> list[Column]:
    """The columns headed as counts. One headed "Units" may hold "h", and "Parts" their names."""
    named = ("units", "parts", "devices", "duts", "pieces")
    return [c for c in layout.having("count") if c.has_numbers or words(c.header) not in named]


def counting_option(layout: Layout, column: Column) -> str:
    """The argument that would make a column count each row's units, given the other columns."""
    failures = [one for one in layout.table.columns if one.is_a("failed") and one.is_a("several")]
    return column.option(
        "tested_column" if any(one.has_numbers for one in failures) else "count_column"
    )


def _sizes_beside(digit: str, flags: Column, sizes: Column) -> list[float]:
    pairs = set(zip(flags.cells, sizes.cells, strict=True))
    return [parse(size, ".") or 0 for flag, size in pairs if flag.startswith(digit)]


def _meanings_of_flags(layout: Layout, flags: Column, sizes: Column) -> set[str]:
    """Whether 0 and 1 are "counts" among ``sizes``, the "status" of all those units, or either."""
    life = layout.reader == LIFE
    marked, clear = _sizes_beside("1", flags, sizes), _sizes_beside("0", flags, sizes)
    if (most := max(marked, default=1)) <= 1:
        return {"status" if life else "counts"}  # the counts agree, and a life keeps its exact age
    # Units that fail at one age are few. A group as large as those that survived is a sample.
    large = most >= 5 or most >= max(clear, default=5)
    if not life:
        sure = flags.is_a("several") or words(sizes.header) in ("n", "units", "parts", "samples")
        return {"counts"} if sure else {"counts", "status"}
    if large and flags.is_a("several"):
        return {"counts"}
    alike = most in clear and 2 * most >= max(clear)
    return {"counts", "status"} if large and (alike or layout.having("lot")) else {"status"}


def meanings_of_numbers(layout: Layout) -> set[str]:
    """Whether the numbers under "failed" or "passed" are "counts", a "status", or either."""
    failed, passed = layout.counting("failed"), layout.counting("survived")
    if layout.gives(*_BY_COUNT):
        return {"counts"}
    if _by_status(layout) or not (failed or passed):
        return {"status"}
    if layout.counting("tested") or (failed and passed):
        return {"counts"}
    column, life = (failed + passed)[0], layout.reader == LIFE
    sizes = [one for one in count_columns(layout) if one.has_numbers]
    if not sizes or (life and not failed and not column.is_a("passes")):
        return {"status"}
    if column.codes <= _FLAGS:
        return _meanings_of_flags(layout, column, sizes[0])
    return {"counts"}


def one_or_all(layout: Layout) -> str:
    """The question of what a 1 beside a count of units means."""
    flags, sizes = layout.counting("failed", "survived")[0], count_columns(layout)[0]
    return (
        f"a 1 in column {flags.name} may stand for one unit, or for all those in {sizes.name}: "
        f"give {sizes.option('tested_column')} for one, or {sizes.option('count_column')} for all"
    )


def with_count(layout: Layout) -> Layout:
    """Add the column that says how many units share each row's result, if there is one."""
    perhaps, sizes = layout.counting("perhaps count"), layout.counting("tested")
    if "count" in layout.named:
        return layout.picking("count", count_columns(layout) + perhaps + sizes)
    picked = layout.picking("count", sizes or count_columns(layout))
    if count := picked.one("count"):
        name = words(count.header)
        doubtful = [count] if name == "total" or (name == "n" and count.numbers_the_rows) else []
    else:  # a row that has a serial number is one unit, and "Leak count" counts no units
        doubtful = [c for c in perhaps if not (c.numbers_the_rows or layout.having("serial"))]
    if doubtful:
        raise InputError(
            f"column {doubtful[0].name} may or may not count units: give "
            f"{counting_option(layout, doubtful[0])} if it does, and otherwise count_column=0"
        )
    flags = next(iter(layout.counting("failed")), None)
    if count and flags and not _by_status(layout):
        most = max(_sizes_beside("1", flags, count), default=1)
        if most >= 5 or (most > 1 and (flags.is_a("several") or layout.having("lot"))):
            text = f"{one_or_all(layout)}. It was taken for all"
            return picked.assuming(Weight.CAUTION, text, count)
    return picked


def _opposite(layout: Layout, column: Column | None) -> list[Column]:
    """The columns headed as this one is, with "un" or "not" before it."""
    name = words(column.header) if column else ""
    pattern = re.compile(f"(un|not|non|no) ?{re.escape(name)}")
    return [one for one in layout.table.columns if name and pattern.fullmatch(words(one.header))]


def with_counts(layout: Layout) -> Layout:
    """Add two or three of the counts of units tested, failed and passed."""
    layout = layout.picking("failed", layout.having("failed"))
    opposite = _opposite(layout, layout.one("failed"))
    if (named := layout.one("tested")) and named in opposite:
        raise InputError(
            f"column {named.name} seems to count the units that passed, not those tested: "
            f"give {named.option('passed_column')} in place of tested_column"
        )
    layout = layout.picking("tested", layout.having("tested") or count_columns(layout))
    passed = [column for column in opposite if column in layout.unused]
    layout = layout.picking("passed", passed or [c for c in layout.having("survived") if c.sample])
    if len(layout.every("tested", "failed", "passed")) < 2:
        columns = listing(layout.table.columns)
        raise InputError(
            f"give two of tested_column, failed_column and passed_column from {columns}"
        )
    return layout


def bare_failures(layout: Layout) -> Column | None:
    """The column that counts failures, in a table where nothing counts the units."""
    column, found = layout.one("failed"), layout.counting("failed")
    if not column and len(found) == 1 and not (layout.having("status") or _by_status(layout)):
        inspected = (
            layout.reader == LIFE
            and found[0].is_a("several")
            and any(c.is_a("inspection") for c in layout.having("time"))
        )
        if all(map(is_number, found[0].sample)) and (inspected or not found[0].codes <= _FLAGS):
            column = found[0]
    others = layout.having("tested", "count", "survived") + layout.every("tested", "passed")
    return None if others or _opposite(layout, column) else column


def is_by_machine(layout: Layout) -> bool:
    """Whether each row is a machine, or a fleet, that was mended after each failure."""
    names, counted = layout.table.name_column, layout.counting("failed")
    failures = bare_failures(layout)
    if not failures and names and names.says(_REPAIRABLE) and len(counted) == 1:
        # A part's 0 or 1 is its status, but a vehicle runs on after its one failure.
        others = layout.having("tested", "count", "survived", "status") or _by_status(layout)
        failures = counted[0] if counted[0].codes == _FLAGS and not others else None
    if not failures or not (failures.is_a("several") or layout.is_named(failures)):
        return False
    if layout.having("total") or layout.one("total"):
        return True
    of_units = names and (names.is_a("serial", "perhaps serial") or names.mostly("name"))
    return bool(names and of_units and len(names.distinct) == len(names.cells))


def refuse_bare_failures(layout: Layout) -> Layout:
    """Ask for the number of units."""
    column = bare_failures(layout)
    assert column is not None
    advice = "Give tested_column or passed_column, or add a column 'Tested'"
    if layout.reader == LIFE:
        advice = (
            "If they are what each inspection of one group found, give on_test, the number of "
            "units at the start. If each row is a machine that was mended, name it in a column "
            "'Serial'. If each row is another group, give tested_column, or add a column 'Tested'"
        )
    if column.codes <= {"1", "2"}:
        advice += ". If they are codes, give failed_code, the one that means failed"
    raise InputError(
        f"column {column.name} counts failures, but nothing counts the units. {advice}"
    )


def with_inspections(layout: Layout) -> Layout:
    """Add the counts of failures, and of units taken off, among the ``on_test`` units."""
    if is_by_machine(layout):
        raise InputError("on_test is for one group, but each row names its own unit: leave it out")
    layout = layout.picking("failed", layout.counting("failed"))
    if (
        not layout.one("failed")
        or layout.having("tested", "count")
        or layout.one("tested", "passed")
    ):
        raise InputError(
            "on_test goes with a table that counts the failures found at each inspection, and "
            "no other units: leave it out, or give failed_column"
        )
    return layout.picking("passed", layout.having("survived"))


def tick_columns(layout: Layout) -> list[Column]:
    """A column for failed and one for passed, if each unit has a mark in one of them."""
    passed = [column for column in layout.unused if results.failed(column.header) is False]
    found = [*layout.having("failed")[:1], *(layout.having("survived") or passed)[:1]]
    marks = set[str]().union(*(column.codes for column in found))
    ticks = results.TICKS - {"1"} if layout.reader == LIFE else results.TICKS
    counted = "1" in marks and layout.having("tested", "count")
    return (
        found
        if len(found) == 2 and marks and marks <= ticks and not (counted or _by_status(layout))
        else []
    )


def with_ticks(layout: Layout) -> Layout:
    failed, passed = tick_columns(layout)
    return with_count(
        layout.using([failed], "ticks for failed").using([passed], "ticks for passed")
    )


def fraction_columns(layout: Layout) -> list[Column]:
    """The columns of results such as 0/77. Elsewhere these could be dates, or sizes in inches."""
    if layout.gives("every_row", "on_test") or layout.options["failed_code"] is not None:
        return []
    found = layout.every("status", "failed", "passed") or layout.having(
        "status", "failed", "survived"
    )
    found = found or [c for c in layout.unused if not c.is_a("year", "label", "remark", "serial")]
    return [c for c in found if c.sample and results.FRACTION.fullmatch(c.sample[0])]


def fraction_parts(layout: Layout, columns: list[Column]) -> Layout:
    """Add what the two counts are: by the header, or else by which can be the failures."""
    column = columns[0]
    matches = (results.FRACTION.fullmatch(cell) for one in columns for cell in one.distinct)
    pairs = [(int(found[1]), int(found[2])) for found in matches if found]
    few_first = all(2 * first < second for first, second in pairs)

    def said(kinds: tuple[str, ...]) -> Layout:
        return replace(layout, parts=kinds).noting(f"Results are read as {'/'.join(kinds)}.")

    for halves in re.findall(r"([^/()\[\]]*)/([^/()\[\]]*)", column.header[:80]):
        kinds = tuple(
            min(roles(half) & {"failed", "survived"}, default="tested") for half in halves
        )
        # "Pass/Fail" also heads any column of results.
        if kinds[0] != kinds[1] and not (kinds == ("survived", "failed") and few_first):
            return said(kinds)
    purpose, seconds = layout.used.get(column), [second for _, second in pairs]
    if purpose == "passed" or column.is_a("survived"):
        return said(("survived", "tested"))
    headed = purpose == "failed" or (column.is_a("failed") and all(seconds))
    if headed or (few_first and not column.is_a("passes")):
        return said(("failed", "tested"))
    if not any(seconds):
        return said(("tested", "failed"))
    raise InputError(
        f"column {column.name} does not say what its two counts are: head it Failed/Tested, "
        "Passed/Tested or Tested/Failed, or give each count a column of its own"
    )


def with_fractions(layout: Layout) -> Layout:
    if len(found := fraction_columns(layout)) > 1:
        raise InputError(
            f"each of the columns {listing(found)} holds results: give status_column for the one "
            "that counts, or head each with the age of its reading, such as '500 h'"
        )
    return fraction_parts(layout, found).using(found, "results")
