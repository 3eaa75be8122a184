"""The layouts that engineers keep, each in several spellings. None may draw a warning.

Fits are shape and scale from R's survreg, or from a written-out likelihood.
"""

import datetime as dt
import random
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

from zfr import InputError, LifeData, exponential, read_life_data, read_pass_fail, weibull
from zfr._core.life_data import grouped

pytestmark = pytest.mark.filterwarnings("error::zfr.DataWarning", "ignore::zfr.EstimateWarning")


def table(header, rows):
    return "\n".join([header, *rows.split(" | ")]) + "\n"


def spellings(rows, *headers):
    return [table(header, rows) for header in headers]


FITS = {
    (1.08147, 10151.91): [
        *spellings(
            "210,F,1 | 480,F,2 | 730,F,1 | 900,C,12 | 1200,C,30",
            "event time,censor code,number of events",
            "Hours,Status,Pcs",
            "Hours,Status,No. of devices",
        ),
        *spellings(
            "210,1,900,12 | 480,2,1200,30 | 730,1,,",
            "failures,number of failures,right censored,number of right censored",
            "Failure times,Qty,Suspension times,Qty",
            "Failures (h),Failure count,Suspensions (h),Suspension count",
        ),
        *spellings(
            "210,210,1 | 480,480,2 | 730,730,1 | 900,*,12 | 1200,*,30",
            "Start,End,Frequency",
            "Start time,End time,Count",
        ),
        table("left,right,n", "210,210,1 | 480,480,2 | 730,730,1 | 900,Inf,12 | 1200,NA,30"),
    ],
    (2.21479, 41.5188): spellings(
        "31,F,28 | 38,F,30 | 44,F,41 | 47,F,36 | 52,F,45 | 36,S,26 | 40,S,30 | 45,S,35 | 50,S,40"
        " | 55,S,45 | 58,S,48 | 12,S,2",
        "time,event,entry",
        "Age (years),Status,Entry age (years)",
        "Age,Status,Age at entry",
        "age,status,left truncation",
        "Years,Status,Observed from",
    ),
    (1.54624, 2850.46): [
        *spellings(
            "0,500,F,2 | 500,1000,F,3 | 1000,1500,F,4 | 1500,1500,S,20",
            "From,To (h),Status,Qty",
            "Last inspected,State end time,State F or S,Number in state",
            "lower,upper,event,count",
            "Last OK (h),Found failed (h),Status,Qty",
        ),
        table("Start,End,Freq", "*,500,2 | 500,1000,3 | 1000,1500,4 | 1500,*,20"),
        table("Hours,Qty", "<500,2 | 500-1000,3 | 1000 to 1500,4 | >1500,20"),
        table(
            "lower,upper,event,n", "500,500,Left,2 | 500,1000,I,3 | 1000,1500,I,4 | 1500,,Right,20"
        ),
        table("From,To,Failed,Suspended", "0,500,2,0 | 500,1000,3,0 | 1000,1500,4,20"),
        table("Inspection (h),Failed,Suspended", "500,2,0 | 1000,3,0 | 1500,4,20").replace(
            "Failed", "New failures"
        ),
    ],
    (1.35263, 860.319): spellings(
        "120,Seal | 340,Bearing | 410,Seal | 560,Bearing | 800,Suspended | 800,OK | 800,None",
        "Cycles,Mode",
        "Cycles,Failure mode",
        "Cycles,Cause",
    ),
    (2.53619, 1738.71): [
        table("Life,Unit,Status", "900,hours,F | 50,days,F | 1500,hours,F | 90,days,S"),
        table("Age,UOM,Status", "900,h,F | 50,d,F | 1500,Hrs,F | 90,d,S"),
        table("Life,Status", "900 h,F | 50 days,F | 1500h,F | 90 d,S"),
        table("Life,Status", "50 days,F | 900 hours,F | 1500 hours,F | 90 days,S"),
        table("Hours,Status", "900,F | 50 days,F | 1500,F | 90 days,S"),
        table("Failures (h),Suspensions (days)", "900,90 | 1200, | 1500,"),
    ],
    (1.40044, 1252.88): [
        table("Hours", f"210 | 480 | 730 | {end} | {end} | {end}")
        for end in (
            "1000+",
            ">1000",
            "1000*",
            "> 1000",
            "≥1000",
            "1000 +",
            "1000+ h",
            "1e3 (runout)",
        )
    ],
    (1.19149, 310.548): spellings(
        "21,Failed,1 | 48,Failed,2 | 90,Censored,12",
        *(f"{unit},event,count" for unit in ("kilocycles", "Mcycles", "khr", "Cycles (x1000)")),
    ),
    (1.65738, 774.869): [
        table("Run time,Status", "210:30,F | 480:00,F | 730:15,F | 1000:00,S"),
        table("Hours (hh:mm:ss),Status", "210:30:00,F | 480:00:00,F | 730:15:00,F | 1000:00:00,S"),
        table("Duration", "210:30 | 480:00 | 730:15 | 1000:00+"),
    ],
}


