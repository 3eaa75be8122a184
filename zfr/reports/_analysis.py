"""From a kind, a file and parameters to the findings. Nothing is shown here."""

import hashlib
import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from zfr import DataWarning, EstimateWarning, InputError, Measurements
from zfr.reports import (
    _accelerated,
    _bx_plan,
    _life_data,
    _model as model,
    _mtbf,
    _ordering,
    _overtest,
    _success_run,
    _system,
    _tolerance,
)
from zfr.reports._file_options import as_flags
from zfr.tables import read_file, same_unit, unit_name

KINDS = {
    "success-run": _success_run.KIND,
    "bx-plan": _bx_plan.KIND,
    "mtbf": _mtbf.KIND,
    "overtest": _overtest.KIND,
    "ordering": _ordering.KIND,
    "life-data": _life_data.KIND,
    "accelerated": _accelerated.KIND,
    "tolerance": _tolerance.KIND,
    "system": _system.KIND,
}


def parameters(kind: str) -> dict[str, model.Parameter]:
    """Every parameter of a kind."""
    if kind not in KINDS:
        raise model.unknown("kind of report", kind, KINDS)
    title = {"title": model.Parameter("a heading for the report", "text")}
    return KINDS[kind].parameters | title | KINDS[kind].file_options


def described(kind: str) -> dict[str, str]:
    """Each parameter's help, with whether it is required or its default."""
    found = {}
    for name, one in parameters(kind).items():
        if one.required:
            found[name] = f"{one.help} (required)"
        elif one.default is not None:
            found[name] = f"{one.help} (default {one.default})"
        else:
            found[name] = one.help
    return found


def example(kind: str, folder: str) -> str:
    """A command that runs on the example file in ``folder``."""
    first, rest = KINDS[kind].example.split(" ", 1)
    if first.endswith(".csv"):
        first = f'"{folder}/{first}"' if " " in folder else f"{folder}/{first}"
    return f"zfr report {kind} {first} {rest}"


def refuse_unknown(names: Iterable[str], known: Collection[str]) -> None:
    """Refuse a name that is no parameter."""
    for name in names:
        if name not in known:
            raise model.unknown("parameter", name, known)


@dataclass(frozen=True)
class Analysis:
    """The ``given`` and the default ``values``, the file as read, and what follows from them."""

    kind: str
    path: str | None
    given: dict[str, Any]
    values: dict[str, Any]
    data: Any
    sha256: str | None
    findings: model.Findings
    cautions: list[str]

    @property
    def title(self) -> str:
        """The report's heading."""
        return self.values["title"] or KINDS[self.kind].title


def _read(
    kind: model.Kind, path: str, options: dict[str, Any], given: Any
) -> tuple[Any, str, list[str]]:
    """The data, the hash of the very bytes that they came from, and the reader's warnings."""
    assert kind.reader is not None
    file = read_file(Path(path))
    try:
        with warnings.catch_warnings(record=True, action="always", category=DataWarning) as raised:
            data = kind.read(file, options, given) if kind.read else kind.reader(file, **options)
    except InputError as error:
        raise InputError(as_flags(str(error), kind.file_options)) from None
    doubts = [str(one.message) for one in raised if one.category is DataWarning]
    digest = hashlib.sha256(file.content).hexdigest()
    return data, digest, [as_flags(doubt, kind.file_options) for doubt in doubts]


def _unit(given: str | None, data: Any) -> str | None:
    """The unit to print. It is only a label, so it must not contradict the file."""
    stated: str | None = data.unit
    if isinstance(data, Measurements):
        if given and stated and not same_unit(given, stated):
            raise InputError(
                f"the file's values are in {stated!r}, but unit is {given!r}, and it converts "
                f"nothing: leave unit out, and give lower or upper in {stated!r}"
            )
    elif given and stated and (known := unit_name(given)) and known != stated:
        raise InputError(
            f"the file's ages are in {stated}, but unit is {given!r}, and it converts nothing: "
            f"leave unit out, and give every age and requirement in {stated}"
        )
    return given or stated


def analyse(kind: str, path: str | None, raw: dict[str, Any]) -> Analysis:
    """Check the parameters, read the file and compute."""
    known = parameters(kind)
    refuse_unknown(raw, known)
    given = {name: known[name].parse(name, v) for name, v in raw.items() if v is not None}
    values = {name: given.get(name, one.default) for name, one in known.items()}
    for name, one in known.items():
        if one.required and values[name] is None:
            raise InputError(f"missing parameter {name!r}: give -p {name} VALUE ({one.help})")
    options = {name: given[name] for name in KINDS[kind].file_options if name in given}
    data, sha256, doubts = None, None, list[str]()
    if path is not None:
        if KINDS[kind].reader is None:
            raise InputError(f"a {kind} report takes no file")
        data, sha256, doubts = _read(KINDS[kind], path, options, SimpleNamespace(**values))
        if "unit" in values:
            values["unit"] = _unit(values["unit"], data)
    elif options:
        raise InputError(f"{next(iter(options))} describes a file, but none was given")
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", EstimateWarning)
        findings = KINDS[kind].analyse(data, SimpleNamespace(**values))
    # Released commands read these lists as they stand, so a doubt about one is not refused.
    typed = (model.thousands_doubt(n, raw[n]) for n in given if known[n].form == "numbers")
    cautions = [*filter(None, typed), *doubts, *findings.objections]
    cautions += [str(one.message) for one in raised if one.category is EstimateWarning]
    return Analysis(
        kind, path, given, values, data, sha256, findings, list(dict.fromkeys(cautions))
    )
