"""A doubt in a file withholds a PASS, and the page shows the file. All data are invented."""

import json

import nbformat
import openpyxl
import pytest
from bs4 import BeautifulSoup
from helpers import lines
from openpyxl.styles import Font, PatternFill
from running import run_here
from scipy import stats

from zfr import InputError
from zfr.cli import main

RUN = "success-run confidence=0.9 reliability=0.6"  # five units that pass meet this
MTBF = "mtbf confidence=0.9 stop=time mtbf=1000 unit=h"
BURST = "tolerance confidence=0.9 reliability=0.5 lower=1"
PASSES = "Serial,Result" + "".join(f" | V{unit},Pass" for unit in range(1, 7))
HOURS = "Serial,Time,Status" + "".join(f" | P{unit},1000,Running" for unit in range(1, 7))
METERS = "Date,Blower,Hours,Failures" + "".join(
    f" | 2024-0{month}-28,{name},{month * hours},0"
    for month in (1, 2, 3)
    for name, hours in (("A", 700), ("C", 690))
)


def remarked(header, cell, usual=""):
    rows = [f"V{unit},Pass,{cell if unit == 3 else usual}" for unit in range(1, 7)]
    return " | ".join([f"Serial,Result,{header}", *rows])


@pytest.mark.parametrize(
    ("command", "rows", "quoted"),
    [
        (RUN, remarked("Remarks", "FAILED at teardown"), "FAILED at teardown"),
        (RUN, remarked("Remarks", "no leak but the case cracked"), "the case cracked"),
        (RUN, remarked("Remarks", "about 4 ml of water lay on the board"), "4 ml of water"),
        (RUN, remarked("Remarks", "retested"), "retested"),
        (RUN, remarked("Failure mode", "Seal"), "Seal"),
        (RUN, remarked("Leaks", "2", "0"), "“2”"),
        (RUN, remarked("Completed", "no", "yes"), "“no”"),
        (RUN, remarked("Leak (sccm),Max (sccm)", "0.9,0.5", "0.1,0.5"), "“0.9”"),
        (RUN, PASSES.replace("V3,Pass", "V3,Pass*"), "Pass*"),
        (RUN, PASSES.replace("V3,Pass", "V3,Running"), "Running"),
        (RUN, PASSES.replace("Result", "Expected result"), "Expected result"),
        (RUN, f"{PASSES} | V2-R,Pass", "V2-R"),
        (RUN, f"{PASSES} | v 02,Pass", "v 02"),
        (RUN, f"{PASSES} | Fazit,Pass", "Fazit"),
        (RUN, f"{PASSES} | Overall,Fail", "Overall | Fail"),
        (RUN, f"Sample size:,8 | {PASSES}", "Sample size: | 8"),
        (RUN, f"{PASSES} | | Failures:,1", "Failures: | 1"),
        (RUN, f"{PASSES} | | V9 is still in the rig", "V9"),
        (RUN, f"Test plan | {PASSES}", "Test plan"),
        (RUN, remarked("Remarks", "looked fine but the glass lay in small pieces"), "the glass"),
        (RUN, f"{PASSES} | | V3 made a strange noise on its last stroke", "strange noise"),
        (RUN, f"{PASSES.replace('V3', 'V3 †')} | | † Opened for 14 us on the Z axis", "14 us"),
        (RUN, "Lot,Hours,Tested,Failed | A,5,11,0 | B,5,11,0 | | At the review,,,2", "review | 2"),
        (RUN, "Drill,Result" + "".join(f" | D{unit},Pass" for unit in "1234512"), "“D1”"),
        (RUN, f"{PASSES} | | Chamber B | Sample size,Failures | 22,0", "22 | 0"),
        (RUN, "Lot,Tested,Failed | A,11,0 | B,11,0 | Total,22,2", "Total | 22 | 2"),
        (RUN, "Lot,Tested,Failed | A,11,0 | B,11,0 | Total,25,0", "Total | 25 | 0"),
        (RUN, "Test,Tested,Failed | Shock,3,0 | Damp heat,3,0", "Damp heat"),
        (MTBF, f"Serial,Time | P8,200 | P9,350 | | {HOURS}", "P8 | 200"),
        (MTBF, f"Start date:,2024-01-01 | End date:,2024-01-05 | {HOURS}", "“1000”"),
        (MTBF, f"Loaded 2024-01-01 | Status as at 2024-01-20 | {HOURS}", "“1000”"),
        (RUN, f"Required grip force 90 N | {remarked('Grip (N)', '45', '90')}", "“45”"),
        (MTBF, METERS, "running total"),
        (MTBF, METERS.replace("-28", "").replace("Date,Blower", "Visit,Fan"), "running total"),
        (MTBF, METERS.replace("A", "B1").replace("C", "B2"), "running total"),
        (RUN, f"{PASSES} | | Failures known to the service desk,3", "desk | 3"),
        (MTBF, f"Time base:,minutes | {HOURS}", "Time base: | minutes"),
        (MTBF, HOURS.replace("Time", "Target hours"), "Target hours"),
        ("life-data life=1 every_row=failed", "Cycles | 5 | 7 | 8 | 10 | 10", "-p runout 10"),
        (BURST, "Specification: 1 MPa | | Burst (psi) | 9 | 10 | 12", "values are in psi"),
        (BURST, "x,LSL | 9,7 | 10,7 | 12,7", "'LSL'"),
    ],
)
def test_a_doubt_withholds_a_pass_until_it_is_reviewed(run, command, rows, quoted):
    found = run(command, rows)
    assert found.findings.verdict == "withheld"
    assert quoted in " ".join(found.doubts)
    assert all(" -p " in doubt for doubt in found.doubts)
    assert "settle it first" in found.findings.conclusion
    reviewed = run(f'{command} reviewed="See memo 7"', rows)
    assert reviewed.findings.verdict == "met"
    assert [doubt.endswith("“See memo 7”") for doubt in reviewed.doubts] == [True] * len(
        found.doubts
    )


