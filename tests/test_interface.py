"""The compatibility promise, and the direction of imports."""

import ast
import inspect
import sys
from importlib import import_module

import nbformat
import pytest
from helpers import NOTEBOOKS, ROOT, name

import zfr
from zfr.cli._parser import subparsers
from zfr.papers import PAPERS, record

LAYERS = [
    "tables",
    "_render",
    "reports",
    "papers",
    "_calculators",
    "notebook",
    "_site",
    "_course",
    "_evidence",
    "cli",
]
#: What each package above ``notebook`` may import, beside NumPy, SciPy and the standard library.
LIBRARIES = {
    "tables": {"openpyxl"},
    "_render": {"matplotlib", "cycler", "PIL"},
    "reports": {"filelock"},
    "_calculators": {"anywidget", "traitlets"},
}
MODULES = ["", ".papers", ".notebook", ".notebook.reports"]


def describe(path, thing):
    """One line for each thing that a program could rely on."""
    yield path
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from describe(f"{path}.{member}", getattr(thing, member))
    elif inspect.isclass(thing) and not issubclass(thing, Exception):
        for member in {*vars(thing), *getattr(thing, "__dataclass_fields__", ())}:
            if not member.startswith("_"):
                yield from describe(f"{path}.{member}", inspect.getattr_static(thing, member, None))
        if not hasattr(thing, "__dataclass_fields__") or thing is zfr.LifeData:
            yield from describe(path, thing.__init__)
    elif inspect.isfunction(thing):
        parameters = inspect.signature(thing).parameters.values()
        needed = [p.name for p in parameters if p.default is p.empty and p.name != "self"]
        yield f"{path} needs ({', '.join(needed)})"
        for place, p in enumerate(p for p in parameters if p.name != "self"):
            if p.kind is p.POSITIONAL_OR_KEYWORD:
                yield f"{path} takes {p.name} by name or in place {place + 1}"
            if p.kind is p.POSITIONAL_ONLY:
                yield f"{path} takes {p.name} only in place {place + 1}"
            if p.default is not p.empty:
                yield f"{path} takes {p.name}={p.default!r}"


def interface():
    for module in MODULES:
        yield from describe(f"zfr{module}", import_module(f"zfr{module}"))
    for command, parser in subparsers().items():
        for action in parser._actions:
            for flag in action.option_strings or [action.metavar]:
                yield f"command {command} {flag}"
    for path in NOTEBOOKS:
        cells = nbformat.read(path, 4).cells
        cell = next(cell for cell in cells if "parameters" in cell.metadata.get("tags", ()))
        for statement in ast.parse(cell.source).body:
            yield f"notebook {name(path)} {statement.targets[0].id}"


def test_the_public_interface():
    promised = set((ROOT / "tests/interface.txt").read_text(encoding="utf-8").splitlines())
    present = set(interface())
    assert promised - present == set(), "these promises are broken"
    # A new paper is one folder, and needs no line here until a release promises its parameters.
    starts = [f"notebook {record(paper)['folder']}/" for paper in PAPERS]
    new = tuple(start for start in starts if not any(p.startswith(start) for p in promised))
    if unlisted := sorted(line for line in present - promised if not line.startswith(new)):
        pytest.fail(
            "\n".join(["add these lines to tests/interface.txt:", *unlisted]), pytrace=False
        )


def test_a_change_in_how_an_argument_is_passed_is_noticed():
    promised = set(describe("f", lambda data, level=1: None))
    for changed in (
        lambda data, *, level=1: None,
        lambda *, data, level=1: None,
        lambda data, /, level=1: None,
        lambda data, extra=0, level=1: None,
    ):
        assert promised - set(describe("f", changed))
    assert promised <= set(describe("f", lambda data, level=1, *, extra=0: None))


def imports():
    """Each import in zfr: the importing package ("" for the statistics), and the name's parts."""
    package = ROOT / "zfr"
    for path in set(package.rglob("*.py")) - {package / "__init__.py", package / "__main__.py"}:
        own, *inner = path.relative_to(package).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), path
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for alias in node.names:
                    yield own if inner else "", f"{start}{alias.name}".split(".")


def test_imports_point_towards_the_statistics():
    def layer(part):
        return LAYERS.index(part) + 1 if part in LAYERS else 0

    for own, (top, *rest) in imports():
        if top == "zfr":
            assert layer(zfr._HOMES.get(rest[0], rest[0])) <= layer(own), (own, rest)
        elif layer(own) < layer("notebook"):
            allowed = {"numpy", "scipy", *LIBRARIES.get(own, ())}
            assert top in allowed | sys.stdlib_module_names, (own, top)


def test_no_package_reaches_into_the_private_modules_of_another():
    for own, (top, *rest) in imports():
        if top == "zfr" and rest[0] not in (own, "_core"):
            assert not any(part.startswith("_") for part in rest[1:]), (own, rest)
