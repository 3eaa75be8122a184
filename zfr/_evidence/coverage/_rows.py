"""What every study of coverage gives, and how several are combined."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import stats

from zfr._core.checks import Floats

LEVELS = np.array([0.6, 0.7, 0.8, 0.9, 0.95, 0.99])
#: A bound may fall this far short of its confidence before it must warn.
SHORTFALL = 0.02
#: A simulated figure counts against a promise if it is this unlikely. Thousands are judged.
CHANCE = 1e-6


@dataclass(frozen=True)
class Row:
    """A bound's coverage at each of ``LEVELS``, from ``runs`` simulated tests, or 0 if exact."""

    bound: str
    kind: str
    coverage: Floats
    runs: int = 0

    @property
    def broken(self) -> bool:
        """Whether it promises its confidence, yet falls short by more than chance can explain."""
        least = LEVELS - 1e-6
        if self.runs:
            by_chance = stats.binom.ppf(CHANCE, self.runs, LEVELS) / self.runs
            least = np.minimum(LEVELS - SHORTFALL, by_chance) - 1e-9
        promised = "warns" not in self.kind and self.kind != "credible"
        return promised and bool((self.coverage < least).any())


def worst(rows: Iterable[Row]) -> list[Row]:
    """One row for each bound, with its lowest coverage."""
    found: dict[str, Row] = {}
    for row in rows:
        lowest = np.minimum(row.coverage, found.get(row.bound, row).coverage)
        found[row.bound] = Row(row.bound, row.kind, lowest, row.runs)
    return list(found.values())


def seeded(design: object) -> np.random.Generator:
    """Random numbers that depend on the design alone, not on the order of the work."""
    return np.random.default_rng(zlib.crc32(repr(design).encode()))
