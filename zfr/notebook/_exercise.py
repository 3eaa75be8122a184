"""Exercises that check an answer without showing it."""

import json
import math
import random
import tomllib
from collections.abc import Callable
from html import escape
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from zfr._core import checks as check
from zfr._render.text import Output, boxed
from zfr.notebook._text import say, show

_FEEDBACK = tomllib.loads(Path(__file__).with_name("feedback.toml").read_text(encoding="utf-8"))
#: The site's script says the same.
FEEDBACK_WORDS: dict[str, str] = _FEEDBACK["words"]
_SLIPS: dict[str, str] = _FEEDBACK["slips"]
_HINT = '<details class="zfr-hint">'


def variants(learner: int) -> Callable[..., Any]:
    """A function that picks one of its arguments: the first for learner 0, else a seeded choice."""
    seeded = random.Random(int(check.single("learner", check.count("learner", learner))))

    def pick(*options: Any) -> Any:
        if learner == 0:
            return options[0]
        return options[int(seeded.random() * len(options))]

    return pick


class Exercise:
    """Show a question, and keep its answer for :meth:`check`.

    ``slips`` maps a usual mistake to the value that it gives. Its keys are a message, or one of
    "two-sided", "one-sided", "2r", "2r + 2" and "rounded down". A ``hint`` is shown folded,
    before the solution.
    """

    def __init__(
        self,
        title: str,
        text: str,
        answer: float | None = None,
        slips: dict[str, float] | None = None,
        hint: str = "",
    ) -> None:
        self._answer = answer
        self._slips = {_SLIPS.get(key, key): value for key, value in (slips or {}).items()}
        folded = f"\n\n{_HINT}<summary>Hint</summary>\n\n{hint}\n\n</details>" if hint else ""
        question = boxed("exercise", f"**Exercise: {title}.** {text}{folded}")
        metadata = {} if answer is None else {"key": self._key(answer)}
        show(Output({"text/markdown": question}, metadata))

    def _key(self, answer: float) -> dict[str, Any]:
        """What the site needs to check an answer. Twelve digits are the same on every machine."""
        return {
            "answer": float(f"{answer:.12g}"),
            "whole": isinstance(answer, Integral),
            "slips": [[message, float(f"{value:.12g}")] for message, value in self._slips.items()],
        }

    def _matches(self, value: float, target: float, slack: float = 1) -> bool:
        if isinstance(self._answer, Integral):
            return value == target
        scale = 2 * min(target, 1 - target) if 0 < target < 1 else abs(target)
        return abs(value - target) <= 0.005 * slack * scale

    def feedback(self, value: object) -> str:
        """What :meth:`check` says about ``value``."""
        if self._answer is None:
            return "This exercise has no single number as its answer: compare with the solution."
        if value is None:
            return "Replace `None` with your answer, and run the cell again."
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            return FEEDBACK_WORDS["no_number"]
        given, answer = float(value), self._answer
        known = {FEEDBACK_WORDS["correct"]: answer} | self._slips
        nearest = min(known, key=lambda message: abs(known[message] - given))
        if self._matches(given, known[nearest]):
            return nearest
        if 0 < answer < 1 and given > 1:
            return FEEDBACK_WORDS["per_cent"]
        if isinstance(answer, Integral) and answer - 1 < given < answer:
            return FEEDBACK_WORDS["whole"]
        if self._matches(given, answer, slack=10):
            return FEEDBACK_WORDS["close"]
        return FEEDBACK_WORDS["wrong"]

    def check(self, value: object) -> None:
        """Say whether ``value`` is right, and name the slip if it is a usual one."""
        say(self.feedback(value))

    def solution(self, text: str, worked: float | None = None) -> None:
        """Show a folded solution. ``worked``, the answer reached in it, must be the right one."""
        if self._answer is not None and (
            worked is None or not math.isclose(worked, self._answer, rel_tol=1e-6)
        ):
            raise AssertionError(f"the solution reaches {worked}, but zfr gives {self._answer}")
        say(f'<details class="zfr-solution"><summary>Solution</summary>\n\n{text}\n\n</details>')


def with_answer_box(question: str, key: dict[str, Any]) -> str:
    """An exercise's Markdown, with the box that the site's script checks put before its hint."""
    form = (
        f'<form class="zfr-check" data-key="{escape(json.dumps(key))}">'
        f"<label>{FEEDBACK_WORDS['label']} "
        '<input type="text" inputmode="decimal" autocomplete="off" disabled></label> '
        f"<button disabled>{FEEDBACK_WORDS['check']}</button>"
        '<p class="zfr-feedback" role="status"></p></form>'
    )
    place = question.rindex(_HINT if _HINT in question else "</div>")
    return f"{question[:place]}{form}\n\n{question[place:]}"
