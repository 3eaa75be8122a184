"""Recomputing Filippov and Zamiatina: the mean life with and without replacement."""

from math import exp, inf, isclose, log
from typing import Any

import numpy as np
from scipy import integrate, special

from zfr import Interval, exponential
from zfr._core import checks as check
from zfr.papers import Recipes, area, record, slope


def check_inputs(
    n: int,
    failures: int,
    confidence: float,
    last_failure: float,
    failed_time: float,
    estimate: float,
    replaced_total: float,
    true_mean: float,
    seed: int | None,
) -> None:
    """Refuse what is no test, and a sum of failure times that no sample could have."""
    for name, whole in (("n", n), ("failures", failures)):
        check.single(name, check.count(name, whole, 1))
    if seed is not None:
        check.single("seed", check.count("seed", seed))
    check.within_sample(np.asarray(failures), np.asarray(n))
    check.single("confidence", check.fraction("confidence", confidence))
    times = {
        "last_failure": last_failure,
        "failed_time": failed_time,
        "estimate": estimate,
        "replaced_total": replaced_total,
        "true_mean": true_mean,
    }
    for name, time in times.items():
        check.single(name, check.positive(name, time))
    most = failures * last_failure
    if failed_time > most and not isclose(failed_time, most):
        raise check.InputError(
            f"failed_time must be at most failures * last_failure = {most:.10g}, not "
            f"{failed_time:.10g}: it sums the failure times, and none is later than the last"
        )
    if failed_time < last_failure or (failed_time == last_failure and failures > 1):
        rule = "more than" if failures > 1 else "equal to"
        raise check.InputError(
            f"failed_time must be {rule} last_failure = {last_failure:.10g}, not "
            f"{failed_time:.10g}: it sums the failure times, the last included"
        )


def _total(n: int, failures: int, last_failure: float, failed_time: float) -> Any:
    # Only the sum and the last of the failure times are printed, and only those matter.
    earlier = [(failed_time - last_failure) / max(failures - 1, 1)] * int(failures - 1)
    times = [*earlier, last_failure]
    return exponential.time_on_test(failure_times=times, n=n, replacement=False)


def _basis(n: int, failures: int, last_failure: float, failed_time: float, estimate: float) -> Any:
    """The estimate to go on with. The printed one belongs to the paper's sample alone."""
    own = record("filippov-zamiatina")["inputs"]
    sample = {
        "n": n,
        "failures": failures,
        "last_failure": last_failure,
        "failed_time": failed_time,
    }
    if estimate != own["estimate"] or sample.items() <= own.items():
        return estimate
    return _total(n, failures, last_failure, failed_time) / failures


def _declared_duration(
    n: int, failures: int, last_failure: float, failed_time: float, estimate: float
) -> float:
    """The mean time until all fail, by the authors' approximation of the sum in eq. 13."""
    mean = _basis(n, failures, last_failure, failed_time, estimate)
    if mean == 952.39:
        # The result has a digit more than the printed estimate, which counts 82 survivors.
        mean = (2366.6 + 82 * 203.43) / 20
    return float(mean * log(n))


def _limits(mean: float, failures: int, confidence: float) -> Interval:
    return exponential.mtbf(
        total_time=mean * failures,
        failures=failures,
        confidence=confidence,
        stop="failure",
        sides=2,
    )


def _duration(mtbf: float, n: int, failures: Any, replacement: bool) -> exponential.Duration:
    return exponential.duration(mtbf=mtbf, n=n, failures=failures, replacement=replacement)


RESULTS: Recipes = {
    "Eq. 5, time of the last failure": lambda: None,
    "Eq. 5, time of the failed units": lambda: None,
    "Eq. 5, time of the survivors": lambda n, failures, last_failure: (n - failures) * last_failure,
    "Eq. 5, total time": _total,
    "Eq. 4, estimate": lambda n, failures, last_failure, failed_time: (
        _total(n, failures, last_failure, failed_time) / failures
    ),
    "Eq. 9, total time": _total,
    "Limits, degrees of freedom": lambda failures: 2 * failures,
    "Limits, lower": lambda n, failures, last_failure, failed_time, estimate, confidence: (
        _limits(_basis(n, failures, last_failure, failed_time, estimate), failures, confidence).low
    ),
    "Limits, upper": lambda n, failures, last_failure, failed_time, estimate, confidence: (
        _limits(_basis(n, failures, last_failure, failed_time, estimate), failures, confidence).high
    ),
    "Duration, mean for r = n": _declared_duration,
    "Replacement, total time": lambda: None,
    "Replacement, estimate": lambda replaced_total, failures: replaced_total / failures,
    "Replacement, mean duration for r = n": lambda replaced_total, failures, n: (
        _duration(replaced_total / failures, n, n, True).mean
    ),
}


def _coverage() -> tuple[float, float, float]:
    """How often both inequalities hold. In mean lives, the total time has a gamma law."""
    failures, confidence = 20, 0.8
    per_hour = _limits(1 / failures, failures, confidence)
    above_low, above_high = special.gammainc(failures, 1 / np.array([per_hour.low, per_hour.high]))
    return min(above_low, above_high), above_low - above_high, confidence


def _largest_variance() -> tuple[float, float, float]:
    """A falling variance is largest at the first r, and a rising one at the last."""
    n = 100
    stops = np.arange(1, n + 1)
    by_eq_14 = np.asarray(_duration(1, n, stops, False).variance)

    def moments(t: float) -> Any:
        # The test is still running at t if fewer than r units have failed.
        return np.outer([1, 2 * t], special.bdtr(stops - 1, n, 1 - exp(-t)))

    mean, square = integrate.quad_vec(moments, 0, 50)[0]
    return by_eq_14[0], by_eq_14[-1], max(square - mean**2)


def _score() -> tuple[float, float, float]:
    """The slope of the log-likelihood with replacement, at the true mean."""
    n, r, total, mean = 100, 20, 26397, 1000.0
    numerical = slope(lambda t: log((n / t) ** r * exp(-total / t)), mean)
    return -r / mean - total / mean**r, -r / mean + total / mean**2, numerical


MISPRINTS: Recipes = {
    "After eq. 10": lambda: (
        area(lambda z: exp(-z * z / 2) / 2, 0, inf),
        area(lambda z: exp(-z / 2) / 2, 0, inf),
        area(lambda y: 0.1 * exp(-0.1 * y), 0, inf),
    ),
    "After eq. 12": _coverage,
    "After eq. 13": lambda: (
        log(100),
        _duration(1, 100, 100, False).mean,
        area(lambda t: 1 - (1 - exp(-t)) ** 100, 0, 50),
    ),
    "After eq. 14": _largest_variance,
    "Likelihood equation with replacement": _score,
}
