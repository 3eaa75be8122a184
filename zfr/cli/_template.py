"""``zfr template``: write a blank workbook that the readers take with no option."""

from argparse import Namespace
from pathlib import Path

from zfr import InputError
from zfr._site import writing
from zfr.tables import FOR_REPORTS, TEMPLATES, template_workbook


def run(options: Namespace) -> int:
    """Write one template. A file that is already there may hold results, and is left alone."""
    name = FOR_REPORTS.get(options.kind, options.kind)
    if name not in TEMPLATES:
        choices = "; ".join(f"{kind}, for {one.purpose}" for kind, one in TEMPLATES.items())
        raise InputError(f"there is no template {options.kind!r}: choose {choices}")
    out = writing.outside_package(options.out or Path(f"{options.kind}.xlsx"))
    if out.suffix.lower() != ".xlsx":
        raise InputError(f"a template is a workbook, so --out must end in .xlsx, not {out.name!r}")
    if out.exists():
        raise InputError(f"{out} is already there: give another name with --out")
    writing.check_writable(out.parent)
    writing.write_whole(out, template_workbook(name))
    print(f"Wrote {out}. Replace its example with {TEMPLATES[name].purpose}.")
    return 0
