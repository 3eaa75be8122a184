"""A figure's digest changes with what a reader sees, and not with numerical noise."""

import re
from collections import defaultdict

import nbformat
import numpy as np
import pytest
from helpers import NOTEBOOKS, name
from running import Session

LINE = "ax.plot([1, 2, 3], [1, 4, 9]{})"
#: Each draws something that a reader can tell from all the others.
DRAWINGS = [
    LINE.format(""),
    LINE.format(", marker='o'"),
    LINE.format(", marker='x'"),
    LINE.format(", marker='o', markevery=[True, False, True]"),
    LINE.format(", marker='o', markevery=[False, True, True]"),
    LINE.format(", marker='o', mfc='white'"),
    LINE.format(", ls=':'"),
    LINE.format(", color='red'"),
    LINE.format(", drawstyle='steps-post'"),
    LINE.format(", label='wedge'"),
    LINE.format(", visible=False"),
    LINE.format("") + "; ax.set_xscale('log')",
    LINE.format("") + "; ax.set_yscale('log')",
    LINE.format("") + "; ax.set_ylim(0, 5)",
    LINE.format("") + "; ax.set_ylim(0, 50)",
    LINE.format("") + "; ax.invert_yaxis()",
    LINE.format("") + "; ax.axhline(2)",
    LINE.format("") + "; ax.axhline(3)",
    LINE.format("") + "; ax.axvspan(1, 2)",
    LINE.format("") + "; ax.axvspan(2, 3)",
    LINE.format("") + "; ax.annotate('here', (2, 4))",
    LINE.format("") + "; ax.annotate('here', (3, 9))",
    LINE.format("") + "; ax.text(1, 2, 'here')",
    LINE.format("") + "; ax.text(2, 2, 'here')",
    LINE.format("") + "; ax.twinx().plot([1, 2], [3, 4])",
    LINE.format("") + "; ax.twinx().plot([1, 2], [4, 3])",
    "ax.plot([10, 20, 30], [10, 40, 90])",
    "ax.plot([0, 1, 2], [0.9996, 0.9997, 1])",
    "ax.plot([0, 1, 2], [0.9996, 0.99999, 1])",
    "ax.plot([0, 1, 2], [0, 0.9997, 1])",
    "ax.plot([0, 1, 2], [0, 0.99999, 1])",
    "ax.plot([0, 1], [1 - 2e-9, 1 - 1e-9])",
    "ax.plot([0, 1], [1 - 4e-9, 1 - 1e-9])",
    "ax.semilogy([0, 1, 2], [1e-15, 1e-14, 1])",
    "ax.semilogy([0, 1, 2], [1e-15, 2e-14, 1])",
    "ax.bar(['old', 'new'], [1, 2])",
    "ax.bar(['new', 'old'], [1, 2])",
    "ax.scatter([1, 2], [1, 2])",
    "ax.scatter([1, 2], [1, 2], marker='s')",
    "ax.scatter([1, 2], [1, 2], c=[0, 1])",
    "ax.scatter([1, 2], [1, 2], c=[1, 0])",
    "ax.fill_between([0, 1, 2], [0, 1, 3])",
    "ax.fill_between([0, 1, 2], [0, 2, 3])",
    "ax.imshow([[0, 1], [2, 3]])",
    "ax.imshow([[0, 2], [1, 3]])",
    "ax.pcolormesh([[0, 1], [2, 3]])",
    "ax.pcolormesh([[0, 1], [2, 3]], vmax=6)",
]


def digest(drawing, **names):
    session = Session()
    session.names |= names
    session.run(f"from zfr.notebook import figure\nwith figure('', 'x', 'y') as ax: {drawing}")
    return re.search(r"data digest (\w+)", session.text)[1]


def test_drawings_that_look_different_have_different_digests():
    by_digest = defaultdict(list)
    for drawing in DRAWINGS:
        by_digest[digest(drawing)].append(drawing)
    assert [same for same in by_digest.values() if len(same) > 1] == []


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("size", [1e-9, 1, 1000, 1e12])
def test_numerical_noise_leaves_the_digest_alone(scale, size):
    random, x = np.random.default_rng(1), np.linspace(0, 10, 101)
    drawing = f"ax.plot(x, y); ax.fill_between(x, y, y.max()); ax.set_yscale({scale!r})"
    for y in (size * (1 + x), size * np.exp(-x), np.full_like(x, size)):
        noise = 1 + 1e-13 * random.normal(size=x.size) * (np.ptp(y) > 0)
        assert digest(drawing, x=x, y=y) == digest(drawing, x=x, y=y * noise)


def test_no_two_different_pictures_in_the_book_share_a_digest():
    pictures = defaultdict(dict)
    for path in NOTEBOOKS:
        for place, cell in enumerate(nbformat.read(path, 4).cells):
            for data in (output.get("data", {}) for output in cell.get("outputs", ())):
                if "image/png" in data:
                    assert "data digest" in data["text/plain"], (name(path), place)
                    pictures[data["text/plain"]][data["image/png"]] = (name(path), place)
    assert len(pictures) > 150
    assert [[*places.values()] for places in pictures.values() if len(places) > 1] == []
