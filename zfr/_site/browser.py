"""Finding and starting a Chromium that is already installed."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from zfr._site.project import CommandError

_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "msedge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
#: Without a screen, Chromium would spend a quarter of its time imitating a graphics card.
_NO_GPU = "--disable-gpu"


def chromium() -> str:
    """The browser named by ZFR_CHROMIUM, or else one of the system's, or else Playwright's."""
    named = os.environ.get("ZFR_CHROMIUM")
    found = next(filter(None, map(shutil.which, [named] if named else _NAMES)), None)
    if not (found or named):
        with sync_playwright() as playwright:
            found = playwright.chromium.executable_path
    if not (found and Path(found).exists()):
        raise CommandError("Chromium was not found: install it, or set ZFR_CHROMIUM to its path")
    return found


@contextmanager
def browser() -> Iterator[Browser]:
    """A headless Chromium."""
    path = chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*_QUIET, _NO_GPU])
