"""Reading measurements: what is read, what is asked, what draws a warning. Data are invented."""

import dataclasses
import re
import statistics
import warnings

import pandas as pd
import pytest
from helpers import EXAMPLES

from zfr import DataWarning, InputError, read_measurements

THREE = [412, 398, 431]
HALVES = [412.5, 398.2, 431]
BODY = "H1,412 | H2,398 | H3,431"
FIVE = "412 | 398 | 431 | 377 | 405"


@pytest.fixture
def read(file):
    """The result and its warnings, for rows that have " | " between them."""

    def run(rows, **options):
        source = file("\n".join(map(str.strip, rows.split("|")))) if isinstance(rows, str) else rows
        with warnings.catch_warnings(record=True, action="always", category=DataWarning) as raised:
            found = read_measurements(source, **options)
        return found, " ".join(str(one.message) for one in raised)

    return run


def test_the_example():
    found = read_measurements(EXAMPLES / "bursts.csv")
    assert (found.n, found.unit) == (15, "bar")
    assert (found.mean, found.sd) == pytest.approx((412, 18), abs=1e-3)
    assert found.sd == pytest.approx(statistics.stdev(found.values))
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.unit = "psi"
    with pytest.raises(ValueError, match="read-only"):
        found.values[0] = 0


@pytest.mark.parametrize(
    ("rows", "values", "unit"),
    [
        ("412 | 398 | 431", THREE, None),
        ("412 bar | 398 bar | 431 Bar", THREE, "bar"),
        ("-0.3 mm | 0 mm | +1.5e-1 mm", [-0.3, 0, 0.15], "mm"),
        ("Offset | -3 | 0 | −2.5", [-3, 0, -2.5], None),
        ("Burst pressure test | Value | 412 | 398 | 431", THREE, None),
        ("Burst at 23 °C (bar) | 412 | 398 | 431 bar", THREE, "bar"),
        ("burst_bar | 412 | 398 | 431", THREE, "bar"),
        ("Burst (bar) | 412,5 | 398,2 | 431", HALVES, "bar"),
        ("Burst, bar | 412,5 | 398,2 | 431,0", HALVES, "bar"),
        ("412,5 | 398,2 | 431", HALVES, None),
        ('"412,5" | "398,2" | "431,0"', HALVES, None),
        ("Nr;Berstdruck [bar] | 7;412,5 | 9;398,2 | 4;431", HALVES, "bar"),
        (BODY, THREE, None),
        ("1,412 | 2,398 | 3,431", THREE, None),
        ("Serial,Burst （bar） | -,- | " + BODY, THREE, "bar"),
        ("Serial Burst | 101 412 | 105 398 | 109 431", THREE, None),
        ("Serial  Burst (bar) | H1  412 | H2  398 | H3  431", THREE, "bar"),
        ("Serial,Burst | 1001,412 | 1007,398 | 1003,431", THREE, None),
        ("Hose no.,Burst | 1001,412 | 1007,398 | 1003,431", THREE, None),
        ("Sample,Stress | 4,412 | 9,398 | 2,431", THREE, None),
        ("Serial,Result | " + BODY, THREE, None),
        ("Serial,Max load (N) | " + BODY, THREE, "N"),
        ("Serial,Burst | ,bar | " + BODY, THREE, "bar"),
        ("Serial,Burst | (-),(bar) | " + BODY, THREE, "bar"),
        ("Value,Unit | 412,N/mm2 | 398,N/mm2 | 431,N/mm2", THREE, "N/mm2"),
        ("Unit,Value | A,412 | B,398 | C,431", THREE, None),
        ("LSL,Burst,Max | 340,412,500 | 340,398,500 | 340,431,500", THREE, None),
        ("Burst,Lower limit (bar) | 412,340 | 398, | 431,", THREE, None),
        (
            "Date,Temp,Burst | 2024-01-02,23,412 | 2024-01-03,23,398 | 2024-01-03,23,431",
            THREE,
            None,
        ),
        ("Burst,Status,Qty | 412,Failed,1 | 398,Failed,1 | 431,Failed,1", THREE, None),
        ("Lower limit,340 | Speed,5 | Serial,Burst | " + BODY, THREE, None),
        ("Date:,2024 | Hose,Burst | " + BODY, THREE, None),
        ("Hose,Burst | # rig 2 | " + BODY, THREE, None),
        (f"Serial,Burst | {BODY} | Mean,413.7 | SD,16.6 | Total,1241", THREE, None),
        (f"Serial,Burst | {BODY} | | n,3 | Min,398 | Max,431 | Std. Dev.,16.6", THREE, None),
        ("No,Burst | 1,412 | 2,398 | 3,431 | Mean value (bar),413.7 | LSL,340", THREE, None),
        (f"Serial,Burst | Spec,340 | {BODY}", THREE, None),
        (f"Serial,Burst | {BODY} | Keskiarvo,413.7 | Hajonta,16.5", THREE, None),
        (f"Serial,Burst | {BODY} | ,413.7", THREE, None),
        ("Lot,What,Burst | A,,412 | A,,398 | A,,431 | A,Mean,413.7", THREE, None),
        ("Burst, | 412, | 398, | 431, | 413.7,Mean", THREE, None),
        ("Burst,,, | 412,,Mean,413.7 | 398,,, | 431,,,", THREE, None),
        ("Burst,Result | 412,Pass | 398,Pass | 431,Pass", THREE, None),
        ("Burst,Part number | 412,123-456 | 398,123-456 | 431,123-456", THREE, None),
        ('"Hose test" | "Serial","Burst" | "H1","412" | "H2","398" | "H3","431"', THREE, None),
        ("Subgroup,X1,X2 | 1,412,398 | 2,431,7", [*THREE, 7], None),
    ],
)
def test_a_layout_is_read_without_a_warning(read, rows, values, unit):
    found, said = read(rows)
    assert (found.values.tolist(), found.unit, said) == (values, unit, "")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Burst | 412 | >500 | 398", "row 3.*not a full measurement.*success-run"),
        (">500 | 412 | 398", "row 1.*not a full measurement"),
        ("no burst | 412 | 398", "row 1.*not a full measurement"),
        ("H0,no burst | " + BODY, "row 1.*not a full measurement"),
        ("H0,leaked | " + BODY, "row 1.*not a number"),
        ("Burst | 412 | 500+ | 398", "not a full measurement"),
        ("Leak | <0.1 | <0.1 | 0.3", "not a full measurement"),
        ("Burst,Status | 412,Failed | 500,Suspended | 398,Failed", "row 3.*outlasted"),
        ("Burst,X | 412,F | 500,S | 398,F", "row 3.*outlasted"),
        ("Load,Failed | 412,1 | 500,0 | 398,1", "row 3.*outlasted"),
        ("Load,Censored | 412,0 | 500,1 | 398,0", "row 3.*outlasted"),
        ("Load,Burst? | 412,yes | 500,no | 398,yes", "row 3.*outlasted"),
        ("Load,Burst? | 412,yes | 500, | 398,yes", "row 3.*outlasted"),
        ("Load,Status | 412,Burst | 500,Held | 398,Burst", "row 3.*outlasted"),
        ("Load,Notes | 412, | 500,stopped: did not burst | 398,", "row 3.*outlasted"),
        ("Burst | 412 bar | 39.8 MPa | 431 bar", "row 3.*one unit"),
        ("Burst (bar) | 412 | 5770 psi | 431", "row 3.*one unit"),
        ("Drop | 412 mV | 398 MV", "row 3.*one unit"),
        ("Burst,Unit | 412,bar | 5770,psi | 431,bar", "row 3.*one unit"),
        ("Burst,Unit | 412,bar | 5770,psi", "row 3.*one unit"),
        ("Burst (bar),Unit | 412,psi | 398,psi | 431,psi", "headed 'bar'"),
        ("Burst,Wall | 412,2.1 | 398,2.0 | 431,2.3", "value_column='Burst' or value_column='Wall'"),
        ("Load,Temp | 500,21.5 | 500,22.1 | 500,21.9", "any of the columns"),
        ("412,398,431,377", "put them in one column"),
        ("412,5 | 398,2 | 431,1", "decimal=','"),
        ("Load | 1,250 | 1,310 | 1,190", "ambiguous"),
        ("Serial,Result | 1001,Pass | 1007,Pass | 1003,Pass", "none of the columns"),
        ("Hose | 1001 | 1002 | 1003 | 1004", "seems to number the units"),
        ("Serial,Limit | H1,340 | H2,340 | H3,340", "none of the columns"),
        ("Burst,Count | 410,3 | 420,7 | 430,2", "seems to count units"),
        (f"Serial,Burst | {BODY} | H2,401", "row 3 and again in row 5.*repeats='separate'"),
        (f"Serial,Burst | {BODY} | ,350", "row 5.*not like the other"),
        ("Proof pressure,Result | 400,Pass | 403,Pass | 405,Pass", "row 2.*outlasted"),
        ("Serial,Burst (bar),Remarks | H1,400,no burst | H2,401,no burst", "row 2.*outlasted"),
        (f"Burst | {FIVE} | 404.6 | 19.7", "row 7.*sum up"),
        (f"Burst | {FIVE} | 2023", "row 7.*sum up"),
        (f"Burst | {FIVE} | | 405", "row 8.*sum up"),
        (f"Burst | {FIVE} | Mean | 404.6", "row 7.*sum up|row 8.*sum up"),
        ("Burst test | 1,41 | 2,39 | 3,43", "may be a decimal mark or may part two columns"),
        *(
            (f"{head}{first} | 412 | 398", "is not a number")
            for head in ("", "Burst (bar) | ")
            for first in ("#DIV/0!", "inf", "about 400", "~400", "(0.35)", "0.35-")
        ),
        ("Burst | 412", "only one value"),
        ("Burst | 412 | 1e999 | 398", "too large"),
        ("Burst", "no rows of data"),
        ("", "no rows of data"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(rows)


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (f"Serial,Burst | H0, | {BODY} | H4,n/a", "no value in rows 2, 6"),
        ("Burst | 412 | | 398 | 431", "row 3, among the values"),
        ("Burst | | 412 | 398 | 431", "row 2, among the values"),
        ("n/a | 412 | 398 | 431", "no value in row 1"),
        ("Burst (bar) | Leaked | 412 | 398 | 431", "'Leaked' in row 2 was taken as the header"),
        ("- | 412 | 398 | 431", "taken as the header"),
        ("Lot,Burst | A,412 | A,398 | B,431", "2 groups.*where='Lot=A'"),
        ("Cavity no,Burst | 1,412 | 1,398 | 2,431", "column 'Cavity no'"),
        ("Burst,Flag | 412, | 398,retest | 431,", "row 3 says “retest”"),
        ("Grade,Burst | Good,412 | Average,1 | Poor,398 | Fair,431", "row 3.*summary"),
    ],
)
def test_what_might_matter_draws_a_warning(read, rows, warning):
    found, said = read(rows)
    assert found.values.tolist() == THREE
    assert re.search(warning, said)


