"""Recomputing Ackermann and Osborn: overtest bounds."""

from collections.abc import Callable
from math import exp, inf, pi, sqrt
from typing import Any

import numpy as np
from scipy import optimize, stats

from zfr import binomial, overtest
from zfr._core import checks as check
from zfr.papers import Grid, Recipes, area, slope

_SECONDS_A_YEAR = 365.25 * 86400
_TAILS = ("uniform", "wedge", "exponential-linear", "triangle")


def check_inputs(
    n: int,
    larger_n: int,
    plain_n: int,
    confidence: float,
    factors: list[float],
    factor: float,
    sample_sizes: list[int],
    repetitions: int,
    seed: int,
) -> None:
    """Refuse what is no sample, and a factor that is no overtest."""
    sizes = {"n": n, "larger_n": larger_n, "plain_n": plain_n, "repetitions": repetitions}
    for name, size in sizes.items():
        check.single(name, check.count(name, size, 1))
    check.single("seed", check.count("seed", seed))
    check.single("confidence", check.fraction("confidence", confidence))
    check.listed("sample_sizes", check.count("sample_sizes", sample_sizes, 1))
    many, one = check.positive("factors", factors), check.positive("factor", factor)
    check.listed("factors", check.require("factors", many, many >= 1, "at least 1"))
    check.single("factor", check.require("factor", one, one >= 1, "at least 1"))


def succession_confidence(n: int) -> Any:
    """The confidence at which the bound equals the rule of succession."""
    return binomial.confidence(n=n, reliability=binomial.rule_of_succession(n=n))


def _confidences(n: int) -> Grid:
    claims = np.array([97, 95, 93, 90, 85, 80])
    values = 100 * binomial.confidence(n=n, reliability=claims / 100)
    rows, about = [f"{r}%" for r in claims], f"a {n}/0 test, at the stress that was applied"
    return Grid("Reliability", rows, ["Confidence (%)"], values[:, None], about)


def _table_iii(n: int) -> Grid:
    factors, level = [2, 3, 5, 10], succession_confidence(n)
    bounds = overtest.reliability(n=n, factor=factors, confidence=level, tail="wedge")
    values = [[100 * bound, 100 * level] for bound in bounds]
    about = f"a {n}/0 overtest with the wedge, at the specified stress"
    return Grid("k", [*map(str, factors)], ["Reliability (%)", "Confidence (%)"], values, about)


def _table_f(n: int, factors: list[float], tail: str) -> Grid:
    levels = [*np.arange(50, 96, 5) / 100, succession_confidence(n)]
    values = overtest.reliability(n=n, factor=factors, confidence=np.c_[levels], tail=tail)
    rows = [*(f"{level:.2f}" for level in levels[:-1]), "succession"]
    about = f"reliability after a {n}/0 overtest, with the {tail} tail"
    return Grid("Confidence", rows, [f"k = {k:g}" for k in factors], values, about)


def _tables_f(number: int, tail: str) -> Recipes:
    return {
        f"Table F{number}": lambda n, factors: _table_f(n, factors, tail),
        f"Table F{number}, confidence of the last row": lambda n: succession_confidence(n),
        f"Table F{number + 4}": lambda larger_n, factors: _table_f(larger_n, factors, tail),
        f"Table F{number + 4}, confidence of the last row": lambda larger_n: succession_confidence(
            larger_n
        ),
    }


def _gain(factor: float, tail: str) -> Any:
    failing = 1 - overtest.reliability(n=5, factor=[1, factor], confidence=0.9, tail=tail)
    return failing[0] / failing[1]


def _factor(n: int, reliability: float, confidence: float) -> Any:
    return overtest.factor(n=n, reliability=reliability, confidence=confidence, tail="wedge")


