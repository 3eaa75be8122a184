"""What zfr gives for the numbers that a calculator shows beside its answer, and for its charts.

Each function takes a question's values as ``q`` and zfr's own result, and gives a ``Due``.
"""

import math
import warnings
from dataclasses import dataclass, field
from functools import cache

import numpy as np

import zfr
from zfr import bayes, binomial, bx, exponential, hazard, ordering, overtest, sequential, tolerance
from zfr._core import sampling
from zfr._core.rounding import number
from zfr.papers import recipes, record

CHECKS = {}


@dataclass
class Due:
    """``values`` are by their names in the wording. A chart is a list of ``Line``."""

    values: dict = field(default_factory=dict)
    charts: list = field(default_factory=list)


class Line:
    """The curve on which a line's points must lie, and the x of each mark on it."""

    def __init__(self, curve, *marks):
        self.curve, self.marks = curve, marks


class Corners:
    """A line that is due point for point."""

    marks = ()

    def __init__(self, points):
        self.points = points


def checks(*solves):
    def register(function):
        CHECKS.update(dict.fromkeys(solves, function))
        return function

    return register


def pick(q, *names):
    return {name: q[name] for name in names if name in q}


def without(q, *names):
    return {name: value for name, value in q.items() if name not in names}


def along(function, name, q, *marks):
    """The line of ``function`` as one of its arguments moves."""
    return Line(lambda x: function(**q | {name: x}), *marks)


def warns_of(words, compute):
    with warnings.catch_warnings(record=True, action="always") as raised:
        compute()
    return any(words in str(one.message) for one in raised)


# Pass/fail


def oc_curve(n, failures, *marks):
    return [along(binomial.pass_probability, "reliability", {"n": n, "failures": failures}, *marks)]


def claims(q, claim):
    test = pick(q, "n", "failures")
    return [Line(lambda x: 1 - binomial.pass_probability(**test, reliability=x), claim)]


@checks("binomial.sample_size")
def units_to_test(q, n):
    if "lot_size" not in q:
        return Due(charts=[oc_curve(n, q["failures"], q["reliability"])])
    lot = q["lot_size"]

    def passes(share):
        return sampling.lot_acceptance(lot, round(lot * (1 - share)), n, q["failures"])

    return Due(charts=[[Line(passes, 1 - sampling.bad_units(lot, q["reliability"]) / lot)]])


@checks("binomial.reliability")
def reliability_shown(q, bound):
    return Due({"survivors": q["n"] - q["failures"]}, [claims(q, bound)])


@checks("binomial.confidence")
def confidence_reached(q, _):
    return Due(charts=[claims(q, q["reliability"])])


@checks("binomial.pass_probability")
def probability_of_passing(q, _):
    return Due(charts=[oc_curve(q["n"], q["failures"], q["reliability"])])


@checks("binomial.plan")
def two_risk_plan(q, plan):
    values = {"accept": plan.failures, "consumer": plan.consumer_risk}
    values["producer"] = plan.producer_risk
    return Due(values, [oc_curve(plan.n, plan.failures, q["bad"], q["good"])])


# MTBF


def mtbf_oc_curve(time, failures, *marks):
    test = {"total_time": time, "failures": failures}
    return [along(exponential.pass_probability, "mtbf", test, *marks)]


@checks("exponential.mtbf")
def mtbf_limits(q, found):
    lines = [Line(lambda x: exponential.mtbf(**q | {"confidence": x}).low, q["confidence"])]
    if q["sides"] == 2 and q["failures"]:
        lines += [Line(lambda x: exponential.mtbf(**q | {"confidence": x}).high, q["confidence"])]
    return Due({"high": found.high}, [lines])


@checks("exponential.total_time")
def time_to_test(q, time):
    return Due(charts=[mtbf_oc_curve(time, q["failures"], q["mtbf"])])


@checks("exponential.pass_probability")
def probability_of_passing_in_time(q, _):
    return Due(charts=[mtbf_oc_curve(q["total_time"], q["failures"], q["mtbf"])])


