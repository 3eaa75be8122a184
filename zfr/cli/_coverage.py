"""``zfr coverage``: print the tables of the book's page on coverage."""

import sys
from argparse import Namespace

from zfr import InputError
from zfr._evidence.coverage import PARTS, tables


def run(options: Namespace) -> int:
    """Print each table as it is finished, and report any promise that is broken."""
    if unknown := [part for part in options.parts if part not in PARTS]:
        raise InputError(f"unknown part {unknown[0]!r}: choose from {', '.join(PARTS)}")
    broken = []
    for table, names in tables(options.parts or PARTS, quick=options.quick):
        print(f"{table}\n")
        broken += names
    for name in broken:
        print(f"zfr: {name} does not keep its promise", file=sys.stderr)
    return 1 if broken else 0
