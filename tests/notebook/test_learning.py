"""How an exercise judges a number."""

import math
import random

import pytest

from zfr import InputError
from zfr.notebook import Exercise, variants


def exercise(answer, slips=None, **settings):
    return Exercise("title", "text", answer, slips, **settings)


@pytest.mark.parametrize(
    ("answer", "slips", "given", "says"),
    [
        (0.851404, {"two-sided": 0.827831}, 0.8514, "Correct"),
        (0.851404, {"two-sided": 0.827831}, 0.828, "two-sided limit"),
        (0.851404, {}, 85.14, "per cent"),
        (0.851404, {}, 0.5, "Not yet"),
        (0.9990, {}, 0.9950, "Not yet"),
        (939.4, {"2r": 1285.4}, 1285, "needs 2r + 2"),
        (939.4, {}, 943, "Correct"),
        (4130.0, {}, 4150, "this answer is exact"),
        (22, {"rounded down": 21}, 21, "rounded the sample size down"),
        (22, {}, 21.85, "round a sample size up"),
        (22, {}, "22", "plain number"),
        (22, {"A slip that happens to give the answer.": 22}, 22, "Correct"),
    ],
)
def test_an_exercise_with_no_kind_as_in_a_learners_copy(answer, slips, given, says):
    assert says in exercise(answer, slips).feedback(given)


@pytest.mark.parametrize(
    ("kind", "answer", "said"),
    [
        ("exact", 4130.0, {4130: "Correct.", 4131: "is exact", 4150: "is exact", 413: "Not yet"}),
        ("exact", 0.1 + 0.2, {0.3: "Correct.", 0.301: "is exact"}),
        ("exact", 0, {0: "Correct.", 1: "is exact", 5: "Not yet"}),
        ("test size", 45, {45: "Correct.", 46: "a smaller one", 44: "falls short", 22: "Not yet"}),
        ("test size", 2302, {2302: "Correct.", 2303: "a smaller one", 2300: "falls short"}),
        (
            "test size",
            6204.34,
            {
                6205: "Correct.",
                6210: "Correct.",
                6204.3: "Correct. In a test plan, round it up",
                6204: "falls just short",
                6200: "falls just short",
                6180: "this test falls short",
                6300: "a smaller one",
                3100: "Not yet",
            },
        ),
        ("test size", 23.2, {24: "Correct.", 23: "falls short", 25: "Not yet"}),
        ("test size", 2000.0, {2000: "Correct.", 1999.9: "falls just short"}),
        (
            "lower bound",
            0.900699,
            {0.9006: "Correct.", 0.9007: "round this bound down", 0.903: "Close", 0.8: "Not yet"},
        ),
        ("lower bound", 0.99937, {0.99937: "Correct.", 0.999: "too few digits", 0.995: "Not yet"}),
        ("upper bound", 51.084, {51.1: "Correct.", 51.08: "round this bound up", 52.5: "Close"}),
        (
            "value",
            1014.9,
            {1010: "Correct.", 1016: "Correct.", 1019: "Close", 1000: "too few digits"},
        ),
        ("value", 0.8835, {0.88: "too few digits", 0.9: "Not yet"}),
        ("value", -2.3026, {-2.3: "Correct.", 2.3026: "Not yet"}),
    ],
)
def test_each_kind_is_judged_as_a_tutor_would(kind, answer, said):
    asked = exercise(answer, kind=kind, unit="" if abs(answer) < 1 else "hours")
    for given, says in said.items():
        found = asked.feedback(given)
        assert found == says if says == "Correct." else says in found, (given, found)


def test_a_rough_route_may_have_its_own_tolerance():
    assert exercise(2.04, kind="value", tolerance=0.1).feedback(2.2) == "Correct."
    assert exercise(2.04, kind="value").feedback(2.2).startswith("Not yet")


def test_a_narrow_tolerance_asks_for_a_fourth_digit():
    asked = exercise(266.572, kind="lower bound", tolerance=0.0005)
    assert asked.feedback(266.5) == "Correct."
    assert "too few digits" in asked.feedback(266)


def test_a_slip_inside_the_tolerance_is_not_correct():
    asked = exercise(100.1, {"That slip.": 104}, kind="value", tolerance=0.1)
    assert [asked.feedback(given) for given in (101, 104)] == ["Correct.", "That slip."]


def test_no_short_test_of_whole_hours_is_correct_and_the_next_hour_always_is():
    seeded = random.Random(1)
    for answer in (10 ** seeded.uniform(1.1, 7) for _ in range(300)):
        asked = exercise(answer, kind="test size", unit="hours")
        assert asked.feedback(math.ceil(answer)) == "Correct."
        assert not asked.feedback(math.floor(answer)).startswith("Correct")


@pytest.mark.parametrize("kind", ["value", "lower bound", "upper bound"])
def test_three_digits_are_enough_and_an_error_of_two_per_cent_is_not(kind):
    seeded = random.Random(2)
    for answer in (10 ** seeded.uniform(-9, 9) for _ in range(200)):
        asked = exercise(answer, kind=kind, unit="hours")
        for given in (answer, float(f"{answer:.3g}"), float(f"{answer:.7g}")):
            assert asked.feedback(given).startswith("Correct")
        for given in (0.98 * answer, 1.02 * answer):
            assert not asked.feedback(given).startswith("Correct")


@pytest.mark.parametrize("settings", [{"kind": "sum"}, {"tolerance": 5}])
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        exercise(22, **settings)


def test_a_solution_must_reach_the_answer():
    with pytest.raises(AssertionError, match="reaches 21"):
        exercise(22).solution("text", 21)


def test_learners_get_repeatable_numbers():
    picks = [[variants(learner)(*range(100)) for learner in range(5)] for _ in range(2)]
    assert picks[0] == picks[1]
    assert picks[0][0] == 0
    assert len(set(picks[0])) > 2
