"""Telling by arithmetic whether a row sums up other rows, whatever it is called."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from zfr._core.checks import Floats
from zfr.tables._cells import numbers, results
from zfr.tables._cells.kinds import kind
from zfr.tables._table import Column, Table

#: With more rows than this that are named in their own way, there is no usual way.
_MOST_RARE = 100
_Series: TypeAlias = list[tuple[Column, Floats]]


def _places(value: float) -> int:
    return max(0, -int(Decimal(f"{value:.12g}").as_tuple().exponent))


def statistics(value: float, others: Floats) -> set[str]:
    """The statistics of the other values that would be rounded to this one.

    A sum or a mean that says nothing, as of zeros or of equal values, is only a "total" or "other".
    """
    others = others[np.isfinite(others)]
    if not others.size:
        return set()
    half = 0.5001 * 10.0 ** -_places(value) + 1e-11 * abs(value)
    low, high, total = others.min(), others.max(), others.sum()
    every = {"other": [low, high], "total": [total]}
    if others.size > 1:
        every["other"] += [high - low, np.median(others), others.size]
    if low >= 0 and total > high:
        every["sum"] = [total]
    if low < high:
        every |= {"mean": [others.mean()], "sd": [others.std(ddof=1), others.std()]}
    found = {name for name in every if any(abs(value - x) <= half for x in every[name])}
    # A mean or a standard deviation with decimals may have been cut off, and not rounded.
    cut = {name for name in every if value % 1 and 0 < every[name][0] - value < 2 * half}
    return found | (cut & {"mean", "sd"})


def _series(column: Column) -> list[Floats]:
    """A column's numbers, NaN where there is none. Cells such as 0/77 give two series."""
    mark = numbers.evidence(column.sample)[0] or "."
    if (plain := numbers.parse_all(column.cells, mark)) is not None:
        return [plain]

    def parts(cell: str) -> tuple[float, float]:
        if found := results.FRACTION.fullmatch(cell):
            return float(found[1]), float(found[2])
        text, unit = numbers.amount(cell) or ("", "")
        value = None if unit == "%" else numbers.parse(text, mark)
        return np.nan if value is None or abs(value) > 1e100 else value, np.nan

    return list(column.each(parts).T)


def _groups(row: int, plain: np.ndarray, breaks: np.ndarray) -> Iterator[slice]:
    """All the rows, those above, and the run of rows on either side, as for a subtotal."""
    place = int(np.searchsorted(breaks, row))
    if place < 20 or place > breaks.size - 20:  # so that the work stays in proportion to the rows
        yield from (slice(None), slice(row))
    before = breaks[:place][-20:].tolist()
    while before and not plain[before[-1] : row].any():
        before.pop()
    yield slice(before[-1] if before else 0, row)
    yield slice(row, next(iter(breaks[place + 1 : place + 2]), None))


def _matches(every: _Series, row: int, group: slice, plain: np.ndarray) -> dict[int, set[str]]:
    """For each column with a number in this row, the statistics of a group that it equals."""
    found: dict[int, set[str]] = {}
    for column, series in every:
        if np.isnan(value := series[row]):
            continue
        names = statistics(value, series[group][plain[group]])
        for _, counts in every if column.is_a("time") else ():  # hours, summed over a lot's units
            names |= statistics(value, (series[group] * counts[group])[plain[group]]) & {"sum"}
        if column.is_a("failed", "status"):  # 2 failures are not explained by there being 2 rows
            names &= {"sum", "total", "mean"}
        other_half = found.get(column.index, names)
        found[column.index] = names | other_half if names and other_half else set()
    return found


def _compared(
    body: Table, anchors: dict[int, str], rows: np.ndarray, kept: np.ndarray
) -> Iterator[tuple[int, dict[int, set[str]], bool]]:
    """Each of these rows, how it best matches the others, and whether it does so throughout."""
    breaks, plain = np.flatnonzero(rows & kept), kept & ~rows
    amounts = [c for c in body.inside if anchors.get(c.index) == "number" and c.index != body.names]
    statuses = [column for column in body.inside if anchors.get(column.index) == "status"]
    every = [(column, series) for column in amounts if breaks.size for series in _series(column)]
    for row in breaks.tolist():
        matches = max(
            (_matches(every, row, group, plain) for group in _groups(row, plain, breaks)),
            key=lambda one: (sum(map(bool, one.values())), sum("sum" in x for x in one.values())),
        )
        judged = any(kind(column.cells[row]) == "status" for column in statuses)
        yield row, matches, bool(matches) and all(matches.values()) and not judged


def summaries(
    body: Table,
    anchors: dict[int, str],
    kept: np.ndarray,
    *,
    labelled: np.ndarray,
    odd: np.ndarray,
    rare: np.ndarray,
) -> dict[int, list[int]]:
    """The rows that sum up others, each with the columns in which it disagrees with them.

    A row that is ``labelled`` as a summary is one. One with an ``odd`` name is one if it has a sum
    or a mean. Those whose names are merely ``rare`` must all be sums, and agree throughout.
    """
    found: dict[int, list[int]] = {}
    firm, kept = labelled | odd, kept.copy()
    if rare.sum() <= _MOST_RARE:
        compared = list(_compared(body, anchors, rare & ~firm, kept & ~firm))
        # If some of them are no sums, the names are only irregular, and a sum is chance.
        if all(agrees and "sum" in set().union(*one.values()) for _, one, agrees in compared):
            found = {row: [] for row, _, _ in compared}
    kept[[*found]] = False
    for row, matches, agrees in _compared(body, anchors, firm, kept):
        seen = set[str]().union(*matches.values())
        averages = agrees and bool(seen & {"mean", "sd"} or row - 1 in found)
        if labelled[row] or "sum" in seen or averages:
            found[row] = [index for index, names in matches.items() if not names]
    # An odd row that proved to be no summary is data, and so belongs in the totals.
    summary = np.isin(np.arange(kept.size), [*found])
    if (firm & kept & ~summary).any():
        for row, matches, _ in _compared(body, anchors, summary, kept):
            found[row] = [index for index, names in matches.items() if not names]
    return found
