"""The progress page's markup, which ``script/progress.js`` fills from the learner's record."""

from html import escape
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from zfr._site.syllabus import Page, anchor, syllabus

PAGE = "book/progress"
#: A page that keeps the record for Firefox. ``script/relay.js`` says why.
RELAY = Path(__file__).with_name("script") / "relay.html"

_CONTROLS = """
<p class="zfr-next" role="status"></p>
<p><label>Your name, for the record <input name="learner" autocomplete="off"></label>
<span class="zfr-record-title"></span></p>
<p class="zfr-record-actions">
<button type="button" name="print">Print the record</button>
<button type="button" name="save">Save to a file</button>
<button type="button" name="load">Load from a file</button>
<button type="button" name="clear">Clear all answers</button>
<input type="file" accept=".json,application/json" aria-label="File of saved progress" hidden>
</p>
<p class="zfr-notice" role="status"></p>
"""


def _page(page: Page, to_top: str) -> str:
    address = escape(f"{to_top}{page.name}.html")
    exercises = "".join(
        f'<li data-exercise="{escape(title)}"><a href="{address}#{anchor(title)}">'
        f"{escape(title)}</a> <b>open</b></li>"
        for title in page.exercises
    )
    return (
        f'<div data-page="{escape(page.name)}"><p><a href="{address}">{escape(page.title)}</a> '
        f"<span></span></p><ul>{exercises}</ul></div>"
    )


def markup(root: Path, to_top: str) -> str:
    """The controls, and then every exercise of the course."""
    parts = "".join(
        f'<div class="zfr-part"><h2>{escape(caption)}</h2>'
        f"{''.join(_page(page, to_top) for page in pages)}</div>"
        for caption, pages in syllabus(root).items()
    )
    return f'<div class="zfr-progress">{_CONTROLS}{parts}</div>'


def name_the_page(app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object) -> None:
    """Tell the script under which name to keep this page's answers, and where the record is."""
    settings = {"page": page}
    if PAGE in app.env.found_docs:
        settings["progress"] = context["pathto"](PAGE)
    tags = (f'<meta name="zfr-{name}" content="{escape(text)}">' for name, text in settings.items())
    context["metatags"] = context.get("metatags", "") + "".join(tags)
