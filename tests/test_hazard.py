"""Expected values come from an independent recomputation of Smiriga, and from brute force."""

import warnings

import mpmath
import numpy as np
import pytest
from scipy import integrate, optimize, stats

from zfr import EstimateWarning, InputError, LifeData, hazard, weibull

pytestmark = pytest.mark.filterwarnings("ignore:the limits on a fleet")

LAMPS = LifeData(
    failures=[756, 843, 3894],
    suspensions=[12889, 865, 845, 9014, 8957, 8906, 900, 9900, 12900],
    suspension_counts=[1, 1, 1, 1, 1, 1, 78, 38, 14],
)


def cumulative(age, rate, decay, exponent):
    if exponent == 1:
        return rate / decay * np.log1p(decay * age)
    return rate / decay * np.expm1((1 - exponent) * np.log1p(decay * age)) / (1 - exponent)


def loglik(data, rate, decay, exponent=1):
    heights = np.log(rate) - exponent * np.log1p(decay * data.failures)
    failed = heights - cumulative(data.failures, rate, decay, exponent)
    survived = cumulative(data.suspensions, rate, decay, exponent)
    return failed @ data.failure_counts - survived @ data.suspension_counts


def drawn(seed, size, exponent):
    """Lives with rate 0.01 and decay 0.05, stopped at 2000."""
    ages = np.geomspace(1e-4, 2000, 5000)
    hazards = np.random.default_rng(seed).exponential(size=size)
    lives = np.interp(hazards, cumulative(ages, 0.01, 0.05, exponent), ages)
    return LifeData(failures=lives[lives < 2000], suspensions=lives[lives >= 2000])


def test_the_flashlamp_fits():
    fit, constant = hazard.fit(LAMPS), hazard.fit(LAMPS, model="constant")
    assert (fit.rate, fit.decay) == pytest.approx((1.35421e-5, 7.50146e-4), rel=4e-6)
    assert (fit.loglik, constant.loglik) == pytest.approx((-38.93475, -39.96698), abs=5e-6)
    assert (fit.boundary, constant.boundary) == (None, None)
    with pytest.warns(EstimateWarning, match="boundary"):
        power = hazard.fit(LAMPS, model="power")
    assert "exp(-" in power.boundary
    assert power.loglik == pytest.approx(-38.53908, abs=5e-6)
    assert hazard.likelihood_ratio(fit=power, against=fit) == pytest.approx(1.49, abs=0.005)
    assert (np.diff(hazard.profile_loglik(LAMPS, exponent=np.geomspace(0.3, 300, 12))) > 0).all()


def test_the_flashlamp_interval_and_starting_values():
    found = hazard.fit(LAMPS).fleet_survival(units=2200, age=0, mission=50)
    assert found.estimate == pytest.approx(0.2317, abs=5e-5)
    assert found.low == pytest.approx(0.00009, abs=5e-6)
    assert found.high == pytest.approx(0.754, abs=5e-4)
    start = hazard.starting_values(LAMPS)
    assert start.decay == pytest.approx(1.319e-4, abs=5e-8)
    assert start.beta == pytest.approx(-0.154, abs=5e-4)


@pytest.mark.parametrize("model", ["hyperbolic", "power"])
@pytest.mark.parametrize("seed", range(4))
def test_no_general_optimiser_does_better(model, seed):
    data = drawn(seed, 60, 1.3)
    with warnings.catch_warnings(action="ignore"):
        fit = hazard.fit(data, model=model)
        starts = np.random.default_rng(seed).normal([-5, -3, 0], [2, 2, 0.5], (5, 3))
        best = max(
            -optimize.minimize(lambda x: -loglik(data, *np.exp(x)), start, method="Nelder-Mead").fun
            for start in starts[:, : 2 + (model == "power")]
        )
    assert best - 1e-8 <= fit.loglik <= best + 1e-3


