"""Figures in the book's style, each with a digest of its data for nbval to compare."""

import base64
import io
import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from PIL import Image

from zfr._render.digest import digest
from zfr._render.text import Output

BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#666666"
#: The ``arrowprops`` of an annotation.
ARROW = {"arrowstyle": "->", "color": GREY}

# The Okabe-Ito colours, which stay apart for colour-blind readers, each with its own dashes.
STYLE: Any = {
    "axes.prop_cycle": cycler(
        color=[BLUE, ORANGE, GREEN, "#CC79A7", "#E69F00", "#56B4E9"],
        linestyle=["-", "--", "-.", ":", (0, (6, 1)), (0, (3, 1, 1, 1, 1, 1))],
    ),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 12,
    "font.size": 12,
    "legend.fontsize": 11,
    "legend.frameon": False,
    "lines.linewidth": 2,
    "figure.facecolor": "white",
}


def literal(text: str) -> str:
    """A user's text for a label: shortened to fit, and never read as mathematics."""
    return (text if len(text) <= 50 else text[:49] + "…").replace("$", r"\$")


def _label_directly(ax: Axes, handles: list[Any], labels: list[str]) -> bool:
    """Name each line at its right end, if there is room."""
    if not all(handle in ax.lines for handle in handles) or max(map(len, labels)) > 12:
        return False
    ax.get_xlim(), ax.get_ylim()  # settles the limits
    points = [handle.get_xydata()[-1] for handle in handles]
    ends = (ax.transScale + ax.transLimits).transform(points)
    inside = (ends[:, 0] > 0.93) & (ends[:, 0] < 1.001) & (abs(ends[:, 1] - 0.5) <= 0.5)
    if not inside.all() or (np.diff(np.sort(ends[:, 1])) < 0.07).any():
        return False
    for label, point in zip(labels, points, strict=True):
        ax.annotate(label, point, (5, 0), textcoords="offset points", va="center", size=11)
    return True


def _finish(drawing: Figure, axes: list[Axes]) -> None:
    for ax in axes:
        for axis in (ax.xaxis, ax.yaxis):
            if axis.get_scale() == "log" and len(axis.get_majorticklocs()):
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
                axis.set_minor_formatter(NullFormatter())
    handles, labels = axes[0].get_legend_handles_labels()
    if labels and not (len(axes) == 1 and _label_directly(axes[0], handles, labels)):
        columns = max(1, min(len(labels), 56 // (max(map(len, labels)) + 7)))
        drawing.legend(handles, labels, loc="outside upper center", ncols=columns, columnspacing=1)


def png(drawing: Figure) -> str:
    canvas = FigureCanvasAgg(drawing)
    canvas.draw()  # type: ignore[no-untyped-call]
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba()))  # type: ignore[no-untyped-call]
    file = io.BytesIO()
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


@contextmanager
def figure(
    deliver: Callable[[Output], None],
    caption: str,
    x: str,
    y: str,
    *,
    panels: int = 1,
    height: float | None = None,
    **settings: Any,
) -> Iterator[Any]:
    """Give axes to draw on, then pass the picture with its alternative text to ``deliver``."""
    with mpl.rc_context(STYLE):
        columns = min(panels, 2)
        rows = math.ceil(panels / columns)
        drawing = Figure(figsize=(5.8, height or 1.5 + 2.2 * rows), dpi=200, layout="constrained")
        grid = drawing.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
        axes = list(grid.flat)
        if len(axes) > panels:
            axes.pop().remove()
            axes[-2].tick_params(labelbottom=True)
        yield axes if panels > 1 else axes[0]
        for ax in axes:
            ax.set(**settings)
        if panels > 1:
            drawing.supxlabel(x, size=12)
            drawing.supylabel(y, size=12)
        else:
            axes[0].set(xlabel=x, ylabel=y)
        drawn = digest(drawing)
        _finish(drawing, axes)
        picture = png(drawing)
    described = f"{y} against {x[:1].lower()}{x[1:]}. {caption}" if y else caption
    alt = re.sub(r"[*$\\`]", "", described)
    # Shown at half its width in pixels, it is sharp on a dense screen.
    size = {"width": round(drawing.bbox.width / 2)}
    content = {"image/png": picture, "text/plain": f"Figure with data digest {drawn}"}
    deliver(Output(content, {"alt": alt, "image/png": size}))