@pytest.mark.parametrize(
    ("rows", "options", "values"),
    [
        ("Burst,Wall | 412,2.1 | 398,2", {"value_column": 2, "ignore_columns": "Burst"}, [2.1, 2]),
        ("Lot,Burst | 1,412 | 2,7 | 1,398", {"where": "Lot=1"}, [412, 398]),
        ("412,5 | 398,2 | 431,0", {"decimal": ","}, HALVES),
        ("Load | 1,250 | 1,310", {"decimal": "."}, [1250, 1310]),
        ("Load | 1,250 | 1,310", {"decimal": ","}, [1.25, 1.31]),
        ("Serial,Burst | H1,412 | H1,398", {"repeats": "separate"}, [412, 398]),
        ("Burst,Result | 412,Pass | 298,Fail", {"ignore_columns": "Result"}, [412, 298]),
        ("Row,X1,X2 | 1,412,398 | 2,431,7", {"value_column": "X1,X2"}, [*THREE, 7]),
        ("Gap | 11 | 12 | 13", {"value_column": "Gap"}, [11, 12, 13]),
    ],
)
def test_an_argument_settles_it(read, rows, options, values):
    found, said = read(rows, **options)
    assert (found.values.tolist(), said) == (values, "")


@pytest.mark.parametrize("where", ["Status=Failed", "Broke=yes"])
def test_where_cannot_leave_out_the_survivors(read, where):
    rows = "Load,Status,Broke | 412,Failed,yes | 500,Suspended,no | 398,Failed,yes"
    with pytest.raises(InputError, match="where cannot choose") as raised:
        read(rows, where=where)
    assert "failed_code" not in str(raised.value)


