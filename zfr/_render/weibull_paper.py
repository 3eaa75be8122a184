"""The Weibull probability plot."""

import warnings
from typing import Any

import numpy as np
from matplotlib.ticker import LogLocator

from zfr import EstimateWarning, InputError, LifeData, weibull
from zfr._core import checks as check
from zfr._core.empirical import median_ranks
from zfr._core.life_data import as_life_data, found_failed, is_plain, running
from zfr._core.rounding import given, given_percent, number
from zfr._core.turnbull import turnbull
from zfr._render.figures import BLUE, GREEN, ORANGE, figure, literal
from zfr._render.text import Output, element


def _height(failed: Any) -> Any:
    """ln(-ln R), on which a Weibull is a straight line against ln(age)."""
    return np.log(-np.log1p(-np.clip(failed, 1e-30, 1 - 1e-15)))


def _rule(ax: Any, ages: Any, heights: Any) -> None:
    """Make the axes Weibull paper, reaching a little beyond these heights."""
    low, high = min(heights) - 1.2, min(max(heights) + 1.5, max(2, max(heights) + 0.2))
    steps = (1, 2, 5) if high - low < 8 else (1,)
    small = sorted(step * 10.0**power for power in range(-18, -1) for step in steps)
    ticks = np.array([*small, 0.1, *([0.2, 0.5, 0.8] if len(steps) > 1 else [0.5]), 0.99])
    ax.set_yticks(_height(ticks), [f"{100 * tick:g}" for tick in ticks])
    ax.set(xscale="log", xlim=ages[[0, -1]], ylim=(low, high))
    if ages[-1] < 300 * ages[0]:
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.grid(color="0.88", linewidth=0.8, which="both")
    ax.figure.set_size_inches(5.8, 5)


def _ages(data: LifeData, life: float | None, limit: float) -> Any:
    """Ages that span the data and the requirement, and the limit unless it is far from both."""
    marks = [found_failed(data)[0].min(initial=data.longest), data.longest, life or data.longest]
    if min(marks) / 100 < limit < max(marks) * 100:
        marks.append(limit)
    return np.geomspace(min(marks) / 2, max(marks) * 1.5, 80)


def _lines(data: LifeData, shape: float | None, life: float | None, goal: Any) -> Any:
    """The lower limit on the life, the ages, and the fraction failed on the line and its bounds."""
    level = {"confidence": goal["confidence"]}
    if shape is None:
        fit, level = weibull.fit(data), level | {"sides": goal["sides"]}
        limit = fit.life(reliability=goal["reliability"], **level).low
        ages = _ages(data, life, limit)
        found = fit.reliability(age=ages, **level)
        bounds = [found.low, found.high][: goal["sides"]]
        line = f"Fitted shape {number(fit.shape, digits=3)}", 1 - found.estimate
        return limit, ages, line, [1 - bound for bound in bounds]
    if goal["sides"] != 1:
        raise InputError("sides must be 1 with shape: the Weibayes bound is one-sided")
    limit = weibull.weibayes(data, shape=shape, reliability=goal["reliability"], **level).low
    ages, scale = _ages(data, life, limit), weibull.weibayes(data, shape=shape, **level)
    with np.errstate(over="ignore"):
        bound, best = (-np.expm1(-((ages / s) ** shape)) for s in (scale.low, scale.estimate or 1))
    return limit, ages, (f"Assumed shape {shape:g}", best) if data.failed else None, [bound]


def _unwatched(data: LifeData) -> Any:
    """The start and the end of each stretch of ages in which no unit was watched."""
    entries, ages, _ = running(data)
    starts, ends = np.append(entries, data.intervals[:, 0]), np.append(ages, data.intervals[:, 1])
    order = np.argsort(starts)
    pairs = np.column_stack([np.append(0, np.maximum.accumulate(ends[order])[:-1]), starts[order]])
    return pairs[pairs[:, 0] < pairs[:, 1]]


