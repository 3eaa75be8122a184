"""Exercises that check themselves on the site."""

import json
import random

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from zfr.notebook import Exercise

pytestmark = [pytest.mark.slow, pytest.mark.browser]


@pytest.fixture(scope="module")
def exercises(site):
    pages = (BeautifulSoup(p.read_bytes(), "html.parser") for p in site.glob("notebooks/*/*.html"))
    return [exercise for page in pages for exercise in page.select(".exercise")]


def test_every_exercise_has_a_hint_before_its_solution(exercises):
    assert len(exercises) > 30
    for exercise in exercises:
        assert exercise.select_one("details.zfr-hint:not([open])"), exercise.text
        following = exercise.find_next(class_=["zfr-solution", "exercise"])
        assert "zfr-solution" in following["class"], exercise.text


def test_the_site_judges_as_the_notebook_does(exercises, script):
    forms = [form for exercise in exercises for form in exercise.select("form.zfr-check")]
    assert len(forms) > 20
    seeded = random.Random(0)
    for key in (json.loads(form["data-key"]) for form in forms):
        right, slips = (int if key["whole"] else float)(key["answer"]), dict(key["slips"])
        tries = [right, *slips.values(), 100 * right, right - 0.5, 0, -1]
        tries += [right * seeded.gauss(1, spread) for spread in (0.002, 0.02, 0.2) * 20]
        said = script("zfr.exercise.judge", [[key, given] for given in tries])
        assert said == [*map(Exercise("title", "text", right, slips).feedback, tries)]
        assert said[: len(slips) + 1] == ["Correct.", *slips]


def test_answering_by_keyboard(browser, site):
    tab = browser.new_page()
    tab.goto((site / "notebooks/success-run/lesson.html").as_uri())
    for title, typed, says in (
        ("size a test", "44", "rounded the sample size down"),
        ("size a test", "45", "Correct."),  # ln 0.1 / ln 0.95 = 44.9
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
    assert tab.locator("details.zfr-solution[open]").count() == 0
