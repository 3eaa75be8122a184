import random
import zipfile

import pytest

from zfr import DataWarning, InputError, LifeData, read_life_data, read_pass_fail
from zfr.tables._load.grid import MOST_ROWS

CLEAN = LifeData(failures=[120.5, 1500], suspensions=[2000])


@pytest.mark.parametrize(
    "text",
    [
        "hours,status\n120.5,F\n1500,F\n2000,S\n",
        "Time (h);State F or S\r\n120,5;f\r\n1.500;f\r\n2.000;s\r\n",
        'Cycles,Result\n120.5,Failed\n"1,500",Failed\n"2,000",No failure',
        "Lot 7, rig 2\n\n ID \t AGE [days] \t Censor\n1\t 120.5\tF\n\t\t\n2\t1 500\tF\n3\t2e3\tC\n",
        "sep=;\nhours;failed\n120.5;1\n1500;1\n2000;0\n",
        "Life test,Load 5 kN,Rig hours\nhours,status\n120.5,F\n1500,F\n2000,S\n",
        "Time,Status,Qty\nh,,-\n120.5,F,1\n1500,F,1\n2000,S,1\n",
        "hours,status,Frequency (Hz)\n120.5,F,50\n1500,F,50\n2000,S,60\n",
        "hours,Failure count,Suspension count\n120.5,1,0\n1500,1,0\n2000,0,1\n",
        "hours,status,a,b,c\n120.5,F,Fail,Fail,Pass\n1500,F,,,\n2000,S,,,\n",
        "hours,Failed (1 = yes)\n120.5,1\n1500,1\n2000,0\n",
        "hours,suspended\n120.5,no\n1500,no\n2000,yes\n",
        "hours,failed\n120.5,T\n1500,T\n2000,F\n",
        "Time to failure,Suspended\n120.5,0\n1500,0\n2000,1\n",
        "Failures,Suspensions\n120.5,2000\n1500,\n",
        "Failure times (h),Right censored (h)\n120.5\n1500,2000\n",
        "hours,failed,suspended\n120.5,1,0\n1500,1,\n2000,0,1\n",
        "hours   status\n120.5   fail\n1500    fail\n2000    pass\n",
        "hours status\n120.5 F\n1500 F\n2000 S\n",
        '"Endurance"\n"hours","status"\n"120.5","F"\n"1500","F"\n"2000","S"\n',
        ",hours,failed\n,120.5,1\n,1500,1\n,2000,0\n",
        ",failed,hours\n,1,120.5\n,1,1500\n,0,2000\n",
        "miles,mode,event\n120.5,Mode1,Failure\n1500,Mode2,Failure\n2000,Censored,Censored\n",
        "Start,hours,status\n08:00,120.5,F\n09:30,1500,F\n08:00,2000,S\n",
        "hours,Censored,Total\n120.5,0,\n1500,0,\n2000,1,\n",
        "No.,hours,status\n1,120.5,F\n2,1500,F\n3,2000,S\nTotal,3620.5,\n",
        'hours,status,remark\n120.5,F,"leak,\nthen burst"\n1500,F,\n2000,S,\n',
    ],
)
@pytest.mark.filterwarnings("ignore::zfr.DataWarning")
def test_life_data_as_people_save_it(file, text):
    assert read_life_data(file(text)) == CLEAN


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250"]
)
def test_encodings(file, encoding):
    text = "Prüfung bei 85 °C\nhours,status\n120.5,F\n1500,F\n2000,S\n"
    assert read_life_data(file(text, encoding)) == CLEAN


@pytest.mark.parametrize("header", ["Number in State", "Frequency", "qty", "Number of units", "n"])
def test_counts_are_never_expanded(file, header):
    data = read_life_data(file(f"hours,status,{header}\n10,F,2\n20,S,5000000000\n"))
    assert (data.failed, data.survived, data.suspensions.size) == (2, 5_000_000_000, 1)


