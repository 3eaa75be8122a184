"""Expected values come from exact rational sums, mpmath or scipy.stats."""

from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pytest
from scipy import stats

from zfr import InputError, binomial


def exact_acceptance(n, failures, reliability):
    good = Fraction(str(reliability))
    return sum(comb(n, k) * (1 - good) ** k * good ** (n - k) for k in range(failures + 1))


def test_cases_that_other_tools_get_wrong():
    none = binomial.interval(n=18, failures=0, confidence=0.99)
    assert (none.low, none.high) == (pytest.approx(0.745015, abs=5e-7), 1)
    assert binomial.reliability(n=30, failures=1, confidence=0.95) == pytest.approx(
        0.851404, abs=5e-7
    )
    assert binomial.sample_size(reliability=0.93, confidence=0.9, failures=1) == 55


@pytest.mark.parametrize(("n", "failures"), [(1, 0), (1, 1), (30, 1), (30, 30), (200, 17)])
def test_interval_is_clopper_pearson(n, failures):
    expected = stats.binomtest(n - failures, n).proportion_ci(0.95)
    found = binomial.interval(n=n, failures=failures, confidence=0.95)
    assert (found.low, found.high) == pytest.approx(tuple(expected), abs=1e-10)


def test_n_passes_and_n_minus_one_does_not():
    random = np.random.default_rng(1)
    for _ in range(150):
        claim, level = random.integers(1, 100, 2) / 100
        failures = int(random.integers(0, 5))
        n = binomial.sample_size(reliability=claim, confidence=level, failures=failures)
        risk = 1 - Fraction(str(level))
        assert exact_acceptance(n, failures, claim) <= risk
        assert n - 1 <= failures or exact_acceptance(n - 1, failures, claim) > risk


@pytest.mark.parametrize("claim", ["0.1", "0.3", "0.5", "0.7", "0.9", "0.95", "0.99", "0.999"])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_a_whole_solution_is_not_rounded_up(claim, n):
    level = float(1 - Fraction(claim) ** n)
    assert binomial.sample_size(reliability=float(claim), confidence=level) == n


def test_extremes():
    with mpmath.workdps(40):
        needed = mpmath.ceil(mpmath.log("0.1") / mpmath.log("0.999999"))
        failing = 1 - mpmath.mpf("0.7") ** (1 / mpmath.mpf(10**7))
    assert binomial.sample_size(reliability=0.999999, confidence=0.9) == needed
    assert 1 - binomial.reliability(n=10**7, confidence=0.3) == pytest.approx(
        float(failing), rel=1e-7
    )


def test_inverses_and_monotonicity():
    n, failures = np.arange(5, 400)[:, None], np.arange(4)
    bound = binomial.reliability(n=n, failures=failures, confidence=0.8)
    assert binomial.confidence(n=n, failures=failures, reliability=bound) == pytest.approx(0.8)
    assert binomial.pass_probability(n=n, failures=failures, reliability=bound) == pytest.approx(
        0.2
    )
    assert (np.diff(bound, axis=0) > 0).all()
    assert (np.diff(bound, axis=1) < 0).all()


def test_the_bound_covers():
    failures = np.arange(26)
    bound = binomial.reliability(n=25, failures=failures, confidence=0.9)
    for true in np.linspace(0.01, 0.99, 99):
        assert stats.binom.pmf(failures, 25, 1 - true)[bound <= true].sum() >= 0.9 - 1e-12


@pytest.mark.parametrize("lot", [30, 100, 101, 1000, 10**6])
@pytest.mark.parametrize("failures", [0, 2])
def test_finite_lots(lot, failures):
    n = binomial.sample_size(reliability=0.9, confidence=0.9, failures=failures, lot_size=lot)
    bad = -(-lot // 10)

    def acceptance(n):
        ways = sum(comb(bad, k) * comb(lot - bad, n - k) for k in range(failures + 1))
        return Fraction(ways, comb(lot, n))

    assert acceptance(n) <= Fraction(1, 10) < acceptance(n - 1)


@pytest.mark.parametrize(("bad", "good"), [(0.9, 0.97), (0.8, 0.95), (0.95, 0.999), (0.9, 1)])
def test_plan_is_the_smallest_that_holds_both_risks(bad, good):
    n, allowed = np.meshgrid(np.arange(1, 300), np.arange(20), indexing="ij")
    consumer, producer = stats.binom.cdf(allowed, n, 1 - bad), stats.binom.sf(allowed, n, 1 - good)
    best = tuple(np.argwhere((consumer <= 0.1) & (producer <= 0.05))[0])
    plan = binomial.plan(bad=bad, good=good, consumer_risk=0.1, producer_risk=0.05)
    assert (plan.n, plan.failures) == (n[best], allowed[best])
    assert (plan.consumer_risk, plan.producer_risk) == pytest.approx(
        (consumer[best], producer[best])
    )


def test_rule_of_succession_is_the_mean_under_a_flat_prior():
    assert binomial.rule_of_succession(n=12, failures=2) == pytest.approx(stats.beta(11, 3).mean())


def test_a_lot_too_small_for_the_allowed_failures_is_refused():
    with pytest.raises(InputError, match="failures must be below 1"):
        binomial.sample_size(reliability=0.9, confidence=0.9, failures=1, lot_size=10)
