"""Summing up rows of the ledger, without counting what cannot test a paper."""

from collections import Counter

from zfr._core.rounding import counted
from zfr.papers._format import KINDS
from zfr.papers._ledger import VERDICTS, Row

#: Each verdict as a verb, for one result and for several.
_VERBS = {
    "agrees": ("agrees", "agree"),
    "truncated": ("is truncated", "are truncated"),
    "differs": ("differs", "differ"),
    "not-reproducible": ("cannot be reproduced", "cannot be reproduced"),
}


def digits_tested(rows: list[Row]) -> str:
    """How many significant digits these rows print, as in "4 digits" or "2–5 digits"."""
    fewest, most = min(row.digits for row in rows), max(row.digits for row in rows)
    return counted(most, "digit") if fewest == most else f"{fewest}–{most} digits"


def not_counted(rows: list[Row]) -> str:
    """A sentence on the rows that are no results, or "" if there are none."""
    counts = Counter(row.kind for row in rows if row.kind != "result")
    parts = [counted(counts[kind], KINDS[kind]) for kind in KINDS if counts[kind]]
    return f"Not counted: {', '.join(parts)}." if parts else ""


def headline(rows: list[Row]) -> str:
    """How many results have each verdict, and how many digits the agreements test."""
    results = [row for row in rows if row.kind == "result"]
    parts = []
    for verdict in VERDICTS:
        if chosen := [row for row in results if row.verdict == verdict]:
            one, several = _VERBS[verdict]
            part = f"{len(chosen)} {one if len(chosen) == 1 else several}"
            parts.append(f"{part} to {digits_tested(chosen)}" if verdict == "agrees" else part)
    verdicts = f"{counted(len(results), 'printed result')}: {', '.join(parts)}." if parts else ""
    return f"{verdicts} {not_counted(rows)}".strip()
