"""A calculator in a running JupyterLab."""

import os
import socket
import subprocess
import sys
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as BrowserTimeout, expect

pytestmark = [pytest.mark.slow, pytest.mark.browser]


@pytest.fixture
def lab(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "zfr", "lab", tmp_path / "copy", "--port", str(port)]
    command += ["--ip", "127.0.0.1", "--no-browser", "--allow-root", "--IdentityProvider.token=t"]
    homes = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA")}
    with subprocess.Popen(command, env=os.environ | homes, stderr=subprocess.PIPE) as server:
        try:
            assert any(b"is running at" in line for line in server.stderr)
            yield f"http://127.0.0.1:{port}/lab/tree/notebooks/success-run/lesson.ipynb?token=t"
        finally:
            server.terminate()
            server.communicate()


def test_a_calculator_in_jupyterlab(browser, lab):
    tab = browser.new_page(viewport={"width": 1400, "height": 6000})
    tab.goto(lab)
    tab.get_by_text("| Idle").wait_for(timeout=120_000)
    answer = tab.locator(".zfr-calculator .zfr-answer")
    for _ in range(4):  # on a busy machine, JupyterLab can drop a command that comes too early
        tab.wait_for_timeout(2000)
        tab.get_by_role("menuitem", name="Run", exact=True).click()
        tab.get_by_text("Run All Cells", exact=True).click()
        with suppress(BrowserTimeout):
            answer.wait_for(timeout=45_000)
            break
    expect(answer).to_contain_text("test 22 units")
    for typed, says in (("95", "test 45 units"), ("-3", "No answer. Reliability to show")):
        field = tab.locator(".zfr-calculator input[type=text]").first
        field.fill(typed)
        field.press("Enter")
        expect(answer).to_contain_text(says, timeout=60_000)
    tab.get_by_role("button", name="Run 1,000 tests").click()
    expect(tab.locator(".zfr-experiment")).to_contain_text("In 1,000 simulated", timeout=60_000)
    assert "Traceback" not in tab.locator(".jp-Notebook").inner_text()
