"""The book's own exercises and its examination, for many learners."""

import re
from dataclasses import dataclass
from unittest import mock

import nbformat
import pytest
from helpers import CHAPTERS, ROOT, name, shown
from running import Session, code_cells

from zfr.notebook import Exercise

pytestmark = pytest.mark.filterwarnings("ignore::zfr.EstimateWarning")

PAGES = [path for path in CHAPTERS if "Exercise(" in path.read_text(encoding="utf-8")]
EXAMINATION = ROOT / "notebooks/practice/examination.ipynb"
MARKED = [EXAMINATION, *sorted(ROOT.glob("notebooks/practice/capstone*.ipynb"))]


@dataclass
class Sitting:
    """What one learner is shown, and each exercise with its solution."""

    text: str
    solved: list


def sittings(path, learners):
    session, (before, after) = Session(), code_cells(path)
    for source in before:
        session.run(source)
    start, solved, solution = dict(session.names), [], Exercise.solution

    def noted(exercise, text, worked=None):
        solution(exercise, text, worked)
        solved.append((exercise, text))

    for learner in learners:
        session.names.clear()
        session.names |= start | {"learner": learner}
        session.outputs.clear()
        solved = []
        with mock.patch.object(Exercise, "solution", noted):
            for source in after:
                session.run(source)
        yield Sitting(session.text, solved)


def in_bold(solution):
    bold = " ".join(re.findall(r"\*\*(.+?)\*\*", solution, re.DOTALL)).replace("−", "-")
    found = re.findall(r"(-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?)(%?)", bold)
    return [float(digits.replace(",", "") + ("e-2" if sign else "")) for digits, sign in found]


@pytest.mark.parametrize("path", PAGES, ids=name)
def test_every_exercise_with_a_number_says_how_to_judge_it(path):
    cells = nbformat.read(path, 4).cells
    outputs = [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", ())]
    keys = {one["exercise"]: one["key"] for one in outputs if "key" in one}
    assert keys
    assert [title for title, key in keys.items() if key["unit"] is None] == []
    assert not any(".check(" in cell.source for cell in cells)


@pytest.mark.extended
@pytest.mark.parametrize("path", PAGES, ids=name)
def test_each_learner_has_own_numbers_and_the_solutions_answer_is_correct(path):
    learners = range(6 if path.stem == "beyond" else 25)
    taken = list(sittings(path, learners))
    assert len({sitting.text for sitting in taken}) == len(learners)
    titles = {tuple(re.findall(r"\*\*Exercise: (.*?)\.\*\*", one.text)) for one in taken}
    assert len(titles) == 1, "saved progress knows an exercise by its title"
    for versions in zip(*(sitting.solved for sitting in taken), strict=True):
        if versions[0][0]._answer is not None:
            assert len({solution for _, solution in versions}) > 1, versions[0][1]
            for exercise, solution in versions:
                assert "Correct." in map(exercise.feedback, in_bold(solution)), solution


@pytest.mark.parametrize("path", MARKED, ids=name)
def test_learners_4_and_7_share_few_answers_on_a_marked_page(path):
    answers = [
        [exercise._answer for exercise, _ in sitting.solved if exercise._answer is not None]
        for sitting in sittings(path, (4, 7))
    ]
    assert sum(a == b for a, b in zip(*answers, strict=True)) <= len(answers[0]) / 3


def test_the_examination_needs_no_script_and_gives_no_hint():
    notebook = nbformat.read(EXAMINATION, 4)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.search(r"\$|zfr-hint", prose + shown(notebook))
    assert "calibrated" in prose.partition("## Marking guide")[2]
