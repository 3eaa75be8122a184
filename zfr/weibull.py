"""The Weibull distribution, fitted to censored life data."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from zfr import exponential
from zfr._core import checks as check, profile
from zfr._core.checks import EstimateWarning, Floats, InputError, Result
from zfr._core.conditional import Conditional, Limits
from zfr._core.interval import Interval, where_exists
from zfr._core.interval_likelihood import IntervalLikelihood
from zfr._core.interval_limits import IntervalLimits
from zfr._core.life_data import LifeData, as_life_data, found_failed, is_plain
from zfr._core.rounding import given
from zfr._core.search import maximise, polish
from zfr._core.weibull_likelihood import Likelihood, Profile

__all__ = ["Fit", "fit", "weibayes"]

#: With fewer failures than this, profile limits can fall two points short of their confidence.
_ENOUGH_FOR_PROFILE = 1000
_ASSUME = "no Weibull estimate exists: assume a shape and use weibull.weibayes"


def _caution(message: str) -> None:
    warnings.warn(message, EstimateWarning, stacklevel=4)


def _likelihood(data: LifeData) -> Likelihood | IntervalLikelihood:
    return Likelihood(data) if is_plain(data) else IntervalLikelihood(data)


def _limits(
    limit: Callable[..., float], sides: int, level: Floats, *values: Floats
) -> tuple[Floats, Floats]:
    """The lower and upper limits, from ``limit(*values, risk, side)``. One side has no upper."""
    risk = (1 - level) / sides
    low = check.each(partial(limit, side=1), *values, risk)
    if sides == 1:
        return low, np.full(low.shape, np.inf)
    return low, check.each(partial(limit, side=-1), *values, risk)


@dataclass(frozen=True, kw_only=True)
class Fit:
    """The maximum-likelihood ``shape`` and ``scale`` for ``data``, and the ``loglik`` there."""

    shape: float
    scale: float
    loglik: float
    data: LifeData = field(repr=False)

    def survival(self, *, age: ArrayLike) -> Result:
        """The fitted fraction that survives to ``age``: an estimate, not a bound."""
        with np.errstate(over="ignore"):
            hazard = (check.positive("age", age, zero=True) / self.scale) ** self.shape
        return check.result(np.exp(-hazard))

    def _method(self, method: str, sides: int) -> tuple[Limits | Profile, float, str]:
        """What computes the limits, the age that is 1 on its scale, and its description."""
        check.choice("sides", sides, (1, 2))
        check.choice("method", method, ("conditional", "profile"))
        likelihood = _likelihood(self.data)
        if method == "conditional":
            if likelihood.failures == 1:
                _caution(
                    "one failure cannot show the shape, so the estimate means little and the "
                    "limits are wide: if the shape is known from other evidence, assume it"
                )
            limits = (
                Conditional(likelihood, self.shape)
                if isinstance(likelihood, Likelihood)
                else IntervalLimits(likelihood, self.shape)
            )
            return limits, likelihood.longest, "Weibull fit, conditional limits"
        if likelihood.failures < _ENOUGH_FOR_PROFILE or not is_plain(self.data):
            few = f"fewer than {_ENOUGH_FOR_PROFILE:,} failures"
            _caution(
                f"with {few if is_plain(self.data) else 'intervals or entry ages'}, "
                "profile-likelihood limits hold less often than stated: use them to match a "
                "published figure, not for a claim"
            )
        description = "Weibull fit, approximate profile-likelihood limits"
        return Profile(likelihood, self.shape), likelihood.longest, description

    def life(
        self,
        *,
        reliability: ArrayLike,
        confidence: ArrayLike,
        sides: int = 1,
        method: str = "conditional",
    ) -> Interval:
        """The age that a fraction ``reliability`` survives, with limits.

        ``"conditional"`` limits are exact if every unit failed or the test ended at a failure, and
        otherwise lean to the safe side. The lower limit may be 0 if the data say little of the
        shape, as with a single failure, or with no unit watched from new.
        ``"profile"`` limits are what most other software prints. They hold less often than stated,
        and warn of it below 1,000 failures.

        >>> data = LifeData(
        ...     failures=[900, 1000], suspensions=[1000], suspension_counts=[3]
        ... )
        >>> found = fit(data)
        >>> round(found.life(reliability=0.9, confidence=0.9).low, 3)
        401.736
        """
        claim, level = check.together(
            reliability=check.fraction("reliability", reliability),
            confidence=check.fraction("confidence", confidence),
        )
        limits, longest, description = self._method(method, sides)
        low, high = _limits(limits.log_age, sides, level, np.log(-np.log(claim)))
        with np.errstate(over="ignore"):
            low, high = longest * np.exp(low), longest * np.exp(high)
            estimate = check.finite("the life", self.scale * (-np.log(claim)) ** (1 / self.shape))
        self._warn_if_outside("the estimated life", estimate)
        return Interval(
            estimate=estimate,
            low=check.result(low),
            high=check.result(high),
            confidence=check.result(level),
            sides=sides,
            method=description,
            quantity="the life" if claim.ndim else f"the B{100 * (1 - claim):.8g} life",
        )

    def reliability(
        self, *, age: ArrayLike, confidence: ArrayLike, sides: int = 1, method: str = "conditional"
    ) -> Interval:
        """The fraction that survives to ``age``, with limits that agree with :meth:`life`.

        >>> data = LifeData(
        ...     failures=[900, 1000], suspensions=[1000], suspension_counts=[3]
        ... )
        >>> found = fit(data)
        >>> round(found.reliability(age=401.736, confidence=0.9).low, 4)
        0.9
        """
        ages, level = check.together(
            age=check.positive("age", age, zero=True),
            confidence=check.fraction("confidence", confidence),
        )
        limits, longest, description = self._method(method, sides)
        log_ages = np.log(np.where(ages > 0, ages, longest)) - math.log(longest)
        most, least = _limits(limits.log_hazard, sides, level, log_ages)
        with np.errstate(over="ignore"):
            low, high = (np.where(ages > 0, np.exp(-np.exp(x)), 1.0) for x in (most, least))
        self._warn_if_outside("the age", ages[ages > 0])
        return Interval(
            estimate=self.survival(age=ages),
            low=check.result(low),
            high=check.result(high if sides == 2 else np.ones(ages.shape)),
            confidence=check.result(level),
            sides=sides,
            method=description,
            quantity="the reliability" + ("" if ages.ndim else f" at age {given(float(ages))}"),
            is_probability=True,
        )

    def shape_interval(self, *, confidence: ArrayLike, sides: int = 2) -> Interval:
        """Conditional limits on the shape. With a single failure the lower limit is 0.

        >>> data = LifeData(failures=[3, 5, 6, 9])
        >>> found = fit(data).shape_interval(confidence=0.9)
        >>> found.low < 1.1 < 4 < found.high
        True
        """
        level = check.fraction("confidence", confidence)
        limits, _, description = self._method("conditional", sides)
        assert isinstance(limits, Limits)
        low, high = _limits(limits.shape, sides, level)
        return Interval(
            estimate=check.result(np.full(level.shape, self.shape)),
            low=check.result(low),
            high=check.result(high),
            confidence=check.result(level),
            sides=sides,
            method=description,
            quantity="the Weibull shape",
        )

    def _warn_if_outside(self, what: str, age: Any) -> None:
        profile.warn_if_far(what, np.max(age, initial=0), self.data.longest, stacklevel=4)
        if np.any(100 * age < found_failed(self.data)[0].min()):
            _caution(
                f"{what} is under a hundredth of the first failure's age: "
                "it is an extrapolation, far outside the data"
            )


def _shape(likelihood: Likelihood) -> float:
    """The one root of the profile's slope is bracketed, so the search cannot stop short."""
    if likelihood.failure_logs == 0:
        raise InputError(
            "every failure in data is at the longest age, so the shape grows without limit and "
            f"{_ASSUME}"
        )
    score = cache(likelihood.score)
    # The weighted mean in the score is negative, so the score is positive at this shape.
    low = math.log(-likelihood.failures / likelihood.failure_logs) - 0.01
    while score(low + 1) > 0:
        low += 1
    return math.exp(optimize.brentq(score, low, low + 1, xtol=1e-12))


