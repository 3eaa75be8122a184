"""From an XLSX workbook to a grid for each sheet."""

import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import cache, partial
from typing import Any, NamedTuple
from xml.etree import ElementTree

from zfr._core.checks import InputError
from zfr.tables._cells.numbers import Stored, Uncalculated
from zfr.tables._cells.units import is_unit
from zfr.tables._load import grid
from zfr.tables._load.grid import Grid, Place, too_large

_LITERAL = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|[_*].')
_INVISIBLE = re.compile(f"[{grid.INVISIBLE}\0]")


def cell_text(value: object) -> str:
    """A value from a workbook or a data frame, as the text that a file would hold."""
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value).total_seconds(), 3), 60)
        sign = "-" if value < timedelta(0) else ""
        fraction = f"{seconds:06.3f}".removesuffix(".000")
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{fraction}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(value)
    text = "" if value is None else _INVISIBLE.sub("", str(value)).strip()
    return text.removesuffix(" 00:00:00")


class _Style(NamedTuple):
    """What a cell's format does to the meaning of its number, and how its text looks."""

    show: Callable[[float], str]
    struck: bool
    red: bool


def _number_format(code: str, epoch: Any) -> Callable[[float], str]:
    from openpyxl.utils.datetime import from_excel

    def date(value: float) -> str:
        in_calendar = 0 <= value < 2_958_466
        return cell_text(from_excel(value, epoch) if in_calendar else value)

    code = code.split(";")[0]
    bare = _LITERAL.sub("", code).lower().replace("general", "0")
    if "%" in bare:
        return lambda value: Stored(f"{100 * value:.15g}%")
    if not re.search(r"^[^:]*[0#?]", bare):
        if re.search("[dy]|mmm", bare):
            return date
        if re.search(r"[hms]\]?:|\[[hms]", bare):  # the hours run on past 24, whatever is shown
            return lambda value: cell_text(timedelta(days=value))
    added = re.sub(r'["\\]|\[[^\]]*\]|[_*].|[0#?.,]|General', "", code).strip()
    if added in ("<", ">", "≤", "≥"):
        return lambda value: Stored(f"{added}{value}")
    if added == "+" or is_unit(added):
        return lambda value: Stored(f"{value} {added}")
    return Stored


def _is_red(colour: Any) -> bool:
    if colour is None or colour.type != "rgb":
        return False
    red, green, blue = bytes.fromhex(colour.rgb[-6:])
    return red > 150 and red - max(green, blue) > 45 and abs(green - blue) < 40


class _Sheet:
    """Gathers one sheet's rows of text, and the places of the cells that stand out."""

    def __init__(self, formulas: Any, results: Callable[[], Any], stale: bool) -> None:
        self._formulas, self._results, self._stale = formulas, results, stale
        self._styles: dict[int, _Style] = {}
        self.struck: set[Place] = set()
        self.red: set[Place] = set()

    def _text(self, cell: Any) -> str:
        if cell.value is None:
            return ""
        if (style := self._styles.get(cell._style_id)) is None:
            fill = cell.fill.fgColor if getattr(cell.fill, "patternType", None) else None
            style = self._styles[cell._style_id] = _Style(
                _number_format(cell.number_format or "", self._formulas.parent.epoch),
                bool(cell.font.strike),
                _is_red(fill) or _is_red(cell.font.color),
            )
        if style.struck:
            self.struck.add((cell.row - 1, cell.column - 1))
        if style.red:
            self.red.add((cell.row - 1, cell.column - 1))
        return style.show(cell.value) if cell.data_type == "n" else cell_text(cell.value)

    def rows(self) -> Iterator[list[str]]:
        """Rows of values. A formula that was never calculated stays, to be reported as a bad cell.

        A program that cannot calculate stores 0 for each result, and marks the workbook as stale.
        """
        self._formulas.reset_dimensions()  # some programs record too small a range
        saved: Iterator[Any] | None = None
        zeros: dict[int, list[tuple[list[str], Uncalculated]]] = {}
        calculated: set[int] = set()
        for number, cells in enumerate(self._formulas.iter_rows()):
            filled = [cell for cell in cells if cell.value is not None]
            row = [""] * (filled[-1].column if filled else 0)
            for cell in filled:
                row[cell.column - 1] = self._text(cell)
            if places := [cell.column - 1 for cell in filled if cell.data_type == "f"]:
                if saved is None:
                    (values := self._results()).reset_dimensions()
                    saved = enumerate(values.iter_rows())
                found = next(one for place, one in saved if place == number)
                for i in places:
                    formula = Uncalculated(row[i] if row[i].startswith("=") else "=")
                    missing = found[i].value is None and found[i].data_type != "str"
                    row[i] = formula if missing else self._text(found[i])
                    if self._stale and re.fullmatch(r"0(%| \D+)?|0:00:00", row[i]):
                        zeros.setdefault(i, []).append((row, formula))
                    elif row[i] and not missing:
                        calculated.add(i)
            yield row
        for i in zeros.keys() - calculated:
            for row, formula in zeros[i]:
                row[i] = formula


