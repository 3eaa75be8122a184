"""``zfr verify``: print the ledger."""

import json
import sys
from argparse import Namespace
from collections import Counter
from dataclasses import asdict
from itertools import groupby

from zfr.papers import Misprint, Row, as_csv, ledger, misprints


def problems(items: list[Row | Misprint]) -> list[str]:
    """What fails the ledger."""
    return [f"{item.paper}, {item.where}: {item.problem}" for item in items if item.problem]


def summary(rows: list[Row]) -> str:
    """Counts by verdict."""
    counts = Counter(row.verdict for row in rows).most_common()
    return f"{len(rows)} results ({', '.join(f'{name}: {count}' for name, count in counts)})"


def run(options: Namespace) -> int:
    """Print every row, and report any that is unexplained."""
    rows, slips = ledger(paper=options.paper), misprints(paper=options.paper)
    if options.json:
        print(json.dumps([asdict(row) for row in rows], indent=1, allow_nan=False))
    elif options.csv:
        print(as_csv(options.paper), end="")
    else:
        for paper, group in groupby(rows, lambda row: row.paper):
            print(f"\n{paper}\n  {'where':<54}{'printed':>11}{'computed':>14}  verdict")
            for row in group:
                computed = "none" if row.computed is None else f"{row.computed:.7g}"
                print(f"  {row.where:<54}{row.printed:>11}{computed:>14}  {row.verdict}")
                if row.note:
                    print(f"      {row.note}")
            for slip in (slip for slip in slips if slip.paper == paper):
                print(f"  {slip.where}: the text has {slip.reads}; derived: {slip.should_read}")
        print(f"\n{summary(rows)}; {len(slips)} misprinted equations or statements")
    found = problems([*rows, *slips])
    for problem in found:
        print(f"zfr: {problem}", file=sys.stderr)
    return 1 if found else 0
