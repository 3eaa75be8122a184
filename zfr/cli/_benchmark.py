"""``zfr benchmark``: print zfr's times beside those of its peers."""

import os
import platform
from argparse import Namespace

from zfr._evidence.benchmark import measurements
from zfr._site import browser
from zfr._site.project import CommandError


def _has_chromium() -> bool:
    try:
        browser.chromium()
    except CommandError as error:
        print(f"The calculators are not timed. {error}")
        return False
    return True


def _target(ratio: float, limit: float | None) -> str:
    if limit is None:
        return "none"
    return f"{limit:.3g}, {'met' if ratio <= limit else 'MISSED'}"


def run(options: Namespace) -> int:
    """Print a line for each measurement as it is made."""
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    lines = measurements(calculators=_has_chromium(), builds=not options.quick)
    print(f"{'Work / set against':<50}{'zfr':>10}{'other':>10}{'ratio':>9}  target")
    for name, ours, theirs, limit in lines:
        ratio = ours / theirs
        print(f"{name:<50}{ours:>10.3g}{theirs:>10.3g}{ratio:>9.3g}  {_target(ratio, limit)}")
    return 0