def _points(data: LifeData, shape: float | None) -> tuple[Any, Any, str]:
    """The points' ages and fractions failed, and what the caption says of them."""
    straight = " Weibull lives follow a straight line, whose slope is the shape."
    if not data.failed:
        none = "Nothing failed, so there are no points. The slope is the assumed shape."
        return np.empty(0), np.empty(0), none
    if is_plain(data):
        ranks = "median ranks, adjusted for suspensions, with one point for each age."
        return *median_ranks(data), f"Failures stand at their {ranks}{straight}"
    steps, words = turnbull(data), "Each point is the fraction failed by its age, with no model."
    middles = (steps.failed + np.append(0, steps.failed[:-1])) / 2
    failed = np.where(steps.exact, middles, steps.failed)
    if data.intervals.size:
        words += " A failure found at an inspection counts from that inspection."
    if (gaps := _unwatched(data)).size:
        if shape is None:
            fit = weibull.fit(data)
            shape, scale = fit.shape, fit.scale
        else:
            scale = weibull.weibayes(data, shape=shape, confidence=0.5).estimate
        missed = np.append(0, np.diff((gaps / scale) ** shape).cumsum())
        failed = 1 - np.exp(-missed[np.searchsorted(gaps[:, 1], steps.ages)]) * (1 - failed)
        words += " For ages at which no unit was watched, the share that failed is the line's."
    if (failed == 1).any():
        words += " A fraction of 100% has no place on this paper."
    return steps.ages[failed < 1], failed[failed < 1], words + straight


def _draw(ax: Any, ages: Any, failed: Any, **style: Any) -> None:
    shown = (failed > 1e-15) & (failed < 1 - 1e-14)
    ax.plot(ages[shown], _height(failed[shown]), **style)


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
) -> list[Output]:
    """The picture and the caption of ``zfr.notebook.probability_plot``."""
    data = as_life_data(data)
    for name, value in (("shape", shape), ("life", life)):
        if value is not None:
            check.single(name, check.positive(name, value))
    for name, value in (("reliability", reliability), ("confidence", confidence)):
        check.single(name, check.fraction(name, value))
    goal = {"reliability": reliability, "confidence": confidence, "sides": sides}
    with warnings.catch_warnings(action="ignore", category=EstimateWarning):  # the plot shows it
        limit, ages, line, bounds = _lines(data, shape, life, goal)
        failures, ranks, points = _points(data, shape)
    level, name = _height(1 - reliability), f"B{100 * (1 - reliability):.8g}"
    marked, units = ages[0] < limit < ages[-1], f" {unit}" if unit else ""
    if not caption:
        caption = f"{points} The lower limit on {name} is {number(limit, 'down')}{units}"
        caption += "." if marked else ", which is off the plot."
        if life:
            caption += f" It must reach the required {given(life)}{units}."
        caption += f" No unit ran beyond {given(data.longest)}{units}, where the shading begins."
    x = f"Age ({literal(unit)})" if unit else "Age"
    drawn: list[Output] = []
    with figure(drawn.append, caption, x, "Fraction failed (%)") as ax:
        ax.axvspan(data.longest, ages[-1], color="#E8F0F8", zorder=0)
        if failures.size:
            points_name = "Found failed so far" if data.intervals.size else "Failures"
            size = 6 if failures.size < 100 else 2
            ax.plot(failures, _height(ranks), "ko", ls="", ms=size, zorder=3, label=points_name)
        if line:
            _draw(ax, ages, line[1], color=BLUE, ls="-", label=line[0])
        label = f"{given_percent(confidence)} {'bound' if sides == 1 else 'bounds'}"
        for bound, text in zip(bounds, (label, None), strict=False):
            _draw(ax, ages, bound, color=ORANGE, ls="--", label=text)
        ax.axhline(level, color="0.3", ls=":", lw=1)
        if life:
            style = {"color": GREEN, "ms": 12, "mfc": "none", "mew": 2.5, "zorder": 4}
            ax.plot([life], [level], "s", ls="", label=f"Required {name}", **style)
        if marked:
            ax.plot([limit], [level], "D", ls="", color=ORANGE, zorder=5, label=f"Limit on {name}")
        _rule(ax, ages, [level, *_height(ranks[[0, -1]] if ranks.size else ranks)])
    return [*drawn, element("p", caption, "zfr-caption")]
