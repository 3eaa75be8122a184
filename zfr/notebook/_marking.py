"""Which numbers answer an exercise, and what to say of the others.

The rules stand only here. They give a key of ranges, each with its message, and both
``Exercise.feedback`` and the answer box take the first range that holds the learner's number.
"""

import math
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

from zfr._core.rounding import Direction, to_place

#: ``words``, ``slips`` and ``units``. The answer box gets the first and the last.
FEEDBACK = tomllib.loads(Path(__file__).with_name("feedback.toml").read_text(encoding="utf-8"))
#: Each kind of answer, and the direction in which the lessons round it.
KINDS: dict[str, Direction] = {
    "exact": "nearest",
    "value": "nearest",
    "lower bound": "down",
    "upper bound": "up",
    "test size": "up",
}

# These are fractions of the answer, or of twice a probability's distance from 0 or 1.
_FOUR_DIGIT_STEPS = 0.002
_THREE_DIGITS = 0.005
_NEAR_MISS = 0.05
_NOISE = 1e-9

#: The lowest and the highest number, and a message or the name of one in ``words``.
Range: TypeAlias = tuple[float, float, str]


@dataclass(frozen=True)
class Marking:
    """An answer, with what ``Exercise`` was told about it."""

    answer: float
    kind: str | None
    unit: str
    tolerance: float | None
    slips: dict[str, float]

    @property
    def is_fraction(self) -> bool:
        """Whether the answer may be given as per cent."""
        return 0 < self.answer < 1 and not self.unit

    @property
    def _is_exact(self) -> bool:
        if self.kind is None:  # a learner's copy from before exercises had kinds
            return float(self.answer).is_integer()
        return self.kind == "exact" or isinstance(self.answer, Integral)

    @property
    def _allowance(self) -> float:
        if self.tolerance is not None:
            return self.tolerance
        if self._is_exact:
            return _NOISE
        return _FOUR_DIGIT_STEPS if self.kind else _THREE_DIGITS

    def _around(self, value: float, allowance: float) -> tuple[float, float]:
        """0.5% of 0.999 would hide a fivefold error in the chance of failing."""
        scale = 2 * min(value, 1 - value) if self.is_fraction and 0 < value < 1 else abs(value)
        return value - allowance * scale, value + allowance * scale

    def _roundings(self) -> Iterator[tuple[float, bool]]:
        """The answer to each number of digits, and whether those digits are enough."""
        place = Decimal(self.answer).adjusted()
        is_fine = self._allowance < _FOUR_DIGIT_STEPS
        enough = place - (3 if is_fine else 2)
        if self.is_fraction:
            enough = min(enough, Decimal(1 - self.answer).adjusted() - 1)
        if self.kind == "test size" and self.unit and self.answer > 10:
            enough = max(enough, 0)  # a lab books whole hours or cycles
        low, high = self._around(self.answer, self._allowance if is_fine else _THREE_DIGITS)
        for last in range(enough - 1, max(place, enough + 1)):  # one digit could be a guess
            for direction in ("nearest", KINDS[self.kind or "value"]):
                value = float(to_place(self.answer, Decimal(1).scaleb(last), direction))
                yield value, last <= enough or low <= value <= high

    def _right(self) -> Iterator[Range]:
        answer = self.answer
        spans = [self._around(answer, self._allowance)]
        if not self._is_exact:
            spans += [(value, value) for value, enough in self._roundings() if enough]
        below, above = self._around(answer, _NOISE)
        for low, high in spans:
            if self.kind == "test size":
                yield max(low, below), high, "correct"
            elif self.kind == "lower bound":
                yield low, min(high, above), "correct"
                yield max(low, above), high, "correct_round_down"
            elif self.kind == "upper bound":
                yield max(low, below), high, "correct"
                yield low, min(high, below), "correct_round_up"
            else:
                yield low, high, "correct"
        if self.kind == "test size" and not self._is_exact:
            # 6,204.3 for 6,204.34 is the calculator's display. 6,204 is an order for a short test.
            display = answer - 5 * 10.0 ** (Decimal(answer).adjusted() - 4)
            yield max(display, math.floor(answer) + answer * _NOISE), answer, "correct_plan_up"

    def _near_misses(self) -> Iterator[Range]:
        answer = self.answer
        low, high = self._around(answer, max(_NEAR_MISS, 2 * self._allowance))
        if isinstance(answer, Integral):
            yield answer - 0.999999, answer + 0.999999, "whole"
            low, high = min(low, answer - 1), max(high, answer + 1)
        if self.kind == "test size":
            if not self._is_exact:
                yield self._around(answer, self._allowance)[0], answer, "just_short"
            yield low, answer, "short"
            yield answer, high, "long"
        elif self._is_exact:
            yield low, high, "close_exact"
        else:
            for value, enough in self._roundings():
                if not enough:
                    yield value, value, "more_digits"
            yield low, high, "close"

    def _nearest_to(self, value: float, ranges: list[Range]) -> Iterator[Range]:
        """The ranges, less what lies nearer to the answer or to a slip than to ``value``."""
        known = [self.answer, *self.slips.values()]
        others = [one for one in known if not math.isclose(one, value, rel_tol=_NOISE)]
        least = max(((one + value) / 2 for one in others if one < value), default=-math.inf)
        most = min(((one + value) / 2 for one in others if one > value), default=math.inf)
        for low, high, message in ranges:
            yield max(low, least), min(high, most), message

    def key(self) -> dict[str, Any]:
        """All that is needed to judge a number."""
        wrong: list[Range] = []
        for message, value in self.slips.items():
            if not math.isclose(value, self.answer, rel_tol=_NOISE):
                is_count = self._is_exact and float(value).is_integer()
                allowance = _NOISE if is_count else max(self._allowance, _THREE_DIGITS)
                wrong += self._nearest_to(value, [(*self._around(value, allowance), message)])
        return {
            "answer": _stable(self.answer),
            "unit": self.unit or ("" if self.kind else None),
            "fraction": bool(self.is_fraction),
            "right": _listed(list(self._nearest_to(self.answer, list(self._right())))),
            "wrong": _listed([*wrong, *self._near_misses()]),
        }


def _stable(value: float) -> float:
    """Twelve digits are the same on every machine."""
    return float(f"{value:.12g}")


def _listed(ranges: list[Range]) -> list[Range]:
    """Without those that are empty, or that an earlier one covers."""
    kept: list[Range] = []
    for low, high, message in ranges:
        if low <= high and not any(a <= _stable(low) and _stable(high) <= b for a, b, _ in kept):
            kept.append((_stable(low), _stable(high), message))
    return kept


def judge(key: dict[str, Any], value: float) -> str:
    """What to say of a number."""
    ranges = [*key["right"], *key["wrong"]]
    message = next((said for low, high, said in ranges if low <= value <= high), "wrong")
    return str(FEEDBACK["words"].get(message, message))
