"""What a single cell says of a unit: a status word, a flag, a tick, or a count such as 0/77."""

import re

from zfr.tables._cells.numbers import is_number
from zfr.tables._cells.units import words

_FAILED = re.compile(
    r"f|fail|failed|failure|broken|dead|reject|rejected|ng|nok|not ok|no go|[✗✘❌]"
)
#: A unit with such a status has not failed, but has not finished its test either.
UNFINISHED = re.compile(r"susp|suspended|suspension|(still )?running|operating|in service")
RAN_OUT = re.compile(r"run ?outs?|ran out|no fail(ure)?|did not fail|dnf|susp(ended)?|censored")
_SURVIVED = re.compile(
    rf"{UNFINISHED.pattern}|s|c|p|rc|(right )?censored|censor|right|pass|passed|ok|good|go|[✓✔✅√]"
    r"|no fail(ure)?|not failed|did not fail|unfailed|survived|survivor|success|working|alive"
    r"|run ?out|end of test|accept|accepted"
)
#: Failures that were found at an inspection: the first one, or a later one.
LEFT = re.compile(r"lc?|left( censored)?")
INTERVAL = re.compile(r"ic?|interval( censored)?")
#: Reasons for taking a unit out of service that do not say that it had failed.
ROUTINE = re.compile(
    r"\b(pm|nff|ntf|no fault|schedul\w*|prevent\w*|planned|routine|upgrade\w*|retire\w*|overhaul"
    r"|decommission\w*|sold|time expired|life limit|end of \w+|still|in service)\b"
)
#: In a column of failure modes, these say that there was none.
NO_MODE = frozenset({"none", "nil", "no fault", "no defect", "0"})
FLAGS = dict.fromkeys(("1", "yes", "y", "true", "t", *"✓✔✅√"), True)
FLAGS |= dict.fromkeys(("0", "no", "n", "false", "f"), False)
TICKS = frozenset({"x", "1", "yes", "y", *"✓✔✅√☑☒✗✘❌×•●"})
FRACTION = re.compile(r"(\d{1,15})\s*(?:/|(?:out )?of)\s*(\d{1,15})", re.ASCII)
#: What stands in a cell that has no value.
BLANKS = frozenset(
    {"", "-", "--", "–", "—", "*", "?", ".", "na", "n/a", "#n/a", "nan", "null", "☐"}
)


def is_blank(cell: str) -> bool:
    """Whether a cell gives no value."""
    return cell.lower() in BLANKS


def code(cell: object) -> str:
    """The cell without its case, its punctuation or a number's trailing zeros."""
    text = str(cell).strip().removesuffix("\ufe0f")
    if is_number(text):
        return re.sub(r"[.,]0*$", "", text)
    return text if text.endswith("%") else words(text) or text


def failed(cell: str) -> bool | None:
    """Whether a cell is a word for failure, or None if it is no word for either result."""
    text = code(cell) if len(cell) < 30 else ""
    if _FAILED.fullmatch(text) or LEFT.fullmatch(text) or INTERVAL.fullmatch(text):
        return True
    return False if _SURVIVED.fullmatch(text) else None


def is_spelt_status(cell: str) -> bool:
    """Whether a cell is a word for either result. One letter, or "Left", may mean anything."""
    return len(cell) > 1 and failed(cell) is not None and code(cell) not in ("left", "right")
