"""What the probability plot draws, read back from its axes."""

import numpy as np
import pytest

from zfr import InputError, LifeData
from zfr._core.empirical import median_ranks
from zfr._render import figures as drawing, weibull_paper
from zfr.notebook import probability_plot

TIMED = LifeData(failures=[410, 730, 880], suspensions=[1000] * 9)


@pytest.fixture
def drawn(monkeypatch):
    """Draws a plot, and gives its axes and each named line as ages and fractions failed."""

    def draw(data, **settings):
        figures, png = [], drawing.png
        monkeypatch.setattr(drawing, "png", lambda one: figures.append(one) or png(one))
        probability_plot(data, confidence=0.9, **settings)
        (ax,) = figures[0].axes
        named = {line.get_label(): line.get_xydata().T for line in ax.lines}
        return ax, {name: (x, -np.expm1(-np.exp(y))) for name, (x, y) in named.items()}

    return draw


@pytest.mark.parametrize("seed", range(5))
def test_ranks_follow_johnsons_rule_unit_by_unit(seed):
    random = np.random.default_rng(seed)
    ages, failed = random.integers(1, 15, 25), random.random(25) < 0.5
    rank, ranks = 0, {}
    for place, (age, suspended) in enumerate(sorted(zip(ages, ~failed, strict=True))):
        if not suspended:
            rank += (26 - rank) / (26 - place)
            ranks[age] = (rank - 0.3) / 25.4
    found = median_ranks(LifeData(failures=ages[failed], suspensions=[0, *ages[~failed]]))
    assert dict(zip(*found, strict=True)) == pytest.approx(ranks)


def test_a_fitted_line_with_its_bound_and_the_requirement(drawn):
    ax, lines = drawn(TIMED, life=500, unit="h")
    assert ax.get_xlabel() == "Age (h)"
    assert lines["Failures"][1] == pytest.approx((np.arange(1, 4) - 0.3) / 12.4)
    assert np.ravel(lines["Required B10"]) == pytest.approx([500, 0.1])
    assert np.ravel(lines["Limit on B10"]) == pytest.approx([143.930, 0.1], rel=1e-5)
    assert np.interp(143.930, *lines["90% bound"]) == pytest.approx(0.1, abs=1e-4)
    for height, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True):
        assert float(label.get_text()) == pytest.approx(-100 * np.expm1(-np.exp(height)), 1e-5)


def test_an_assumed_shape_needs_no_failure(drawn):
    _, lines = drawn(LifeData(suspensions=[1500] * 10), shape=2)
    ages, failed = lines["90% bound"]
    assert failed == pytest.approx(1 - 0.1 ** ((ages / 1500) ** 2 / 10))
    assert "Failures" not in lines


@pytest.mark.parametrize(
    ("data", "settings"),
    [
        (LifeData(failures=[600], suspensions=[1000] * 4), {"life": 1e-3}),
        (LifeData(failures=[2, 9], failure_counts=[1e9, 3]), {"life": 1e9, "sides": 2}),
        (TIMED, {"life": 5, "shape": 300, "reliability": 0.999999}),
    ],
)
def test_the_requirement_and_every_failure_are_in_view(drawn, data, settings):
    ax, _ = drawn(data, **settings)
    for line in ax.lines:
        if line.get_label().startswith(("Failures", "Required")):
            assert all(ax.viewLim.contains(*point) for point in line.get_xydata())


def test_bad_input_names_the_cause():
    for name, value in (("life", -1), ("shape", [1, 2]), ("reliability", 90), ("sides", 3)):
        with pytest.raises(InputError, match=name):
            probability_plot(TIMED, confidence=0.9, **{name: value})
    with pytest.raises(InputError, match="assume a shape"):
        probability_plot(LifeData(suspensions=[5]), confidence=0.9)


def test_points_from_inspections_and_across_ages_that_nobody_watched():
    inspected = LifeData(intervals=[(0, 5), (5, 9)], suspensions=[9], suspension_counts=[8])
    ages, failed, _ = weibull_paper._points(inspected, None)
    assert (list(ages), list(failed)) == ([5, 9], pytest.approx([0.1, 0.2]))
    # One failure in 2 + 1 + 3 units of time. Ages 2 to 5 were not watched, and then 1 of 2 failed.
    late = LifeData(
        failures=[6], failure_entries=[5], suspensions=[2, 8], suspension_entries=[0, 5]
    )
    _, failed, words = weibull_paper._points(late, 1)
    assert failed == pytest.approx([1 - np.exp(-3 / 6) * 0.75])
    assert "no unit was watched" in words
