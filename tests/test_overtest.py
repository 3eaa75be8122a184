"""Each tail is checked on the population for which its bound is exact."""

import numpy as np
import pytest
from scipy import stats

from zfr import InputError, overtest

POPULATIONS = {
    "wedge": stats.triang(1),
    "uniform": stats.uniform(),
    "triangle": stats.triang(0),
    "exponential": stats.expon(),
    "lognormal": stats.lognorm(0.6),
}


def assuming(tail):
    return {"tail": tail, "sigma": 0.6 if tail == "lognormal" else None}


@pytest.mark.parametrize("tail", POPULATIONS)
@pytest.mark.parametrize(("n", "factor", "level"), [(5, 2, 0.9), (1, 7.5, 0.3), (10**7, 3, 0.99)])
def test_the_bound_is_exact_for_its_own_population(tail, n, factor, level):
    law = POPULATIONS[tail]
    expected = law.cdf(law.ppf(-np.expm1(np.log1p(-level) / n)) / factor)
    found = overtest.reliability(n=n, factor=factor, confidence=level, **assuming(tail))
    assert 1 - found == pytest.approx(expected, rel=1e-6, abs=2e-16)


def test_equation_d7_lies_below_the_exact_form():
    test = dict(n=5, factor=np.array([1.5, 2, 10]), confidence=0.9)
    linear = overtest.reliability(**test, tail="exponential-linear")
    assert linear == pytest.approx(1 + np.log(0.1) / 5 / test["factor"])
    assert (linear < overtest.reliability(**test, tail="exponential")).all()


@pytest.mark.parametrize("tail", overtest.TAILS)
def test_inverses(tail):
    n, test = np.arange(2, 120), dict(confidence=0.9, **assuming(tail))
    factor = overtest.factor(n=n, reliability=0.99, **test)
    assert overtest.reliability(n=n, factor=factor, **test) == pytest.approx(0.99)
    assert (overtest.sample_size(factor=factor, reliability=0.99, **test) == n).all()
    assert (
        overtest.sample_size(factor=factor * (1 - 1e-7), reliability=0.99, **test) == n + 1
    ).all()
    assert overtest.reliability(n=22, factor=1, **test) == pytest.approx(0.1 ** (1 / 22))
    assert overtest.factor(n=22, reliability=0.9, **test) == 1


@pytest.mark.parametrize("population", ["truncated-normal", "lognormal"])
@pytest.mark.parametrize("n", [5, 11])
def test_the_simulation_matches_its_closed_form(population, n):
    run = overtest.simulate(population=population, n=n, seed=n)
    spread = run.dispersion[:, None]
    law = stats.lognorm(spread)
    if population == "truncated-normal":
        law = stats.truncnorm(-1 / spread, np.inf, 1, spread)
    exact = law.sf(0.1 * run.factor) ** n
    assert run.exact_pass_rate == pytest.approx(exact, abs=1e-12)
    low, high = stats.binom.interval(1 - 1e-6, 50_000, exact)
    passes = np.rint(run.pass_rate * 50_000)
    assert ((low <= passes) & (passes <= high)).all()
    assert (run.pass_rate != overtest.simulate(population=population, n=n).pass_rate).any()


def test_the_assumption_must_be_complete():
    test = dict(n=5, factor=2, confidence=0.9)
    with pytest.raises(InputError, match="needs sigma"):
        overtest.reliability(**test, tail="lognormal")
    with pytest.raises(InputError, match="leave it out"):
        overtest.reliability(**test, tail="wedge", sigma=1)
    with pytest.raises(InputError, match="tail must be one of"):
        overtest.reliability(**test, tail="normal")


@pytest.mark.parametrize("tail", ["wedge", "exponential-linear"])
def test_parts_that_exactly_suffice_need_no_overtest(tail):
    assert overtest.factor(n=1, reliability=0.1, confidence=0.9, tail=tail) == 1
    assert overtest.factor(n=1, reliability=0.1 + 1e-9, confidence=0.9, tail=tail) > 1
