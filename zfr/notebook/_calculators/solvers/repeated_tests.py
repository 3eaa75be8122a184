"""Repeated pass/fail tests of one product, to show what a confidence level promises."""

import numpy as np

from zfr import binomial
from zfr.notebook._calculators.solvers.shared import Found


def run(reliability: float, n: float, confidence: float, runs: int, seed: int | None) -> Found:
    bounds = binomial.reliability(n=n, failures=np.arange(n + 1), confidence=confidence)
    too_high = bounds > reliability + 1e-12  # a claim of exactly the truth is true
    lucky = too_high.sum() - 1  # the most failures that still give a false claim
    rate = (
        0 if lucky < 0 else binomial.pass_probability(n=n, failures=lucky, reliability=reliability)
    )
    failures = np.random.default_rng(seed).binomial(int(n), 1 - reliability, runs)
    tests, false = np.arange(1, runs + 1), too_high[failures]
    claims = np.column_stack([tests, bounds[failures]])
    shares = np.column_stack([tests, false.cumsum() / tests])
    truth, promise = ([[0, level], [runs, level]] for level in (reliability, 1 - confidence))
    return {
        "answer": int(false.sum()),
        "rate": rate,
        "promise": 1 - confidence,
        "charts": [
            {"lines": [claims[~false].tolist(), claims[false].tolist(), truth], "marks": []},
            {"lines": [shares.tolist(), promise], "marks": []},
        ],
    }
