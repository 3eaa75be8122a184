"""What a column may hold, judging by its header."""

import re
from functools import lru_cache

from zfr.tables._cells import units
from zfr.tables._cells.units import words

_UNIT = (
    r"h|hrs?|hours?|mins?|minutes?|secs?|seconds?|days?|weeks?|months?|yrs?|years?|k?cycles?"
    r"|miles?|km|kilomet(er|re)s?|shots?|starts|landings|revs|revolutions|operations|actuations"
)
_TIME = (
    rf"{_UNIT}|times?|age|life|lifetimes?|duration|runtime|ttf|survival|mileage|distance|odometer"
)
_MANY = (
    r"((new|cum|cumulative|relevant|chargeable) )?"
    r"((number|num|no|n|count|qty|quantity|total) (of )?)?"
    r"((units?|parts?|items?|samples?|devices?) )?"
)
_TAIL = r"( (count|qty|units|parts|flag|indicator))?"
_FAILED = r"f|fails?|failed|failures?|rej|rejects|rejected|defectives?|nok|ng"
_SURVIVED = (
    r"s|suspended|suspensions?|(right )?censored|survived|survivors?|pass|passed|passes"
    r"|success(es)?|not failed|no failure|unfailed|run ?outs?"
)
_NUMBERED = r"( (id|no|nr|num|number|code|name|tag|serial))*"
_MACHINES = (
    r"unit|sample|machine|vehicle|equipment|system|engine|aircraft|turbine|pump|valve|motor|board"
    r"|module|truck|bus|fan|compressor"
)
_EACH = r"(device|dev|unit|part|component|piece|sample)s?"
_YES_IS_ONE = r"(?i)1 ?= ?(yes|true)|0 ?= ?(no|false)\b|0/1|1/0"
_BRACKETS = r"[(\[{].*?[)\]}]"
_SMALL = re.compile(rf"{_TIME}|at|of|in|the|when|date")

