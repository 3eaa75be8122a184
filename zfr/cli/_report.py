"""``zfr report``: check the input, run a template, and write the page beside its notebook."""

import json
import math
import os
import pickle
import sys
import tempfile
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from zfr import InputError, __version__
from zfr._site import project, report_files, writing
from zfr._site.report_page import page
from zfr.cli._parser import subparsers
from zfr.reports import HANDOVER, KINDS, Analysis, analyse, parameters

#: The parameters that may be given more than once, and what joins their values.
_JOINED = {"where": ";", "ignore_columns": ","}
_VERDICTS: dict[str | None, str] = {
    "met": "Requirement met",
    "not met": "Requirement NOT met",
    "withheld": "Verdict WITHHELD on the requirement",
}
_PLAN_VERDICTS: dict[str | None, str] = {
    "met": "The plan is adequate for the requirement",
    "not met": "The plan is NOT adequate for the requirement",
}


def example(kind: str, folder: str) -> str:
    """A command that runs on the example file in ``folder``."""
    first, rest = KINDS[kind].example.split(" ", 1)
    if first.endswith(".csv"):
        first = f'"{folder}/{first}"' if " " in folder else f"{folder}/{first}"
    return f"zfr report {kind} {first} {rest}"


def described(kind: str) -> dict[str, str]:
    """Each parameter's help, with whether it is required or its default."""
    found = {}
    for name, one in parameters(kind).items():
        default = "" if one.default is None else f" (default {one.default})"
        found[name] = one.help + (" (required)" if one.required else default)
    return found


def _help(chosen: str | None) -> str:
    folder = (project.root() / "notebooks" / "reports" / "examples").as_posix()
    lines = [subparsers()["report"].format_help()]
    for kind in [chosen] if chosen else KINDS:
        texts, brief = described(kind), {} if chosen else KINDS[kind].file_options
        lines.append(f"{kind}: {KINDS[kind].title}")
        rows = {name: text for name, text in texts.items() if name not in brief}
        if brief:
            rows["for a file:"] = ", ".join(brief)
        for name, text in rows.items():
            start = f"  {name:<20}"
            lines.append(textwrap.fill(text, 100, initial_indent=start, subsequent_indent=" " * 22))
        lines.append(f"  Example: {example(kind, folder)}\n")
    return "\n".join(lines)


def _plain(value: Any) -> Any:
    """JSON has no infinity: a limit that does not exist is null."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value


def _results(kind: str, analysis: Analysis, out: Path) -> dict[str, Any]:
    findings = analysis.findings
    return {
        "kind": kind,
        "conclusion": findings.conclusion,
        "verdict": findings.verdict,
        "requirement_met": findings.verdict and findings.verdict == "met",
        "results": findings.results | findings.unshown(),
        "cautions": analysis.cautions,
        "parameters": {k: v for k, v in analysis.values.items() if v is not None},
        "notes": list(analysis.data.notes) if analysis.data else [],
        "sha256": analysis.sha256,
        "version": __version__,
        "report": str(out),
    }


def _stamp(file: str | None) -> tuple[int, int] | None:
    """What shows that a file has changed, without reading it again."""
    try:
        found = Path(file).stat() if file else None
    except OSError:
        return None
    return (found.st_size, found.st_mtime_ns) if found else None


@contextmanager
def _handing_over(analysis: Analysis) -> Iterator[None]:
    """Leave the analysis, in a folder private to this user, for a kernel that starts meanwhile."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "analysis")).write_bytes(pickle.dumps(analysis))
        os.environ[HANDOVER] = str(path)
        try:
            yield
        finally:
            del os.environ[HANDOVER]


def run(options: Namespace) -> int:
    """Write one report."""
    if options.help:
        print(_help(options.kind))
        return 0
    if options.kind is None:
        raise InputError(f"missing KIND: choose from {', '.join(KINDS)}")
    raw: dict[str, str] = {}
    for name, value in options.parameters:
        if name in _JOINED and name in raw:
            raw[name] += _JOINED[name] + value
        elif raw.setdefault(name, value) != value:
            raise InputError(f"parameter {name!r} is given twice, with different values")
    stem = f"{Path(options.file).stem}-{options.kind}" if options.file else f"{options.kind}-report"
    out = writing.outside_package(options.out or Path(f"{stem}.html"))
    report_files.check_place(out, options.file)
    stamp = _stamp(options.file)
    analysis = analyse(options.kind, options.file, raw)

    from zfr._site.kernel import as_bytes, execute  # only now, so that errors come quickly

    source = {"path": str(Path(options.file).absolute())} if options.file else {}
    template = project.root() / "notebooks" / "reports" / f"{options.kind}.ipynb"
    with _handing_over(analysis):
        notebook = execute(template, source | dict(sorted(analysis.given.items())))
    html = page(notebook, analysis.values["title"] or KINDS[options.kind].title)
    if _stamp(options.file) != stamp:
        raise project.CommandError("the input changed while the report ran: run it again")
    kept = report_files.write(out, html.encode(errors="replace"), as_bytes(notebook))
    if options.json:
        print(json.dumps(_plain(_results(options.kind, analysis, out)), indent=1, allow_nan=False))
    else:
        print(analysis.findings.conclusion)
        if requirement := analysis.findings.requirement:
            words = _PLAN_VERDICTS if analysis.findings.is_plan else _VERDICTS
            print(f"{words[analysis.findings.verdict]}: {requirement[0]}.")
        for caution in analysis.cautions:
            print(f"Caution: {caution}.")
    stream = sys.stderr if options.json else sys.stdout
    if kept:
        print(f"Kept the earlier report as {' and '.join(one.name for one in kept)}", file=stream)
    print(f"Wrote {out}, with its notebook beside it", file=stream)
    return 0