@pytest.mark.parametrize("model", ["hyperbolic", "power"])
def test_limits_match_a_constrained_optimiser(model):
    data = drawn(5, 400, 1.3)
    fit = hazard.fit(data, model=model)
    found = fit.fleet_survival(units=7, age=100, mission=30)

    def cost(x, survival):
        decay, exponent = np.exp(x[0]), np.exp(x[1]) if model == "power" else 1
        area = cumulative(130, 1, decay, exponent) - cumulative(100, 1, decay, exponent)
        return -loglik(data, -np.log(survival) / 7 / area, decay, exponent)

    for limit in (found.low, found.high):
        best = optimize.minimize(cost, [-3, 0.2], args=(limit,), method="Nelder-Mead", tol=1e-9)
        assert fit.loglik + best.fun == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=1e-5)
    area = integrate.quad(lambda age: fit.hazard(age=age), 100, 130)[0]
    assert found.estimate == pytest.approx(np.exp(-7 * area))


@pytest.mark.parametrize("model", ["hyperbolic", "power"])
def test_wear_out_ends_on_the_constant_boundary(model):
    with pytest.warns(EstimateWarning, match="constant hazard"):
        fit = hazard.fit(LifeData(failures=[90, 100, 110, 120]), model=model)
    assert (fit.rate, fit.decay) == (pytest.approx(4 / 420), 0)


@pytest.mark.parametrize("sides", [1, 2])
def test_a_constant_hazard_has_chi_square_limits(sides):
    fleet = {"units": 100, "age": [0, 5000], "mission": 50, "confidence": 0.9, "sides": sides}
    with warnings.catch_warnings(action="error"):
        found = hazard.fit(LAMPS, model="constant").fleet_survival(**fleet)
    share = 100 * 50 / (2 * LAMPS.total_time)
    assert found.low == pytest.approx(np.exp(-share * stats.chi2.isf(0.1 / sides, 8)))
    assert found.high == pytest.approx(np.exp(-share * stats.chi2.ppf(0.05, 6) * (sides - 1)))


@pytest.mark.parametrize("model", ["hyperbolic", "power"])
def test_profile_limits_warn_and_on_the_constant_boundary_hold_the_chi_square_ones(model):
    with pytest.warns(EstimateWarning, match="constant hazard"):
        fit = hazard.fit(LifeData(failures=[90, 100, 110, 120]), model=model)
    with pytest.warns(EstimateWarning, match="less often than stated"):
        found = fit.fleet_survival(units=1, age=200, mission=10)
    assert found.low == pytest.approx(np.exp(-10 * stats.chi2.isf(0.05, 10) / 840))
    assert found.high >= np.exp(-10 * stats.chi2.ppf(0.05, 8) / 840) - 1e-12


def test_the_other_limit_is_a_weibull():
    data = LifeData(failures=[1e-12, *np.linspace(0.1, 1, 50)], suspensions=[1] * 500)
    with pytest.warns(EstimateWarning):
        fit = hazard.fit(data, model="power")
        assert fit.loglik == pytest.approx(weibull.fit(data).loglik)
    assert "Weibull" in fit.boundary


def test_empirical_survival_without_suspensions_is_table_a1():
    found = hazard.empirical(LifeData(failures=[5, 1, 9, 9, 12]))
    assert found.survival == pytest.approx(np.array([5, 4, 2, 1]) / 6)


def test_refusals():
    with pytest.raises(InputError, match="no failure"):
        hazard.fit(LifeData(suspensions=[5]))
    with pytest.raises(InputError, match="same data"):
        hazard.likelihood_ratio(fit=hazard.fit(LAMPS), against=hazard.fit(drawn(0, 50, 1)))


def test_survival_under_a_known_hazard_is_its_integral():
    random = np.random.default_rng(5)
    for _ in range(200):
        decay, age = 10.0 ** random.uniform(-15, 12, 2) * (random.random(2) < 0.8)
        mission = 10.0 ** random.uniform(-9, 15)
        with mpmath.workdps(80):
            start, end = mpmath.mpf(age), mpmath.mpf(age) + mission
            area = mpmath.log((1 + decay * end) / (1 + decay * start)) / decay if decay else mission
        known = {"decay": decay, "age": age, "mission": mission}
        found = hazard.survival(**known, rate=0.01 / float(area), units=70)
        assert found == pytest.approx(np.exp(-0.7), rel=1e-11)
