"""Trying a row of a table against the data: would its numbers suit this family, written in this form?"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from lifepick.expressions.language import Scope
from lifepick.expressions.limits import ExpressionError, TooCostly
from lifepick.manuscripts.families.forms import Reading
from lifepick.manuscripts.families.names import Known
from lifepick.manuscripts.fits.rows import Fitted
from lifepick.papers.arguments import Maker
from lifepick.papers.datasets import Lifetimes
from lifepick.papers.engine import Engine
from lifepick.papers.fit_tables import STATISTICS
from lifepick.papers.printed import Printed
from lifepick.papers.vocabulary import vocabulary

_CLOSE = 0.01  # the relative gap within which a printed value bears a reading out
NO_LOSS = 0.05  # and the gap in log-likelihood
_TIE = 0.001  # in log L. A form that reaches the maximum wins a tie with one that only gives a distance
_DISTANCES = frozenset({"ks", "anderson_darling", "cramer_von_mises", "a_star", "w_star"})
SOME_LOSS = 1.0  # what the rounding of the data or of the estimates may well cost


class Misfit(NamedTuple):
    """Less is better. `loss` is the gap to the maximum, or to the printed likelihood if that is nearer."""

    fails: bool
    estimates_off: int
    loss: float


def _near(printed: Printed, value: float, reach: float | None = None) -> bool:
    reach = _CLOSE * abs(value) if reach is None else reach
    return printed.number is not None and abs(printed.number - value) <= reach + printed.unit


def _least(gaps: list[float]) -> float:
    return min((abs(gap) for gap in gaps if math.isfinite(gap)), default=math.inf)


def _stated(fitted: Fitted) -> list[float]:
    return [loglik for loglik, _ in fitted.logliks(len(fitted.estimates))]


class Trials:
    def __init__(self, engine: Engine, data: Mapping[str, Lifetimes], known: Known):
        self._known = known
        self._data = {name: np.array(x) if isinstance(x, list) else x for name, x in data.items()}
        self._scope = Scope(vocabulary(engine))
        self.gap, self._at_maximum = cache(self._gap), cache(self._of)

    def _number(self, source: str, values: Mapping[str, Any]) -> float:
        """NaN for whatever does not exist."""
        try:
            value = Scope(dict(values), self._scope).evaluate(source)
        except TooCostly:
            raise
        except ExpressionError:
            return math.nan
        return float(value) if isinstance(value, float) else math.nan

    def _of(self, source: str, family: str, data: str, **values: float) -> float:
        maker = Maker(self._known.family(family))
        return self._number(source, {**values, "family": maker, "data": self._data[data]})

    def statistic(self, name: str, family: str, data: str) -> float:
        source = STATISTICS[name].value.format(family="family", fit="fit(family, data)", data="data")
        return self._at_maximum(source, family, data)

    def agrees(self, printed: Printed, name: str, family: str, data: str) -> bool:
        return _near(
            printed, self.statistic(name, family, data), NO_LOSS if STATISTICS[name].weight else None
        )

    def _at_estimates(self, source: str, fitted: Fitted, family: str, data: str, reading: Reading) -> float:
        """`source` has `{fit}` for the printed estimates. One that is printed as 0 may lie just above it."""
        printed = (Printed(estimate.text) for estimate in fitted.estimates)
        theirs = {role: p.number or p.unit / 100 for role, p in zip(reading.roles, printed, strict=True)}
        member = {f"p{i}": self._number(one, theirs) for i, one in enumerate(reading.form.ours.values())}
        return self._of(
            source.format(fit=f"family({', '.join(member)})", data="data"), family, data, **member
        )

    def _reached(self, fitted: Fitted, family: str, data: str, reading: Reading) -> float:
        return self._at_estimates("loglik({fit}, data)", fitted, family, data, reading)

    def stated_gap(self, fitted: Fitted, family: str, data: str, reading: Reading) -> float:
        """How far the printed estimates are from giving the printed likelihood.

        Without one it is 0 if they give two of the distances to the data, or the only one.
        """
        reached = self._reached(fitted, family, data, reading)
        if (stated := _stated(fitted)) or not math.isfinite(reached):
            return _least([goal - reached for goal in stated])
        distances = [
            (column, Printed(text)) for column, text in fitted.values if {*column.readings} & _DISTANCES
        ]
        agreeing = sum(
            any(
                _near(text, self._at_estimates(STATISTICS[name].value, fitted, family, data, reading))
                for name in column.readings
            )
            for column, text in distances
        )
        return 0.0 if distances and agreeing >= min(2, len(distances)) else math.inf

    def misfit(self, fitted: Fitted, family: str, data: str, reading: Reading) -> Misfit:
        form, reached = reading.form, self._reached(fitted, family, data, reading)
        printed = {role: Printed(e.text) for role, e in zip(reading.roles, fitted.estimates, strict=True)}
        ours = {name: self._at_maximum(f"fit(family, data).{name}", family, data) for name in form.ours}
        off = sum(
            not _near(printed[role], self._number(source, ours)) for role, source in form.theirs.items()
        )
        goals = [self.statistic("loglik", family, data), *_stated(fitted)]
        loss = _least(
            [*(goal - reached for goal in goals), self.stated_gap(fitted, family, data, reading) + _TIE]
        )
        return Misfit(off > 0 and loss > NO_LOSS, off, loss)

    def _gap(self, fitted: Fitted, family: str, data: str, thorough: bool) -> float:
        """How far in log L the row is from this family. Only a `thorough` trial makes a fit of our own."""
        readings = (
            list(self._known.readings(family, [""] * len(fitted.estimates))) if fitted.estimates else []
        )
        gap = _least([self.stated_gap(fitted, family, data, reading) for reading in readings])
        if gap <= NO_LOSS or not thorough:
            return gap
        for name, statistic in STATISTICS.items():
            if statistic.weight and (value := fitted.printed(name)) and value.number is not None:
                missed = max(abs(value.number - self.statistic(name, family, data)) - value.unit, 0.0)
                gap = _least([gap, missed / statistic.weight])
        if gap <= NO_LOSS:
            return gap
        misfits = [self.misfit(fitted, family, data, reading) for reading in readings]
        return _least([gap, *(one.loss if one.fails else 0.0 for one in misfits)])
