"""The gate must bite, and a build must never publish a stale or a partial site."""

import ast
from pathlib import Path
from unittest.mock import Mock

import filelock
import nbformat
import pytest
from helpers import CHAPTERS, ROOT, copy_project, edit, python

from zfr._site import gate, kernel, writing
from zfr._site.project import CommandError
from zfr.cli import main

LESSON = "notebooks/bx-life/lesson.ipynb"


@pytest.fixture
def project(tmp_path):
    return copy_project(tmp_path / "files [v2]")


def nbval(project, notebook, status):
    return python("-c", gate._PYTEST, "--nbval", "-qx", notebook, cwd=project, status=status).stdout


@pytest.mark.slow
def test_nbval_fails_on_a_changed_formula(project, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(project))
    notebook = "notebooks/practice/misreadings.ipynb"
    nbval(project, notebook, 0)
    edit(project / "zfr/overtest.py", '"wedge": stress**2,', '"wedge": stress**2.01,')
    assert "Cell outputs differ" in nbval(project, notebook, 1)


@pytest.mark.extended
def test_nbval_fails_on_a_cell_deep_in_a_long_table(project):
    path = project / "notebooks/overtest/reproduction-tables.ipynb"
    notebook = nbformat.read(path, 4)
    tables = [o.data for c in notebook.cells for o in c.get("outputs", ()) if "text/html" in o.data]
    table = next(data for data in tables if "<em>Table F7" in data["text/html"])
    cells = table["text/html"].split("</td>")
    cells[60] = cells[60][:-1] + str((int(cells[60][-1]) + 1) % 10)
    table["text/html"] = "</td>".join(cells)
    nbformat.write(notebook, path)
    assert "Cell outputs differ" in nbval(project, path.relative_to(project), 1)


@pytest.mark.extended
def test_the_gate_fails_on_a_figure_drawn_with_the_wrong_tail(project):
    """Only the markers differ between Ackermann and Osborn's Figures 10 and 11."""
    name = "notebooks/overtest/reproduction-simulation.ipynb"
    call = 'credibility(axes, \\"lognormal\\", \\"{}\\")'
    edit(project / name, call.format("uniform"), call.format("wedge"))
    (project / "pytest.ini").touch()
    with pytest.raises(CommandError, match=r"(?s)data digest.*no longer gives its stored outputs"):
        gate._nbval(name, project, project / "mark")


@pytest.mark.extended
def test_nbval_fails_on_a_changed_scale_limit_or_last_digit_in_a_figure(project):
    drawing = "with figure('', 'x', 'y', yscale='linear', ylim=(0.5, 1)) as ax:\n"
    drawing += "    ax.plot([1, 2], [0.6, 0.9997])"
    sources = ["from zfr.notebook import figure", *[drawing] * 4]
    path = project / "notebooks/practice/one.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)]), path)
    notebook = kernel.execute(path)
    mutations = {"linear": "log", "0.5": "0.1", "0.9997": "0.99999"}
    for cell, (old, new) in zip(notebook.cells[2:], mutations.items(), strict=True):
        cell.source = cell.source.replace(old, new)
    nbformat.write(notebook, path)
    done = python("-c", gate._PYTEST, "--nbval", "-q", path.name, cwd=path.parent, status=1)
    assert "3 failed, 2 passed" in done.stdout


@pytest.mark.extended
@pytest.mark.parametrize("keep_counts", [False, True])
def test_nbval_fails_on_a_notebook_stored_without_outputs(project, keep_counts):
    notebook = nbformat.read(project / LESSON, 4)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.outputs, cell.execution_count = [], cell.execution_count if keep_counts else None
    nbformat.write(notebook, project / LESSON)
    assert "output" in nbval(project, LESSON, 1)