@pytest.mark.parametrize(
    ("text", "asks", "answer"),
    [
        ("hours,status\n120.5,1\n1500,1\n2000,0", "failed_code", {"failed_code": 1}),
        ("hours,status\n120.5,2\n1500,2\n2000,1", "failed_code", {"failed_code": "2"}),
        ("hours,Censor\n120.5,0\n1500,0\n2000,1", "failed_code", {"failed_code": 0.0}),
        ("age,hours,state\n1,120.5,F\n1,1500,F\n1,2000,S", "time_column", {"time_column": "Hours"}),
        ("hours,Censored (0 = yes)\n120.5,1\n1500,1\n2000,0", "failed_code", {"failed_code": 1}),
        ("N,hours,status\n1,120.5,F\n2,1500,F\n3,2000,S", "count_column", {"count_column": 0}),
        ("120.5,F\n1500,F\n2000,S", "time_column", {"time_column": 1}),
        (
            "hours,state,result\n120.5,F,F\n1500,F,S\n2000,S,S",
            "status_column",
            {"status_column": "state"},
        ),
        ("hours,status,weight\n120.5,F,3\n1500,F,9\n2000,S,4", "count_column", {"count_column": 0}),
    ],
)
@pytest.mark.filterwarnings("ignore::zfr.DataWarning")
def test_ambiguity_is_a_question(file, text, asks, answer):
    with pytest.raises(InputError, match=asks):
        read_life_data(file(text))
    assert read_life_data(file(text), **answer) == CLEAN


def test_a_lone_separator_is_a_question(file):
    path = file("hours;status\n1,234;F\n")
    with pytest.raises(InputError, match=r"row 2.*'1,234' is ambiguous"):
        read_life_data(path)
    assert [read_life_data(path, decimal=mark).failures[0] for mark in ".,"] == [1234, 1.234]


def test_no_status_is_a_question(file):
    with pytest.raises(InputError, match="no status column"):
        read_life_data(file("hours\n10\n20\n"))
    assert read_life_data(file("hours\n10\n20\n"), every_row="survived").survived == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hours,status\n10,F\n\n1O,F", r"row 4, column 'hours': '1O' is not a number"),
        ("hours,status\n10,F\n,S", "row 3, column 'hours': an empty cell"),
        ("hours,status\n10,F\n20,", "row 3, column 'status': an empty cell"),
        ("hours,status\n10,F\n20,maybe", "row 3, column 'status': 'maybe'"),
        ("hours,status\n-10,F", "'-10' must be"),
        ("hours,status\n0,F", "'0' is the time of a failure"),
        ("hours,status\nnan,F\n1,F", "'nan' is not a number"),
        ("hours,status\n10³,F\n1,F", "'10³' is not a number"),
        ("hours,status,qty\n10,F,1.5", "not a whole number"),
        ("status,hours\nF,1,234", "row 2 has 3 cells"),
        ('hours,status,note\n10,F,"open\n20,S,x\n30,S,y', "never closed"),
        ("hours,status\n10,F\n20,Interval", "row 3.*interval-censored"),
        ("lower,upper,status\n1,1,Interval", "interval-censored"),
        ("lower,upper,status\n2,1,F", "'2' is after the end"),
        ("hours,status\n10+,F", "marks a survivor"),
        ("hours,status\n10-20,S", "no age for a survivor"),
        ("hours,status\n20-10,F", "neither an age nor a range"),
        ("hours,status,entry\n10,F,10", "after the age at which watching began"),
        ("hours,status,entry\n10,F,\n20,S,5", "write 0"),
        ("life,status\n10 h,F\n5 km,F", "cannot be turned into"),
        ("life,status\n10 h,F\n5 days,F\n7,S", "has no unit"),
        ("life,unit,status\n10,hours,F\n5,dys,F", "'dys' is no unit"),
        ("time,time2,event\n1,5,F", "head them 'Start' and 'End'"),
        ("Hours,No. of lots,SS,Fails\n1000,3,77,0", "counts lots"),
        ("hours,inspected,failed\n10,5,6", "is fewer than"),
        ("hours,result\n10,0/5\n10,none", "is not two counts"),
        ("hours,failed\n10,1\n20,2", "failed_code"),
        ("Time to failure,Suspended\n10,1\n20,2", "failed_code"),
        ("Stunden,failed,suspended\n10,3,4\n20,5,6", "time_column"),
        ("5,F\nhours,status\n10,F", "row 1 looks like data"),
        ("hours,status\n", "no rows"),
        ("", "no rows"),
    ],
)
def test_bad_files_name_the_cause(file, text, message):
    with pytest.raises(InputError, match=message):
        read_life_data(file(text))


@pytest.mark.parametrize(("codes", "code"), [("012", 1), ("02", 1), ("FS", "S"), ("11", 7)])
def test_a_code_that_does_not_fit_is_refused(file, codes, code):
    with pytest.raises(InputError, match="failed_code"):
        read_life_data(
            file("hours,status\n" + "".join(f"5,{c}\n" for c in codes)), failed_code=code
        )


@pytest.mark.filterwarnings("ignore::zfr.DataWarning")
def test_skipped_rows_are_listed(file):
    text = "Lot 7\nhours,status,qty,rig\n10,F,1,A\n\n20,S,0,B\nTotal,,1,\n"
    notes = " ".join(read_life_data(file(text)).notes)
    for part in ("header: 1 (Lot 7)", "empty: 4", "no units: 5", "summary: 6", "not used: 'rig'"):
        assert part in notes


