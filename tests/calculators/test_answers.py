"""What the calculators say, and what stands beside it."""

import math
import re
import shlex

import numpy as np
import pytest
from calculator_cases import SOLVES
from helpers import ROOT, python
from scipy import stats
from spreadsheets import agrees, formulas

import zfr
from zfr._calculators.declared import COMMON, EXPERIMENT, declaration, examples

pytestmark = pytest.mark.browser

LIMITS = COMMON["limits"]
#: Changes to a calculator's example, and words of the answer, from a paper or by hand.
KNOWN = [
    ("binomial.sample_size", {"reliability": "95", "confidence": "0,95"}, "test 59 units"),
    ("binomial.sample_size", {"failures": "1"}, "38 units and accept with at most 1 failure"),
    ("binomial.sample_size", {"lot_size": "10"}, "test 9 units"),  # one bad unit, found 9 in 10
    ("binomial.reliability", {"n": "137"}, "98.33%"),  # 0.1 ** (1 / 137) = 0.983333
    ("binomial.confidence", {"n": "15"}, "79.41%"),  # 1 - 0.9 ** 15 = 0.794109
    ("binomial.pass_probability", {"reliability": "87"}, "4.67%"),  # 0.87 ** 22 = 0.046711
    ("exponential.mtbf", {}, "at least 1,878 h"),  # 20,000 / 10.6446 = 1878.9
    ("exponential.mtbf", {"sides": "2"}, "between 1,588 and 28,141 h"),  # over 12.5916 and 0.710723
    ("exponential.total_time", {"failures": "0"}, "11,513 h"),  # 5000 ln 10 = 11512.9
    ("exponential.pass_probability", {}, "67.66%"),  # 5 / e² = 0.676676
    ("bx.duration", {}, "20,907 h"),  # 10,000 √(ln 0.1 / (5 ln 0.9)) = 20906.6
    ("bx.sample_size", {}, "run 6 units"),  # ln 0.1 / (4 ln 0.9) = 5.46
    ("weibull.weibayes", {}, "1,111 h"),  # √(27,020,000 ln 0.9 / ln 0.1) = 1111.9
    ("overtest.reliability", {}, "87.69%"),  # 1 - (1 - 0.1 ** 0.2) / 3 = 0.876986
    ("overtest.reliability", {}, "no credit for the overtest, it is at least 63.09%"),
    ("ordering.reliability", {}, "81.11%"),  # 0.1 ** (1 / 11) = 0.811131
    ("hazard.survival", {"decay": "0"}, "22.55%"),  # exp(-2200 × 50 × 1.354e-5) = 0.225508
    ("hazard.Fit.fleet_survival", {}, "23.17%"),
    ("acceleration.arrhenius", {}, "factor is 77.64,"),  # exp(8123.16 × 70 / 130,652.9) = 77.6454
    ("acceleration.arrhenius", {}, "the total is 5,978,694 h"),  # 77,000 × 77.64538
    ("acceleration.arrhenius", {"use_celsius": "-40", "test_celsius": "−40"}, "factor is 1,"),
    ("acceleration.power", {"use": "40", "test": "160", "exponent": "2"}, "factor is 16,"),
    ("acceleration.power", {"test": "6"}, "milder than the use"),
    ("acceleration.peck", {"use_humidity": "42.5", "test_celsius": "55"}, "factor is 8,"),
    ("exponential.failure_rate", {}, "at most 153.3 FIT"),  # -ln 0.4 / 5,978,694 = 153.259e-9
    ("exponential.failure_rate", {"per": "1e6"}, "0.1533 per 1,000,000 h"),
    ("tolerance.reliability", {"lower": "", "upper": "484"}, "99.61% of units lie below 484"),
    ("tolerance.reliability", {"mean": "-340", "lower": "-412"}, "99.61% of units lie above -412"),
    ("tolerance.reliability", {"lower": "430"}, "on the failing side"),
    ("tolerance.factor", {"n": "6", "reliability": "90", "confidence": "99"}, "4.412"),  # 4.41108
    ("tolerance.sample_size", {}, "pass/fail test needs 299"),  # ln 0.05 / ln 0.99 = 298.07
    ("tolerance.pass_probability", {"margin": "0", "reliability": "50"}, "probability of 5%"),
    ("bayes.sample_size", {"prior": "1,1"}, "test 58 units"),  # 0.95 ** (n + 1) <= 0.05
    ("bayes.sample_size", {}, "classical test needs 59"),
    ("bayes.sample_size", {"prior": "59 1"}, "the prior alone meets"),
    ("bayes.reliability", {"prior": "25, 1"}, "at least 95.04%"),  # 0.05 ** (1 / 59) = 0.950492
    ("bayes.reliability", {"prior": "99, 1", "n": "1", "failures": "1"}, "probability of 1%. Use"),
    ("bayes.assurance", {"prior": "49, 1", "n": "59"}, "45.37%"),  # 49 / 108
    ("bayes.assurance", {"prior": "1, 1", "n": "1"}, "probability of 50%"),
    ("bayes.mtbf", {"confidence": "80"}, "at least 599.9 h"),  # 2 × 3309 / 11.0301 = 599.995
    ("bayes.mtbf", {"prior": "1, 17181"}, "probability of 1%. Use"),  # (1909 / 19,090) ** 2
    ("bayes.prior", {"weight": "0.1"}, "Beta(5.8, 1.1)"),
    ("system.reliability", {"n": "50 60 27", "failures": ""}, "91.82% with 90%"),  # 0.1 ** (1 / 27)
    ("system.reliability", {}, "with about 90% confidence"),
    ("system.reliability", {"confidence": "40"}, "far less often"),
    ("sequential.confidence", {}, "92.51%"),  # 1 - 0.95 ** 59 - 2.95 × 0.95 ** 92 = 0.925179
    ("sequential.second_sample", {"first": "65"}, "test 42 more"),  # ln 8.502 / 0.05129 = 41.7
    ("sequential.second_sample", {"first": "93"}, "With one, accept too"),
    ("sequential.second_time", {}, "further 2,228 h"),  # 1000 ln(0.121714 / 0.013117) = 2227.8
    ("sequential.risks", {"accept_times": "1000", "reject_times": "0"}, "at most 36.79%"),  # 1 / e
]
REFUSED = [
    ("binomial.reliability", {"failures": "23"}, "failures", "more failures than units"),
    ("binomial.plan", {"good": "80"}, "good", "must be better"),
    ("binomial.plan", {"good": "90.01"}, "good", "past the range"),
    ("exponential.mtbf", {"failures": "0", "stop": "failure"}, "stop", "cannot have ended"),
    ("bx.duration", {"sigma": "1"}, "shape", "either a Weibull shape"),
    ("bx.sample_size", {"duration": "0.001"}, "reliability", "past the range"),
    ("weibull.weibayes", {"suspension_counts": "1, 2"}, "suspension_counts", "each of the 6"),
    ("ordering.reliability", {"shape": "4 to 1"}, "shape", "lowest and then the highest"),
    ("acceleration.arrhenius", {"activation_energy": "67"}, "activation_energy", "from 0 to 3"),
    ("acceleration.arrhenius", {"use_celsius": "-190"}, "activation_energy", "past the range"),
    ("acceleration.power", {"test": "1e15", "exponent": "50"}, "exponent", "past the range"),
    ("acceleration.peck", {"test_humidity": "120"}, "test_humidity", "to 100%"),
    ("exponential.failure_rate", {"stop": "failure"}, "stop", "cannot have ended"),
    ("tolerance.reliability", {"upper": "500"}, "lower", "either a lower or an upper"),
    ("tolerance.reliability", {"lower": ""}, "lower", "either a lower or an upper"),
    ("tolerance.reliability", {"sd": "0.01"}, "sd", "Check the units"),
    ("tolerance.factor", {"n": "1"}, "n", "from 2 to"),
    ("tolerance.sample_size", {"margin": "2.3"}, "margin", "above 2.327"),
    ("tolerance.sample_size", {"margin": "2.327"}, "margin", "more than 1,000,000 units"),
    ("bayes.sample_size", {"prior": "58"}, "prior", "two numbers"),
    ("bayes.sample_size", {"prior": "58, 0"}, "prior", "nothing can fail"),
    ("bayes.reliability", {"prior": "2e6, 1"}, "prior", "past the range"),
    ("bayes.assurance", {"prior": "0, 1"}, "prior", "cannot predict"),
    ("bayes.mtbf", {"prior": "0, 100", "failures": "0"}, "prior", "no bound exists"),
    ("bayes.prior", {"failures": "60"}, "failures", "more failures than units"),
    ("system.reliability", {"failures": "1"}, "failures", "each of the 3"),
    ("system.reliability", {"failures": "23, 0, 0"}, "failures", "more failures than units"),
    ("sequential.second_sample", {"first": "58"}, "first", "at least 59"),
    ("sequential.second_time", {"first": "2995"}, "first", "at least 2,996"),  # 1000 ln 20
    ("sequential.risks", {"reject_times": "0, 0"}, "reject_times", "each of the 8 rows"),
    ("sequential.risks", {"accept_times": "2, 1"}, "accept_times", "less than the one before"),
    ("sequential.risks", {"accept_times": "2", "reject_times": "1"}, "reject_times", "with 0"),
    ("sequential.risks", {"accept_times": "1 2", "reject_times": "0 3"}, "reject_times", "later"),
    ("sequential.plan", {"good": "1100"}, "good", "past the range"),
]
FUNCTIONS = {
    "LN": np.log,
    "GAMMALN": math.lgamma,
    "MIN": min,
    "GAMMA_INV": lambda level, shape, scale: stats.gamma.ppf(level, shape, scale=scale),
    "EXP": math.exp,
    "SQRT": math.sqrt,
    "MAX": max,
    "SUMPRODUCT": np.sum,
    "ROUNDUP": lambda value, _: math.ceil(value),
    "BETA_INV": stats.beta.ppf,
    "CHISQ_INV": stats.chi2.ppf,
    "NORM_S_INV": stats.norm.ppf,
    "NORM_S_DIST": lambda z, _: stats.norm.cdf(z),
    "BINOM_DIST": lambda k, n, p, _: stats.binom.cdf(k, n, p),
    "POISSON_DIST": lambda k, mean, _: stats.poisson.cdf(k, mean),
    "TRUE": True,
}


