"""A report's two files, written so that nothing of the user's is lost."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from zfr import InputError

_SECONDS_TO_WAIT = 30
#: What every report's page, and every report's notebook, has held since the first release.
_PAGE_MARKS = (b"</style></head><body><main>", b">Computed by zfr ")
_NOTEBOOK_MARKS = (b"zfr.notebook.reports",)


def check_place(out: Path, source: str | None) -> None:
    """Refuse a page, or a notebook beside it, that would replace something other than a report."""
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out must end in .html, not {out.name!r}")
    for path, marks in ((out, _PAGE_MARKS), (out.with_suffix(".ipynb"), _NOTEBOOK_MARKS)):
        if not path.exists():
            continue
        if not path.is_file() or (source and Path(source).exists() and path.samefile(source)):
            raise InputError(f"{path} is the input or a folder: choose another --out")
        content = path.read_bytes()
        if content and not all(mark in content for mark in marks):
            raise InputError(f"{path} is not a report, and would be lost: choose another --out")


def _substance(path: Path, content: bytes) -> Any:
    """What a user could have changed. Saving a notebook also changes its ids and metadata."""
    if path.suffix != ".ipynb":
        return content
    try:
        cells = json.loads(content)["cells"]
        return [("".join(cell["source"]), cell.get("outputs")) for cell in cells]
    except (ValueError, KeyError, TypeError):
        return content


def _earlier_names(earlier: dict[Path, bytes], pair: list[Path]) -> dict[Path, Path]:
    """The first names NAME-earlier-N that are free, or that a keeping of these very files took."""
    for number in count(1):
        names = {path: path.with_stem(f"{path.stem}-earlier-{number}") for path in pair}
        taken = [path for path in pair if names[path].exists()]
        shared = [path for path in taken if path in earlier]
        same = [names[p].is_file() and names[p].read_bytes() == earlier[p] for p in shared]
        if not taken or (shared and all(same)):
            break
    return {path: names[path] for path in earlier}


def _rename_all(moves: list[tuple[Path, Path]]) -> None:
    """Make each move in turn, to a name that is free. After a failure, take them all back."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise


@contextmanager
def _alone_in(folder: Path) -> Iterator[Path]:
    """Wait until no other report is being written to ``folder``, and give a place to work in."""
    import filelock  # the analysis alone must not need it

    folder.mkdir(parents=True, exist_ok=True)
    work, lock = folder / ".zfr-report", folder / ".zfr-report.lock"
    try:
        # This kind of lock leaves no file behind, and is taken over from a process that has died.
        held = filelock.SoftFileLock(lock).acquire(timeout=_SECONDS_TO_WAIT)
    except filelock.Timeout:
        raise OSError(
            f"another report is being written to {folder}. If none is, delete {lock.name} there"
        ) from None
    with held:
        shutil.rmtree(work, ignore_errors=True)  # what a killed run left here was kept elsewhere
        work.mkdir()
        try:
            yield work
        finally:
            shutil.rmtree(work, ignore_errors=True)


def write(out: Path, page: bytes, notebook: bytes) -> list[Path]:
    """Write both files. An earlier report that differs is kept: its new names are returned.

    Wherever a kill stops this, each page has its own notebook beside it, and nothing is lost. The
    earlier report is copied first. Then its page is the first to go, and the new page is the last
    to come.
    """
    new = {out.with_suffix(".ipynb"): notebook, out: page}
    with _alone_in(out.parent) as work:
        check_place(out, None)  # again, since the analysis took a while
        present = [path for path in new if path.exists()]
        earlier = {path: path.read_bytes() for path in present if path.stat().st_size}
        unchanged = all(
            _substance(path, content) == _substance(path, new[path])
            for path, content in earlier.items()
        )
        if unchanged and len(earlier) == len(new):
            return []
        kept = {} if unchanged else _earlier_names(earlier, list(new))

        def staged(role: str, target: Path, content: bytes) -> tuple[Path, Path]:
            source = work / f"{role}{target.suffix}"
            source.write_bytes(content)
            return source, target

        moves = [staged("kept", kept[p], earlier[p]) for p in kept if not kept[p].exists()]
        moves += [(path, work / f"old{path.suffix}") for path in reversed(present)]
        moves += [staged("new", path, content) for path, content in new.items()]
        _rename_all(moves)
    return sorted(kept.values())
