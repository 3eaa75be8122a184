"""Reading test data from CSV, TSV, text and XLSX files, and from data frames.

A reader accounts for every column and row. Where a file can be read in two ways it raises
``InputError`` and names the argument that settles it. Where something that it did not use might
matter, it gives a ``DataWarning``. The ``notes`` of its result say how the file was read.
"""

from zfr.tables._life import read_life_data
from zfr.tables._load import read_file as read_file
from zfr.tables._pass_fail import PassFailData, read_pass_fail
from zfr.tables._units import unit_name as unit_name

__all__ = ["PassFailData", "read_life_data", "read_pass_fail"]
