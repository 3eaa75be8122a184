"""Seeded texts for the calculators: everyday values, extremes, exact ties and mistakes."""

import math
import random
from decimal import Decimal

import zfr
from zfr._calculators.declared import (
    CALCULATORS,
    COMMON,
    declaration,
    examples,
    fields_in_use,
)

SOLVES = {solve: name for name in CALCULATORS for solve in declaration(name)["solves"]}
MISTAKES = ["", "-1", "0", "1", "100%", "1e30", "nan", "inf", "2.5", "1,000", "<b>", "{n}", "1 2"]
#: Where everyday values lie, if they are not times.
SPANS = {
    **{"shape": (0.5, 6), "sigma": (0.2, 2), "factor": (1, 8), "decay": (1e-5, 0.1)},
    **{"rate": (1e-8, 1e-4), "activation_energy": (0.2, 1.3), "exponent": (1, 6)},
    **{"use_celsius": (5, 90), "test_celsius": (60, 200), "sd": (100, 1000), "margin": (1.5, 9)},
    **{"weight": (0.05, 1), "prior": (0.3, 200)},
}


def call(text):
    """Run the call that a calculator shows."""
    return eval(text, {"zfr": zfr})


def headline(found):
    """The number in a result of zfr that ``data-value`` promises."""
    if isinstance(found, tuple):  # a prior
        return found[0]
    if hasattr(found, "accept_times"):
        return found.accept_times[-1]
    names = ("low", "n", "total_time", "consumer_risk")
    return next((getattr(found, name) for name in names if hasattr(found, name)), found)


def between(seeded, low, high):
    return min(max(math.exp(seeded.uniform(math.log(low), math.log(high))), low), high)


def everyday(seeded, name, kind):
    if name.endswith("risk"):
        return seeded.choice([0.01, 0.05, 0.1, 0.2, 0.3])
    if kind.get("percent"):
        return seeded.choice([0.5, 0.6, 0.75, 0.8, 0.9, 0.95, 0.975, 0.99, 0.999])
    if name == "failures" and kind.get("whole"):
        return seeded.choice([0, 0, 0, 1, 2, 5])
    if kind.get("whole"):
        return round(between(seeded, 1, 300))
    low, high = SPANS.get(name, (200, 5000))
    return float(f"{between(seeded, low, high):.3g}")


def extreme(seeded, kind):
    least, most = kind["least"], kind["most"]
    if seeded.random() < 0.2:
        return seeded.choice([least, most, 0 if kind.get("zero") else most])
    if kind.get("percent"):
        ends = [between(seeded, max(least, 1e-9), 0.9), 1 - between(seeded, 1e-9, 0.5)]
        return min(max(seeded.choice(ends), least), most)
    value = between(seeded, least if least > 0 else 0.3, most)
    if least < 0 and seeded.random() < 0.4:
        value = max(-value, least)
    return round(value) if kind.get("whole") else float(f"{value:.{seeded.choice([2, 6, 17])}g}")


def spelt(seeded, value, kind):
    text = repr(value)
    if kind.get("percent") and seeded.random() < 0.6:
        text = f"{Decimal(text) * 100:f}" + seeded.choice(["%", " %", "" if value > 0.01 else "%"])
    return text.replace(".", ",") if seeded.random() < 0.1 else text


def lists(seeded, values, draw):
    """Lists of matching lengths, for the two calculators that take them."""
    rows = seeded.choice([1, 2, 3, 5, 8, 30]) if seeded.random() < 0.995 else 2000
    column = lambda name: [draw(name) for _ in range(rows)]  # noqa: E731
    if "levels" in values:
        levels = column("levels")
        shapes = sorted([draw("shape"), draw("shape")])
        return {
            "levels": levels,
            "at": seeded.choice([values["at"], seeded.choice(levels), max(levels)]),
            "tested": seeded.choice([[], [draw("tested")], column("tested")]),
            "failed": seeded.choice([[]] * 9 + [[0], [seeded.randrange(2) for _ in levels]]),
            "shape": seeded.choice([[], shapes[:1], shapes, [0, shapes[1]], [shapes[0], math.inf]]),
        }
    return {
        "suspensions": column("suspensions") if seeded.random() < 0.95 else [],
        "suspension_counts": seeded.choice([[], [], column("suspension_counts")]),
        "failures": column("failures")[: seeded.choice([0, 0, 1, 3, 2000])],
    }


