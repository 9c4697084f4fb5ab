"""The words that people put in headings and status columns, and how a heading is matched against them.

A heading only proposes: `terms` lists all that it may mean, and the column's values and the layout decide.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

Words = frozenset[str]


def _words(text: str) -> Words:
    return frozenset(word.replace("_", " ") for word in text.split())


# Cells

MISSING = _words("na n/a nan nat null none <na> #n/a - – — . * \\n") | {""}
UNITS = _words(
    "h hr hrs hour hours s sec secs second seconds ms min mins minute minutes d day days wk week weeks month "
    "months yr yrs year years cycle cycles kcycles km kilometers kilometres mi mile miles revs revolutions "
    "stunden tage heures jours horas dias"
)
YES = _words("1 true t yes y wahr vrai verdadero ja oui si")
NO = _words("0 false no n falsch faux falso nein non")
KINDS = {
    "exact": _words(
        "f failed failure fail event dead death died broken exact observed uncensored not_censored complete "
        "ausfall ausgefallen"
    ),
    "right": _words(
        "s c + rc censored censor cens right right_censored right_cens r_censored suspended suspension susp "
        "survived survivor running still_running alive working runout run_out not_failed no_failure no_fail "
        "nf uf unfail unfailed ok pass passed zensiert in_service active operating"
    ),
    "left": _words("left left_censored l_censored lc"),
    "interval": _words("interval interval_censored ic"),
}
STATUS_WORDS = frozenset().union(*KINDS.values())
# In a column of failure modes these mark a survivor. A single letter may well name a mode.
NO_FAILURE = (
    (KINDS["right"] - {"s", "c"})
    | MISSING
    | _words("0 no false nil nothing good intact healthy no_fault no_defect not_applicable removed withdrawn")
    | _words("end end_of_test unfailed_unit still_working still_in_service in_use in_operation")
)
LETTERS = {"r": "right", "l": "left", "i": "interval", "e": "exact"}  # these mean little in another column

# Headings

CENSORED = _words("censored censor censoring cens cnsr censure censurado zensiert")
SURVIVED = _words("suspended suspension suspensions survived survivor survivors running alive runout")
FAILED = _words("failed failure failures fail event events dead death deaths died broken ausfall")
WITHDRAWN = CENSORED | _words("suspended suspension suspensions removed removals withdrawn withdrawals lost")
OUTCOMES = _words(
    "churn churned attrition exited cancelled canceled terminated default defaulted relapse relapsed "
    "returned replaced retired scrapped defective faulty fractured broke cracked deceased outcome status"
)
_CAUSES = _words("mode modes cause causes reason mechanism defect fault symptom ursache ausfallart")
_CONDITIONS = _words("operating operation test load loading duty drive control usage run power")
_MEASURES = _words(
    "cost costs price charges revenue spend usd eur gbp rating rated kw mw kva mva hp power capacity "
    "downtime downtimes outage mttr temperature temp celsius fahrenheit kelvin volt volts voltage kv stress "
    "load pressure mpa psi humidity percent pct diameter thickness depth speed rpm score mass kg"
)
CUMULATIVE = _words("cumulative cumulated cum accumulated")
NUMBER = _words("n number num anzahl nombre")
_QUANTITY = _words("count counts qty quantity freq frequency cantidad")
_COUNT = NUMBER | _QUANTITY
_UNFAILED = WITHDRAWN | SURVIVED | _words("surviving remaining unfailed runouts")
_TIME = UNITS - {"s", "d"} | _words(
    "time times t life lives lifetime lifetimes lifespan ttf duration age mileage distance runtime futime "
    "zeit lebensdauer temps duree tiempo tempo"
)
_DATE = _words("date dates datum fecha dt year yr jahr")
_WHEN = _TIME | UNITS | _DATE
_THINGS = _words(
    "units items parts pieces samples specimens components devices observations cases group state"
)
_STATUS = _words("status state outcome result delta fustat zustand statut etat estado")
_IDENTIFIER = _words("id no nr serial sn index row unit item specimen sample part obs case unnamed asset tag")
_FILLER = _words(
    "to of in at or the is has on until test total observed operating survival service unit units item items "
    "flag code indicator type value f s bound limit end interval million millions thousand thousands still"
)


@dataclass(frozen=True)
class Rule:
    """A heading has the `term` if it has a word from each of `needs`, and no others but `may` and fillers."""

    term: str
    needs: tuple[Words, ...]
    may: Words = frozenset()
    never: Words = frozenset()

    def fits(self, found: set[str]) -> bool:
        allowed = _FILLER.union(self.may, *self.needs) - self.never
        return found <= allowed and all(found & needed for needed in self.needs)


_RULES = (
    Rule("time", (_TIME,), UNITS | FAILED | CENSORED | SURVIVED),
    Rule("time", (_COUNT, UNITS - {"s", "d"})),
    Rule("lower", (_words("lower left low lo lb l from"),), _TIME | UNITS),
    Rule("upper", (_words("upper right high hi ub r u"),), _TIME | UNITS),
    Rule("count", (_QUANTITY,), _THINGS | NUMBER | FAILED),
    Rule("count", (NUMBER, _words("of in units items") | FAILED), _THINGS),
    Rule("count", (NUMBER,), never=_IDENTIFIER),
    Rule("status", (_STATUS | FAILED | CENSORED | SURVIVED,), _words("right")),
    Rule("failures", (FAILED - {"event", "failure", "death"},), _COUNT | _THINGS),
    Rule("failures", (FAILED, _COUNT), _THINGS),
    Rule("running total", (FAILED, CUMULATIVE), _COUNT | _THINGS),
    Rule("survivors", (_UNFAILED, _COUNT), _THINGS | {"right"}),
    Rule(
        "survivors",
        (_UNFAILED - CENSORED | {"censored"},),
        _THINGS | {"right"},
        _words("code flag indicator"),
    ),
    Rule("at risk", (_words("risk"), _COUNT | {"at"}), _THINGS | {"start"}),
    Rule("at risk", (_COUNT, _words("enter entered entering exposed")), _THINGS),
    Rule("inspected", (_words("inspected tested examined checked"),), _COUNT | _THINGS),
    Rule("failure time", (FAILED,), _TIME | UNITS),
    Rule("survivor time", (SURVIVED - {"running", "alive"} | {"censored"},), _TIME | UNITS | {"right"}),
    Rule(
        "last inspection",
        (_words("last previous prior"), _words("inspected inspection good")),
        _TIME | UNITS,
    ),
    Rule("entry", (_words("entry enter entered"),), _WHEN | _words("study observation delayed late")),
    Rule("entry", (_words("left"), _words("truncation truncated trunc")), _WHEN),
    Rule("start", (_words("start started starting begin tstart"),), _WHEN),
    Rule("end", (_words("end ended ending stop tstop finish exit"),), _WHEN),
    Rule(
        "installed",
        (_words("install installed installation commissioned commissioning fitted built sold sale shipped"),),
        _WHEN,
    ),
    Rule("installed", (_words("service operation"),), _WHEN | _words("put into since placed")),
    Rule(
        "removed",
        (FAILED | _words("removal removed retired retirement replaced replacement decommissioned out"),),
        _WHEN,
    ),
)
_PHRASES = {
    "f s": "status",
    "f or s": "status",
    "observed": "status",
    "units": "count",
    "to": "upper",
    "state end time": "time",
    "interval start": "lower",
    "interval end": "upper",
    "sample size": "inspected",
}
_REMARK = re.compile(r"[(\[].*[)\]]")


def fold(text: str) -> str:
    """Text without the differences of case, accent and spacing that people do not mean."""
    if text.isascii():
        return " ".join(text[:400].lower().split())
    letters = unicodedata.normalize("NFKD", text[:400].casefold())
    return " ".join("".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf")).split())


def code(cell: object) -> str:
    """One spelling for each status: 1.0 is 1, and Right-Censored is right censored."""
    text = fold(str(cell)).lstrip("'").replace("−", "-")
    if number := re.fullmatch(r"(?:\+|(-))?0*(\d+)(?:[.,]0*)?(?:e[-+]0+)?", text[:100]):
        return (number[1] or "") + number[2]
    return re.sub(r"(?<=\w)[-_](?=\w)|(?<=[a-z])\.$", " ", text).strip()


def words(heading: str) -> list[str]:
    """The words of a heading, without a bracketed remark such as its unit."""
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|[LU]$)", " ", heading[:200]))
    text = re.sub(r"^(?:n[orb]\b\.?|#(?= ?of\b))(?= ?\w)", "number ", text)
    return re.findall(r"[^\W_]+", _REMARK.sub(" ", text)) or re.findall(r"[^\W_]+", text)


def says(heading: str, wanted: Words | set[str]) -> bool:
    return not wanted.isdisjoint(words(heading))


@lru_cache(maxsize=4096)
def terms(heading: str) -> tuple[str, ...]:
    """All that a heading may mean, the likeliest first. Every word has to fit, so that a title has none."""
    found = words(heading)
    if re.search(r"\b[km]?hz\b", heading.lower()):  # a frequency that counts no units
        return ()
    if phrase := _PHRASES.get(" ".join(found)):
        return (phrase,)
    return tuple(dict.fromkeys(rule.term for rule in _RULES if rule.fits(set(found))))


def is_unit(text: str) -> bool:
    """Whether text is a unit and no more. Bare S and D are left out, being statuses too."""
    return fold(text).strip("()[]") in UNITS and fold(text) not in ("s", "d")


def is_identifier(heading: str) -> bool:
    found = words(heading)
    numbered = len(found) > 1 and found[-1] in ("no", "nr", "number", "num")
    return numbered or set(found) <= _IDENTIFIER | {"0"} or says(heading, {"id", "serial", "sn"})


def mentions_identifier(heading: str) -> bool:
    return says(heading, _IDENTIFIER | {"number"})


def mentions_time(heading: str) -> bool:
    return says(heading, _TIME)


def names_cause(heading: str) -> bool:
    """As "root cause" or "failure type" does, and "operating mode" does not."""
    of_failure = says(heading, FAILED) and says(heading, {"type", "kind", "category", "component", "part"})
    return of_failure or (says(heading, _CAUSES) and not says(heading, _CONDITIONS))


def names_measure(heading: str) -> bool:
    """Whether it names a cost, a rating, a downtime or the like, which is no age and no number of units."""
    found = set(words(heading)) | set(re.findall(r"[a-z]+", fold(heading)))
    if found & (_COUNT | _words("age entry start units since last inspected")):
        return False
    is_downtime = bool(found & {"repair", "down"} and found & _TIME)
    return is_downtime or bool(found & _MEASURES or re.search("[$€£%°]", heading))


def is_calendar(heading: str) -> bool:
    return says(heading, _DATE)


def looks_like_status(codes: set[str]) -> bool:
    """Whether these codes, blanks aside, all come from the ways in which people mark censoring."""
    codes = codes - (MISSING - {"*"})
    known = codes <= STATUS_WORDS | YES | NO
    return bool(codes) and (known or codes in ({"1", "2"}, {"1", "-1"}, {"-1", "0", "1"}, {"x"}, {"*"}))
