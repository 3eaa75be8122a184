import csv
import io
import json
from dataclasses import replace

import pytest
from helpers import ROOT

from zfr import bx
from zfr.cli import main
from zfr.papers import PAPERS, Row, _ledger, headline, ledger, misprints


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


@pytest.mark.parametrize(
    ("printed", "digits"), [("0.8", 1), ("0.0650", 3), ("1.354e-5", 4), ("-2.783e-7", 4), ("23", 2)]
)
def test_the_digits_that_an_agreement_tests(printed, digits):
    assert row(printed).digits == digits


def test_a_digit_that_is_gained_by_a_carry_is_not_tested():
    assert [replace(row("1.00"), computed=value).digits for value in (0.998, 1.002)] == [2, 3]


def row(printed, verdict="agrees", kind="result"):
    judged = {"printed": printed, "computed": float(printed), "verdict": verdict}
    return Row(paper="", where="", note="", kind=kind, **judged)


def test_a_headline_counts_results_alone():
    rows = [row("0.8"), row("0.811"), row("1.65432", "differs"), row("9", "not-reproducible")]
    rows += [row("12989", kind="inferred"), *[row("142", "differs", "bookkeeping")] * 2]
    assert headline(rows) == (
        "4 printed results: 2 agree to 1–3 digits, 1 differs, 1 cannot be reproduced. "
        "Not counted: 2 bookkeeping values, 1 inferred value."
    )


@pytest.mark.parametrize(
    ("paper", "where", "verdict", "kind"),
    [
        ("lim-kwon", "Figure 3, confidence of the plan (%)", "not-reproducible", "result"),
        ("filippov-zamiatina", "Duration, mean for r = n", "agrees", "result"),
        ("filippov-zamiatina", "Eq. 5, time of the last failure", "not-reproducible", "input"),
        ("smiriga", "Data, lamps tested", "agrees", "bookkeeping"),
        (
            "smiriga",
            "Data, stopping times of the replacements, failure = 1, shots",
            "agrees",
            "inferred",
        ),
    ],
)
def test_a_paper_is_judged_by_what_it_gives_and_declares(paper, where, verdict, kind):
    (found,) = (one for one in ledger(paper=paper) if one.where == where)
    assert (found.verdict, found.kind) == (verdict, kind)


def test_rows_and_misprints_come_in_the_papers_order():
    assert [one.verdict for one in ledger(paper="bai")] == ["truncated", "agrees", "agrees"]
    assert misprints(paper="lim-kwon")[-1].where == "Eq. 10"


def test_a_note_without_a_difference_is_a_problem():
    assert "gone away" in replace(row("0.8"), note="once differed").problem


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
        ("paper", "where", "printed", "computed", "verdict", "note", "kind", "digits")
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
