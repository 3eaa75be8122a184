"""``zfr course``: prepare a class."""

from argparse import Namespace
from pathlib import Path

from zfr import InputError
from zfr._course import edition, learners
from zfr._course.prepare import MANIFEST, prepare
from zfr._site import project, writing


def run(options: Namespace) -> int:
    """Check the input, prepare the class, and say what to hand out."""
    root, out = project.root(), writing.outside_package(options.out)
    chosen = learners.named(options.names) if options.names else learners.numbered(options.learners)
    electives = [name for given in options.electives for name in given.replace(",", " ").split()]
    course = edition.course(root, electives)
    if any(out.is_relative_to(root / folder) for folder in ("book", "notebooks")):
        raise InputError(f"--out {out} is among the book's sources: choose another folder")
    writing.check_out_folder(out, MANIFEST)
    for folder in (out, out.parent):
        writing.check_writable(folder)
    earlier = {Path(name).parts[0] for name in writing.listed(out / MANIFEST)}
    prepare(root, chosen, [page.name for page in course], out)

    print("The course:", *(f"  {page.title}" for page in course), sep="\n")
    print("The learners:", *(f"  {one.name}, in {one.folder}" for one in chosen), sep="\n")
    for page in course:
        if missing := edition.missing_lessons(root, page, course):
            print(f"Note: '{page.title}' also draws on --electives {' '.join(missing)}")
    for name in sorted(earlier - {"trainer", *(one.folder for one in chosen)}):
        print(f"Note: {name} is no longer in the class. Add that learner again to restore it.")
    print(f"Give each learner their own folder from {out}. They open index.html in it.")
    print("Each folder holds its examination.html, so take that out if it is to stay unseen.")
    print(f"Keep the folder trainer to yourself, and start at {out / 'trainer' / 'index.html'}")
    return 0
