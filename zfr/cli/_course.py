"""``zfr course``: prepare a class."""

from argparse import Namespace

from zfr import InputError
from zfr._course import edition, learners
from zfr._course.prepare import MANIFEST, prepare
from zfr._site import project, writing


def run(options: Namespace) -> int:
    """Check the input, prepare the class, and say what to hand out."""
    root, out = project.root(), writing.outside_package(options.out)
    chosen = learners.named(options.names) if options.names else learners.numbered(options.learners)
    electives = [name for given in options.electives for name in given.replace(",", " ").split()]
    course = [page.name for page in edition.course(root, electives)]
    if any(out.is_relative_to(root / folder) for folder in ("book", "notebooks")):
        raise InputError(f"--out {out} is among the book's sources: choose another folder")
    writing.check_out_folder(out, MANIFEST)
    for folder in (out, out.parent):
        writing.check_writable(folder)
    prepare(root, chosen, course, out)
    print(f"Give each learner their own folder from {out}. They open index.html in it.")
    print(f"Keep the folder trainer to yourself, and start at {out / 'trainer' / 'index.html'}")
    return 0
