"""``zfr refresh``: store fresh outputs in a checkout's notebooks."""

from argparse import Namespace
from functools import partial

from zfr import InputError, reports
from zfr._site import gate, project, writing


def run(options: Namespace) -> int:
    """Rewrite each notebook that runs to its end, and each report's template from its kind."""
    root = project.checkout()
    if root is None:
        raise InputError("zfr refresh rewrites the book's notebooks: run it inside a checkout")
    templates = {root / "notebooks" / "reports" / f"{kind}.ipynb" for kind in reports.KINDS}
    stored = {path for path in project.files(root / "notebooks") if path.suffix == ".ipynb"}
    every = sorted(stored | templates)
    chosen = [path.resolve() for path in options.notebooks] or every
    if others := [path for path in chosen if path not in every]:
        raise InputError(f"{others[0]} is not one of the book's notebooks")
    for folder in {path.parent for path in chosen}:
        writing.check_writable(folder)
    jobs = []
    for path in chosen:
        if path in templates:
            job = partial(writing.write_whole, path, reports.template(path.stem).encode())
        else:
            job = partial(gate.run_and_store, path, path)
        jobs.append((path.relative_to(root).as_posix(), job))
    gate.in_parallel(jobs)
    return 0
