"""An exercise's answer box: its markup and its script, for the site and for JupyterLab."""

import json
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from zfr._calculators import bundle
from zfr.notebook._marking import FEEDBACK

_FOLDER = Path(__file__).with_name("script")
_WORDS = FEEDBACK["words"]
BOX_STYLES = _FOLDER / "exercise.css"
#: What a stored notebook shows in the box's place.
NO_BOX = f"*{_WORDS['not_running']}*"


def _attribute(text: str) -> str:
    """JupyterLab would take a dollar sign or a backslash for the start of a formula."""
    return escape(text).replace("$", "&#36;").replace("\\", "&#92;")


def markup(title: str, key: dict[str, Any] | None, page: str = "") -> str:
    """A box for a number, or with no key for a few sentences. On the site, the page is known."""
    names = f'data-exercise="{_attribute(title)}" data-page="{page}"'
    if key is None:
        opening = f'<form class="zfr-written" {names}>'
        controls = (
            f'<label>{_WORDS["label"]}<textarea rows="3" placeholder=" " disabled></textarea>'
            "</label>"
            f'<button aria-pressed="false" disabled>{_WORDS["compared"]}</button>'
        )
    else:
        opening = f'<form class="zfr-check" {names} data-key="{_attribute(json.dumps(key))}">'
        controls = (
            f'<label>{_WORDS["label"]} <input type="text" autocomplete="off" disabled> '
            f"{escape(key['unit'] or '')}</label> <button disabled>{_WORDS['check']}</button>"
            '<p class="zfr-feedback" role="status"></p>'
        )
    return f"{opening}<zfr-answer-box>{controls}</zfr-answer-box></form>"


def with_answer_box(question: str, metadata: dict[str, Any]) -> str:
    """A stored exercise's Markdown, with its box."""
    return question.replace(NO_BOX, markup(metadata["exercise"], metadata.get("key")))


def box_script() -> str:
    """What runs the boxes. It needs ``zfr.numbers``."""
    declared = {name: FEEDBACK[name] for name in ("words", "units")}
    files = bundle.joined(_FOLDER / f"{name}.js" for name in ("typed", "judging", "record", "box"))
    return f"zfr.feedback = {json.dumps(declared)};\n\n{files}"


@cache
def notebook_script() -> str:
    """The same for a running notebook, where every exercise brings it and the first one counts."""
    styles = json.dumps(BOX_STYLES.read_text(encoding="utf-8"))
    return (
        'if (!customElements.get("zfr-answer-box")) {\n'
        f'document.head.appendChild(document.createElement("style")).textContent = {styles};\n'
        f"{bundle.numbers_script()}\n{box_script()}}}\n"
    )
