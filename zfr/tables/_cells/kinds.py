"""The kind of thing that a cell holds, by which a table is told from what lies around it."""

import re
from functools import lru_cache

from zfr.tables._cells import ages, dates, numbers, results
from zfr.tables._cells.units import words

#: A template's own row says this, and must not stay among real results.
EXAMPLE = "Example: replace this row"
#: A name such as V101 or SN-0042.
SERIAL = re.compile(r"[^\W\d]{1,8}[-#/. ]?\d[\w./-]*")
#: A value that is only a bound, or words that say so.
CUT_SHORT = re.compile(
    r"(?i)^(?:[<>≤≥]=?|over|above|under|below|more than|less than|at least) ?[+\-−]?[\d.,]"
    r"|^[+\-−]?\d[\d.,]* ?[^\W\d]{0,6} ?[+*]$|^(?:dnf|dnb|nb|nd|ol|ovl|<? ?lo[dq])$"
    r"|\b(?:no|not|never|didn.t|without) (?:\w+ )?(?:burst|br[eo]a?k|ruptur|fail|fractur|detect)"
    r"|\b(?:unbroken|intact|surviv|censored|suspended|run-? ?out|over-? ?range|off scale)"
    r"|\b(?:rig|machine|tester|gauge|pump|cell) (?:limit|max|capacity)"
)
#: A value that is in error or decorated, and must not be taken for a header or a note.
_SPOILT = re.compile(
    r"(?i)#[a-z/0]{3,}[!?]?|[+-]?inf(inity)?|nan|n/?a|null|\?|[^\w#]*\d[\d.,]*\W*"
    r"|(about|approx\w*\.?|ca\.?|est\.?|[~≈]) ?[+-]?\d.*|no (burst|break)|[<>≤≥]=? ?\d.{0,12}"
)
#: Labels of rows that add up or average the others. Arithmetic finds those in other words.
_SUM = (
    r"(sub ?)?total[se]?|mean|average|avg|sum|combined|\w*summe|(ins)?gesamt|mittelwert"
    r"|durchschnitt|somme|moyenne|suma|promedio|totaal|razem|итого|[合总總小][计計]"
)
_TOTAL = re.compile(
    rf"(\w+ ){{0,3}}({_SUM})"
    r"( (of|for|all|per|lot|units|parts|tested|hours|time|failures|value)\b.*)?"
    r"|overall|all( \d+)?( (lots|units|parts|batches|groups|samples|sites|locations))?"
)
#: Labels of other figures that are worked out from a table, or that it is judged by.
_FIGURE = re.compile(
    r"(\w+ ){0,2}(median|sd|st(an)?d(ard)? ?(dev\w*|err\w*)|st ?dev\w*|variance|limits?|basis"
    r"|sigma|criteri\w+|percentile|ci)( \w+){0,2}|std|s d|σ|x ?bar|count|sample size|cv|cov|[cp]pk?"
    r"|[lu][sct]l|k factor|margin|requirement"
    r"|((lower|upper|min|max) )?spec(ification)?( m[ia][nx])?"
    r"|(min|max)(imum)?( [^\W\d]+)?|lowest|highest|range|n|nominal|target|conclusion|summary"
    r"|(\w+ )?(result|verdict|disposition)|(no|number) of \w+|yield|(pass|failure) rate|mtbf"
    r"|standardabweichung|[eé]cart type"
)
_FACT = re.compile(
    r"(?i)# .*|\D.*[:=]|(\w+ ){1,2}(by|von|par|por)\b.*"
    r"|(signature|signed|approved|operator|notes?)\b.*"
    r"|(test |report |print )?(date|datum|temp\w*|humidity|page|year)\b\D*|date [\d./-]{6,}"
)


@lru_cache(maxsize=2**16, typed=True)
def kind(cell: str) -> str:
    """One of "number", "date", "status", "name" and "text", or "" for an empty cell."""
    if not cell:
        return ""
    if isinstance(cell, numbers.Stored | numbers.Uncalculated) or numbers.is_number(cell):
        return "number"
    if len(cell) > 40:
        return "text"
    if dates.is_date(cell):
        return "date"
    if numbers.amount(cell) or ages.age(cell) or results.FRACTION.fullmatch(cell):
        return "number"
    code = results.code(cell)
    if results.failed(cell) is not None or code in results.FLAGS or code in results.TICKS:
        return "status"
    if _SPOILT.fullmatch(cell):
        return "number"
    return "name" if SERIAL.fullmatch(cell) else "text"


def kind_of_form(cell: str) -> str:
    """The kind of any cell that is written in this way, whatever its digits are."""
    return "date" if dates.DATE.fullmatch(cell) and not numbers.is_number(cell) else kind(cell)


def label(cell: str) -> str:
    """The words of a short cell, without those in brackets."""
    return words(re.sub(r"[(\[].*?[)\]]", " ", cell)) if len(cell) < 50 and cell[:1] != "=" else ""


def is_total(cell: str) -> bool:
    """Whether a cell is the label of a sum or a mean, and not one such as "Mean - 3 sigma"."""
    return bool(_TOTAL.fullmatch(label(cell))) and not _FIGURE.fullmatch(label(cell))


def may_be_total(cell: str) -> bool:
    """Whether a cell holds such a word. "Total North" may be a sum, or the name of a customer."""
    return bool(re.search(rf"\b({_SUM})\b", label(cell)))


def is_summary(cell: str) -> bool:
    """Whether a cell is the label of a total, a statistic, a limit or a conclusion."""
    sigmas = re.fullmatch(r"[+±−-] ?\d[\d.,]* ?sd?", cell)
    return bool(_TOTAL.fullmatch(label(cell)) or _FIGURE.fullmatch(label(cell)) or sigmas)


def shape(name: str) -> str:
    """What a name shares with its fellows: "V101" with "W7", and "Lot A" with "Lot B"."""
    parts = re.findall(r"\d+|[^\W\d_]+", name.casefold())
    return " ".join("9" if p.isdigit() else "a" if len(p) == 1 else p for p in parts)


def is_fact(cell: str) -> bool:
    """Whether a cell labels a fact about the whole test, as "Date:" and "Tested by" do."""
    return bool(_FACT.fullmatch(cell[:80]))