@pytest.mark.parametrize(("text", "due"), [(text, due) for due in FITS for text in FITS[due]])
def test_fits(file, text, due):
    fit = weibull.fit(read_life_data(file(text)))
    assert (fit.shape, fit.scale) == pytest.approx(due, rel=5e-6)


@pytest.mark.parametrize(
    "text",
    [
        *spellings(
            "A1,1000,77,0 | A2,1000,77,0 | A3,2000,45,0",
            "Lot,Hours,Sample Size,Failures",
            "Lot #,Duration (h),SS,Rejects",
            "Batch,Test hours,Qty,Failed",
            "Lot,Hours,Sample size per lot,Fails",
        ),
        *spellings(
            "A1,77,77000,0 | A2,77,77000,0 | A3,45,90000,0",
            "Lot,Qty,Device Hours,Failures",
            "Lot,Sample size,Total unit-hours,Fails",
        ),
        table("Lot,Hours,Qty,Device hours,Failures", "A,1000,154,154000,0 | B,2000,45,90000,0"),
        table("Lot,Hours,Result", "A1,1000,0/77 | A2,1000,0/77 | A3,2000,0/45"),
        table("Lot,Hours,Rej/SS", "A1,1000,0 / 77 | A2,1000,0 of 77 | A3,2000,0/45"),
        table("Lot,Hours,SS/Fail", "A1,1000,77/0 | A2,1000,77/0 | A3,2000,45/0"),
        table("Lot,Hours,Passed/Tested", "A1,1000,77/77 | A2,1000,77/77 | A3,2000,45/45"),
        table(
            "Lot,Hours,Sample size,Result", "A1,1000,77,Pass | A2,1000,77,Pass | A3,2000,45,Pass"
        ),
        table("Lot,Hours,Tested,Failed", "A,1000,154,0 | B,2000,45,0 | All lots,,199,0"),
    ],
)
def test_lots_with_no_failure(file, text):
    life, counts = read_life_data(file(text)), read_pass_fail(file(text))
    assert (life.total_time, life.failed, life.survived) == (244_000, 0, 199)
    mean = exponential.mtbf(total_time=life.total_time, failures=0, confidence=0.9, stop="time")
    assert mean.low == pytest.approx(105_967.9)
    assert (list(counts.levels), list(counts.tested)) == ([1000, 2000], [154, 45])


@pytest.mark.parametrize(
    "text",
    [
        table("Lot,Hours,Qty,Failures", "A1,1000,77,0 | A2,1000,77,1 | A3,2000,45,0"),
        table("Hours,Units,No. failed", "1000,154,1 | 2000,45,0"),
        table("Hours,Passed,Failed", "1000,153,1 | 2000,45,0"),
        table("Hours,Result", "1000,1/154 | 2000,0/45"),
    ],
)
def test_one_failure_in_a_lot_came_at_some_age_before_the_end(file, text):
    due = LifeData(intervals=[(0, 1000)], suspensions=[1000, 2000], suspension_counts=[153, 45])
    assert grouped(read_life_data(file(text))) == due
    assert list(read_pass_fail(file(text)).failed) == [1, 0]


def test_units_inspected_once_are_left_censored(file):
    due = LifeData(intervals=[(0, 10)], suspensions=[4, 10], suspension_counts=[9, 4])
    for text in (
        table("hours,inspected,failed", "4,9,0 | 10,5,1"),
        table("years,event,count", "4,Right,9 | 10,Right,4 | 10,Left,1"),
    ):
        assert read_life_data(file(text)) == due


@pytest.mark.parametrize(
    ("header", "dates"),
    [
        ("Install date,Failure date", "2022-01-10 2022-08-08 2022-02-01 2023-05-27 2022-03-15"),
        ("In service,Failed on", "10/01/2022 08/08/2022 01/02/2022 27/05/2023 15/03/2022"),
        ("Install date,Failure date", "44571 44781 44593 45073 44635"),
        ("Installed,Removed", "20220110 20220808 20220201 20230527 20220315"),
        ("Start,End", "1/10/22 8/8/22 2/1/22 5/27/23 3/15/22"),
        ("Date fitted,Date removed", "10.01.2022 08.08.2022 01.02.2022 27.05.2023 15.03.2022"),
        ("Start time,End time", "10-Jan-22 8-Aug-22 1-Feb-22 27-May-23 15-Mar-22"),
    ],
)
def test_dates(file, header, dates):
    rows = "P1,{},{},Failed | P2,{},{},Failed | P3,{},,Running".format(*dates.split())
    path = file(table(f"Serial,{header},Status", rows))
    with pytest.raises(InputError, match="row 4 was last seen working: give as_of"):
        read_life_data(path)
    for last in ("2024-03-15", dt.date(2024, 3, 15)):
        data = read_life_data(path, as_of=last)
        assert (data, data.unit) == (LifeData(failures=[210, 480], suspensions=[731]), "days")


