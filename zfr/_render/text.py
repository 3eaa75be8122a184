"""Sentences and tables, as HTML in which any text stays text."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from typing import Any

#: These classes keep MathJax, in JupyterLab and on the site, away from dollar signs in text.
NO_MATHS = "tex2jax_ignore mathjax_ignore"
#: All that a stored notebook says of itself, so that it names no machine.
NOTEBOOK_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "file_extension": ".py", "pygments_lexer": "ipython3"},
}
#: The media type of a live widget, which no stored notebook keeps.
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class Marked(str):
    """A table cell to be highlighted."""


@dataclass(frozen=True)
class Output:
    """One output of a notebook's cell: its content by media type, and its metadata."""

    data: dict[str, Any]
    metadata: dict[str, Any] = field(default_factory=dict)


def boxed(name: str, markdown: str) -> str:
    """Markdown inside an element that the site's styles can reach."""
    return f'<div class="{name}">\n\n{markdown}\n\n</div>'


def as_text(text: object) -> str:
    """HTML that shows ``text`` as it is, whatever it holds."""
    return escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def element(tag: str, text: object, name: str = "") -> Output:
    """Any text, a user's included, as one HTML element."""
    return Output({"text/html": f'<{tag} class="{name} {NO_MATHS}">{as_text(text)}</{tag}>'})


def table_html(
    header: Iterable[object], rows: Iterable[Iterable[object]], caption: str = ""
) -> str:
    """A table whose cells are all shown as text."""

    def cell(value: object) -> str:
        return f"<mark>{as_text(value)}</mark>" if isinstance(value, Marked) else as_text(value)

    head = "".join(f'<th scope="col">{cell(value)}</th>' for value in header)
    body = "\n".join(f"<tr>{''.join(f'<td>{cell(v)}</td>' for v in row)}</tr>" for row in rows)
    title = f"<p><em>{as_text(caption)}</em></p>" if caption else ""
    return (
        f'<div class="zfr-table {NO_MATHS}">{title}<div tabindex="0" style="overflow-x:auto">'
        f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div></div>"
    )


def table(header: Iterable[object], rows: Iterable[Iterable[object]], caption: str = "") -> Output:
    """A table as an output."""
    return Output({"text/html": table_html(header, rows, caption)})
