"""Recomputing the invented paper. A recipe's arguments name the inputs that it depends on."""

import numpy as np

from zfr import binomial
from zfr._core import checks as check
from zfr.papers import Grid, Recipes


def check_inputs(reliability: float, confidence: float, sizes: list[int]) -> None:
    """Refuse what is no claim, and a table with no rows."""
    check.single("reliability", check.fraction("reliability", reliability))
    check.single("confidence", check.fraction("confidence", confidence))
    check.listed("sizes", check.count("sizes", sizes, 1))


def _table_1(sizes: list[int], confidence: float) -> Grid:
    values = binomial.reliability(n=np.c_[sizes], confidence=confidence)
    rows = [f"{n:g}" for n in sizes]
    return Grid(corner="n", rows=rows, columns=["R"], values=values, about="the reliability shown")


def _eq_1() -> tuple[float, float, float]:
    """One quantity by the printed form, by the corrected form and by an independent route."""
    return 0.1**10, 0.1 ** (1 / 10), binomial.reliability(n=10, confidence=0.9)


RESULTS: Recipes = {
    "Table 1": _table_1,
    "Example, risk": lambda confidence: 1 - confidence,
    "Example, sample size": lambda reliability, confidence: binomial.sample_size(
        reliability=reliability, confidence=confidence
    ),
}

MISPRINTS: Recipes = {"Eq. 1": _eq_1}
