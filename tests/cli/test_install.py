"""The wheel, a git URL and environment.yml, each in a clean environment outside the checkout."""

import json
import os
import shutil
import subprocess
import venv

import pytest
from helpers import EXAMPLES, ROOT, copy_project, python, skip_unless_in_ci

from zfr._site.project import files
from zfr.papers import ledger

pytestmark = pytest.mark.extended
PIP = ("-m", "pip", "install", "-q", "-c", ROOT / "constraints.txt")


@pytest.fixture
def clean(tmp_path, monkeypatch):
    """Runs the Python of a new environment, in an empty folder and a locale that is not UTF-8."""
    venv.create(tmp_path / "env", with_pip=True)
    program = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    (tmp_path / "here").mkdir()
    monkeypatch.delenv("PYTHONPATH", raising=False)

    def run(*arguments, status=0):
        plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        settings = os.environ | (plain if "zfr" in arguments else {})
        return python(
            *arguments, program=program, cwd=tmp_path / "here", status=status, env=settings
        )

    return run


def test_the_wheel(clean, tmp_path):
    python("-m", "build", "--wheel", "-o", tmp_path, copy_project(tmp_path / "source"))
    (wheel,) = tmp_path.glob("*.whl")
    clean(*PIP, wheel)
    assert f"{len(ledger())} printed numbers" in clean("-m", "zfr", "verify").stdout
    for command in ("build", "lab", "report"):
        assert "zfr[book]" in clean("-m", "zfr", command, status=1).stderr

    clean(*PIP, f"{wheel}[book]")
    (package,) = (tmp_path / "env").glob("[Ll]ib/**/site-packages/zfr")

    def installed():
        paths = (p for p in package.rglob("*") if "__pycache__" not in p.parts and p.is_file())
        return {path: path.stat().st_mtime_ns for path in paths}

    before = installed()
    report = clean("-m", "zfr", "report", "life-data", EXAMPLES / "pumps.csv", "--json")
    assert json.loads(report.stdout)["results"]["failures"] == 4
    clean("-m", "zfr", "build")
    assert (tmp_path / "here/_build/html/notebooks/hazard/lesson.html").exists()

    clean("-m", "zfr", "lab", "mine", "--version")
    lesson = tmp_path / "here/mine/notebooks/mtbf/lesson.ipynb"
    lesson.write_bytes(b"my work")
    assert "Copied 0 new files" in clean("-m", "zfr", "lab", "mine", "--version").stdout
    assert lesson.read_bytes() == b"my work"
    assert installed() == before


def test_a_git_url_ships_the_book(clean, tmp_path):
    source = copy_project(tmp_path / "source")
    who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*who, "commit", "-m", "test"]):
        subprocess.run(["git", *command], cwd=source, check=True, capture_output=True)
    clean(*PIP, f"git+{source.as_uri()}")
    (book,) = (tmp_path / "env").glob("[Ll]ib/**/site-packages/zfr/_book")
    for folder in ("book", "notebooks"):
        ours, theirs = ({p.relative_to(top) for p in files(top / folder)} for top in (source, book))
        assert ours == theirs
    assert {path.name for path in book.glob("_*.yml")} == {"_config.yml", "_toc.yml"}
    assert "truncated" in clean("-m", "zfr", "verify", "bai").stdout


def test_the_conda_environment(tmp_path):
    micromamba = shutil.which("micromamba")
    if micromamba is None:
        skip_unless_in_ci("micromamba is not on the path")
    source, prefix = copy_project(tmp_path / "source"), tmp_path / "env"
    for file in ("environment.yml", "constraints.txt"):
        shutil.copy(ROOT / file, source)
    own = os.environ | {"MAMBA_ROOT_PREFIX": str(tmp_path / "mamba"), "PYTHONPATH": ""}

    def run(command, *arguments):
        return python(command, "-p", prefix, *arguments, program=micromamba, cwd=source, env=own)

    run("create", "--yes", "--file", "environment.yml")
    assert run("run", "python", "-c", "import zfr; print(zfr.__file__)").stdout.startswith(
        str(source)
    )
    report = run("run", "zfr", "report", "life-data", EXAMPLES / "pumps.csv", "--json")
    assert json.loads(report.stdout)["results"]["failures"] == 4
    lesson = "notebooks/success-run/lesson.ipynb"
    assert " passed" in run("run", "python", "-m", "pytest", "--nbval", lesson).stdout
