"""The blank sheets of zfr template."""

import numpy as np
import openpyxl
import pytest

from zfr.cli import main
from zfr.reports import KINDS
from zfr.tables import LIFE, PASS_FAIL, TEMPLATES, VALUES, read_table

READERS = {"pass-fail": PASS_FAIL, "levels": PASS_FAIL, "measurements": VALUES}


@pytest.fixture
def template(tmp_path):
    def write(kind):
        assert main(["template", kind, "--out", str(tmp_path / "a.xlsx")]) == 0
        return tmp_path / "a.xlsx"

    return write


@pytest.mark.parametrize(
    "kind", sorted({*TEMPLATES, *(kind for kind in KINDS if KINDS[kind].reader)})
)
def test_each_reads_with_no_option_and_no_caution(template, kind):
    reader = KINDS[kind].reader if kind in KINDS else READERS.get(kind, LIFE)
    reading = read_table(template(kind), reader, {})
    assert reading.doubts + reading.cautions == []
    assert "Example: replace this row" in " ".join(reading.unused)


@pytest.mark.parametrize("kind", [kind for kind, one in TEMPLATES.items() if one.words])
def test_every_allowed_word_is_read_and_a_leftover_example_is_doubted(template, kind):
    book = openpyxl.load_workbook(path := template(kind))
    sheet = book["Results"]
    (choices,) = sheet.data_validations.dataValidation
    words = choices.formula1.strip('"').split(",")
    assert words == [cell.value for cell in book["Status words"]["A"]]
    _, *between, _, _ = (cell.value for cell in sheet[2])
    for number, word in enumerate(words):
        sheet.append([f"A00{number + 2}", *between, word])
    book.save(path)
    assert "Example: replace this row" in read_table(path, READERS.get(kind, LIFE), {}).doubts[0]
    sheet.delete_rows(2)
    book.save(path)
    reading = read_table(path, READERS.get(kind, LIFE), {})
    assert (np.sum(reading.data.failed), reading.doubts) == (1, [])


def test_a_file_is_never_replaced_and_a_wrong_kind_lists_the_right_ones(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lots.xlsx").write_text("mine", encoding="utf-8")
    commands = [["lots"], ["lot"], ["lots", "--out", "a.csv"]]
    assert [main(["template", *words]) for words in commands] == [2, 2, 2]
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == ["mine"]
    assert "read-points, for the failures" in capsys.readouterr().err
