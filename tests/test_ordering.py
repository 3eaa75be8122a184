"""Expected values come from listing all outcomes with exact sums, and from Clopper-Pearson."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats

from zfr import InputError, ordering

BAI = [2, 2.4, 1, 1.5, 1, 2.3, 1.9, 1.8, 1.8, 1.8, 1.4]


def enumerated(levels, failed, at, confidence, shapes):
    exact = [Fraction(str(level)) for level in levels]

    def rank(outcome):
        return sum(outcome), sum(level for level, fell in zip(exact, outcome, strict=True) if fell)

    as_good = np.array([y for y in product((0, 1), repeat=len(levels)) if rank(y) <= rank(failed)])

    def bound(shape):
        def excess(r):
            survives = r ** ((np.array(levels) / at) ** shape)
            return np.where(as_good, 1 - survives, survives).prod(axis=1).sum() - (1 - confidence)

        return optimize.brentq(excess, 0, 1, xtol=1e-14)

    return min(map(bound, shapes))


@pytest.mark.parametrize(
    ("part", "shape", "expected"),
    [
        (None, (0, np.inf), [0.811131, 0.811131, 0.756791]),
        (None, (1, 4), [0.885299, 0.832981, 0.756791]),
        (1, (0, np.inf), [0.689757, 0.689757, 0.597119]),
        (2, (0, np.inf), [0.778600, 0.778600, 0.751567]),
        (2, (1, 4), [0.873460, 0.816328, 0.751567]),
    ],
)
@pytest.mark.parametrize("unit", [1, 1e11, 1e-7])
def test_values_from_an_independent_enumeration(part, shape, expected, unit):
    found = ordering.reliability(
        levels=np.array(BAI) * unit,
        at=np.array([1, 1.5, 2]) * unit,
        confidence=0.9,
        failed=[int(place == part) for place in range(11)],
        shape=shape,
    )
    assert found == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_random_outcomes_with_ties(seed):
    random = np.random.default_rng(seed)
    levels = list(random.integers(1, 7, 7) / 10)
    failed = [int(fell) for fell in random.random(7) < 0.35]
    at = float(random.choice([0.15, 0.3, 0.45]))
    test = dict(levels=levels, failed=failed, at=at, confidence=0.8)
    assert ordering.reliability(**test, shape=1.7) == pytest.approx(
        enumerated(**test, shapes=[1.7]), abs=1e-9
    )
    on_a_grid = enumerated(**test, shapes=np.linspace(0.5, 4, 120))
    assert on_a_grid - 1e-4 <= ordering.reliability(**test, shape=(0.5, 4)) <= on_a_grid + 1e-9


@pytest.mark.parametrize(("n", "failures"), [(11, 0), (22, 3), (22, 21), (10**7, 2), (5000, 400)])
def test_equal_levels_give_clopper_pearson(n, failures):
    found = ordering.reliability(levels=[3], at=3, confidence=0.9, tested=n, failed=failures)
    assert 1 - found == pytest.approx(stats.beta.ppf(0.9, failures + 1, n - failures), rel=1e-7)


@pytest.mark.parametrize(("size", "failures"), [(22, 11), (22, 20), (100, 3)])
def test_the_largest_promised_cases_lie_between_two_binomial_bounds(size, failures):
    levels = np.sort(np.random.default_rng(size).uniform(1, 3, size))
    failed = np.zeros(size, dtype=int)
    failed[np.linspace(1, size - 1, failures).astype(int)] = 1
    found = ordering.reliability(levels=levels, at=1, confidence=0.9, failed=failed)
    # At shape 0 all levels are alike, and the outcome ranks between r - 1 and r failures.
    low, high = (stats.beta.isf(0.9, size - r, r + 1) for r in (failures, failures - 1))
    assert low <= found <= high


def test_nothing_is_known_above_the_highest_level_unless_the_shape_is_limited():
    test = dict(levels=BAI, at=2.5, confidence=0.9)
    assert ordering.reliability(**test) == 0
    assert ordering.reliability(**test, shape=(1, 4)) == pytest.approx(
        0.1 ** (1 / ((np.array(BAI) / 2.5) ** 4).sum())
    )
    assert ordering.reliability(**{**test, "at": 2.4}) == pytest.approx(0.1)


def test_nonparametric_uses_the_units_at_or_above_the_level():
    found = ordering.nonparametric(levels=BAI, at=[1, 1.8, 3], confidence=0.9)
    assert found == pytest.approx([0.1 ** (1 / 11), 0.1 ** (1 / 7), 0])


def test_past_the_limit_it_names_the_alternative():
    with pytest.raises(InputError, match=r"limit.*ordering\.nonparametric"):
        ordering.reliability(levels=np.arange(1, 61), at=1, confidence=0.9, failed=[0, 1] * 30)


def test_three_failures_among_thousands_of_units():
    levels, tested, failed = np.array([1, 3, 4, 9]), np.array([900, 700, 390, 10]), [0, 1, 1, 1]
    rank = (3, levels @ failed)
    as_good = np.array([y for y in product(range(4), repeat=4) if (sum(y), levels @ y) <= rank])

    def excess(r):
        chances = stats.binom.pmf(as_good, tested, 1 - r ** ((levels / 2) ** 1.5))
        return chances.prod(axis=1).sum() - 0.1

    found = ordering.reliability(
        levels=levels, tested=tested, failed=failed, at=2, confidence=0.9, shape=1.5
    )
    assert found == pytest.approx(optimize.brentq(excess, 0.9, 0.99999, xtol=1e-14), abs=1e-10)


def test_equal_levels_are_a_success_run_at_their_geometric_mean():
    for level in np.outer(range(1, 10), 10.0 ** np.arange(13)).flat:
        mean = ordering.geometric_mean(levels=[level] * 4)
        bound = ordering.reliability(levels=[level] * 4, at=mean, confidence=0.9)
        assert (mean, bound) == (level, pytest.approx(0.1 ** (1 / 4)))
