"""Recomputing Smiriga: the reliability of flashlamps."""

import warnings
from collections.abc import Callable
from math import log
from typing import Any

import numpy as np

from zfr import EstimateWarning, InputError, LifeData, hazard
from zfr._core import checks as check
from zfr._core.life_data import exposure
from zfr._core.rounding import counted
from zfr.papers import Grid, Recipes, area, record, slope


def _after_screen(
    failures: list[float], suspensions: list[float], counts: list[int], screen: float
) -> LifeData:
    """The lamps that outlived the screen, on a clock that starts when it ends."""
    times = np.array(suspensions) - screen
    return LifeData(
        failures=[time - screen for time in failures if time > screen],
        suspensions=times[times > 0],
        suspension_counts=np.array(counts)[times > 0],
    )


def check_inputs(
    failures: list[float],
    planned: list[float],
    suspensions: list[float],
    counts: list[int],
    screen: float,
    units: int,
) -> None:
    """Refuse what is no life test, and a screen that leaves nothing to fit.

    ``planned`` need not match ``failures``: only the replacements' stopping times use it.
    """
    check.single("units", check.count("units", units, 1))
    check.single("screen", check.positive("screen", screen, zero=True))
    last = check.listed("failures", check.positive("failures", failures, zero=True)).max()
    if check.positive("planned", planned).ndim != 1:
        raise InputError("planned must be a list of numbers")
    stops = check.positive("suspensions", suspensions, zero=True)
    if stops.ndim != 1 or check.count("counts", counts).shape != stops.shape:
        raise InputError("suspensions and counts must be lists of the same length")
    if last <= screen:
        raise InputError(
            f"no failure comes after the screen of {screen:g} shots, so there is no hazard to fit"
        )


def _from_data(recipe: Callable[[LifeData], Any]) -> Callable[..., Any]:
    return lambda failures, suspensions, counts, screen: recipe(
        _after_screen(failures, suspensions, counts, screen)
    )


def _power(data: LifeData) -> hazard.Fit:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", EstimateWarning)  # the ledger's notes report the boundary
        return hazard.fit(data, model="power")


def _table_1(
    failures: list[float], suspensions: list[float], counts: list[int], screen: float, units: int
) -> Grid:
    ages, missions = screen + np.array([0, 400, 900, 1900, 2900]), [50, 100, 200]
    fit = hazard.fit(_after_screen(failures, suspensions, counts, screen))
    values = fit.survival(units=units, age=ages[:, None] - screen, mission=missions)
    about = f"the estimate of P(S, T) for {counted(units, 'lamp')}"
    return Grid("S", [f"{age:g}" for age in ages], [f"T = {t}" for t in missions], values, about)


def _numbered(corner: str, about: str = "", **columns: Any) -> Grid:
    values = np.column_stack(list(columns.values()))
    return Grid(corner, [str(i + 1) for i in range(len(values))], list(columns), values, about)


def _assigned() -> Grid:
    """The paper's own lamps, each place put to the printed length nearest to the shots it saw."""
    inputs, lengths = record("smiriga")["inputs"], np.array([1000, 10000, 13000])
    m = len(inputs["failures"])
    sums = np.add(inputs["failures"], inputs["suspensions"][:m])
    nearest = [abs(lengths - total).argmin() for total in sums]
    lamps = inputs["counts"][m:] + np.bincount(nearest)
    return Grid("shots", [f"{length}" for length in lengths], ["lamps"], lamps)


def _replacements(failures: list[float], planned: list[float]) -> Grid | None:
    if len(planned) != len(failures) or np.any(np.greater(failures, planned)):
        return None
    about = "the planned length, which the paper does not give for each failure, less the shots run"
    return _numbered("failure", about, shots=np.subtract(planned, failures))


def _stopping_times(data: LifeData) -> Grid:
    """The rows are numbered as in the paper: lamp by lamp, after the failures."""
    counts = data.suspension_counts.astype(int)
    rows = [
        f"{last - count + 1} to {last} ({count} lamps)" if count > 1 else f"{last} (1 lamp)"
        for count, last in zip(counts, data.failed + counts.cumsum(), strict=True)
    ]
    return Grid("i", rows, ["t"], data.suspensions)


def _table_a3(data: LifeData) -> Grid:
    found = hazard.empirical(data)
    about = "the failure rate per shot at the middle of each gap, with the units running at its end"
    return _numbered("i", about, units=found.at_risk, t=found.midpoints, hazard=found.hazard)


def _table_a4(data: LifeData) -> Grid:
    found = hazard.empirical(data)
    return _numbered(
        "i", "the smoothed failure rate per shot", t=found.ages[:-1], hazard=found.smoothed
    )


