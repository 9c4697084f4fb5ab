"""Which units failed."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from lifepick.basics.errors import InputError
from lifepick.reading import headings
from lifepick.reading.grid import Column, Grid, Mask
from lifepick.reading.numbers import MISSING
from lifepick.reading.options import ReadOptions
from lifepick.reading.quoting import listed, quote


def _phrases(text: str) -> frozenset[str]:
    return frozenset(text.split(","))


FAILED = _phrases(
    "f,failed,failure,fail,event,dead,death,died,broken,exact,observed,uncensored,not censored,complete,"
    "ausfall,ausgefallen"
)
SURVIVED = _phrases(
    "s,c,+,censored,censor,cens,right,right censored,suspended,suspension,susp,survived,survivor,running,"
    "still running,alive,working,runout,run out,not failed,no failure,unfailed,ok,pass,passed,zensiert"
)
INSPECTED = _phrases("left,left censored,interval,interval censored")
_YES = _phrases("1,true,t,yes,y,wahr,vrai,verdadero,ja,oui,si")
_NO = _phrases("0,false,no,n,falsch,faux,falso,nein,non")
_MOST_VALUES = 1_000


def code(cell: object) -> str:
    """One spelling for each status: 1.0 is 1, and Right-Censored is right censored."""
    text = headings.fold(str(cell)).lstrip("'")
    if number := re.fullmatch(r"\+?0*(\d+)(?:[.,]0*)?(?:e[-+]0+)?", text[:100]):
        return number[1]
    return re.sub(r"(?<=\w)[-_](?=\w)", " ", text)


class Codes:
    """The distinct statuses of a column, so that each spelling is examined once."""

    def __init__(self, column: Column) -> None:
        seen: dict[str, int] = {}
        self._index = np.empty(len(column.cells), np.int16)
        for start in range(0, len(column.cells), 10_000):
            cells = column.cells[start : start + 10_000].tolist()
            for cell in dict.fromkeys(cells):
                seen.setdefault(cell, len(seen))
            if len(seen) > _MOST_VALUES:
                raise InputError(f"{column.label} has too many different values to be a status; see --status")
            self._index[start : start + 10_000] = list(map(seen.__getitem__, cells))
        self._codes = [code(cell) for cell in seen]
        self.present = set(self._codes)

    def among(self, wanted: Iterable[str]) -> Mask:
        chosen = set(wanted)
        return np.array([value in chosen for value in self._codes])[self._index]


def looks_like_status(values: set[str]) -> bool:
    """Whether these codes, blanks aside, all come from the ways in which people mark censoring."""
    known = FAILED | SURVIVED | INSPECTED | _YES | _NO
    values = values - (MISSING - {"*"})
    return bool(values) and (values <= known or values in ({"1", "2"}, {"1", "-1"}, {"x"}, {"*"}))


def read_status(
    grid: Grid,
    column: Column,
    options: ReadOptions,
    times: NDArray[np.float64],
    count: NDArray[np.float64],
    known_survivors: Mask,
    notes: list[str],
    *,
    has_bounds: bool = False,
) -> Mask:
    """True for the rows that failed."""
    codes = Codes(column)
    if not has_bounds:
        grid.refuse(codes.among(INSPECTED), column, "the status {} needs lower and upper columns, not a time")
    if codes.present - {""} == {"+"} and options.failed is None:
        return codes.among({""})
    grid.refuse(codes.among(MISSING - {"*"}), column, "the status is missing ({}); mark it failed or running")
    if options.failed is not None:
        return _as_told(codes, column, options, notes)

    answers = codes.present & (_YES | _NO)
    # F is false beside T, and failed anywhere else.
    no = _NO | {"f"} if "t" in codes.present else _NO
    if _is_arbitrary(codes.present, column.name):
        return _from_evidence(codes, column, times, count, known_survivors, notes)
    unknown = ~codes.among(FAILED | SURVIVED | INSPECTED | _YES | _NO)
    grid.refuse(
        unknown, column, "the status {} is not known; correct it, or say what means failed with --failed"
    )
    if _is_inverted(column.name):
        if answers:
            notes.append(f"In {column.label}, yes, true or 1 was read as still running; see --failed.")
        return codes.among((FAILED - no) | INSPECTED | no)
    return codes.among((FAILED - no) | INSPECTED | _YES)


def _is_inverted(heading: str) -> bool:
    survival = headings.says_censored(heading) or headings.says_survived(heading)
    return survival and not headings.says_failed(heading)


def _is_arbitrary(present: set[str], heading: str) -> bool:
    """Programs disagree about 1 and 2, and about 0 and 1 in a column called censored."""
    if present in ({"1", "2"}, {"2"}):
        return True
    if not present & {"0", "1"} or not present <= {"0", "1"}:
        return False
    # A legend in the heading, as in "status (0 = failed)", may reverse the usual meaning.
    reversed_legend = re.search(r"0\W+(?:fail|dead|event)|1\W+(?:cens|susp|surv|run|alive)", heading.lower())
    both_ways = headings.says_survived(heading) and headings.says_failed(heading)
    return headings.says_censored(heading) or both_ways or bool(reversed_legend)


def _from_evidence(
    codes: Codes,
    column: Column,
    times: NDArray[np.float64],
    count: NDArray[np.float64],
    known_survivors: Mask,
    notes: list[str],
) -> Mask:
    reasons = {}
    for value in sorted(codes.present):
        rows = codes.among({value})
        if known_survivors.any():
            if (rows == known_survivors).all():
                reasons[value] = "the times mark the same units as survivors"
        elif not rows.all() and count[rows].sum() > 1 and (times[rows] == times.max()).all():
            reasons[value] = "all those units share the last time, as when a test is stopped"
    if len(reasons) == 1:
        [(value, reason)] = reasons.items()
        notes.append(f"In {column.label}, {value} was read as still running, because {reason}; see --failed.")
        return ~codes.among({value})
    values = ["1", "2"] if "2" in codes.present else ["0", "1"]
    raise InputError(
        f"in {column.label}, either {values[0]} or {values[1]} could mean failed; "
        f"say which with --failed {values[0]} or --failed {values[1]}"
    )


def _as_told(codes: Codes, column: Column, options: ReadOptions, notes: list[str]) -> Mask:
    told = options.failed
    values = told if isinstance(told, Iterable) and not isinstance(told, str) else [told]
    wanted = set()
    for value in values:
        wanted |= {code(value)} if code(value) in codes.present else set(map(code, str(value).split(",")))
    absent = wanted - codes.present
    if not wanted or absent:
        raise InputError(
            f"--failed {listed(map(quote, sorted(absent)))} does not occur in {column.label}, "
            f"which holds {listed(map(quote, sorted(codes.present)))}"
        )
    if others := codes.present - wanted:
        notes.append(f"In {column.label}, read as still running: {listed(map(quote, sorted(others)))}.")
    return codes.among(wanted)
