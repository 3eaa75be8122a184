"""Expected values come from scipy.stats distributions, scaled to the required life."""

import math

import mpmath
import numpy as np
import pytest
from scipy import stats

from zfr import InputError, binomial, bx

SPREADS = [{"shape": 0.7}, {"shape": 3}, {"sigma": 0.4}, {"sigma": 1.5}]


def law(life, reliability, shape=None, sigma=None):
    family, spread = (stats.weibull_min, shape) if shape else (stats.lognorm, sigma)
    return family(spread, scale=life / family.isf(reliability, spread))


def test_audited_plans():
    plan = dict(life=10000, reliability=0.9, confidence=0.9, n=5)
    assert bx.duration(**plan, shape=2) == pytest.approx(20907, abs=0.5)
    assert bx.duration(**plan, sigma=0.5) == pytest.approx(16057.3, abs=0.05)


@pytest.mark.parametrize("spread", SPREADS)
@pytest.mark.parametrize("failures", [0, 3])
@pytest.mark.parametrize(("claim", "level"), [(0.9, 0.9), (0.999999, 0.3), (0.5, 0.99)])
def test_every_solution_meets_the_same_equation(spread, failures, claim, level):
    test = dict(life=800, failures=failures, **spread)
    time = bx.duration(reliability=claim, confidence=level, n=12, **test)
    failing = law(800, claim, **spread).cdf(time)
    assert stats.binom.cdf(failures, 12, failing) == pytest.approx(1 - level)
    assert bx.confidence(reliability=claim, n=12, duration=time, **test) == pytest.approx(level)
    assert bx.pass_probability(reliability=claim, n=12, duration=time, **test) == (
        pytest.approx(1 - level)
    )
    assert 1 - bx.reliability(confidence=level, n=12, duration=time, **test) == (
        pytest.approx(1 - claim, rel=1e-7)
    )


@pytest.mark.parametrize("spread", SPREADS)
@pytest.mark.parametrize("failures", [0, 2])
def test_sample_size_inverts_duration(spread, failures):
    n = np.arange(3, 300)
    test = dict(life=800, reliability=0.95, confidence=0.9, failures=failures, **spread)
    time = bx.duration(n=n, **test)
    assert (np.diff(time) < 0).all()
    assert (bx.sample_size(duration=time, **test) == n).all()
    assert (bx.sample_size(duration=time * (1 - 1e-7), **test) == n + 1).all()


@pytest.mark.parametrize("spread", SPREADS)
def test_a_test_of_one_life_is_the_success_run(spread):
    test = dict(reliability=0.9, confidence=0.9)
    assert (
        bx.sample_size(life=5, duration=5, **test, **spread) == binomial.sample_size(**test) == 22
    )


def test_equations_9_and_10_invert_each_other():
    level = bx.required_confidence(reliability=0.9, tolerance=0.03)
    assert bx.median_reliability(reliability=0.9, confidence=level) == pytest.approx(0.97)


@pytest.mark.parametrize("spread", [{}, {"shape": 2, "sigma": 1}])
def test_exactly_one_spread_is_needed(spread):
    with pytest.raises(InputError, match="exactly one of shape"):
        bx.duration(life=1, reliability=0.9, confidence=0.9, n=5, **spread)


@pytest.mark.parametrize("failures", [1, 5, 30])
@pytest.mark.parametrize("confidence", [0.6, 0.9])
def test_a_sample_size_of_hundreds_of_millions_is_exact(failures, confidence):
    goal = {"reliability": 0.9, "confidence": confidence, "failures": failures}
    n = bx.sample_size(**goal, life=1, duration=1.2345e-6 / 7, shape=1)
    with mpmath.workdps(40):
        lasts = mpmath.mpf(0.9) ** (1.2345e-6 / 7)
        enough, one_fewer = (
            sum(math.comb(m, i) * (1 - lasts) ** i * lasts ** (m - i) for i in range(failures + 1))
            for m in (n, n - 1)
        )
        assert enough <= 1 - confidence < one_fewer