RESULTS: Recipes = {
    "Data, lamps tested": lambda failures, counts: len(failures) + sum(counts),
    "Test plan, lamps assigned": lambda: _assigned().values.sum(),
    "Test plan, lamps at each length": _assigned,
    "Data, stopping times of the replacements": _replacements,
    "Data, lamps after the screen": _from_data(lambda data: data.failed + data.survived),
    "Data, failure times after the screen": _from_data(lambda d: _numbered("i", t=d.failures)),
    "Data, stopping times after the screen": _from_data(_stopping_times),
    "Two-parameter fit, lambda": _from_data(lambda data: hazard.fit(data).rate),
    "Two-parameter fit, alpha": _from_data(lambda data: hazard.fit(data).decay),
    "Three-parameter fit, lambda": _from_data(lambda data: _power(data).rate),
    "Three-parameter fit, alpha": _from_data(lambda data: _power(data).decay),
    "Three-parameter fit, beta": _from_data(lambda data: _power(data).exponent - 1),
    "Table 1": _table_1,
    "Table A3": _from_data(_table_a3),
    "Table A4": _from_data(_table_a4),
}


_RATE, _ALPHA, _BETA = 1e-5, 1e-3, 0.5  # any point serves to compare two formulas

_Evidence = tuple[float, float, float]


def _loglik(data: LifeData, rate: float, alpha: float, beta: float) -> float:
    """The log-likelihood from its definition, by numerical integration."""

    def gamma(t: float) -> float:
        return float(rate / (1 + alpha * t) ** (1 + beta))

    total = sum(count * area(gamma, 0, time) for time, count in zip(*exposure(data), strict=True))
    return float(sum(log(gamma(time)) for time in data.failures) - total)


def _eq_3(data: LifeData) -> _Evidence:
    (times, counts), m = exposure(data), data.failed
    terms = counts * np.log1p(_ALPHA * times) / _ALPHA
    printed, corrected = (m / _RATE - part.sum() for part in (terms[:m], terms))
    return printed, corrected, slope(lambda rate: _loglik(data, rate, _ALPHA, 0), _RATE)


def _three_parameters(data: LifeData) -> _Evidence:
    (times, counts), m = exposure(data), data.failed
    spans = 1 + _ALPHA * times
    rest = m * log(_RATE) - _RATE / (_ALPHA * _BETA) * counts @ (1 - spans**-_BETA)
    printed, corrected = (rest - (1 + _BETA) * terms[:m].sum() for terms in (spans, np.log(spans)))
    return printed, corrected, _loglik(data, _RATE, _ALPHA, _BETA)


def _eq_6(data: LifeData) -> _Evidence:
    (times, counts), m = exposure(data), data.failed
    spans = 1 + _ALPHA * times
    terms = counts * (1 - spans**-_BETA)
    top = m * _BETA * counts @ (times * spans ** -(1 + _BETA))
    rest = m / _ALPHA - (1 + _BETA) * (times / spans)[:m].sum()
    rate = m * _ALPHA * _BETA / terms.sum()  # eq. 5
    expected = slope(lambda alpha: _loglik(data, rate, alpha, _BETA), _ALPHA)
    return rest - top / (times @ terms), rest - top / terms.sum(), expected


def _eq_a2() -> _Evidence:
    rate, step = 0.01, 2
    lasts = hazard.survival(rate=rate, decay=0, age=0, mission=step)
    return -rate * step, rate * step, log(1 / lasts)


def _before_b1(data: LifeData) -> _Evidence:
    seen = hazard.empirical(data)
    return seen.hazard[0] ** -0.5, 1 / seen.hazard[0], seen.at_risk[0] * seen.ages[0]


def _before_b3(data: LifeData) -> _Evidence:
    seen = hazard.empirical(data)
    ends, starts, rate = seen.ages, np.append(0, seen.ages[:-1]), seen.hazard[0]
    first, rest = rate * seen.at_risk @ (ends**2 - starts**2), ends[-1] - 2 * ends.sum()
    below = ((starts + ends) ** 2).sum()
    x, y = seen.midpoints, rate * seen.at_risk * (ends - starts) - 1
    return (2 * first + rest) / below, 2 * (first + rest) / below, x @ y / (x @ x)


MISPRINTS: Recipes = {
    "Eq. 3": _from_data(_eq_3),
    "Three-parameter log-likelihood": _from_data(_three_parameters),
    "Eq. 6": _from_data(_eq_6),
    "Eq. A2": _eq_a2,
    "Before eq. B1": _from_data(_before_b1),
    "Before eq. B3": _from_data(_before_b3),
}