def measured(seeded, values):
    """One limit, as a rule a few standard deviations from the mean."""
    side, other = seeded.sample(["lower", "upper"], 2)
    margin = seeded.choice([0, 1, 1, 1, 1, -0.3, 100]) * seeded.uniform(0, 10)
    limit = values["mean"] + (margin if side == "upper" else -margin) * values["sd"]
    return {side: limit, other: None} if seeded.random() < 0.95 else {}


def prior(seeded, solve, draw):
    """Priors from tests, the usual empty ones, and any two numbers."""
    a, b = (min(draw("prior"), 1e6) for _ in range(2))
    if solve == "bayes.mtbf":
        pairs = [[a / 20, 100 * b], [round(a / 20), draw("prior")], [1, 0], [0, 0], [a, b]]
    else:
        pairs = [[round(a), seeded.choice([1, 2, 3])], [a, b / 20], [0, 1], [1, 1], [0.5, 0.5]]
    return {"prior": seeded.choice([*pairs * 5, *[[a, b]] * 8, [a], [a, 0], [2e6, 1]])}


def components(seeded, draw):
    rows = (
        seeded.choice([1, 2, 3, 5, 8, 30]) if seeded.random() < 0.98 else seeded.choice([200, 201])
    )
    n = [draw("n") for _ in range(rows)]
    failures = [min(draw("failures"), units) for units in n]
    return {"n": n, "failures": seeded.choice([*[failures] * 9, [0] * rows, [], [0], [9] * rows])}


def staircase(seeded, values):
    """A plan of two parallel lines, cut off, which a mistake sometimes spoils."""
    rows = seeded.choice([1, 2, 3, 5, 8, 16, 40]) if seeded.random() < 0.99 else 200
    step = values["bad"] * between(seeded, 0.05, 5)
    above, below, last = seeded.uniform(0.2, 4), seeded.uniform(0, 6), seeded.uniform(0.7, 2) * rows
    accept = [float(f"{step * min(r + above, last):.4g}") for r in range(rows)]
    reject = [float(f"{step * min(max(r - below, 0), last):.4g}") for r in range(rows)]
    if seeded.random() < 0.2:
        reject = [time * seeded.randrange(2) for time in reject]
    plans = [(reject, accept), (accept[::-1], reject), (accept, reject[1:]), (accept, reject[::-1])]
    plans.append((accept, [2 * time for time in reject]))
    accept, reject = seeded.choice([(accept, reject)] * 50 + plans)
    return {"accept_times": accept, "reject_times": reject}


def first_stage(seeded, values):
    """As a rule, between what shows the claim with no failure and what does with one."""
    each = values.get("mtbf") or -1 / math.log(values["reliability"])
    first = -math.log1p(-values["confidence"]) * each * seeded.choice([1, seeded.uniform(0.9, 2)])
    if "mtbf" in values:
        first = float(f"{first * 1.001:.5g}")
    return {"first": first if "mtbf" in values else math.ceil(first)}


def related(seeded, solve, values, draw):
    """Values that must suit one another, in the calculators of standard practice."""
    if "mean" in values:
        return measured(seeded, values)
    if "prior" in values:
        return prior(seeded, solve, draw)
    if "accept_times" in values:
        return staircase(seeded, values)
    if solve == "system.reliability":
        return components(seeded, draw)
    if solve.startswith("sequential.second") and seeded.random() < 0.8:
        return first_stage(seeded, values)
    if solve == "sequential.plan" and seeded.random() < 0.6:
        return {"good": float(f"{values['bad'] * between(seeded, 1.3, 4):.4g}")}
    if solve.startswith("acceleration"):
        return {key: seeded.choice([None, values[key]]) for key in ("duration", "n")}
    return {}


