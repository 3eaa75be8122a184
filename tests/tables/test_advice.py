"""What a reader asks or warns of, and that each mend in its messages gives the right answer."""

import ast
import re
import shlex
import warnings

import pytest

from zfr import DataWarning, InputError, LifeData, read_life_data, read_pass_fail
from zfr._core.life_data import grouped
from zfr.reports import analyse


def read(reader, path, **options):
    """The result, which is None if the file is refused, and all that the reader said."""
    with warnings.catch_warnings(record=True, action="always", category=DataWarning) as raised:
        try:
            data = reader(path, **options)
        except InputError as error:
            return None, str(error)
    said = " ".join(str(one.message) for one in raised if one.category is DataWarning)
    if isinstance(data, LifeData):
        return grouped(data), said
    return (data.tested.sum(), data.failed.sum()), said


def life(failures=(), suspensions=(), intervals=(), **more):
    return grouped(
        LifeData(failures=failures, suspensions=suspensions, intervals=intervals, **more)
    )


def text(rows):
    return rows.replace(" | ", "\n")


READINGS = "A1,168,77,0 | A1,500,77,0 | A1,1000,77,0"
#: A file, and the answer that is due for each argument that its message spells out.
QUESTIONS = [
    (
        read_pass_fail,
        "Serial,Result" + " | V101,Pass" * 22,
        {"repeats='readings'": (1, 0), "repeats='separate'": (22, 0)},
    ),
    (
        read_pass_fail,
        "ID,Serial,Result | 71,V1,Pass | 72,V1,Pass | 75,V2,Pass",
        {"repeats='readings'": (2, 0), "repeats='separate'": (3, 0)},
    ),
    (
        read_pass_fail,
        "Unit,Result | 1,Pass | 2,Fail | 2,Pass",
        {"repeats='readings'": (2, 1), "repeats='separate'": (3, 1)},
    ),
    (
        read_pass_fail,
        f"Lot,Hours,Sample Size,Failures | {READINGS}",
        {"repeats='readings'": (77, 0), "repeats='separate'": (231, 0)},
    ),
    *(
        (
            read_life_data,
            rows,
            {
                "repeats='readings'": life(suspensions=[1000] * 77),
                "repeats='separate'": life(suspensions=[168, 500, 1000] * 77),
            },
        )
        for rows in (
            f"Lot,Hours,Sample Size,Failures | {READINGS}",
            "Read point (h),Result | 168,0/77 | 500,0/77 | 1000,0/77",
            "Lot,Hours,Qty,Result | A,168,77,Pass | A,500,77,Pass | A,1000,77,Pass",
            "Lot,Hours,SS,Fails | A,168,77,0 | ,500,77,0 | ,1000,77,0",
        )
    ),
    *(
        (
            read_life_data,
            rows,
            {
                "repeats='readings'": life([], [30] * 6, [(0, 10), (10, 20), (20, 30)]),
                "repeats='separate'": other,
            },
        )
        for rows, other in (
            (
                "Hours,Tested,Failed | 10,9,1 | 20,8,1 | 30,7,1",
                life([], [10] * 8 + [20] * 7 + [30] * 6, [(0, 10), (0, 20), (0, 30)]),
            ),
            (
                "Hours,Failed,Survivors | 10,1,8 | 20,1,7 | 30,1,6",
                life([10, 20, 30], [10] * 8 + [20] * 7 + [30] * 6),
            ),
        )
    ),
    (
        read_life_data,
        "S/N,Hours,Status | A,10,OK | B,10,OK | A,20,Failed | B,20,OK",
        {
            "repeats='readings'": life([], [20], [(10, 20)]),
            "repeats='repairs'": life([20], [20]),
            "repeats='separate'": life([20], [10, 10, 20]),
        },
    ),
    (
        read_life_data,
        "Start (h),End (h),Status | 10,50,F | 20,70,S",
        {
            "last_seen_column='Start (h)'": life([], [70], [(10, 50)]),
            "entry_column='Start (h)'": life(
                [50], [70], failure_entries=[10], suspension_entries=[20]
            ),
            "installed_column='Start (h)'": life([40], [50]),
        },
    ),
    (
        read_life_data,
        "Start,End,Status | 10,50,F | 20,70,S",
        {
            "last_seen_column='Start'": life([], [70], [(10, 50)]),
            "entry_column='Start'": life([50], [70], failure_entries=[10], suspension_entries=[20]),
            "installed_column='Start'": life([40], [50]),
        },
    ),
    (
        read_life_data,
        "Lot,Hours,Lot size,Fails | A,10,7,0 | B,10,7,1",
        {
            "tested_column='Lot size'": life([], [10] * 13, [(0, 10)]),
            "entry_column='Lot size'": life(
                [10], [10], failure_entries=[7], suspension_entries=[7]
            ),
            "ignore_columns='Lot size'": life([10], [10]),
        },
    ),
    (
        read_life_data,
        "Hours,Mode | 10,Seal | 20,Scheduled removal | 30,Did not fail | 30,Did not fail",
        {"failed_code='Seal'": life([10], [20, 30, 30])},
    ),
    (
        read_life_data,
        "Qty,Total hours,Failures | 4,400,0 | 2,100,0",
        {
            "time_column='Total hours'": life(suspensions=[400] * 4 + [100] * 2),
            "total_column='Total hours'": life(suspensions=[100] * 4 + [50] * 2),
        },
    ),
    (
        read_life_data,
        "Lot,Hours,Qty,Failed | A,1000,7,0 | B,1000,7,1",
        {
            "tested_column='Qty'": life([], [1000] * 13, [(0, 1000)]),
            "count_column='Qty'": life([1000] * 7, [1000] * 7),
        },
    ),
    (
        read_life_data,
        "Hours,Status,Weight | 10,F,3 | 20,S,9",
        {
            "count_column='Weight'": life([10] * 3, [20] * 9),
            "count_column=0": life([10], [20]),
        },
    ),
    (
        read_life_data,
        "Hours,Status,Anzahl | 10,F,2 | 20,S,9",
        {
            "count_column='Anzahl'": life([10] * 2, [20] * 9),
            "entry_column='Anzahl'": life([10], [20], failure_entries=[2], suspension_entries=[9]),
            "ignore_columns='Anzahl'": life([10], [20]),
        },
    ),
    (
        read_life_data,
        "Hours,Status,Supplier | 10,F,North Ltd | 20,S,North Ltd | 30,F,South",
        {
            "where='Supplier=North Ltd'": life([10], [20]),
            "ignore_columns='Supplier'": life([10, 30], [20]),
        },
    ),
    (
        read_life_data,
        "Installed,Failure date | 01/02/2022,03/02/2022",
        {
            "date_order='day first'": life([2]),
            "date_order='month first'": life([59]),
        },
    ),
    (read_life_data, "Time,Status | 08:30,F | 14:00,S", {"time_column='Time'": life([8.5], [14])}),
    (
        read_life_data,
        "Hours,Status | 10,Seal | 20,Bearing | 30,Suspended",
        {"failed_code='Seal,Bearing'": life([10, 20], [30])},
    ),
    (
        read_life_data,
        "Hours,Status,Unit | 10,F,days | 20,S,days",
        {"ignore_columns='Unit'": life([10], [20])},
    ),
    (
        read_life_data,
        "Hours | 10 | 20",
        {"every_row='failed'": life([10, 20]), "every_row='survived'": life([], [10, 20])},
    ),
]


