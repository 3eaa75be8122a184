"""What else a header may say of its column, beyond the roles by which a table is found."""

import re

from zfr.tables._headers import TIME, words
from zfr.tables._units import unit

_NUMBERED = r"( (id|no|nr|num|number|code|name|tag|serial))*"
_LOT = (
    r"((wafer|assembly|assy|fab|production|diffusion|die|mfg|material|test|qual) )?"
    r"(lot|batch|wafer|date ?code|group|leg|cell|fleet|cohort)"
)
#: Things that group units, and things that are units.
_GROUPS = (
    r"group|subset|set|test|stress|run|trial|rig|stand|station|fixture|chamber|oven|site|plant|line"
    r"|model|part|device|component|item|product|design|type|project|supplier|vendor|spec|method"
    r"|rev|revision|version|program|config|location|position|channel|slot|material|lot|batch"
)
_UNITS = (
    r"unit|sample|machine|vehicle|equipment|system|engine|aircraft|turbine|pump|valve|motor|board"
    r"|module"
)
_EACH = r"(device|dev|unit|part|component|piece|sample)s?"
_SUMMED = r"h|hrs?|hours|days|years|cycles|miles|km"
_WHOLE = {
    "serial": r"(\w+ )?(serials?|sn|s n|vin)( (no|nr|num|number|id))?|ser (no|nr)|id|barcode|imei"
    rf"|(asset|dut|specimen|tag){_NUMBERED}|({_UNITS}|tail) (id|tag|no|nr|num|number)|device id",
    "perhaps serial": _UNITS,
    "code": r"\w+ (id|tag|code)|no",
    "group": rf"({_GROUPS}){_NUMBERED}( description)?",
    "lots": r"(number|num|no|n|qty) (of )?(lots|batches)|lots|batches",
    "lot": _LOT + _NUMBERED,
    "label": r"(\w+ )*(remarks?|notes?|comments?|descriptions?|details?|observations?|names?"
    r"|operators?|technicians?|tech|engineers?|inspectors?|testers?|by|initials|signature|signed"
    r"|references?|ref|memo|info|text|findings?)( \d+)?|row|record|index|line no|unnamed 0"
    r"|(row|record|report|order|ticket|job|rma|work order|wo) ?(id|no|nr|num|number)"
    r"|rma|work order",
    "mode": r"((failure|fail|fault) )?(modes?|causes?|mechanisms?|root cause)( (code|of failure))?"
    r"|(failure|fail|fault|defect) (type|reason|code)|type of failure|defect|fault",
    "measure": r"((time|age|life|level|dose|load) )?(units?|uom)( of (measure|measurement|time))?",
    "total": rf"((total|cumulative|cum|equivalent|equiv) )?({_EACH}|fleet) ({_SUMMED})( \w+)?|edh",
    "perhaps total": rf"(total|tot|cumulative|cum|accumulated|sum of|combined|aggregate)( \w+)* "
    rf"({TIME})( \w+)?|({TIME})( \w+)? (total|sum|all units)",
    "other time": r"(\w+ )?(repair|down|outage|restore|restoration|fix|lead|wait|waiting|response"
    rf"|labou?r|warranty|dwell|ramp) ?({TIME})( \w+)?|({TIME}) (to|for) (repair|restore|fix)( \w+)?"
    rf"|({TIME}) (down|lost|out of service)|m?ttr( \w+)?",
}
#: These are matched with the header's words for time and its small words left out.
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
_WITHIN = {
    "year": r"years?|yr|date|vintage|built",
    "inspection": r"inspect\w*|read ?(point|out)s?|check ?(point)?s?|found|detected",
    "running total": r"cum|cumul\w*|running total|to date|so far",
    "new": r"new",
    "condition": r"temp\w*|celsius|kelvin|deg\w*|humidity|rh|hz|rpm|speed|current|vdd|vcc|bias"
    r"|tj|ta",
}
_SMALL = re.compile(rf"{TIME}|at|of|in|the|when|date")


def hints(header: str) -> set[str]:
    """Every hint that this header gives."""
    if len(header) > 80:
        return set()
    name = words(re.sub(r"[(\[{].*?[)\]}]", " ", header.replace("#", " no "))) or words(header)
    core = " ".join(word for word in name.split() if not _SMALL.fullmatch(word))
    found = {hint for hint, pattern in _WHOLE.items() if re.fullmatch(pattern, name)}
    found |= {hint for hint, pattern in _CORE.items() if re.fullmatch(pattern, core)}
    found |= {hint for hint, one in _WITHIN.items() if re.search(rf"\b({one})\b", words(header))}
    if any(
        (one := unit(word)) and " " in one.name for word in words(header).split() if len(word) > 2
    ):
        found.add("prefixed")
    if "group" in found:
        found.discard("label")  # as in "Supplier name"
    if "°" in header:
        found.add("condition")
    return found