RESULTS: Recipes = {
    "Section 1.1, units for 97% at 50%": lambda: binomial.sample_size(
        reliability=0.97, confidence=0.5
    ),
    "Section 1.1, rule of succession (%)": lambda plain_n: (
        100 * binomial.rule_of_succession(n=plain_n)
    ),
    "Section 1.1, its confidence (%)": lambda plain_n: 100 * succession_confidence(plain_n),
    "Table I": lambda plain_n: _confidences(plain_n),
    "Eq. 7, fifth root of the sum": lambda: (27**5 + 84**5 + 110**5 + 133**5) ** 0.2,
    "Eq. 12, sum": lambda: sum([1 / 4] * 2),
    "Eq. 13, sum": lambda: sum([1 / 8] * 4),
    "Eq. 14, sum": lambda: sum([1 / 16] * 2),
    "Table II": _confidences,
    "Table III": _table_iii,
    "Section 2, confidence": succession_confidence,
    "Section 2, wedge divisor at k = 9": lambda: _gain(9, "wedge"),
    "Section 2, wedge divisor at k = 10": lambda: _gain(10, "wedge"),
    "Section 2, uniform divisor at k = 9": lambda: _gain(9, "uniform"),
    "Section 2, uniform divisor at k = 10": lambda: _gain(10, "uniform"),
    "Section 2.1, mission dose rate (rad/s)": lambda: 100_000 / (10 * _SECONDS_A_YEAR),
    "Section 2.1, test dose rate (rad/s)": lambda: 100_000 / (3 * 3600),
    "Section 2.1, overtest duration (h)": lambda: 3 * 100_000 / 9.26 / 3600,
    "Section 2.1, overtest dose (rad)": lambda: 3 * 100_000,
    "Appendix A, confidence in 0.97": lambda plain_n: binomial.confidence(
        n=plain_n, reliability=0.97
    ),
    "Appendix A, rule of succession": lambda plain_n: binomial.rule_of_succession(n=plain_n),
    "Appendix A, its confidence": lambda plain_n: succession_confidence(plain_n),
    "Eq. C1, constant": lambda: 1 / area(lambda x: x ** (1 / 9) * exp(-x / 10), 0, inf),
    **{k: v for i, tail in enumerate(_TAILS, 1) for k, v in _tables_f(i, tail).items()},
    "Eq. G8, factor for 0.91": lambda n, confidence: _factor(n, 0.91, confidence),
    "Eq. G8, factor for 0.95": lambda n, confidence: _factor(n, 0.95, confidence),
}


def _normal(x: float, spread: float = 1) -> float:
    return exp(-((x / spread) ** 2) / 2) / (spread * sqrt(2 * pi))


def _curvature(function: Callable[[float], float], at: float) -> float:
    return (function(at + 1e-4) - 2 * function(at) + function(at - 1e-4)) / 1e-8


def _eq_e2() -> tuple[float, float, float]:
    f, q = 0.19, 2
    printed = (q * (1 + sqrt(1 - f)) / f) ** 2
    return printed, sqrt(printed), optimize.brentq(lambda w: (1 - q / w) ** 2 - (1 - f), q, 1e3)


def _most_probable(plain_n: int) -> tuple[float, float, float]:
    a, b = plain_n + 1, 1  # the beta distribution that a flat prior leads to
    searched = max(np.linspace(0, 1, 101), key=lambda r: r**plain_n)
    return binomial.rule_of_succession(n=plain_n), (a - 1) / (a + b - 2), searched


def _uniform_tail() -> tuple[float, float, float]:
    """Under a density x^p, e is f / k^(p + 1). It rises only where p is not negative."""
    k, powers = 3, np.linspace(-0.5, 2, 11)
    densities = [lambda x, p=p: x**p for p in powers]
    rising = [density for density in densities if slope(density, 1) >= 0]
    integrated = max(area(density, 0, 1) / (area(density, 0, k) / k) for density in rising)
    return max(k**-powers), max(k ** -powers[powers >= 0]), integrated


def _exponential_strengths() -> tuple[float, float, float]:
    """The last value is the area beyond s, under the exponential that leaves g beyond ks."""
    n, k, confidence = 5, 10, 0.9
    box, decay = (
        float(overtest.reliability(n=n, factor=k, confidence=confidence, tail=tail))
        for tail in ("uniform", "exponential")
    )
    ks = -np.log(1 - confidence) / n
    return box, decay, area(lambda x: exp(-x), ks / k, inf)


def _concave_levels() -> tuple[float, float, float]:
    spread, levels = 0.4, np.arange(2, 21) / 20
    # The margin keeps the inflection itself out, whatever the rounding.
    bent = sum(_curvature(lambda x: _normal(x - 1, spread), level) < -1e-3 for level in levels)
    return len(levels), sum(levels > 1 - spread + 1e-9), bent


def _box_on_the_example() -> tuple[float, float, float]:
    """The example curve is a gamma density. The test stress leaves the area f below it."""
    f, k, example = 1 - 0.1 ** (1 / 5), 3, stats.gamma(10 / 9, scale=10)
    s = example.ppf(f) / k
    return f / k, example.cdf(s), area(lambda x: 0.0817626 * x ** (1 / 9) * exp(-x / 10), 0, s)


MISPRINTS: Recipes = {
    "Appendix A, the meaning of confidence": lambda: (
        1 - 0.97**23,
        1 - 0.97**24,
        area(lambda r: r**23, 0.97, 1) / area(lambda r: r**23, 0, 1),
    ),
    "Appendix C, the box as a bound": _box_on_the_example,
    "Section 1.1": _most_probable,
    "Section 2, uniform tail": _uniform_tail,
    "Section 2, the exponential": _exponential_strengths,
    "Section 3": _concave_levels,
    "Eq. B1 to B3": lambda: (
        area(lambda x: exp(-x * x) / sqrt(2 * pi), -inf, inf),
        area(_normal, -inf, inf),
        1,
    ),
    "Eq. D5 and D6": lambda: (1 - exp(0.1), 1 - exp(-0.1), area(lambda x: exp(-x), 0, 0.1)),
    "Eq. E2": _eq_e2,
}
