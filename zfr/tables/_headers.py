"""What a column may hold, judging by its header."""

import re
import unicodedata

_UNIT = (
    r"h|hrs?|hours?|mins?|minutes?|secs?|seconds?|days?|weeks?|months?|yrs?|years?|k?cycles?"
    r"|miles?|km|kilomet(er|re)s?|shots?|starts|landings|revs|revolutions|operations|actuations"
)
TIME = (
    rf"{_UNIT}|times?|age|life|lifetimes?|duration|runtime|ttf|survival|mileage|distance|odometer"
)
_LEVEL = (
    r"levels?|doses?|doserate|stress|load|voltage|volts?|fluence|flux|pressure|force|energy"
    r"|[km]?rads?|k?gy|kv|kn|mpa|psi"
)
_MANY = (
    r"((new|cum|cumulative) )?((number|num|no|n|count|qty|quantity|total) (of )?)?"
    r"((units?|parts?|items?|samples?|devices?) )?"
)
_TAIL = r"( (count|qty|units|parts|flag|indicator))?"
_FAILED = r"f|fails?|failed|failures?|rej|rejects|rejected|defectives?"
_SURVIVED = (
    r"s|suspended|suspensions?|(right )?censored|survived|survivors?|pass|passed|passes"
    r"|success(es)?|not failed|no failure|unfailed"
)
_YES_IS_ONE = r"(?i)1 ?= ?(yes|true)|0 ?= ?(no|false)\b|0/1|1/0"
_PATTERNS = {
    "failed": rf"(is |has )?{_MANY}({_FAILED}){_TAIL}",
    "survived": rf"(is |has )?{_MANY}({_SURVIVED}){_TAIL}",
    "failure times": rf"({_FAILED}) ({TIME})|({TIME}) (to|at|of) fail(ure)?|ttf",
    "suspension times": rf"({_SURVIVED}|censor(ing)?) ({TIME})|({TIME}) (to|at|of) suspension",
    "tested": rf"{_MANY}(tested|inspected|trials|exposed|on test|at risk|sample size|s ?s){_TAIL}"
    r"|(sample size|s ?s|units|parts|devices|qty) (per )?(lot|batch)|total",
    "count": r"((units?|parts?|item|sample|group) )?(counts?|qty|quantity|freq|frequency)"
    r"( of (units|parts|items|samples))?|number in (state|group)"
    r"|(number|num|no|n) (of )?(units|parts|items|samples|specimens|devices|pieces|events)"
    r"|n|units|parts|samples|devices|duts|pieces|pcs",
    "perhaps count": r"number|num|no|nr|weights?|wt|amount|multiplicity|group size"
    r"|\w+ (counts?|qty|quantity)|(counts?|qty|quantity) \w+( \w+)?",
    "status": r"(\w+ )?(status|state|event|result|outcome|condition|censor|censoring|cens)"
    r"( (f or s|f s|code|flag|indicator|type))?|f (or )?[sc]|s (or )?f|p (or )?f"
    r"|pass(ed)? (or )?fail(ed)?|fail(ed|ure)? (or )?(pass(ed)?|suspended|suspension|censored)",
    "interval": r"(\w+ )?(lower|upper)( (bound|limit|time|\w{1,6}))?|last inspect\w+( \w+)?"
    r"|interval (start|end)|(left|interval) censored|left|x[lr]",
}


def words(text: str) -> str:
    """Lower-case words with single spaces between them."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def roles(header: str) -> set[str]:
    """Every role that this header could have."""
    if len(header) > 80:
        return set()
    brackets = r"[(\[{].*?[)\]}]"
    name = words(re.sub(brackets, " ", header))
    units = [words(unit) for unit in re.findall(brackets, header)]
    found = {role for role, pattern in _PATTERNS.items() if re.fullmatch(pattern, name)}
    if "%" in header:
        return set()
    if set(units) - {"n", "units", "parts", "pcs", "count", "qty", ""}:
        found -= {"count", "perhaps count"}  # as in "Frequency (Hz)"
    if found & {"failed", "survived", "tested"}:
        found -= {"perhaps count"}
    if found & {"failed", "survived"} and re.search(r"\d", re.sub(_YES_IS_ONE, "", header)):
        return {"status"}  # its own key, as in "Censored (0 = yes)", may reverse the meaning
    if found & {"failed", "survived"} and any(re.fullmatch(_UNIT, unit) for unit in units):
        return {"failure times" if "failed" in found else "suspension times", "time"}
    if name == "number in state" or found & {"status", "interval"}:
        return found - {"status"} if "count" in found else found
    parts = [*name.split(), *units]
    if name == "t" or any(re.fullmatch(TIME, part) for part in parts):
        found = found - {"count"} | {"time"}
    if any(re.fullmatch(_LEVEL, part) for part in [*parts, *" ".join(units).split()]):
        found = found - {"count"} | {"level"}
    return found


def is_unit(text: str) -> bool:
    """Whether a cell holds only a unit, as in a second row of headers."""
    return bool(re.fullmatch(rf"[(\[]\D*[)\]]|{_UNIT}|{_LEVEL}|-|pcs", text.casefold()))
