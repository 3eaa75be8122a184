"""A paper is one folder: adding one, getting one wrong, and editing a copy of one."""

import json
import re
import shutil

import pytest
from helpers import ROOT, copy_project, edit, python

from zfr import InputError
from zfr.cli import _lab, main
from zfr.papers import PAPERS, _folders, differences, record

LEDGER = "      - file: notebooks/ledger/ledger\n"
CHAPTER = """\
      - file: notebooks/toy/index
        sections:
          - file: notebooks/toy/reproduction
"""
REFERENCE = "@misc{toy, author = {{An invented paper}}, title = {A toy}, year = {undated}}\n"


@pytest.fixture
def with_a_toy(tmp_path):
    """A copy of the project, with the steps of the guide to contributing done."""
    project = copy_project(tmp_path / "project")
    shutil.copytree(project / "book/new-paper", project / "notebooks/toy")
    edit(project / "_toc.yml", LEDGER, CHAPTER + LEDGER)
    with (project / "book/references.bib").open("a", encoding="utf-8") as file:
        file.write(REFERENCE)
    return project


def zfr(project, *arguments, status=0):
    done = python("-m", "zfr", *arguments, cwd=project, status=status)
    return done.stderr if status else done.stdout


def test_a_new_folder_is_verified(with_a_toy):
    rows = json.loads(zfr(with_a_toy, "verify", "--json"))
    assert {row["paper"] for row in rows} == {*PAPERS, "toy"}
    verdicts = [row["verdict"] for row in rows if row["paper"] == "toy"]
    assert verdicts == ["agrees", "agrees", "agrees", "differs"]
    edit(with_a_toy / "notebooks/toy/paper.toml", "0.794", "0.749")
    for command in ("verify", "build"):
        assert "toy, Table 1, n = 10, R: an undeclared" in zfr(with_a_toy, command, status=1)


@pytest.mark.extended
def test_a_new_folder_is_tested_gated_and_listed(with_a_toy):
    zfr(with_a_toy, "refresh", "notebooks/ledger/ledger.ipynb")
    shutil.copytree(ROOT / "tests", with_a_toy / "tests")
    chosen = ["tests/papers", "tests/notebook", "tests/test_interface.py", "-p", "no:nbval"]
    chosen += ["-k", "(toy or interface or ledger) and not test_folders"]
    assert (
        "[toy/reproduction] PASSED" in python("-m", "pytest", "-v", *chosen, cwd=with_a_toy).stdout
    )

    printed = zfr(with_a_toy, "build")
    assert "nbval notebooks/toy/reproduction.ipynb" in printed
    site = with_a_toy / "_build/html"
    for page, text in {
        "notebooks/toy/index.html": "3 printed results: 2 agree to 3 digits, 1 differs.",
        "notebooks/ledger/ledger.html": "The quotient was rounded down",
        "book/index.html": "How many units must pass a test?",
        "_static/ledger.csv": 'toy,"Example, sample size",21,22,differs',
    }.items():
        assert text in (site / page).read_text(encoding="utf-8"), page

    edit(with_a_toy / "notebooks/toy/reproduction.ipynb", "** (1 / n)", "** (1.01 / n)")
    assert "toy/reproduction.ipynb no longer gives" in zfr(with_a_toy, "build", status=1)


def test_a_build_refuses_papers_that_its_ledger_would_not_check(with_a_toy, monkeypatch, capsys):
    monkeypatch.chdir(with_a_toy)
    assert main(["build"]) == 1
    assert "are not those of the zfr that is running" in capsys.readouterr().err


def test_a_learners_edits_do_not_reach_the_ledger(tmp_path):
    _lab.copy_book(ROOT, tmp_path)
    folder = tmp_path / "notebooks/ordering"
    edit(folder / "paper.toml", 'printed = "0.8"', 'printed = "0.7"')
    (folder / "recipes.py").write_text("raise SystemExit(3)", encoding="utf-8")
    for place in (tmp_path, folder):
        assert zfr(place, "verify", "bai", "--json") == zfr(ROOT, "verify", "bai", "--json")


def test_the_mechanism_knows_no_paper():
    texts = [path.read_text(encoding="utf-8") for path in (ROOT / "zfr/papers").rglob("*.py")]
    names = [*PAPERS, *(record(key)["authors"] for key in PAPERS)]
    assert [one for one in names if any(one in text for text in texts)] == []


@pytest.fixture
def two_toys(tmp_path, monkeypatch):
    """Call it to verify the toy beside a second paper, as the files then stand."""
    for folder in ("other", "toy"):
        shutil.copytree(ROOT / "book/new-paper", tmp_path / "notebooks" / folder)
    edit(tmp_path / "notebooks/other/paper.toml", 'key = "toy"', 'key = "other"')
    monkeypatch.setattr(_folders, "BOOK", tmp_path)

    def verify():
        _folders._read.cache_clear()
        monkeypatch.setattr(_folders, "_FOLDERS", _folders._find())
        monkeypatch.setattr(_folders, "PAPERS", ("other", "toy"))
        _folders.recipes.cache_clear()
        return differences("toy")

    yield verify
    _folders.recipes.cache_clear()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("paper.toml", "[inputs]", "[inputs", "notebooks/toy/paper.toml: it cannot be read"),
        ("paper.toml", 'authors = "', 'author = "', "it lacks authors; author is none of key"),
        ("paper.toml", "chapter = 6", 'chapter = "6"', "chapter must be a whole number"),
        ("paper.toml", 'key = "toy"', 'key = "other"', "both have the key 'other'"),
        ("paper.toml", '"21"', "21", 'size", printed must be text in quotes'),
        ("paper.toml", '"21"', '"2,100"', "size\", '2,100' is not a plain number"),
        ("paper.toml", '"21"', '"21 22"', "sample size: a recipe must give one number, or a Grid"),
        ("paper.toml", '"0.794 0.891"', '"0.794"', "Table 1 prints 1 cells, not 2"),
        ("paper.toml", '0.891"', '0.891"\nkinds = ["input"]', "kinds must be a table"),
        ("paper.toml", '0.891"', '0.891"\nkinds.r = "input"', "no cell or column called 'r'"),
        ("paper.toml", '"bookkeeping"', '"sum"', "the kind 'sum' is none of"),
        ("paper.toml", 'effect = "number"', "", "a difference needs an effect"),
        ("paper.toml", 'section = "The example"', "", "a difference needs a section"),
        ("paper.toml", '"0.1"', '"0.2"', "Example, risk: an undeclared difference"),
        ("recipes.py", '"Table 1"', '"Table I"', 'RESULTS has no recipe for "Table 1"; paper'),
        ("recipes.py", "MISPRINTS", "SLIPS", "notebooks/toy/recipes.py: it lacks MISPRINTS"),
        ("recipes.py", "lambda confidence:", "lambda level:", '"Example, risk" takes level'),
        ("recipes.py", "return 0.1**10, ", "return ", "must give three values"),
    ],
)
def test_a_faulty_folder_is_refused_with_its_cause(two_toys, tmp_path, file, old, new, message):
    assert len(two_toys()) == 2
    edit(tmp_path / "notebooks/toy" / file, old, new)
    with pytest.raises(InputError, match=re.escape(message)):
        two_toys()
