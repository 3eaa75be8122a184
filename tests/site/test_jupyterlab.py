"""The pages, calculators and sliders in a running JupyterLab."""

import os
import socket
import subprocess
import sys
from contextlib import suppress

import nbformat
import pytest
from helpers import ROOT
from playwright.sync_api import TimeoutError as BrowserTimeout, expect

pytestmark = [pytest.mark.slow, pytest.mark.browser]

CELLS = [
    'from zfr.notebook import calculator, repeated_tests\nshown = calculator("success-run")',
    'calculator("ordering")',
    "repeated_tests()",
    "import numpy as np\nfrom zfr.notebook import figure\neq_1 = lambda n, C: (1 - C) ** (1 / n)",
    nbformat.read(ROOT / "book/new-paper/reproduction.ipynb", 4).cells[-1].source,
    "from zfr.notebook import Exercise\n"
    'slips = {"Not $n$, but $n + 1$.": 10_229}\n'
    'one = Exercise("a sum", "Add $a$ to $b$.", 10_230, slips, "Add.", kind="exact", unit="hours")',
    'print("ready")',
]


@pytest.fixture
def lab(tmp_path):
    (tmp_path / "copy").mkdir()
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in CELLS])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "copy" / "mine.ipynb")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "zfr", "lab", tmp_path / "copy", "--port", str(port)]
    command += ["--ip", "127.0.0.1", "--no-browser", "--allow-root", "--IdentityProvider.token=t"]
    homes = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA")}
    with subprocess.Popen(command, env=os.environ | homes, stderr=subprocess.PIPE) as server:
        try:
            assert any(b"is running at" in line for line in server.stderr)
            yield f"http://127.0.0.1:{port}/"
        finally:
            server.terminate()
            server.communicate()


def test_pages_and_calculators_in_jupyterlab_with_no_network(browser, lab, tmp_path):
    tab, outside = browser.new_page(viewport={"width": 1400, "height": 4000}), []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    tab.route(lambda url: not url.removeprefix("blob:").startswith(lab), refuse)
    tab.goto(f"{lab}?token=t")
    page = tab.locator(".jp-MarkdownViewer:visible")
    expect(page.locator("ol").nth(1).locator("li")).to_have_count(9, timeout=120_000)
    page.get_by_role("link", name="desk tables").click()
    page.get_by_role("row", name="0.9 0.9 22 38 52 65").wait_for()
    page.get_by_role("link", name="the success run").click()
    expect(page).to_contain_text('calculator("success-run")', timeout=60_000)
    assert "zfr-calculator" not in page.inner_text()
    assert not list(tmp_path.glob("CONFIG/**/*settings"))

    tab.locator(".jp-BreadCrumbs-home").click()
    tab.locator(".jp-DirListing").get_by_text("mine.ipynb").dblclick()
    tab.get_by_text("| Idle").wait_for(timeout=120_000)
    box = tab.locator(".zfr-calculator[data-calculator=success-run]")
    answer, own = box.locator(".zfr-answer"), box.locator(".zfr-library code")
    for _ in range(4):  # on a busy machine, JupyterLab can drop a command that comes too early
        tab.wait_for_timeout(2000)
        tab.get_by_role("menuitem", name="Run", exact=True).click()
        tab.get_by_text("Run All Cells", exact=True).click()
        with suppress(BrowserTimeout):
            answer.wait_for(timeout=45_000)
            break
    expect(answer).to_contain_text("test 22 units")
    expect(own).to_have_text("22", timeout=60_000)
    assert box.locator("figure > svg").count() == 1

    field = box.get_by_label("Required reliability").filter(visible=True)
    field.fill("-3")
    expect(answer).to_contain_text("No answer. Required reliability")
    expect(own).to_be_hidden()
    field.fill("")
    field.press_sequentially("95")
    expect(answer).to_contain_text("test 45 units")
    expect(own).to_have_text("45", timeout=60_000)

    levels = tab.locator(".zfr-calculator[data-calculator=ordering]")
    levels.locator("[name=shape]").fill("")
    levels.locator("[name=shape]").press_sequentially("2 inf")  # to the notebook, keys are commands
    expect(levels.locator(".zfr-call")).to_contain_text('float("inf")')
    value = levels.locator(".zfr-answer").get_attribute("data-value")
    expect(levels.locator(".zfr-library code")).to_contain_text(value[:9], timeout=60_000)

    tab.get_by_role("button", name="Run 1,000 tests").click()
    expect(tab.locator(".zfr-experiment")).to_contain_text("In 1,000 simulated")

    exercise = tab.locator(".exercise", has_text="a sum")
    for typed, says in (("10229", "Not $n$, but $n + 1$."), ("10,230 h", "Correct.")):
        exercise.locator("input").fill("")
        exercise.locator("input").press_sequentially(f"{typed}\n")
        expect(exercise.locator(".zfr-feedback")).to_have_text(says)

    picture = tab.locator(".widget-interact img")
    before = picture.get_attribute("src")
    tab.locator(".widget-interact .widget-readout").first.fill("80")
    tab.keyboard.press("Enter")
    expect(picture).not_to_have_attribute("src", before, timeout=60_000)

    last = tab.locator(".jp-CodeCell").nth(len(CELLS) - 1)
    last.locator(".cm-content").fill("shown.answer * 1000")
    last.locator(".cm-content").press("Control+Enter")
    expect(last.locator(".jp-OutputArea")).to_contain_text("45000", timeout=60_000)
    assert "Traceback" not in tab.locator(".jp-Notebook").inner_text()
    assert outside == []
