"""The fits, bounds and requirement of one data set or group, once the families have been tested."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from lifepick.families import Family
from lifepick.questions.comparison.bounds import distribution_free, envelope, observed_bounds
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Choice
from lifepick.questions.comparison.intervals import Uncertainty, uncertainty
from lifepick.questions.comparison.observed import Observed, observe
from lifepick.questions.comparison.quantities import Demand, Question
from lifepick.questions.comparison.requirement import decided, doubt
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
        self, group: Fitted, demand: Demand, bound: Bound, counted: list[Uncertainty], observed: Observed
    ) -> Requirement:
        plausible = [family for family in self.choice.plausible if counted and family in group.estimates]
        candidates = len(group.estimates) + len(group.problems)
        trusted = bool(counted) and self.choice.trusted
        verdict, basis = decided(demand, observed, bound if trusted else None, candidates)
        if not trusted:
            reach = observed.fewest_to_decide(*demand.quantity.point(demand.value), demand.at_least)
            cause = None if basis else "family" if counted and reach > observed.data.n else "sampling"
            return Requirement(
                str(demand), verdict, cause, {family.name: None for family in plausible}, basis
            )
        rivals = [f for f in self.rivals if f in group.estimates and group.estimates[f].has_intervals]
        own = observed if candidates > 1 else None
        sizing = Sizing(group, own, rivals, self.question, demand, self.replications, self.advance)
        units = {family.name: sizing.units(family) for family in plausible}
        return Requirement(str(demand), verdict, None if basis else doubt(demand, counted), units, basis)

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
        observed = observe(data, question.confidence, question.age)
        bounds = {
            q.name: envelope(q, counted, data) if counted else distribution_free(q, observed)
            for q in question.quantities
        }
        demand, censoring = question.demand, group.design.scheme.description
        requirement = None
        if demand:
            requirement = self._requirement(group, demand, bounds[demand.quantity.name], counted, observed)
        limits = observed_bounds(question, observed)
        return Group(data.n, data.failures, fits, bounds, requirement, censoring, limits, data, observed)
