"""The fits, bounds and requirement of one data set or group, once the families have been tested."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from lifepick.families import Family
from lifepick.questions.comparison.bounds import distribution_free, envelope
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Choice
from lifepick.questions.comparison.intervals import Uncertainty, uncertainty
from lifepick.questions.comparison.quantities import Demand, Question
from lifepick.questions.comparison.requirement import doubt
from lifepick.questions.comparison.results import Bound, FamilyFit, Group, Requirement
from lifepick.questions.comparison.sizing import Sizing


def criteria(loglik: float, parameters: int, n: int) -> FamilyFit:
    return FamilyFit(
        loglik=loglik, aic=2 * parameters - 2 * loglik, bic=parameters * math.log(n) - 2 * loglik
    )


def _family_fit(found: Uncertainty, n: int) -> FamilyFit:
    estimate = found.estimate
    problem = str(estimate.problem) if estimate.problem else None
    if not estimate.is_fit:
        return FamilyFit(problem=problem, _uncertainty=found)
    return replace(
        criteria(estimate.fit.loglik, len(estimate.member.values), n),
        parameters=estimate.member.parameters,
        life={quantity.name: quantity.under(estimate.member) for quantity in found.bounds},
        intervals=found.intervals,
        problem=problem,
        calibration=found.method,
        _uncertainty=found,
    )


@dataclass(frozen=True)
class Bounding:
    """`rivals` are the families that a further test would weigh."""

    choice: Choice
    rivals: list[Family]
    question: Question
    replications: int
    advance: Callable[[int], object]

    def _requirement(
        self, group: Fitted, demand: Demand, bound: Bound, counted: list[Uncertainty]
    ) -> Requirement:
        plausible = [family for family in self.choice.plausible if counted and family in group.estimates]
        if self.choice.none_fits and counted:
            return Requirement(
                str(demand), "undecided", "family", {family.name: None for family in plausible}
            )
        rivals = [f for f in self.rivals if f in group.estimates and group.estimates[f].has_intervals]
        sizing = Sizing(group, rivals, self.question, demand, self.replications, self.advance)
        verdict = demand.verdict(bound.lower, bound.upper)
        cause = doubt(demand, counted) if verdict == "undecided" else None
        return Requirement(
            str(demand), verdict, cause, {family.name: sizing.units(family) for family in plausible}
        )

    def group(self, group: Fitted) -> Group:
        data, question, tail = group.data, self.question, self.question.tail(len(self.choice.tests) > 1)
        found = {
            family: uncertainty(estimate, data, group.design, question, tail, self.replications, self.advance)
            for family in dict.fromkeys([*self.choice.tests, *group.estimates])
            if (estimate := group.estimates.get(family))
        }
        fits = {family.name: _family_fit(own, data.n) for family, own in found.items()}
        fits |= {family.name: FamilyFit(problem=str(error)) for family, error in group.problems.items()}
        counted = [own for family, own in found.items() if self.choice.allows(family)]
        if any(map(self.choice.allows, group.unconstrained)):
            counted = []
        bounds = {
            q.name: envelope(q, counted, data) if counted else distribution_free(q, data, question.confidence)
            for q in question.quantities
        }
        demand = question.demand
        requirement = (
            self._requirement(group, demand, bounds[demand.quantity.name], counted) if demand else None
        )
        return Group(data.n, data.failures, fits, bounds, requirement, group.design.scheme.description, data)
