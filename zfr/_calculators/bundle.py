"""The calculators' script: their declarations, then each file as it is written.

The files are plain scripts and not modules, because a browser refuses modules from a disk.
"""

import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from zfr import LifeData, hazard
from zfr._calculators.declared import (
    CALCULATORS,
    CATALOGUE,
    COMMON,
    EXPERIMENT,
    FOLDER,
    declaration,
)

STYLE_SHEET = FOLDER / "calculators.css"
#: The folders in ``script``, each with the files that come first. Its others follow by name.
#: As it loads, a file may use those before it, and ``catalogue`` may use them all.
_ORDER = {
    "statistics": "search normal tails sampling binomial exponential",
    "answers": "rounding wording numbers reading shared",
    "view": "axis chart calculator",
}


def _flashlamps() -> dict[str, Any]:
    """Smiriga's screened lamps with zfr's fit, from which the fleet calculator starts."""
    data = LifeData(
        failures=[756, 843, 3894],
        suspensions=[12889, 865, 845, 9014, 8957, 8906, 900, 9900, 12900],
        suspension_counts=[1, 1, 1, 1, 1, 1, 78, 38, 14],
    )
    fit = hazard.fit(data)
    names = ("failures", "suspensions", "suspension_counts")
    columns = {name: getattr(fit.data, name).tolist() for name in names}
    return {"data": columns, "rate": fit.rate, "decay": fit.decay}


def _in_order(folder: str) -> list[Path]:
    place = FOLDER / "script" / folder
    first = [place / f"{name}.js" for name in _ORDER[folder].split()]
    return first + sorted(set(place.glob("*.js")) - set(first))


def joined(paths: Iterable[Path]) -> str:
    """Scripts, one after another."""
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def _opening(declared: dict[str, Any]) -> str:
    return f'"use strict";\nconst zfr = {{ declared: {json.dumps(declared)} }};\n\n'


@cache
def script() -> str:
    """The script that defines ``zfr``. It starts no calculator: ``zfr.start`` does that."""
    calculators = {name: declaration(name) for name in (*CALCULATORS, EXPERIMENT)}
    declared = COMMON | {"calculators": calculators, "lamps": _flashlamps()}
    shared = [path for folder in _ORDER for path in _in_order(folder)]
    own = [CATALOGUE / f"{name}.js" for name in calculators]
    return _opening(declared) + joined([*shared, *own])


def numbers_script() -> str:
    """A script that defines only ``zfr.numbers``."""
    return _opening({"patterns": COMMON["patterns"]}) + joined(
        [FOLDER / "script/answers/numbers.js"]
    )
