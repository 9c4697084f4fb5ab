"""The layouts in which life data come, as data. `roles` takes the first that fits from each table.

A layout maps each role to the terms of `vocabulary` that may fill it, in order of preference. A role with no
terms is filled only by the user's option.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from lifepick.reading.meaning.table import Field, Program
from lifepick.reading.vocabulary import NUMBER, says, terms

Roles = dict[str, Field]
Terms = dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Layout:
    """It fits if each role that it `needs` has a column, and no other column has a term of `unless`.

    `when` tests the values, unless the user named all those columns. One that `marks_survivors` by itself
    gives way if the user speaks of a status.
    """

    needs: Terms
    may: Terms = field(default_factory=dict)
    unless: tuple[str, ...] = ()
    when: Callable[[Roles], bool] = lambda _: True
    marks_survivors: bool = False


def _hold_times(roles: Roles) -> bool:
    columns = (roles["time"], roles["survivor time"])
    return all(
        len(c.filled) and c.filled.min() > 0 and not set(c.codes or "?") <= {"1", "2"} for c in columns
    )


def _hold_counts(roles: Roles) -> bool:
    """A column of 0 and 1 under "failed" or "censored" is a status, unless the others show a life table."""
    columns = list(roles.values())
    counted = any(says(c.name, NUMBER | {"count", "qty"}) or c.filled.max(initial=0) > 1 for c in columns)
    if "status" in terms(roles["count"].name) and set(roles["count"].codes) == {"0", "1"}:
        at_risk, inspected = roles.get("at risk"), roles.get("inspected")
        if (at_risk and (np.diff(at_risk.filled) > 0).any()) or (inspected and len(inspected.codes) == 1):
            return False
    may_be_status = any("status" in terms(c.name) and c.is_code for c in columns if c is not roles["count"])
    if may_be_status and "failures" not in terms(roles["count"].name):
        return False
    one_each = (np.sum([column.moments for column in columns], axis=0) == 1).all()
    return bool(counted or one_each) and all(column.is_whole or not column.examples for column in columns)


def _exceeds_any_code(roles: Roles) -> bool:
    column = roles["count"]
    plural = says(column.name, {"failures", "deaths"})
    return column.is_whole and column.filled.max() > (2 if plural else 4)


def _ends_are_blank(roles: Roles) -> bool:
    blank = np.isnan(roles["end"].moments)
    return "status" not in roles and bool(blank.any() and not blank.all())


def _all_enter_before_leaving(roles: Roles) -> bool:
    entry, time = roles["entry"].numbers, roles["time"].numbers
    if "status" not in roles or entry is None or time is None or "end" not in terms(roles["time"].name):
        return False
    return bool((entry < time).all()) and not {"left", "interval"} & set(roles["status"].codes)


def _inspected_before(roles: Roles) -> bool:
    lower, time = roles["lower"].numbers, roles["time"].numbers
    return lower is not None and time is not None and not np.any(lower > time)


_FAILURES: Terms = {"count": ("failures", "running total")}
_ENTRY: Terms = {"entry": ("entry",)}
_tally = partial(Layout, unless=("status",), when=_hold_counts, marks_survivors=True)

# Failure times in one column and survivors' times in another: reliability's FR and FNRN.
TWO_LISTS = Layout(
    {"time": ("failure time",), "survivor time": ("survivor time",)},
    may={**_FAILURES, "survivors": ("survivors",)},
    unless=("time", "status", "lower", "upper", "start", "ranges"),
    when=_hold_times,
    marks_survivors=True,
)

# How many units a row stands for, and what became of them.
UNITS = (
    # Life tables
    _tally({**_FAILURES, "at risk": ("at risk",)}, may={"survivors": ("survivors",)}),
    _tally({**_FAILURES, "survivors": ("survivors",)}),
    # Units inspected once, and how many had failed
    _tally({**_FAILURES, "inspected": ("inspected",)}),
    # The same three, as the user names them
    Layout({"at risk": ()}, may={"count": ("failures", "count"), "survivors": ("survivors",)}),
    Layout({"survivors": ()}, may={"count": ("failures", "count")}),
    Layout({"inspected": ()}, may={"count": ("failures", "count")}),
    # "Failures" that hold counts and not codes
    _tally(_FAILURES, unless=("status", "count"), when=_exceeds_any_code),
    # One kind of unit in each row
    Layout({}, may={"status": ("status",), "count": ("count",)}),
)

# How old they were.
AGES = (
    # An asset register
    Layout(
        {"start": ("installed", "entry date"), "end": ("removed",)},
        may={"entry": ("entry date",)},
        unless=("time",),
    ),
    # Ages, with no date of removal for those still running
    Layout({"time": ("time",), "end": ("removed",)}, may=_ENTRY, when=_ends_are_blank, marks_survivors=True),
    # R's Surv(start, stop, event)
    Layout({"entry": ("start",), "time": ("end",)}, unless=("time", "entry"), when=_all_enter_before_leaving),
    # Weibull++
    Layout(
        {"lower": ("last inspection",), "time": ("time",)},
        may=_ENTRY,
        unless=("upper",),
        when=_inspected_before,
    ),
    # Minitab, JMP, WeibullR and R's interval2
    Layout(
        {"lower": ("lower", "last inspection", "start"), "upper": ("upper", "end")},
        may=_ENTRY,
        unless=("time",),
    ),
    # Ages at entry and at exit
    Layout({**_ENTRY, "time": ("end",)}, unless=("time",)),
    Layout({"time": ("time",)}, may={"lower": (), "end": (), **_ENTRY}),
)


SURV = {"0": "right", "1": "exact", "2": "left", "3": "interval"}
SURPYVAL = {"-1": "left", "0": "exact", "1": "right", "2": "interval"}
_XCNT = {"x": "time", "xl": "lower", "xr": "upper", "c": "status", "n": "count"}
_TRUNCATED = {"tl": "entry", "tr": "right truncation"}

PROGRAMS = (
    Program("SurPyval", ("x,c", "xl,xr", "x,tl"), _XCNT | _TRUNCATED, SURPYVAL),
    Program("SurPyval", ("x,r,d",), {"x": "time", "r": "at risk", "d": "failures"}),
    Program(
        "reliability",
        ("event time,censor code,number of events",),
        {"censor code": "status"},
        {"0": "exact", "1": "right"},
    ),
    Program(
        "R's Surv", ("time1,time2,status",), {"time1": "lower", "time2": "upper", "status": "status"}, SURV
    ),
    Program("lifelines", ("t,e",), {"e": "status"}),
)
