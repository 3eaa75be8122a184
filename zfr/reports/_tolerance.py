"""The report on measurements against a specification limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from zfr import InputError, Measurements, binomial, tolerance
from zfr._core import checks as check
from zfr._core.rounding import Direction, counted, given as shown, given_percent, number, percent
from zfr.reports import _model as model
from zfr.reports._normal_plot import normal_plot
from zfr.reports._value_checks import value_checks
from zfr.tables import VALUES

_SIGNS = {"lower": 1, "upper": -1}


def _extreme_value(score: float) -> float:
    """The share below this many standard deviations, where the long tail points down."""
    return -math.expm1(-math.exp(min(score * math.pi / math.sqrt(6) - np.euler_gamma, 700)))


#: The share beyond a margin, in standard deviations, at the nearer limit or at the farther.
_POPULATIONS: dict[str, Callable[[float, bool], float]] = {
    "Normal": lambda margin, _: special.ndtr(-margin),
    "Slightly heavier tails (logistic)": lambda m, _: special.expit(-m * math.pi / math.sqrt(3)),
    "Heavy tails (Student's t, 4 degrees)": lambda m, _: special.stdtr(4, -m * math.sqrt(2)),
    "Skewed towards the limit (extreme value)": lambda margin, nearer: (
        _extreme_value(-margin) if nearer else 1 - _extreme_value(margin)
    ),
    "Any at all (Cantelli's inequality)": lambda m, _: 1 / (1 + m * m) if m > 0 else 1,
}


@dataclass(frozen=True)
class _Sample:
    n: int
    mean: float
    sd: float
    limits: dict[str, float]

    @property
    def margins(self) -> dict[str, float]:
        return {side: _SIGNS[side] * (self.mean - at) / self.sd for side, at in self.limits.items()}

    def digits(self, value: float) -> int:
        """Enough to show the SD's first three digits in a value far from zero."""
        return 3 + math.ceil(math.log10(np.clip(abs(value) / self.sd, 10, 1e9)))


def _sample(data: Measurements | None, given: Any) -> _Sample:
    limits = {side: at for side in _SIGNS if (at := getattr(given, side)) is not None}
    if not limits:
        raise InputError("missing parameter 'lower' or 'upper': give the specification limit")
    for side, at in limits.items():
        check.real(side, at)
    if len(limits) == 2 and given.lower >= given.upper:
        raise InputError("lower must be below upper")
    if data is None:
        model.need(given, "n", "mean", "sd")
        return _Sample(int(check.count("n", given.n, 2)), given.mean, given.sd, limits)
    model.from_file(given, "n", "mean", "sd")
    if not data.sd:
        raise InputError(
            f"all {data.n:,} values are {shown(data.mean)}, so they show no spread: measure more "
            "finely, or count the units that passed in a success-run report"
        )
    return _Sample(data.n, data.mean, data.sd, limits)


def _requirement(
    sample: _Sample, level: float, bound: float, given: Any
) -> tuple[tuple[str, bool], dict[str, Any], list[list[str]]]:
    """The requirement and whether it is reached, with its results and its rows."""
    wanted = f"{given_percent(given.reliability)} reliability"
    each = 1 - (1 - float(check.fraction("reliability", given.reliability))) / len(sample.limits)
    k = tolerance.factor(n=sample.n, reliability=each, confidence=level)
    if len(sample.limits) == 2:
        name = f"Margin k that {wanted} takes if both are equal"
        return (wanted, bound >= given.reliability), {"k": k}, [[name, f"{number(k, 'up')} SD"]]
    ((side, margin),) = sample.margins.items()
    edge = sample.mean - _SIGNS[side] * k * sample.sd
    word = "above" if side == "lower" else "below"
    direction: Direction = "down" if side == "lower" else "up"
    at = model.with_unit(number(edge, direction, sample.digits(edge)), given)
    text = f"{wanted}, which takes a margin of k = {number(k, 'up')} SD"
    rows = [
        [f"Margin k that {wanted} takes", f"{number(k, 'up')} SD"],
        [f"With that confidence, {given_percent(given.reliability)} of units lie {word}", at],
    ]
    return (text, margin >= k - 1e-12 * abs(k)), {"k": k, "tolerance_bound": edge}, rows


def _sensitivity(sample: _Sample, bounds: dict[str, float]) -> model.Listing:
    shown_margins = [
        float(special.ndtri(min(max(one, 1e-300), 1 - 1e-15))) for one in bounds.values()
    ]

    # Floating point cannot tell a share from 1 much beyond 7.9 standard deviations.
    named = [("over " if one > 7.9 else "") + number(one, "down", 3) for one in shown_margins]

    def within(share: Callable[[float, bool], float], margins: list[float]) -> str:
        failing = sum(share(margin, i == 0) for i, margin in enumerate(sorted(margins)))
        return percent(max(0, 1 - failing), "down")

    return model.Listing(
        "The reliability of other populations with the same mean and SD. The first figure takes "
        "the sample's margin as the true one. The second takes the smaller margin that the normal "
        f"bound allows for, {' and '.join(named)} SD. "
        "Only the normal population's second figure is a confidence bound.",
        ["Population", "At the sample's margin", "At the smaller margin"],
        [
            [name, within(share, [*sample.margins.values()]), within(share, shown_margins)]
            for name, share in _POPULATIONS.items()
        ],
    )


