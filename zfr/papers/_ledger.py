"""Joining what a paper prints to what zfr computes, and judging the two."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from zfr._core import checks as check
from zfr.papers._folders import PAPERS, recipes, record
from zfr.papers._recipes import Grid

VERDICTS = ("agrees", "truncated", "differs", "not-reproducible")


def judge(printed: str, computed: float | None) -> str:
    """The verdict, from the precision of the printed digits alone."""
    if computed is None:
        return "not-reproducible"
    if not math.isfinite(computed):
        return "differs"
    shown = Decimal(printed)
    unit = Decimal(1).scaleb(int(shown.as_tuple().exponent))
    excess = (Decimal(f"{computed:.14g}") - shown) * (-1 if shown < 0 else 1)
    if abs(excess) <= unit / 2:
        return "agrees"
    return "truncated" if 0 < excess < unit else "differs"


@dataclass(frozen=True, kw_only=True)
class Row:
    """One printed number.

    Attributes:
        paper: The paper's key.
        where: The table and cell, equation or example.
        printed: The printed value, as text so that its precision is kept.
        computed: zfr's value in the same unit, or None if none can be computed.
        verdict: "agrees", "truncated", "differs" or "not-reproducible".
        note: For a declared difference, its likely cause and what it changes.
        kind: "result" if the number tests the paper's method. Otherwise it is an "input", plain
            "bookkeeping", or "inferred": our calculation was itself inferred from that number.
    """

    paper: str
    where: str
    printed: str
    computed: float | None
    verdict: str
    note: str
    kind: str = "result"

    @property
    def digits(self) -> int:
        """How many significant digits an agreement with the printed value tests."""
        shown = Decimal(self.printed)
        digits = len(shown.as_tuple().digits)
        if self.verdict == "agrees" and digits > 1:
            # 0.998 printed as 1.00 gains a digit by the carry, but is tested only to two.
            digits -= max(0, shown.adjusted() - Decimal(f"{self.computed:.9g}").adjusted())
        return digits

    @property
    def problem(self) -> str | None:
        """Why this row fails the ledger, or None."""
        if self.verdict == "agrees":
            return "a declared difference has gone away" if self.note else None
        return None if self.note else "an undeclared difference"


@dataclass(frozen=True, kw_only=True)
class Misprint:
    """An equation or statement that does not hold as the text consulted gives it.

    Attributes:
        paper: The paper's key.
        where: Its place.
        reads: What the text says, in Markdown.
        should_read: What the derivation gives.
        note: What it changes.
        check: The quantity that is evaluated as evidence.
        as_printed: Its value by the printed form.
        as_corrected: Its value by the corrected form.
        expected: Its value by an independent route.
    """

    paper: str
    where: str
    reads: str
    should_read: str
    note: str
    check: str
    as_printed: float
    as_corrected: float
    expected: float

    @property
    def problem(self) -> str | None:
        """Why the evidence fails to support the correction, or None."""
        if not math.isclose(self.as_corrected, self.expected, rel_tol=1e-5):
            return "the corrected form fails its check"
        if math.isclose(self.as_printed, self.expected, rel_tol=1e-5):
            return "the printed form passes its check"
        return None


@dataclass(frozen=True)
class Entry:
    """A number or a table. ``rows`` is empty if changed inputs leave nothing to compare."""

    name: str
    value: Any
    rows: list[Row]

    def with_value(self, value: Any) -> "Entry":
        """The same result, judged on a value that was reached elsewhere."""
        if self.value is None and self.rows:
            return self  # the paper gives too little, so any value rests on a guess
        if value is not None:
            value = check.numbers(self.name, value)
        if isinstance(self.value, Grid):
            shape = (len(self.value.rows), len(self.value.columns))
            if value is None or value.squeeze().shape != np.empty(shape).squeeze().shape:
                raise check.InputError(f"{self.name} needs {shape[0]} rows of {shape[1]} values")
            value, cells = replace(self.value, values=value.reshape(shape)), value.ravel()
        else:
            value = None if value is None else check.single(self.name, value)
            cells = [value]
        pairs = zip(self.rows, cells, strict=bool(self.rows))
        rows = [replace(row, **_judged(row.printed, cell)) for row, cell in pairs]
        return Entry(self.name, value, rows)


def _arguments(recipe: Callable[..., Any], inputs: dict[str, Any]) -> dict[str, Any]:
    return {name: inputs[name] for name in inspect.signature(recipe).parameters if name in inputs}


def _judged(printed: str, value: float | None) -> dict[str, Any]:
    computed = float(value) if value is not None and math.isfinite(value) else None
    return {"printed": printed, "computed": computed, "verdict": judge(printed, value)}


def _row(paper: str, where: str, printed: str, value: float | None, note: str, kind: str) -> Row:
    return Row(paper=paper, where=where, note=note, kind=kind, **_judged(printed, value))


def _rows(paper: str, name: str, item: dict[str, Any], value: Any) -> list[Row]:
    """A table's ``notes`` are by cell. Its ``kinds`` are by cell or by column."""
    kind = item.get("kind", "result")
    if not isinstance(value, Grid):
        if len(item["printed"].split()) != 1 or np.ndim(value):
            raise check.InputError(f"{paper}, {name}: a recipe must give one number, or a Grid")
        return [_row(paper, name, item["printed"], value, item.get("note", ""), kind)]
    columns = {
        f"{value.corner} = {row}, {column}": column
        for row in value.rows
        for column in value.columns
    }
    notes, kinds, texts = item.get("notes", {}), item.get("kinds", {}), item["printed"].split()
    if unknown := {*notes, *kinds.keys() - value.columns} - columns.keys():
        raise check.InputError(f"{paper}, {name} has no cell or column called {min(unknown)!r}")
    if len(texts) != len(columns):
        raise check.InputError(f"{paper}, {name} prints {len(texts)} cells, not {len(columns)}")
    rows = []
    for place, printed, computed in zip(columns, texts, np.ravel(value.values), strict=True):
        own = kinds.get(place, kinds.get(columns[place], kind))
        rows.append(_row(paper, f"{name}, {place}", printed, computed, notes.get(place, ""), own))
    return rows


