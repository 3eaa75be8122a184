"""File formats that zfr does not read, and how to save each as one that it does."""

import io
import re
import zipfile
from pathlib import Path

from zfr._core.checks import InputError

SAVE = "open it in the program that wrote it, and save or export the table as CSV or XLSX"
_SAVE_AS = "open it, choose File > Save As, and pick XLSX or CSV"
_EXPORT = "open it, and export the table as CSV"
_COPY = "copy its table into a spreadsheet, check the figures, and save that as CSV or XLSX"
_UNPACK = "unpack it, and give the CSV or XLSX file that it holds"
_PANDAS = "load it with pandas, and give zfr the DataFrame, or save that with to_csv"

_BY_START = [
    (rb"\xd0\xcf\x11\xe0", "an old or a locked Excel file", f"{_SAVE_AS}, with no password"),
    (rb"%PDF-", "a PDF", _COPY),
    (rb"\x89PNG|\xff\xd8\xff", "a picture", "type its table into a spreadsheet, and save as CSV"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a", "a compressed file", _UNPACK),
    (rb"PAR1\x15|ARROW1|\x89HDF", "a Parquet, Arrow or HDF file", _PANDAS),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"\{\\rtf", "a text document", _COPY),
    (rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)", "a web page or XML", _SAVE_AS),
    (rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"\n]*"\s*:|\s*\[\s*\[', "JSON", _PANDAS),
]
_BY_SUFFIX = {
    ".mtw .mwx .mpj .mpx": ("a Minitab file", "choose File > Save Worksheet As, and pick CSV"),
    ".jmp": ("a JMP table", _EXPORT),
    ".rds .rda .rdata": ("an R data file", "load it in R, and save it with write.csv"),
    ".mat": ("a MATLAB file", "load it in MATLAB, and save it with writetable"),
    ".sav .dta .sas7bdat": ("an SPSS, Stata or SAS file", _EXPORT),
    ".numbers": ("a Numbers document", "choose File > Export To, and pick CSV or Excel"),
}
_BY_MEMBER = {
    "xl/workbook.bin": ("a binary Excel workbook", _SAVE_AS),
    "content.xml": ("an OpenDocument file", _SAVE_AS),
    "word/document.xml": ("a Word document", _COPY),
}


def _foreign(name: str, raw: bytes) -> tuple[str, str] | None:
    zipped = raw.startswith(b"PK\x03\x04")
    try:
        members = zipfile.ZipFile(io.BytesIO(raw)).namelist() if zipped else []
    except Exception:  # a damaged archive, of which zipfile has many kinds, is reported on opening
        return None
    found = [advice for member, advice in _BY_MEMBER.items() if member in members]
    if not found and any(one.startswith(("xl/", "[Content_Types]")) for one in members):
        return None
    if b"\0" in raw[:1000] and not raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        suffix = Path(name).suffix.lower()
        found += [advice for suffixes, advice in _BY_SUFFIX.items() if suffix in suffixes.split()]
    found += [(what, how) for start, what, how in _BY_START if re.match(start, raw[:1000])]
    return found[0] if found else ("a ZIP archive", _UNPACK) if zipped else None


def refuse_foreign(name: str, raw: bytes) -> None:
    """Refuse a file that is known to be neither plain text nor an XLSX workbook."""
    if found := _foreign(name, raw):
        raise InputError(f"this is {found[0]}, which zfr does not read: {found[1]}")
