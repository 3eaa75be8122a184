"""Exercises, and the calculators' face in JupyterLab."""

import ipywidgets
import pytest

from zfr.notebook import Exercise, _widgets, variants
from zfr.notebook._calculators import CALCULATORS


@pytest.mark.parametrize(
    ("answer", "slips", "given", "says"),
    [
        (0.851404, {"two-sided": 0.827831}, 0.8514, "Correct"),
        (0.851404, {"two-sided": 0.827831}, 0.828, "two-sided limit"),
        (0.851404, {}, 85.14, "per cent"),
        (0.851404, {}, 0.5, "Not yet"),
        (0.9990, {}, 0.9950, "Not yet"),
        (939.4, {"2r": 1285.4}, 1285, "needs 2r + 2"),
        (22, {"rounded down": 21}, 21, "rounded the sample size down"),
        (22, {}, 21.85, "round a sample size up"),
        (22, {}, "22", "plain number"),
    ],
)
def test_the_check_names_the_slip(answer, slips, given, says):
    assert says in Exercise("title", "text", answer, slips).feedback(given)


def test_a_solution_must_reach_the_answer():
    with pytest.raises(AssertionError, match="reaches 21"):
        Exercise("title", "text", 22).solution("text", 21)


def test_learners_get_repeatable_numbers():
    picks = [[variants(learner)(*range(100)) for learner in range(5)] for _ in range(2)]
    assert picks[0] == picks[1]
    assert picks[0][0] == 0
    assert len(set(picks[0])) > 2


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


@pytest.mark.parametrize("name", CALCULATORS)
def test_bad_input_is_shown_in_place(name):
    parts = list(descendants(_widgets.build(name)))
    answer = parts[-2]
    before = answer.value
    for box in (part for part in parts if isinstance(part, ipywidgets.Text)):
        good = box.value
        for bad in ("<i>x", "-1", "nan"):
            box.value = bad
            assert "No answer" in answer.value
            assert "<i>" not in answer.value
        box.value = good
        assert answer.value == before


def test_a_value_off_the_grid_is_computed():
    parts = list(descendants(_widgets.build("success-run")))
    next(part for part in parts if isinstance(part, ipywidgets.Text)).value = "137"
    assert "98.33%" in parts[-2].value  # 0.1 ** (1 / 137) = 0.983333
