"""From an XLSX workbook to rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache, partial
from typing import Any

from zfr._core.checks import InputError
from zfr.tables._load import MOST_ROWS, Row, Stored, cell_text, too_large

MOST_UNPACKED = 256 * 2**20
MOST_CELLS = 5_000_000
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


class Uncalculated(str):
    """A formula with no result that can be trusted."""

    __slots__ = ()


def _text(cell: Any) -> str:
    """The cell as it is shown, where its format changes what its number means."""
    from openpyxl.utils.datetime import to_excel

    value = cell.value
    if isinstance(value, int | float | datetime) and not isinstance(value, bool):
        shown = _LITERAL.sub("", cell.number_format or "")
        if not isinstance(value, datetime):
            return Stored(f"{100 * value:.15g}%" if "%" in shown else value)
        if value.year < 1904 and not re.search("[dy]", shown.lower()):  # over 24 h, as h:mm
            value = timedelta(days=to_excel(value))  # type: ignore[no-untyped-call]
    return cell_text(value)


def _sheet_rows(formulas: Any, results: Callable[[], Any], stale: bool) -> Iterator[Row]:
    """Rows of values. A formula that was never calculated stays, to be reported as a bad cell.

    A program that cannot calculate stores 0 for each result, and marks the workbook as ``stale``.
    """
    formulas.reset_dimensions()  # some programs record too small a range
    saved: Iterator[Any] | None = None
    zeros: dict[int, list[tuple[list[str], Uncalculated]]] = {}
    calculated: set[int] = set()
    for number, cells in enumerate(formulas.iter_rows(), 1):
        row = [_text(cell) for cell in cells]
        if places := [i for i, cell in enumerate(cells) if cell.data_type == "f"]:
            if saved is None:
                (values := results()).reset_dimensions()
                saved = enumerate(values.iter_rows(), 1)
            found = next(one for place, one in saved if place == number)
            for i in places:
                formula = Uncalculated(row[i] if row[i].startswith("=") else "=")
                missing = found[i].value is None and found[i].data_type != "str"
                row[i] = formula if missing else _text(found[i])
                if stale and row[i] in ("0", "0%"):
                    zeros.setdefault(i, []).append((row, formula))
                elif row[i] and not missing:
                    calculated.add(i)
        yield number, row
    for i in zeros.keys() - calculated:
        for row, formula in zeros[i]:
            row[i] = formula


def _is_stale(raw: bytes) -> bool:
    """Whether the workbook asks to be calculated on opening. One too large is refused."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise too_large("the workbook, unpacked,", f"{MOST_UNPACKED >> 20} MB")
        if "xl/workbook.xml" not in archive.namelist():
            return False
        settings = archive.read("xl/workbook.xml")
    return bool(re.search(rb'fullCalcOnLoad="(1|true)"|calcMode="manual"', settings))


def workbook(raw: bytes, sheet: str | int | None) -> dict[str, list[Row]]:
    """The rows of every sheet, or of the one given by its name or its number from 1."""
    try:
        import openpyxl
    except ImportError:
        raise InputError("XLSX needs openpyxl: pip install openpyxl, or save as CSV") from None

    @cache
    def book(data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=data_only)

    found: dict[str, list[Row]] = {}
    try:
        stale, cells = _is_stale(raw), 0
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles that openpyxl lacks
            for name in _chosen([page.title for page in book(False).worksheets], sheet):
                found[name] = []
                results = partial(lambda title: book(True)[title], name)
                for row in _sheet_rows(book(False)[name], results, stale):
                    cells += max(len(row[1]), 1)
                    if row[0] > MOST_ROWS or cells > MOST_CELLS:
                        limit = f"{MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
                        raise too_large("the workbook", limit)
                    found[name].append(row)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each raise their own kinds
        raise InputError(f"this is not a readable XLSX workbook ({error})") from error
    return found


def _chosen(names: list[str], sheet: str | int | None) -> list[str]:
    if sheet is None:
        return names
    wanted = str(sheet).strip().casefold()
    chosen = [name for name in names if name.strip().casefold() == wanted]
    chosen = chosen or [name for place, name in enumerate(names, 1) if str(place) == wanted]
    if not chosen:
        raise InputError(f"there is no sheet {sheet!r}: the sheets are {', '.join(names)}")
    return chosen
