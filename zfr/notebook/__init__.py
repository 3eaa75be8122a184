"""What notebooks show: sentences, tables, figures, exercises and calculators.

It needs the ``book`` extra. Every output is plain Markdown, HTML or PNG, so that it reads the same
in JupyterLab and on the site, and carries text that nbval can compare.
"""

from zfr._core.rounding import counted, given, given_percent, number, percent
from zfr._render.figures import ARROW, BLUE, GREEN, GREY, ORANGE
from zfr.notebook import studies
from zfr.notebook._answer_box import (
    BOX_STYLES as BOX_STYLES,
    box_script as box_script,
    with_answer_box as with_answer_box,
)
from zfr.notebook._calculator import calculator, repeated_tests
from zfr.notebook._corrected import SkipCorrected as SkipCorrected, skip_corrected_checks
from zfr.notebook._exercise import Exercise, variants
from zfr.notebook._figure import figure, probability_plot
from zfr.notebook._ledger import show_ledger
from zfr.notebook._quoted import quoted
from zfr.notebook._reproduction import Reproduction
from zfr.notebook._text import is_live, say, table

# Only these are promised. The other names above serve the building of the site.
__all__ = [
    "ARROW",
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "Exercise",
    "Reproduction",
    "calculator",
    "counted",
    "figure",
    "given",
    "given_percent",
    "is_live",
    "number",
    "percent",
    "probability_plot",
    "quoted",
    "repeated_tests",
    "say",
    "show_ledger",
    "studies",
    "table",
    "variants",
]

skip_corrected_checks()
