"""``zfr lab``: open the notebooks in JupyterLab."""

import os
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from zfr._site import project, writing

#: JupyterLab would otherwise ask other hosts for news, updates and extensions.
_OFFLINE = (
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
)
#: Settings that open the start page, render Markdown and offer no news. Jupyter only reads them.
_SETTINGS = Path(__file__).with_name("jupyter")
_FOR_THE_TRAINER = "notebooks/practice/examination.ipynb"


def copy_book(root: Path, folder: Path) -> int:
    """Copy the notebooks and the pages that they link to. Files that exist are left alone."""
    copied = 0
    for path in project.files(root / "notebooks") + project.files(root / "book"):
        target = folder / path.relative_to(root)
        if not (target.exists() or target.is_symlink() or path == root / _FOR_THE_TRAINER):
            writing.write_whole(target, path.read_bytes())
            copied += 1
    return copied


def run(options: Namespace) -> int:
    """Start JupyterLab and wait for it to end."""
    folder = None if options.folder else project.checkout()
    if folder is None:
        folder = writing.outside_package(options.folder or Path("zfr-notebooks"))
        writing.check_writable(folder)
        print(f"Copied {copy_book(project.root(), folder)} new files to {folder}")
    else:
        print("These are the checkout's own notebooks. For a copy, run zfr lab my-notebooks")
    address = [f"--{k}={v}" for k, v in (("port", options.port), ("ip", options.ip)) if v]
    command = [sys.executable, "-m", "jupyterlab", *_OFFLINE, *address, *options.others]
    command += [f"--ServerApp.root_dir={folder}", "--FileContentsManager.preferred_dir=notebooks"]
    settings = os.pathsep.join(
        filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(_SETTINGS)])
    )
    environment = project.environment() | {"JUPYTER_CONFIG_PATH": settings}
    with subprocess.Popen(command, cwd=folder, env=environment) as lab:
        try:
            return lab.wait()
        except KeyboardInterrupt:
            lab.terminate()
            lab.wait()
            return 0