def changed(paper: str, **inputs: Any) -> dict[str, Any]:
    """Those of ``inputs`` that are not the paper's. Any that cannot go together are refused."""
    own = record(paper)["inputs"]
    for name in inputs:
        check.choice("an input", name, own)
    refuse = recipes(paper).check_inputs
    refuse(**_arguments(refuse, own | inputs))
    return {name: value for name, value in inputs.items() if not np.array_equal(value, own[name])}


def entries(paper: str, **inputs: Any) -> list[Entry]:
    """Recompute a paper's results from its own inputs, or with some of them changed."""
    data, changes, known = record(paper), changed(paper, **inputs), recipes(paper).RESULTS
    found = []
    for name, item in data["results"].items():
        arguments = _arguments(known[name], data["inputs"] | changes)
        value = known[name](**arguments)
        same = changes.keys().isdisjoint(arguments)
        found.append(Entry(name, value, _rows(paper, name, item, value) if same else []))
    return found


def untouched_misprints(paper: str, changes: dict[str, Any]) -> list[Misprint]:
    """The misprints whose evidence rests on none of the changed inputs."""
    module, slips = recipes(paper), misprints(paper=paper)
    return [slip for slip in slips if not _arguments(module.MISPRINTS[slip.where], changes)]


def ledger(*, paper: str | None = None) -> list[Row]:
    """A row for each number printed by ``paper``, or by all of ``PAPERS``.

    >>> all(row.problem is None for row in ledger())
    True
    """
    keys = PAPERS if paper is None else [paper]
    return [row for key in keys for entry in entries(key) for row in entry.rows]


def misprints(*, paper: str | None = None) -> list[Misprint]:
    """The misprinted equations of ``paper``, or of all of ``PAPERS``, with fresh evidence.

    >>> all(misprint.problem is None for misprint in misprints())
    True
    """
    found = []
    for key in PAPERS if paper is None else [paper]:
        data = record(key)
        for where, item in data["misprints"].items():
            text = {name: item[name] for name in ("reads", "should_read", "note", "check")}
            recipe = recipes(key).MISPRINTS[where]
            values = np.ravel(recipe(**_arguments(recipe, data["inputs"]))).astype(float).tolist()
            if len(values) != 3:
                raise check.InputError(
                    f"{key}, {where}: the recipe must give three values, which are those of the "
                    "printed form, of the corrected form and of an independent route"
                )
            evidence = zip(("as_printed", "as_corrected", "expected"), values, strict=True)
            fields: dict[str, Any] = text | dict(evidence)
            found.append(Misprint(paper=key, where=where, **fields))
    return found
