"""Sorting the rows under a header into data, summaries, notes and the start of another table."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby, islice

import numpy as np

from zfr._core.checks import InputError
from zfr.tables._cells import kinds, numbers, results
from zfr.tables._cells.kinds import kind
from zfr.tables._infer.find import blocks, lines
from zfr.tables._infer.summaries import summaries
from zfr.tables._table import Column, Table

_QUANTITIES = ("time", "prefixed", "level", "count", "tested", "failed", "survived", "status")


def _aside(top: Table) -> frozenset[int]:
    """The columns of anything that stands beside the table, with an empty column between."""
    runs = groupby(enumerate(top.columns), lambda pair: pair[1].index - pair[0])
    parts = [[column for _, column in run] for _, run in runs]

    def height(part: list[Column]) -> int:
        return sum(map(any, zip(*(column.cells for column in part), strict=True)))

    main = max(parts, key=lambda part: (any(column.header for column in part), height(part)))
    headers, aside = {column.header for column in main} - {""}, set[int]()
    for part in [part for part in parts if part is not main]:
        short = len(part) > 1 and height(part) < min(height(main) - 2, 0.75 * height(main))
        if short or (headers and part[0].header in headers | {""}):
            aside |= {column.index for column in part}
    return frozenset(aside)


def _anchors(top: Table) -> dict[int, str]:
    """The columns by which a row of data is known, and the kind of cell that each holds."""
    found = {}
    for column in top.inside:
        seen = Counter(kind(cell) for cell in column.cells if not results.is_blank(cell))
        usual = max(("number", "status", "date"), key=seen.__getitem__)
        if 2 * seen[usual] >= seen.total() > 0 and not column.is_a("remark"):
            found[column.index] = usual
    return found


def _name_column(top: Table) -> int | None:
    """The column that names the rows."""
    columns = [column for column in top.inside if column.sample]
    for role in ("serial", "perhaps serial", "lot", "code"):
        if named := [column for column in columns if column.is_a(role)]:
            return named[0].index
    for column in columns:
        counts_up = column.cells[:3] == ["1", "2", "3"] or column.cells[:2] == ["A", "B"]
        leads = column is columns[0] and (column.holds_dates or column.mostly("text"))
        other = column.is_a(*_QUANTITIES, "mode", "remark")
        if (counts_up or leads or column.mostly("name")) and not other:
            return column.index
    return None


def _unlike(names: Column | None, filled: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which rows are named in another way than most, and which of those with no number at all."""
    none = np.zeros(filled.size, dtype=bool)
    if names is None:
        return none, none
    examples, forms = names.forms
    shapes = [kinds.shape(example[:60]) for example in examples]
    patterned = Counter[str]()
    for shape, size in zip(shapes, np.bincount(forms, filled), strict=True):
        patterned[shape] += size if {"9", "a"} & {*shape.split()} else 0
    numberless = np.array(["9" not in shape.split() for shape in shapes])[forms]
    unlabelled = filled & ~names.each_form(kinds.is_summary)
    # A few numbered units may stand above a longer list of their statistics.
    leading = patterned.total() > 2 and not numberless[filled][: int(patterned.total())].any()
    if not leading and (not patterned.total() or 2 * patterned.total() < unlabelled.sum()):
        # Among free words, a number or a gap stands out.
        unnamed = ~names.each_form(bool) & filled
        unnamed &= 2 * unnamed.sum() < filled.sum()
        return unnamed | ~numberless, unnamed
    rare = np.array(shapes)[forms] != patterned.most_common(1)[0][0]
    return rare & filled, rare & numberless & filled


def _labelled(body: Table, rare: np.ndarray) -> np.ndarray:
    """The rows that are called a total or a statistic. A word in a run of rows describes units."""
    found, names = np.zeros(rare.size, dtype=bool), body.name_column
    by_unit = bool(names and names.is_a("serial", "perhaps serial") and names.mostly("name"))
    for column in [column for column in body.inside if not column.is_a("measure")]:
        if column is names or column is body.inside[0]:
            called = column.each_form(kinds.is_summary)
            # Units may be named "N" or "SD-1".
            called &= rare | column.each_form(lambda cell: len(cell) > 1 and kind(cell) != "name")
        else:
            called = column.each_form(kinds.is_total)
            called &= rare | (not (by_unit or column.is_a("remark")))
        rows, cells = np.flatnonzero(called).tolist(), column.cells
        runs = {cells[row] for row in rows if cells[row : row + 1] == cells[row + 1 : row + 2]}
        found[[row for row in rows if cells[row] not in runs]] = True
    return found


