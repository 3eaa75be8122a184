"""Coverage of the limits on a fleet's survival, by simulation."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from zfr import LifeData, hazard
from zfr._evidence.coverage._rows import LEVELS, Row, seeded

_UNITS = 100
#: The mission starts at these multiples of the test's length, and lasts a hundredth of it.
_AGES, _MISSION = np.array([[0.0], [2.0]]), 0.01
#: The model, the failures expected, and the true decay. A decay of 1e-9 is a constant hazard.
DESIGNS = [
    design
    for design in product(hazard.MODELS, (2, 10), (1e-9, 10.0))
    if design[0] != "constant" or design[2] < 1
]
RUNS = {"constant": 10_000, "hyperbolic": 500, "power": 100}


def study(model: str, failures: int, decay: float, runs: int) -> Iterator[Row]:
    """Units run to age 1 under a hyperbolic hazard. A test with no failure claims nothing."""
    random = seeded((model, failures, decay))
    height = -np.log1p(-failures / _UNITS) / np.log1p(decay)
    truth = np.exp(-height * np.log1p(decay * _MISSION / (1 + decay * _AGES)))
    missed = np.zeros((2, _AGES.size, LEVELS.size))
    for hazards in random.exponential(size=(runs, _UNITS)):
        lives = np.expm1(hazards[hazards < height * np.log1p(decay)] / height) / decay
        if lives.size:
            data = LifeData(
                failures=lives, suspensions=[1], suspension_counts=[_UNITS - lives.size]
            )
            fit = hazard.fit(data, model=model)
            for sides in (1, 2):
                found = fit.fleet_survival(
                    units=1, age=_AGES, mission=_MISSION, confidence=LEVELS, sides=sides
                )
                missed[sides - 1] += (found.low > truth) | (found.high < truth)
    kind = "approximate" if model == "constant" else "approximate; warns"
    for name, counts in zip(("lower", "two-sided"), missed, strict=True):
        coverage = 1 - counts.max(axis=0) / runs
        yield Row(f"`Fit.fleet_survival`, {model}, {name}", kind, coverage, runs)
