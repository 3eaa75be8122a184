"""The ledger: every result that the five papers print, recomputed by ``zfr``.

What a paper prints is data, in ``data/``. How it is recomputed is code, in the module named
after the paper. Verdicts are computed from the two on every call.
"""

from zfr.papers._differences import (
    EFFECTS as EFFECTS,
    Difference as Difference,
    as_csv as as_csv,
    differences as differences,
    part_of as part_of,
)
from zfr.papers._ledger import (
    PAPERS,
    VERDICTS as VERDICTS,
    Entry as Entry,
    Misprint,
    Row,
    changed as changed,
    entries as entries,
    ledger,
    misprints,
    record as record,
    untouched_misprints as untouched_misprints,
)
from zfr.papers._recipes import Grid as Grid
from zfr.papers._smiriga import after_screen as after_screen

# Only these are promised. The other names above serve the rest of zfr.
__all__ = ["PAPERS", "Misprint", "Row", "ledger", "misprints"]