def test_dates_of_last_sight_and_of_first_watching(file):
    header = "Installed,Records start date,Failure date,Last seen date"
    rows = "2020-01-01,2020-01-11,2020-01-31, | 2020-02-01,2020-01-11,,2020-02-21"
    due = LifeData(failures=[30], failure_entries=[10], suspensions=[20])
    assert read_life_data(file(table(header, rows))) == due
    years = file(table("Install year,Failure year", "1988,2008 | 2010,"))
    assert read_life_data(years, as_of=2024) == LifeData(failures=[20], suspensions=[14])


def test_a_workbooks_dates_and_durations(book):
    start = dt.datetime(2022, 1, 10)
    rows = [["Installed", "Removed", "Status"], [start, start + dt.timedelta(2.5), "F"]]
    assert read_life_data(book(A=rows)) == LifeData(failures=[2.5])
    rows = [["Run time", "Status"], [dt.timedelta(hours=210.5), "F"], [dt.time(7, 15), "S"]]
    assert read_life_data(book(A=rows)) == LifeData(failures=[210.5], suspensions=[7.25])


POOLED = table(
    "Hours,Status,Count,Celsius",
    "3000,Censored,20,-125 | 1900,Failed,1,85 | 2600,Failed,1,85 | 3000,Censored,8,85"
    " | 240,Failed,1,125 | 390,Failed,1,125.0 | 520,Failed,1,125 | 700,Failed,1,125",
)


@pytest.mark.parametrize(
    "where", [{"Celsius": 125}, {"celsius": "125.0"}, {4: [125]}, "Celsius=125"]
)
def test_where_selects_a_group(file, where):
    fit = weibull.fit(read_life_data(file(POOLED), where=where))
    assert (fit.shape, fit.scale) == pytest.approx((3.05419, 519.516), rel=5e-6)
    assert read_pass_fail(file(POOLED), where=where).tested.sum() == 4


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"Celsius": 90}, "no row in which 'Celsius' is 90: it holds '-125', '85'"),
        ({"Kelvin": 90}, "names no columns"),
        ("Celsius", "as in Celsius=85"),
        ({"Status": "Failed"}, "evidence too"),
    ],
)
def test_a_bad_where(file, where, message):
    with pytest.raises(InputError, match=message):
        read_life_data(file(POOLED), where=where)


@pytest.mark.parametrize(
    "text",
    [
        FITS[1.35263, 860.319][0],
        table(
            "Cycles,Status,Mode,Qty",
            "120,F,Seal,1 | 340,F,Bearing,1 | 410,F,Seal,1 | 560,F,Shaft,1 | 800,S,,3",
        ),
    ],
)
def test_one_failure_mode(file, text):
    fit = weibull.fit(read_life_data(file(text), failed_code="seal"))
    assert (fit.shape, fit.scale) == pytest.approx((0.980247, 1959.25), rel=5e-6)
    for both in (["Seal", "Bearing"], "Seal,Bearing"):
        assert {120, 340, 410} <= {*read_life_data(file(text), failed_code=both).failures}


@pytest.mark.parametrize("top", ["Pump soak test\nSerial\n", "Soak test\nPumpe\n", "Serial\n", ""])
def test_a_list_of_serial_numbers(file, top):
    data = read_pass_fail(file(top + "P1\nP2\nP3\nP4\nP5\n"), every_row="survived")
    assert list(data.tested) == [5]


@pytest.mark.parametrize("top", ["", "Ventil,Ergebnis\n"])
def test_a_first_result_is_not_the_header(file, top):
    data = read_pass_fail(file(top + "V1,Fail\nV2,Pass\nV3,Pass\n"))
    assert (list(data.tested), list(data.failed)) == ([3], [1])


def test_a_note_of_two_lines_is_no_row(file):
    text = 'Hours,Status,Note\n100,F,"seal leak\nsee reports 12, 13, 14"\n200,S,a\n'
    assert read_life_data(file(text)) == LifeData(failures=[100], suspensions=[200])


@pytest.mark.parametrize("end", ["leak\n", "leak", '3" pipe\n'])
def test_an_open_quote_that_swallows_failures(file, end):
    text = 'Serial,Result,Note\nV1,Pass,\nV2,Pass,"swapped seal\nV3,Fail,leak\nV4,Fail,' + end
    with pytest.raises(InputError, match="row 3 has a quotation mark that is never closed"):
        read_pass_fail(file(text))


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(old, new))
    return path


