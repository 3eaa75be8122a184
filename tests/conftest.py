import json
import os

import pytest
from helpers import python

from zfr._site import browser as finder
from zfr._site.project import CommandError
from zfr._site.scripts import bundle


@pytest.fixture(scope="session")
def chromium():
    try:
        finder.chromium()
    except CommandError as error:
        if os.environ.get("CI"):
            pytest.fail(f"browser tests may not be skipped in CI: {error}")
        pytest.skip(f"browser test skipped: {error}")


@pytest.fixture(scope="module")
def browser(chromium):
    with finder.browser() as started:
        yield started


@pytest.fixture(scope="module")
def script(browser):
    """Call a function of the site's script once for each list of arguments."""
    tab = browser.new_page()
    tab.add_script_tag(content=bundle())

    def run(function, calls):
        each = f"calls => JSON.stringify(JSON.parse(calls).map(one => ({function})(...one)))"
        return json.loads(tab.evaluate(each, json.dumps(calls)))

    return run


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The real book, through the whole gate."""
    out = tmp_path_factory.mktemp("served") / "under" / "a path"
    python("-m", "zfr", "build", "--out", out)
    return out
