"""How long the site's calculators take to answer a keystroke, in Chromium."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from zfr._site import browser, project, scripts
from zfr.notebook import declarations, face

#: A calculator, its question, and the texts that differ from its example.
_Case: TypeAlias = tuple[str, str, dict[str, str]]

_TIMES = "\n".join(f"{time:.1f}" for time in np.random.default_rng(1).uniform(100, 5000, 2000))
#: Inputs at the edge of each range that costs time. Every question is also timed on its example.
_HEAVY: list[_Case] = [
    ("success-run", "binomial.plan", {"bad": "90%", "good": "90.77%"}),
    ("success-run", "binomial.sample_size", {"reliability": "99.999%", "failures": "10000"}),
    ("success-run", "binomial.sample_size", {"failures": "10000", "lot_size": "1e10"}),
    ("success-run", "binomial.reliability", {"n": "1e10", "failures": "10000"}),
    ("mtbf", "exponential.plan", {"good": "1085"}),
    ("mtbf", "exponential.mtbf", {"failures": "10000", "sides": "2"}),
    ("bx", "bx.duration", {"n": "1e9", "failures": "10000", "shape": "", "sigma": "1"}),
    ("bx", "bx.reliability", {"n": "1e9", "failures": "10000", "shape": "", "sigma": "1"}),
    ("weibayes", "weibull.weibayes", {"suspensions": _TIMES, "failures": _TIMES}),
    ("overtest", "overtest.reliability", {"tail": "lognormal", "sigma": "1", "n": "1e9"}),
    ("ordering", "ordering.reliability", {"levels": _TIMES, "at": "1000"}),
    ("repeated-tests", "repeated_tests", {"n": "1000"}),
]
_UPDATE = """(box, texts) => {
  for (const control of box.querySelectorAll("[name]")) control.value = texts[control.name];
  box.querySelector("[data-runs]:last-of-type")?.click();
  const start = performance.now();
  box.dispatchEvent(new Event("input"));
  box.getBoundingClientRect(); // makes the browser lay the answer out
  const seconds = (performance.now() - start) / 1000;
  return [seconds, "value" in box.querySelector(".zfr-answer").dataset];
}"""


def updates() -> Iterator[float]:
    """For each input, the seconds until its answer and charts are laid out: the best of three."""
    declared = declarations()["calculators"]
    examples: list[_Case] = [
        (name, solve, {}) for name in declared for solve in declared[name]["solves"]
    ]
    with browser.browser() as chromium:
        page = chromium.new_page(offline=True)
        page.set_content("".join(map(face, declared)))
        page.add_style_tag(path=project.root() / "book" / "_static" / "calculators.css")
        page.add_script_tag(content=scripts.bundle())
        for name, solve, changes in [*examples, *_HEAVY]:
            fields = declared[name]["fields"].items()
            texts = {key: field.get("example", "") for key, field in fields} | changes
            box = page.locator(f"[data-calculator={name}]")
            rounds = [box.evaluate(_UPDATE, texts | {"solve": solve}) for _ in range(3)]
            seconds, answered = min(rounds)
            if not answered:
                raise project.CommandError(f"{solve}: the calculator gave no answer to time")
            yield seconds
