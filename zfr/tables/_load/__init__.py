"""Load: from bytes, or a data frame, to grids. Nothing here knows what a table means."""

from pathlib import Path
from typing import Any, NamedTuple

from zfr._core.checks import InputError
from zfr.tables._load.formats import refuse_foreign
from zfr.tables._load.grid import MOST_BYTES, MOST_CELLS, Grid, too_large
from zfr.tables._load.text import from_text
from zfr.tables._load.workbook import cell_text, from_workbook
from zfr.tables._options import Options


class File(NamedTuple):
    """A file's name and its bytes."""

    name: str
    content: bytes


def read_file(path: Path) -> File:
    """The whole file, unless it is too large."""
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is a folder or a device, not a file")
        if path.stat().st_size > MOST_BYTES:
            raise too_large("the file", f"{MOST_BYTES >> 20} MB")
        return File(path.name, path.read_bytes())
    except OSError as error:
        raise InputError(f"{path.name}: the file cannot be opened ({error.strerror})") from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _from_frame(frame: Any) -> Grid:
    """A pandas DataFrame, known by its methods. Its headers are row 0, so its data start at 1."""
    if frame.size > MOST_CELLS:
        raise too_large("the table", f"{MOST_CELLS:,} cells")
    index = [
        (name, frame.index.get_level_values(level))
        for level, name in enumerate(frame.index.names)
        if name and name not in frame.columns
    ]
    columns = []
    for name, series in [*index, *frame.items()]:
        header = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        pairs = zip(series.tolist(), series.isna(), strict=True)
        columns.append([header.strip(), *("" if gap else cell_text(cell) for cell, gap in pairs)])
    return Grid(columns, len(columns), {}, first_row=0)


def load(source: File | Any, options: Options) -> list[Grid]:
    """Every sheet of a file, or the one of a data frame."""
    if not isinstance(source, File):
        if (options["sheet"], options["encoding"]) != (None, None):
            raise InputError("sheet and encoding describe a file: leave them out")
        return [_from_frame(source)]
    refuse_foreign(*source)
    if source.content.startswith(b"PK\x03\x04"):
        return from_workbook(source.content)
    if options["sheet"] is not None:
        raise InputError("sheet was given, but this is a text file")
    named = [str(value) for name, value in options.items() if name.endswith("_column")]
    numbered = any(map(str.isdigit, named))
    return [from_text(source.content, options["encoding"], options["decimal"], numbered=numbered)]
