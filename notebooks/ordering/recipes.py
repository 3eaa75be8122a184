"""Recomputing Bai et al.: the ordering method."""

import numpy as np

from zfr import binomial, ordering
from zfr._core import checks as check
from zfr.papers import Recipes


def check_inputs(levels: list[float], confidence: float, shape_range: list[float]) -> None:
    """Refuse what is no list of dose rates, no confidence, or no range of shapes."""
    check.listed("levels", check.positive("levels", levels))
    check.single("confidence", check.fraction("confidence", confidence))
    if not check.is_range(check.numbers("shape_range", shape_range)):
        raise check.InputError(
            "shape_range must be [low, high] with 0 <= low <= high, low finite and high above 0, "
            f"not {shape_range!r}"
        )


RESULTS: Recipes = {
    "Geometric mean of Table 1": lambda levels: ordering.geometric_mean(levels=levels),
    "Lower limit, non-parametric method": lambda levels, confidence: ordering.nonparametric(
        levels=levels, at=min(levels), confidence=confidence
    ),
    "Lower limit, ordering method": lambda levels, confidence: ordering.reliability(
        levels=levels, at=ordering.geometric_mean(levels=levels), confidence=confidence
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
