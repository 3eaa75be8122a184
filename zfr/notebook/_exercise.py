"""Exercises that check an answer without showing it."""

import hashlib
import math
import random
from collections.abc import Callable
from numbers import Real
from typing import Any

from zfr._core import checks as check
from zfr._render.text import Output, boxed
from zfr.notebook._answer_box import NO_BOX, markup, notebook_script
from zfr.notebook._marking import FEEDBACK, KINDS, Marking, judge
from zfr.notebook._text import is_live, say, show


def variants(learner: int) -> Callable[..., Any]:
    """A function that picks one of its arguments: the first for learner 0, else a seeded choice."""
    seeded = random.Random(int(check.single("learner", check.count("learner", learner))))

    def pick(*options: Any) -> Any:
        if learner == 0:
            return options[0]
        return options[int(seeded.random() * len(options))]

    return pick


class Exercise:
    """Show a question with a box for its answer. With no ``answer``, the box takes sentences.

    ``slips`` maps a usual mistake to the value that it gives. Its keys are a message, or one of
    "two-sided", "one-sided", "2r", "2r + 2" and "rounded down". A ``hint`` is shown folded,
    before the solution.

    ``kind`` says how the answer is judged:

    - "exact", such as a plain sum, allows no error. Nor does any answer that is an integer.
    - "value" allows for steps that were rounded to four digits, and an answer rounded to three.
    - "lower bound" and "upper bound" do too, and remark on an answer that claims too much.
    - "test size", a sample size, time or stress that a test must reach, is wrong if it falls short.

    ``tolerance``, a fraction of the answer, replaces that allowance where the route is rougher, as
    in reading a plot. One below 0.002 also asks for a fourth digit.

    ``unit`` stands beside the box, and an answer in another unit is wrong.
    """

    def __init__(
        self,
        title: str,
        text: str,
        answer: float | None = None,
        slips: dict[str, float] | None = None,
        hint: str = "",
        *,
        kind: str | None = None,
        unit: str = "",
        tolerance: float | None = None,
    ) -> None:
        if kind is not None:
            check.choice("kind", kind, KINDS)
        if tolerance is not None:
            check.fraction("tolerance", tolerance)
        self._answer, self._key = answer, None
        if answer is not None:
            worded = {
                FEEDBACK["slips"].get(one, one): value for one, value in (slips or {}).items()
            }
            self._key = Marking(answer, kind, unit, tolerance, worded).key()
        self._show(title, f"**Exercise: {title}.** {text}", hint)

    def _show(self, title: str, question: str, hint: str) -> None:
        def with_box(box: str) -> dict[str, str]:
            folded = f'<details class="zfr-hint"><summary>Hint</summary>\n\n{hint}\n\n</details>'
            parts = [question, box, folded] if hint else [question, box]
            return {"text/markdown": boxed("exercise", "\n\n".join(parts))}

        if not is_live():  # the site puts the box in, from this metadata
            key = {"key": self._key} if self._key else {}
            show(Output(with_box(NO_BOX), {"exercise": title} | key))
            return
        # A kernel does not know its notebook's name, so the question stands for the page.
        page = hashlib.sha256(f"{question}{self._key}".encode()).hexdigest()[:16]
        show(
            Output(with_box(markup(title, self._key, page))),
            Output({"application/javascript": notebook_script(), "text/plain": ""}),
        )

    def feedback(self, value: object) -> str:
        """What :meth:`check` says about ``value``."""
        if self._key is None:
            return "This exercise has no single number as its answer: compare with the solution."
        if value is None:
            return "Type your answer into the box above."
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            return "Give one plain number, such as 0.9 or 22. The box above also takes units."
        said = judge(self._key, float(value))
        if said == FEEDBACK["words"]["wrong"] and self._key["fraction"] and float(value) > 1:
            return "That looks like per cent. Give a decimal: 0.9, not 90."
        return said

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
