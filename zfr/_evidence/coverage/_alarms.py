"""How often a report withholds a pass that is deserved, on data that obey its model."""

from collections.abc import Iterator
from itertools import product
from math import inf
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from zfr import ordering
from zfr._evidence.coverage._lives import Design, has_fit
from zfr.reports import KINDS, level_checks, parameters

RUNS = 4_000
#: The most that may be withheld, as a share of passes.
MOST = 0.02
#: Requirements that pass less often than this are left out: their shares are mostly noise.
_OFTEN = 0.25
DESIGNS = [
    *(Design(*size, "failure") for size in ((5, 2), (20, 10), (100, 100))),
    *(Design(*size) for size in ((10, 1), (20, 4), (1000, 10))),
    *(Design(*size, spread=2) for size in ((20, 6), (200, 40))),
]
ORDERINGS = [((1, 3), (3, 60)), ((1, 2), (20, 20)), ((1, 1.5, 2, 3), (4, 4, 4, 3))]


class Alarms(NamedTuple):
    """The share of one report's passes that were withheld, and the passes, or 0 if exact."""

    report: str
    share: float
    passes: int = 0

    @property
    def broken(self) -> bool:
        """Whether it is too high by more than chance can explain."""
        most = stats.binom.isf(1e-4, self.passes, MOST) / self.passes if self.passes else MOST
        return bool(self.share > most + 1e-9)


def lives(design: Design, runs: int) -> Iterator[Alarms]:
    """The MTBF and the B10 life, required to be from two thirds of the truth down to nothing."""
    b10 = -np.log(0.9)
    reports: dict[str, Any] = {
        "`mtbf`": ("mtbf", {"stop": design.stop}, 1),
        "`life-data`, shape assumed": ("life-data", {"shape": 1}, b10),
        "`life-data`, shape fitted": ("life-data", {}, b10),
    }
    for name, (kind, settings, truth) in reports.items():
        defaults = {key: one.default for key, one in parameters(kind).items()}
        given = SimpleNamespace(**defaults | settings | {"confidence": 0.9})
        lows, objected = np.zeros(runs), np.zeros(runs, dtype=bool)
        for run, data in enumerate(design.draws(runs)):
            if settings or has_fit(data):
                found = KINDS[kind].analyse(data, given)
                lows[run] = found.results.get("life", found.results)["low"]
                objected[run] = bool(found.objections)
        for required in truth * np.array([2 / 3, 1 / 3, 1 / 10, 0]):
            if (passed := lows > required).mean() >= _OFTEN:
                yield Alarms(name, objected[passed].mean(), passed.sum())


def levels(levels: tuple[float, ...], tested: tuple[int, ...]) -> Iterator[Alarms]:
    """Every outcome with up to four failures, against every requirement that one just meets."""
    test = np.array(levels, dtype=float), np.array(tested, dtype=float)
    outcomes = np.array([k for k in product(*(range(n + 1) for n in tested)) if sum(k) <= 4])
    for at, shapes in product((1, 2), ((0, inf), (1, 4), (2, 2))):
        claim: Any = {"levels": levels, "tested": tested, "at": at, "shape": shapes}
        lows = np.array([ordering.reliability(**claim, failed=k, confidence=0.9) for k in outcomes])
        objected = np.array(
            [
                any(one.remedy for one in level_checks(*test, failed, at, shapes, low))
                for failed, low in zip(outcomes, lows, strict=True)
            ]
        )
        for shape, truth in product(
            np.clip([0, 1, 2, 8], *shapes), 1 - np.geomspace(1e-3, 0.5, 30)
        ):
            chances = stats.binom.pmf(outcomes, tested, 1 - truth ** ((test[0] / at) ** shape))
            chances = chances.prod(axis=1)
            for required in np.unique(lows[(lows > 0) & (lows <= truth)]):
                if (passing := chances @ (lows >= required)) >= _OFTEN:
                    yield Alarms("`ordering`", chances @ (objected & (lows >= required)) / passing)
