"""Recomputing Lim and Kwon: the confidence level of a Bx-life test."""

from math import exp, inf, log
from typing import Any

import numpy as np

from zfr import bx
from zfr._core import checks as check
from zfr._core.rounding import given_percent
from zfr.papers import Grid, Recipes, area


def check_inputs(
    life: float,
    reliability: float,
    confidence: float,
    shape: float,
    n: int,
    duration: float,
    tolerance: float,
    fractions: list[float],
    confidences: list[float],
) -> None:
    """Refuse what is no plan, and a table with no rows or columns."""
    for name, size in {"life": life, "shape": shape, "duration": duration}.items():
        check.single(name, check.positive(name, size))
    shares = {"reliability": reliability, "confidence": confidence, "tolerance": tolerance}
    for name, share in shares.items():
        check.single(name, check.fraction(name, share))
    check.single("n", check.count("n", n, 1))
    for name, values in {"fractions": fractions, "confidences": confidences}.items():
        check.listed(name, check.fraction(name, values))


def _table_1(fractions: list[float], confidences: list[float]) -> Grid:
    values = bx.median_reliability(reliability=1 - np.c_[fractions], confidence=confidences)
    rows = [np.format_float_positional(p, min_digits=2) for p in fractions]
    columns = [f"CL = {given_percent(level)}" for level in confidences]
    return Grid("p", rows, columns, values, "reliability at the guaranteed life, by eq. 9")


def _failing(reliability: float, confidence: float) -> Any:
    return 1 - bx.median_reliability(reliability=reliability, confidence=confidence)


def _eq_10() -> tuple[float, float, float]:
    reliability, tolerance = 0.9, 0.01
    printed = exp(-log(2) * log(reliability) / log(1 - tolerance))
    corrected = bx.required_confidence(reliability=reliability, tolerance=tolerance)
    return _failing(reliability, printed), _failing(reliability, corrected), tolerance


def _density(t: float) -> float:
    """The Weibull density of shape 2 and scale 1."""
    return 2 * t * exp(-(t**2))


RESULTS: Recipes = {
    # The caption gives no x, so any value would rest on a guess of ours.
    "Figure 3, confidence of the plan (%)": lambda: None,
    "Table 1": _table_1,
    "Example 1, B10 at 70%": lambda: _failing(0.9, 0.7),
    "Example 1, B20 at 90%": lambda: _failing(0.8, 0.9),
    "Example 2, confidence (%)": lambda reliability, tolerance: (
        100 * bx.required_confidence(reliability=reliability, tolerance=tolerance)
    ),
}

MISPRINTS: Recipes = {
    "Section 2.1": lambda: (0.001 * exp(0), exp(0), area(lambda t: exp(-t / 1e3) / 1e3, 0, 1e5)),
    "Eq. 2": lambda: (area(lambda t: _density(t) / 2, 0, inf), area(_density, 0, inf), 1),
    "After eq. 4": lambda: (exp(-2), exp(-(2**2)), area(_density, 2, inf)),
    "Eq. 10": _eq_10,
}
