"""The units of ages, levels and measurements."""

import re
import unicodedata
from typing import NamedTuple

#: Each unit's spellings, what it measures, and its size.
_UNITS = {
    "seconds": (r"s|secs?|seconds?", "time", 1),
    "minutes": (r"mins?|minutes?", "time", 60),
    "hours": (r"h|hrs?|hours?", "time", 3600),
    "days": (r"d|days?", "time", 86_400),
    "weeks": (r"wks?|weeks?", "time", 604_800),
    "months": (r"mos?|months?", "time", 2_629_800),
    "years": (r"y|yrs?|years?", "time", 31_557_600),
    "km": (r"kms?|kilomet(?:er|re)s?", "distance", 1),
    "miles": (r"mi|miles?", "distance", 1.609344),
    "cycles": (r"cyc|cycles?", "cycles", 1),
    "revolutions": (r"revs?|revolutions?", "revolutions", 1),
    **{
        name: (name, name, 1)
        for name in ("shots", "starts", "landings", "operations", "actuations")
    },
}
_PREFIXES = {
    "thousand": (r"k|kilo|thousands?|x ?1 ?000|1 ?000s|000s", 1e3),
    "million": (r"mega|mio|millions?|m(?= ?(?:cyc|rev))", 1e6),
}
_UNIT = "|".join(spelling for spelling, _, _ in _UNITS.values())
_PREFIX = "|".join(spelling for spelling, _ in _PREFIXES.values())
_WHOLE = re.compile(rf"(?:({_PREFIX}) ?(?:of )?)??({_UNIT})(?: (?:in )?({_PREFIX}|m))?")
_OTHER = re.compile(
    r"(?i)m?bar[ag]?|[hkmg]?pa|psi[ag]?|ksi|atm|torr|[km]?n|n[·. -]?m|n/(mm[2²]?|c?m)|lbf?|lbs|kgf"
    r"|[km]?g|[nuµμcmk]?m|inch(es)?|mils?|[uµμmk]?v|[pnuµμm]?a|[km]?(ohms?|ω)|[km]?w|[km]?j|[pnuµμ]f"
    r"|[kmg]?hz|dbm?|rpm|ppm|%|[°º] ?[cf]?|deg ?[cf]|[nuµμm]?s|[km]?rads?|k?gy|m?l(/min)?|sccm|hrc"
    r"|hv|m?ah|k?wh|newtons?|pounds?|volts?"
)


def words(text: str) -> str:
    """Lower-case words with single spaces between them."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


class Unit(NamedTuple):
    """A unit's name, what it measures, and its size among the units that measure that."""

    name: str
    measure: str
    size: float


def of_age(text: str) -> Unit | None:
    """The unit of age that the text names, such as "h" or "k cycles"."""
    if not (found := _WHOLE.fullmatch(words(text))) or found[3] == "m":
        return None
    name = next(
        name for name, (spelling, _, _) in _UNITS.items() if re.fullmatch(spelling, found[2])
    )
    _, measure, size = _UNITS[name]
    if prefix := found[1] or found[3]:
        many = "thousand" if re.fullmatch(_PREFIXES["thousand"][0], prefix) else "million"
        name, size = f"{many} {name}", size * _PREFIXES[many][1]
    return Unit(name, measure, size)


def hours_in(text: str) -> float | None:
    """The hours in one of the unit that a user wrote, if it is a known unit of time."""
    found = of_age(text)
    return found.size / 3600 if found and found.measure == "time" else None


def of_ages_under(header: str) -> Unit | None:
    """The unit of age with which a header ends or, as in "Hours to failure", begins."""
    parts = words(re.sub(r"(?i)(at |@ ?)?\d+ ?[°º]? ?C\b", "", header[:200])).split()
    in_thousands = re.search(r"\b(x ?1 ?000|1 ?000s|000s)\b", " ".join(parts))
    if any(map(str.isdigit, parts)) and not in_thousands:
        return None  # perhaps a multiplier, as in "Time (100 h)"
    if {"per", "mm", "ss"} & set(parts):
        return None
    spans = [parts[start:] for start in range(max(len(parts) - 4, 0), len(parts))]
    multiplied = re.search(rf"\b({_PREFIX}|m|x\d\w*)\b", " ".join(parts[1:]))
    if not multiplied and parts[:1] not in (["min"], ["second"], ["cycle"]):
        spans += [parts[:2], parts[:1]]
    found = (of_age(" ".join(span)) for span in spans if span != ["s"] or len(parts) == 2)
    return next(filter(None, found), None)


def is_unit(text: str) -> bool:
    """Whether the text is a unit that is often met, of any kind."""
    return len(text) < 30 and bool(_OTHER.fullmatch(text) or of_age(text))


def of_values_under(header: str) -> str | None:
    """The unit in a header such as "Burst (bar)", "Burst in bar" or "burst_bar"."""
    header = unicodedata.normalize("NFKC", header[:200])
    bracketed: list[str] = [text.strip() for text in re.findall(r"[(\[]([^()\[\]]*)[)\]]", header)]
    if known := next(filter(is_unit, bracketed), None):
        return known
    found = re.search(r"(?:^|[\s_,]|\s/\s?)([^\s_,]+)$", header)
    last = found[1] if found else ""
    # One letter may be a name, as in "Lot A", and "min" may be a minimum.
    if is_unit(last) and (len(last) > 1 or last in "%NV") and last.lower() != "min":
        return last
    return next((text for text in bracketed if re.fullmatch(r"\w{1,4}/\w{1,4}", text)), None)


def same_unit(first: str, second: str) -> bool:
    """Whether two spellings name one unit. Case matters only where milli could be mega."""

    def key(text: str) -> tuple[bool, Unit | str]:
        text = re.sub(r"[\s°·.^]|^deg", "", unicodedata.normalize("NFKC", text.replace("º", "°")))
        mega = bool(re.fullmatch(r"M([VWNJA]|Ω|[Oo]hms?)", text))
        plain = text.casefold().replace("μ", "u").replace("ω", "ohm")
        plain = re.sub("(?<=bar|ohm|rad|ton|und|olt)s$", "", plain)
        return mega, of_age(text) or {"newton": "n", "pound": "lbf", "volt": "v"}.get(plain, plain)

    return key(first) == key(second)