@pytest.mark.parametrize(
    "rows",
    [
        remarked("Remarks", "no leak or damage seen"),
        remarked("Remarks", "photo taken after the leak test"),
        remarked("Failure mode", "none"),
        remarked("Leak (sccm),Max (sccm)", "0.4,0.5", "0.1,0.5"),
        f"Leak test | Any crack is a failure | Sample size:,6 | Failures:,0 | {PASSES}",
        f"Product,Guide tube | Test,Hub liquid leakage | Sample size,6 | Author,Lab | | {PASSES}",
        f"{PASSES} | | Key: P = pass; F = fail | Tested by:,Lab | Conclusion,Pass",
        f"{PASSES} | | Legend: OK = conforms; NOK = does not conform",
        f"{PASSES} | | V3 was kept for the customer to witness",
        f"{PASSES} | | V1 to V3 came from the first cavity of the new tool",
        remarked("Remarks", "tested after lunch; same settings as the other units"),
        PASSES.replace("Pass", "Accept"),
        "Lot,Tested,Failed | L1,10,0 | L2,10,0 | L3,20,0",
        "Lot,Tested,Failed,Note | A,11,0, | B,11,1,cracked | Total,22,1,",
    ],
)
def test_what_is_harmless_still_passes(run, rows):
    found = run(RUN, rows)
    assert (found.findings.verdict, found.doubts) == ("met", [])


@pytest.mark.parametrize(
    ("rows", "units"),
    [
        ("L1,10,0 | L2,10,0 | L3,20,0", 40),
        ("L1,10,0 | L2,10,0 | Yhteensä,20,0", 20),
        ("Kaikki,12,0 | A,6,0 | B,6,0", 12),
        ("A1,3,0 | A2,3,0 | A yht,6,0 | B1,3,0 | B2,4,0 | B yht,7,0 | ,13,0", 13),
        ("Jan,2,0 | Feb,3,0 | Q1,5,0 | Apr,1,0 | May,3,0 | Q2,4,0", 9),
        ("89-A0K,20,0 | 84-X1,10,0 | 23-A3,10,0 | 61-X2K,20,1 | 54-A4,7,0", 67),
        ("North,18,0 | Pier,12,0 | South,7,0 | All locations,37,0", 37),
        ("North end,18,0 | Pier 1,12,0 | Pier 2,12,0 | South end,7,0 | Total,49,0", 49),
        ("SD-1,5,0 | SD-2,6,0", 11),
    ],
)
def test_a_summary_is_known_by_its_sum_and_its_name(run, rows, units):
    found = run(RUN, f"Lot,Tested,Failed | {rows}")
    assert (found.findings.results["n"], found.doubts) == (units, [])


