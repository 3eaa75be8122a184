"""What a single cell says of a unit: a status word, a flag, or a count such as 0/77."""

import re

from zfr.tables._headers import words
from zfr.tables._numbers import is_number

_FAILED = re.compile(r"f|fail|failed|failure|broken|dead|reject|rejected|ng|nok|not ok|no go")
_SURVIVED = re.compile(
    r"s|c|p|rc|susp|suspended|suspension|(right )?censored|censor|right|pass|passed|ok|good|go"
    r"|no fail(ure)?|not failed|did not fail|unfailed|survived|survivor|success|running|working"
    r"|still running|in service|alive|run ?out|operating|end of test"
)
#: Failures that were found at an inspection: the first one, or a later one.
LEFT = re.compile(r"lc?|left( censored)?")
INTERVAL = re.compile(r"ic?|interval( censored)?")
FLAGS = dict.fromkeys(("1", "yes", "y", "true", "t"), True)
FLAGS |= dict.fromkeys(("0", "no", "n", "false", "f"), False)
FRACTION = re.compile(r"(\d{1,15})\s*(?:/|(?:out )?of)\s*(\d{1,15})", re.ASCII)
#: A name such as V101 or SN-0042.
SERIAL = re.compile(r"[^\W\d]{1,8}[-#/. ]?\d[\w./-]*")
#: What stands in a cell that has no value.
BLANKS = frozenset({"", "-", "--", "–", "—", "*", "?", ".", "na", "n/a", "#n/a", "nan", "null"})


def code(cell: object) -> str:
    """The cell without its case, its punctuation or a number's trailing zeros."""
    text = str(cell).strip()
    if is_number(text):
        return re.sub(r"[.,]0*$", "", text)
    return text if text.endswith("%") else words(text) or text


def failed(text: str) -> bool | None:
    """Whether a code is a word for failure, or None if it is no word for either result."""
    if _FAILED.fullmatch(text) or LEFT.fullmatch(text) or INTERVAL.fullmatch(text):
        return True
    return False if _SURVIVED.fullmatch(text) else None


def is_status(cell: str) -> bool:
    """Whether a cell is a word for either result."""
    return len(cell) < 30 and failed(code(cell)) is not None