def short(value):
    return getattr(value, "__name__", str(value)[:40])


@pytest.mark.parametrize(("reader", "rows", "answers"), QUESTIONS, ids=short)
def test_each_argument_offered_leads_to_its_answer(file, reader, rows, answers):
    path = file(text(rows))
    offered = re.findall(r"\b(\w+)=('[^']*'|\d+)", read(reader, path)[1])
    assert {f"{name}={value}" for name, value in offered} == set(answers)
    for name, value in offered:
        found = read(reader, path, **{name: ast.literal_eval(value)})
        assert found == (answers[f"{name}={value}"], "")


@pytest.mark.parametrize(("reader", "rows", "answers"), QUESTIONS, ids=short)
def test_a_report_offers_the_same_as_flags(file, reader, rows, answers):
    path = str(file(text(rows)))
    kind, raw = "mtbf", {"stop": "time", "confidence": "0.9"}
    if reader is read_pass_fail:
        kind, raw = "success-run", {"confidence": "0.9", "level_column": "0"}
    try:
        said = " ".join(analyse(kind, path, raw).cautions)
    except InputError as error:
        said = str(error)
    flags = [
        shlex.split(flag) for flag in re.findall(r'-p (\w+ (?:"[^"]*"|[\w=]+(?:,\w+)*))', said)
    ]
    assert len(flags) == len(answers)
    for (name, value), due in zip(flags, answers.values(), strict=True):
        results = analyse(kind, path, raw | {name: value}).findings.results
        if reader is read_pass_fail:
            assert (results["n"], results["failures"]) == due
        else:
            assert (results["total_time"], results["failures"]) == (due.total_time, due.failed)