def test_a_doubt_withholds_the_classical_pass_beside_a_credible_one(run):
    for remark, met in (("cracked", False), ("", True)):
        found = run(f"{RUN} prior=1,1", remarked("Remarks", remark))
        assert found.findings.results["classical"]["requirement_met"] is met


@pytest.mark.parametrize("option", ["", "ignore_columns=Extra"])
@pytest.mark.parametrize("form", ["{}.5", "kept in drawer {} overnight"])
def test_every_cell_of_an_unused_column_is_quoted(run, form, option):
    cells = [form.format(7 * unit) for unit in range(60)]
    rows = [f"V{unit},Pass,{cell}" for unit, cell in enumerate(cells)]
    found = run(f"{RUN} {option}", " | ".join(["Serial,Result,Extra", *rows]))
    said = " ".join([*found.cautions, *found.reading.unused])
    assert [cell for cell in cells if f"“{cell}”" not in said] == []


def test_a_review_settles_only_doubts_about_the_file(run):
    reviewed = 'reviewed="All checked"'
    assert run(f"{RUN} {reviewed}", "Serial,Result | V1,Pass").findings.verdict == "not met"
    worn = "Hours,Status" + "".join(f" | {9000 + unit},F" for unit in range(10))
    assert run(f"{MTBF} {reviewed}", worn).findings.verdict == "withheld"
    with pytest.raises(InputError, match="in minutes, but unit is 'h'"):
        run(f"{MTBF} {reviewed}", HOURS.replace("Status", "Status | -,min,-"))
    with pytest.raises(InputError, match="reviewed is empty"):
        run(f'{RUN} reviewed=" "', PASSES)
    with pytest.raises(InputError, match="reviewed describes a file"):
        run(f"{RUN} n=5 {reviewed}")


@pytest.mark.parametrize(
    ("command", "rows", "message"),
    [
        (MTBF, f"All times in minutes | {HOURS}", "row 1 says.*-p unit minutes"),
        (MTBF, f"Life is given in load cycles | {HOURS}", "row 1 says.*-p unit cycles"),
        (MTBF, f"All durations below are minutes | {HOURS}", "row 1 says.*-p unit minutes"),
        ("ordering at=1 unit=krad confidence=0.9", "Dose (rad),Tested,Failed | 3,22,0", "in rad"),
        ("life-data", "Truck,Hours,Failures | T1,9,2 | T2,8,0", "use the mtbf report"),
    ],
)
def test_a_file_that_contradicts_the_report_is_refused(run, command, rows, message):
    with pytest.raises(InputError, match=message):
        run(command, rows)


def test_a_total_time_counts_a_mended_machine_once(run):
    found = run(MTBF, "Total hours:,9000 | | Truck,Hours,Failures | T1,4000,2 | T2,5000,0")
    assert (found.findings.verdict, found.doubts) == ("met", [])


def test_the_word_a_is_no_ampere(run):
    found = run(BURST, "The data are in a folder | | Burst (psi) | 9 | 10 | 12")
    assert (found.findings.verdict, found.doubts) == ("met", [])


def test_an_mtbf_from_the_failures_of_each_vehicle(run):
    rows = "Vehicle,Operating hours,Number of failures | T1,4200,0 | T2,3900,2 | T3,5100,1"
    assert run(MTBF, rows).findings.results["low"] == pytest.approx(26_400 / stats.chi2.ppf(0.9, 8))


@pytest.fixture
def workbook(tmp_path):
    def write(change, **sheets):
        book = openpyxl.Workbook()
        book.active.title = "Results"
        for name, rows in ({"Results": PASSES} | sheets).items():
            sheet = book[name] if name in book else book.create_sheet(name)
            for row in rows.split(" | "):
                sheet.append(row.split(","))
        change(book)
        book.save(tmp_path / "a.xlsx")
        return tmp_path / "a.xlsx"

    return write


