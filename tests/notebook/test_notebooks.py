"""The stored notebooks."""

import re

import nbformat
import pytest
from helpers import CHAPTERS, NOTEBOOKS, REPRODUCTIONS, ROOT, leaked_paths, name, python, shown

from zfr._site import gate


def stored(path):
    return nbformat.read(ROOT / "notebooks" / path, 4)


def strings(value):
    """All the text in a notebook, metadata included, apart from its pictures."""
    if isinstance(value, dict):
        value = [item for key, item in value.items() if key != "image/png"]
    if isinstance(value, list):
        return [text for item in value for text in strings(item)]
    return [value] if isinstance(value, str) else []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=name)
def test_stored_notebooks_are_run_small_and_clean(path):
    notebook, text = stored(path), path.read_text(encoding="utf-8")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert sum("parameters" in cell.metadata.get("tags", ()) for cell in code) == 1
    assert all(cell.execution_count for cell in code)
    kinds = {o.get("name", o.output_type) for cell in code for o in cell.outputs}
    assert {"display_data"} <= kinds <= {"display_data", "execute_result", "stdout"}
    assert len(text) < 1_000_000  # figures have twice the pixels that they are shown with
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert not re.search(r"site-packages|\d{4}-\d\d-\d\dT|widget-view|```\{", text)
    assert [found for text in strings(notebook) for found in leaked_paths(text)] == []


@pytest.mark.parametrize(
    "path",
    [
        "/home/a/zfr/x.py",
        "/Users/a/x",
        "/builds/group/book",
        "/tmp/ipykernel_1/2.py",
        "~/book",
        r"C:\Users\a\x.py",
        "D:/a/book/x",
        r"\\server\share\x",
        "file:///srv/x",
    ],
)
def test_a_path_of_any_machine_is_noticed(path):
    for text in (path, f'File "{path}", line 3', f"<td>{path}</td>", f"path={path}"):
        assert leaked_paths(text)
    assert not leaked_paths(r"[a](../../book/x.md) https://a.org/b/c $1/n/k$ </td></tr> $t:\ln x$")


def numbered(prefix, last):
    return [f"{prefix}{i}" for i in range(1, last + 1)]


@pytest.mark.parametrize(
    ("folder", "figures", "tables"),
    [
        ("mtbf", numbered("", 5), []),
        ("bx-life", numbered("", 3), ["1"]),
        (
            "overtest",
            [
                f
                for pair in zip(["", *"ABCDE"], [11, 4, 3, 4, 2, 2], strict=True)
                for f in numbered(*pair)
            ],
            ["I", "II", "III", *numbered("F", 8)],
        ),
        ("ordering", [], ["1"]),
        ("hazard", numbered("", 2), ["1", *numbered("A", 4)]),
    ],
)
def test_every_figure_and_table_is_reproduced(folder, figures, tables):
    text = "".join(shown(stored(path)) for path in REPRODUCTIONS if path.parent.name == folder)
    assert sorted(re.findall(r"\*\*Figure (\w+)\*\*, redrawn", text)) == sorted(figures)
    assert sorted(re.findall(r"<em>Table (\w+)", text)) == sorted(tables)


def test_every_exercise_has_a_solution():
    text = "".join(shown(stored(path)) for path in CHAPTERS)
    assert text.count('class="exercise"') == text.count('class="zfr-solution"') >= 30


@pytest.mark.extended
def test_the_report_templates_pass_nbval():
    """The build leaves these out. A quicker test runs each of them without a kernel."""
    assert " passed" in python("-c", gate._PYTEST, "--nbval", "-q", "notebooks/reports").stdout
