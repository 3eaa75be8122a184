"""The site's one script: the calculators', the exercises', and what only the site needs."""

from pathlib import Path

from zfr._calculators import bundle
from zfr.notebook import box_script

_FOLDER = Path(__file__).with_name("script")
_ORDER = ("links", "calculators", "progress", "relay", "printing", "ranking", "search")


def site_script() -> str:
    """The text of ``zfr.js``."""
    own = bundle.joined(_FOLDER / f"{name}.js" for name in _ORDER)
    return "\n".join([bundle.script(), box_script(), own])