@checks("exponential.plan")
def mtbf_plan(q, plan):
    """The risks are those of the time as the sentence gives it, which is rounded up."""
    time = float(number(plan.total_time, "up").replace(",", ""))
    products = q["bad"], q["good"]
    bad, good = exponential.pass_probability(mtbf=products, total_time=time, failures=plan.failures)
    values = {"accept": plan.failures, "consumer": bad, "producer": 1 - good}
    return Due(values, [mtbf_oc_curve(time, plan.failures, *products)])


# Bx life and Weibayes


def b_number(q):
    return {"bx": number(100 * (1 - q.get("reliability", 0)), digits=6)}


def by_life(function, q):
    return [along(function, "life", q, q["life"])]


@checks("bx.duration")
def time_for_a_life(q, time):
    test = without(q, "confidence") | {"duration": time}
    return Due(b_number(q), [by_life(bx.pass_probability, test)])


@checks("bx.sample_size")
def units_for_a_life(q, n):
    return Due(b_number(q), [by_life(bx.pass_probability, without(q, "confidence") | {"n": n})])


@checks("bx.pass_probability")
def probability_of_passing_a_life_test(q, _):
    return Due(b_number(q), [by_life(bx.pass_probability, q)])


@checks("bx.confidence")
def confidence_in_a_life(q, _):
    return Due(b_number(q), [by_life(bx.confidence, q)])


@checks("bx.reliability")
def reliability_at_a_life(q, _):
    return Due({"survivors": q["n"] - q["failures"]}, [by_life(bx.reliability, q)])


@checks("weibull.weibayes")
def weibayes(q, _):
    data = zfr.LifeData(**pick(q, "failures", "suspensions", "suspension_counts"))

    def low(shape):
        return zfr.weibull.weibayes(data, shape=shape, **pick(q, "reliability", "confidence")).low

    values = b_number(q) | {
        "far": warns_of("", lambda: low(q["shape"])),
        "failed": data.failed,
        "units": data.failed + data.survived,
        "rows": len(q.get("suspensions", ())) + len(q.get("failures", ())),
    }
    return Due(values, [[Line(low, q["shape"])]])


# Overtests and different levels


def remarks(test):
    too_few = overtest.too_few_parts(test["n"], test["factor"], test["confidence"], test["tail"])
    return {"overtested": test["factor"] > 1, "too_few": too_few}


def by_factor(test):
    plain = binomial.reliability(**pick(test, "n", "confidence"))
    return [along(overtest.reliability, "factor", test, test["factor"]), Line(lambda _: plain)]


def plain_units(q):
    return {"plain": binomial.sample_size(**pick(q, "reliability", "confidence"))}


@checks("overtest.reliability")
def overtest_reliability(q, _):
    plain = binomial.reliability(**pick(q, "n", "confidence"))
    return Due(remarks(q) | {"plain": plain}, [by_factor(q)])


@checks("overtest.factor")
def overtest_factor(q, factor):
    test = without(q, "reliability") | {"factor": factor}
    return Due(remarks(test) | plain_units(q), [by_factor(test)])


@checks("overtest.sample_size")
def overtest_units(q, n):
    """A product at the bound shown with some confidence passes the rest of the time."""
    test = without(q, "reliability") | {"n": n}
    levels = np.linspace(max(0.99, q["confidence"]), min(0.02, q["confidence"]), 41)
    bounds = overtest.reliability(**test | {"confidence": levels})
    line = Corners(np.column_stack([bounds, 1 - levels]))
    line.curve, line.marks = lambda _: 1 - q["confidence"], [overtest.reliability(**test)]
    return Due(remarks(test) | plain_units(q) | {"several": n > 1}, [[line]])


@checks("ordering.reliability")
def different_levels(q, _):
    levels, shape = np.array(q["levels"]), q.get("shape", [0, math.inf])
    parts, low, high = np.broadcast_to(q.get("tested", 1), levels.size), shape[0], shape[-1]
    ranges = {(False, False): "any", (True, False): "open"}
    values = {
        "parts": parts.sum(),
        "rows": levels.size,
        "range": "one" if low == high else ranges.get((low > 0, high < math.inf), "closed"),
        "low": low,
        "high": high,
        "above_all": q["at"] > levels[parts > 0].max(),
    }
    test = {"levels": levels, "tested": parts, "shape": (low, high), "confidence": q["confidence"]}
    return Due(values, [[along(ordering.reliability, "at", test, q["at"])]])


# Fleets


