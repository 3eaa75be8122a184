import csv
import io
import json
from dataclasses import replace

import pytest
from helpers import ROOT

from zfr import bx
from zfr.cli import main
from zfr.papers import PAPERS, _ledger, ledger, misprints


@pytest.mark.parametrize(
    ("printed", "computed", "verdict"),
    [
        ("735.3", 735.34, "agrees"),
        ("735.3", 735.26, "agrees"),
        ("735.3", 735.36, "truncated"),
        ("735.3", 735.24, "differs"),
        ("735.3", 735.41, "differs"),
        ("735.30", 735.34, "differs"),
        ("-1.65", -1.656, "truncated"),
        ("3.881e-5", 3.881e-3, "differs"),
        ("1", None, "not-reproducible"),
    ],
)
def test_verdicts_follow_the_printed_digits(printed, computed, verdict):
    assert _ledger.judge(printed, computed) == verdict


@pytest.mark.parametrize("paper", PAPERS)
def test_every_difference_is_declared_and_every_correction_holds(paper):
    rows = ledger(paper=paper)
    assert len({row.where for row in rows}) == len(rows) > 0
    assert [item for item in [*rows, *misprints(paper=paper)] if item.problem] == []


def test_a_note_without_a_difference_is_a_problem():
    row = next(row for row in ledger(paper="bai") if row.verdict == "agrees")
    assert "gone away" in replace(row, note="once differed").problem


def test_a_changed_formula_fails_verify(monkeypatch, capsys):
    assert main(["verify", "lim-kwon"]) == 0
    right = bx.median_reliability
    monkeypatch.setattr(bx, "median_reliability", lambda **given: 0.999 * right(**given))
    assert main(["verify", "lim-kwon"]) == 1
    assert "undeclared difference" in capsys.readouterr().err


def test_json_has_the_documented_fields(capsys):
    assert main(["verify", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert len(rows) > 800
    assert {tuple(row) for row in rows} == {
        ("paper", "where", "printed", "computed", "verdict", "note")
    }
    upper = next(row for row in rows if row["where"] == "Limits, upper")
    assert (upper["printed"], round(upper["computed"], 2)) == ("735.3", 1311.36)


def test_an_unknown_paper_is_bad_input(capsys):
    assert main(["verify", "bay"]) == 2
    assert "'bai'" in capsys.readouterr().err


def test_only_results_that_depend_on_a_changed_input_lose_their_comparison():
    compared = {entry.name: bool(entry.rows) for entry in _ledger.entries("bai", confidence=0.95)}
    assert compared["Geometric mean of Table 1"]
    assert not compared["Lower limit, ordering method"]


def test_the_csv_holds_every_result_and_misprint(capsys):
    assert main(["verify", "--csv"]) == 0
    lines = [*csv.DictReader(io.StringIO(capsys.readouterr().out))]
    assert sorted((line["paper"], line["where"]) for line in lines) == sorted(
        (item.paper, item.where) for item in [*ledger(), *misprints()]
    )
    for line in lines:
        assert (ROOT / "notebooks" / f"{line['page']}.ipynb").is_file()
        assert bool(line["effect"]) == bool(line["note"]) == (line["verdict"] != "agrees")
    upper = next(line for line in lines if line["where"] == "Limits, upper")
    assert (upper["printed"], round(float(upper["computed"]), 2)) == ("735.3", 1311.36)
    assert main(["verify", "bai", "--csv"]) == 0
    of_one = [*csv.DictReader(io.StringIO(capsys.readouterr().out))]
    assert of_one == [line for line in lines if line["paper"] == "bai"] != []
