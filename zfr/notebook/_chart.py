"""A calculator's chart: one curve and one point, as pieces of SVG.

Matplotlib's SVG is a hundred times too large to store for every setting of the controls. These
pieces repeat from one setting to the next, so the site stores each of them once.
"""

from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

import numpy as np

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 345, 12, 178


@dataclass(frozen=True)
class Axis:
    """An axis that runs from its first tick to its last."""

    name: str
    ticks: tuple[float, ...]
    log: bool = False

    def place(self, values: Any, start: float, stop: float) -> Any:
        """Positions on the page, held within the axis."""
        points = np.append(np.clip(values, self.ticks[0], self.ticks[-1]), self.ticks)
        scaled = np.log(points) if self.log else points
        first, last = scaled[-len(self.ticks)], scaled[-1]
        return start + (stop - start) * (scaled[: -len(self.ticks)] - first) / (last - first)

    def holds(self, values: Any) -> Any:
        """Which values lie within the axis."""
        return (self.ticks[0] <= np.asarray(values)) & (np.asarray(values) <= self.ticks[-1])


@dataclass(frozen=True)
class Chart:
    """A pair of axes."""

    x: Axis
    y: Axis

    def _points(self, x: Any, y: Any) -> Any:
        return zip(self.x.place(x, _LEFT, _RIGHT), self.y.place(y, _BOTTOM, _TOP), strict=True)

    @cached_property
    def frame(self) -> str:
        """The opening tag, the grid and the labels."""
        x_name, y_name = escape(self.x.name), escape(self.y.name)
        parts = [
            f'<svg viewBox="-16 0 390 222" role="img" aria-label="{y_name} against {x_name}" '
            'style="width:100%;max-width:32em" font-size="13" fill="currentColor" '
            f'text-anchor="middle"><text x="200" y="216">{x_name}</text>'
            f'<text transform="rotate(-90)" x="-95" y="-4">{y_name}</text>'
        ]
        grid = ""
        for tick, at in zip(self.x.ticks, self.x.place(self.x.ticks, _LEFT, _RIGHT), strict=True):
            parts.append(f'<text x="{at:.0f}" y="196">{tick:g}</text>')
            grid += f"M{at:.0f} {_TOP}V{_BOTTOM}"
        for tick, at in zip(self.y.ticks, self.y.place(self.y.ticks, _BOTTOM, _TOP), strict=True):
            parts.append(f'<text x="53" y="{at + 4:.0f}" text-anchor="end">{tick:g}</text>')
            grid += f"M{_LEFT} {at:.0f}H{_RIGHT}"
        return "".join(parts) + f'<path d="{grid}" stroke="currentColor" opacity=".2"/>'

    def curve(self, x: Any, y: Any) -> str:
        """A line through those of the points that lie within the axes."""
        inside = self.x.holds(x) & self.y.holds(y)
        points = self._points(np.asarray(x)[inside], np.asarray(y)[inside])
        path = " ".join(f"{across:.0f},{down:.1f}" for across, down in points)
        return f'<polyline points="{path}" fill="none" stroke="#2b8fcc" stroke-width="2.5"/>'

    def point(self, x: float, y: float) -> str:
        """The current setting, or a remark that it is off the chart, and the closing tag."""
        if not (self.x.holds(x) and self.y.holds(y)):
            return '<text x="200" y="95">This setting is off the chart.</text></svg>'
        across, down = next(self._points(x, y))
        return f'<circle cx="{across:.0f}" cy="{down:.0f}" r="5" fill="#D55E00"/></svg>'