@pytest.mark.parametrize(
    ("style", "look"),
    [
        ({"font": Font(strike=True)}, "struck through"),
        ({"fill": PatternFill("solid", "FFC7CE")}, "marked in red"),
    ],
)
def test_a_row_that_stands_out_is_doubted(run, workbook, style, look):
    path = workbook(lambda book: setattr(book["Results"]["A3"], *next(iter(style.items()))))
    (doubt,) = run(RUN, path).doubts
    assert look in doubt
    assert "3 “V2 | Pass”" in doubt


def test_a_hidden_sheet_is_read_only_by_name(run, workbook):
    path = workbook(
        lambda book: setattr(book["Results"], "sheet_state", "hidden"),
        Run="Item,Verdict | W1,Pass | W2,Fail",
    )
    assert run(RUN, path).findings.results["n"] == 2
    assert run(f"{RUN} sheet=Results", path).findings.results["n"] == 6


@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        ("Serial,Result | W1,Pass | W2,Fail", "met"),
        ("Serial,Result | W1,Fail | W2,Fail", "withheld"),
        ("Serial,Result | V1,Pass | V2,Fail", "withheld"),
    ],
)
def test_naming_a_sheet_leaves_out_another_test_but_not_this_ones_failures(
    run, workbook, other, verdict
):
    path = workbook(lambda book: None, Other=other)
    with pytest.raises(InputError, match="Results, Other: give sheet"):
        run(RUN, path)
    found = run(f"{RUN} sheet=Results", path)
    assert found.findings.verdict == verdict
    assert "2 | Fail”" in " ".join(found.cautions)


def written(tmp_path, capsys, rows, *flags):
    (path := tmp_path / "data.csv").write_text(lines(rows), encoding="utf-8")
    out, flags = (
        tmp_path / "r.html",
        ["-p", "confidence", "0.9", "-p", "reliability", "0.6", *flags],
    )
    assert main(["report", "success-run", str(path), "--json", "--out", str(out), *flags]) == 0
    return json.loads(capsys.readouterr().out), BeautifulSoup(out.read_bytes(), "html.parser")


def grid(page):
    return [
        [cell.text for cell in row.find_all(["th", "td"])] for row in page.select(".zfr-sheet tr")
    ]


def test_the_page_shows_the_sheet_with_each_part_marked_in_words(tmp_path, capsys):
    words = "<b>leaked</b> at $5 sheet='2'"
    found, page = written(tmp_path, capsys, f"<i>Title</i> | {remarked('Note', words)}")
    assert (found["verdict"], found["requirement_met"]) == ("withheld", False)
    assert found["unused"] == ["row 1 says “<i>Title</i>”"]
    assert words in page.select_one(".verdict").find_next("p").text
    assert (page.b, page.i) == (None, None)
    assert grid(page)[:4] == [
        ["Row", "Read as", "A", "B", "C"],
        ["", "skipped", "used: status", "skipped"],
        ["1", "skipped: not in the table", "<i>Title</i>", "", ""],
        ["2", "header", "Serial", "Result", "Note"],
    ]
    assert grid(page)[6] == ["5", "doubted, used", "V3", "Pass", words]
    assert "separated by" not in page.text


def test_a_long_file_shows_its_start_its_end_and_every_doubted_row(tmp_path, capsys):
    doubted = [100, 101, 700]
    rows = [f"V{n},Pass,{'leaked' if n in doubted else ''}" for n in range(2, 1001)]
    _, page = written(tmp_path, capsys, " | ".join(["Serial,Result,Note", *rows]))
    shown = [int(row[0]) for row in grid(page) if row[0].isdigit()]
    assert shown == [*range(1, 14), *doubted, *range(995, 1001)]
    assert ["Rows not shown: 598"] in grid(page)


def test_a_review_stands_on_the_page_and_in_its_notebook(tmp_path, capsys):
    statement = 'The rig leaked, not the "valve" <b>'
    found, page = written(tmp_path, capsys, remarked("Note", "leak"), "-p", "reviewed", statement)
    assert found["verdict"] == "met"
    assert "rests on the review" in page.select_one(".verdict").text
    assert statement in page.select_one(".caution").text
    assert "PASS" in run_here(tmp_path / "r.ipynb")
    notebook = nbformat.read(tmp_path / "r.ipynb", 4)
    assert repr(statement) in "".join(cell.source for cell in notebook.cells)
