"""The Weibayes calculator."""

import warnings
from collections.abc import Sequence
from typing import Any

from zfr import EstimateWarning, LifeData, weibull
from zfr.notebook._calculators.solvers import shared
from zfr.notebook._calculators.solvers.shared import Found, require


def limit(
    shape: float,
    suspensions: Sequence[float] = (),
    suspension_counts: Sequence[float] | None = None,
    failures: Sequence[float] = (),
    **claim: float,
) -> Found:
    counts = suspension_counts or [1] * len(suspensions)
    require(len(counts) == len(suspensions), "counts", "suspension_counts", count=len(suspensions))
    ran = any(time * count for time, count in zip(suspensions, counts, strict=True))
    require(ran or failures, "no_time", "suspensions")
    data = LifeData(failures=failures, suspensions=suspensions, suspension_counts=counts)

    def low(assumed: float) -> Any:
        return weibull.weibayes(data, shape=assumed, **claim).low

    with warnings.catch_warnings(record=True, action="always", category=EstimateWarning) as raised:
        bound = shared.amount(low(shape))
    return {
        "answer": bound,
        "far": bool(raised),
        "bx": shared.b_number(claim.get("reliability", 0)),
        "failed": data.failed,
        "units": data.failed + data.survived,
        "rows": len(suspensions) + len(failures),
        "charts": [shared.chart(low, shared.evenly(max(shape / 2, 0.1), 2 * shape), shape)],
    }
