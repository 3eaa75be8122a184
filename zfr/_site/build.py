"""Building the site: the gate, then Jupyter Book on a staged copy of the sources."""

import re
import shutil
from functools import partial
from pathlib import Path

import filelock
import yaml
from sphinx_external_toc.parsing import parse_toc_data

from zfr._site import gate, project, writing
from zfr._site.project import CommandError

JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"
_PAGES = (".md", ".ipynb")
_TITLE = re.compile(rb'^\s*"?# .*', re.MULTILINE)


def read_sources(root: Path) -> dict[str, bytes]:
    """The book's files, by their paths."""
    paths = [root / "_config.yml", root / "_toc.yml"]
    paths += project.files(root / "book") + project.files(root / "notebooks")
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


def _outline(name: str, content: bytes) -> bytes:
    """The part of a file that other pages depend on: a page's title, or all of any other file."""
    if name.endswith(_PAGES):
        return name.encode() + b"".join(_TITLE.findall(content)[:1])
    return name.encode() + content


def jupyter_book(sources: dict[str, bytes], stage: Path, unlisted: tuple[str, ...] = ()) -> None:
    """Build the site, reusing the last build only where that cannot leave a stale page.

    Of the pages that are not in ``_toc.yml``, only those in ``unlisted`` are built.
    """
    config = yaml.safe_load(sources["_config.yml"])
    # Jupyter Book fails to leave out unlisted pages itself if the folder's name holds brackets.
    listed = {*parse_toc_data(yaml.safe_load(sources["_toc.yml"])), *unlisted}
    pages = [name for name in sources if name.endswith(_PAGES)]
    config["exclude_patterns"] += [name for name in pages if name.rpartition(".")[0] not in listed]
    config["execute"]["execute_notebooks"] = "off"
    sources = sources | {"_config.yml": yaml.safe_dump(config).encode()}
    fingerprint = project.fingerprint(project.package_files())
    outline = project.digest([fingerprint, *(_outline(*item) for item in sources.items())])
    finished = stage / f".{outline}"
    if stage.exists() and not finished.exists():
        shutil.rmtree(stage)
    finished.unlink(missing_ok=True)  # Sphinx forgets a warning once it has cached the page
    for name, content in sources.items():
        path = stage / name
        if not (path.exists() and path.read_bytes() == content):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    program = f"{project.SKIP_SLOW_IMPORT}; {JUPYTER_BOOK}"
    options = ("-W", "--keep-going", "-q")
    gate.python("-c", program, "build", ".", *options, cwd=stage, failure="Jupyter Book:")
    finished.touch()


def build(root: Path, work: Path, out: Path, *, pdf: bool = False) -> None:
    """Build the book in ``root``, with caches in ``work``, and publish it to ``out``."""
    work.mkdir(parents=True, exist_ok=True)
    try:
        lock = filelock.FileLock(work / "lock").acquire(timeout=0)
    except filelock.Timeout:
        raise CommandError(f"another build is using {work}: wait for it to end") from None
    with lock:
        sources, stage = read_sources(root), work / "stage"
        chapters = {
            name: content
            for name, content in sources.items()
            if name.startswith("notebooks/") and not name.startswith("notebooks/reports/")
        }
        due = gate.work_for(chapters, work)
        print(f"Papermill and nbval: {len(due.nbval)} of {len(due.results)} notebooks need a run")
        gate.in_parallel(due.papermill)
        sources |= {name: path.read_bytes() for name, path in due.results.items()}
        # Jupyter Book uses one core, so nbval runs beside it. Both must pass before any publishing.
        pages = ("Jupyter Book, with warnings as errors", partial(jupyter_book, sources, stage))
        gate.in_parallel([pages, *due.nbval])
        site = stage / "_build" / "html"
        if pdf:
            from zfr._site.pdf import write as write_pdf

            print("PDF")
            copy = work / "with-pdf"
            shutil.rmtree(copy, ignore_errors=True)
            site = shutil.copytree(site, copy)
            write_pdf(site, yaml.safe_load(sources["_toc.yml"]))
        writing.publish(site, out)
