"""What a column's heading says that it holds."""

from __future__ import annotations

import re
import unicodedata


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


UNITS = _words(
    "h hr hrs hour hours s sec secs second seconds ms min mins minute minutes d day days wk week weeks month "
    "months yr yrs year years cycle cycles kcycles km kilometers kilometres mi mile miles revs revolutions "
    "stunden tage heures jours horas dias"
)
_TIME = _words(
    "time times t life lives lifetime lifetimes lifespan ttf duration age mileage distance runtime futime "
    "zeit lebensdauer temps duree tiempo tempo"
)
_CENSORED = _words("censored censor censoring cens cnsr censure censurado zensiert")
_SURVIVED = _words("suspended suspension suspensions survived survivor survivors running alive runout")
_FAILED = _words("failed failure failures fail event events dead death died broken ausfall")
_STATUS = _words("status state outcome result delta fustat zustand statut etat estado")
_COUNT = _words("count counts qty quantity freq frequency n number num anzahl nombre cantidad")
_LOWER = _words("lower left low lo lb l from")
_UPPER = _words("upper right high hi ub r u to")
_FILLER = _words(
    "to of in at or the is has on until test total observed operating survival service unit units item items "
    "flag code indicator type value f s bound limit end interval million millions thousand thousands still"
)
_IDENTIFIER = _words("id no nr serial sn index row unit item specimen sample part obs case unnamed")
_PHRASES = {
    "f s": "status",
    "f or s": "status",
    "observed": "status",
    "units": "count",
    "weight": "count",
    "weights": "count",
    "number in state": "count",
    "state end time": "time",
    "last inspected": "lower",
    "interval start": "lower",
    "interval end": "upper",
}


def fold(text: str) -> str:
    """Text without the differences of case, accent and spacing that people do not mean."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf")).split())


def words(heading: str) -> list[str]:
    """The words of a heading, without a bracketed remark such as its unit."""
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading[:200]))
    return re.findall(r"[^\W_]+", re.sub(r"[(\[].*[)\]]", " ", text)) or re.findall(r"[^\W_]+", text)


def role(heading: str) -> str | None:
    """time, lower, upper, status or count. Every word has to fit, so that a title is not a heading."""
    found = words(heading)
    if phrase := _PHRASES.get(" ".join(found)):
        return phrase
    present = set(found)
    if present & _COUNT and present <= _COUNT | _FILLER | UNITS and not present & _IDENTIFIER:
        return "time" if present & UNITS - {"s", "d"} else "count"
    if present & _COUNT and present & _FAILED and present <= _COUNT | _FAILED | {"of", "units"}:
        return "count"
    for name, own in (("lower", _LOWER), ("upper", _UPPER)):
        marks = present & own - ({"to"} if len(found) > 1 else set())
        if marks and present <= own | _TIME | UNITS | _FILLER:
            return name
    timed = present & (_TIME | UNITS - {"s", "d"})
    if timed and present <= _TIME | UNITS | _FAILED | _CENSORED | _SURVIVED | _FILLER:
        return "time"
    states = _STATUS | _FAILED | _CENSORED | _SURVIVED
    if present & states and present <= states | _FILLER | {"right"}:
        return "status"
    return None


def is_unit(text: str) -> bool:
    """Whether text is a unit and no more. Bare S and D are left out, being statuses too."""
    return fold(text).strip("()[]") in UNITS and fold(text) not in ("s", "d")


def says_censored(heading: str) -> bool:
    return bool(_CENSORED.intersection(words(heading)))


def says_survived(heading: str) -> bool:
    return bool(_SURVIVED.intersection(words(heading)))


def says_failed(heading: str) -> bool:
    return bool(_FAILED.intersection(words(heading)))


def says_cause(heading: str) -> bool:
    return says_failed(heading) or bool({"mode", "cause"}.intersection(words(heading)))


def stated_unit(heading: str) -> str:
    """The unit in a heading's brackets, in a form to compare."""
    match = re.search(r"[(\[](\w{1,12})[)\]]", heading)
    return match[1].lower().removesuffix("s") if match and is_unit(match[1]) else ""


def hints_at_censoring(heading: str) -> bool:
    """For headings that have no role, such as "number censored"."""
    found = words(heading)
    return (
        says_censored(heading) or says_survived(heading) or "status" in found or found[-2:] == ["at", "risk"]
    )


def hints_at_truncation(heading: str) -> bool:
    found = set(words(heading))
    return found in ({"start"}, {"tstart"}) or (
        bool(found & {"entry", "truncation", "truncated"}) and "date" not in found
    )


def is_identifier(heading: str) -> bool:
    return bool(_IDENTIFIER.intersection(words(heading))) or heading == "#"
