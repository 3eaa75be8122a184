"""Exercises that check themselves on the site."""

import json
import random

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from zfr.notebook._marking import Marking, judge

pytestmark = [pytest.mark.slow, pytest.mark.browser]

UNITS = Marking(45, "test size", "", None, {}).key()
HOURS = Marking(4130.0, "exact", "hours", None, {}).key()
BOUND = Marking(0.1 ** (1 / 11), "lower bound", "", None, {}).key()
CYCLES = Marking(1_249_870.5, "test size", "cycles", None, {}).key()
FACTOR = Marking(2.302585, "value", "", None, {}).key()
RATE = Marking(1.5e-5, "upper bound", "per hour", None, {}).key()
SCALED = Marking(2.58, "value", "per 10,000 hours", None, {}).key()
THOUSANDS = Marking(45.3, "value", "thousand cycles", None, {}).key()
COLD = Marking(-40.0, "exact", "°C", None, {}).key()


@pytest.fixture(scope="module")
def exercises(site):
    pages = [path.read_text(encoding="utf-8") for path in site.glob("notebooks/*/*.html")]
    parsed = [BeautifulSoup(text, "html.parser") for text in pages if "zfr-solution" in text]
    return [exercise for page in parsed for exercise in page.select(".exercise")]


def test_every_exercise_has_a_box_and_a_hint_before_its_solution(exercises):
    assert len(exercises) > 200
    for exercise in exercises:
        assert len(exercise.select("input, textarea")) == 1, exercise.text
        assert "Run All Cells" not in exercise.text
        assert exercise.select_one("details.zfr-hint:not([open])"), exercise.text
        following = exercise.find_next(class_=["zfr-solution", "exercise"])
        assert "zfr-solution" in following["class"], exercise.text


def test_the_site_judges_as_the_notebook_does(exercises, script):
    forms = [form for exercise in exercises for form in exercise.select("form.zfr-check")]
    assert len(forms) > 150
    seeded, calls = random.Random(0), []
    for key in (json.loads(form["data-key"]) for form in forms):
        tries = [end for low, high, _ in key["right"] + key["wrong"] for end in (low, high)]
        tries += [key["answer"] * seeded.gauss(1, spread) for spread in (0.002, 0.02, 0.2) * 3]
        calls += [[key, given] for given in tries]
    said = script("zfr.judging.judge", calls)
    assert [one["said"] for one in said] == [judge(*call) for call in calls]
    assert all(one["right"] == one["said"].startswith("Correct.") for one in said)


@pytest.mark.parametrize(
    ("key", "texts"),
    [
        (UNITS, ["45", " 45. ", "45 units", "n=45", "n = 45 igniters", "n ≥ 45", "at least 45"]),
        (HOURS, ["4130 h", "4130h", "4,130 hours", "4 130 hrs.", "4\u202f130", "4'130", "4.13e3"]),
        (HOURS, ["T = 4130 unit-hours", "4.13k h", "4.130,0", "B10 life 4130 H", "4130 (hours)"]),
        (BOUND, ["0.8111", "0,8111", ".811", "81.1%", "81.1 percent", "81,1 per cent", "81.11"]),
        (BOUND, ["R ≥ 81.1 %", "R = 0.1^(1/11) = 0.811", "about 81%", "~0.811"]),
        (CYCLES, ["1,249,871", "1.249.871", "1 250 000 cycles", "1.25 million", "1.25M cycles"]),
        (FACTOR, ["2.303", "2,303", "2.3 times", "2.303x"]),
        (RATE, ["1.5e-5", "1.5 × 10⁻⁵ /h", "1.5 x 10^-5 failures per hour", "0.000015"]),
        (SCALED, ["2.58 per 10,000 hours", "2.58/10000 h"]),
        (BOUND, ["at least 81.1% with 90% confidence"]),
        (THOUSANDS, ["45.3", "45.3 thousand cycles", "45.3k", "45,300 cycles"]),
        (HOURS, ["4130 h, not passed", "4130 hours; no", "Weibayes, t 4,130", "t>4130"]),
        (BOUND, ["73/90", "0.8111 not shown"]),
        (COLD, ["-40", "−40 °C", "-40 degrees Celsius"]),
    ],
)
def test_an_answer_may_be_written_as_an_engineer_writes_it(script, key, texts):
    said = script("zfr.judging.feedback", [[key, text] for text in texts])
    assert [text for text, one in zip(texts, said, strict=True) if not one["right"]] == []


@pytest.mark.parametrize(
    ("key", "text", "starts"),
    [
        (HOURS, "20,907", "Not yet."),
        (HOURS, "4150 h", "Close, but this answer is exact."),
        (HOURS, "4.130", "Not yet."),
        (HOURS, "4130 days", "The question asks for a number in hours"),
        (HOURS, "4130%", "The question asks for a number in hours"),
        (HOURS, "4130 thousand", "Read as 4,130,000. Not yet."),
        (UNITS, "45 hours", "This answer is a plain number or a count"),
        (UNITS, "45%", "Not yet."),
        (UNITS, "-45", "Not yet."),
        (BOUND, "0.811%", "Not yet."),
        (BOUND, "50", "Read as 50%. Not yet."),
        (SCALED, "2.58 per 1,000 hours", "Give one plain number"),
        (BOUND, "p = 0.5 < 0.811", "Give one plain number"),
        (HOURS, "β = 2, η = 4130 h", "Give one plain number"),
        (HOURS, "not 4130", "Give one plain number"),
        (COLD, "-40 °F", "The question asks for a number in °C"),
        *(
            (UNITS, text, "Give one plain number")
            for text in ("", "<b>", "45 or 46", "45-46", "90/2", "ln 45", "4,5,0", "1e999", "B45")
        ),
    ],
)
def test_no_wrong_or_doubtful_text_is_correct(script, key, text, starts):
    (said,) = script("zfr.judging.feedback", [[key, text]])
    assert said["said"].startswith(starts)
    assert not said["right"]


def test_a_verdict_beside_the_number_is_not_called_correct(script):
    (said,) = script("zfr.judging.feedback", [[HOURS, "4130 h, so it is met"]])
    assert said["said"].startswith("Correct. Only the number was checked")


def test_a_point_groups_thousands_for_a_reader_who_writes_decimal_commas(visit):
    tab = visit("book/progress.html", locale="de-DE")
    said = tab.evaluate("key => zfr.judging.feedback(key, '4.130 h').said", HOURS)
    assert said == "Read as 4,130. Correct."


def test_answering_by_keyboard(browser, site):
    tab = browser.new_page()
    tab.goto((site / "notebooks/success-run/lesson.html").as_uri())
    for title, typed, says in (
        ("size a test", "44", "rounded the sample size down"),
        ("size a test", "46", "a smaller one would too"),
        ("size a test", "n = 45 units", "Correct."),  # ln 0.1 / ln 0.95 = 44.9
        ("judge a result", "<b>", "one plain number"),
        ("judge a result", "0,8111", "Correct."),  # 0.1 ** (1 / 11)
        ("judge a result", "81.11", "Read as 81.11%. Correct."),
    ):
        exercise = tab.locator(".exercise", has_text=title)
        box, said = exercise.get_by_label("Your answer"), exercise.locator(".zfr-feedback")
        box.fill(typed)
        expect(said).to_be_empty()
        box.press("Enter")
        expect(said).to_contain_text(says)
        assert exercise.locator(".zfr-right").count() == ("Correct" in says)
    assert tab.locator("details.zfr-solution[open]").count() == 0