@pytest.mark.parametrize(
    ("reader", "rows", "asks", "answer", "due"),
    [
        (
            read_life_data,
            "days,fail | 200,2 | 500,5 | 900,4",
            "give on_test",
            {"on_test": 13},
            life([], [900] * 2, [(0, 200)] * 2 + [(200, 500)] * 5 + [(500, 900)] * 4),
        ),
        (
            read_life_data,
            "Inspection (h),Cumulative failures | 10,0 | 20,1 | 30,1",
            "give on_test",
            {"on_test": 3},
            life([], [30] * 2, [(10, 20)]),
        ),
        (
            read_pass_fail,
            "launch,damaged,undamaged | 1,2,4 | 2,1,5 | 3,0,6 | 4,0,6",
            "failed_column with .* passed_column",
            {"failed_column": "damaged", "passed_column": "undamaged"},
            (24, 3),
        ),
        (
            read_life_data,
            "Asset,Usage,Repair time (h),Status | P1,2100,4,Failed | P2,9000,0,Running",
            "is no unit's age.*time_column",
            {"time_column": "Usage", "ignore_columns": ["Repair time (h)"]},
            life([2100], [9000]),
        ),
        (
            read_life_data,
            "Usage,Hours in shop,Status | 2100,4,Failed | 9000,0,Running",
            "0 for every unit that survived.*time_column",
            {"time_column": "Usage", "ignore_columns": "Hours in shop"},
            life([2100], [9000]),
        ),
    ],
)
def test_a_question_that_only_the_user_can_fill_in(file, reader, rows, asks, answer, due):
    refused, said = read(reader, file(text(rows)))
    assert refused is None
    assert re.search(asks, said)
    assert read(reader, file(text(rows)), **answer) == (due, "")


