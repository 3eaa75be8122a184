"""Seeded texts for the calculators: everyday values, extremes, exact ties and mistakes."""

import math
import random
from decimal import Decimal

import zfr
from zfr.notebook._calculators.declared import (
    CALCULATORS,
    COMMON,
    declaration,
    examples,
    fields_in_use,
)

SOLVES = {solve: name for name in CALCULATORS for solve in declaration(name)["solves"]}
MISTAKES = ["", "-1", "0", "1", "100%", "1e30", "nan", "inf", "2.5", "1,000", "<b>", "{n}", "1 2"]


def call(text):
    """Run the call that a calculator shows, and give the number that ``data-value`` promises."""
    found = eval(text, {"zfr": zfr})
    return next((getattr(found, a) for a in ("low", "n", "total_time") if hasattr(found, a)), found)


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
    spans = {"shape": (0.5, 6), "sigma": (0.2, 2), "factor": (1, 8), "decay": (1e-5, 0.1)}
    low, high = (spans | {"rate": (1e-8, 1e-4)}).get(name, (200, 5000))
    return float(f"{between(seeded, low, high):.3g}")


def extreme(seeded, kind):
    least, most = kind["least"], kind["most"]
    if seeded.random() < 0.2:
        return seeded.choice([least, most, 0 if kind.get("zero") else most])
    if kind.get("percent"):
        ends = [between(seeded, max(least, 1e-9), 0.9), 1 - between(seeded, 1e-9, 0.5)]
        return min(max(seeded.choice(ends), least), most)
    value = between(seeded, least or 0.3, most)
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
    elif values.get("lot_size") and n < 20:
        moved |= {"lot_size": 20, "reliability": 0.95, "failures": 0}
        return moved | {"confidence": n / 20}
    if lasts <= 0:
        return {}
    terms = (math.comb(n, i) * (1 - lasts) ** i * lasts ** (n - i) for i in range(failures + 1))
    level = float(1 - sum(terms))
    return moved | {"confidence": level} if 1e-6 < level < 0.999999 else {}


def case(seeded, solve, wild):
    """One set of texts. Each value is an extreme with probability ``wild``."""
    name = SOLVES[solve]
    texts = examples(name) | {"solve": solve}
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
    if solve.endswith(("sample_size", "factor", "l.reliability")) and seeded.random() < 0.25:
        values |= tie(seeded, solve, values)
    for key, value in values.items():
        if isinstance(value, list):
            texts[key] = seeded.choice([", ", "\n", "; ", "\t"]).join(map(repr, value))
        elif key in kinds and value is not None:
            texts[key] = spelt(seeded, value, kinds[key])
        else:
            texts[key] = "" if value is None else str(value)
    if wild and seeded.random() < 0.06:
        texts[seeded.choice(list(fields))] = seeded.choice(MISTAKES)
    return texts


def cases(solve, wildness=(0, 0.15, 0.5, 1), seed=0):
    """An endless run of texts for one question."""
    seeded = random.Random(f"{solve} {seed}")
    while True:
        yield case(seeded, solve, seeded.choice(wildness))
