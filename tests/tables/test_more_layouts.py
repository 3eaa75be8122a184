"""Read points, Nevada charts, ticks, run-outs and removals. Expected data are worked by hand."""

import datetime as dt

import openpyxl
import pytest
from helpers import lines
from openpyxl.styles import Font

from zfr import DataWarning, InputError, LifeData, read_life_data, read_pass_fail
from zfr._core.life_data import grouped

pytestmark = pytest.mark.filterwarnings("error::zfr.DataWarning")


def life(failures=(), suspensions=(), intervals=()):
    return grouped(LifeData(failures=failures, suspensions=suspensions, intervals=intervals))


@pytest.fixture
def read(file):
    def run(rows, reader=read_life_data, **options):
        data = reader(file(lines(rows)), **options)
        return grouped(data) if reader is read_life_data else (data.tested.sum(), data.failed.sum())

    return run


@pytest.mark.parametrize(
    "rows",
    [
        "Lot,Sample size,168 h,500 h,1000 h | A,2,0,0,0 | B,3,0,1,0",
        "Lot,SS,1000 hrs,168 hrs,500 hrs | A,2,0,0,0 | B,3,0,0,1",
        "Lot,Qty,Failures at,, | ,,168 h,500 h,1000 h | A,2,0,0,0 | B,3,0,1,0",
        "Lot,Qty,Cumulative fails @ 168 h,500 h,1000 h | A,2,0,0,0 | B,3,0,1,1 | Total,5,0,1,1",
        "Lot,168 h,500 h,1000 h | A,0/2,0/2,0/2 | B,0/3,1/3,0/2",
        "Serial,0 h,168 h,500 h,1000 h | U1,OK,OK,Fail,-" + " | U{},OK,OK,OK,OK" * 4,
    ],
)
def test_a_column_for_each_read_point(read, rows):
    rows = rows.format(2, 3, 4, 5)
    assert read(rows) == life([], [1000] * 4, [(168, 500)])
    assert read(rows, read_pass_fail, level_column=0) == (5, 1)


def test_a_lot_is_credited_only_up_to_its_last_reading(read):
    assert read("Lot,SS,168 h,500 h | A,1,0,0 | B,2,0,") == life([], [168, 168, 500])


def test_units_that_vanish_between_read_points_are_doubted(read):
    with pytest.warns(DataWarning, match="row 2, units that had not failed are missing"):
        assert read("Lot,168 h,500 h | A,0/3,0/2") == life([], [168, 500, 500])


@pytest.mark.parametrize(
    "months",
    [
        ("Mar", "Apr", "May"),
        ("November", "December", "January"),
        ("2023-11", "2023-12", "2024-01"),
        ("Dec-23", "Jan-24", "Feb-24"),
    ],
)
def test_a_nevada_chart(read, months):
    rows = "Month shipped,Shipped,{1},{2} | {0},4,1,2 | {1},3,,1".format(*months)
    assert read(rows) == life([], [2, 1, 1], [(0, 1), (1, 2), (1, 2), (0, 1)])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Month,Shipped,Apr,Jun | Mar,9,1,1", "months that follow each other"),
        ("Month,Shipped,Apr,May | Mar,9,1,1 | May,9,1,0", "a return before the shipment"),
        ("Month,Shipped,Apr,May | Jan,9,1,1", "returns of its first months are missing"),
        ("Month,Shipped,Apr,May | Mar,9,1,1 | nan,9,,1", "'nan' is not a month"),
        ("Month,Shipped,Apr,May | Mar,3,2,2", "fewer than the units that were returned"),
        ("Lot,SS,168 h,500 h,1000 h | A,7,0,1 (EOS),0", r"'1 \(EOS\)' is not a number"),
        ("Lot,SS,Fails at 168 h,500 h,1000 h | A,7,0,0,0 | B,7,one,0,0", "'one' is not a number"),
        ("Unit,1 h,2 h,3 h | U1,OK,open,OK | U2,OK,2 V,OK", "'open' does not say whether"),
        ("Lot,Tested,Failed", "no rows of data"),
        ("Lot,168 h,500 h | A,0,0", "nothing counts each row's units"),
        ("Lot,SS,168 h,50 days | A,7,0,0", "all in one unit"),
        ("Lot,SS,0 h,168 h | A,7,1,0", "a failure before the test"),
        ("Unit,Hours,Pass,Fail | U1,5,x, | U2,5,x,x", "row 3.*mark one column"),
        ("Unit,Hours,Pass,Fail | U1,5,x, | U2,5,,", "row 3.*mark one column"),
        ("Cycles,Remarks | 10, | 50,run-out", "give every_row='failed'"),
        ("Installed,Removed,Reason | 2021-01-01,2022-01-01,", "why the unit was removed"),
    ],
)
def test_what_does_not_fit_is_refused(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(rows)


@pytest.mark.parametrize("headers", ["Pass,Fail", "OK,NOK", "Passed,Failed"])
@pytest.mark.parametrize("tick", ["X", "✓", "1"])
def test_ticks(read, headers, tick):
    rows = f"Unit,{headers} | U1,{tick}, | U2,,{tick} | U3,{tick}, | | Tested by:,Lab,"
    assert read(rows, read_pass_fail) == (3, 1)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("Cycles to failure,Remarks | 10, | 20,crack at the toe | 50,Run-out | 50,no failure", {}),
        ("Cycles,Remarks | 10, | 20, | 50,runout | 50,runout", {"every_row": "failed"}),
        ("Cycles | 10 | 20 | 50 | 50", {"runout": 50}),
        ("10 | 20 | 50 | 50", {"runout": 45, "every_row": "failed"}),
        ("Cycles,Status | 10,F | 20,F | 50,F | 50,S", {"runout": 50}),
        ("# rig 2 | # runout, cycles | 0\t10 | 0\t20 | 1\t50 | 1\t50", {}),
        ("# cycles status | 10 F | 20 F | 50 S | 50 S", {}),
    ],
)
def test_run_outs(read, rows, options):
    assert read(rows, **options) == life([10, 20], [50, 50])


