"""Exercises, in a notebook."""

import pytest

from zfr.notebook import Exercise, variants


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
