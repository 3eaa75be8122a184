"""Showing figures in a notebook."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from zfr import LifeData
from zfr._render import figures, weibull_paper
from zfr._render.text import boxed
from zfr.notebook._text import say, show


@contextmanager
def figure(
    caption: str,
    x: str,
    y: str,
    *,
    panels: int = 1,
    captioned: bool = True,
    height: float | None = None,
    **settings: Any,
) -> Iterator[Any]:
    """Give axes to draw on, then show them with their caption and alternative text.

    ``x`` and ``y`` name the axes, and ``settings`` go to ``Axes.set``. With several ``panels`` it
    gives a list of axes. Labelled lines are named at their ends, or else in a legend above.
    ``height`` is in inches, against a width of 5.8.
    """
    with figures.figure(show, caption, x, y, panels=panels, height=height, **settings) as axes:
        yield axes
    if captioned:
        say(boxed("zfr-caption", caption))


def probability_plot(
    data: LifeData,
    *,
    confidence: float,
    shape: float | None = None,
    reliability: float = 0.9,
    life: float | None = None,
    sides: int = 1,
    unit: str = "",
    caption: str = "",
) -> None:
    """Show failures on Weibull paper, with the fitted line and its confidence bound.

    With ``shape``, the line has that slope and the bound is that of Weibayes. The lower limit on
    the age that a fraction ``reliability`` survives is marked, and so is a required ``life``.
    ``caption`` replaces the explanation under the figure.
    """
    outputs = weibull_paper.probability_plot(
        data,
        confidence=confidence,
        shape=shape,
        reliability=reliability,
        life=life,
        sides=sides,
        unit=unit,
        caption=caption,
    )
    show(*outputs)
