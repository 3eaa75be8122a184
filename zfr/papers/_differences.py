"""How much each difference from print matters, and where the book explains it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from zfr._core import checks as check
from zfr.papers._folders import PAPERS, record
from zfr.papers._format import EFFECTS
from zfr.papers._ledger import Misprint, Row, entries, misprints


@dataclass(frozen=True)
class Difference:
    """A result or a statement that does not agree, with its effect and its place in the book."""

    item: Row | Misprint
    effect: str
    part: str
    section: str
    advice: str  #: what to use in its place, where that is not the recomputed value

    @property
    def page(self) -> str:
        """The notebook that explains it, under ``notebooks`` and without a suffix."""
        return _page(self.item.paper, self.part)

    @property
    def anchor(self) -> str:
        """The name that the book gives to the section's heading."""
        return re.sub(r"[^\w\- ]", "", self.section.lower()).replace(" ", "-")


def part_of(item: dict[str, Any]) -> str:
    """The part of a long reproduction that holds a result, or "" for its first page."""
    return str(item.get("part", ""))


def _page(paper: str, part: str) -> str:
    return f"{record(paper)['folder']}/reproduction{'-' if part else ''}{part}"


def differences(paper: str) -> list[Difference]:
    """Every difference in ``paper``, the gravest first."""
    data, found = record(paper), []
    items: list[tuple[Row | Misprint, dict[str, Any]]] = [
        (row, data["results"][entry.name])
        for entry in entries(paper)
        for row in entry.rows
        if row.verdict != "agrees"
    ]
    items += [(slip, data["misprints"][slip.where]) for slip in misprints(paper=paper)]
    for item, declared in items:
        if not item.note:
            raise check.InputError(f"{paper}, {item.where}: {item.problem}")
        place = part_of(declared), declared["section"]
        found.append(Difference(item, declared["effect"], *place, declared.get("advice", "")))
    return sorted(found, key=lambda difference: [*EFFECTS].index(difference.effect))


def _lines(paper: str) -> Iterator[list[str]]:
    results, found = record(paper)["results"], differences(paper)
    effects = {difference.item: EFFECTS[difference.effect] for difference in found}
    for entry in entries(paper):
        page = _page(paper, part_of(results[entry.name]))
        for row in entry.rows:
            computed = "" if row.computed is None else f"{row.computed:.10g}"
            judged = [row.printed, computed, row.verdict, effects.get(row, "")]
            yield [paper, row.where, *judged, row.note, page, row.kind, str(row.digits)]
    for difference in found:
        if isinstance(slip := difference.item, Misprint):
            judged = [slip.reads, slip.should_read, "misprint", effects[slip]]
            yield [paper, slip.where, *judged, slip.note, difference.page, "", ""]


def as_csv(paper: str | None = None) -> str:
    """One paper's ledger, or all: each paper's results, then its equations and statements."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    judged = ["printed", "computed", "verdict", "effect"]
    writer.writerow(["paper", "where", *judged, "note", "page", "kind", "digits"])
    for key in PAPERS if paper is None else [paper]:
        writer.writerows(_lines(key))
    return text.getvalue()
