"""Every bound holds as often as it says, and the page on coverage tells the truth."""

import inspect
import math
import re

import numpy as np
import pytest
from helpers import ROOT, python
from scipy import stats

import zfr
from zfr import binomial, weibull
from zfr._core.conditional import Conditional
from zfr._core.weibull_likelihood import Likelihood
from zfr._evidence import coverage
from zfr._evidence.coverage import (
    _alarms,
    _compare,
    _cost,
    _counted,
    _fleet,
    _forecasts,
    _inspections,
    _lives,
    _practice,
    _sheets,
)
from zfr._evidence.coverage._lives import Design
from zfr._evidence.coverage._rows import LEVELS, Row, worst
from zfr.cli import main
from zfr.reports import _life_checks

pytestmark = pytest.mark.filterwarnings("ignore::zfr.EstimateWarning")

PAGE = (ROOT / "book/reference/coverage.md").read_text(encoding="utf-8")
QUICK = (ROOT / "tests/site/coverage-quick.txt").read_text(encoding="utf-8")
MODULES = [name for name in zfr.__all__ if inspect.ismodule(getattr(zfr, name))]


def broken(rows):
    return [row.bound for row in worst(rows) if row.broken]


def figures(text):
    """The coverages in each row of the tables, by the row's bound and kind."""
    rows = re.findall(r"^\| (`.*?) \| ([a-z; ]+) \| ([\d. |]+) \|$", text, re.MULTILINE)
    return {(bound, kind): np.array(row.split("|"), float) / 100 for bound, kind, row in rows}


def quick_runs(bound):
    """The fewest simulated tests behind a row of the quick tables."""
    if "fleet" in bound:
        return _fleet.RUNS[bound.split(", ")[1]] // 100
    if "forecast" in bound:
        return _forecasts.RUNS // 100
    return min(_lives.RUNS, _inspections.RUNS) // 100


def unlike(page, quick):
    """The rows in which a quick run's coverage is too far from the page's to be chance."""
    assert page.keys() == quick.keys()
    found = []
    for (bound, kind), stated in page.items():
        runs = quick_runs(bound)
        least, most = stats.binom.interval(1 - 1e-5, runs, np.clip(stated, 0.001, 0.999))
        held = np.round(quick[bound, kind] * runs)
        if (held < least).any() or (held > most).any():
            found.append(bound)
    return found


def test_the_page_names_every_function_that_takes_or_gives_a_confidence():
    public = {
        f"{module}.{name}": getattr(getattr(zfr, module), name)
        for module in MODULES
        for name in getattr(zfr, module).__all__
    }
    for fit in (zfr.weibull.Fit, zfr.hazard.Fit):
        public |= {f"Fit.{name}": one for name, one in vars(fit).items() if name[0] != "_"}
    bounds = [
        name
        for name, one in public.items()
        if inspect.isfunction(one)
        and re.search("confidence|consumer_risk", name + str(inspect.signature(one)))
    ]
    assert len(bounds) > 20
    assert [name for name in bounds if f"`{name}`" not in PAGE] == []


@pytest.mark.parametrize(
    "study",
    [
        _counted.pass_fail,
        _counted.constant_rate,
        _counted.bx_life,
        _counted.overtests,
        *coverage.PRACTICE,
        *_compare.STUDIES,
    ],
)
def test_sums_hold_and_are_as_the_page_prints_them(study):
    table, short = coverage._coverage(list(study()))
    assert short == []
    assert [line for line in table.splitlines() if line not in PAGE] == []


def test_the_lowest_of_the_components_bounds_is_caught(monkeypatch):
    def weakest(**test):
        return binomial.reliability(**test | {"confidence": LEVELS[:, None]}).min(axis=-1)

    monkeypatch.setattr(zfr.system, "reliability", weakest)
    assert broken(_practice.systems([(20, 20)])) == ["`system.reliability`"]


def test_the_sum_finds_the_known_dip_of_a_naive_bound():
    """With one unit, the limit 0.5 after a pass is wrong half the time for a truth just below."""
    limits = np.array([[0.5], [0.0]])
    found = _counted.lowest(lambda truth: stats.binom.pmf([0, 1], 1, 1 - truth), limits)
    assert found == pytest.approx([0.5])


def test_a_bound_that_is_a_little_bold_is_caught(monkeypatch):
    true = binomial.reliability
    monkeypatch.setattr(binomial, "reliability", lambda **test: true(**test) ** 0.999)
    assert "`binomial.reliability`" in broken(_counted.pass_fail())


@pytest.mark.slow
@pytest.mark.parametrize(
    "design", [Design(5, 2, "failure"), Design(5, 1), Design(100, 2), Design(20, 6, spread=5)]
)
def test_limits_from_life_data_hold(design):
    rows = list(_lives.study(design, 600))
    assert broken(rows) == []
    for row in rows:
        if row.kind == "exact":  # so it must not be needlessly cautious either
            assert row.coverage == pytest.approx(LEVELS, abs=0.07)


