"""What a paper's ``recipes.py`` hands to the ledger.

A recipe is a function whose argument names are the inputs that it depends on. The ledger uses the
names to tell whether a comparison with print still applies when a notebook changes an input. The
module's ``check_inputs`` takes its arguments in the same way, and refuses what cannot go together.

The reproductions repeat each calculation in the open. The recipes stay, so that the ledger needs no
notebook and is not moved by a reader's edit. A test holds the two equal.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from scipy import integrate

#: Recipes by the place of their result. Each gives a number, a Grid, or None if the inputs are
#: not published. For a misprinted equation it gives three numbers: the value of the equation as
#: printed, its value as corrected, and what an independent route says that it should be.
Recipes: TypeAlias = dict[str, Callable[..., Any]]


@dataclass(frozen=True)
class Grid:
    """A table's values, with the heading of its row labels and a phrase that says what it holds."""

    corner: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Any
    about: str = ""


def area(function: Callable[[float], Any], start: float, stop: float) -> float:
    """A numerical integral."""
    return float(integrate.quad(function, start, stop, epsabs=0, epsrel=1e-10)[0])


def slope(function: Callable[[float], Any], at: float) -> float:
    """A numerical derivative."""
    step = 1e-5 * abs(at)
    return float((function(at + step) - function(at - step)) / (2 * step))