#: Roles for which the header's words, outside any brackets, must match as a whole.
_WHOLE = {
    "failed": rf"(is |has )?{_MANY}({_FAILED}){_TAIL}",
    "survived": rf"(is |has )?{_MANY}({_SURVIVED}){_TAIL}",
    "failure times": rf"({_FAILED}) ({_TIME}|at)|({_TIME}) (to|at|of) (fail(ure)?|fracture|break)"
    r"|ttf",
    "suspension times": rf"({_SURVIVED}|censor(ing)?) ({_TIME}|at)|(still )?running at"
    rf"|({_TIME}) (to|at|of) suspension",
    "tested": rf"{_MANY}(tested|inspected|trials|exposed|on test|at risk|sample size|s ?s){_TAIL}"
    r"|(sample size|s ?s|units|parts|devices|qty) (per )?(lot|batch)|total",
    "count": r"((units?|parts?|item|sample|group) )?(counts?|qty|quantity|freq|frequenc(y|ies))"
    r"( of (units|parts|items|samples))?|number in (state|group)"
    r"|(number|num|no|n) (of )?(units|parts|items|samples|specimens|devices|pieces|events)"
    r"|n|units|parts|samples|devices|duts|pieces|pcs",
    "perhaps count": r"number|num|no|nr|weights?|wt|amount|multiplicity|group size"
    r"|\w+ (counts?|qty|quantity)|(counts?|qty|quantity) \w+( \w+)?",
    "shipped": rf"{_MANY}(shipped|shipments|sold|sales|delivered){_TAIL}",
    "status": r"(\w+ )?(status|state|event|result|outcome|condition|censor|censoring|cens)"
    r"( (f or s|f s|code|flag|indicator|type))?|f (or )?[sc]|s (or )?f|p (or )?f"
    r"|pass(ed)? (or )?fail(ed)?|fail(ed|ure)? (or )?(pass(ed)?|suspended|suspension|censored)",
    "mode": r"((failure|fail|fault) )?(modes?|causes?|mechanisms?|root cause)( (code|of failure))?"
    r"|(failure|fail|fault|defect) (type|reason|code)|type of failure|defect|fault",
    "reason": r"((removal|replacement|end|stop) )?reason( (for|of) \w+| removed| code)?"
    r"|(removal|replacement) (cause|type)|why removed",
    "serial": r"(\w+ )?(serials?|sn|s n|vin)( (no|nr|num|number|id))?|ser (no|nr)|id|barcode|imei"
    rf"|(asset|dut|specimen|tag){_NUMBERED}|({_MACHINES}|tail) (id|tag|no|nr|num|number)|device id",
    "perhaps serial": _MACHINES,
    "code": r"\w+ (id|tag|code)|no",
    "group": r"(group|subset|set|test|stress|run|trial|rig|stand|station|fixture|chamber|oven|site"
    r"|plant|line|model|part|device|component|item|product|design|type|project|supplier|vendor|spec"
    r"|method|rev|revision|version|program|config|location|position|channel|slot|material|lot|batch)"
    rf"{_NUMBERED}( description)?",
    "lots": r"(number|num|no|n|qty) (of )?(lots|batches)|lots|batches",
    "lot": r"((wafer|assembly|assy|fab|production|diffusion|die|mfg|material|test|qual) )?"
    rf"(lot|batch|wafer|date ?code|(sub ?)?group|leg|cell|fleet|cohort){_NUMBERED}",
    "remark": r"(\w+ )*(remarks?|notes?|comments?|descriptions?|details?|observations?|memo|info"
    r"|text|findings?)( \d+)?",
    "label": r"(\w+ )*(names?|operators?|technicians?|tech|engineers?|inspectors?|testers?|by"
    r"|initials|signature|signed|references?|ref)( \d+)?|row|record|index|line no|unnamed 0"
    r"|(row|record|report|order|ticket|job|rma|work order|wo) ?(id|no|nr|num|number)"
    r"|rma|work order",
    "measure": r"((time|age|life|level|dose|load) )?(units?|uom)( of (measure|measurement|time))?",
    "total": rf"((total|cumulative|cum|equivalent|equiv) )?({_EACH}|fleet) "
    r"(h|hrs?|hours|days|years|cycles|miles|km)( \w+)?|edh",
    "perhaps total": rf"(total|tot|cumulative|cum|accumulated|sum of|combined|aggregate)( \w+)* "
    rf"({_TIME})( \w+)?|({_TIME})( \w+)? (total|sum|all units)",
    "other time": r"(\w+ )?(repair|down|outage|restore|restoration|fix|lead|wait|waiting|response"
    rf"|labou?r|warranty|dwell|ramp) ?({_TIME})( \w+)?|({_TIME}) (down|lost|out of service)"
    rf"|({_TIME}) (to|for) (repair|restore|fix)( \w+)?|m?ttr( \w+)?",
}
#: Roles that must match once the header's words for time and its small words are left out.
_CORE = {
    "start": r"(interval |period |test |meter )?(start|from|begin|beginning|initial|t0)"
    r"( (interval|period|test|meter|reading))?|install(ed|ation)?|fitted|tstart",
    "end": r"(interval |period |test |meter )?(end|to|stop|until|final|finish)"
    r"( (interval|period|test|meter|reading))?|(\w+ )?upper( (bound|limit|end))?|right|xr|r|tstop"
    r"|found( failed)?",
    "lower": r"(\w+ )?lower( (bound|limit|end))?|left|xl|l",
    "last seen": r"(last|previous|prev|prior) (inspect\w*|check\w*|read\w*|ok|good|pass\w*|working"
    r"|seen|known)( (ok|good|working|passed|point))?",
    "entry": r"(study |delayed |late )?(entry|entered|enter|enrol\w*)( (study|into \w+))?|tl"
    r"|(left )?trunc\w*( left)?|(observation|observed|monitoring|monitored|watched|records?)"
    r" (start|from|since|began)|start (observation|monitoring|records?)|first (seen|observed)",
}
#: Roles for which one word anywhere in the header is enough.
_WITHIN = {
    "time": rf"{_TIME}|^t$",
    "level": r"levels?|doses?|doserate|stress|load|voltage|volts?|fluence|flux|pressure|force"
    r"|energy|[km]?rads?|k?gy|kv|kn|mpa|psi",
    "year": r"years?|yr|date|vintage|built",
    "inspection": r"inspect\w*|read ?(point|out)s?|check ?(point)?s?|found|detected",
    "running total": r"cum|cumul\w*|running total|to date|so far",
    "new": r"new",
    "several": r"failures|fails|rejects|defectives|number|num|no|n|count|qty|quantity|total",
    "passes": r"pass|passed|passes|success|successes",
    "condition": r"temp\w*|celsius|kelvin|deg\w*|humidity|rh|hz|rpm|speed|current|vdd|vcc|bias"
    r"|tj|ta",
    "plan": r"expected|plan|planned|target|required|goal|predicted|projected|forecast|scheduled"
    r"|estimated|allowed|allowable|remaining",
    "limit": r"limits?|spec|specs|specification|specified|[lu][sct]l|required|requirement|tol"
    r"|tolerance",
}
#: These only qualify another role, and do not show that a row holds headers.
QUALIFIERS = frozenset({"several", "passes", "new", "plan", "inspection", "running total"})
_POINT = re.compile(r"(?i)\D*?(?<!\bq)(\d[\d,]*(?:\.\d+)?) ?([a-z]+)\b\D*")
_NUMBERED_POINT = re.compile(r"(?i)([a-z]*) ?(\d+)")


