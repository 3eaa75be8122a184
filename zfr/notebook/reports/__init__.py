"""Reports on a user's own data. Each template in ``notebooks/reports`` shows one ``Report``."""

from zfr.notebook.reports._page import Report

__all__ = ["Report"]
