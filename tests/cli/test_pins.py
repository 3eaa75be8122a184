"""The pins resolve, to wheels, wherever book/install.md says that they do."""

import pytest
from helpers import ROOT, python
from packaging.utils import canonicalize_name

pytestmark = pytest.mark.extended

PYTHONS = ["3.11.0", "3.12.0", "3.13.0", "3.14.0"]
PLATFORMS = [
    "x86_64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
]


def resolve(version, platform, pins=ROOT / "constraints.txt", status=0):
    return python(
        *("-m", "uv", "pip", "compile", "pyproject.toml", "--all-extras", "-c", pins),
        *("--python-version", version, "--python-platform", platform),
        # autograd-gamma, which a benchmarked library needs, is pure Python and has no wheel.
        *("--only-binary", ":all:", "--no-binary", "autograd-gamma"),
        *("--quiet", "--no-header", "--no-annotate"),
        status=status,
    )


def names(text):
    return {canonicalize_name(line.partition("==")[0]) for line in text.splitlines()}


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("version", PYTHONS)
def test_everything_is_pinned_and_has_a_wheel(version, platform):
    needed = names(resolve(version, platform).stdout)
    assert "jupyter-book" in needed
    assert needed <= names((ROOT / "constraints.txt").read_text(encoding="utf-8"))


def test_a_pin_that_needs_a_later_python_is_caught(tmp_path):
    (tmp_path / "pins.txt").write_text("soupsieve==4.1.5\n", encoding="utf-8")
    assert "3.11.5" in resolve(PYTHONS[0], PLATFORMS[-1], tmp_path / "pins.txt", status=1).stderr