@pytest.mark.parametrize(
    ("rows", "options", "asks", "edit", "due"),
    [
        (
            "Asset,Install year,Status | T1,1988,Failed | T2,2001,Running",
            {},
            "calendar years, not ages.*column 'Age'",
            {"Status": "Status,Age", "Failed": "Failed,20", "Running": "Running,9"},
            life([20], [9]),
        ),
        (
            "Lot,Hours,Result | A,10,4/4",
            {},
            "head it .*Passed/Tested",
            {"Result": "Passed/Tested"},
            life([], [10] * 4),
        ),
        (
            "Lot,Hours,Tested,Failures | A,10,4,1 | A,20,4,1",
            {"repeats": "readings"},
            "'Cumulative failures'",
            {"Failures": "Cumulative failures"},
            life([], [20] * 3, [(0, 10)]),
        ),
        (
            "Lot,Hours,Tested,Failures | A,10,4,1 | A,20,4,1",
            {"repeats": "readings"},
            "'New failures'",
            {"Failures": "New failures"},
            life([], [20] * 2, [(0, 10), (10, 20)]),
        ),
        (
            "Found at (h),Status | 20,F | 30,S",
            {},
            "column 'Last seen working'",
            {"Status": "Status,Last seen working", ",F": ",F,10", ",S\n": ",S,\n"},
            life([], [30], [(10, 20)]),
        ),
        (
            "Hours,Mode | 20,Seal | 30,",
            {},
            "write Suspended there",
            {"30,": "30,Suspended"},
            life([20], [30]),
        ),
        (
            "Site,Hours,Tested,Failed | North,10,2,0 | South,10,3,0 | Both,10,5,0",
            {"ignore_columns": "Site"},
            "delete it if it is their total",
            {"Both,10,5,0": ""},
            life([], [10] * 5),
        ),
        (
            "Lot,SS,10 h,20 h | A,4,1,1",
            {},
            "begin their header with 'New failures' or 'Cumulative failures'",
            {"10 h": "Cumulative failures at 10 h"},
            life([], [20] * 3, [(0, 10)]),
        ),
        (
            "Date,Meter (h),Status | 2024-01-01,24,OK | 2024-01-02,48,OK | 2024-01-03,72,OK",
            {},
            "keep only the last row",
            {"2024-01-01,24,OK\n2024-01-02,48,OK\n": ""},
            life([], [72]),
        ),
    ],
)
def test_an_edit_that_is_advised(file, rows, options, asks, edit, due):
    content = text(rows) + "\n"
    assert re.search(asks, read(read_life_data, file(content), **options)[1])
    for old, new in edit.items():
        content = content.replace(old, new)
    assert read(read_life_data, file(content), **options) == (due, "")


def test_repairs_of_four_machines(file):
    path = file(
        text("id,time,status | 1,200,1 | 1,450,1 | 1,700,0 | 2,650,0 | 3,380,1 | 3,720,0 | 4,600,0")
    )
    assert "repeats='repairs'" in read(read_life_data, path, failed_code=1)[1]
    assert "repeats='repairs'" in read(read_life_data, path, failed_code=1, repeats="readings")[1]
    raw = {"failed_code": 1, "repeats": "repairs", "stop": "time", "confidence": 0.9}
    results = analyse("mtbf", str(path), raw).findings.results
    assert (results["total_time"], results["low"]) == pytest.approx((2670, 399.654), rel=2e-6)


@pytest.mark.parametrize(
    ("repeats", "due"), [(None, ([120], [200])), ("readings", ([], [200], [(50, 120)]))]
)
def test_a_unit_that_is_watched_in_stretches_counts_once(file, repeats, due):
    path = file(text("id,entry,time,status | 1,0,50,S | 1,50,120,F | 2,0,200,S"))
    assert read(read_life_data, path, repeats=repeats) == (life(*due), "")


def test_the_units_that_passed_are_not_taken_for_those_tested(file):
    path = file("damaged,undamaged\n2,4\n1,5\n")
    said = read(read_pass_fail, path, failed_column=1, tested_column=2)[1]
    assert "passed_column='undamaged'" in said
    assert read(read_pass_fail, path, failed_column=1) == ((12, 3), "")


def test_a_mode_is_not_chosen_with_where_or_overruled_by_every_row(file):
    path = file(text("Cycles,Mode | 10,Seal | 20,Bearing | 30,Suspended"))
    assert "failed_code='Seal'" in read(read_life_data, path, where={"Mode": "Seal"})[1]
    assert "holds a status" in read(read_life_data, path, every_row="failed")[1]
    assert read(read_life_data, path, failed_code="Seal") == (life([10], [20, 30]), "")


