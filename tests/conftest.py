import json
import os
import sys
from functools import cache, partial
from types import SimpleNamespace

import filelock
import pytest
from helpers import python, skip_unless_in_ci

from zfr._calculators.declared import QUESTIONS, examples
from zfr._site import browser as finder
from zfr._site.project import SLOW_IMPORT, CommandError
from zfr._site.scripts import site_script

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # there is a worker for each core
sys.modules.setdefault(SLOW_IMPORT, None)

#: JSON has no infinity, but Python reads the word. A NaN arrives as None.
EACH = """calls => JSON.stringify(
  JSON.parse(calls).map((one) => (FUNCTION)(...one)),
  (_, value) => (value === Infinity ? "\\0" : value),
).replaceAll('"\\\\u0000"', "Infinity")"""


@pytest.fixture(scope="session")
def chromium():
    try:
        finder.chromium()
    except CommandError as error:
        skip_unless_in_ci(str(error))


@pytest.fixture(scope="module")
def browser(chromium):
    with finder.browser() as started:
        yield started


@pytest.fixture(scope="module")
def script(browser):
    """Call a function of the site's script once for each list of arguments."""
    tab = browser.new_page()
    tab.add_script_tag(content=site_script())

    def run(function, calls):
        return json.loads(tab.evaluate(EACH.replace("FUNCTION", function), json.dumps(calls)))

    return run


@pytest.fixture(scope="module")
def answer(script):
    """All that a calculator shows for some texts."""

    def shown(name, texts):
        return SimpleNamespace(**script("zfr.answer.answer", [[name, texts]])[0])

    return shown


@pytest.fixture
def asked(answer):
    """The answer to a question's example, with changes to its texts."""
    return lambda solve, **changes: answer(
        QUESTIONS[solve], examples(QUESTIONS[solve], solve) | changes
    )


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """A folder for what one worker makes and all of them use."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session")
def site(shared_folder):
    """The real book, through the whole gate. The first worker to need it builds it for all."""
    out = shared_folder / "served" / "under" / "a path"
    with filelock.FileLock(shared_folder / "site.lock"):
        if not out.exists():
            python("-m", "zfr", "build", "--out", out)
    return out


@pytest.fixture(scope="module")
def tab_with(browser):
    """One tab for each set of settings, since a new tab costs as much as loading a page."""
    return cache(partial(browser.new_page, offline=True, reduced_motion="reduce"))


@pytest.fixture
def visit(tab_with, site):
    """Loads a page afresh, in place of the last one."""
    tabs, errors = set(), []

    def opened(page="book/calculators.html", fragment="", width=1280, **settings):
        tab = tab_with(**settings)
        if tab not in tabs:
            tabs.add(tab)
            tab.on("pageerror", lambda error: errors.append(error))
        tab.goto("about:blank")
        tab.set_viewport_size({"width": width, "height": 800})
        tab.goto((site / page).as_uri() + fragment)
        return tab

    yield opened
    assert errors == []
