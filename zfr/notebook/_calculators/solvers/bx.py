"""The Bx-life calculator."""

from typing import Any

from zfr import bx
from zfr.notebook._calculators.solvers import shared
from zfr.notebook._calculators.solvers.shared import Found, chart, require


def _check(test: dict[str, float]) -> None:
    require(("shape" in test) != ("sigma" in test), "one_spread", "shape")
    require("n" not in test or test["failures"] <= test["n"], "over_units", "failures")


def _span(life: float, duration: float, **test: float) -> list[float]:
    test["failures"] = min(test["failures"], test["n"] - 1)
    return shared.spaced(*duration / bx.duration(**test, life=1, confidence=shared.OC_ENDS), life)


def _with_oc_curve(answer: float, test: dict[str, float]) -> Found:
    def passes(true: float) -> Any:
        return bx.pass_probability(**test | {"life": true})

    drawn = chart(passes, _span(**test), test["life"])
    return {"answer": answer, "bx": shared.b_number(test["reliability"]), "charts": [drawn]}


def duration(confidence: float, **test: float) -> Found:
    _check(test)
    require(test["failures"] < test["n"], "all_allowed", "failures")
    time = shared.amount(bx.duration(**test, confidence=confidence))
    return _with_oc_curve(time, test | {"duration": time})


def sample_size(confidence: float, **test: float) -> Found:
    _check(test)
    n = shared.units(bx.sample_size, **test, confidence=confidence)
    return _with_oc_curve(n, test | {"n": n})


def pass_probability(**test: float) -> Found:
    _check(test)
    return _with_oc_curve(bx.pass_probability(**test), test)


def confidence(**test: float) -> Found:
    _check(test)
    drawn = chart(lambda life: bx.confidence(**test | {"life": life}), _span(**test), test["life"])
    name = shared.b_number(test["reliability"])
    return {"answer": bx.confidence(**test), "bx": name, "charts": [drawn]}


def reliability(life: float, **test: float) -> Found:
    _check(test)
    span = shared.spaced(life / 5, 1.5 * life, test["duration"])
    return {
        "answer": bx.reliability(**test, life=life),
        "survivors": test["n"] - test["failures"],
        "charts": [chart(lambda age: bx.reliability(**test, life=age), span, life)],
    }
