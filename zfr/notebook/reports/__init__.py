"""Reports on a user's own data. Each notebook in ``notebooks/reports`` shows one :class:`Report`."""

from zfr.notebook.reports._page import Report

__all__ = ["Report"]
