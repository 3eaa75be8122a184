"""Joining what a paper prints to what zfr computes, and judging the two."""

import inspect
import math
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from importlib import import_module, resources
from typing import Any

import numpy as np

from zfr._core import checks as check
from zfr.papers._recipes import Grid

PAPERS = ("filippov-zamiatina", "lim-kwon", "ackermann-osborn", "bai", "smiriga")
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
    """One printed result.

    Attributes:
        paper: The paper's key.
        where: The table and cell, equation or example.
        printed: The printed value, as text so that its precision is kept.
        computed: zfr's value in the same unit, or None if none can be computed.
        verdict: "agrees", "truncated", "differs" or "not-reproducible".
        note: For a declared difference, its likely cause and what it changes.
    """

    paper: str
    where: str
    printed: str
    computed: float | None
    verdict: str
    note: str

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
        rows = [_row(row.paper, row.where, row.printed, cell, row.note) for row, cell in pairs]
        return Entry(self.name, value, rows)


def record(paper: str) -> dict[str, Any]:
    """The paper's data file."""
    check.choice("paper", paper, PAPERS)
    file = resources.files("zfr.papers") / "data" / f"{paper}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


def _recipes(paper: str) -> Any:
    return import_module(f"zfr.papers._{paper.replace('-', '_')}")


def _arguments(recipe: Callable[..., Any], inputs: dict[str, Any]) -> dict[str, Any]:
    return {name: inputs[name] for name in inspect.signature(recipe).parameters if name in inputs}


def _row(paper: str, where: str, printed: str, value: float | None, note: str) -> Row:
    computed = float(value) if value is not None and math.isfinite(value) else None
    verdict = judge(printed, value)
    return Row(
        paper=paper, where=where, printed=printed, computed=computed, verdict=verdict, note=note
    )


def _rows(paper: str, name: str, item: dict[str, Any], value: Any) -> list[Row]:
    if not isinstance(value, Grid):
        return [_row(paper, name, item["printed"], value, item.get("note", ""))]
    places = [f"{value.corner} = {row}, {column}" for row in value.rows for column in value.columns]
    notes = item.get("notes", {})
    if unknown := set(notes) - set(places):
        raise KeyError(f"{paper}, {name} has a note for a cell that does not exist: {unknown}")
    cells = zip(places, item["printed"].split(), np.ravel(value.values), strict=True)
    return [
        _row(paper, f"{name}, {place}", printed, computed, notes.get(place, ""))
        for place, printed, computed in cells
    ]


def changed(paper: str, **inputs: Any) -> dict[str, Any]:
    """Those of ``inputs`` that are not the paper's. Any that cannot go together are refused."""
    own = record(paper)["inputs"]
    for name in inputs:
        check.choice("an input", name, own)
    refuse = _recipes(paper).check_inputs
    refuse(**_arguments(refuse, own | inputs))
    return {name: value for name, value in inputs.items() if not np.array_equal(value, own[name])}


def entries(paper: str, **inputs: Any) -> list[Entry]:
    """Recompute a paper's results from its own inputs, or with some of them changed."""
    data, changes, recipes = record(paper), changed(paper, **inputs), _recipes(paper).RESULTS
    if unmatched := set(recipes) ^ set(data["results"]):
        raise KeyError(f"{paper} has results without recipes, or the reverse: {unmatched}")
    found = []
    for name, item in data["results"].items():
        arguments = _arguments(recipes[name], data["inputs"] | changes)
        value = recipes[name](**arguments)
        same = changes.keys().isdisjoint(arguments)
        found.append(Entry(name, value, _rows(paper, name, item, value) if same else []))
    return found


def untouched_misprints(paper: str, changes: dict[str, Any]) -> list[Misprint]:
    """The misprints whose evidence rests on none of the changed inputs."""
    module, slips = _recipes(paper), misprints(paper=paper)
    return [slip for slip in slips if not _arguments(module.MISPRINTS[slip.where], changes)]


def ledger(*, paper: str | None = None) -> list[Row]:
    """A row for each result printed by ``paper``, or by all of ``PAPERS``.

    >>> [row.verdict for row in ledger(paper="bai")]
    ['truncated', 'agrees', 'agrees']
    """
    keys = PAPERS if paper is None else [paper]
    return [row for key in keys for entry in entries(key) for row in entry.rows]


def misprints(*, paper: str | None = None) -> list[Misprint]:
    """The misprinted equations of ``paper``, or of all of ``PAPERS``, with fresh evidence.

    >>> [misprint.where for misprint in misprints(paper="lim-kwon")][-1]
    'Eq. 10'
    """
    found = []
    for key in PAPERS if paper is None else [paper]:
        data = record(key)
        for where, item in data.get("misprints", {}).items():
            text = {name: item[name] for name in ("reads", "should_read", "note", "check")}
            recipe = _recipes(key).MISPRINTS[where]
            values = map(float, recipe(**_arguments(recipe, data["inputs"])))
            evidence = zip(("as_printed", "as_corrected", "expected"), values, strict=True)
            fields: dict[str, Any] = text | dict(evidence)
            found.append(Misprint(paper=key, where=where, **fields))
    return found
