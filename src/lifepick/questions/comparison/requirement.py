"""The verdict on a requirement, why it is undecided, and which two families are worth telling apart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.bounds import distribution_free
from lifepick.questions.comparison.intervals import Uncertainty
from lifepick.questions.comparison.observed import Observed
from lifepick.questions.comparison.quantities import Demand, Life, Question
from lifepick.questions.comparison.results import Bound, Requirement

_MATTERS = 1.25  # between two families' lower bounds on a life, or their upper bounds on the share failed


def decided(
    demand: Demand, observed: Observed, bound: Bound | None, candidates: int
) -> tuple[str, str | None]:
    """The verdict and its basis. `bound` is that of the families, if it can be trusted.

    A misfit too small for the test to see can still mislead every family. So they give only a verdict that
    the data alone could not have given. To name a single candidate is to vouch for it.
    """
    by_families = demand.verdict(bound.lower, bound.upper) if bound else "undecided"
    if candidates > 1 or not bound:
        own = distribution_free(demand.quantity, observed)
        if (verdict := demand.verdict(own.lower, own.upper)) != "undecided":
            return verdict, "observed"
        above = (by_families == "shown") == demand.at_least
        if observed.fewest_to_decide(*demand.quantity.point(demand.value), above) <= observed.data.n:
            return "undecided", None
    return by_families, None if by_families == "undecided" else "bounds"


def doubt(demand: Demand, families: Sequence[Uncertainty]) -> str:
    """`family` if knowing it could decide. Else `sampling`, or `both` if the estimates lie on both sides."""
    if any(demand.verdict(*family.bounds[demand.quantity]) != "undecided" for family in families):
        return "family"
    sides = {demand.quantity.under(family.estimate.member) >= demand.value for family in families}
    return "both" if len(sides) > 1 else "sampling"


def disagreeing(
    question: Question, plausible: Sequence[Uncertainty], requirement: Requirement | None
) -> tuple[Distribution, Distribution] | None:
    """The families with the lowest and the highest lower bound, if to know which is true would matter."""
    chief = question.chief
    low, *_, high = 2 * sorted(plausible, key=lambda family: family.bounds[chief][0])
    least, most = low.bounds[chief][0], high.bounds[chief][0]
    if requirement:
        matters = requirement.doubt in ("family", "both") and bool(
            question.demand and question.demand.at_least
        )
    else:
        matters = most > _MATTERS * least if isinstance(chief, Life) else 1 - least > _MATTERS * (1 - most)
    return (low.estimate.member, high.estimate.member) if matters and low is not high else None


def overall(groups: Sequence[Requirement]) -> Requirement | None:
    """The requirement is to hold in every group. `units` is then the most that an undecided group needs."""
    if len(groups) < 2:
        return groups[0] if groups else None
    verdicts = {group.verdict for group in groups}
    verdict = next(word for word in ("refuted", "undecided", "shown") if word in verdicts)
    open_ = [group for group in groups if group.verdict == verdict]
    doubts, units = {group.doubt for group in open_}, {}
    for name in dict.fromkeys(name for group in open_ for name in group.units):
        sizes = [group.units.get(name) for group in open_]
        units[name] = None if None in sizes else max(size or 0 for size in sizes)
    basis = "bounds" if any(group.basis == "bounds" for group in open_) else open_[0].basis
    return replace(open_[0], doubt=doubts.pop() if len(doubts) == 1 else "both", units=units, basis=basis)
