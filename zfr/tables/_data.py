"""What the readers of pass/fail results and of measurements give."""

from dataclasses import dataclass, field

import numpy as np

from zfr._core.checks import Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class PassFailData:
    """Pass/fail results, summed for each test level.

    Attributes:
        levels: The distinct levels in rising order, or None if the file gives none.
        tested: Units tested at each level; one total if there are no levels.
        failed: How many of them failed.
        unit: The unit of the levels, if the file states it.
        notes: How the file was read.
    """

    levels: Floats | None
    tested: np.ndarray
    failed: np.ndarray
    unit: str | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PassFailData) and all(
            np.array_equal(getattr(self, name), getattr(other, name))
            for name in ("levels", "tested", "failed")
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Measurements:
    """One measured value for each of two or more units.

    Attributes:
        values: The values, in the order of the file.
        unit: Their unit as the file spells it, if it states one.
        notes: How the file was read.
    """

    values: Floats
    unit: str | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Measurements) and np.array_equal(self.values, other.values)

    @property
    def n(self) -> int:
        """The number of values."""
        return len(self.values)

    @property
    def mean(self) -> float:
        """Their mean."""
        return float(np.mean(self.values))

    @property
    def sd(self) -> float:
        """Their standard deviation, with ``n - 1`` in its divisor."""
        return float(np.std(self.values - self.values[0], ddof=1))  # exactly 0 if all are equal
