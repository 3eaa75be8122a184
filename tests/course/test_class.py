"""A real class, prepared twice: the second time with a latecomer."""

import csv
import json
import re
import shutil
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import filelock
import pytest
from bs4 import BeautifulSoup
from helpers import ROOT, copy_project, edit, leaked_paths, python
from playwright.sync_api import expect
from pypdf import PdfReader

from zfr._calculators.links import anchor_of
from zfr._site.kernel import execute

pytestmark = [pytest.mark.extended, pytest.mark.browser]

AWKWARD = '=1+1 <img src=x onerror="alert(1)"> $x$ \\(y\\) {{ 7 }} ../'
NAMES = ["Zoë Example", AWKWARD]
FOLDERS = ["learner-zoë-example", "learner-1-1-img-src-x-onerror-alert-1-x"]


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def parse(path):
    return BeautifulSoup(path.read_bytes(), "html.parser")


def prepare(folder, names, status=0, cwd=None):
    (folder / "names.txt").write_text("\n".join(names), encoding="utf-8")
    options = ["--names", folder / "names.txt", "--electives", "system", "--out", folder / "class"]
    return python("-m", "zfr", "course", *options, cwd=cwd or folder, status=status)


@pytest.fixture(scope="session")
def made(shared_folder):
    folder = shared_folder / "a class"
    with filelock.FileLock(shared_folder / "class.lock"):
        if not (folder / "class").exists():
            folder.mkdir(exist_ok=True)
            assert "100%|" in prepare(folder, NAMES).stderr
    out = folder / "class"
    with (out / "trainer/keys.csv").open(encoding="utf-8-sig", newline="") as file:
        return SimpleNamespace(out=out, keys=list(csv.DictReader(file)))


def keys_of(made, place):
    return [row for row in made.keys if row["learner"].removeprefix("'") == NAMES[place]]


def test_each_folder_is_whole_in_itself(made):
    assert {path.name for path in made.out.glob("[!.]*")} == {*FOLDERS, "trainer"}
    for folder in (made.out / FOLDERS[0], made.out / "trainer"):
        pages = {p: parse(p) for p in folder.rglob("*.html") if "_static" not in p.parts}
        anchors = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
        for path, page in pages.items():
            assert leaked_paths(page.text) == [], path
            for tag in page.select("[href], [src]"):
                url = urlsplit(tag.get("href", tag.get("src")))
                assert not url.scheme or tag.name == "a" or url.scheme == "data", (path, tag)
                if not url.scheme:
                    target = (path.parent / unquote(url.path)).resolve() if url.path else path
                    assert target.is_file(), (path, tag)
                    assert target.is_relative_to(folder), (path, tag)
                    assert anchor_of(url.fragment) in {"", *anchors.get(target, ())}, (path, tag)
    assert (made.out / FOLDERS[0] / "notebooks/system/lesson.html").exists()
    assert not (made.out / FOLDERS[0] / "notebooks/bayes").exists()


def test_a_learners_numbers_and_keys_are_those_of_a_plain_papermill_run(made):
    """The class runs all its learners in one kernel, and the second must not feel the first."""
    page = parse(made.out / FOLDERS[1] / "notebooks/practice/capstone.html")
    learner = int(page.select_one("meta[name=zfr-copy]")["content"])
    for name in ("practice/capstone", "weibull/lesson", "practice/examination"):
        notebook = execute(ROOT / f"notebooks/{name}.ipynb", {"learner": learner})
        outputs = [one.get("metadata", {}) for c in notebook.cells for one in c.get("outputs", ())]
        due = {one["exercise"]: one["key"]["answer"] for one in outputs if "key" in one}
        title = notebook.cells[0].source.splitlines()[0].removeprefix("# ")
        rows = [row for row in keys_of(made, 1) if row["page"] == title and row["answer"]]
        assert {row["question"]: float(row["answer"]) for row in rows} == pytest.approx(due, 1e-5)


def test_the_keys_cover_every_exercise_and_each_is_accepted_by_its_box(made, script):
    for place, folder in enumerate(FOLDERS):
        rows = {(row["page"], row["question"]): row for row in keys_of(made, place)}
        calls = []
        for page in map(parse, (made.out / folder).glob("notebooks/*/*.html")):
            for form in page.select("form[data-exercise]"):
                row = rows.pop((page.article.h1.text.removesuffix("#"), form["data-exercise"]))
                assert row["solution"]
                if form.has_attr("data-key"):
                    calls.append([json.loads(form["data-key"]), row["answer"]])
        assert len(calls) > 60
        said = script("zfr.judging.feedback", calls)
        assert [call for call, one in zip(calls, said, strict=True) if not one["right"]] == []
        assert {page for page, _ in rows} == {"Examination: the core course"}