def _interval_shape(likelihood: IntervalLikelihood) -> float:
    """A grid over every shape that floating point can tell apart finds the peak's basin."""
    if not likelihood.has_spread:
        raise InputError(
            "no unit in data was seen to run beyond the age at which the first failure was found, "
            f"so nothing limits the shape and {_ASSUME}"
        )
    grid = np.arange(-16.0, 40.0)
    logliks = likelihood.peaks(np.exp(grid)).loglik
    best = int(logliks.argmax())
    if logliks[best] - logliks[0] < 1e-9 * (1 + abs(logliks[0])):
        raise InputError(
            "older units in data failed so much less than younger ones, for the time that they "
            f"were watched, that the shape falls to 0 and {_ASSUME}"
        )

    def loglik(log_shape: float) -> float:
        return likelihood.at(math.exp(log_shape))[0]

    return math.exp(polish(loglik, maximise(loglik, grid[best - 1 : best + 2])[0]))


def fit(data: LifeData) -> Fit:
    """Fit shape and scale by maximum likelihood.

    ``data`` may hold intervals and entry ages, and may be SciPy's ``CensoredData``. The fit is
    refused when no maximum exists, and warns when the scale is over ten times the longest age.

    >>> data = LifeData(
    ...     failures=[3, 5, 6, 9], suspensions=[10], suspension_counts=[2]
    ... )
    >>> found = fit(data)
    >>> round(found.shape, 3), round(found.scale, 3)
    (2.091, 9.331)
    """
    data = as_life_data(data)
    likelihood = _likelihood(data)
    if not likelihood.failures:
        raise InputError(
            "data holds no failure, so no Weibull estimate exists: "
            "assume a shape and use weibull.weibayes (the Weibayes bound)"
        )
    shape = (
        _shape(likelihood) if isinstance(likelihood, Likelihood) else _interval_shape(likelihood)
    )
    loglik, log_hazard = likelihood.at(shape)
    with np.errstate(over="ignore"):
        scale = check.finite("the Weibull scale", likelihood.longest * np.exp(-log_hazard / shape))
    profile.warn_if_far("the Weibull scale", scale, data.longest, far=10)
    return Fit(shape=shape, scale=scale, loglik=loglik, data=data)


