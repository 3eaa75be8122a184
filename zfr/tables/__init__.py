"""Reading test data from CSV, TSV, text and XLSX files.

A reader never guesses. Where a file can be read in two ways it raises ``InputError`` and names the
argument that settles it. The ``notes`` of its result say how the file was read.
"""

from zfr.tables._life import read_life_data
from zfr.tables._pass_fail import PassFailData, read_pass_fail

__all__ = ["PassFailData", "read_life_data", "read_pass_fail"]
