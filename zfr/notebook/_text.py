"""Showing sentences and tables in a notebook, and telling whether anyone is there to see them."""

from collections.abc import Iterable

from IPython import get_ipython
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


def is_live() -> bool:
    """Whether a person is running this notebook, as in JupyterLab, and not Papermill or nbval.

    Start ``ipywidgets.interact`` only then. Its output widget now and then makes Papermill hang.
    """
    kernel = getattr(get_ipython(), "kernel", None)
    # A program that runs notebooks tells the kernel that nobody is there to give input.
    return kernel is not None and bool(kernel.get_parent()["content"].get("allow_stdin"))
