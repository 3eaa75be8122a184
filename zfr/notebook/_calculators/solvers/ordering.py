"""The calculator for parts tested at different levels."""

from math import inf
from typing import Any

import numpy as np

from zfr import ordering
from zfr.notebook._calculators.solvers import shared
from zfr.notebook._calculators.solvers.shared import Found, require
from zfr.notebook._calculators.wording import code


def _range(low: float, high: float) -> str:
    if low == high:
        return "one"
    return "closed" if high < inf else "open" if low else "any"


def _options(**parameters: Any) -> str:
    """The parameters as ``zfr report`` takes them."""
    listed = {name: ",".join(map(code, np.ravel(value))) for name, value in parameters.items()}
    return " ".join(f"-p {name} {values}" for name, values in listed.items())


def reliability(levels: list[float], at: float, confidence: float, **lists: list[float]) -> Found:
    rows, shape = len(levels), lists.get("shape", [0, inf])
    tested, failed = lists.get("tested", [1]), lists.get("failed", [0])
    require(len(tested) in (1, rows), "counts", "tested", count=rows)
    require(len(failed) == rows or failed == [0], "counts", "failed", count=rows)
    parts, lost = np.broadcast_to(tested, rows), np.broadcast_to(failed, rows)
    require(parts.any(), "no_parts", "tested")
    require((lost <= parts).all(), "over_units", "failed")
    low, high = shape[0], shape[-1]
    require(len(shape) <= 2 and inf > low <= high > 0, "shape_range", "shape")
    # zfr takes a count for all levels, or one shape, as a number and not as a list of one.
    found: Found = {"arguments": {key: one[0] for key, one in lists.items() if len(one) == 1}}
    if lost.any():
        options = _options(
            levels=levels,
            tested=parts,
            failed=lost,
            at=at,
            confidence=confidence,
            shape=[low, high],
        )
        return found | {"answer": None, "failures": lost.sum(), "options": options, "charts": []}

    def bound(level: float) -> Any:
        test: Found = {"levels": levels, "tested": parts, "shape": (low, high)}
        return ordering.reliability(**test, at=level, confidence=confidence)

    used = np.array(levels)[parts > 0]
    span = shared.spaced(min(at, used.min()) / 2, 1.2 * max(at, used.max()))
    return found | {
        "answer": bound(at),
        "parts": parts.sum(),
        "rows": rows,
        "range": _range(low, high),
        "low": low,
        "high": high,
        "above_all": at > used.max(),
        "charts": [shared.chart(bound, span, at)],
    }