@pytest.mark.parametrize("header", ["Suspended at", "Still running at"])
def test_a_column_for_the_age_at_each_end(read, header):
    assert read(f"Disc,Failed at (km),{header} (km) | D1,,90 | D2,70,") == life([70], [90])


def test_removal_reasons(read):
    rows = (
        "Asset,Install date,Removal date,Removal reason | P1,2021-01-01,2021-01-11,Seal leak"
        " | P2,2021-01-01,, | P3,2021-01-01,2021-01-21,Preventive"
    )
    assert read(rows, as_of="2021-01-31") == life([10], [20, 30])


@pytest.mark.parametrize("second", [1, 2])
def test_failures_per_vehicle_give_a_total_time(read, second):
    rows = f"Vehicle,Operating hours,Number of failures | T1,420,0 | T2,390,{second} | T3,510,1"
    with pytest.warns(DataWarning, match="an MTBF and no life"):
        data = read(rows)
    assert (data.total_time, data.failed) == (1320, second + 1)
    with pytest.raises(InputError, match="on_test is for one group"):
        read(rows, on_test=3)


@pytest.mark.parametrize("order", ["Hours,Failures,Qty | 100,1,5", "Hours,Qty,Failures | 100,5,1"])
def test_the_order_of_a_count_and_its_failures_does_not_matter(read, order):
    assert read(order) == life([], [100] * 4, [(0, 100)])


@pytest.mark.parametrize("epoch", [dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)])
@pytest.mark.parametrize(
    ("stored", "code", "age", "unit"),
    [
        (60.5, "h:mm", 1452, "hours"),
        (59.5, "[h]:mm:ss", 1428, "hours"),
        (1000, '0" min"', 1000, "minutes"),
        (1.25, "#,##0.00\\ \\h", 1.25, "hours"),
    ],
)
def test_a_number_format_gives_the_unit(tmp_path, epoch, stored, code, age, unit):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["Run time", "Status"])
    book.active.append([stored, "Failed"])
    book.active["A2"].number_format = code
    book.save(tmp_path / "a.xlsx")
    data = read_life_data(tmp_path / "a.xlsx")
    assert (data.failures.tolist(), data.unit) == ([age], unit)


def test_empty_cells_that_have_a_format_do_not_count_towards_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("zfr.tables._load.grid.MOST_CELLS", 1000)
    book = openpyxl.Workbook()
    book.active.append(["Hours", "Status"])
    for row in range(2, 12):
        book.active.append([row, "F"])
        book.active.cell(row, 16_384).font = Font(bold=True)
    book.save(tmp_path / "a.xlsx")
    assert read_life_data(tmp_path / "a.xlsx").failed == 10


def test_a_long_cell_is_no_open_quotation(file):
    path = file(f'Hours,Status,Remarks\n10,F,"{"word " * 40_000}"\n20,S,\n')
    assert read_life_data(path) == LifeData(failures=[10], suspensions=[20])


@pytest.mark.extended
def test_a_file_as_large_as_the_first_release_read(tmp_path):
    """Nearly 25 million cells, and over 200 MB."""
    with (tmp_path / "a.csv").open("w", encoding="utf-8") as file:
        file.write("Hours,Status" + "".join(f",Note {n}" for n in range(21)) + "\n")
        file.writelines(f"{row + 1},F{',see page' * 21}\n" for row in range(1_080_000))
    assert read_life_data(tmp_path / "a.csv").failed == 1_080_000
