"""The reproductions against the ledger: the same results, in the open, whatever the inputs.

``trials/PAGE.toml``, beside a page, holds its trials. A ``[[far]]`` trial has ``inputs``, and text
that the page then ``shows`` and ``hides``. A ``[[refused]]`` one has ``inputs`` and a ``message``.
"""

import re

import nbformat
import numpy as np
import pytest
from helpers import REPRODUCTIONS, name, shown, trials
from prose import code, is_visible, parameters, tags, unchecked
from running import Session

from zfr import InputError
from zfr.notebook import Reproduction
from zfr.papers import PAPERS, Grid, differences, entries, misprints, part_of, record

PAPER_IN = {record(key)["folder"]: key for key in PAPERS}
every_page = pytest.mark.parametrize("path", REPRODUCTIONS, ids=name)


def part(path):
    return path.stem.partition("-")[2]


def is_setup(cell):
    return "Reproduction(" in cell.source


def every_trial(kind):
    return pytest.mark.parametrize(
        ("path", "trial"),
        [
            pytest.param(path, trial, id=f"{name(path)}-{i}")
            for path in REPRODUCTIONS
            for i, trial in enumerate(trials(path, kind))
        ],
    )


class Run(Session):
    """A notebook's code, run in this process, with what it set beside print."""

    def __init__(self, monkeypatch, path, inputs, only=lambda cell: True):
        super().__init__()
        self.results, self.evidence = {}, {}
        compare, evidence = Reproduction.compare, Reproduction.evidence

        def comparing(paper, results):
            self.results |= results
            compare(paper, results)

        def evidencing(paper, where, **values):
            self.evidence[where] = [values[key] for key in ("as_printed", "corrected", "expected")]
            evidence(paper, where, **values)

        monkeypatch.setattr(Reproduction, "compare", comparing)
        monkeypatch.setattr(Reproduction, "evidence", evidencing)
        for cell in filter(only, code(nbformat.read(path, 4))):
            self.run(cell.source)
            if "parameters" in tags(cell):
                self.names |= inputs


def flat(value):
    return np.ravel(np.array(value.values if isinstance(value, Grid) else value, dtype=float))


def assert_equal_to_the_recipes(run, key, inputs):
    recipes = {entry.name: entry.value for entry in entries(key, **inputs)}
    for result, value in run.results.items():
        np.testing.assert_allclose(flat(value), flat(recipes[result]), 1e-7, err_msg=result)
    assert "has the calculation been edited" not in run.text
    assert "True" in run.outputs, "a visible formula must be shown to equal zfr, by np.allclose"
    assert not re.search(r"\bFalse_?\b", run.text), "a visible formula does not equal zfr"


@every_page
def test_the_visible_code_alone_reaches_every_result_of_the_ledger(path, monkeypatch):
    key = PAPER_IN[path.parent.name]
    run = Run(monkeypatch, path, {}, lambda cell: is_visible(cell) or is_setup(cell))
    for kind, reached in {"results": run.results, "misprints": run.evidence}.items():
        items = record(key).get(kind, {})
        assert {at for at, item in items.items() if part_of(item) == part(path)} <= {*reached}
    assert_equal_to_the_recipes(run, key, {})
    for slip in (slip for slip in misprints(paper=key) if slip.where in run.evidence):
        ledgers = [slip.as_printed, slip.as_corrected, slip.expected]
        assert run.evidence[slip.where] == pytest.approx(ledgers, rel=1e-7), slip.where


@pytest.mark.parametrize("key", PAPERS)
def test_every_result_belongs_to_a_page_that_exists(key):
    data = record(key)
    items = [*data["results"].values(), *data.get("misprints", {}).values()]
    pages = {part(path) for path in REPRODUCTIONS if path.parent.name == data["folder"]}
    assert {*map(part_of, items)} <= pages


@every_page
def test_no_calculation_is_hidden_or_borrowed_from_the_ledger(path):
    for cell in code(nbformat.read(path, 4)):
        assert not re.search(r"zfr\.papers|zfr[.\w]*\._|paper\.(_|show|conclude)", cell.source)
        if is_setup(cell):
            assert not re.search(r"\bzfr\.[\w.]+\(", cell.source)
        if not is_visible(cell):
            assert not re.search(r"paper\.(compare|evidence)", cell.source)


@every_page
def test_imports_are_visible_and_plumbing_is_not(path):
    for cell in code(nbformat.read(path, 4)):
        if is_visible(cell):
            assert not re.search(r"zfr\.notebook|Reproduction|paper\.changed", cell.source)
        else:
            assert not re.search(r"(?m)^(import|from) (numpy|scipy|zfr)\b(?!\.n)", cell.source)


@every_page
def test_the_stored_page_has_the_ledgers_inputs(path):
    assert (
        parameters(nbformat.read(path, 4)).items()
        <= record(PAPER_IN[path.parent.name])["inputs"].items()
    )
    assert "comparison with print is left out" not in shown(nbformat.read(path, 4))


@every_page
def test_each_difference_is_shown_under_the_heading_that_its_link_names(path):
    sections, heading = {}, None
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            heading = [heading, *re.findall(r"(?m)^#{2,3} (.*)", cell.source)][-1]
        elif re.search(r"paper\.(compare|evidence)", cell.source):
            sections[heading] = sections.get(heading, "") + cell.source
    for found in differences(PAPER_IN[path.parent.name]):
        if found.part == part(path):
            where = found.item.where
            named = re.findall(r'"([^"\n]+)"', sections[found.section])
            assert any(f"{where},".startswith(f"{text},") for text in named), where


@every_page
def test_every_number_in_the_ledgers_notes_is_checked_by_its_page(path):
    notebook = nbformat.read(path, 4)
    found = [d for d in differences(PAPER_IN[path.parent.name]) if d.part == part(path)]
    notes = [f"{difference.item.note} {difference.advice}" for difference in found]
    notebook.cells = [*code(notebook), nbformat.v4.new_markdown_cell("\n".join(notes))]
    assert unchecked(notebook) == []


@every_page
def test_the_trials_change_every_parameter(path):
    own, far = parameters(nbformat.read(path, 4)), trials(path, "far")
    assert {key for t in far for key, value in t["inputs"].items() if value != own[key]} == {*own}
    assert trials(path, "refused")


@pytest.mark.slow
@every_trial("far")
def test_a_page_follows_inputs_far_from_the_papers(path, trial, monkeypatch):
    run = Run(monkeypatch, path, trial["inputs"])
    assert_equal_to_the_recipes(run, PAPER_IN[path.parent.name], trial["inputs"])
    assert "comparison with print is left out" in run.text
    assert not re.search(r"\b(nan|inf)\b", run.text)
    stored = shown(nbformat.read(path, 4))
    assert trial["shows"]
    for text in trial["shows"]:
        assert (text in run.text, text in stored) == (True, False), text
    for text in trial["hides"]:
        assert (text in run.text, text in stored) == (False, True), text


@pytest.mark.slow
def test_the_simulated_failures_may_be_left_unseeded(monkeypatch):
    (path,) = (path for path in REPRODUCTIONS if path.parent.name == "mtbf")
    text = Run(monkeypatch, path, {"seed": None}).text
    assert "random sample of our own" in text
    assert "seeded" not in text


@every_trial("refused")
def test_inputs_that_cannot_go_together_are_refused(path, trial, monkeypatch):
    with pytest.raises(InputError, match=re.escape(trial["message"])):
        Run(monkeypatch, path, trial["inputs"])
