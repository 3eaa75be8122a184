"""The report on measurements. Data are invented."""

import numpy as np
import pytest
from helpers import EXAMPLES
from scipy import optimize, stats

from zfr import InputError

BURSTS = EXAMPLES / "bursts.csv"
SUMMED = "tolerance n=15 mean=412 sd=18 confidence=0.95"


def column(values):
    return " | ".join(["Value", *(f"{value:.2f}" for value in values)])


def scores(n):
    return stats.norm.ppf((np.arange(n) + 0.5) / n)


def shown(n, margin, confidence):
    def surplus(z):
        return stats.nct.cdf(margin * n**0.5, n - 1, z * n**0.5) - confidence

    return stats.norm.cdf(optimize.brentq(surplus, 0, margin))


@pytest.mark.parametrize(
    ("command", "rows"),
    [
        (f"{SUMMED} lower=340", None),
        (f"{SUMMED} upper=484", None),
        (f"{SUMMED} mean=-412 upper=-340", None),
        ("tolerance confidence=0.95 lower=340 unit=Bar", BURSTS),
    ],
)
def test_the_bound(run, command, rows):
    found = run(f"{command} reliability=0.99", rows)
    results = found.findings.results
    assert results["reliability"] == pytest.approx(0.996146, abs=1e-6)
    assert results["margin"] == pytest.approx(4, abs=1e-4)
    assert results["k"] == pytest.approx(stats.nct.ppf(0.95, 14, 2.326348 * 15**0.5) / 15**0.5)
    assert results.get("nonparametric") == (rows and pytest.approx(0.05 ** (1 / 15)))
    assert "at least 99.61% of units" in found.findings.conclusion
    assert (found.findings.verdict, found.cautions) == ("met", [])


@pytest.mark.parametrize(("mean", "verdict"), [(3.9811, "not met"), (3.9812, "met")])
def test_the_verdict_turns_at_the_published_k(run, mean, verdict):
    found = run(f"tolerance n=10 mean={mean} sd=1 lower=0 confidence=0.95 reliability=0.99")
    assert found.findings.verdict == verdict
    assert found.findings.results["tolerance_bound"] == pytest.approx(mean - 3.98112, abs=1e-5)


def test_two_limits_share_the_risk(run):
    found = run(f"{SUMMED} lower=340 upper=475 reliability=0.99").findings
    expected = shown(15, 4, 0.975) + shown(15, 3.5, 0.975) - 1
    assert found.results["reliability"] == pytest.approx(expected)
    assert "97.5% confidence, and the two shares" in found.conclusion
    assert found.verdict == "not met"
    assert run(f"{SUMMED} lower=411 upper=413").findings.results["reliability"] == 0


def test_other_populations_have_the_same_mean_and_sd(run):
    rows = run(f"{SUMMED} lower=340").findings.sensitivity.rows
    laws = [stats.norm(), stats.logistic(), stats.t(4), stats.gumbel_l()]
    for place, margin in ((1, 4), (2, stats.norm.ppf(0.996146))):
        expected = [law.sf(law.mean() - margin * law.std()) for law in laws]
        for row, share in zip(rows, [*expected, 1 - 1 / (1 + margin**2)], strict=True):
            assert 0 <= share - float(row[place][:-1]) / 100 < 1e-4


@pytest.mark.parametrize(
    ("values", "lower", "why"),
    [
        (100 - np.exp(1.2 * scores(30)), 80, "a normal population"),
        ([*(100 + scores(300)), 94.5], 94.6, "the claim itself"),
        ([10] * 3 + [11] * 9 + [12] * 3, 5, "steps of 1"),
    ],
)
def test_a_contradiction_withholds_a_pass(run, values, lower, why):
    found = run(f"tolerance confidence=0.9 reliability=0.99 lower={lower}", column(values))
    assert found.findings.verdict == "withheld"
    assert why in " ".join(found.cautions)


def test_the_check_of_normality_says_how_little_it_sees(run):
    found = run("tolerance confidence=0.95 lower=340", BURSTS).findings
    assert "as large as 4.5%" in found.checks[0].finding  # 0.955 ** 15 is just over a half


def test_a_value_beyond_the_limit_is_a_failure_and_a_caution(run):
    found = run("tolerance confidence=0.9 upper=430", BURSTS)
    assert found.findings.results["nonparametric"] == pytest.approx(stats.beta.ppf(0.1, 13, 3))
    assert "2 of 15 values" in found.cautions[0]


def test_values_that_pile_up_at_one_end_are_questioned(run):
    found = run("tolerance confidence=0.9 lower=1", column([*(450 + 30 * scores(9)), *[500] * 3]))
    assert "3 values are all 500" in found.cautions[0]


def test_sound_values_are_seldom_withheld(run):
    samples = np.random.default_rng(1).normal(412, 18, (100, 15)).round()
    command = "tolerance confidence=0.9 lower=300 reliability=0.9 value_column=1"
    verdicts = [run(command, column(values)).findings.verdict for values in samples]
    assert verdicts.count("met") >= 96


@pytest.mark.parametrize(
    ("command", "rows", "message"),
    [
        (SUMMED, None, "'lower' or 'upper'"),
        (f"{SUMMED} lower=5 upper=5", None, "below upper"),
        (f"{SUMMED} lower=nan", None, "lower must be a finite"),
        (f"{SUMMED} lower=5 sd=0", None, "sd must be"),
        (f"{SUMMED} lower=5 n=1", None, "n must be"),
        (f"{SUMMED} lower=5 upper=600 confidence=95", None, "did you mean 0.95"),
        (f"{SUMMED} lower=5 upper=600 reliability=99", None, "did you mean 0.99"),
        (f"{SUMMED} lower=5", BURSTS, "comes from the file"),
        ("tolerance confidence=0.9 lower=5 n=9 mean=8", None, "missing parameter 'sd'"),
        ("tolerance confidence=0.9 lower=5 unit=psi", BURSTS, "values are in bar"),
        ("tolerance confidence=0.9 lower=0", "Gap | 0.1 | 0.1 | 0.1", "no spread"),
        ("tolerance confidence=0.9 lower=0", "A,B | 5,7 | 9,2", "-p value_column A"),
    ],
)
def test_bad_input(run, command, rows, message):
    with pytest.raises(InputError, match=message):
        run(command, rows)
