"""Whether a remark or a note says something that a result must not pass over.

Words cannot be listed in full. What ``words.toml`` misses is still quoted in the report, unless it
stands in a harmless column, such as the operator's.
"""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

_LISTS = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
#: No more letters than this are searched. A longer text is itself a concern.
_LONGEST = 5000
_ALL_CLEAR = re.compile(
    r"\W*((none|nil|ok|okay|good|fine|normal|pass|passed|complete|completed|n/a|as expected)\b\W*)*"
)


def _pattern(name: str) -> str:
    choices = "|".join(_LISTS[name].splitlines())
    return "(?:" + re.sub(r"\{([a-z_]+)\}", lambda other: _pattern(other[1]), choices) + ")"


@cache
def _words(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z]){_pattern(name)}(?![a-z])")


@lru_cache(maxsize=256)
def plain(text: str) -> str:
    """The text in lower case, without accents or doubled spaces."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST].casefold().replace("_", " "))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"\S{1,40}", bare))  # a search is slow on a word without end


def has(name: str, text: str) -> bool:
    """Whether a text holds any of the words in a list."""
    return bool(_words(name).search(plain(text)))


@lru_cache(maxsize=256)
def _told(text: str) -> list[str]:
    """The sentences, less the phrases that deny a failure or only name one."""
    return [_words("innocent").sub(" ", one) for one in re.split(r"(?<!\bno)[.;] ", plain(text))]


def is_rule(text: str) -> bool:
    """Whether a text sets a requirement or explains a code."""
    return has("rules", text)


def is_all_clear(text: str) -> bool:
    """Whether a remark says no more than that all was well."""
    return len(text) < 60 and bool(_ALL_CLEAR.fullmatch(plain(text)))


def tells_of_failure(text: str, *, of_a_unit: bool) -> bool:
    """Whether a text reports a failure. Beside a unit, to name a defect is to report it."""
    if has("negatives", text) and (of_a_unit or not is_rule(text)):
        return True
    for told in _told(text):
        seen = has("defects", told) and (of_a_unit or has("sightings", told))
        if (seen or has("events", told)) and (of_a_unit or not is_rule(told)):
            return True
    return False


def denies_failure(text: str) -> bool:
    """Whether a text is such as "no defects found", and no more."""
    return not has("negatives", text) and not re.search(r"\w", "".join(_told(text)))


def tells_of_handling(text: str) -> bool:
    """Whether a text says that a unit was mended, tested again or left out."""
    return any(has("handled", told) and not is_rule(told) for told in _told(text))


def is_story(text: str) -> bool:
    """Whether a remark, or a clause of it, is too long and too unusual to be passed over."""
    clauses = [text, *re.split(r"[.;] | but ", plain(text))]
    return any(len(" ".join(_told(one)).split()) > 5 and not has("routine", one) for one in clauses)


def other_concern(text: str, *, may_run_on: bool) -> str | None:
    """What else in a text bears on the results. Life data ``may_run_on`` after they are written."""
    if len(text) > _LONGEST:
        return "this is too long to be checked"
    if tells_of_handling(text):
        return "a unit may have been mended, tested again or left out"
    if has("not_done", text):
        return "a result may not have been observed"
    if not may_run_on and has("not_ended", text):
        return "the test may not have been finished"
    return None