def test_a_row_is_neither_lost_nor_gained_by_its_name_in_silence(read):
    found, said = read("Maker,Burst | Acme,5 | Acme,9 | Acme,4 | Sigma,7 | Sigma,2 | Sigma,8")
    assert found.n == 6
    assert "2 groups" in said
    assert (
        "row 2 says “Ambient”: the row was taken for a unit"
        in read(f"Serial,Burst | Ambient,23 | {BODY}")[1]
    )


def test_a_workbook(read, book):
    rows = [["Serial", "Burst (bar)"], ["H1", 1.234], ["H2", -2], ["H3", 0], ["Mean", "=1"]]
    found, said = read(book(Cover=[["Hose test"]], Data=rows))
    assert (found.values.tolist(), found.unit, said) == ([1.234, -2, 0], "bar", "")
    two = book(A=rows, B=[[412], [398], [431]])
    with pytest.raises(InputError, match="give sheet"):
        read(two)
    assert read(two, sheet="B")[0].values.tolist() == THREE
    with pytest.raises(InputError, match="never calculated"):
        read(book(A=[["Burst"], [412], [398], ["=AVERAGE(A2:A3)"]]))


def test_a_data_frame(read):
    assert read(pd.DataFrame(THREE))[0].values.tolist() == THREE
    found, said = read(pd.DataFrame({"Gap (mm)": [1.234, None, -0.5]}))
    assert (found.values.tolist(), found.unit) == ([1.234, -0.5], "mm")
    assert "row 2" in said
    with pytest.raises(InputError, match="seems to be the first value"):
        read(pd.DataFrame({"412": [398, 431]}))


