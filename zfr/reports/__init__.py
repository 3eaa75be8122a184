"""From data and parameters to findings and a verdict. Nothing is shown here.

These names serve the rest of zfr and are not promised: users have ``zfr report --json``.
"""

from zfr.reports._analysis import (
    HANDOVER as HANDOVER,
    KINDS as KINDS,
    Analysis as Analysis,
    analyse as analyse,
    parameters as parameters,
    refuse_unknown as refuse_unknown,
)
from zfr.reports._level_checks import level_checks as level_checks
from zfr.reports._model import WeibullPlot as WeibullPlot

__all__: list[str] = []
