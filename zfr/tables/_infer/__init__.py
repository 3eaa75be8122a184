"""Infer: from grids to a frozen layout. Every guess is made here, or is put as a question."""

from dataclasses import replace
from itertools import chain

from zfr.tables._cells import numbers
from zfr.tables._infer.find import find
from zfr.tables._infer.layouts import filled_in
from zfr.tables._infer.rows import sort_rows
from zfr.tables._infer.select import as_asked
from zfr.tables._layout import Layout
from zfr.tables._load.grid import Grid
from zfr.tables._options import Options

_WORDED = ("status", "failure mode", "unit", "month shipped")


def _with_mark(layout: Layout) -> Layout:
    """Add the decimal mark that the numbers in use force, and refuse to guess."""
    columns = [
        c for c, use in layout.used.items() if use not in _WORDED and not use.endswith("date")
    ]
    columns = [column for column in columns if {".", ","} & {*"".join(column.forms[0])}]
    forced, doubtful = numbers.evidence(chain.from_iterable(column.cells for column in columns))
    commas = any("," in "".join(column.forms[0]) for column in columns)
    plain_csv = layout.table.grid.delimiter == "," and not commas
    mark = layout.options["decimal"] or forced
    if doubtful and not (mark or plain_csv):
        column = next(column for column in columns if doubtful in column.cells)
        problem = "is ambiguous, as its separator may mark decimals or thousands"
        raise column.error(doubtful, f"{problem}: give decimal='.' or decimal=','")
    layout = replace(layout, mark=mark or ".")
    return (
        layout.noting(f"The decimal mark is {layout.mark!r}.")
        if doubtful and not plain_csv
        else layout
    )


def infer(grids: list[Grid], reader: str, options: Options) -> Layout:
    """The table among these sheets that a reader needs, and how to read it."""
    layout = as_asked(sort_rows(find(grids, reader, options)), reader, options)
    if " " in layout.table.grid.delimiter:
        layout = layout.noting("Columns are taken to be separated by spaces.")
    return _with_mark(filled_in(layout))