@cache
def flashlamps():
    inputs = record("smiriga")["inputs"]
    columns = (inputs[name] for name in ("failures", "suspensions", "counts", "screen"))
    return hazard.fit(recipes("smiriga")._after_screen(*columns))


@checks("hazard.survival")
def fleet_survival(q, _):
    falls = q["decay"] * (q["age"] + q["mission"]) > 1e-8  # a spreadsheet loses a slighter fall
    return Due({"falls": falls}, [[along(hazard.survival, "age", q, q["age"])]])


@checks("hazard.Fit.fleet_survival")
def fleet_of_flashlamps(q, found):
    fit = flashlamps()
    far = warns_of("extrapolation", lambda: fit.fleet_survival(**q))
    fitted = without(q, "confidence") | {"rate": fit.rate, "decay": fit.decay}
    limits = Corners([[q["age"], found.low], [q["age"], found.high]])
    values = {"estimate": found.estimate, "high": found.high, "far": far}
    return Due(values, [[along(hazard.survival, "age", fitted, q["age"]), limits]])


# Acceleration


def acceleration_factor(law, *assumed):
    def check(q, factor):
        each, stresses = q.get("duration", 0) * factor, without(q, "duration", "n")
        values = {"mild": factor < 1, "cycles": "use" in q, "each": each}
        values["all"] = q.get("n", 0) * each
        return Due(values, [[along(law, name, stresses, q[name])] for name in assumed])

    return check


CHECKS |= {
    "acceleration.arrhenius": acceleration_factor(zfr.acceleration.arrhenius, "activation_energy"),
    "acceleration.power": acceleration_factor(zfr.acceleration.power, "exponent"),
    "acceleration.peck": acceleration_factor(
        zfr.acceleration.peck, "activation_energy", "exponent"
    ),
}


@checks("exponential.failure_rate")
def failure_rate(q, _):
    line = along(exponential.failure_rate, "confidence", q, q["confidence"])
    return Due({"fit": q["per"] == 1e9}, [[line]])


# Margins


def k_by_units(q, n):
    return [along(tolerance.factor, "n", pick(q, "reliability", "confidence"), n)]


@checks("tolerance.reliability")
def share_within_a_limit(q, _):
    gap = q["mean"] - q["lower"] if "lower" in q else q["upper"] - q["mean"]
    margin = gap / q["sd"]
    standard = pick(q, "n", "confidence") | {"sd": 1, "lower": 0}
    values = {"margin": margin, "above": "lower" in q, "wrong_side": margin < 0}
    return Due(values, [[along(tolerance.reliability, "mean", standard, margin)]])


@checks("tolerance.factor")
def k_factor(q, _):
    return Due(charts=[k_by_units(q, q["n"])])


@checks("tolerance.sample_size")
def units_to_measure(q, n):
    counted = binomial.sample_size(**pick(q, "reliability", "confidence"))
    return Due({"counted": counted}, [k_by_units(q, n)])


@checks("tolerance.pass_probability")
def probability_of_passing_by_margin(q, _):
    k = tolerance.factor(**without(q, "margin"))
    return Due({"k": k}, [[along(tolerance.pass_probability, "margin", q, q["margin"])]])


# Earlier evidence


def prior_and_conflict(q, surprise):
    a, b = q["prior"]
    return {"a": a, "b": b, "surprise": surprise, "conflict": surprise < 0.05 - 1e-9}


def predicted(q, n):
    """The prior's probability of so many failures or more. With no passes, it expects them."""
    if q["failures"] == 0 or q["prior"][0] == 0:
        return 1
    return 1 - bayes.assurance(n=n, failures=q["failures"] - 1, prior=q["prior"])


def both_bounds(q, n, classical):
    test = pick(q, "failures", "confidence", "prior")
    return [
        along(bayes.reliability, "n", test, n),
        along(bayes.reliability, "n", test | {"prior": (0, 1)}, classical),
    ]


@checks("bayes.sample_size")
def units_with_a_prior(q, n):
    classical, consumer = binomial.sample_size(**without(q, "prior")), 1
    if n > q["failures"]:
        consumer = binomial.pass_probability(n=n, **pick(q, "failures", "reliability"))
    values = prior_and_conflict(q, predicted(q, n)) | {
        "consumer": consumer,
        "classical": classical,
        "enough": bayes.sample_size(**q | {"failures": 0}) == 0,
    }
    return Due(values, [both_bounds(q, n, classical)])