@pytest.mark.extended
def test_rebuilding_a_book_of_one_notebook(project):
    notebook = project / "notebooks/practice/one.ipynb"
    for path in project.glob("notebooks/*/*.ipynb"):
        path.unlink()
    code = "from zfr._core import rounding\nprint(rounding.counted(2, 'unit'))"
    cells = [nbformat.v4.new_markdown_cell("# One"), nbformat.v4.new_code_cell(code)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), notebook)
    index, toc = project / "book/index.md", "chapters:\n- file: notebooks/practice/one\n"
    index.write_text("# Front\n", encoding="utf-8")
    (project / "_toc.yml").write_text(f"format: jb-book\nroot: book/index\n{toc}", encoding="utf-8")
    page = project / "_build/html/notebooks/practice/one.html"

    def zfr(command, status=0):
        done = python("-m", "zfr", command, cwd=project, status=status)
        return done.stdout + done.stderr

    zfr("refresh")
    assert "1 of 1 notebooks" in zfr("build")
    assert b"2 units" in page.read_bytes()

    for unused in ("cli/_report.py", "reports/_mtbf.py", "_calculators/catalogue/mtbf.js"):
        comment = "// An edit.\n" if unused.endswith(".js") else "# An edit.\n"
        with (project / "zfr" / unused).open("a", encoding="utf-8") as file:
            file.write(comment)
    edit(project / "zfr/_calculators/catalogue/mtbf.toml", '"Test time"', '"Time to test"')
    assert "0 of 1 notebooks" in zfr("build")
    assert b"// An edit." in (project / "_build/html/_static/zfr.js").read_bytes()
    before = page.read_bytes()

    edit(project / "zfr/_core/rounding.py", "else 's'", "else 'z'")
    assert "no longer gives its stored outputs" in zfr("build", 1)
    zfr("refresh")
    index.write_text("# Front\n\n[gone](nowhere.md)\n", encoding="utf-8")
    for _ in range(2):
        assert "nowhere" in zfr("build", 1)
    assert page.read_bytes() == before

    index.write_text("# Front\n", encoding="utf-8")
    zfr("build")
    assert b"2 unitz" in page.read_bytes()

    edit(project / "notebooks/ordering/paper.toml", '"0.8"', '"0.7"')
    assert "ledger" in zfr("build", 1)


@pytest.mark.parametrize(
    ("file", "reruns"),
    [
        ("binomial.py", True),
        ("../notebooks/ordering/paper.toml", True),
        ("../notebooks/ordering/recipes.py", True),
        ("_site/kernel.py", True),
        ("cli/_report.py", False),
        ("reports/_mtbf.py", False),
        ("notebook/script/box.js", False),
        ("_calculators/script/view/chart.js", False),
    ],
)
def test_which_edits_rerun_a_notebook(tmp_path, monkeypatch, file, reruns):
    sources, read = {"notebooks/conftest.py": b"", "notebooks/one.ipynb": b"{}"}, Path.read_bytes
    edited = (ROOT / "zfr" / file).resolve()
    assert edited.exists()
    before = gate.work_for(sources, tmp_path).results
    monkeypatch.setattr(Path, "read_bytes", lambda path: b"new" if path == edited else read(path))
    assert (gate.work_for(sources, tmp_path).results != before) == reruns


def test_a_notebook_is_rerun_when_its_text_for_a_calculator_changes(tmp_path, monkeypatch):
    sources = {"notebooks/conftest.py": b"", "notebooks/one.ipynb": b"{}"}
    before = gate.work_for(sources, tmp_path).results
    assert gate.work_for(sources, tmp_path).results == before
    monkeypatch.setitem(gate.STAND_INS, "<p>Another summary</p>", "mtbf")
    assert gate.work_for(sources, tmp_path).results != before


def test_the_gate_watches_every_module_that_a_chapter_can_load():
    cells = [cell for path in CHAPTERS for cell in nbformat.read(path, 4).cells]
    code = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    imports = {ast.unparse(n) for n in ast.walk(code) if isinstance(n, ast.Import | ast.ImportFrom)}
    lazily = ["from zfr import *", "import zfr._calculators.widget"]
    listing = """
import sys
for name, module in sys.modules.items():
    if name.startswith("zfr"):
        print(module.__file__)
"""
    loaded = python("-c", "\n".join([*imports, *lazily, listing])).stdout.splitlines()
    assert len(loaded) > 20
    assert set(map(Path, loaded)) <= set(gate.bearing_on_chapters())


