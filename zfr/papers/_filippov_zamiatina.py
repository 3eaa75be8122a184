"""Recomputing Filippov and Zamiatina: the mean life with and without replacement."""

from math import exp, inf, log
from typing import Any

from scipy import optimize, special

from zfr import Interval, exponential
from zfr._core import checks as check
from zfr.papers._recipes import Recipes, area


def check_inputs(n: int, failures: int) -> None:
    """Refuse inputs that cannot go together."""
    check.within_sample(check.count("failures", failures, 1), check.count("n", n, 1))


def _total(n: int, failures: int, last_failure: float, failed_time: float) -> Any:
    # Only the sum and the last of the failure times are printed, and only those matter.
    earlier = [(failed_time - last_failure) / max(failures - 1, 1)] * (failures - 1)
    times = [*earlier, last_failure]
    return exponential.time_on_test(failure_times=times, n=n, replacement=False)


def _limits(total: float, failures: int, confidence: float = 0.8) -> Interval:
    return exponential.mtbf(
        total_time=total, failures=failures, confidence=confidence, stop="failure", sides=2
    )


def _duration(mtbf: float, n: int, failures: int, replacement: bool) -> exponential.Duration:
    return exponential.duration(mtbf=mtbf, n=n, failures=failures, replacement=replacement)


RESULTS: Recipes = {
    "Eq. 5, time of the last failure": lambda: None,
    "Eq. 5, time of the failed units": lambda: None,
    "Eq. 5, time of the survivors": lambda n, failures, last_failure: (n - failures) * last_failure,
    "Eq. 5, total time": _total,
    "Eq. 4, estimate": lambda n, failures, last_failure, failed_time: (
        _limits(_total(n, failures, last_failure, failed_time), failures).estimate
    ),
    "Eq. 9, total time": _total,
    "Limits, degrees of freedom": lambda failures: 2 * failures,
    "Limits, lower": lambda estimate, failures, confidence: (
        _limits(estimate * failures, failures, confidence).low
    ),
    "Limits, upper": lambda estimate, failures, confidence: (
        _limits(estimate * failures, failures, confidence).high
    ),
    "Duration, mean for r = n": lambda estimate, n: _duration(estimate, n, n, False).mean,
    "Replacement, total time": lambda: None,
    "Replacement, estimate": lambda replaced_total, failures: (
        _limits(replaced_total, failures).estimate
    ),
    "Replacement, mean duration for r = n": lambda replaced_total, failures, n: (
        _duration(replaced_total / failures, n, n, True).mean
    ),
}


def _variance_change(n: int, failures: int) -> tuple[float, float, float]:
    before, after = (_duration(1, n, r, False).variance for r in (failures, n))
    by_eq_14 = special.polygamma(1, 1) - special.polygamma(1, n - failures + 1)
    return -1, 1 if after > before else -1, 1 if by_eq_14 > 0 else -1


def _score_root(failures: int, replaced_total: float) -> tuple[float, float, float]:
    best = _limits(replaced_total, failures).estimate
    root = optimize.brentq(lambda t: -failures / t + replaced_total / t**2, 1, replaced_total)
    printed = -failures / best - replaced_total / best**failures
    # Newton's step from the estimate is 0 only where the equation holds.
    return best + printed * best**2 / failures, root, best


MISPRINTS: Recipes = {
    "After eq. 10": lambda: (
        area(lambda z: exp(-z * z / 2) / 2, 0, inf),
        area(lambda z: exp(-z / 2) / 2, 0, inf),
        1,
    ),
    "After eq. 13": lambda n: (
        log(n),
        sum(1 / k for k in range(1, n + 1)),
        area(lambda t: 1 - (1 - exp(-t)) ** n, 0, 50),
    ),
    "After eq. 14": _variance_change,
    "Likelihood equation with replacement": _score_root,
}