@checks("bayes.reliability")
def reliability_with_a_prior(q, _):
    values = prior_and_conflict(q, predicted(q, q["n"])) | {
        "passes": q["prior"][0] + q["n"] - q["failures"],
        "classical": binomial.reliability(**without(q, "prior")) if q["n"] else 0,
        "alone": bayes.reliability(**q | {"n": 0, "failures": 0}),
    }
    return Due(values, [both_bounds(q, q["n"], q["n"])])


@checks("bayes.assurance")
def assurance(q, _):
    a, b = q["prior"]
    at_mean = without(q, "prior") | {"reliability": a / (a + b)}
    values = {"a": a, "b": b, "mean": a / (a + b)}
    values["classical"] = binomial.pass_probability(**at_mean)
    lines = [along(bayes.assurance, "n", q, q["n"]), along(binomial.pass_probability, "n", at_mean)]
    return Due(values, [lines])


@checks("bayes.mtbf")
def mtbf_with_a_prior(q, _):
    (a, b), time, surprise = q["prior"], q["total_time"], 1
    if q["failures"] and b:
        surprise = sampling.predicted_failures(a, b, time, q["failures"])

    def classical(time):
        return exponential.mtbf(
            total_time=time, stop="time", **pick(q, "failures", "confidence")
        ).low

    values = prior_and_conflict(q, surprise) | {"classical": classical(time)}
    return Due(values, [[along(bayes.mtbf, "total_time", q, time), Line(classical, time)]])


@checks("bayes.prior")
def prior_from_a_test(q, prior):
    def alone(weight):
        return bayes.reliability(n=0, confidence=0.9, prior=bayes.prior(**q | {"weight": weight}))

    values = {"a": prior[0], "b": prior[1], "units": q["weight"] * q["n"]}
    return Due(values, [[Line(alone, q["weight"])]])


# Systems


@checks("system.reliability")
def series_system(q, _):
    n, failures = np.broadcast_arrays(q["n"], q["failures"])
    values = {
        "passes": (failures < n).all(),
        "failed": failures.sum(),
        "doubtful": n.size > 1 and failures.any() and q["confidence"] < 0.5,
        "rows": n.size,
    }
    test = {"n": n, "failures": failures}
    return Due(values, [[along(zfr.system.reliability, "confidence", test, q["confidence"])]])


# Second chances


@checks("sequential.confidence")
def confidence_of_two_stages(q, _):
    single = binomial.confidence(n=q["first"], reliability=q["reliability"])
    lines = [along(sequential.confidence, "second", q, q["second"]), Line(lambda _: single)]
    return Due({"single": single}, [lines])


@checks("sequential.second_sample")
def second_sample(q, _):
    return Due(charts=[[along(sequential.second_sample, "first", q, q["first"])]])


@checks("sequential.second_time")
def second_time(q, _):
    return Due(charts=[[along(sequential.second_time, "first", q, q["first"])]])


def judged(accept, reject, found):
    """A plan's risks and its staircases, each of which belongs to the region that it bounds."""
    ends = [*np.maximum.accumulate(reject), accept[-1]]
    accepting = [[time, r] for r in range(len(accept)) for time in accept[r : r + 2]]
    rejecting = [[time, r] for r in range(1, len(ends)) if ends[r] for time in ends[r - 1 : r + 1]]
    values = {
        "consumer": found.consumer_risk,
        "producer": found.producer_risk,
        "time_bad": found.mean_time_bad,
        "time_good": found.mean_time_good,
    }
    return Due(values, [[Corners(accepting), Corners(rejecting)]])


@checks("sequential.risks")
def risks_of_a_plan(q, found):
    return judged(q["accept_times"], q["reject_times"], found)


@checks("sequential.plan")
def sequential_plan(_, plan):
    due = judged(plan.accept_times, plan.reject_times, plan)
    rows = enumerate(zip(plan.accept_times, plan.reject_times, strict=True))
    table = [{"count": r, "accept": accept, "reject": reject} for r, (accept, reject) in rows]
    due.values |= {"rows": len(table), "table": table}
    return due
