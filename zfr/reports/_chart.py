"""A report's chart."""

from zfr._render.figures import GREY, ORANGE, figure, literal
from zfr._render.text import Output, element
from zfr._render.weibull_paper import probability_plot
from zfr.reports._model import Plot, WeibullPlot


def chart(plot: Plot | WeibullPlot) -> list[Output]:
    """The picture and its caption."""
    if isinstance(plot, WeibullPlot):
        return probability_plot(plot.data, **plot.settings)
    drawn: list[Output] = []
    labels = literal(plot.x), literal(plot.y)
    with figure(drawn.append, plot.caption, *labels, **plot.settings) as ax:
        for name, (x, y) in plot.curves.items():
            ax.plot(x, y, label=name or None)
        for name, (x, y) in plot.points.items():
            ax.plot(x, y, "ko", markersize=4, label=name)
        for (name, x), colour in zip(plot.limits.items(), (ORANGE, GREY), strict=False):
            ax.axvline(x, color=colour, linestyle="--", label=name)
        if plot.point:
            x, y = plot.point
            ax.plot([x], [y], "ko")
    return [*drawn, element("p", plot.caption, "note")]