@lru_cache(maxsize=4096)
def roles(header: str) -> frozenset[str]:
    """Every role that this header could have."""
    if len(header) > 80:
        return frozenset()
    outside = re.sub(_BRACKETS, " ", header)
    name, every = words(outside) or words(header), words(header)
    spellings = {name, words(outside.replace("#", " no "))} if name else {"no"} & {every}
    core = " ".join(word for word in name.split() if not _SMALL.fullmatch(word))
    found = {role for role, one in _WHOLE.items() if any(re.fullmatch(one, s) for s in spellings)}
    found |= {role for role, one in _CORE.items() if re.fullmatch(one, core)}
    found |= {role for role, one in _WITHIN.items() if re.search(rf"\b({one})\b", every)}
    if header == "#":
        found.add("code")
    if "°" in header:
        found.add("condition")
    if any((unit := units.of_age(word)) and " " in unit.name for word in every.split()):
        found.add("prefixed")  # as in "kilocycles"
    return frozenset(_settled(found, header))


def _settled(found: set[str], header: str) -> set[str]:
    """The roles that are left, where one rules out another."""
    bracketed = {words(text) for text in re.findall(_BRACKETS, header)}
    results = found & {"failed", "survived"}
    if "%" in header:
        return found - {"failed", "survived", "tested", "count", "perhaps count", "time", "level"}
    if results and re.search(r"\d", re.sub(_YES_IS_ONE, "", header)) and not read_point(header):
        return {"status"}  # its own key, as in "Censored (0 = yes)", may reverse the meaning
    if results and any(re.fullmatch(_UNIT, text) for text in bracketed):
        return {"failure times" if "failed" in found else "suspension times", "time"}
    if words(header) == "number in state":
        return {"count"}
    if "status" in found:
        found -= {"time", "level"}
    if "other time" not in found and re.search(r"(?i)\bmin\b(?![)\]]|$)|/ ?min\b", header):
        found -= set() if re.search(rf"\b(?!min\b)({_TIME})\b", words(header)) else {"time"}
    if bracketed - {"n", "units", "parts", "pcs", "count", "qty", ""}:
        found -= {"count", "perhaps count"}  # as in "Frequency (Hz)"
    if any(units.is_unit(text) and len(text) > 1 for text in bracketed):
        found -= {"survived"}  # as in "Runout (mm)"
    if found & {"time", "level"}:
        found -= {"count"}
    if found & {"failed", "survived", "tested"}:
        found -= {"perhaps count"}
    return found - {"label", "remark"} if "group" in found else found


def read_point(header: str) -> tuple[float, units.Unit | None] | None:
    """The age that heads a column, as "168 h", "Failures at 500 cycles" or "Month 3" do."""
    if len(header) > 80:
        return None
    if (found := _POINT.fullmatch(header)) and (unit := units.of_age(found[2])):
        return float(found[1].replace(",", "")), unit
    if found := _NUMBERED_POINT.fullmatch(header):
        unit = units.of_age(found[1]) if len(found[1]) > 1 else None
        return (float(found[2]), unit) if unit or not found[1] else None
    return None