@pytest.mark.slow
def test_the_simulation_would_fail_profile_limits_but_for_their_warning():
    row = next(r for r in _lives.study(Design(5, 2, "failure"), 300) if "profile, low" in r.bound)
    assert row.coverage[3] < 0.75
    assert (row.broken, Row(row.bound, "approximate", row.coverage, 300).broken) == (False, True)


@pytest.mark.parametrize(
    "design", [Design(5, 2, "failure"), Design(10, 3), Design(20, 6, spread=5)]
)
def test_the_risks_that_are_simulated_are_those_of_the_public_limits(design):
    """The simulation asks at what risk a limit would meet the truth, which is quicker."""
    for data in filter(_lives.has_fit, design.draws(6)):
        fit, likelihood, hazard = weibull.fit(data), Likelihood(data), -math.log(0.9)
        goal = {"reliability": 0.9, "confidence": 0.6, "sides": 2}
        found, limits = fit.life(**goal), Conditional(likelihood, fit.shape)
        for side, age in ((1, found.low), (-1, found.high)):
            if 0 < age < math.inf:
                risk = limits.risk(math.log(age / data.longest), math.log(hazard), side)
                assert risk == pytest.approx(0.2, abs=1e-6)
                back = fit.reliability(age=age, confidence=0.6, sides=2)
                assert (back.low if side > 0 else back.high) == pytest.approx(0.9, abs=1e-6)
        age = fit.life(**goal, method="profile").low
        assert _lives.profile_risk(likelihood, fit, age, hazard) == pytest.approx(0.2, abs=1e-4)


@pytest.mark.parametrize("failures", [2, 10])
def test_a_fleet_under_a_constant_hazard(failures):
    rows = list(_fleet.study("constant", failures, 1e-9, 400))
    assert (len(rows), broken(rows)) == (2, [])


@pytest.mark.slow
def test_the_cost_of_caution_is_as_the_page_says():
    for cost in _cost.constant_rate():
        assert f"| {' | '.join(cost.cells())} |" in PAGE
    # A separate implementation found 99% coverage on B10, at 0.64 of the likelihood-ratio limit.
    [cost] = _cost.lives("20 units, timed for 3 failures", 150)
    assert (cost.ours[1], cost.ratios["B10"]) == pytest.approx((0.99, 0.64), abs=0.05)
    assert cost.theirs.min() < 0.9 < cost.ours.min()


@pytest.mark.extended
def test_false_alarms_are_rare_and_a_jumpy_check_is_caught(monkeypatch):
    design = Design(20, 10, "failure")
    found = [*_alarms.lives(design, 400), *_alarms.levels(*_alarms.ORDERINGS[0])]
    assert len({one.report for one in found}) == 4
    assert not any(one.broken for one in found)
    monkeypatch.setattr(_life_checks, "_RISK", 0.2)
    assert any(one.broken for one in _alarms.lives(design, 150))


@pytest.mark.extended
def test_the_command_gives_the_figures_of_the_page():
    printed = python("-m", "zfr", "coverage", "--quick").stdout
    assert len(figures(PAGE)) > 40
    assert unlike(figures(PAGE), figures(printed)) == []
    # The runs are seeded, so this notices a change that is too small for the check above.
    assert printed == QUICK, "the simulations have changed: see 'Coverage' in book/contributing.md"


def test_the_error_rates_on_sheets_are_those_of_the_command():
    table = re.search(r"^\| Set \|.*?\n\n", QUICK, re.MULTILINE | re.DOTALL)[0]
    assert table in PAGE
    passed = re.search(r"\| held-out \| (\d+ of \d+) ", table)[1]
    assert f"passed {passed} sheets" in (ROOT / "README.md").read_text(encoding="utf-8")


def test_a_sheet_that_passes_on_wrong_numbers_is_caught(tmp_path):
    (path := tmp_path / "set.toml").write_text(
        """
        [[case]]
        name = "nine, not eight"
        class = "sound"
        report = "success-run"
        parameters = { confidence = 0.8, reliability = 0.8 }
        truth = { units = 8 }
        text = "Lot,Tested,Failed\\nA,9,0"
        """,
        encoding="utf-8",
    )
    table, broken = coverage._error_rates(list(_sheets.trials(path)))
    assert table.endswith("| set | 0 of 0 | 0 of 1 | 0 of 1 | 1 of 1 |")
    assert broken == ["the reading of 'nine, not eight'"]


def test_a_wrong_figure_on_the_page_is_noticed():
    page = figures(PAGE)
    row = next(row for row in page if "by profile, lower, under" in row[0])
    assert unlike(page | {row: LEVELS}, figures(QUICK)) == [row[0]]


def test_the_command_tells_of_a_broken_promise_and_of_a_wrong_part(monkeypatch, capsys):
    monkeypatch.setattr("zfr.cli._coverage.tables", lambda *_, **__: [("table", ["`bold`"])])
    assert (main(["coverage"]), main(["coverage", "lifes"])) == (1, 2)
    errors = capsys.readouterr().err
    assert "`bold` does not keep its promise" in errors
    assert "unknown part 'lifes'" in errors
