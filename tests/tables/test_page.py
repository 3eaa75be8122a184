"""Each example on the pages "Your own data" and "Data files" is read as its page says."""

import json
import re
import shlex

import pytest
from helpers import ROOT

from zfr.cli import main
from zfr.reports import analyse

PAGE = (ROOT / "book/reference/files.md").read_text(encoding="utf-8")
LAYOUTS = PAGE[PAGE.index("## Layouts of life data") : PAGE.index("## When zfr asks")]
EXAMPLES = re.findall(
    r"```text\n([^`]*)```\n\n(?:With `-p (\w+) (\S+)`, r|R)ead as (.*)\.", LAYOUTS
)
GUIDE = (ROOT / "book/own-data.md").read_text(encoding="utf-8")
CASES = re.findall(
    r"```text\n([^`]*)```\n\n```text\nzfr (.*)\n```\n\nThe verdict is PASS: (.*?)\. ", GUIDE
)


def test_there_are_three_common_cases():
    assert len(CASES) == 3


@pytest.mark.parametrize(("text", "command", "says"), CASES)
def test_a_common_case(tmp_path, monkeypatch, capsys, text, command, says):
    monkeypatch.chdir(tmp_path)
    arguments = shlex.split(command)
    (tmp_path / arguments[2]).write_text(text, encoding="utf-8")
    assert main([*arguments, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["verdict"], found["cautions"]) == ("met", [])
    assert says in found["conclusion"]


def test_every_example_says_how_it_is_read():
    assert len(EXAMPLES) == LAYOUTS.count("```text") > 15


@pytest.mark.parametrize(("text", "name", "value", "says"), EXAMPLES)
def test_an_example(file, text, name, value, says):
    raw = {"confidence": 0.9} | ({name: value} if name else {})
    if "values" in says:
        found = analyse("tolerance", str(file(text)), raw | {"lower": -2})
        read = f"{found.data.n} values with mean {found.data.mean:.4g} {found.data.unit}"
    elif "tested" in says:
        found = analyse("success-run", str(file(text)), raw | {"level_column": 0})
        read = f"{found.data.failed.sum()} failed of {found.data.tested.sum()} tested"
    else:
        found = analyse("mtbf", str(file(text)), raw | {"stop": "time"})
        data = found.data
        time = f"{data.total_time:,g} {data.unit}"
        read = f"{data.failed} failed and {data.survived} survived, in {time}"
    assert (read, found.cautions) == (says, [])
