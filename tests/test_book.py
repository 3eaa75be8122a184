"""The examples in the book's prose pages."""

import doctest
import math
import re

import pytest
from helpers import ROOT

import zfr
from zfr.papers import PAPERS, headline, ledger, record

PAGES = [ROOT / "README.md", *sorted((ROOT / "book/methods").glob("[!i]*.md"))]
PAIRS = re.findall(
    r"^\| `(\w+\..*?)` \| `(.*?)` \|$",
    (ROOT / "book/reference/other-libraries.md").read_text(encoding="utf-8"),
    re.MULTILINE,
)


@pytest.mark.filterwarnings("ignore::zfr.EstimateWarning")
@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_examples(path):
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", path.read_text(encoding="utf-8"), re.S))
    examples = doctest.DocTestParser().get_doctest(text, {}, path.name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted
    assert not result.failed


@pytest.mark.slow
@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_the_same_call_in_another_library(ours, theirs):
    import surpyval.test_planning
    from reliability import Fitters, PoF, Reliability_testing

    names = {name: getattr(zfr, name) for name in zfr.__all__} | {
        "f": [31, 58, 76, 90, 122, 140],
        "s": [100, 150, 150, 150],
        "quiet": {"print_results": False},
        "surpyval": surpyval,
        "tp": surpyval.test_planning,
        "rt": Reliability_testing,
        "Fitters": Fitters,
        "PoF": PoF,
    }
    assert eval(ours, names) == pytest.approx(eval(theirs, names), rel=1e-4)


def test_the_decision_guide_gives_the_overtest_lessons_fewest_parts():
    """The lesson's rule is that at most 37% of parts may be weaker than the test."""
    fewest = [math.ceil(math.log(risk) / math.log(0.63)) for risk in (0.1, 0.05)]
    words = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    sentence = "at least {} parts at 90% confidence, or {} at 95%"
    guide = (ROOT / "book/guide.md").read_text(encoding="utf-8")
    assert sentence.format(*(words[n - 1] for n in fewest)) in guide


def test_the_readme_gives_each_papers_headline():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| \[.*?\]\(notebooks/([\w-]+)/index\.md\) \| (.*) \|$", readme)
    due = {record(key)["folder"]: headline(ledger(paper=key)) for key in PAPERS}
    assert len(rows) >= 5
    assert rows == [(folder, due[folder]) for folder, _ in rows]
