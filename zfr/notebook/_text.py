"""Showing sentences and tables in a notebook."""

from collections.abc import Iterable

from IPython.display import display

from zfr._render import text as render
from zfr._render.text import Output


def show(*outputs: Output) -> None:
    """Send outputs to the notebook."""
    for output in outputs:
        display(output.data, metadata=output.metadata, raw=True)


def say(text: object) -> None:
    """Show the book's own text as Markdown. Never pass it text from a user's file."""
    show(Output({"text/markdown": str(text)}))


def table(header: Iterable[object], rows: Iterable[Iterable[object]], caption: str = "") -> None:
    """Show every row of a table, so that nbval compares every cell."""
    show(render.table(header, rows, caption))
