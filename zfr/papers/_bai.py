"""Recomputing Bai et al.: the ordering method."""

from math import inf

import numpy as np

from zfr import binomial, ordering
from zfr._core import checks as check
from zfr.papers._recipes import Recipes


def check_inputs(levels: list[float], confidence: float, shape_range: list[float]) -> None:
    """Refuse what is no list of dose rates, no confidence, or no range of shapes."""
    check.listed("levels", check.positive("levels", levels))
    check.single("confidence", check.fraction("confidence", confidence))
    ends = check.numbers("shape_range", shape_range)
    if ends.shape != (2,) or not (0 <= ends[0] <= ends[1] and ends[1] > 0 and ends[0] < inf):
        raise check.InputError(
            "shape_range must be [low, high] with 0 <= low <= high, low finite and high above 0, "
            f"not {shape_range!r}"
        )


def _mean(levels: list[float]) -> float:
    """The geometric mean. Rounding must not lift it above equal levels, where the limit is 0."""
    return min(ordering.geometric_mean(levels=levels), max(levels))


RESULTS: Recipes = {
    "Geometric mean of Table 1": _mean,
    "Lower limit, non-parametric method": lambda levels, confidence: ordering.nonparametric(
        levels=levels, at=min(levels), confidence=confidence
    ),
    "Lower limit, ordering method": lambda levels, confidence: ordering.reliability(
        levels=levels, at=_mean(levels), confidence=confidence
    ),
}


def _sum_over_outcomes() -> tuple[float, float, float]:
    """At one level, outcomes rank by their number of survivors alone."""
    n, survival = 11, 0.8
    survivors = np.indices([2] * n).sum(axis=0)
    chance = survival**survivors * (1 - survival) ** (n - survivors)
    expected = binomial.pass_probability(n=n, reliability=survival, failures=1)
    return chance[survivors <= n - 1].sum(), chance[survivors >= n - 1].sum(), float(expected)


MISPRINTS: Recipes = {"The sum over outcomes": _sum_over_outcomes}
