"""How the chapters respond to their parameters."""

import re
from itertools import zip_longest

import helpers
import nbformat
import pytest
from helpers import CHAPTERS, REPRODUCTIONS, ROOT, name, shown
from running import Session, code_cells, run_here

from zfr import InputError
from zfr._site.kernel import execute

pytestmark = pytest.mark.filterwarnings("ignore::zfr.EstimateWarning")

LAMPS = {"failures": [150, 400, 856, 943, 3994], "units": 500}
INSPECTED = {"intervals": [[0, 900], [900, 1800]], "interval_counts": [4, 13]}
OTHER = {
    "success-run/lesson": {"n": 30, "failures": 1, "confidence": 0.95, "learner": 1},
    "mtbf/lesson": {"n": 50, "confidence": 0.95, "learner": 2},
    "mtbf/reproduction": {"failures": 15, "confidence": 0.95},
    "mtbf/beyond": {"n": 40, "confidence": 0.8, "repetitions": 500},
    "weibull/lesson": INSPECTED
    | {"failures": [150, 340, 560, 800], "reliability": 0.95, "learner": 8},
    "weibayes/lesson": INSPECTED
    | {"failures": [1700], "shapes": [1.5, 2.5], "confidence": 0.95, "learner": 9},
    "bx-life/lesson": {"n": 30, "shape": 1.5, "learner": 3},
    "bx-life/reproduction": {"shape": 3, "reliability": 0.95},
    "bx-life/beyond": {"n": 2, "confidence": 0.8},
    "overtest/lesson": {"tail": "lognormal", "sigma": 0.6, "learner": 4},
    "overtest/reproduction": {"n": 8, "sample_sizes": [3, 4, 11], "repetitions": 500},
    "overtest/reproduction-simulation": {"sample_sizes": [3, 4, 11], "repetitions": 500},
    "overtest/reproduction-tails": {"n": 8, "factor": 2},
    "overtest/reproduction-tables": {"n": 8, "factors": [1.5, 4]},
    "overtest/beyond": {"n": 11, "factor": 2},
    "ordering/lesson": {"levels": [10, 20, 30], "at": 25, "learner": 5},
    "ordering/reproduction": {"levels": [1e11, 2e11, 4e11]},
    "ordering/beyond": {"levels": [1, 2, 2, 3], "confidence": 0.8},
    "hazard/lesson": {**LAMPS, "learner": 6},
    "hazard/reproduction": LAMPS | {"planned": [1000, 1000, 10000, 10000, 13000]},
    "hazard/beyond": {**LAMPS, "repetitions": 20},
    "choosing/lesson": {"n": 8, "factor": 3, "learner": 7},
    "practice/misreadings": {"n": 45, "confidence": 0.95},
    "practice/capstone": {"n": 6, "life": 50000, "learner": 3},
    "acceleration/lesson": {
        "n": 231,
        "failures": 1,
        "failed_time": 500,
        "activation_energy": 0.6,
        "learner": 10,
    },
    "tolerance/lesson": {
        "n": 20,
        "mean": 203,
        "sd": 3,
        "limit": 215,
        "side": "upper",
        "learner": 4,
    },
    "bayes/lesson": {
        "earlier_n": 1000,
        "earlier_failures": 5,
        "weight": 1,
        "n": 20,
        "failures": 2,
        "learner": 4,
    },
    "system/lesson": {
        "n": [40, 25, 90, 33],
        "failures": [1, 0, 2, 0],
        "confidence": 0.95,
        "learner": 5,
    },
    "sequential/lesson": {
        "first": 65,
        "second": 42,
        "good": 3000,
        "consumer_risk": 0.1,
        "learner": 5,
    },
    "practice/problems": {"learner": 5},
    "practice/capstone-electronics": {"learner": 3},
    "ledger/ledger": {"papers": ["bai"]},
}
#: A second value for each parameter whose next value cannot be guessed from its first.
NEXT = {
    "stop": ["time"],
    "tail": ["wedge"],
    "side": ["lower"],
    "papers": [["lim-kwon"]],
    "learner": [11, 12, 13],
}
#: Where a parameter cannot change beside the values in ``OTHER``, the values beside which it can.
BESIDE = {"tail": {"tail": "triangle", "sigma": None}}


