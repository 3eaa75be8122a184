"""Conditional limits for a Weibull, extended to data with intervals or entry ages.

At each shape, the data are replaced by the count of exact failures and the exposure whose
likelihood has the same peak and the same bend. The readings of ``conditional`` then apply, with
three more rules. These are ours, and rest on simulation (``zfr coverage``):

- Such data may say little of the shape, and Lawless's weights lean towards small shapes. So both
  counts of failures are also read with every shape weighted by its likelihood alone.
- With fewer than two failures of units that were seen to run, or with no unit watched from new, his
  weights grow without limit towards shape 0. They are then levelled off, and shape 0 itself takes
  the one-sided probability of its likelihood ratio.
- Where units enter late, or miss the first inspection, the shape rests on comparing different
  units. Each limit then moves out by a normal score of 2 / sqrt(failures), times the share of the
  units that entered late or, if greater, of the failures that missed the first inspection.
"""

import math
from typing import Any

import numpy as np
from scipy import interpolate, special

from zfr._core.conditional import DEPTH, Limits, Reading, spread
from zfr._core.interval_likelihood import IntervalLikelihood, Peaks

#: Each reading's extra failures, and the power of the shape by which its likelihood is multiplied.
_READINGS = ((1, -1), (0, -2), (1, 0), (0, 0))


class IntervalLimits(Limits):
    """Limits for one data set, with the arguments and results of ``conditional.Conditional``."""

    _likelihood: IntervalLikelihood

    def __init__(self, likelihood: IntervalLikelihood, shape: float) -> None:
        super().__init__(likelihood, shape)
        self._margin = 2 * likelihood.indirect * self._step
        knots, points, shifts = spread(self._reach(-1), self._reach(1))
        exact = likelihood.peaks(shape * np.exp(shifts(knots)))
        smooth = np.column_stack([exact.loglik, exact.log_hazard, np.log(exact.failures)])
        loglik, log_hazard, bend = interpolate.make_interp_spline(knots, smooth, k=5)(points).T
        self._peaks = Peaks(loglik, log_hazard, np.exp(bend))
        self._shifts, self._widths = shifts(points), np.cosh(points)
        self._readings = [self._weighted(*reading) for reading in _READINGS]

    def _lacking(self, extra: float, power: float) -> float:
        """The power of the shape that the weights lack, to level off towards shape 0."""
        needed = 0 if self._likelihood.from_new else extra
        return max(0, needed - self._likelihood.power - power)

    def _log_density(
        self, shifts: Any, peaks: Peaks, extra: float, power: float, log_age: float = 0
    ) -> Any:
        """Per unit of the shape, with ``extra`` failures at an age."""
        count = peaks.failures
        area = special.gammaln(count + extra) + count - (count + extra) * np.log(count)
        hazard = peaks.log_hazard + self._shape * np.exp(shifts) * log_age
        return peaks.loglik + area + extra * hazard + (power + self._lacking(extra, power)) * shifts

    def _reach(self, direction: int) -> float:
        """A shift in the log of the shape beyond which no reading has any weight."""
        shifts = np.array([0, direction * self._step])
        while True:
            shifts[1] += direction * min(abs(shifts[1]) / 2, 1 if direction > 0 else math.inf)
            peaks = self._likelihood.peaks(self._shape * np.exp(shifts))
            logs = np.array([self._log_density(shifts, peaks, *one) for one in _READINGS]) + shifts
            if (logs[:, 0] - logs[:, 1]).min() > DEPTH:
                return float(shifts[1])

    def _weighted(self, extra: float, power: float, log_age: float = 0) -> Reading:
        logs = self._log_density(self._shifts, self._peaks, extra, power, log_age)
        at_zero = 0.0
        if power < 0 and self._lacking(extra, power):
            at_zero = float(special.ndtr(-math.sqrt(2 * (logs.max() - logs[0]))))
        weights = np.exp(logs - logs.max() + self._shifts) * self._widths
        return Reading(
            self._peaks.failures + extra,
            self._shape * np.exp(self._shifts),
            np.log(self._peaks.failures) - self._peaks.log_hazard,
            weights / weights.sum(),
            at_zero,
        )

    def _reading(self, extra: float, log_age: float = 0) -> Reading:
        return self._weighted(extra, extra - 2, log_age)
