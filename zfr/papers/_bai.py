"""Recomputing Bai et al.: the ordering method."""

from zfr import ordering
from zfr._core import checks as check
from zfr.papers._recipes import Recipes


def check_inputs(levels: list[float], confidence: float) -> None:
    """Refuse what is no set of doses, or no confidence."""
    check.listed("levels", check.positive("levels", levels))
    check.single("confidence", check.fraction("confidence", confidence))


RESULTS: Recipes = {
    "Geometric mean of Table 1": lambda levels: ordering.geometric_mean(levels=levels),
    "Lower limit, non-parametric method": lambda levels, confidence: ordering.nonparametric(
        levels=levels, at=min(levels), confidence=confidence
    ),
    "Lower limit, ordering method": lambda levels, confidence: ordering.reliability(
        levels=levels, at=ordering.geometric_mean(levels=levels), confidence=confidence
    ),
}