@pytest.fixture
def asked(answer):
    """The answer to a question's example, with changes to its texts."""
    return lambda solve, **changes: answer(SOLVES[solve], examples(SOLVES[solve], solve) | changes)


@pytest.mark.parametrize(("solve", "changes", "says"), KNOWN)
def test_known_answers(asked, solve, changes, says):
    assert says in asked(solve, **changes).sentence


@pytest.mark.parametrize(("solve", "changes", "field", "says"), REFUSED)
def test_what_cannot_be_is_refused_at_its_field(asked, solve, changes, field, says):
    found = asked(solve, **changes)
    assert says in found.messages[field]
    assert (found.value, found.call, found.charts) == (None, "", [])


@pytest.mark.parametrize("solve", SOLVES)
def test_every_example_is_answered_with_its_assumption(asked, solve):
    found = asked(solve)
    assert found.value > 0
    assert " if " in found.sentence
    assert found.charts


def test_chips_and_hours_lead_to_the_failure_rate_s_example(asked):
    total = re.search("the total is (.*?) h", asked("acceleration.arrhenius").sentence)[1]
    assert total.replace(",", "") == examples("acceleration")["total_time"]


@pytest.mark.parametrize("solve", [s for s in SOLVES if s.startswith("acceleration")])
def test_the_optional_fields_change_neither_the_factor_nor_the_call(asked, solve):
    full, bare = asked(solve), asked(solve, n="", duration="")
    assert (full.value, full.call) == (bare.value, bare.call)
    assert "no confidence level covers" in bare.sentence


