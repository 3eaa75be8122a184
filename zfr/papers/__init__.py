"""The ledger: every result that the five papers print, recomputed by ``zfr``.

What a paper prints is data, in ``data/``. How it is recomputed is code, in the module named
after the paper. Verdicts are computed from the two on every call.
"""

from zfr.papers._ledger import PAPERS, Misprint, Row, ledger, misprints

__all__ = ["PAPERS", "Misprint", "Row", "ledger", "misprints"]
