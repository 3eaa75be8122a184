"""``zfr build``: check the ledger, then build the site."""

from argparse import Namespace
from pathlib import Path

from zfr import InputError
from zfr._site import project, writing
from zfr._site.build import build
from zfr._site.project import CommandError
from zfr.cli import _verify
from zfr.papers import BOOK, ledger, misprints, paper_files


def _check_ledger(root: Path) -> None:
    built, verified = ([path.read_bytes() for path in paper_files(book)] for book in (root, BOOK))
    if built != verified:
        raise CommandError(
            f"the papers in {root} are not those of the zfr that is running. In that folder, "
            'run pip install -e ".[book]", or start the command as python -m zfr'
        )
    rows = ledger()
    if problems := _verify.problems([*rows, *misprints()]):
        raise CommandError("the ledger has unexplained mismatches:\n" + "\n".join(problems[:20]))
    print(f"Ledger:\n{_verify.headlines(rows)}")


def run(options: Namespace) -> int:
    """Build, and say where the site is."""
    root, home = project.root(), writing.outside_package(project.checkout() or Path.cwd())
    work = home / "_build" / "zfr"
    out = writing.outside_package(options.out or home / "_build" / "html")
    used = (work, root / "book", root / "notebooks")
    if any(out.is_relative_to(folder) or folder.is_relative_to(out) for folder in used):
        raise InputError(f"--out {out} overlaps the sources or the cache: choose another folder")
    writing.check_out_folder(out, writing.SITE_MANIFEST, ".buildinfo")
    for folder in (work, out, out.parent):
        writing.check_writable(folder)
    if options.pdf:
        from zfr._site import browser, pdf

        browser.chromium()  # fail now, not after the build
    _check_ledger(root)
    build(root, work, out, pdf=options.pdf)
    print(f"The site is at {out / 'index.html'}")
    if options.pdf:
        print(f"The PDF is at {out / pdf.NAME}")
    return 0
