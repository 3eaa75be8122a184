"""A calculator's face on the site: plain controls, and a table of every answer that they reach."""

import json
import re
from html import escape
from itertools import product

from zfr.notebook._calculators import CALCULATORS, Control

_NUMBER = re.compile(r"(\d[\d,.]*\d%?|\d%?)")


def _control(name: str, control: Control) -> str:
    texts = [control.text(value) for value in control.values]
    start, key = texts.index(control.text(control.default)), f"{name}-{control.name}"
    label = f'<label for="{key}">{escape(control.label)}</label>'
    common = f'id="{key}" name="{control.name}" autocomplete="off" disabled'
    if control.kind != "number" or len(texts) < 8:
        options = "".join(
            f"<option{' selected' * (i == start)}>{escape(text)}</option>"
            for i, text in enumerate(texts)
        )
        return f"{label}<select {common}>{options}</select>"
    return (
        f'{label}<span><input type="range" {common} min="0" max="{len(texts) - 1}" value="{start}" '
        f'aria-valuetext="{texts[start]}"><output for="{key}">{texts[start]}</output></span>'
    )


def face(name: str, script: str) -> str:
    """The calculator at its default values. Its controls stay disabled until ``script`` loads."""
    declared = CALCULATORS[name]
    sentence, chart = declared.answer([c.text(c.default) for c in declared.controls])
    controls = "".join(_control(name, control) for control in declared.controls)
    return (
        f'<div class="zfr-calculator" id="calculator-{name}" data-calculator="{name}" role="group" '
        f'aria-label="{declared.title}"><p><strong>{declared.title}</strong></p>'
        f'<div class="zfr-controls">{controls}</div>'
        f'<p class="zfr-answer" aria-live="polite">{escape(sentence)}</p>'
        f'<div class="zfr-chart">{"".join(chart)}</div>'
        '<p class="zfr-remark">Every answer here was computed by zfr for exactly these values. '
        "For any other value, run <code>zfr lab</code> and open this page there.</p></div>"
        f'<script defer src="{script}"></script>'
    )


def script(name: str) -> str:
    """Every answer, in the order of the controls' values, with repeated text stored once.

    An answer is a list of places in ``pool``: the number of chart pieces comes first, then the
    pieces, the sentence with its numbers taken out, and those numbers.
    """
    declared = CALCULATORS[name]
    texts = [[control.text(value) for value in control.values] for control in declared.controls]
    pool: dict[str, int] = {}
    answers = []
    for setting in product(*texts):
        sentence, chart = declared.answer(setting)
        parts = [*chart, _NUMBER.sub("#", sentence), *_NUMBER.findall(sentence)]
        answers.append([len(chart), *(pool.setdefault(part, len(pool)) for part in parts)])
    data = {"name": name, "values": texts, "pool": list(pool), "answers": answers}
    return f"zfrCalculator({json.dumps(data, separators=(',', ':'))});\n"
