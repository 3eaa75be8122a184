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
#: The files in ``script``. Each may use those before it, and ``catalogue`` may use them all.
_ORDER = {
    "statistics": "search normal tails sampling binomial exponential bx weibull overtest ordering "
    "hazard tolerance bayes sequential",
    "answers": "rounding wording reading shared answer",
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


def joined(paths: Iterable[Path]) -> str:
    """Scripts, one after another."""
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


@cache
def script() -> str:
    """The script that defines ``zfr``. It starts no calculator: ``zfr.start`` does that."""
    calculators = {name: declaration(name) for name in (*CALCULATORS, EXPERIMENT)}
    declared = COMMON | {"calculators": calculators, "lamps": _flashlamps()}
    shared = [
        FOLDER / "script" / part / f"{name}.js"
        for part, names in _ORDER.items()
        for name in names.split()
    ]
    own = [CATALOGUE / f"{name}.js" for name in calculators]
    opening = f'"use strict";\nconst zfr = {{ declared: {json.dumps(declared)} }};\n\n'
    return opening + joined([*shared, *own])
