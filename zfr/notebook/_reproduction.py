"""Setting a notebook's own results beside what a paper prints."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from zfr._core import checks as check
from zfr._core.rounding import given
from zfr._render.text import Marked, boxed
from zfr.notebook._ledger import correction, in_full, link, plain, show_grid, show_ledger
from zfr.notebook._text import say, table
from zfr.papers import (
    EFFECTS,
    Difference,
    Entry,
    Grid,
    Row,
    changed,
    differences,
    digits_tested,
    entries,
    headline,
    part_of,
    record,
    untouched_misprints,
)

_EDITED = "Not the ledger's value: has the calculation been edited, or is this an older copy?"


def _same(first: Any, second: Any) -> bool:
    """Whether two results are equal, but for the noise of different routes to them."""
    one, other = (
        np.ravel(np.array(value.values if isinstance(value, Grid) else value, dtype=float))
        for value in (first, second)
    )
    return one.shape == other.shape and np.allclose(one, other, 1e-7, 1e-300, equal_nan=True)


def _line(entry: Entry) -> list[str]:
    if not entry.rows:
        return [entry.name, "", plain(entry.value), "your inputs"]
    row = entry.rows[0]
    agrees = row.verdict == "agrees"
    if row.kind != "result":
        verdict = f"{row.verdict} ({row.kind}, not counted)"
    else:
        verdict = f"agrees to {digits_tested([row])}" if agrees else row.verdict
    return [row.where, row.printed, in_full(row), verdict if agrees else Marked(verdict)]


def _summed_up(difference: Difference) -> str:
    item = difference.item
    if isinstance(item, Row):
        printed, ours = item.printed, in_full(item)
    else:
        printed, ours = item.reads, item.should_read
    effect = EFFECTS[difference.effect]
    if difference.advice:
        effect += f". **{difference.advice}**"
    return f"| {link(difference)} | {printed} | {ours} | {effect} |"


def _input(value: Any) -> str:
    if value is None:
        return "None"
    return f"[{'; '.join(map(given, np.ravel(value)))}]" if np.ndim(value) else given(value)


class Reproduction:
    """One paper's ledger, recomputed from a notebook's parameters.

    A result is compared with print only while the inputs that it depends on are the paper's.
    Inputs that cannot go together raise ``InputError``.
    """

    def __init__(self, paper: str, **inputs: Any) -> None:
        self._paper = paper
        self._changes = changed(paper, **inputs)
        self._entries = {entry.name: entry for entry in entries(paper, **inputs)}
        self._misprints = {slip.where: slip for slip in untouched_misprints(paper, self._changes)}
        for row in (row for entry in self._entries.values() for row in entry.rows):
            if row.problem:
                raise AssertionError(f"{row.where}: {row.problem}")

    @property
    def changed(self) -> frozenset[str]:
        """The names of the inputs that are not those stored with the page."""
        return frozenset(self._changes)

    def summary(self, part: str | None = None) -> None:
        """Count the verdicts and link each difference, for the paper or for one ``part`` of it."""
        data = record(self._paper)
        if part is not None:
            items = [*data["results"].values(), *data["misprints"].values()]
            check.choice("part", part, sorted({*map(part_of, items)}))
        if self._changes:
            listed = ", ".join(
                f"`{name}` = {_input(value)}" for name, value in self._changes.items()
            )
            warning = (
                f"**You changed {listed}.** Calculations, tables and figures follow your inputs. "
                "Where a result depends on them, the comparison with print is left out. Text "
                "that names the paper's example still describes that example."
            )
            return say(boxed("alert alert-warning", warning))
        rows = [
            row
            for name, entry in self._entries.items()
            if part in (None, part_of(data["results"][name]))
            for row in entry.rows
        ]
        found = [d for d in differences(self._paper) if part in (None, d.part)]
        slips = sum(not isinstance(difference.item, Row) for difference in found)
        lines = [
            "| Place | Printed | Ours | Effect |",
            "|---|---|---|---|",
            *map(_summed_up, found),
        ]
        text = headline(rows) if rows else ""
        if slips:
            text += f" Equations or statements that fail a check: {slips}."
        say("\n".join([text.strip(), "", *(lines if found else [])]))

    def compare(self, results: Mapping[str, Any]) -> None:
        """Judge your values against print. Each key is the name of a result in the ledger."""
        for name in results:
            check.choice("a result's name", name, self._entries)
        self._show([self._entries[name].with_value(value) for name, value in results.items()])

    def evidence(self, where: str, *, as_printed: float, corrected: float, expected: float) -> None:
        """Show a misprint with your evidence: one quantity by each form, and by another route."""
        check.choice("where", where, record(self._paper)["misprints"])
        if where not in self._misprints:
            return say(f"The evidence on *{where}* needs the paper's own inputs, so is left out.")
        ledgers = self._misprints[where]
        values = [float(as_printed), float(corrected), float(expected)]
        slip = replace(ledgers, as_printed=values[0], as_corrected=values[1], expected=values[2])
        caption = f"{slip.check}."
        if slip.problem:
            caption += f" Here {slip.problem}."
        if not _same(values, [ledgers.as_printed, ledgers.as_corrected, ledgers.expected]):
            caption += f" {_EDITED}"
        say(f"**{where}.** {correction(slip)}")
        cells = [plain(float(f"{value:.9g}")) for value in values]  # without the noise of a search
        table(["As printed", "As corrected", "Expected"], [cells], caption)

    def _show(self, chosen: list[Entry]) -> None:
        lines = []
        for entry in chosen:
            remark = "" if _same(entry.value, self._entries[entry.name].value) else _EDITED
            if isinstance(entry.value, Grid):
                show_grid(entry, remark)
            else:
                *values, verdict = _line(entry)
                lines.append([*values, Marked(f"{verdict}. {remark}") if remark else verdict])
        if lines:
            table(["Result", "Printed", "Recomputed", "Verdict"], lines)

    def show(self, *starts: str) -> None:
        """Show the ledger's results that have these names, or failing that, names that begin so."""
        whole = set(self._entries).intersection(starts)
        partial = tuple(set(starts) - whole)
        chosen = [
            e for name, e in self._entries.items() if name in whole or name.startswith(partial)
        ]
        if not chosen:
            raise KeyError(f"no result of {self._paper} begins with {starts}")
        self._show(chosen)

    def conclude(self, text: str) -> None:
        """List every difference from print, then ``text``, unless the inputs were changed."""
        if all(entry.rows for entry in self._entries.values()):
            show_ledger(self._paper)
            say(text)
        else:
            say("The inputs are not the paper's, so the comparison with print is left out.")
