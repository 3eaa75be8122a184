"""A figure's digest: a short text that changes when what a reader sees changes.

nbval cannot compare pictures, whose pixels vary with fonts and versions, so it compares this. Each
point is taken where it stands between the ends of its axes, to a part in ten thousand. So the
rounding follows the span of the data and the scale of the axis, and ignores numerical noise.
"""

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.category import StrCategoryLocator
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.text import Annotation
from matplotlib.ticker import FixedLocator

_STEP = 1e-4
#: This keeps round numbers away from the edges between steps, where noise would tip them over.
_OFFSET = 0.318


def _rounded(values: Any, step: float = _STEP) -> list[Any]:
    steps = np.floor(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan) / step + _OFFSET)
    return list(steps.ravel().tolist())


def _ends(low: float, high: float) -> list[Any]:
    """The ends of an axis, rounded relative to the span between them."""
    size = float(2 ** np.floor(np.log2(abs(high - low) or 1) + _OFFSET))
    return [size, *_rounded([low, high], size * _STEP)]


def _placed(ax: Axes, transform: Any, points: Any) -> list[Any]:
    """Where points stand in the axes. Far outside them, only the direction matters."""
    if not len(points):
        return []
    with np.errstate(all="ignore"):
        return _rounded(np.clip((transform - ax.transAxes).transform(points), -10, 10))


def _colours(colours: Any) -> list[Any]:
    return _rounded(to_rgba_array(colours))


def _frame(ax: Axes) -> Iterator[Any]:
    yield [ax.get_title(), ax.get_xlabel(), ax.get_ylabel(), *ax.get_legend_handles_labels()[1]]
    for axis, limits in ((ax.xaxis, ax.get_xlim()), (ax.yaxis, ax.get_ylim())):
        yield axis.get_scale(), _ends(*axis.get_transform().transform(np.array(limits)))
        # Automatic ticks follow from the limits. Those that were set by hand carry meaning.
        if isinstance(axis.get_major_locator(), FixedLocator | StrCategoryLocator):
            yield axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))


def _lines(ax: Axes) -> Iterator[Any]:
    for line in ax.lines:
        yield _placed(ax, line.get_transform(), line.get_xydata())
        yield line.get_visible(), line.get_linestyle(), line.get_drawstyle()
        yield str(line.get_marker()), str(np.asarray(line.get_markevery()).tolist())
        yield _colours([line.get_color(), line.get_markerfacecolor()])
        yield _rounded([line.get_linewidth(), line.get_markersize()])


def _patches(ax: Axes) -> Iterator[Any]:
    for patch in ax.patches:
        yield _placed(ax, patch.get_transform(), patch.get_path().vertices)
        yield patch.get_visible(), patch.get_hatch()
        yield _colours([patch.get_facecolor(), patch.get_edgecolor()])


def _colour_map(artist: Any) -> Iterator[Any]:
    artist.autoscale_None()
    yield artist.get_cmap().name, _ends(*artist.get_clim())
    yield _rounded(artist.norm(artist.get_array()))


def _collections(ax: Axes) -> Iterator[Any]:
    for collection in ax.collections:
        yield collection.get_visible()
        outlines = [path.vertices for path in collection.get_paths()]
        if isinstance(collection, PathCollection):  # a scatter, whose outlines are its markers
            yield _placed(ax, collection.get_offset_transform(), collection.get_offsets())
            yield [*map(_rounded, outlines)], _rounded(collection.get_sizes())
        else:
            yield [_placed(ax, collection.get_transform(), outline) for outline in outlines]
        if collection.get_array() is None:
            yield _colours(collection.get_facecolor()), _colours(collection.get_edgecolor())
        else:
            yield from _colour_map(collection)
    for image in ax.images:
        yield _placed(ax, ax.transData, np.reshape(image.get_extent(), (2, 2)).T)
        yield from _colour_map(image)


def _texts(ax: Any) -> Iterator[Any]:
    for text in ax.texts:
        yield text.get_text(), text.get_visible()
        if not isinstance(text, Annotation):
            yield _placed(ax, text.get_transform(), [text.get_unitless_position()])
        elif text.xycoords == "data":
            x, y = text.xy
            yield _placed(ax, ax.transData, [(ax.convert_xunits(x), ax.convert_yunits(y))])


def digest(drawing: Figure) -> str:
    """A hash of the labels, scales and limits, and of each thing drawn, with its style."""
    found = hashlib.sha256(repr([text.get_text() for text in drawing.texts]).encode())
    for ax in drawing.findobj(Axes):
        for part in (_frame, _lines, _patches, _collections, _texts):
            found.update(repr(list(part(ax))).encode())
    return found.hexdigest()[:16]
