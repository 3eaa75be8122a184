"""Running a notebook for a whole class.

Starting a kernel and drawing a lesson's figures take far longer than its exercises. So Papermill
runs each notebook once, with the cells after its parameters repeated for every learner.
"""

import copy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from zfr._render.text import NOTEBOOK_METADATA
from zfr._site.kernel import as_bytes, execute

#: A cell of one learner has this tag, followed by the learner's place in the class.
TAG = "learner-"


@dataclass(frozen=True)
class Run:
    """A notebook's cells up to its parameters, and for each learner the cells after them."""

    shared: list[Any]
    own: list[list[Any]]

    def shown_to(self, place: int) -> str:
        """All that one learner has to themselves, for telling two learners' pages apart."""
        outputs = [output for cell in self.own[place] for output in cell.get("outputs", ())]
        return repr([output.get("data") for output in outputs])

    def notebook(self, **metadata: object) -> bytes:
        """One notebook, in which each learner's code cell stands beside the others'."""
        cells = list(self.shared)
        for versions in zip(*self.own, strict=True):
            if versions[0].cell_type != "code":
                cells.append(versions[0])
                continue
            for place, cell in enumerate(copy.deepcopy(versions)):
                cell.metadata.tags = [*cell.metadata.get("tags", ()), f"{TAG}{place}"]
                cells.append(cell)
        return as_bytes(new_notebook(cells=cells, metadata=NOTEBOOK_METADATA | metadata))


def run(source: bytes, numbers: list[int], scratch: Path) -> Run:
    """Run a notebook with each of ``numbers`` as its ``learner``. It is written to ``scratch``."""
    cells = nbformat.reads(source.decode(), as_version=4).cells
    end = 1 + next(i for i, one in enumerate(cells) if "parameters" in one.metadata.get("tags", ()))
    shared, rest = cells[:end], cells[end:]
    plan = [*shared, new_code_cell("_start = dict(globals())")]
    for place in range(len(numbers)):
        plan.append(new_code_cell(f"globals().update(_start)\nlearner = learners[{place}]"))
        plan += copy.deepcopy(rest)
    for place, cell in enumerate(plan):
        cell.id = f"cell-{place}"
    scratch.parent.mkdir(parents=True, exist_ok=True)
    scratch.write_bytes(as_bytes(new_notebook(cells=plan, metadata=NOTEBOOK_METADATA)))
    done = execute(scratch, {"learners": numbers}).cells

    each = len(rest) + 1
    turns = done[-each * len(numbers) :]
    return Run(
        done[:end], [turns[start + 1 : start + each] for start in range(0, len(turns), each)]
    )
