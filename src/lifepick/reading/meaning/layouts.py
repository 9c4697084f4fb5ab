"""The layouts in which life data come, as data. `roles` takes the first that fits from each table.

A layout maps each role to the terms of `vocabulary` that may fill it, in order of preference. A role with no
terms is filled only by the user's option.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from lifepick.reading.meaning.table import Field
from lifepick.reading.vocabulary import NUMBER, says, terms

Roles = dict[str, Field]
Terms = dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Layout:
    """It fits if each role that it `needs` has a column, and no other column has a term of `unless`.

    `when` tests the values, unless the user named all those columns.
    """

    needs: Terms
    may: Terms = field(default_factory=dict)
    unless: tuple[str, ...] = ()
    when: Callable[[Roles], bool] = lambda _: True


def _hold_times(roles: Roles) -> bool:
    columns = (roles["time"], roles["survivor time"])
    return all(
        len(c.filled) and c.filled.min() > 0 and not set(c.codes or "?") <= {"1", "2"} for c in columns
    )


def _hold_counts(roles: Roles) -> bool:
    """A column of 0 and 1 under "failed" or "censored" is a status, unless the others show a life table."""
    columns = [column for role, column in roles.items() if role not in ("lower", "time")]
    counted = any(says(c.name, NUMBER | {"count", "qty"}) or c.filled.max(initial=0) > 1 for c in columns)
    if "status" in terms(roles["count"].name) and set(roles["count"].codes) == {"0", "1"}:
        at_risk, inspected = roles.get("at risk"), roles.get("inspected")
        if (at_risk and (np.diff(at_risk.filled) > 0).any()) or (inspected and len(inspected.codes) == 1):
            return False
    may_be_status = any("status" in terms(c.name) and c.is_code for c in columns if c is not roles["count"])
    if may_be_status and "failures" not in terms(roles["count"].name):
        return False
    return counted and all(column.is_whole or not column.examples for column in columns)


def _exceeds_any_code(roles: Roles) -> bool:
    column = roles["count"]
    plural = says(column.name, {"failures", "deaths"})
    return column.is_whole and column.filled.max() > (2 if plural else 4)


def _ends_are_blank(roles: Roles) -> bool:
    blank = np.isnan(roles["end"].moments)
    return "status" not in roles and bool(blank.any() and not blank.all())


def _all_enter_before_leaving(roles: Roles) -> bool:
    entry, time = roles["entry"].numbers, roles["time"].numbers
    if "status" not in roles or entry is None or time is None or not says(roles["time"].name, _LEAVING):
        return False
    return bool((entry < time).all()) and not {"left", "interval"} & set(roles["status"].codes)


def _inspected_before(roles: Roles) -> bool:
    lower, time = roles["lower"].numbers, roles["time"].numbers
    return lower is not None and time is not None and not np.any(lower > time)


_LEAVING = {"end", "stop", "tstop", "exit", "finish"}
_FAILURES: Terms = {"count": ("failures",)}
_ENTRY: Terms = {"entry": ("entry",)}

# Failure times in one column and survivors' times in another: reliability's FR and FNRN.
TWO_LISTS = Layout(
    {"time": ("failure time",), "survivor time": ("survivor time",)},
    may={**_FAILURES, "survivors": ("survivors",)},
    unless=("time", "status", "lower", "upper", "start"),
    when=_hold_times,
)

# How many units a row stands for, and what became of them.
UNITS = (
    # Life tables
    Layout({**_FAILURES, "at risk": ("at risk",)}, {"survivors": ("survivors",)}, ("status",), _hold_counts),
    Layout({**_FAILURES, "survivors": ("survivors",)}, {}, ("status",), _hold_counts),
    # Units inspected once, and how many had failed
    Layout({**_FAILURES, "inspected": ("inspected",)}, {}, ("status",), _hold_counts),
    # The same three, as the user names them
    Layout({"at risk": ()}, {"count": ("failures", "count"), "survivors": ("survivors",)}),
    Layout({"survivors": ()}, {"count": ("failures", "count")}),
    Layout({"inspected": ()}, {"count": ("failures", "count")}),
    # "Failures" that hold counts and not codes
    Layout(_FAILURES, {}, ("status", "count"), _exceeds_any_code),
    # One kind of unit in each row
    Layout({}, {"status": ("status",), "count": ("count",)}),
)

# How old they were.
AGES = (
    # An asset register
    Layout(
        {"start": ("installed", "entry date"), "end": ("removed",)}, {"entry": ("entry date",)}, ("time",)
    ),
    # Ages, with no date of removal for those still running
    Layout({"time": ("time",), "end": ("removed",)}, _ENTRY, when=_ends_are_blank),
    # R's Surv(start, stop, event)
    Layout({"entry": ("start",), "time": ("end",)}, {}, ("time", "entry"), _all_enter_before_leaving),
    # Weibull++
    Layout({"lower": ("last inspection",), "time": ("time",)}, _ENTRY, ("upper",), _inspected_before),
    # Minitab, JMP, WeibullR and R's interval2
    Layout({"lower": ("lower", "last inspection", "start"), "upper": ("upper", "end")}, _ENTRY, ("time",)),
    # Ages at entry and at exit
    Layout({**_ENTRY, "time": ("end",)}, {}, ("time",)),
    Layout({"time": ("time",)}, {"lower": (), "end": (), **_ENTRY}),
)


@dataclass(frozen=True)
class Program:
    """Headings that mean something only together. It is known by any of the `signatures`."""

    name: str
    signatures: tuple[str, ...]
    headings: dict[str, str]
    codes: dict[str, str] = field(default_factory=dict)


SURV = {"0": "right", "1": "exact", "2": "left", "3": "interval"}
SURPYVAL = {"-1": "left", "0": "exact", "1": "right", "2": "interval"}
_XCNT = {"x": "time", "xl": "lower", "xr": "upper", "c": "status", "n": "count"}
_TRUNCATED = {"tl": "entry", "tr": "right truncation"}

PROGRAMS = (
    Program("SurPyval", ("x,c", "xl,xr", "x,tl"), _XCNT | _TRUNCATED, SURPYVAL),
    Program("SurPyval", ("x,r,d",), {"x": "time", "r": "at risk", "d": "failures"}),
    Program("reliability", ("event time,censor code,number of events",), {}, {"0": "exact", "1": "right"}),
    Program("R's Surv", ("time1,time2,status",), {"time1": "lower", "time2": "upper"}, SURV),
    Program("lifelines", ("t,e",), {"e": "status"}),
)
