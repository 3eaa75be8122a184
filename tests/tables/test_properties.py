"""Seeded sheets, whose data are known because they were drawn before the sheet was written."""

import csv
import inspect
import io
import random
from dataclasses import dataclass, field

import openpyxl
import pytest
from openpyxl.comments import Comment

import zfr
from zfr.tables import LIFE, PASS_FAIL, VALUES, File, options_of, read_table


@dataclass
class Sheet:
    """Columns by header, the data that they hold, and the cells of a true total."""

    reader: str
    columns: dict
    due: tuple
    total: dict
    above: list = field(default_factory=list)
    below: list = field(default_factory=list)

    def rows(self):
        body = zip(*self.columns.values(), strict=True)
        below = [
            [row.get(h, "") for h in self.columns] if type(row) is dict else row
            for row in self.below
        ]
        return [*self.above, list(self.columns), *map(list, body), *below]

    def file(self, delimiter=","):
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(self.rows())
        return File("a.csv", text.getvalue().encode())


def drawn(seeded, failures=True):
    size = seeded.randint(4, 12)
    names = [f"V{101 + unit}" for unit in range(size)]
    hours = seeded.sample(range(100, 5000), size)
    lost = [int(failures and seeded.random() < 0.3) for _ in names]
    counts = [seeded.randint(5, 80) for _ in names]
    kinds = ["life", "results", "lots", "read points", "values"]
    kind = seeded.choice(kinds if failures else kinds[:-1])
    if kind == "life":
        status = [["Suspended", "Failed"][one] for one in lost]
        columns = {"Serial": names, "Hours": hours, "Status": status}
        return Sheet(LIFE, columns, (size, sum(lost), sum(hours)), {"Hours": sum(hours)})
    if kind == "results":
        columns = {"Serial": names, "Result": [["Pass", "Fail"][one] for one in lost]}
        return Sheet(PASS_FAIL, columns, (size, sum(lost)), {})
    total = {"Qty": sum(counts)}
    if kind == "lots":
        columns = {"Lot": names, "Qty": counts, "Failures": lost}
        return Sheet(PASS_FAIL, columns, (sum(counts), sum(lost)), total | {"Failures": sum(lost)})
    if kind == "read points":
        columns = {"Lot": names, "Qty": counts, "100 h": [0] * size, "500 h": lost}
        due = (sum(counts), sum(lost), 500 * sum(counts) - 400 * sum(lost))
        return Sheet(LIFE, columns, due, total | {"100 h": 0, "500 h": sum(lost)})
    return Sheet(
        VALUES, {"Serial": names, "Force (N)": hours}, (*hours,), {"Force (N)": sum(hours)}
    )


def totals(data):
    if isinstance(data, zfr.LifeData):
        return data.failed + data.survived, data.failed, data.total_time
    if isinstance(data, zfr.PassFailData):
        return data.tested.sum(), data.failed.sum()
    return tuple(data.values)


def add_column(sheet, header, cells):
    size = len(next(iter(sheet.columns.values())))
    sheet.columns[header] = [cells[row % len(cells)] for row in range(size)]


def shuffle(sheet, seeded):
    sheet.columns = dict(seeded.sample(list(sheet.columns.items()), len(sheet.columns)))


HARMLESS_COLUMNS = {
    "Operator": ["AB", "CD"],
    "Test date": ["2024-03-04", "2024-03-19"],
    "Remarks": ["", "no leak", "OK", ""],
    "Customer": ["Total Pumps"],
    "Part number": ["123-456"],
}
TITLES = [["Leak test"], ["Report no:", "TR-17"], ["# rig 2"], ["Criterion: no crack or leak"], []]
TOTALS = ["Total", "Grand total", "Summe", "Yhteensä", "Both lines", ""]