def test_zeros_that_stand_for_formulas_never_calculated(book):
    path = book(A=[["Serial", "Failed"], ["V1", "=1*0"], ["V2", "=1*1"]])
    empty = (
        b"<v />"
        if b"<v />" in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
        else b"<v></v>"
    )
    with pytest.raises(InputError, match=r"row 2.*never calculated.*save it"):
        read_pass_fail(rewritten(path, empty, b"<v>0</v>"))
    saved = rewritten(path, b'fullCalcOnLoad="1"', b"")  # as a spreadsheet program leaves it
    assert list(read_pass_fail(saved).failed) == [0]


def test_a_percentage_is_no_count_but_may_be_a_level(book):
    path = book(A=[["Load", "Tested", "Failed"], [1.1, 10, 1]])
    workbook = openpyxl.load_workbook(path)
    workbook["A"]["A2"].number_format = "0%"
    workbook.save(path)
    assert read_pass_fail(path).levels == pytest.approx([1.1])
    workbook["A"]["C2"].number_format = "0%"
    workbook.save(path)
    with pytest.raises(InputError, match="'100%' is a percentage"):
        read_pass_fail(path)


def test_a_data_frame_reads_as_its_file_does(file):
    for text in (text for texts in FITS.values() for text in texts if "Qty,Susp" not in text):
        frame = pd.read_csv(file(text), keep_default_na="None" not in text)
        assert read_life_data(frame) == read_life_data(file(text))
    frame = pd.DataFrame({"Age": pd.to_timedelta([1.5, 30], unit="h"), "Failed": [True, False]})
    assert read_life_data(frame) == LifeData(failures=[1.5], suspensions=[30])
    frame = pd.DataFrame({"Serial": ["V1", "V1"], "Result": ["Pass", "Pass"]})
    with pytest.raises(InputError, match=r"the DataFrame: 'V1'.*row 1 and again in row 2"):
        read_pass_fail(frame.set_index("Serial"))


def test_scipys_censored_data():
    given = stats.CensoredData(uncensored=[3, 4], left=[2], right=[9], interval=[[5, 7]])
    due = LifeData(failures=[3, 4], intervals=[(0, 2), (5, 7)], suspensions=[9])
    assert read_life_data(given) == weibull.fit(given).data == due
    with pytest.raises(InputError, match="where describes a table"):
        read_life_data(given, where="a=1")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.pdf", b"%PDF-1.4\nhours,status\n1,F\n", "a PDF.*copy its table"),
        ("a.xls", b"<html><table><tr><td>1", "a web page.*Save As"),
        ("a.json", b'[{"hours": 1, "status": "F"}]', "JSON.*DataFrame"),
        ("a.csv.gz", b"\x1f\x8b\x08\0", "compressed.*unpack"),
        ("a.mtw", b"MTB12\0\0\1", "Minitab.*Save Worksheet As"),
        ("a.ods", "content.xml", "OpenDocument.*Save As"),
        ("a.xlsb", "xl/workbook.bin", "binary Excel.*Save As"),
        ("a.zip", "a.csv", "ZIP archive.*unpack"),
        ("a.bin", b"\1\2\3\4\5\6\7\0\1\2\3\4\5\6\7", "save or export the table as CSV"),
    ],
)
def test_a_foreign_format_says_how_to_save_it(tmp_path, name, content, message):
    if isinstance(content, bytes):
        (tmp_path / name).write_bytes(content)
    else:
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr(content, "")
    with pytest.raises(InputError, match=message):
        read_life_data(tmp_path / name)


def test_any_order_of_rows_and_columns_gives_the_data_that_were_written(file):
    seeded = random.Random(2)
    for _ in range(60):
        rows = []
        for unit in range(seeded.randint(3, 12)):
            entry, start, end = np.cumsum([seeded.choice([0, 7]), *seeded.sample(range(1, 900), 2)])
            kind, count = seeded.choice("FIS"), seeded.randint(1, 9)
            start = start if kind == "I" else end
            rows.append([f"U{unit}", entry, start, end, "S" if kind == "S" else "F", count, "ok?"])
        headers = ["Serial", "Entry age", "Last seen working", "Hours", "Status", "Qty", "Remark"]
        order, mark = seeded.sample(range(7), 7), seeded.choice(",;\t")
        text = "\n".join(mark.join(str(row[i]) for i in order) for row in [headers, *rows])
        data = read_life_data(file(text))
        assert data.total_time == sum((row[2] - row[1]) * row[5] for row in rows)
        assert data.failed == sum(row[5] for row in rows if row[4] == "F")
        assert data.intervals.tolist() == [row[2:4] for row in rows if row[2] < row[3]]