def _mean_lives(
    likelihood: Likelihood | IntervalLikelihood, shapes: Floats, level: Floats
) -> tuple[Result, Result]:
    """The estimate and the lower limit of (scale / longest age)**shape, an exponential mean."""
    if isinstance(likelihood, Likelihood):
        total = np.exp(check.each(likelihood.log_exposure, shapes))
        test: Any = {"total_time": total, "failures": likelihood.failures, "stop": "time"}
        mean = exponential.mtbf(**test, confidence=level)
        return mean.estimate, mean.low
    if not likelihood.longest:
        raise InputError(
            "every unit in data had failed by its first inspection, so none is known to have run "
            "at all, and no life can be claimed"
        )
    with np.errstate(over="ignore"):
        low = np.exp(-check.each(likelihood.hazard_limit, shapes, level))
        if not likelihood.failures:
            return None, low
        return np.exp(-likelihood.peaks(shapes.ravel()).log_hazard).reshape(shapes.shape), low


def weibayes(
    data: LifeData, *, shape: ArrayLike, confidence: ArrayLike, reliability: ArrayLike | None = None
) -> Interval:
    """A lower limit on the scale when the shape is assumed. It needs no failures.

    With ``reliability``, the limit is on the age that this fraction survives instead. The test
    is taken to have ended at a set time (2r + 2 degrees of freedom), which is the safe choice.
    ``data`` may hold intervals and entry ages.

    >>> survivors = LifeData(suspensions=[500], suspension_counts=[10])
    >>> round(weibayes(survivors, shape=2, confidence=0.95).low, 3)
    913.521
    """
    data = as_life_data(data)
    likelihood = _likelihood(data)
    claim = check.fraction("reliability", math.exp(-1) if reliability is None else reliability)
    assumed, level, claim = check.together(
        shape=check.positive("shape", shape),
        confidence=check.fraction("confidence", confidence),
        reliability=claim,
    )
    # Raised to the power of the shape, Weibull lives are exponential.
    estimate, least = _mean_lives(likelihood, assumed, level)

    def age(mean: Result) -> Result:
        with np.errstate(over="ignore"):
            scaled = (-np.log(claim) * mean) ** (1 / assumed)
            return check.finite("the Weibayes limit", likelihood.longest * scaled)

    low = age(least)
    quantity = "the life" if claim.ndim else f"the B{100 * (1 - claim):.8g} life"
    quantity = "the Weibull scale" if reliability is None else quantity
    far = 10 if reliability is None else profile.FAR
    profile.warn_if_far(f"the limit on {quantity}", np.max(low, initial=0), data.longest, far)
    return Interval(
        estimate=age(estimate) if data.failed else where_exists(level, level < 0),
        low=low,
        high=check.result(np.full(level.shape, np.inf)),
        confidence=check.result(level),
        sides=1,
        method="Weibayes, shape assumed" + ("" if assumed.ndim else f" to be {assumed:g}"),
        quantity=quantity,
    )
