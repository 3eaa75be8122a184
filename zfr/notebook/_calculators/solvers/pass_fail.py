"""The pass/fail calculator."""

from typing import Any

from zfr import binomial
from zfr._core import sampling
from zfr.notebook._calculators.declared import LIMITS
from zfr.notebook._calculators.solvers import shared
from zfr.notebook._calculators.solvers.shared import Found, chart, require


def _span(n: float, failures: float, *marked: float) -> list[float]:
    test = {"n": n, "failures": min(failures, n - 1)}
    ends = (binomial.reliability(**test, confidence=level) for level in shared.OC_ENDS)
    return shared.evenly(*ends, *marked)


def _oc_curve(n: float, failures: float, *marked: float) -> Found:
    def passes(true: float) -> Any:
        return binomial.pass_probability(n=n, failures=failures, reliability=true)

    return chart(passes, _span(n, failures, *marked), *marked)


def _claims(n: float, failures: float, claim: float) -> Found:
    def shown(claim: float) -> Any:
        return 1 - binomial.pass_probability(n=n, failures=failures, reliability=claim)

    return chart(shown, _span(n, failures, claim), claim)


def _lot_plan(reliability: float, confidence: float, failures: float, lot_size: float) -> Found:
    bad = sampling.bad_units(lot_size, reliability)
    require(failures < bad, "small_lot", "failures", bad=bad)
    n = binomial.sample_size(
        reliability=reliability, confidence=confidence, failures=failures, lot_size=lot_size
    )

    def passes(true: float) -> float:
        return sampling.lot_acceptance(lot_size, round(lot_size * (1 - true)), n, failures)

    # A lot holds a whole number of bad units.
    span = shared.evenly(0, min(2 * bad, lot_size))
    shares = [1 - int(count) / lot_size for count in span]
    return {"answer": n, "charts": [chart(passes, shares, 1 - bad / lot_size)]}


def sample_size(**goal: float) -> Found:
    if "lot_size" in goal:
        return _lot_plan(**goal)
    n = shared.units(binomial.sample_size, **goal)
    return {"answer": n, "charts": [_oc_curve(n, goal["failures"], goal["reliability"])]}


def reliability(n: float, failures: float, confidence: float) -> Found:
    require(failures <= n, "over_units", "failures")
    bound = binomial.reliability(n=n, failures=failures, confidence=confidence)
    return {"answer": bound, "survivors": n - failures, "charts": [_claims(n, failures, bound)]}


def confidence(n: float, failures: float, reliability: float) -> Found:
    require(failures <= n, "over_units", "failures")
    level = binomial.confidence(n=n, failures=failures, reliability=reliability)
    return {"answer": level, "charts": [_claims(n, failures, reliability)]}


def pass_probability(n: float, failures: float, reliability: float) -> Found:
    require(failures <= n, "over_units", "failures")
    chance = binomial.pass_probability(n=n, failures=failures, reliability=reliability)
    return {"answer": chance, "charts": [_oc_curve(n, failures, reliability)]}


def plan(**risks: float) -> Found:
    found = shared.two_risk_plan(binomial.plan, **risks)
    require(found.n <= LIMITS["units"], "beyond", "solve")
    return {
        "answer": found.n,
        "accept": found.failures,
        "consumer": found.consumer_risk,
        "producer": found.producer_risk,
        "charts": [_oc_curve(found.n, found.failures, risks["bad"], risks["good"])],
    }