@pytest.mark.parametrize(
    "label", ["Total", "Totals:", "Grand total", "Subtotal", "Sum", "Overall", "All lots"]
)
def test_a_summary_row_is_not_counted_as_a_lot(file, label):
    data = read_pass_fail(file(f"Lot,Tested,Failed\nA,10,0\nB,12,0\n{label},22,0\n"))
    assert data.tested.sum() == 22


def test_a_skipped_row_that_records_a_failure_draws_a_warning(file):
    with pytest.warns(DataWarning, match="row 4 says “Overall . Fail”: this may record a failure"):
        read_pass_fail(file("Serial,Result\nA,Pass\nB,Pass\nOverall,Fail\n"))


def test_a_header_that_is_repeated_on_a_second_page_is_skipped(file):
    header = "Hours,Status\n"
    assert read_life_data(file(f"{header}120.5,F\n1500,F\n{header}2000,S\n")) == CLEAN


def test_workbooks(book):
    rows = [["Endurance"], [], ["Hours", "Failed"], [120.5, True], [1500, True], ["2000", False]]
    assert read_life_data(book(Cover=[["Report on lot", 7]], Data=rows)) == CLEAN
    with pytest.raises(InputError, match="A, B: give sheet"):
        read_life_data(book(A=rows[:4], B=rows))
    with pytest.warns(DataWarning, match="sheet 'A', row 4"):
        assert read_life_data(book(A=rows[:4], B=rows), sheet="b") == CLEAN
    assert read_life_data(book(A=[["hours", "status"], [1.234, "F"]])).failures[0] == 1.234
    with pytest.raises(InputError, match=r"row 3.*'=A2\*2' is a formula that was never calculated"):
        read_life_data(book(A=[["Failures", "Suspensions"], [10, 30], ["=A2*2"]]))


def test_size_limits(file, tmp_path):
    with pytest.raises(InputError, match="1,100,000 rows"):
        read_life_data(file("hours,status\n" + "1,F\n" * (MOST_ROWS + 1)))
    with (
        zipfile.ZipFile(
            tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(257):
            member.write(bytes(2**20))
    with pytest.raises(InputError, match="unpacked"):
        read_life_data(tmp_path / "big.xlsx")


@pytest.mark.filterwarnings("ignore::zfr.DataWarning")
def test_damaged_files_give_data_or_an_input_error(file, book, tmp_path):
    seeded, refused = random.Random(1), 0
    for whole in (
        b'hours,status,qty\n10,F,1\n"2,000.5",S,3\n',
        book(A=[["hours"], [1]]).read_bytes(),
    ):
        for _ in range(150):
            damaged = bytearray(whole)
            damaged[seeded.randrange(len(whole))] = seeded.randrange(256)
            (tmp_path / "damaged").write_bytes(damaged)
            for reader in (read_life_data, read_pass_fail):
                try:
                    reader(tmp_path / "damaged")
                except InputError:
                    refused += 1
    assert 0 < refused < 600


@pytest.mark.parametrize(
    "text",
    [
        "Dose (krad),Result\n2,Fail\n1,Pass\n2,Pass\n1,Pass\n2,Pass\n",
        "level,tested,failed\n1,2,0\n2,3,1\n",
        "hours;inspected;failed\n1;2;0\n2;1;1\n2;2;0\n",
        "load,passed,failed\n1,2,0\n2,2,1\n",
        "stress,n,failures\n1,2,0\n2,3,1\n",
        "years,event,count\n1,Right,2\n2,Right,2\n2,Left,1\n",
        "dose,failed\n1,0\n1,0\n2,0\n2,0\n2,1\n",
    ],
)
def test_pass_fail_layouts(file, text):
    data = read_pass_fail(file(text))
    assert [list(data.levels), list(data.tested), list(data.failed)] == [[1, 2], [2, 3], [0, 1]]


def test_pass_fail_questions(file):
    path = file("dose,qty,failed\n1,2,0\n2,3,1\n")
    with pytest.raises(InputError, match="one unit, or for all"):
        read_pass_fail(path)
    assert read_pass_fail(path, tested_column="qty").failed.sum() == 1
    assert read_pass_fail(path, count_column="qty").failed.sum() == 3
    with pytest.raises(InputError, match="row 2, column 'tested': '2' is fewer"):
        read_pass_fail(file("dose,tested,failed\n1,2,3\n"))
    assert read_pass_fail(file("serial,result\nA,pass\nB,fail\n")).levels is None
