"""Setting a notebook's values beside print."""

import re

import pytest

from zfr import InputError
from zfr.notebook import Reproduction, _text, show_ledger
from zfr.notebook._ledger import in_full, plain
from zfr.papers import EFFECTS, PAPERS, Row, ledger, misprints

MEAN = "Geometric mean of Table 1"


@pytest.fixture
def output(monkeypatch):
    """Call it for what has been shown since the last call."""
    texts = []
    monkeypatch.setattr(_text, "display", lambda bundle, **_: texts.extend(bundle.values()))

    def taken():
        text = "\n".join(texts)
        texts.clear()
        return text

    return taken


def test_the_verdict_is_on_the_value_that_was_given(output):
    paper = Reproduction("bai")
    paper.compare({MEAN: 1.651})
    assert re.search("<td>1.651</td><td><mark>agrees to 3 digits. Not the ledger", output())
    paper.compare({MEAN: 1.7})
    assert "<td>1.70</td><td><mark>differs" in output()


def test_an_edited_table_shows_its_wrong_cells(output):
    Reproduction("lim-kwon").compare({"Table 1": [[0.9848] * 5] * 10})
    text = output()
    assert "1 of 50 cells agree" in text
    assert "0.9848 (printed 0.9884)" in text
    assert "edited" in text


@pytest.mark.parametrize(
    ("results", "message"),
    [
        ({"Table 2": 1}, "'Table 1'"),
        ({"Table 1": [[0.9] * 10] * 5}, "10 rows of 5 values"),
        ({"Table 1": None}, "10 rows of 5 values"),
        ({"Example 1, B10 at 70%": [1, 2]}, "a single number"),
        ({"Example 1, B10 at 70%": "0.0589"}, "Example 1"),
    ],
)
def test_a_value_that_does_not_fit_its_result_is_refused(results, message):
    with pytest.raises(InputError, match=message):
        Reproduction("lim-kwon").compare(results)


def test_evidence_that_fails_says_so(output):
    Reproduction("lim-kwon").evidence("Eq. 2", as_printed=0.5, corrected=0.7, expected=1)
    assert "the corrected form fails its check" in output()


def test_a_changed_input_is_named_and_nothing_that_rests_on_it_is_judged(output):
    paper = Reproduction("bai", levels=[2, 8], confidence=0.9)
    assert paper.changed == {"levels"}
    paper.summary()
    assert "`levels` = [2; 8]" in output()
    paper.compare({MEAN: 4})
    assert "<td></td><td>4</td><td>your inputs</td>" in output()


@pytest.mark.parametrize(
    ("printed", "computed", "verdict", "text"),
    [
        ("2.024", 2.02496, "truncated", "2.02496"),  # 2.0250 would not look truncated
        ("735.3", 735.3641, "truncated", "735.36"),
        ("90", 87.8423, "differs", "87.84"),
        ("23", 23.0, "agrees", "23"),
        ("3.881e-5", 3.88123e-3, "differs", "3.8812e-3"),
    ],
)
def test_a_value_has_the_digits_that_explain_its_verdict(printed, computed, verdict, text):
    row = Row(paper="", where="", printed=printed, computed=computed, verdict=verdict, note="")
    assert in_full(row) == text


def test_rounding_never_shows_certainty():
    assert [*map(plain, [0.9999996, 99.99997, 1, None])] == ["0.9999996", "99.99997", "1", "none"]


def test_the_effects_share_out_every_difference_once(output):
    for effect in EFFECTS:
        show_ledger(effect=effect)
    linked = re.findall(r"(?m)^- \[(.*?)\]\(\.\./[\w/-]+\.ipynb#[\w-]+\)", output())
    differing = [row for row in ledger() if row.verdict != "agrees"]
    assert sorted(linked) == sorted(item.where for item in [*differing, *misprints()])


def test_one_paper_shows_its_differences(output):
    show_ledger("bai")
    assert f"- [{MEAN}]" in output()


def test_a_guess_is_not_held_against_a_paper_that_gives_too_little(output):
    """Copies of the released notebook pass their value for a B10 life."""
    Reproduction("lim-kwon").compare({"Figure 3, confidence of the plan (%)": 87.84})
    assert "<td>none</td><td><mark>not-reproducible</mark>" in output()


def test_the_counts_are_of_the_papers_chosen(output):
    show_ledger(["bai"])
    text = output()
    assert "<td>Bai et al.</td><td>2</td><td>1</td><td>1</td><td>1</td>" in text
    assert "Smiriga" not in text
    with pytest.raises(InputError, match=PAPERS[0]):
        show_ledger(["bay"], effect="slip")
