"""Recomputing Lim and Kwon: the confidence level of a Bx-life test."""

from math import exp, inf, log
from typing import Any

import numpy as np

from zfr import bx
from zfr.papers._recipes import Grid, Recipes, area


def _table_1(fractions: list[float], confidences: list[float]) -> Grid:
    values = bx.median_reliability(reliability=1 - np.c_[fractions], confidence=confidences)
    return Grid(
        "p", [f"{p:.2f}" for p in fractions], [f"CL = {c:.0%}" for c in confidences], values
    )


def _failing(reliability: float, confidence: float) -> Any:
    return 1 - bx.median_reliability(reliability=reliability, confidence=confidence)


def _plan_confidence(life: float, reliability: float, n: int, duration: float, shape: float) -> Any:
    return bx.confidence(life=life, reliability=reliability, n=n, duration=duration, shape=shape)


def _eq_10(reliability: float, tolerance: float) -> tuple[float, float, float]:
    printed = exp(-log(2) * log(reliability) / log(1 - tolerance))
    corrected = bx.required_confidence(reliability=reliability, tolerance=tolerance)
    return _failing(reliability, printed), _failing(reliability, corrected), tolerance


def _eq_4(shape: float) -> tuple[float, float, float]:
    return exp(-2), exp(-(2**shape)), area(lambda t: _density(t, shape), 2, inf)


def _density(t: float, shape: float) -> float:
    return float(shape * t ** (shape - 1) * exp(-(t**shape)))


RESULTS: Recipes = {
    "Figure 3, confidence of the plan (%)": lambda life, reliability, n, duration, shape: (
        100 * _plan_confidence(life, reliability, n, duration, shape)
    ),
    "Table 1": _table_1,
    "Example 1, B10 at 70%": lambda: _failing(0.9, 0.7),
    "Example 1, B20 at 90%": lambda: _failing(0.8, 0.9),
    "Example 2, confidence (%)": lambda reliability, tolerance: (
        100 * bx.required_confidence(reliability=reliability, tolerance=tolerance)
    ),
}

MISPRINTS: Recipes = {
    "Section 2.1": lambda: (0.001 * exp(0), exp(0), area(lambda t: exp(-t / 1e3) / 1e3, 0, 1e5)),
    "Eq. 2": lambda shape: (
        area(lambda t: _density(t, shape) / shape, 0, inf),
        area(lambda t: _density(t, shape), 0, inf),
        1,
    ),
    "After eq. 4": _eq_4,
    "Eq. 10": _eq_10,
}