def test_publishing_drops_old_pages_and_keeps_other_files(tmp_path):
    site, out = tmp_path / "site", tmp_path / "out"
    site.mkdir()
    (site / "old.html").touch()
    writing.publish(site, out)
    (out / "CNAME").touch()
    (site / "old.html").rename(site / "new.html")
    writing.publish(site, out)
    assert {path.name for path in out.glob("[!.]*")} == {"CNAME", "new.html"}


def test_a_folder_of_other_files_is_not_taken_over(tmp_path, capsys):
    (tmp_path / "thesis.txt").touch()
    assert main(["build", "--out", str(tmp_path)]) == 2
    assert "holds other files" in capsys.readouterr().err


@pytest.mark.parametrize("out", ["book/site", "notebooks", "_build", "_build/zfr/stage", ".."])
def test_the_site_may_not_overlap_the_sources_or_the_cache(project, out, monkeypatch, capsys):
    monkeypatch.chdir(project)
    before = set(project.rglob("*"))
    assert main(["build", "--out", out]) == 2
    assert "overlaps the sources or the cache" in capsys.readouterr().err
    assert set(project.rglob("*")) == before


def test_a_second_build_is_turned_away(project, monkeypatch, capsys):
    monkeypatch.chdir(project)
    with filelock.FileLock(project / "_build/zfr/lock"):
        assert main(["build"]) == 1
    assert "another build is using" in capsys.readouterr().err
    assert not (project / "_build/zfr/stage").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "says", "one_line"),
    [
        ("import os; os._exit(1)", "the kernel was killed", True),
        ("bytearray(1 << 60)", "the memory ran out", True),
        ("1 / 0", "ZeroDivisionError", False),
    ],
)
def test_nbval_blames_outputs_only_when_they_differ(tmp_path, code, says, one_line):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code, execution_count=1)])
    nbformat.write(notebook, tmp_path / "one.ipynb")
    (tmp_path / "conftest.py").write_bytes((ROOT / "notebooks/conftest.py").read_bytes())
    (tmp_path / "pytest.ini").touch()
    with pytest.raises(CommandError, match=says) as raised:
        gate._nbval("one.ipynb", tmp_path, tmp_path / "mark")
    assert "zfr refresh" not in str(raised.value)
    assert ("\n" not in str(raised.value)) == one_line


@pytest.mark.extended
@pytest.mark.parametrize("step", ["Papermill", "nbval"])
def test_a_kernel_that_fails_to_start_is_started_again(tmp_path, monkeypatch, step):
    first = tmp_path / "first"
    first.touch()
    (tmp_path / "sitecustomize.py").write_text(
        "import os, sys\n"
        f"if 'ipykernel_launcher' in sys.orig_argv and os.path.exists({str(first)!r}):\n"
        f"    os.remove({str(first)!r})\n"
        "    os._exit(1)\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    cell = nbformat.v4.new_code_cell(
        f"open({str(tmp_path / 'ran')!r}, 'w').close()", execution_count=1
    )
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "one.ipynb")
    (tmp_path / "pytest.ini").touch()
    if step == "nbval":
        gate._nbval("one.ipynb", tmp_path, tmp_path / "mark")
    else:
        kernel.execute(tmp_path / "one.ipynb")
    assert (first.exists(), (tmp_path / "ran").exists()) == (False, True)


def test_a_kernel_that_hangs_as_it_starts_is_started_again(monkeypatch):
    """It does so if its port for output is taken. Jupyter would wait a minute to say this."""
    hangs = Mock(side_effect=RuntimeError("Kernel didn't respond in 60 seconds"))
    monkeypatch.setattr(kernel.papermill, "execute_notebook", hangs)
    with pytest.raises(CommandError, match=r"lesson\.ipynb: Kernel didn't respond"):
        kernel.execute(ROOT / LESSON)
    assert hangs.call_count == 3
