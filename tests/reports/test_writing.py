"""However the writing of a report ends, nothing is lost, and no page has another's notebook."""

import itertools
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import filelock
import pytest
from helpers import python

from zfr.reports import _files

#: Writes report 2 over report 1, and dies without a clean-up before the rename that is named.
KILLED = """
import os, pathlib, sys
from zfr.reports import _files

out, renames_left, replace = pathlib.Path(sys.argv[1]), int(sys.argv[2]), pathlib.Path.replace

def dying(source, target):
    global renames_left
    if renames_left == 0:
        os._exit(9)
    renames_left -= 1
    return replace(source, target)

pathlib.Path.replace = dying
_files.write(out, sys.argv[3].encode(), sys.argv[4].encode())
"""


def report(number):
    """A page and its notebook, each with the marks of a report and a number at its end."""
    page = b"</style></head><body><main>>Computed by zfr %d" % number
    return page, b"zfr.notebook.reports %d" % number


def whole_reports(folder):
    """The number of each page in a folder, each shown to have its own notebook."""
    numbers = []
    for page in folder.glob("*.html"):
        number = int(page.read_bytes().split()[-1])
        assert (page.read_bytes(), page.with_suffix(".ipynb").read_bytes()) == report(number)
        numbers.append(number)
    return sorted(numbers)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_kill_before_any_rename_loses_nothing_and_the_next_run_recovers(tmp_path):
    texts = [content.decode() for content in report(2)]
    for renames in itertools.count():
        out = tmp_path / str(renames) / "r.html"
        _files.write(out, *report(1))
        done = subprocess.run([sys.executable, "-c", KILLED, out, str(renames), *texts])
        assert 1 in whole_reports(out.parent)
        _files.write(out, *report(2))
        assert whole_reports(out.parent) == [1, 2]
        assert len(contents(out.parent)) == 4
        if done.returncode == 0:
            break
        assert done.returncode == 9
    assert renames > 2


@pytest.mark.parametrize("after", [False, True])
def test_an_interrupt_at_any_rename_changes_no_file(tmp_path, monkeypatch, after):
    out, replace = tmp_path / "r.html", Path.replace
    _files.write(out, *report(1))
    before = contents(tmp_path)
    for renames in itertools.count():
        countdown = itertools.count(renames, -1)

        def interrupted(source, target, countdown=countdown):
            if next(countdown) != 0:
                return replace(source, target)
            if after:
                replace(source, target)
            raise KeyboardInterrupt

        monkeypatch.setattr(Path, "replace", interrupted)
        try:
            _files.write(out, *report(2))
            break
        except KeyboardInterrupt:
            assert contents(tmp_path) == before
    assert (renames > 2, whole_reports(tmp_path)) == (True, [1, 2])


def test_reports_written_at_once_are_all_kept(tmp_path):
    numbers = list(range(24))
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda n: _files.write(tmp_path / "r.html", *report(n)), numbers))
    assert whole_reports(tmp_path) == numbers
    assert len(contents(tmp_path)) == 2 * len(numbers)


def test_commands_run_at_once_are_all_kept(tmp_path):
    def command(n):
        words = ["success-run", "-p", "n", n, "-p", "confidence", "0.9", "--out", "r.html"]
        python("-m", "zfr", "report", *words, cwd=tmp_path)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(command, [31, 32, 33]))
    pairs = [
        page.read_bytes() + page.with_suffix(".ipynb").read_bytes()
        for page in tmp_path.glob("*.html")
    ]
    found = [[n for n in (31, 32, 33) if b"in %d units" % n in pair] for pair in pairs]
    assert sorted(found) == [[31], [32], [33]]
    assert len(os.listdir(tmp_path)) == 6


def test_a_lock_that_is_never_released_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(_files, "_SECONDS_TO_WAIT", 0.1)
    with filelock.SoftFileLock(tmp_path / ".zfr-report.lock"), ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(_files.write, tmp_path / "r.html", *report(1))
        with pytest.raises(OSError, match=r"If none is, delete \.zfr-report\.lock"):
            waiting.result()
    assert contents(tmp_path) == {}
