"""The table of layouts, and the choice among them."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from zfr._core.checks import InputError
from zfr.tables._infer import ages, counts, levels, status, values, wide
from zfr.tables._layout import Layout
from zfr.tables._options import LIFE, PASS_FAIL, VALUES


class Entry(NamedTuple):
    """A layout: which readers know it, whether it fits a table, and the steps that fill it in.

    One of a lower ``rank`` is more particular, and wins. Where two of one rank fit, the user is
    asked, in the words of the first one's ``question`` if it has any.
    """

    name: str
    readers: tuple[str, ...]
    rank: int
    fits: Callable[[Layout], object]
    steps: tuple[Callable[[Layout], Layout], ...]
    question: Callable[[Layout], str] | None = None


def _ages_or_level(layout: Layout) -> Layout:
    return ages.with_ages(layout) if layout.reader == LIFE else levels.with_level(layout)


def _by_row(*steps: Callable[[Layout], Layout]) -> tuple[Callable[[Layout], Layout], ...]:
    """The steps for a table in which each row has one age or level."""
    return (_ages_or_level, *steps, ages.with_totals)


def _has_counts(layout: Layout) -> bool:
    return "counts" in counts.meanings_of_numbers(layout)


def _has_status(layout: Layout) -> bool:
    return "status" in counts.meanings_of_numbers(layout) and bool(status.candidates(layout))


def _with_failures(layout: Layout) -> Layout:
    return layout.picking("failed", layout.counting("failed"))


def _has_on_test(layout: Layout) -> bool:
    return layout.gives("on_test")


_LIFE, _BOTH, _VALUES = (LIFE,), (LIFE, PASS_FAIL), (VALUES,)
_STATUS = _by_row(counts.with_count, status.with_status)
LAYOUTS = (
    Entry("two columns", _LIFE, 0, wide.has_two_columns, (wide.with_two_columns,)),
    Entry("read points", _BOTH, 0, wide.read_points, (wide.with_read_points,)),
    Entry("Nevada chart", _LIFE, 0, wide.month_columns, (wide.with_months,)),
    Entry("inspections", _LIFE, 1, _has_on_test, (ages.with_ages, counts.with_inspections)),
    Entry("fractions", _BOTH, 1, counts.fraction_columns, (counts.with_fractions, *_by_row())),
    Entry("ticks", _BOTH, 1, counts.tick_columns, _by_row(counts.with_ticks)),
    Entry("failures per machine", _LIFE, 2, counts.is_by_machine, (ages.with_ages, _with_failures)),
    Entry("failures alone", _BOTH, 3, counts.bare_failures, (counts.refuse_bare_failures,)),
    Entry("counts", _BOTH, 4, _has_counts, _by_row(counts.with_counts), counts.one_or_all),
    Entry("status", _BOTH, 4, _has_status, _STATUS),
    Entry("no status", _BOTH, 5, lambda _: True, _STATUS),
    Entry("subgroups", _VALUES, 0, values.has_subgroups, (values.with_subgroups,)),
    Entry("values", _VALUES, 1, lambda _: True, (values.with_values,)),
)


def _choose(layout: Layout) -> Entry:
    known = [entry for entry in LAYOUTS if layout.reader in entry.readers]
    first = next(entry for entry in known if entry.fits(layout))
    rivals = [e for e in known if e is not first and e.rank == first.rank and e.fits(layout)]
    if rivals and first.question:
        raise InputError(first.question(layout))
    if rivals:
        raise InputError(
            f"the table could be read as {first.name} or as {rivals[0].name}: give ignore_columns "
            "for the columns that do not belong to the right one"
        )
    return first


def filled_in(layout: Layout) -> Layout:
    """The one layout that fits, with all its columns."""
    counts.check_options(layout)
    entry = _choose(layout)
    for step in entry.steps:
        layout = step(layout)
    return replace(layout, name=entry.name)
