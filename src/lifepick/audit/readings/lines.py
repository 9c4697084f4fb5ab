"""One printed fit, and how closely each of its numbers agrees with the reading that was guessed."""

from __future__ import annotations

import math
from collections.abc import Set
from functools import cached_property, partial

from lifepick.audit.confirmation import Agreement, chance, confirms, miss
from lifepick.audit.fits.criteria import LOGLIK_SPREAD
from lifepick.audit.fits.derived import at_printed
from lifepick.audit.fits.printed import PrintedFit
from lifepick.audit.subjects import FitCell, Subject
from lifepick.families.distribution import Distribution
from lifepick.papers.fit_tables import P_VALUES, part_of
from lifepick.papers.information import standard_errors

# The ranges over which another family, or another estimator, scatters a number.
ESTIMATE_SPREAD = 2.0  # standard errors
_SPREAD = 0.5  # of its own size, for any other
_FORM_SPREAD = 40.0  # in log L, at estimates that are read in a wrong form
_SUITING = 0.5  # of log L a unit. Estimates put into a wrong formula seldom lose so little


def cell_of(subject: Subject) -> FitCell:
    assert subject.cell
    return subject.cell


def guesses(subject: Subject) -> dict[str, int]:
    """What was guessed of this claim, with the number of readings tried."""
    cell = subject.cell
    return (
        {str(part): tried for part, tried in (cell.table.guessed | cell.row.guessed).items()} if cell else {}
    )


def gap_of(subject: Subject, value: float) -> float:
    return abs((subject.printed.number or 0.0) - value)


def usual_spread(subject: Subject, value: float) -> float:
    if subject.measure.weight:
        return LOGLIK_SPREAD * subject.measure.weight
    return _SPREAD * (min(value, 1 - value) if subject.measure.is_p_value else abs(value))


def telling(agreements: list[Agreement]) -> list[Agreement]:
    """Standard errors and intervals often follow from one estimate alone, so they say no more of the fit."""
    return [one for one in agreements if not part_of(str(one.source))[0]]


