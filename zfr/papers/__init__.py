"""The ledger: every number that the book's papers print, recomputed by ``zfr``.

Each paper has a folder in the book's ``notebooks``. What it prints is data, in ``paper.toml``. How
that is recomputed is code, in ``recipes.py``. Verdicts are computed from the two on every call.
"""

from zfr.papers._differences import (
    Difference as Difference,
    as_csv as as_csv,
    differences as differences,
    part_of as part_of,
)
from zfr.papers._folders import (
    BOOK as BOOK,
    PAPERS,
    paper_files as paper_files,
    recipes as recipes,
    record as record,
)
from zfr.papers._format import EFFECTS as EFFECTS
from zfr.papers._headline import (
    digits_tested as digits_tested,
    headline as headline,
    not_counted as not_counted,
)
from zfr.papers._ledger import (
    VERDICTS as VERDICTS,
    Entry as Entry,
    Misprint,
    Row,
    changed as changed,
    entries as entries,
    ledger,
    misprints,
    untouched_misprints as untouched_misprints,
)
from zfr.papers._recipes import Grid as Grid, Recipes as Recipes, area as area, slope as slope

# Only these are promised. The other names above serve the rest of zfr, and the papers' recipes.
__all__ = ["PAPERS", "Misprint", "Row", "ledger", "misprints"]
