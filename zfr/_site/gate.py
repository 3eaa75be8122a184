"""The gate that every notebook passes before it is published: Papermill, then nbval."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from zfr._calculators.markup import STAND_INS
from zfr._site.project import (
    KILLED,
    NO_START,
    OUT_OF_MEMORY,
    PACKAGE,
    SKIP_SLOW_IMPORT,
    CommandError,
    digest,
    environment,
    fingerprint,
    package_files,
)
from zfr._site.writing import write_whole
from zfr.papers import BOOK, paper_files

_PYTEST = f"{SKIP_SLOW_IMPORT}; import pytest; sys.exit(pytest.main())"
_KILLED_STATUS = (-9, 137)
#: What nbval, and the rules in notebooks/conftest.py, say of outputs that are out of date.
_STALE = re.compile("Cell outputs differ|stored without outputs|Unrun reference cell")
#: The parts of zfr that no chapter loads, as a test confirms. An edit to one reruns no notebook.
_UNUSED_BY_CHAPTERS = (
    "_course/",
    "_evidence/",
    "_site/",
    "cli/",
    "notebook/reports.py",
    "reports/",
)
#: Of the calculators' declarations, a notebook stores only the stand-ins, which count instead.
_DECLARATIONS = ("_calculators/catalogue/", "_calculators/common.toml")
#: These run the notebooks, and so count although no chapter loads them.
_RUNNERS = ("_site/gate.py", "_site/kernel.py", "_site/project.py")

#: A name to show, and the work.
Job: TypeAlias = tuple[str, Callable[[], Any]]


def in_parallel(jobs: Sequence[Job], note: Callable[[str], None] | None = None) -> dict[str, Any]:
    """Run named jobs, several at a time, and return their results. The first failure ends them.

    As each one ends, its name is printed, or given to ``note``.
    """
    # There is one more than there are cores, since a kernel waits while it starts and stops.
    pool = ThreadPoolExecutor(min((os.cpu_count() or 1) + 1, 4))
    try:
        names = {pool.submit(job): name for name, job in jobs}
        for done, future in enumerate(as_completed(names), 1):
            future.result()
            if note:
                note(names[future])
            else:
                print(f"  [{done}/{len(jobs)}] {names[future]}")
        return {name: future.result() for future, name in names.items()}
    finally:
        pool.shutdown(cancel_futures=True)


def python(*arguments: str | Path, cwd: Path, failure: str) -> None:
    """Run a Python program quietly. If it fails, report ``failure`` with its output."""
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=environment() | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode in _KILLED_STATUS:
        raise CommandError(f"{failure} the process {KILLED}")
    if done.returncode and "MemoryError" in done.stdout:
        raise CommandError(f"{failure} {OUT_OF_MEMORY}")
    if done.returncode:
        raise CommandError(f"{failure}\n{done.stdout[-6000:]}")


def run_and_store(path: Path, result: Path) -> None:
    """Run the notebook at ``path``, and store it with fresh outputs as ``result``."""
    from zfr._site.kernel import as_bytes, execute

    write_whole(result, as_bytes(execute(path)))


def _nbval(name: str, stored: Path, mark: Path, retries: int = 2) -> None:
    # The name is relative, because pytest takes any bracket in a path for a test's parameters.
    try:
        python(
            *("-c", _PYTEST, "-p", "nbval.plugin", "-p", "no:cacheprovider", "-c", "pytest.ini"),
            *("--nbval", "--nbval-current-env", "--assert=plain", "-q", "-x", "--color=no", name),
            cwd=stored,
            failure=f"nbval, {name}:",
        )
    except CommandError as error:
        if NO_START.search(str(error)) and retries:
            return _nbval(name, stored, mark, retries - 1)
        if re.search("Kernel (died|dead)", str(error)):
            raise CommandError(f"nbval, {name}: the kernel {KILLED}") from None
        if _STALE.search(str(error)):
            raise CommandError(
                f"{error}\n{name} no longer gives its stored outputs. "
                "If the change is meant, run zfr refresh."
            ) from None
        raise
    mark.touch()


def bearing_on_chapters() -> list[Path]:
    """The files of zfr and of its ledger that a chapter's outputs can depend on."""
    found = paper_files(BOOK)
    for path in package_files():
        name = path.relative_to(PACKAGE).as_posix()
        for_a_browser = path.suffix in (".js", ".css") or name.startswith(_DECLARATIONS)
        unused = for_a_browser or name.startswith(_UNUSED_BY_CHAPTERS)
        if name in _RUNNERS or not unused:
            found.append(path)
    return found


@dataclass(frozen=True)
class Work:
    """What the gate has yet to do. Papermill leaves each notebook's fresh copy at ``results``."""

    papermill: list[Job]
    nbval: list[Job]
    results: dict[str, Path]


def work_for(sources: dict[str, bytes], folder: Path) -> Work:
    """The runs that the notebooks among ``sources`` need, with their results cached in ``folder``.

    Neither step is repeated while the notebook, the files that bear on it and all installed
    versions stay the same.
    """
    cache, stored = folder / "passed", folder / "stored"
    cache.mkdir(exist_ok=True)
    code, rules = fingerprint(bearing_on_chapters()), sources["notebooks/conftest.py"]
    work = Work([], [], {})
    for name, content in {**sources, "pytest.ini": b"[pytest]\n"}.items():
        path = stored / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        if path.suffix != ".ipynb":
            continue
        result = cache / f"{digest([code, rules, *STAND_INS, content])}.ipynb"
        mark = result.with_suffix(".ok")
        work.results[name] = result
        if not result.exists():
            work.papermill.append((f"Papermill {name}", partial(run_and_store, path, result)))
        if not mark.exists():
            work.nbval.append((f"nbval {name}", partial(_nbval, name, stored, mark)))
    current = {result.stem for result in work.results.values()}
    for path in cache.glob("[!.]*"):
        if path.stem not in current:
            path.unlink()
    return work