class Line:
    """Its numbers may be those of the maximum, or follow from its estimates. Either confirms the family."""

    def __init__(self, fit: PrintedFit):
        self.fit, self.claims = fit, [subject for subject in fit.claims if subject.cell]
        self.ours = {
            subject: subject.value
            for subject in self.claims
            if subject.printed.is_plain and isinstance(subject.value, float) and math.isfinite(subject.value)
        }
        self.guessed = {part: tried for subject in self.claims for part, tried in guesses(subject).items()}
        self.tried = self.guessed.get("data", 1) * self.guessed.get("family", 1)

    @cached_property
    def _errors(self) -> dict[Subject, float]:
        def estimate(j: int, member: Distribution) -> float:
            return float(self.fit.read(member)[j])

        fit = self.fit
        each = [partial(estimate, j) for j in range(len(fit.estimates))]
        errors = standard_errors(fit.best.distribution, fit.loglik, [*each]) if each else None
        return {} if errors is None else dict(zip(fit.estimates, map(float, errors), strict=True))

    def spread(self, subject: Subject, value: float) -> float:
        if weight := subject.measure.weight:  # the further below the maximum, the wider the scatter
            shortfall = abs(value - self.ours.get(subject, value))
            if shortfall > usual_spread(subject, value) / 2 and self._is_named_formula:
                return _FORM_SPREAD * weight  # no other family or form was tried, so it can only be misread
            return usual_spread(subject, value) + min(shortfall, _FORM_SPREAD * weight)
        if subject in self._errors:
            return ESTIMATE_SPREAD * min(self._errors[subject], max(abs(value), 0.1 * self._errors[subject]))
        return usual_spread(subject, value)

    def source(self, subject: Subject) -> str:
        column = cell_of(subject).column
        return "loglik" if subject.measure.weight else P_VALUES.get(column, (column,))[0]

    def agreement(self, subject: Subject, value: float, slack: float = 0.0, forms: float = 0.0) -> Agreement:
        """`forms` is the range over which the forms that were tried scatter it, if it depends on them."""
        gap, unit = gap_of(subject, value), subject.printed.unit + 2 * slack
        luck = self.guessed.get("parameters", 1) * miss(gap, unit, forms) if forms else 0.0
        return Agreement(subject.id, self.source(subject), miss(gap, unit, self.spread(subject, value)), luck)

    @cached_property
    def at_maximum(self) -> list[Agreement]:
        return [
            self.agreement(subject, value, forms=4 * abs(value) * (subject in self.fit.estimates))
            for subject, value in self.ours.items()
        ]

    @cached_property
    def from_estimates(self) -> dict[Subject, tuple[float, float]]:
        """What the printed estimates give for each other number, and how far their rounding can move it."""
        fit, found = self.fit, {}
        if not fit.member or not math.isfinite(fit.reached):
            return {}
        for one in fit.likelihoods:
            found[one.subject] = one.at(fit.reached), abs(one.weight) * fit.leeway
        for subject in (subject for subject in fit.derived if subject.printed.is_plain):
            uses = (subject.use, *subject.also)
            if values := [v[1:] for use in uses if (v := at_printed(fit.examination, subject, use, [fit]))]:
                found[subject] = min(values, key=lambda value: gap_of(subject, value[0]))
        return {subject: value for subject, value in found.items() if subject.cell}

    @cached_property
    def at_estimates(self) -> list[Agreement]:
        return [
            self.agreement(subject, value, slack, _FORM_SPREAD * subject.measure.weight or 4 * abs(value))
            for subject, (value, slack) in self.from_estimates.items()
        ]

    def accused(self, subject: Subject) -> Agreement:
        """Its own miss. Without a value of ours, that is as wide as can be."""
        own = (one for one in self.at_maximum if one.claim == subject.id)
        return next(own, Agreement(subject.id, subject.id, math.inf))

    def is_maximum(self, accused: Agreement | None = None) -> bool:
        return confirms(telling(self.at_maximum), self.tried, accused)

    def follows_estimates(self, accused: Agreement | None = None) -> bool:
        return confirms(telling(self.at_estimates), self.tried, accused)

    def is_confirmed(self, accused: Agreement | None = None) -> bool:
        return self.is_maximum(accused) or self.follows_estimates(accused) or self._is_as_defined

    def bearing_on(self, claims: Set[str], agreements: list[Agreement]) -> list[Agreement]:
        """Those that rest on these claims. A fit that spans two tables may have been put together wrongly."""
        gives_them = agreements is self.at_estimates and any(s.id in claims for s in self.fit.estimates)
        return [one for one in telling(agreements) if gives_them or one.claim in claims]

    def is_confirmed_but_for_one(self, tried: int = 1, claims: Set[str] | None = None) -> bool:
        """One slip must not hide what the rest of the row shows. `tried` counts any further readings."""
        claims = claims or {subject.id for subject in self.claims}
        return any(
            confirms(found, self.tried * tried, left_out)
            for found in (self.bearing_on(claims, some) for some in (self.at_maximum, self.at_estimates))
            for left_out in (None, *found)
        )

    @property
    def _is_defined(self) -> bool:
        """Whether the paper file gives the formula of its family."""
        return self.fit.key[0] in self.fit.examination.paper._families.values()

    @property
    def _is_named_formula(self) -> bool:
        """The row's label names one formula of the paper file, and its estimates bear the same names."""
        return self._is_defined and self.guessed.get("family", 1) == self.guessed.get("parameters", 1) == 1

    @property
    def _is_as_defined(self) -> bool:
        """The user gave the formula and its names, and the row has only estimates, which suit the data."""
        fit = self.fit
        is_defined = self._is_defined and "parameters" not in self.guessed
        is_bare = all(s in fit.estimates or s.measure.is_standard_error for s in self.claims)
        return is_defined and is_bare and bool(fit.member) and fit.lost <= _SUITING * fit.key[1].data.n

    @cached_property
    def best(self) -> list[Agreement]:
        """Under the reading that the numbers favour."""
        return self.at_maximum if self.is_maximum() else min(self.at_maximum, self.at_estimates, key=chance)

    @property
    def is_short(self) -> bool:
        """Whether the estimates give the printed numbers better than the maximum does."""
        misses = {one.claim: one.miss for one in self.at_maximum}
        beside = [one._replace(miss=misses.get(one.claim, 1.0), luck=0.0) for one in self.at_estimates]
        return self.follows_estimates() and chance(self.at_estimates) <= chance(beside)
