"""The conventions that every statistical function shares."""

import dataclasses

import numpy as np
import pytest

from zfr import (
    InputError,
    Interval,
    LifeData,
    binomial,
    bx,
    exponential,
    hazard,
    ordering,
    overtest,
)
from zfr._core.rounding import number, percent

TEST = dict(life=10, reliability=0.9, shape=2, failures=1)
CALLS = [
    (binomial.reliability, dict(n=22, confidence=0.9, failures=1)),
    (binomial.confidence, dict(n=22, reliability=0.9, failures=1)),
    (binomial.pass_probability, dict(n=22, reliability=0.9)),
    (binomial.sample_size, dict(reliability=0.9, confidence=0.9, failures=1, lot_size=200)),
    (binomial.interval, dict(n=22, confidence=0.9, failures=1)),
    (binomial.plan, dict(bad=0.8, good=0.95, consumer_risk=0.1, producer_risk=0.1)),
    (bx.duration, dict(TEST, confidence=0.9, n=5)),
    (bx.sample_size, dict(TEST, confidence=0.9, duration=20)),
    (bx.confidence, dict(TEST, n=5, duration=20)),
    (bx.pass_probability, dict(TEST, n=5, duration=20)),
    (bx.median_reliability, dict(reliability=0.9, confidence=0.9)),
    (bx.required_confidence, dict(reliability=0.9, tolerance=0.02)),
    (exponential.mtbf, dict(total_time=9, failures=2, confidence=0.9, stop="time")),
    (exponential.total_time, dict(mtbf=9, failures=2, confidence=0.9)),
    (exponential.plan, dict(bad=1, good=3, consumer_risk=0.1, producer_risk=0.1)),
    (overtest.reliability, dict(n=5, factor=2, confidence=0.9, tail="wedge")),
    (overtest.factor, dict(n=5, reliability=0.99, confidence=0.9, tail="lognormal", sigma=1)),
    (overtest.sample_size, dict(factor=2, reliability=0.99, confidence=0.9, tail="triangle")),
    (hazard.survival, dict(rate=1e-4, decay=1e-3, age=10, mission=50, units=100)),
    (ordering.reliability, dict(levels=[1, 2], failed=[0, 1], at=1, confidence=0.9)),
]
CASES = [
    pytest.param(function, arguments, name, id=f"{function.__module__}.{function.__name__}-{name}")
    for function, arguments in CALLS
    for name, value in arguments.items()
    if isinstance(value, int | float)
]


def first_number(result):
    return dataclasses.astuple(result)[1] if dataclasses.is_dataclass(result) else result


@pytest.mark.parametrize(("function", "arguments", "name"), CASES)
def test_scalars_give_scalars_and_arrays_broadcast(function, arguments, name):
    scalar = first_number(function(**arguments))
    assert type(scalar) in (int, float)
    array = first_number(function(**{**arguments, name: np.full((2, 3), arguments[name])}))
    assert array == pytest.approx(np.full((2, 3), scalar))


@pytest.mark.parametrize(("function", "arguments", "name"), CASES)
def test_bad_input_names_the_argument(function, arguments, name):
    for bad in (-1, np.nan, np.inf, "5", True, [1, None], 2j):
        with pytest.raises(InputError, match=name):
            function(**{**arguments, name: bad})


def test_per_cent_is_recognised():
    with pytest.raises(InputError, match=r"confidence.*did you mean 0\.90\?"):
        binomial.reliability(n=5, confidence=90)


def test_counts_are_whole_and_failures_fit_the_sample():
    with pytest.raises(InputError, match="whole number"):
        binomial.reliability(n=5.5, confidence=0.9)
    with pytest.raises(InputError, match="at most n"):
        binomial.reliability(n=5, confidence=0.9, failures=6)


def test_life_data_checks_its_columns():
    with pytest.raises(InputError, match="one count for each"):
        LifeData(failures=[1, 2], failure_counts=[1])
    with pytest.raises(InputError, match="above 0"):
        LifeData(failures=[0])


def test_a_sentence_rounds_outwards():
    found = Interval(estimate=5.0, low=1.23459, high=9.87611, confidence=0.9, sides=2, method="m")
    assert "between 1.234 and 9.877" in str(found)
    assert percent(0.899999, "down") == "89.99%"
    assert percent(1.0, "down") != "100%"
    assert number(20906.2, "up") == "20,907"
