"""The report on a test at a raised stress. Its parameters choose between two questions."""

from typing import Any

from zfr import InputError, LifeData
from zfr.reports import _accelerated_life, _accelerated_rate, _model as model, _stress_model
from zfr.tables import LIFE

_LIFE = ("life", "reliability", "shape")
_RATE = ("total_time", "stop", "failure_rate")


def _analyse(data: LifeData | None, given: Any) -> model.Findings:
    stress = _stress_model.stress(given)
    life, rate = (
        [one for one in names if getattr(given, one) is not None] for names in (_LIFE, _RATE)
    )
    if not life:
        return _accelerated_rate.analyse(data, given, stress)
    if rate or data is not None:
        raise InputError(
            f"{life[0]} asks for a Bx life, but {rate[0] if rate else 'a file'} goes with a "
            "failure rate: ask one question in each report"
        )
    return _accelerated_life.analyse(given, stress)


KIND = model.Kind(
    title="Accelerated test",
    parameters={
        "confidence": model.CONFIDENCE,
        **_stress_model.PARAMETERS,
        "n": model.Parameter("units on test, without a file"),
        "duration": model.Parameter("each unit's time on test; for a Bx life, leave out to plan"),
        "total_time": model.Parameter("time on test summed over all units, in place of those two"),
        "failures": model.Parameter("failures seen; in a plan with no n or no duration, allowed"),
        "stop": model.Parameter("what ended the test, if any unit failed: time or failure", "text"),
        "failure_rate": model.Parameter("the highest failure rate allowed in use, in FIT"),
        "life": model.Parameter("the required life in use, to ask for a Bx life instead"),
        "reliability": model.Parameter("the fraction to reach it: 0.9 for B10"),
        "shape": model.Parameter("the assumed Weibull shape, for a Bx life"),
        "unit": model.Parameter("the unit of every time; for FIT, hours if left out", "text"),
    },
    analyse=_analyse,
    reader=LIFE,
    example="-p activation_energy 0.7 -p use_celsius 55 -p test_celsius 125 -p n 77 "
    "-p duration 1000 -p failures 0 -p confidence 0.6 -p failure_rate 200",
)
