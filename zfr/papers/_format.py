"""What a paper's two files must hold. Each function gives the faults that it finds, in words."""

import inspect
import re
from collections.abc import Iterator
from types import ModuleType
from typing import Any

#: What a printed number is. Only a result tests the paper, so only results count in a headline.
KINDS = {
    "result": "result",
    "input": "input",
    "bookkeeping": "bookkeeping value",
    "inferred": "inferred value",
}
#: What a difference does, the gravest first. Unlike a verdict, this is our judgement.
EFFECTS = {
    "conclusion": "changes a conclusion",
    "number": "changes a number",
    "slip": "slip of print or wording",
    "digit": "last digit",
    "unpublished": "inputs not published",
}

_TEXT, _WHOLE, _TABLE = (str, "text in quotes"), (int, "a whole number"), (dict, "a table")
_PAPER = {
    **dict.fromkeys(("key", "authors", "reference", "question", "stands", "do_not_copy"), _TEXT),
    "chapter": _WHOLE,
    **dict.fromkeys(("inputs", "results", "misprints"), _TABLE),
}
_ENTRY = dict.fromkeys(("note", "effect", "section", "advice", "part"), _TEXT)
_ENTRIES: dict[str, dict[str, Any]] = {
    "results": _ENTRY | {"printed": _TEXT, "kind": _TEXT, "kinds": _TABLE, "notes": _TABLE},
    "misprints": _ENTRY | dict.fromkeys(("reads", "should_read", "check"), _TEXT),
}
_NEEDED = {"results": ["printed"], "misprints": ["reads", "should_read", "check", "note"]}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def _field_faults(found: Any, known: dict[str, Any], needed: list[str]) -> Iterator[str]:
    if not isinstance(found, dict):
        yield "it must be a table"
        return
    yield from (f"it lacks {name}" for name in needed if name not in found)
    for name, value in found.items():
        if name not in known:
            yield f"{name} is none of {', '.join(known)}"
        elif not isinstance(value, known[name][0]):
            yield f"{name} must be {known[name][1]}"


def _entry_faults(group: str, item: Any) -> Iterator[str]:
    if faults := list(_field_faults(item, _ENTRIES[group], _NEEDED[group])):
        yield from faults
        return
    for text in item.get("printed", "").split():
        if not _NUMBER.fullmatch(text):
            yield f"{text!r} is not a plain number: leave out units and thousands separators"
    for kind in [item.get("kind", "result"), *item.get("kinds", {}).values()]:
        if kind not in list(KINDS):
            yield f"the kind {kind!r} is none of {', '.join(KINDS)}"
    if "note" in item or "notes" in item:
        if item.get("effect") not in EFFECTS:
            yield f"a difference needs an effect, one of {', '.join(EFFECTS)}"
        if "section" not in item:
            yield "a difference needs a section, the heading that explains it"


def record_faults(data: dict[str, Any]) -> Iterator[str]:
    """The faults of a ``paper.toml``."""
    if faults := list(_field_faults(data, _PAPER, list(_PAPER))):
        yield from faults
        return
    for group in _ENTRIES:
        for where, item in data[group].items():
            yield from (f'in "{where}", {fault}' for fault in _entry_faults(group, item))


def recipe_faults(module: ModuleType, data: dict[str, Any]) -> Iterator[str]:
    """The faults of a ``recipes.py``, beside its ``paper.toml``."""
    if missing := [n for n in ("check_inputs", "RESULTS", "MISPRINTS") if not hasattr(module, n)]:
        yield f"it lacks {', '.join(missing)}"
        return
    for group in _ENTRIES:
        name = group.upper()
        recipes = getattr(module, name)
        yield from (f'{name} has no recipe for "{at}"' for at in data[group] if at not in recipes)
        yield from (
            f'paper.toml has no "{at}" of {name}' for at in recipes if at not in data[group]
        )
    functions = {"check_inputs": module.check_inputs, **module.RESULTS, **module.MISPRINTS}
    for where, function in functions.items():
        for argument in inspect.signature(function).parameters.values():
            if argument.default is argument.empty and argument.name not in data["inputs"]:
                yield f'"{where}" takes {argument.name}, which is not among the inputs'