@pytest.mark.parametrize("names", [("S1", "S2", "S3", "S4"), "ABCD", "1234"])
@pytest.mark.parametrize(
    "label", ["+3s", "-3s", "Mean - 3 sigma", "B-basis", "Acceptance criterion", "95% CI"]
)
def test_a_figure_worked_from_the_values_is_no_unit(read, names, label):
    rows = " | ".join(f"{name},{400 + 7 * i**2}" for i, name in enumerate(names))
    found, _ = read(f"Specimen,Burst | {rows} | {label},369")
    assert found.values.tolist() == [400, 407, 428, 463]


def test_a_word_after_lettered_units_is_questioned(read):
    with pytest.raises(InputError, match="not like the other units' names"):
        read("Specimen,Burst | A,412 | B,398 | C,431 | Grenze,340")


def test_an_inner_diameter_is_no_serial_number(read):
    assert read("Sample,ID (mm) | 1,10.02 | 2,9.98 | 3,10.01")[0].n == 3
    with pytest.raises(InputError, match="could be in any of the columns"):
        read("Sample,ID (mm),OD (mm) | 1,10.02,12.01 | 2,9.98,12.04 | 3,10.01,11.97")


def test_a_remark_on_one_unit_draws_a_warning(read):
    _, warning = read("Sample,Burst (bar),Comment | 1,412.5, | 2,398.2, | 3,431.1,fixture slipped")
    assert "row 4 says “fixture slipped”" in warning


@pytest.mark.parametrize("row", ["412.5, 398.2, 431.1", "412 398 431.5 405", "Burst,412,398,431"])
def test_values_in_one_row_get_the_mend(read, row):
    with pytest.raises(InputError, match="put them in one column"):
        read(row)


@pytest.mark.parametrize("rows", ["412,398,431", "Box,1,2,3,4 | Load (N),4120,4260,4050,4190"])
def test_units_that_go_across_the_sheet_are_not_offered_as_a_column(read, rows):
    with pytest.raises(InputError, match="the values stand in one row"):
        read(rows)