@pytest.mark.parametrize("solve", ["bayes.sample_size", "bayes.reliability", "bayes.mtbf"])
def test_only_the_classical_answer_is_given_a_confidence(asked, solve):
    found = asked(solve)
    credible, _, classical = found.sentence.partition("Without the prior, the classical")
    assert "credible" in credible
    assert "95% confidence" in classical
    assert "Caution" not in classical
    assert "confidence" not in f"{credible} {found.read} {found.charts}".lower()


def test_exactly_five_per_cent_is_no_contradiction(asked):
    assert "Caution" not in asked("bayes.reliability", prior="19, 1", n="1", failures="1").sentence
    assert "contradict" in asked("bayes.reliability", prior="20, 1", n="1", failures="1").sentence


def test_a_plan_s_sentence_is_the_whole_plan(asked):
    found = asked("sequential.plan", bad="1234.567", good="3000")
    rows = re.findall(r"\n\d+ failures?: (?:reject by (\S+) h; )?accept at (\S+) h", found.sentence)
    plan = zfr.sequential.plan(bad=1234.567, good=3000, consumer_risk=0.2, producer_risk=0.2)
    assert tuple(float(accept) for _, accept in rows) == plan.accept_times
    assert tuple(float(reject or 0) for reject, _ in rows) == plan.reject_times
    assert found.sentence.endswith(f"\n{len(rows)} failures: reject.")


