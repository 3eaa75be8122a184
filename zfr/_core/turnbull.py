"""The fraction failed, with no model, from data with intervals or entry ages: Turnbull's estimate.

Failures can be placed only in cells: stretches from an age last seen working to one found failed,
with no other such age between. Each cell has a cumulative hazard, and the likelihood is concave in
them. Without overlapping intervals the estimate is that of Kaplan and Meier.
"""

from typing import NamedTuple

import numpy as np

from zfr._core.checks import Floats
from zfr._core.life_data import LifeData, found_failed, running


class Steps(NamedTuple):
    """Each cell's end, the fraction failed by then, and whether the cell is a single age.

    Fractions are of the units that reached the earliest entry age.
    """

    ages: Floats
    failed: Floats
    exact: np.ndarray


def turnbull(data: LifeData) -> Steps:
    """The estimate, to the few digits that a plot or a check needs. There must be a failure."""
    ends, counts = found_failed(data)
    starts = np.concatenate([np.nextafter(data.failures, 0), data.intervals[:, 0]])
    entries, reached, ran = running(data)
    reached[: data.failures.size] = starts[: data.failures.size]
    # A cell closes where a failure was found, or where more units come under watch.
    opens, closes = np.union1d(starts, reached), np.union1d(ends, entries[entries > starts.min()])
    before = np.searchsorted(opens, closes) - 1
    is_cell = np.diff(before, prepend=-1) > 0
    ages, widths = closes[is_cell], (closes - opens[before])[is_cell]

    def within(low: Floats, high: Floats) -> tuple[np.ndarray, np.ndarray]:
        return np.searchsorted(ages, low, "right"), np.searchsorted(ages, high, "right")

    def summed(first: np.ndarray, stop: np.ndarray, weights: Floats) -> Floats:
        size = ages.size + 1
        return np.cumsum(np.bincount(first, weights, size) - np.bincount(stop, weights, size))[:-1]

    (first, stop), survivors = within(starts, ends), summed(*within(entries, reached), ran)
    # A cell that nobody is known to have survived takes every failure that could lie in it.
    fatal = (survivors == 0) & (summed(first, stop, counts) > 0)
    passed = np.append(0, fatal.cumsum())
    others = passed[first] == passed[stop]
    first, stop, counts = first[others], stop[others], counts[others]
    exposed = np.maximum(survivors + summed(first, stop, counts), 1)
    shared = np.maximum(summed(first, stop, counts / (stop - first)), 0)
    hazards = np.log1p(shared / np.maximum(survivors, 1))
    for _ in range(2000):  # expectation and maximisation
        total = np.append(0, hazards.cumsum())
        factors = summed(first, stop, counts / -np.expm1(total[first] - total[stop])) / exposed
        hazards = hazards * factors
        if abs(hazards.cumsum() - total[1:]).max() <= 1e-6 * total[-1]:
            break
    failed = -np.expm1(-np.where(fatal, np.inf, hazards).cumsum())
    shown = fatal | (hazards * exposed > 1e-4)
    return Steps(ages[shown], failed[shown], (widths <= np.spacing(ages))[shown])