def _claimed(sample: _Sample, given: Any) -> str:
    at = {side: model.with_unit(shown(value), given) for side, value in sample.limits.items()}
    if len(at) == 2:
        return f"between {at['lower']} and {at['upper']}"
    return f"above {at['lower']}" if "lower" in at else f"below {at['upper']}"


def _analyse(data: Measurements | None, given: Any) -> model.Findings:
    sample, confidence = _sample(data, given), float(check.fraction("confidence", given.confidence))
    n, mean, sd, limits = sample.n, sample.mean, sample.sd, sample.limits
    two = len(limits) == 2
    level = (1 + confidence) / 2 if two else confidence
    bounds = {
        side: tolerance.reliability(n=n, mean=mean, sd=sd, confidence=level, **{side: at})
        for side, at in limits.items()
    }
    bound = max(0.0, sum(bounds.values()) - two)
    margins, wanted = sample.margins, f"{given_percent(confidence)} confidence"
    if min(margins.values()) < 0:
        model.caution("the mean itself lies beyond a limit: check lower and upper, and their unit")
    results = {
        "reliability": bound,
        "n": n,
        "mean": mean,
        "sd": sd,
        "margin": min(margins.values()),
    }
    rows = [
        [f"Margin to the {side} limit", f"{number(one, 'down')} SD"]
        for side, one in margins.items()
    ]
    requirement, split, free, beyond = None, "", "", 0
    if given.reliability is not None:
        requirement, more, lines = _requirement(sample, level, bound, given)
        results, rows = results | more, rows + lines
    if two:
        split = (
            f" Each limit is bounded at {given_percent(level)} confidence, and the two shares that "
            "may fail are added."
        )
        for side, one in bounds.items():
            results |= {f"{side}_margin": margins[side], f"{side}_reliability": one}
            rows.append(
                [
                    f"Share beyond the {side} limit, at {given_percent(level)}",
                    "at most " + percent(max(1 - one, 1e-12), "up"),
                ]
            )
    rows.append(["Reliability, if normal, at least", percent(bound, "down")])
    if data is not None:
        out = [_SIGNS[side] * (data.values - at) <= 0 for side, at in limits.items()]
        beyond = int(np.any(out, axis=0).sum())
        plain = binomial.reliability(n=n, failures=beyond, confidence=confidence)
        results |= {"failures": beyond, "nonparametric": plain}
        rows.append(["Values at or beyond a limit", f"{beyond:,} of {n:,}"])
        rows.append(
            ["Reliability, distribution-free (pass/fail), at least", percent(plain, "down")]
        )
        free = f" With no distribution assumed, they show at least {percent(plain, 'down')}."
    values = None if data is None else data.values
    checks, p = value_checks(values, sd, beyond, bound)
    centre, spread = shown(mean), shown(sd)
    if data is not None:
        centre, spread = number(mean, digits=sample.digits(mean)), number(sd)
    sided = "" if two else " (one-sided)"
    source = (
        "The one-sided normal tolerance bound, from the noncentral t distribution, in "
        "zfr.tolerance: standard practice, from outside the book's five papers."
    )
    if data is not None:
        source += " The distribution-free bound is the exact binomial bound, from zfr.binomial."
    return model.Findings(
        statement=f"From {counted(n, 'value')} with mean {model.with_unit(centre, given)} and SD "
        f"{model.with_unit(spread, given)}, at least {percent(bound, 'down')} of units lie "
        f"{_claimed(sample, given)} with {wanted}{sided}, if the population "
        f"is normal.{split}{free}",
        requirement=requirement,
        checks=checks,
        results=results | ({} if p is None else {"normality_p": p}),
        details=[
            model.Listing(
                f"At {wanted}. A margin is the distance from the mean to a limit, in standard "
                "deviations (SD).",
                ["Quantity", "Value"],
                rows,
            )
        ],
        plot=normal_plot(values, mean, sd, limits, model.headed("Measured value", given)),
        assumptions=[
            "The population is normal out to the limit, with no weak sub-population. That needs "
            "evidence other than this sample.",
            "The units are a random sample of the product, with its differences from lot to lot, "
            "and each gives one value.",
            "Every value is a full measurement, and none was left out. The SD has n - 1 in its "
            "divisor.",
        ],
        sensitivity=_sensitivity(sample, bounds),
        source=source,
    )


KIND = model.Kind(
    title="Measured margin",
    parameters={
        "confidence": model.CONFIDENCE,
        "lower": model.Parameter("the limit that a unit must measure above"),
        "upper": model.Parameter("the limit that a unit must measure below; give either, or both"),
        "reliability": model.Parameter("the required reliability, a fraction"),
        "n": model.Parameter("units measured, without a file"),
        "mean": model.Parameter("the mean of their values, without a file"),
        "sd": model.Parameter("their standard deviation, with n - 1, without a file"),
        "unit": model.Parameter("the unit of the values, as it should be printed", "text"),
    },
    analyse=_analyse,
    reader=VALUES,
    example="bursts.csv -p lower 340 -p confidence 0.95 -p reliability 0.99",
)
