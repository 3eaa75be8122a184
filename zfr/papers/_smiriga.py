"""Recomputing Smiriga: the reliability of flashlamps."""

import warnings
from collections.abc import Callable
from math import exp, log
from typing import Any

import numpy as np

from zfr import EstimateWarning, LifeData, hazard
from zfr._core import checks as check
from zfr._core.life_data import exposure
from zfr.papers._recipes import Grid, Recipes, area, slope


def after_screen(
    failures: list[float], suspensions: list[float], counts: list[int], screen: float
) -> LifeData:
    """The lamps that outlived the screen, on a clock that starts when it ends."""
    times = np.array(suspensions) - screen
    return LifeData(
        failures=[time - screen for time in failures if time > screen],
        suspensions=times[times > 0],
        suspension_counts=np.array(counts)[times > 0],
    )


def check_inputs(units: int) -> None:
    """Refuse inputs that cannot go together."""
    check.single("units", check.count("units", units, 1))


def _from_data(recipe: Callable[[LifeData], Any]) -> Callable[..., Any]:
    return lambda failures, suspensions, counts, screen: recipe(
        after_screen(failures, suspensions, counts, screen)
    )


def _power(data: LifeData) -> hazard.Fit:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", EstimateWarning)  # the ledger's notes report the boundary
        return hazard.fit(data, model="power")


def _table_1(
    failures: list[float], suspensions: list[float], counts: list[int], screen: float, units: int
) -> Grid:
    ages, missions = screen + np.array([0, 400, 900, 1900, 2900]), [50, 100, 200]
    fit = hazard.fit(after_screen(failures, suspensions, counts, screen))
    values = fit.survival(units=units, age=ages[:, None] - screen, mission=missions)
    return Grid("S", [f"{age:g}" for age in ages], [f"T = {t}" for t in missions], values)


def _numbered(corner: str, **columns: Any) -> Grid:
    values = np.column_stack(list(columns.values()))
    return Grid(corner, [str(i + 1) for i in range(len(values))], list(columns), values)


def _table_a3(data: LifeData) -> Grid:
    found = hazard.empirical(data)
    return _numbered("i", units=found.at_risk, t=found.midpoints, hazard=found.hazard)


def _table_a4(data: LifeData) -> Grid:
    found = hazard.empirical(data)
    return _numbered("i", t=found.ages[:-1], hazard=found.smoothed)


RESULTS: Recipes = {
    "Data, lamps tested": lambda failures, counts: len(failures) + sum(counts),
    "Data, stopping times of the replacements": lambda failures, planned: (
        _numbered("failure", shots=np.subtract(planned, failures))
        if len(planned) == len(failures)
        else None
    ),
    "Data, lamps after the screen": _from_data(lambda data: data.failed + data.survived),
    "Data, failure times after the screen": _from_data(lambda d: _numbered("i", t=d.failures)),
    "Data, stopping times after the screen": _from_data(lambda d: _numbered("i", t=d.suspensions)),
    "Two-parameter fit, lambda": _from_data(lambda data: hazard.fit(data).rate),
    "Two-parameter fit, alpha": _from_data(lambda data: hazard.fit(data).decay),
    "Three-parameter fit, lambda": _from_data(lambda data: _power(data).rate),
    "Three-parameter fit, alpha": _from_data(lambda data: _power(data).decay),
    "Three-parameter fit, beta": _from_data(lambda data: _power(data).exponent - 1),
    "Table 1": _table_1,
    "Table A3": _from_data(_table_a3),
    "Table A4": _from_data(_table_a4),
}


def _eq_3(data: LifeData) -> tuple[float, float, float]:
    fit, (times, counts) = hazard.fit(data), exposure(data)
    terms = counts * np.log1p(fit.decay * times) / (data.failed * fit.decay)
    return 1 / terms[: data.failures.size].sum(), 1 / terms.sum(), fit.rate


_ALPHA, _BETA = 1e-3, 0.5  # any point serves to compare two formulas


def _exposure(data: LifeData, alpha: float) -> float:
    times, counts = exposure(data)
    return float(counts @ (1 - (1 + alpha * times) ** -_BETA) / (alpha * _BETA))


def _loglik(data: LifeData, alpha: float) -> float:
    """The three-parameter log-likelihood at its best lambda, by numerical integration."""

    def height(t: float) -> float:
        return float((1 + alpha * t) ** -(1 + _BETA))

    total = sum(count * area(height, 0, time) for time, count in zip(*exposure(data), strict=True))
    return sum(log(data.failed / total * height(time)) - 1 for time in data.failures)


def _three_parameters(data: LifeData) -> tuple[float, float, float]:
    rest = data.failed * (log(data.failed / _exposure(data, _ALPHA)) - 1)
    spans = 1 + _ALPHA * data.failures
    printed, corrected = (rest - (1 + _BETA) * terms.sum() for terms in (spans, np.log(spans)))
    return printed, corrected, _loglik(data, _ALPHA)


def _eq_6(data: LifeData) -> tuple[float, float, float]:
    (times, counts), m = exposure(data), data.failed
    spans = 1 + _ALPHA * times
    top = m * _BETA * counts @ (times * spans ** -(1 + _BETA))
    rest = m / _ALPHA - (1 + _BETA) * (times / spans)[:m].sum()
    printed, corrected = (rest - top / (w @ (1 - spans**-_BETA)) for w in (counts * times, counts))
    return printed, corrected, slope(lambda alpha: _loglik(data, alpha), _ALPHA)


MISPRINTS: Recipes = {
    "Eq. 3": _from_data(_eq_3),
    "Three-parameter log-likelihood": _from_data(_three_parameters),
    "Eq. 6": _from_data(_eq_6),
    "Eq. A2": lambda: (-0.01 * 2, 0.01 * 2, log(exp(-0.01 * 5) / exp(-0.01 * 7))),
}
