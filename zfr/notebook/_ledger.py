"""The ledger in words and tables: results beside print, and the differences between them."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

import numpy as np

from zfr._core import checks as check
from zfr._core.rounding import number
from zfr._render.text import Marked
from zfr.notebook._text import say, table
from zfr.papers import (
    EFFECTS,
    PAPERS,
    VERDICTS,
    Difference,
    Entry,
    Misprint,
    Row,
    differences,
    digits_tested,
    ledger,
    not_counted,
    record,
)


def _like_print(row: Row, more: int = 0) -> str:
    """The computed value in the printed one's notation, with ``more`` digits."""
    if row.computed is None:
        return "none"
    _, digits, exponent = Decimal(row.printed).as_tuple()
    value = Decimal(f"{row.computed:.14g}")
    if "e" in row.printed and value:
        return f"{value:.{len(digits) - 1 + more}e}"
    return f"{value:.{max(-int(exponent), 0) + more}f}" if value else "0"


def in_full(row: Row) -> str:
    """The computed value, with enough digits to show why it has its verdict."""
    printed = Decimal(row.printed)
    if row.computed is None:
        return "none"
    for more in range(12):
        shown = Decimal(text := _like_print(row, more))
        if shown == Decimal(f"{row.computed:.12g}"):
            break
        carried = row.verdict == "truncated" and shown.quantize(printed, ROUND_DOWN) != printed
        if more and len(shown.as_tuple().digits) >= 4 and not carried:
            break
    return text


def plain(value: float | None) -> str:
    """A value with no print to follow. It is never rounded to 1 or 100, which look certain."""
    if value is None or np.isnan(value):
        return "none"
    shown = (number(float(value), digits=digits) for digits in range(5, 15))
    return next((text for text in shown if text not in ("1", "100")), number(float(value)))


def _grid_verdict(rows: list[Row]) -> str:
    agreeing = [row for row in rows if row.verdict == "agrees"]
    verdict = f"Recomputed: {len(agreeing)} of {len(rows)} cells agree with print"
    if tested := [row for row in agreeing if row.kind == "result"]:
        verdict += f", to {digits_tested(tested)}"
    return f"{verdict}. {not_counted(rows)}".strip()


def show_grid(entry: Entry, remark: str = "") -> None:
    """Show a table of results, with each cell that is not as printed marked."""
    grid = entry.value
    cells = [plain(value) for value in np.ravel(grid.values)]
    verdict = "From your inputs, rounded to the nearest, and not compared with print."
    if entry.rows:
        cells = [
            _like_print(row)
            if row.verdict == "agrees"
            else Marked(f"{_like_print(row)} (printed {row.printed})")
            for row in entry.rows
        ]
        verdict = _grid_verdict(entry.rows)
    width = len(grid.columns)
    rows = [[label, *cells[i * width : (i + 1) * width]] for i, label in enumerate(grid.rows)]
    title = f"{entry.name}: {grid.about}" if grid.about else entry.name
    table([grid.corner, *grid.columns], rows, f"{title}. {verdict} {remark}".strip())


def correction(slip: Misprint) -> str:
    """What the text has, what it should have, and what that changes."""
    return f"In the text consulted: {slip.reads}. By derivation: {slip.should_read}. {slip.note}"


def link(difference: Difference) -> str:
    """A link, from any notebook, to the section that explains a difference."""
    return f"[{difference.item.where}](../{difference.page}.ipynb#{difference.anchor})"


def _explained(item: Row | Misprint) -> str:
    if isinstance(item, Misprint):
        return correction(item)
    ours = "" if item.computed is None else f"; the equations give {in_full(item)}"
    return f"The text consulted reads {item.printed}{ours}. {item.note}"


def _counts(rows: list[Row]) -> list[object]:
    results = [row for row in rows if row.kind == "result"]
    agreeing = [row for row in results if row.verdict == "agrees"]
    agree, *others = (sum(row.verdict == verdict for row in results) for verdict in VERDICTS)
    digits = digits_tested(agreeing).split()[0] if agreeing else ""
    return [len(results), agree, digits, *others, len(rows) - len(results)]


def _show_overview(papers: Sequence[str]) -> None:
    """There is no row for all the papers, since the one with the largest tables would rule it."""
    records = [record(key) for key in papers]
    header = [
        "Results",
        "Agree",
        "Digits",
        "Truncated",
        "Differ",
        "Not reproducible",
        "Not counted",
    ]
    counts = [[data["authors"], *_counts(ledger(paper=data["key"]))] for data in records]
    table(["Paper", *header], counts)
    lines = ["| Paper | What stands | What not to copy |", "|---|---|---|"]
    for data in records:
        chapter = f"[{data['authors']}](../{data['folder']}/index.md)"
        lines.append(f"| {chapter} | {data['stands']} | {data['do_not_copy']} |")
    say("\n".join(lines))


def show_ledger(paper: str | Sequence[str] | None = None, *, effect: str | None = None) -> None:
    """Show one paper's differences, or for several papers (all, by default) an overview.

    With ``effect``, show the differences of that kind: "conclusion", "number", "slip", "digit"
    or "unpublished". Each links to the section that explains it.
    """
    papers = PAPERS if paper is None else paper
    if isinstance(papers, str):
        papers = [papers]
    for key in papers:
        check.choice("paper", key, PAPERS)
    papers = [key for key in PAPERS if key in papers]
    if effect is not None:
        check.choice("effect", effect, EFFECTS)
    elif not isinstance(paper, str):
        return _show_overview(papers)
    parts = []
    for key in papers:
        chosen = [found for found in differences(key) if effect in (None, found.effect)]
        lines = [f"- {link(found)}. {_explained(found.item)}" for found in chosen]
        parts += [f"**{record(key)['authors']}**", "\n".join(lines)] if lines else []
    say("\n\n".join(parts) or "**There are none.**")