def tie(seeded, solve, values):
    """Move the requirement so that a whole number of units meets it exactly."""
    n = seeded.choice([1, 2, 3, 4, 5, 8, 12, 22, 59, 1000])
    claim = seeded.choice(["0.1", "0.5", "0.75", "0.8", "0.9", "0.95", "0.99"])
    failures = min(values.get("failures", 0), n - 1, 2)
    lasts, moved = Decimal(claim), {"reliability": float(claim), "failures": failures, "n": n}
    if solve == "bx.sample_size":
        ratio, shape = seeded.choice([1, 2]), seeded.choice([1, 2, 3])
        moved |= {"life": 100, "duration": 100 * ratio, "shape": shape, "sigma": None}
        lasts **= ratio**shape
    elif solve == "overtest.sample_size":
        tail, factor = seeded.choice(["uniform", "wedge"]), seeded.choice([1, 2])
        moved |= {"tail": tail, "factor": factor}
        lasts = 1 - (1 - lasts) * factor ** (1 + (tail == "wedge"))
    elif solve == "bayes.sample_size":  # as many earlier passes as units saved
        moved |= {"prior": [seeded.randrange(n - failures + 1), 1]}
    elif values.get("lot_size") and n < 20:
        moved |= {"lot_size": 20, "reliability": 0.95, "failures": 0}
        return moved | {"confidence": n / 20}
    if lasts <= 0:
        return {}
    terms = (math.comb(n, i) * (1 - lasts) ** i * lasts ** (n - i) for i in range(failures + 1))
    level = float(1 - sum(terms))
    return moved | {"confidence": level} if 1e-6 < level < 0.999999 else {}


def case(seeded, solve, wild):
    """Texts, and the values meant by them. Each value is an extreme with probability ``wild``."""
    name = SOLVES[solve]
    texts = examples(name, solve)
    for key, field in declaration(name)["fields"].items():
        if "options" in field:
            texts[key] = str(seeded.choice(field["options"])[0])
    fields = fields_in_use(name, texts)
    kinds = {
        k: COMMON["kinds"][f["kind"]] for k, f in fields.items() if f.get("kind", "text") != "text"
    }

    def draw(key):
        rare = seeded.random() < wild
        return extreme(seeded, kinds[key]) if rare else everyday(seeded, key, kinds[key])

    values = {key: draw(key) for key in kinds}
    if name in ("weibayes", "ordering"):
        values |= lists(seeded, values, draw)
    if name == "bx":
        values[seeded.choice(["shape", "sigma"])] = None
    for key in {"lot_size", *(["reliability"] if name == "weibayes" else [])} & set(values):
        values[key] = seeded.choice([None, values[key]])
    if "good" in values:
        values["bad"], values["good"] = sorted([values["bad"], values["good"]])
    if {"n", "failures"} <= set(values) and seeded.random() < 0.3:
        values["n"] = max(values["failures"] + seeded.choice([0, 1, 2]), 1)
    values |= related(seeded, solve, values, draw)
    planned = solve.endswith(("sample_size", "factor", "l.reliability")) and name != "tolerance"
    if planned and seeded.random() < 0.25:
        values |= tie(seeded, solve, values)
    for key, value in values.items():
        if isinstance(value, list):
            texts[key] = seeded.choice([", ", "\n", "; ", "\t"]).join(map(repr, value))
        elif key in kinds and value is not None:
            texts[key] = spelt(seeded, value, kinds[key])
        else:
            texts[key] = "" if value is None else str(value)
    used = fields_in_use(name, texts).keys() & kinds.keys()
    meant = {key: value for key, value in values.items() if key in used and texts[key]}
    if wild and seeded.random() < 0.06:
        spoilt = seeded.choice(list(fields))
        texts[spoilt] = seeded.choice(MISTAKES)
        meant.pop(spoilt, None)
    return texts, meant


def cases_with_values(solve, wildness=(0, 0.15, 0.5, 1)):
    """An endless run of texts for one question, each with the values that are meant."""
    seeded = random.Random(f"{solve} 0")
    while True:
        yield case(seeded, solve, seeded.choice(wildness))


def cases(solve, wildness=(0, 0.15, 0.5, 1)):
    """The texts alone."""
    return (texts for texts, _ in cases_with_values(solve, wildness))