def test_the_staircases_are_the_table(asked):
    found = asked("sequential.risks", accept_times="5, 7, 9", reject_times="0, 0, 2")
    accept, reject = (line["points"] for line in found.charts[0]["lines"])
    assert accept == [[5, 0], [7, 0], [7, 1], [9, 1], [9, 2]]
    assert reject == [[0, 2], [2, 2], [2, 3], [9, 3]]


@pytest.mark.parametrize(
    "solve", [s for s, name in SOLVES.items() if "formula" in declaration(name)["solves"][s]]
)
def test_spreadsheet_formulas(answer, solve):
    rows = list(formulas(answer, solve, 80))
    assert len(rows) > 5
    for formula, (a, b), due in rows:
        code = re.sub(r"(?<=[A-Z])\.(?=[A-Z])", "_", formula[1:]).replace("^", "**")
        code = re.sub(r"([AB])1:[AB](\d+)", r"\1[:\2]", code)
        computed = eval(code, FUNCTIONS | {"A": np.array(a), "B": np.array(b)})
        # At an exact tie, the last bit decides what a spreadsheet rounds up.
        tie = "ROUNDUP" in formula and agrees(eval(code, FUNCTIONS | {"ROUNDUP": max}), due)
        assert tie or agrees(computed, due), formula


@pytest.mark.slow
def test_the_command_for_failures_runs(asked, tmp_path):
    found = asked(
        "ordering.reliability", levels="1, 2, 3", tested="4", failed="0, 0, 1", shape="2 inf"
    )
    assert found.value is None
    python("-m", *shlex.split(found.sentence.partition("run: ")[2]), cwd=tmp_path)
    [page] = tmp_path.glob("*.html")
    assert "12 parts" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(("true", "false"), [(0.87, 0.87**22), (0.9, 0.9**22), (0.91, 0)])
def test_the_primer_s_repeated_tests(script, true, false):
    seeded = """(...asked) => {
      let state = 1;
      Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647;
      return zfr.answer.answer(...asked);
    }"""
    texts = examples(EXPERIMENT) | {"reliability": str(true)}
    [found] = script(seeded, [[EXPERIMENT, texts, {"runs": 10_000}]])
    assert found["value"] / 10_000 == pytest.approx(false, rel=0.15)
    assert float(re.search(r"long run, (.*?)%", found["sentence"])[1]) == round(100 * false, 2)


def test_the_page_states_the_ranges_in_force():
    page = (ROOT / "book/calculators.md").read_text(encoding="utf-8")
    kinds, raised = COMMON["kinds"], str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

    def power(value):
        return "10" + f"{math.log10(value):g}".translate(raised)

    def per_cent(kind):
        return " to ".join(f"{100 * kinds[kind][end]:.10g}%" for end in ("least", "most"))

    for stated in (
        f"| Reliability | {per_cent('probability')} |",
        f"| {per_cent('level')}; for the flashlamps, {per_cent('usual_level')} |",
        f"plan | {per_cent('risk')} |",
        f"| up to {power(kinds['units']['most'])} |",
        f"up to {kinds['failures']['most']:,}; in a two-risk plan, {LIMITS['plan_failures']:,} |",
        f"{power(kinds['amount']['least'])} to {power(kinds['amount']['most'])}, and up to",
        f"{LIMITS['list']:,} in a list",
        "| {least} to {most} °C;".format(**kinds["celsius"]).replace("-", "−"),
        f"up to {kinds['energy']['most']} eV; an exponent up to {kinds['exponent']['most']};",
        f"humidity from {per_cent('humidity')}",
        f"| 2 to {power(kinds['measured']['most'])} values;",
        f"reliability {per_cent('high_probability')}; confidence {per_cent('high_level')};",
        f"within {kinds['margin']['most']} standard deviations of 0, or {LIMITS['margin']:,} for",
        f"0 or from {kinds['prior']['least']} to {power(LIMITS['prior'])}",
        f"reliability {per_cent('level')}; confidence {per_cent('high_level')};",
        f"up to {LIMITS['rows']} rows",
        f"up to {LIMITS['rows']} components",
        f"allows up to {LIMITS['fixed_failures']} failures",
    ):
        assert stated in page
