"""Finding the papers: each is a folder of the book with a ``paper.toml`` and a ``recipes.py``.

They are read from the book that this zfr came with, and never from the working directory. So a
learner's copy of the notebooks cannot move the ledger.
"""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib import util
from pathlib import Path
from types import ModuleType
from typing import Any

from zfr._core import checks as check
from zfr.papers._format import recipe_faults, record_faults

_PACKAGE = Path(__file__).resolve().parents[1]
#: The folder that holds ``notebooks``. A wheel carries it inside the package.
BOOK = _PACKAGE / "_book" if (_PACKAGE / "_book").is_dir() else _PACKAGE.parent


def paper_files(book: Path) -> list[Path]:
    """Every file of ``book`` that a ledger is computed from."""
    return sorted([*book.glob("notebooks/*/paper.toml"), *book.glob("notebooks/*/recipes.py")])


def _refuse(path: Path, faults: Iterable[str]) -> None:
    if listed := "; ".join(faults):
        raise check.InputError(f"{path.relative_to(BOOK).as_posix()}: {listed}")


@cache
def _read(folder: Path) -> dict[str, Any]:
    path = folder / "paper.toml"
    data: dict[str, Any] = {"misprints": {}}
    try:
        data |= tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        _refuse(path, [f"it cannot be read: {error}"])
    _refuse(path, record_faults(data))
    if not (folder / "recipes.py").is_file():
        _refuse(path, ["it has no recipes.py beside it"])
    return data | {"folder": folder.name}


def _find() -> dict[str, Path]:
    """Each paper's folder by its key, in the order of the chapters."""
    records = [_read(path.parent) for path in sorted(BOOK.glob("notebooks/*/paper.toml"))]
    found: dict[str, Path] = {}
    for data in sorted(records, key=lambda data: data["chapter"]):
        key, folder = data["key"], data["folder"]
        if key in found:
            raise check.InputError(f"{found[key].name} and {folder} both have the key {key!r}")
        found[key] = BOOK / "notebooks" / folder
    return found


_FOLDERS = _find()
PAPERS = tuple(_FOLDERS)


def record(paper: str) -> dict[str, Any]:
    """The paper's ``paper.toml``, and the name of its ``folder``. It is shared: do not edit it."""
    check.choice("paper", paper, PAPERS)
    return _read(_FOLDERS[paper])


@cache
def recipes(paper: str) -> ModuleType:
    """The paper's ``recipes.py``."""
    check.choice("paper", paper, PAPERS)
    path = _FOLDERS[paper] / "recipes.py"
    spec = util.spec_from_file_location(f"recipes of {paper}", path)
    assert spec and spec.loader  # a file that ends in .py always has them
    module = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    _refuse(path, recipe_faults(module, record(paper)))
    return module