class _Rows:
    """What is known of each row from a table's header to the foot of its sheet."""

    def __init__(self, top: Table) -> None:
        start = top.header_rows[-1] + 1 if top.header_rows else int(top.rows[0])
        self.body = body = replace(top, rows=np.arange(start, top.grid.last_row + 1))
        self.anchors = _anchors(top)
        #: How many of a row's cells are filled, and how many are of the kind their column holds.
        self.widths, self.fits = np.zeros((2, body.rows.size), dtype=int)
        for column in body.inside:
            self.widths += column.each_form(bool)
            if column.index in self.anchors:
                self.fits += column.each_form(kinds.kind_of_form) == self.anchors[column.index]
        self.rare, self.odd = _unlike(body.name_column, self.widths > 0)
        self.labelled = _labelled(body, self.rare)
        if names := body.name_column:
            hinted = names.each_form(kinds.may_be_total)
            self.labelled |= hinted & self.odd
            self.rare = self.rare | hinted
        fitting = np.flatnonzero(self.fits)
        self._last_fit = fitting.max(initial=-1)
        self._usual_fits = np.median(self.fits[fitting]) if fitting.size else 0
        self._usual_width = np.median(self.widths[fitting]) if fitting.size else 1

    def is_note(self, row: int, cells: list[str]) -> bool:
        """Whether a row is text about the test. One that may be a spoilt unit is left to fail."""
        names, whole = self.body.name_column, self.fits[row] >= self._usual_fits > 0
        if names and not self.rare[row] and kind(names.cells[row]) in ("name", "number"):
            return False
        if kinds.is_fact(cells[0]):
            return not (whole and self.rare[row] and not self.odd[row])
        if not self.anchors or any(kinds.CUT_SHORT.match(c) and len(c) < 15 for c in cells):
            return False
        after_gap, at_foot = row > 0 and not self.widths[row - 1], row > self._last_fit
        if len(cells) == 1 and kind(cells[0]) in ("text", "name"):
            return bool(self._usual_width > 1 or (at_foot and (after_gap or " " in cells[0])))
        if self.fits[row]:
            return bool(self.odd[row] and after_gap and not whole)
        return bool(after_gap or (at_foot and (self.rare[row] or len(cells) < self._usual_width)))

    def starts_table(self, row: int) -> bool:
        """Whether a row is the header of another table."""
        grid, place = self.body.grid, int(self.body.rows[row])
        if self.widths[row] < 2 or self.fits[row] >= self._usual_fits or not self.fits[:row].any():
            return False
        near = list(islice(lines(grid, place - 1), 7))
        return any(table.header_rows[:1] == (place,) for table in blocks(grid, near))

    def sort(self) -> tuple[np.ndarray, dict[int, str]]:
        """Which rows are data or summaries, and why each other one was skipped."""
        columns, kept, skipped = self.body.inside, self.widths > 0, {}
        headers = [self.body.grid.row(row) for row in self.body.header_rows]
        worded = columns[0].each_form(lambda cell: kinds.is_fact(cell) or len(cell) > 40)
        for row in np.flatnonzero(kept & ((self.fits == 0) | self.odd | worded)).tolist():
            cells = [column.cells[row] for column in columns]
            if self.body.grid.row(self.body.rows[row]) in headers:
                skipped[row] = "a repeat of the header"
            elif re.fullmatch(r"[-=_:+]{3,}", "".join(cells)):
                skipped[row] = "a ruled line"
            elif self.starts_table(row):
                kept[row:] = False
                break
            elif not self.labelled[row] and self.is_note(row, [*filter(None, cells)]):
                skipped[row] = "a note"
        kept[[*skipped]] = False
        return kept, skipped


def _check_lengths(table: Table) -> None:
    """Refuse a row of text whose cells may have slipped."""
    grid = table.grid
    if grid.delimiter not in (",", " ", "  "):
        return
    width = grid.length(table.header_rows[0] if table.header_rows else int(table.rows[0]))
    unusual = table.rows[np.isin(table.rows, [*grid.lengths])]
    for row in map(int, unusual if width == grid.usual_length else table.rows):
        cells = grid.row(row)[: grid.length(row)]
        if any(cells[width : width + 1]) or (" " in grid.delimiter and len(cells) < width):
            raise InputError(
                f"row {row + 1} has {len(cells)} cells ({' | '.join(cells)[:80]}) but the table "
                f"has {width} columns: check for a missing cell or a comma inside a value"
            )


def _check_above(top: Table, anchors: dict[int, str]) -> None:
    """Refuse a row of data that has been sorted above its header."""
    if anchors and top.header_rows and (header := top.header_rows[0]):
        cells = top.grid.row(header - 1)
        fits = all(kind(cells[index]) == due for index, due in anchors.items())
        if fits and numbers.is_number(cells[0]) and any(cells[1:]):
            raise InputError(f"row {header} looks like data, but the header is in row {header + 1}")


def sort_rows(top: Table) -> Table:
    """The whole table, given its header and its first rows."""
    top = replace(top, aside=_aside(top))
    rows = _Rows(replace(top, names=_name_column(top)))
    _check_above(top, rows.anchors)
    body, (kept, skipped) = rows.body, rows.sort()
    found = summaries(
        body, rows.anchors, kept, labelled=rows.labelled, odd=rows.odd, rare=rows.rare
    )
    kept[[*found]] = False
    if not kept.any():
        advice = ", only summaries: give each unit or lot a row, and not a column"
        raise InputError("there are no rows of data" + (advice if found else ""))
    gaps = np.flatnonzero(rows.widths[: np.flatnonzero(kept)[-1]] == 0).tolist()
    skipped |= dict.fromkeys(found, "a summary") | dict.fromkeys(gaps, "empty")
    start = int(body.rows[0])
    table = replace(
        body,
        rows=body.rows[kept],
        skipped={start + row: reason for row, reason in sorted(skipped.items())},
        summaries={start + row: columns for row, columns in found.items()},
        odd=frozenset(body.rows[rows.odd & kept].tolist()),
    )
    if kept.all():  # these are the same columns, and what is known of them took time to find
        vars(table)["columns"] = body.columns
    _check_lengths(table)
    return table