@pytest.mark.parametrize(
    ("header", "cells", "warns"),
    [
        ("Serial", "1041 1077 1002 1150", False),
        ("Unit ID", "9 4 7 1", False),
        ("No.", "1 2 3 4", False),
        ("Pumpe", "P1 P7 P3 P9", False),
        ("Operator", "AB CD AB CD", False),
        ("Remarks", "leak leak none none", False),
        ("Remarks", "leak none leak none", True),
        ("Comment", "12 13 14 99", False),
        ("Date", "2024-01-03 2024-01-03 2024-02-11 2024-02-11", False),
        ("Temperature", "85 85 85 85", False),
        ("Model", "X2 X2 X2 X2", False),
        ("Verdict", "Fail Fail Pass Pass", False),
        ("Verdict", "Fail Fail Fail Pass", True),
        ("Temperature", "85 85 125 125", True),
        ("Condition", "85C 85C 125C 125C", True),
        ("Lot", "A A B B", True),
        ("Subset ID", "A A B B", True),
        ("Subset ID", "A A A A", False),
        ("Supplier name", "Acme Acme Bolt Bolt", True),
        ("Barcode", "10231 10248 10900 11007", False),
        ("#", "1 2 3 4", False),
        ("#", "1 2 40 7", True),
        ("Plant", "East West East West", True),
        ("Stück", "77 77 77 77", True),
        ("x", "0.3 1.9 2.2 0.8", True),
        ("", "3 9 2 8", True),
    ],
)
def test_which_extra_columns_warn(file, header, cells, warns):
    rows = zip(["10,F", "20,F", "30,S", "40,S"], cells.split(), strict=True)
    path = file("\n".join([f"Hours,Status,{header}", *map(",".join, rows)]))
    for reader, due in ((read_life_data, life([10, 20], [30, 40])), (read_pass_fail, (4, 2))):
        named = {"status_column": "Status"}
        data, said = read(reader, path, **named)
        assert (data, bool(said)) == (due, warns)
        assert read(reader, path, **named, ignore_columns=[3]) == (due, "")


@pytest.mark.parametrize("header", ["Lot,Hours,Qty,Failed", "Rig,Hours,Qty,Failures"])
def test_a_few_units_that_failed_together_are_read_as_before_with_a_warning(file, header):
    data, said = read(read_life_data, file(text(f"{header} | A,10,2,1 | A,20,2,1 | A,30,9,0")))
    assert data == life([10, 10, 20, 20], [30] * 9)
    assert "tested_column='Qty' for one" in said


def test_only_a_total_is_shared_among_a_rows_units(file):
    rows, each = " | 10,F,2 | 30,S,3", life([10] * 2, [30] * 3)
    assert read(read_life_data, file(text(f"Unit age,Status,Qty{rows}"))) == (each, "")
    data, said = read(read_life_data, file(text(f"Unit hours,Status,Qty{rows}")))
    assert (data, "total_column='Unit hours'" in said) == (each, True)
    path = file(text(f"Device hours,Status,Qty{rows}"))
    assert read(read_life_data, path, time_column=1) == (life([5] * 2, [10] * 3), "")


def test_left_and_right_are_a_status_only_under_such_a_header(file):
    path = file(text("Hours,Side | 10,Left | 20,Right | 30,Left"))
    assert read(read_life_data, path)[0] is None
    assert read(read_life_data, path, every_row="survived")[0] == life([], [10, 20, 30])


def test_the_survivors_at_each_inspection_are_not_added_up(file):
    path = file(text("Inspection (h),Failed,Survivors | 10,2,8 | 20,1,7"))
    assert "repeats='readings'" in read(read_life_data, path)[1]
    due = life([], [20] * 7, [(0, 10), (0, 10), (10, 20)])
    assert read(read_life_data, path, repeats="readings") == (due, "")


def test_two_lots_may_use_the_same_numbers(file):
    path = file(text("Lot,Serial,Result | A,1,Pass | A,2,Pass | B,1,Pass | B,2,Fail"))
    assert read(read_pass_fail, path)[0] == (4, 1)


def test_a_warning_points_at_the_callers_line(file):
    with pytest.warns(DataWarning, match="data.csv: column 'x'") as raised:
        read_life_data(file("hours,status,x\n1,F,7.5\n2,S,3\n"))
    assert raised[0].filename == __file__


def test_a_line_that_is_no_unit_in_a_bare_list(file):
    path = file("Serial\nP1\nP2\nP3\nChecked and signed\n")
    assert "row 5" in read(read_pass_fail, path, every_row="survived")[1]
