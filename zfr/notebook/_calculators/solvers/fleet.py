"""The fleet calculator."""

import warnings
from functools import cache
from typing import Any

from zfr import EstimateWarning, hazard
from zfr.notebook._calculators.solvers import shared
from zfr.notebook._calculators.solvers.shared import Found
from zfr.papers import after_screen, record


@cache
def _fit() -> hazard.Fit:
    inputs = record("smiriga")["inputs"]
    data = after_screen(*map(inputs.get, ("failures", "suspensions", "counts", "screen")))
    return hazard.fit(data)


def lamps() -> Found:
    """Smiriga's data with zfr's fit to them, from which the site's script starts."""
    fit, columns = _fit(), ("failures", "suspensions", "suspension_counts")
    data = {name: getattr(fit.data, name).tolist() for name in columns}
    return {"data": data, "rate": fit.rate, "decay": fit.decay}


def _by_age(age: float, **fleet: float) -> Found:
    halved = 1 / fleet["decay"] if fleet["decay"] else fleet["mission"]
    span = shared.evenly(0, 2 * age, 4 * halved)
    return shared.chart(lambda start: hazard.survival(**fleet, age=start), span, age)


def survival(**fleet: float) -> Found:
    # A spreadsheet loses a slighter fall in rounding, and the constant rate's formula then serves.
    falls = fleet["decay"] * (fleet["age"] + fleet["mission"]) > 1e-8
    return {"answer": hazard.survival(**fleet), "falls": falls, "charts": [_by_age(**fleet)]}


def flashlamps(confidence: float, **fleet: Any) -> Found:
    fit = _fit()
    with warnings.catch_warnings(record=True, action="always", category=EstimateWarning) as raised:
        found = fit.fleet_survival(**fleet, confidence=confidence)
    drawn = _by_age(**fleet, rate=fit.rate, decay=fit.decay)
    drawn["lines"].append([[fleet["age"], found.low], [fleet["age"], found.high]])
    return {
        "answer": found.low,
        "estimate": found.estimate,
        "high": found.high,
        "far": any("extrapolation" in str(warning.message) for warning in raised),
        "data": lamps()["data"],
        "charts": [drawn],
    }
