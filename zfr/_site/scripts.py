"""The site's one script: the calculators' declarations, then the files of ``script`` in order.

They are plain scripts and not modules, because a browser refuses modules from a disk.
"""

import json
import re
from pathlib import Path

from zfr.notebook import declarations

FOLDER = Path(__file__).with_name("script")
#: Each file may use those before it.
ORDER = {
    "statistics": "search normal tails sampling binomial exponential bx weibull overtest ordering "
    "hazard",
    "calculators": "rounding wording reading answer",
    "solvers": "shared pass_fail mtbf bx weibayes overtest ordering fleet repeated_tests",
    "page": "axis chart links calculator exercise",
}


def bundle() -> str:
    """The text of ``zfr.js``."""
    declared = json.dumps(declarations(), separators=(",", ":"), allow_nan=False)
    paths = [
        FOLDER / part / f"{name}.js" for part, names in ORDER.items() for name in names.split()
    ]
    texts = [path.read_text(encoding="utf-8") for path in paths]
    # Indentation and comments are left out. No string in these files spans lines.
    stripped = (line.strip() for text in texts for line in text.splitlines())
    lines = (line for line in stripped if not re.match(r"//|/\*\*|\*( |/|$)|$", line))
    return "\n".join([f'"use strict";\nconst zfr = {{ declared: {declared} }};', *lines, ""])
