"""A report replaces nothing of the user's, and a failure names its cause in one line."""

import errno
import shutil
from pathlib import Path

import nbformat
import pytest
from helpers import EXAMPLES

from zfr._site import gate, kernel, writing
from zfr._site.project import CommandError
from zfr.cli import main
from zfr.reports import _report

RUN = ["report", "success-run", "-p", "n", "22", "-p", "confidence", "0.9", "--out"]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def here():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def test_an_unrelated_page_is_refused(capsys):
    Path("index.html").write_text("<p>Computed by zfr and by me</p>", encoding="utf-8")
    before = here()
    assert main([*RUN, "index.html"]) == 2
    assert "index.html is not a report" in capsys.readouterr().err
    assert here() == before


@pytest.mark.slow
def test_two_lots_with_one_file_name_are_both_kept(capsys):
    def report(lot, units):
        Path(lot).mkdir(exist_ok=True)
        Path(lot, "results.csv").write_text(f"Tested,Failed\n{units},0\n", encoding="utf-8")
        assert main(["report", "success-run", f"{lot}/results.csv", "-p", "confidence", "0.9"]) == 0
        return capsys.readouterr().out

    report("lotA", 22)
    first = here()
    assert "Kept the earlier report as results-success-run-earlier-1.html" in report("lotB", 45)
    assert {name: here()[name.replace(".", "-earlier-1.")] for name in first} == first
    assert "Kept" not in report("lotB", 45)
    assert len(here()) == 4


@pytest.mark.slow
def test_notes_in_the_notebook_are_kept(capsys):
    assert main([*RUN, "r.html"]) == 0
    notebook = nbformat.read("r.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell("Witnessed on the rig"))
    nbformat.write(notebook, "r.ipynb")
    Path("r-earlier-1.html").write_bytes(b"another page")
    assert main([*RUN, "r.html", "--json"]) == 0
    assert "r-earlier-2.ipynb" in capsys.readouterr().err
    assert b"Witnessed on the rig" in here()["r-earlier-2.ipynb"]
    assert here()["r-earlier-1.html"] == b"another page"


@pytest.mark.slow
def test_an_input_that_changes_during_the_run_writes_nothing(monkeypatch, capsys):
    data, analyse = Path(shutil.copy(EXAMPLES / "pumps.csv", ".")), _report.analyse

    def analyse_then_edit(*arguments):
        analysis = analyse(*arguments)
        data.write_bytes(data.read_bytes() + b"300,Failed,1\n")
        return analysis

    monkeypatch.setattr(_report, "analyse", analyse_then_edit)
    assert main(["report", "life-data", "pumps.csv"]) == 1
    assert "the input changed" in capsys.readouterr().err
    assert list(here()) == ["pumps.csv"]


@pytest.mark.parametrize("command", [[*RUN, "shut/r.html"], ["build"], ["lab", "shut"]])
def test_an_unwritable_folder_is_named_before_any_work(command, monkeypatch, capsys):
    def refuse(**_):  # permissions do not bind root, as which CI runs
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(writing.tempfile, "mkdtemp", refuse)
    monkeypatch.delattr(_report, "analyse")
    assert main(command) == 1
    out, err = capsys.readouterr()
    (line,) = err.splitlines()
    assert "cannot write to the folder" in line
    assert "Permission denied" in line
    assert not out


def test_exhausted_memory_is_one_line(monkeypatch, capsys):
    monkeypatch.setattr(_report, "analyse", lambda *_: bytearray(1 << 60))
    assert main([*RUN, "r.html"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "the memory ran out" in line


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("import os; os.kill(os.getpid(), 9)", "was killed"),
        ("import numpy; numpy.ones(1 << 55)", "the memory ran out: close"),
    ],
)
def test_a_kernel_or_a_step_that_dies_is_one_line(code, says, capfd, caplog):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), "one.ipynb")
    for run in (
        lambda: kernel.execute(Path("one.ipynb")),
        lambda: gate.python("-c", code, cwd=Path(), failure="step:"),
    ):
        with pytest.raises(CommandError, match=rf"\A.*{says}.*\Z"):
            run()
    assert (capfd.readouterr().err, caplog.text) == ("", "")