def test_order_harmless_columns_titles_and_true_totals_never_change_the_data():
    seeded = random.Random(24)
    for _ in range(300):
        sheet = drawn(seeded)
        names = next(iter(sheet.columns))
        for header in seeded.sample(sorted(HARMLESS_COLUMNS), seeded.randint(0, 3)):
            add_column(sheet, header, HARMLESS_COLUMNS[header])
        sheet.above = seeded.sample(TITLES, seeded.randint(0, 3))
        if sheet.total and seeded.random() < 0.6:
            sheet.below.append(sheet.total | {names: seeded.choice(TOTALS)})
        if seeded.random() < 0.3:
            sheet.below += [[], ["Approved by:", "Quality"]]
        shuffle(sheet, seeded)
        file = sheet.file(seeded.choice(",;\t"))
        reading = read_table(file, sheet.reader, {})
        assert (totals(reading.data), reading.doubts) == (sheet.due, []), file.content.decode()


FAILURES = ["FAILED", "leaked at the seal", "housing cracked", "ausgefallen", "would not start"]
PLACES = ["remark", "operator", "title", "footer", "beside", "comment", "sheet", "hidden", "block"]


@pytest.mark.parametrize("place", PLACES)
def test_a_failure_anywhere_in_the_file_is_doubted_and_quoted(place):
    seeded = random.Random(place)
    for _ in range(15):
        sheet, words = drawn(seeded, failures=False), seeded.choice(FAILURES)
        size = len(next(iter(sheet.columns.values())))
        row = seeded.randrange(size)
        if place in ("remark", "operator"):
            usual = "AB" if place == "operator" else ""
            add_column(sheet, place.title(), [words if i == row else usual for i in range(size)])
        shuffle(sheet, seeded)
        line = [f"V{101 + row}", words]
        sheet.above = [[" ".join(line)]] if place == "title" else []
        sheet.below = {
            "footer": [[], [" ".join(line)]],
            "block": [[], ["Item", "Finding"], line],
        }.get(place, [])
        book = openpyxl.Workbook()
        for cells in sheet.rows():
            book.active.append(cells)
        if place == "beside":
            book.active.cell(row + 2, len(sheet.columns) + 2, words)
        if place == "comment":
            book.active.cell(row + 2, 1).comment = Comment(words, "")
        if place in ("sheet", "hidden"):
            other = book.create_sheet("Notes")
            other.sheet_state = "visible" if place == "sheet" else "hidden"
            other.append(["Item", "Finding"])
            other.append(line)
            other.append(["Rig", "Photos are on file"])
            other.append(["Oven", "Set by the day shift"])
        book.save(content := io.BytesIO())
        reading = read_table(File("a.xlsx", content.getvalue()), sheet.reader, {})
        assert totals(reading.data) == sheet.due, sheet.rows()
        assert words in " ".join(reading.doubts), sheet.rows()


def test_any_other_text_is_quoted_word_for_word():
    seeded = random.Random(5)
    for _ in range(100):
        sheet, words = drawn(seeded), "".join(seeded.choices("qxz<&é ", k=12)).strip() + " zq"
        place = seeded.choice(["above", "below", "column"])
        if place == "column":
            add_column(sheet, seeded.choice(["Remarks", "Misc"]), ["", "", words, ""])
        else:
            setattr(sheet, place, [[], [words], []])
        reading = read_table(sheet.file(), sheet.reader, {})
        assert totals(reading.data) == sheet.due, sheet.rows()
        assert words.strip() in " ".join(reading.doubts + reading.cautions + reading.unused)


@pytest.mark.parametrize(
    ("function", "reader"),
    [(zfr.read_life_data, LIFE), (zfr.read_pass_fail, PASS_FAIL), (zfr.read_measurements, VALUES)],
)
def test_a_reader_takes_and_documents_the_one_list_of_options(function, reader):
    assert {*inspect.signature(function).parameters} == {"path", *options_of(reader)}
    assert all(f"    {name}: " in function.__doc__ for name in options_of(reader))