def other_inputs(path):
    """A page that is not in ``OTHER`` takes its first trial, if it has one."""
    own = [trial["inputs"] for trial in helpers.trials(path, "far")]
    return OTHER.get(name(path), own[0] if own else {})


def nearby(value):
    """Values that differ a little, in the order in which to try them."""
    if isinstance(value, list):
        return [[*value[:-1], last] for last in nearby(value[-1])]
    if isinstance(value, int):
        step = max(1, value // 10)
        return [value + step, value - step]
    return [0.97 * value, 1.03 * value]


class Trials:
    """Runs of a notebook from its parameters on. What comes before them is run only once."""

    def __init__(self, path):
        before, self._after = code_cells(path)
        self._session, self.defaults, self.warned = Session(), {}, False
        for source in before:
            self._session.run(source)
        self._start = dict(self._session.names)
        exec(before[-1], {}, self.defaults)

    def outputs(self, parameters):
        """Each output as it comes, less the note that merely repeats the changed inputs."""
        self._session.names.clear()
        self._session.names |= self._start | parameters
        for source in self._after:
            self._session.outputs.clear()
            self._session.run(source)
            for text in self._session.outputs:
                if "**You changed" in text:
                    self.warned = True
                else:
                    yield text

    def differ(self, parameters, usual):
        """Whether a run shows something else than ``usual``. It stops at the first difference."""
        try:
            return any(a != b for a, b in zip_longest(self.outputs(parameters), usual))
        except InputError:  # this value does not suit the others
            return False


@pytest.mark.parametrize("path", CHAPTERS, ids=name)
def test_other_values_run_and_each_parameter_has_its_own_effect(path):
    trials, other = Trials(path), other_inputs(path)
    usual = list(trials.outputs(other))
    text = "\n".join(usual)
    assert not re.search(r"\bnan\b", text)
    if path in REPRODUCTIONS:
        verdicts = re.compile(r"\d+ printed results?:|\| Place \| Printed \| Ours \|")
        assert verdicts.search(shown(nbformat.read(path, 4)))
        assert not verdicts.search(text)
        assert trials.warned
    idle = []
    for parameter, value in (trials.defaults | other).items():
        tries = NEXT.get(parameter) or nearby(value)
        start = other | BESIDE.get(parameter, {})
        before = usual if start == other else list(trials.outputs(start))
        if not any(trials.differ(start | {parameter: one}, before) for one in tries):
            idle.append(parameter)
    assert idle == []
    assert not trials.differ(other, usual), "a difference must come from the parameter alone"


def test_a_parameter_that_is_ignored_is_noticed(tmp_path):
    sources = ["n = 22\nidle = 1", "from zfr.notebook import say\nsay(n + 0 * idle)"]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    cells[0].metadata.tags = ["parameters"]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path := tmp_path / "one.ipynb")
    assert Trials(path).differ({"n": 23}, ["22"])
    assert not Trials(path).differ({"idle": 2}, ["22"])


@pytest.mark.parametrize(
    ("notebook", "says"),
    [
        ("success-run/lesson", "1 failure in 30 valves, the reliability is at least 85.14%"),
        ("hazard/reproduction", "comparison with print is left out"),
    ],
)
def test_papermill_sets_numbers_and_lists(notebook, says):
    assert says in shown(execute(ROOT / "notebooks" / f"{notebook}.ipynb", OTHER[notebook]))


@pytest.mark.parametrize("lesson", ["weibull", "weibayes"])
def test_a_lesson_counts_the_failures_in_the_readers_intervals(lesson):
    assert "17 failures" in run_here(
        ROOT / "notebooks" / lesson / "lesson.ipynb", INSPECTED | {"failures": []}
    )
