"""Reading a teaching page: its prose, the numbers in it, and the checks on them."""

import ast
import re

from zfr.notebook._quoted import numbers

#: Commands, link targets, equation numbers, years, and the numbers of a source's sections.
_NO_QUANTITY = re.compile(
    r"```text .*?```"
    r"|\]\([^)]*\)|\\tag\{[^}]+\}|(?<![\d,.])(19|20)\d\d(?=\)|;|\. |, [a-zA-Z])"
    r"|\b([Ss]ections?|Tables?|Figures?|[Ee]q\.) \d[\d.]*(( and| to) \d\d?\b(?![.,]\d|%))?"
    r"|\b[A-Z]{2,}[A-Z\d-]*-\d+"
)


def code(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def tags(cell):
    return {*cell.metadata.get("tags", ())}


def is_visible(cell):
    return not tags(cell) & {"remove-input", "remove-cell"}


def parameters(notebook):
    (cell,) = (cell for cell in code(notebook) if "parameters" in tags(cell))
    return {a.targets[0].id: ast.literal_eval(a.value) for a in ast.parse(cell.source).body}


def calls(notebook, function):
    return [
        node
        for cell in code(notebook)
        for node in ast.walk(ast.parse(cell.source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == function
    ]


def flat(text):
    return " ".join(re.sub(r"(?m)^> ?", "", text).split())


def prose(notebook):
    """The Markdown cells, and whatever is typed and not computed in the figures' captions."""
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    for caption in (call.args[0] for call in calls(notebook, "figure")):
        parts = caption.values if isinstance(caption, ast.JoinedStr) else [caption]
        texts += [part.value for part in parts if isinstance(part, ast.Constant)]
    return flat("\n".join(texts))


def quotations(notebook):
    """Each text given to ``quoted``, with how many of its numbers are checked."""
    return [(ast.literal_eval(c.args[0]), len(c.args) - 1) for c in calls(notebook, "quoted")]


def misquoted(notebook):
    """Texts that are checked, but are not in the prose as whole numbers and words."""
    whole = prose(notebook)
    return [
        text
        for text, _ in quotations(notebook)
        if not re.search(rf"(?<!\d)(?<!\d[.,]){re.escape(flat(text))}(?![.,]?\d)", whole)
    ]


def unchecked(notebook):
    """Numbers in the prose that are neither checked, declared as given, nor whole and up to 12."""
    known = [*range(13)]
    for text, checked in quotations(notebook):
        known += numbers(text)[-checked:]
    for cell in code(notebook):
        known += numbers(" ".join(re.findall(r"(?m)^# Given: (.*)", cell.source)))
    found = numbers(_NO_QUANTITY.sub(" ", prose(notebook)))
    return sorted(map(str, {*map(abs, found)} - {*map(abs, known)}))
