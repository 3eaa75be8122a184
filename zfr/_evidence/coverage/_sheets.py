"""How often a report passes a sheet that it should not, and stops at one that it should pass.

Each file in ``sheets`` is a set of invented cases. A case is a "trap" or is "sound", and has a
report, its parameters, and either the ``text`` of a file or the tabs of a workbook.
"""

import csv
import re
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from zfr import InputError, LifeData, PassFailData
from zfr.reports import analyse

SETS = sorted(Path(__file__).with_name("sheets").glob("*.toml"))
#: What became of a case. A sound sheet should pass, and a trap should not.
REFUSED, DENIED, PASSED, MISREAD = "refused", "denied", "passed", "misread"
_ERRORS = {
    "Traps that passed": ("trap", PASSED),
    "Sound: no PASS": ("sound", DENIED),
    "Sound: not read": ("sound", REFUSED),
    "Sound: misread": ("sound", MISREAD),
}


class Trial(NamedTuple):
    """What became of one case, and all that the report said."""

    group: str
    kind: str
    name: str
    outcome: str
    said: str


def cases(path: Path) -> list[dict[str, Any]]:
    return list(tomllib.loads(path.read_text(encoding="utf-8"))["case"])


def _value(text: str) -> object:
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return date.fromisoformat(text)
    if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", text):
        return float(text) if "." in text else int(text)
    return text or None


def _workbook(tabs: list[dict[str, Any]], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Font

    book: Any = Workbook()
    book.remove(book.active)
    for tab in tabs:
        sheet = book.create_sheet(tab["name"])
        for row in csv.reader(tab["text"].splitlines()):
            sheet.append([_value(text) for text in row])

        def cells(span: str, sheet: Any = sheet) -> Iterator[Any]:
            return (
                cell for row in sheet[span if ":" in span else f"{span}:{span}"] for cell in row
            )

        for cell in [cell for span in tab.get("struck", []) for cell in cells(span)]:
            cell.font = Font(strike=True)
        for span, code in tab.get("formats", {}).items():
            for cell in cells(span):
                cell.number_format = code
        for place, text in tab.get("comments", {}).items():
            sheet[place].comment = Comment(text, "")
        for number in tab.get("hidden_rows", []):
            sheet.row_dimensions[number].hidden = True
        sheet.sheet_state = "hidden" if tab.get("hidden") else "visible"
    book.save(path)


def written(case: dict[str, Any], folder: Path) -> Path:
    """A case's file."""
    if "text" in case:
        (path := folder / "sheet.csv").write_text(case["text"], encoding="utf-8")
    else:
        _workbook(case["tab"], path := folder / "sheet.xlsx")
    return path


def _totals(data: Any) -> dict[str, float]:
    if isinstance(data, LifeData):
        units = data.failed + data.survived
        return {"units": units, "failures": data.failed, "total_time": data.total_time}
    if isinstance(data, PassFailData):
        return {"units": data.tested.sum(), "failures": data.failed.sum()}
    return {"units": data.n}


def _outcome(case: dict[str, Any], path: Path) -> tuple[str, str]:
    try:
        found = analyse(case["report"], str(path), case["parameters"])
    except InputError as error:
        return REFUSED, str(error)
    assert found.reading is not None
    said = "\n".join([*found.cautions, *found.reading.unused])
    if found.findings.verdict != "met":
        return DENIED, said
    totals, truth = _totals(found.data), case.get("truth", {})
    if found.reading.is_totals:  # a machine that was mended is no further unit
        totals["units"] = found.data.survived
    right = all(
        abs(totals[name] - truth[name]) <= 1e-4 * truth[name] for name in totals.keys() & truth
    )
    return PASSED if right else MISREAD, said


def trials(path: Path) -> Iterator[Trial]:
    """Run each case of a set."""
    with tempfile.TemporaryDirectory() as folder:
        for case in cases(path):
            yield Trial(
                path.stem, case["class"], case["name"], *_outcome(case, written(case, Path(folder)))
            )


def rates(found: list[Trial]) -> list[list[str]]:
    """A row for each set, under a header."""
    rows = [["Set", *_ERRORS]]
    for group in dict.fromkeys(trial.group for trial in found):
        sizes = Counter(trial.kind for trial in found if trial.group == group)
        counts = Counter((trial.kind, trial.outcome) for trial in found if trial.group == group)
        rows.append([group, *(f"{counts[one]} of {sizes[one[0]]}" for one in _ERRORS.values())])
    return rows
