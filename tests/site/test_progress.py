"""The site remembers a learner's answers, and shows their progress."""

import json

import pytest
from helpers import ROOT
from playwright.sync_api import expect
from pypdf import PdfReader

from zfr._site import browser as finder

pytestmark = [pytest.mark.slow, pytest.mark.browser]

LESSON, PROGRESS = "notebooks/success-run/lesson.html", "book/progress.html"
#: As the first version of the format stores it, with every exercise that the book then had.
SAVED = ROOT / "tests/site/progress-version-1.json"
BLOCK = """Object.defineProperty(window, "localStorage", {
  get() { throw new DOMException("blocked", "SecurityError"); } })"""
FULL = "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }"
STORED = "localStorage.getItem('zfr-progress')"


class Learner:
    """A browser with a storage of its own."""

    def __init__(self, context, site):
        self.context, self.site, self.tab = context, site, context.new_page()

    def open(self, page):
        self.tab.goto((self.site / page).as_uri())
        return self.tab

    def exercise(self, title):
        return self.tab.locator(".exercise", has_text=f"Exercise: {title}.")

    def answer(self, title, text):
        box = self.exercise(title).get_by_label("Your answer")
        box.fill(text)
        box.press("Enter")

    def states(self):
        return self.tab.locator("[data-page='notebooks/success-run/lesson'] li b").all_inner_texts()

    def load(self, path):
        self.tab.locator("[type=file]").set_input_files(path)
        expect(self.tab.locator(".zfr-notice")).to_contain_text(path.name)
        return self.tab.locator(".zfr-notice").inner_text()


@pytest.fixture
def new_learner(browser, site):
    contexts = []

    def started():
        contexts.append(browser.new_context(offline=True, reduced_motion="reduce"))
        return Learner(contexts[-1], site)

    yield started
    for context in contexts:
        context.close()


def test_a_days_work_is_kept_shown_saved_loaded_and_cleared(new_learner, tmp_path):
    learner = new_learner()
    requests = []
    learner.context.on("request", lambda request: requests.append(request.url))
    tab = learner.open(LESSON)
    learner.answer("size a test", "45 units")
    learner.answer("judge a result", "0.5")
    learner.answer("find the confidence", "no idea")
    learner.exercise("one unit fails").locator("input").fill("0.8")
    learner.exercise("criticise a report").locator("textarea").fill("<b>The spare</b> $x$")
    learner.exercise("does the method apply").get_by_role("button").click()
    tab.reload()
    expect(learner.exercise("size a test").locator("input")).to_have_value("45 units")
    expect(learner.exercise("size a test").locator(".zfr-right")).to_have_text("Correct.")
    expect(learner.exercise("judge a result")).to_contain_text("Not yet")
    expect(learner.exercise("one unit fails").locator("input")).to_have_value("0.8")
    expect(learner.exercise("one unit fails").locator(".zfr-feedback")).to_be_empty()
    expect(tab.locator("textarea").first).to_have_value("<b>The spare</b> $x$")
    learner.answer("size a test", "46")

    tab.get_by_role("link", name="See your progress").click()
    due = ["done", "tried", "open", "open", "open", "open", "tried", "done"]
    expect(tab.locator(".zfr-next")).to_contain_text("Go on with judge a result")
    assert learner.states() == due
    tab.get_by_label("Your name").fill("<i>A. Learner</i>")
    with tab.expect_download() as download:
        tab.get_by_role("button", name="Save to a file").click()
    download.value.save_as(saved := tmp_path / "mine.json")
    tab.pdf(path=tmp_path / "record.pdf")
    printed = " ".join(page.extract_text() for page in PdfReader(tmp_path / "record.pdf").pages)
    assert "Training record of <i>A. Learner</i>" in printed
    assert "2 of 8 done, 2 tried" in printed
    assert "Overtests" not in printed
    assert all(address.startswith(("file:", "blob:")) for address in requests)

    elsewhere = new_learner()
    elsewhere.open(LESSON)
    elsewhere.answer("judge a result", "0.811")
    elsewhere.open(PROGRESS)
    assert elsewhere.load(saved).startswith("Loaded")
    assert elsewhere.states() == ["done", "done", *due[2:]]

    tab.get_by_role("button", name="Clear all answers").click()  # and the question is dismissed
    assert learner.states() == due
    tab.on("dialog", lambda question: question.accept())
    tab.get_by_role("button", name="Clear all answers").click()
    assert learner.states() == ["open"] * 8
    assert tab.evaluate(STORED) is None
    expect(tab.locator(".zfr-next")).to_contain_text("Start with The success run")


def test_answers_survive_a_restart_and_two_tabs_lose_none(browser, site, tmp_path):
    def start():
        launch = browser.browser_type.launch_persistent_context
        return launch(tmp_path, executable_path=finder.chromium(), args=["--no-sandbox"])

    with start() as context:
        first, second = Learner(context, site), Learner(context, site)
        first.open(LESSON), second.open(LESSON)
        first.answer("size a test", "45")
        expect(second.exercise("size a test").locator("input")).to_have_value("45")
        second.answer("judge a result", "0.811")
    with start() as context:
        learner = Learner(context, site)
        learner.open(PROGRESS)
        assert learner.states()[:3] == ["done", "done", "open"]


def test_a_file_of_the_first_version_loads_whole_and_a_bad_file_changes_nothing(
    new_learner, tmp_path
):
    learner, good = new_learner(), json.loads(SAVED.read_bytes())
    tab = learner.open(PROGRESS)
    learner.load(SAVED)
    assert tab.locator("li[data-state=done]").count() == len(good["answers"]) > 200
    before = tab.evaluate(STORED)
    for place, (content, reason) in enumerate(
        [
            ("Dear colleague", "not a file of saved progress"),
            ("null", "not a file of saved progress"),
            (json.dumps(good)[:200], "damaged"),
            (json.dumps(good | {"answers": [{"page": 1}]}), "damaged"),
            (json.dumps(good | {"version": 2}), "a later edition"),
            (json.dumps(good | {"copy": "7"}), "with other numbers"),
        ]
    ):
        (path := tmp_path / f"{place}.json").write_text(content, encoding="utf-8")
        assert reason in learner.load(path)
        assert tab.evaluate(STORED) == before


def test_a_later_editions_record_is_not_overwritten(new_learner):
    learner, later = new_learner(), '{"kind": "zfr-progress", "version": 2}'
    tab = learner.open(LESSON)
    tab.evaluate("text => localStorage.setItem('zfr-progress', text)", later)
    learner.answer("size a test", "45")
    expect(learner.exercise("size a test")).to_contain_text("Correct.")
    expect(learner.exercise("size a test")).to_contain_text("not keeping your answers")
    assert tab.evaluate(STORED) == later


@pytest.mark.parametrize("fault", [BLOCK, FULL], ids=["blocked", "full"])
def test_all_else_works_without_storage(new_learner, fault):
    learner = new_learner()
    learner.context.add_init_script(fault)
    tab = learner.open(LESSON)
    learner.answer("size a test", "45")
    expect(learner.exercise("size a test").locator(".zfr-right")).to_have_text("Correct.")
    expect(learner.exercise("size a test")).to_contain_text("not keeping your answers")
    expect(tab.locator(".zfr-calculator .zfr-answer")).to_contain_text("22 units")
    learner.open(PROGRESS)
    learner.load(SAVED)
    assert learner.states() == ["done"] * 8
    expect(tab.locator(".zfr-next")).to_contain_text("New answers are not being kept")