def _attached(archive: zipfile.ZipFile, sheet: Any) -> tuple[dict[Place, str], tuple[str, ...]]:
    """A sheet's comments and text boxes, which openpyxl leaves out when it reads row by row."""
    from openpyxl.packaging.relationship import get_dependents, get_rels_path
    from openpyxl.utils.cell import coordinate_to_tuple

    def text(element: ElementTree.Element) -> str:
        whole = " ".join(" ".join(one.text or "" for one in element.iterfind(".//{*}t")).split())
        return re.sub(r"^\[Threaded comment\].*?Comment: ", "", whole)

    comments, boxes = {}, list[str]()
    links = get_rels_path(sheet._worksheet_path)  # type: ignore[no-untyped-call]
    for link in get_dependents(archive, links) if links in archive.namelist() else ():
        if link.Type.endswith(("/comments", "/drawing")) and link.target in archive.namelist():
            tree = ElementTree.fromstring(archive.read(link.target))
            for comment in tree.iterfind(".//{*}comment"):
                row, column = coordinate_to_tuple(comment.attrib["ref"].split(":")[0])
                comments[row - 1, column - 1] = text(comment)
            boxes += map(text, tree.iterfind(".//{*}txBody"))
    return comments, tuple(filter(None, boxes))


def _grids(raw: bytes, archive: zipfile.ZipFile) -> Iterator[Grid]:
    import openpyxl

    @cache
    def book(data_only: bool) -> Any:
        opened: Any = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=data_only)
        opened._date_formats = set()  # as dates, 1,428 and 1,452 hours would be the same day
        return opened

    if sum(member.file_size for member in archive.infolist()) > grid.MOST_BYTES:
        raise too_large("the workbook, unpacked,", f"{grid.MOST_BYTES >> 20} MB")
    settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    stale, cells = bool(re.search(rb'fullCalcOnLoad="(1|true)"|calcMode="manual"', settings)), 0
    for page in book(False).worksheets:
        sheet, rows = _Sheet(page, partial(lambda name: book(True)[name], page.title), stale), []
        for row in sheet.rows():
            rows.append(row)
            cells += len(row)
            if len(rows) > grid.MOST_ROWS or cells > grid.MOST_CELLS:
                limit = f"{grid.MOST_ROWS:,} rows or {grid.MOST_CELLS:,} cells"
                raise too_large("the workbook", limit)
        while rows and not rows[-1]:
            rows.pop()
        usual = Counter(filter(None, map(len, rows))).most_common(1)[0][0] if rows else 1
        comments, boxes = _attached(archive, page)
        yield Grid(
            *grid.by_column(rows, usual),
            name=page.title,
            hidden=page.sheet_state != "visible",
            struck=frozenset(sheet.struck),
            red=frozenset(sheet.red),
            comments=comments,
            text_boxes=boxes,
        )


def from_workbook(raw: bytes) -> list[Grid]:
    """Every sheet, in the workbook's order."""
    try:
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(raw)) as archive:
            warnings.simplefilter("ignore", UserWarning)  # about styles that openpyxl lacks
            return list(_grids(raw, archive))
    except ImportError:
        raise InputError("XLSX needs openpyxl: pip install openpyxl, or save as CSV") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each raise their own kinds
        raise InputError(f"this is not a readable XLSX workbook ({error})") from error