def test_no_learners_folder_holds_an_answer_to_the_examination(made):
    papers = [parse(made.out / folder / "examination.html") for folder in FOLDERS]
    assert papers[0].article.text != papers[1].article.text
    for place, paper in enumerate(papers):
        assert not paper.select("script, form, details, [data-key], a")
        rows = [row for row in keys_of(made, place) if row["page"].startswith("Examination")]
        assert len(rows) == len(paper.select(".exercise")) > 10
        held = files(made.out / FOLDERS[place])
        text = "".join(held[name].decode() for name in held if name.endswith((".html", ".js")))
        assert not re.search("Marks:|pass mark is|marking-guide", text)
        assert not any(name.endswith(".ipynb") for name in held)
        assert "^(1/" in rows[0]["solution"]
        for row in rows:
            assert row["solution"][:60] not in paper.text
    guide = parse(made.out / "trainer/marking-guide.html").text
    assert "calibrated" in guide
    assert "Marking the first capstone" in guide


def test_names_stay_text_and_learners_at_one_computer_are_kept_apart(made, browser, tmp_path):
    tab, errors = browser.new_page(offline=True, reduced_motion="reduce"), []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.on("requestfailed", lambda request: errors.append(request.url))
    assert keys_of(made, 1)[0]["learner"] == f"'{AWKWARD}"
    for page in ("trainer/index.html", "trainer/keys.html", f"trainer/{FOLDERS[1]}.html"):
        tab.goto((made.out / page).as_uri())
        tab.evaluate("window.MathJax?.startup.promise.then(() => 0)")
        assert AWKWARD in tab.locator("main").inner_text()
    for place, done in ((0, 1), (1, 0)):
        tab.goto((made.out / FOLDERS[place] / "book/class/start.html").as_uri())
        expect(tab.locator(".zfr-learner")).to_have_text(NAMES[place])
        tab.locator("article").get_by_role("link", name="The success run").click()
        tab.wait_for_load_state()
        tab.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)")
        if done:
            row = next(row for row in keys_of(made, place) if row["question"] == "size a test")
            tab.locator(".exercise input").first.fill(row["answer"])
            tab.keyboard.press("Enter")
        tab.get_by_role("link", name="See your progress").click()
        expect(tab.get_by_label("Your name")).to_have_value(NAMES[place])
        assert tab.locator("li[data-state=done]").count() == done
    tab.goto((made.out / FOLDERS[1] / "search.html").as_uri() + "?q=weibayes")
    expect(tab.locator("ul.search li").first).to_be_visible(timeout=30_000)
    tab.goto((made.out / FOLDERS[1] / "examination.html").as_uri())
    assert AWKWARD in tab.locator(".whose").inner_text()
    tab.pdf(path=tmp_path / "paper.pdf", format="A4")
    sheets = [sheet.extract_text() for sheet in PdfReader(tmp_path / "paper.pdf").pages]
    assert all(len(text) > 100 for text in sheets)
    assert "End of the paper" in sheets[-1]
    assert errors == []


def test_a_failed_run_changes_nothing_and_a_latecomer_changes_nobody_else(made, tmp_path):
    out = shutil.copytree(made.out, tmp_path / "class")
    (out / "trainer/marks.txt").write_text("mine", encoding="utf-8")
    before = files(out)
    broken = copy_project(tmp_path / "broken")
    edit(broken / "notebooks/practice/capstone.ipynb", "import warnings", "import no_such_module")
    assert "no_such_module" in prepare(tmp_path, ["Another"], status=1, cwd=broken).stderr
    assert files(out) == before

    said = prepare(tmp_path, ["Late Comer", NAMES[1]]).stdout
    assert f"{FOLDERS[0]} is no longer in the class" in said
    assert {path.name for path in out.glob("l*")} == {"learner-late-comer", FOLDERS[1]}
    assert files(out / FOLDERS[1]) == files(made.out / FOLDERS[1])
    assert (out / "trainer/marks.txt").exists()
