"""``zfr verify``: print the ledger."""

import json
import sys
from argparse import Namespace
from dataclasses import asdict

from zfr.papers import PAPERS, Misprint, Row, as_csv, headline, ledger, misprints


def problems(items: list[Row | Misprint]) -> list[str]:
    """What fails the ledger."""
    return [f"{item.paper}, {item.where}: {item.problem}" for item in items if item.problem]


def headlines(rows: list[Row]) -> str:
    """A line for each paper. They are not added up, since a large table would rule the sum."""
    by_paper = {paper: [row for row in rows if row.paper == paper] for paper in PAPERS}
    return "\n".join(f"  {paper}: {headline(own)}" for paper, own in by_paper.items() if own)


def _print_paper(paper: str, rows: list[Row], slips: list[Misprint]) -> None:
    print(f"\n{paper}\n  {'where':<54}{'printed':>11}{'computed':>14}  digits  verdict")
    for row in (row for row in rows if row.paper == paper):
        computed = "none" if row.computed is None else f"{row.computed:.7g}"
        verdict = row.verdict if row.kind == "result" else f"{row.verdict} ({row.kind})"
        print(f"  {row.where:<54}{row.printed:>11}{computed:>14}{row.digits:>8}  {verdict}")
        if row.note:
            print(f"      {row.note}")
    for slip in (slip for slip in slips if slip.paper == paper):
        print(f"  {slip.where}: the text has {slip.reads}; derived: {slip.should_read}")


def run(options: Namespace) -> int:
    """Print every row, and report any that is unexplained."""
    rows, slips = ledger(paper=options.paper), misprints(paper=options.paper)
    if options.json:
        records = [asdict(row) | {"digits": row.digits} for row in rows]
        print(json.dumps(records, indent=1, allow_nan=False))
    elif options.csv:
        print(as_csv(options.paper), end="")
    else:
        for paper in PAPERS if options.paper is None else [options.paper]:
            _print_paper(paper, rows, slips)
        print(f"\n{len(rows)} printed numbers were compared.")
        print(f"Equations or statements that fail a check: {len(slips)}")
        print(headlines(rows))
    found = problems([*rows, *slips])
    for problem in found:
        print(f"zfr: {problem}", file=sys.stderr)
    return 1 if found else 0
