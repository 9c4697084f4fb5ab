"""What can be promised, and whether the requirement is met, in words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf

from lifepick.basics.words import in_series
from lifepick.data.units import with_unit
from lifepick.presenting.comparison.numbers import amount, figure, measured, named, percent, stated
from lifepick.questions.comparison.bounds import span, units_without_failure
from lifepick.questions.comparison.modes import FEWEST_FAILURES
from lifepick.questions.comparison.quantities import Demand, Life, Quantity
from lifepick.questions.comparison.results import Bound, Comparison, Group, Requirement
from lifepick.questions.comparison.sizing import POWER
from lifepick.reading.quoting import quote

Part = Comparison | Group
_DOUBTS: dict[str | None, str] = {
    "sampling": "sampling, not from the family",
    "family": "the family: some would decide it on their own",
    "both": "both sampling and the family",
}


def label(result: Comparison, name: str | None) -> str:
    return result._families[name].label if name else "-"


def labels(result: Comparison, names: Iterable[str], conjunction: str = "and") -> str:
    return in_series((label(result, name) for name in names), conjunction)


def trusted_bound(result: Comparison, part: Part, quantity: Quantity) -> Bound:
    """That of the families, or of the data alone if no family fits."""
    return part.bounds[quantity.name] if result._trusted else _from_data(part, quantity)


def _from_data(part: Part, quantity: Quantity) -> Bound:
    found = part.observed[quantity.name]
    return Bound(found.lower or 0.0, found.upper, None)


def chief(result: Comparison) -> Quantity:
    """What the user asked for. Failing that, the first life with a bound that can be trusted."""
    question = result._question
    parts: list[Part] = [*result.groups.values()] or [result]
    if question.chose or (result._trusted and not result.modes):
        return question.chief
    bounded = (q for q in question.quantities if all(trusted_bound(result, p, q).lower for p in parts))
    return next(bounded, question.chief)


def _time(result: Comparison, time: float) -> str:
    return with_unit(figure(time), result.unit)


def _value(result: Comparison, quantity: Quantity, value: float | None, bound: Bound) -> str:
    return measured(quantity, amount(quantity, value, (bound.lower, bound.upper)), result.unit)


def _subject(result: Comparison, quantity: Quantity) -> str:
    if not result.age:
        return named(quantity, result.unit)
    further = "the further " * isinstance(quantity, Life)
    return f"{further}{named(quantity, result.unit)} from age {_time(result, result.age)}"


def required(result: Comparison, demand: Demand) -> str:
    return stated(demand, result.unit) + (f" from age {_time(result, result.age)}" if result.age else "")


def _some_groups(names: list[str]) -> str:
    return f"{len(names)} groups" if names[5:] else f"group{'s' * (len(names) > 1)} {in_series(names)}"


def _weakest(result: Comparison, quantity: Quantity) -> tuple[str, Part, list[str]]:
    """The group whose upper bound is least, as words, and those with a lower bound that is lower still.

    A low lower bound may show only that a group has few failures.
    """
    if len(result.groups) < 2:
        return "", result, []
    bounds = {name: trusted_bound(result, group, quantity) for name, group in result.groups.items()}
    name = min(bounds, key=lambda name: (bounds[name].upper or inf, bounds[name].lower))
    vaguer = [other for other in bounds if bounds[other].lower < bounds[name].lower]
    return f" in {'group' if vaguer else 'the weakest group,'} {name}", result.groups[name], vaguer


def _doubts(result: Comparison, part: Part, quantity: Quantity, bound: Bound) -> Iterator[str]:
    judged = [mode._comparison for mode in result.modes.values() if mode.bounds[quantity.name].family]
    allowed = [found for own in judged for found in own._allowed(own)] or result._allowed(part)
    if any(found.method == "uncalibrated" for found in allowed):
        yield "It is uncalibrated, so its confidence may be less."
    first, last = span(part._data)
    if bound.extrapolation == "early":
        yield f"It extrapolates below the first failure, at {_time(result, first)}."
    elif bound.extrapolation:
        yield f"It extrapolates beyond the last time in the data, {_time(result, last)}."
    own = _from_data(part, quantity)
    if own.upper is not None and own.upper < bound.lower:
        most = _value(result, quantity, own.upper, own)
        yield f"But the data alone put it at {most} at most, so do not rely on it."


def _limiting(result: Comparison, bound: Bound) -> str:
    mode = result.modes[bound.mode or ""]
    if bound.family:
        return f"mode {quote(bound.mode)} limits it"
    cause = "has too few failures for a family" if mode.failures < FEWEST_FAILURES else "fits no family"
    return f"mode {quote(bound.mode)}, which {cause}, limits it"


def _no_bound(result: Comparison, quantity: Quantity, bound: Bound, where: str) -> str:
    if bound.mode:
        cause = _limiting(result, bound)
    elif bound.family:
        cause = f"under the {label(result, bound.family)} it may be near 0"
    else:
        cause = "too few units were watched at those ages to do without a family"
    return f"These data give no lower bound on {_subject(result, quantity)}{where}: {cause}."


def _bound(result: Comparison) -> Iterator[str]:
    quantity, demand = chief(result), result._question.demand
    where, part, vaguer = _weakest(result, quantity)
    bound = trusted_bound(result, part, quantity)
    setter, lower = label(result, bound.family), _value(result, quantity, bound.lower, bound)
    if demand and not demand.at_least and bound.upper is not None:
        lower += f" (and, with the same confidence, at most {_value(result, quantity, bound.upper, bound)})"
    subject = _subject(result, quantity)
    start = f"With {percent(result.confidence)} confidence {subject} is at least {lower}{where}"
    if not bound.lower:
        yield _no_bound(result, quantity, bound, where)
    elif bound.mode:
        families = "whichever families are true" if len(result._families) > 1 else "if the family is true"
        yield f"{start} for the whole unit, {families}; {_limiting(result, bound)}."
    elif bound.family is None:
        yield f"{start}, whatever the distribution."
    elif sum(bool(fit._uncertainty) for fit in part.fits.values()) == 1:
        yield f"{start}, if the {setter} is true."
    else:
        setter += ", which is borderline," * (bound.family in result.borderline)
        yield f"{start}, whichever of these families is true; the {setter} sets that bound."
    if bound.lower and (bound.family or bound.mode):
        yield from _doubts(result, part, quantity, bound)
    if vaguer:
        yield f"Less can be promised for {_some_groups(vaguer)}, whose bounds are wider."


def _sizes(result: Comparison, requirement: Requirement) -> str:
    if not (known := sorted((units, name) for name, units in requirement.units.items() if units)):
        return "No practical test like this one would decide it."
    (fewest, easiest), (most, hardest), each = known[0], known[-1], " a group" * (len(result.groups) > 1)
    sizes = f"about {fewest:,} units{each} if the fitted {label(result, easiest)} is true"
    if most > fewest:
        sizes += f", and {most:,} if the {label(result, hardest)} is"
    if hopeless := [name for name, units in requirement.units.items() if not units]:
        sizes += f"; no size was found for the {labels(result, hopeless, 'or')}"
    return f"To decide it {POWER:.0%} of the time, a test like this one needs {sizes}."


def _where(result: Comparison, verdict: str) -> str:
    named = [name for name, g in result.groups.items() if g.requirement and g.requirement.verdict == verdict]
    if len(named) == len(result.groups):
        return " in every group" if named else ""
    return f" in {_some_groups(named)}"


def _undecided(result: Comparison, requirement: Requirement, demand: Demand) -> str:
    """What follows the word: why, and what would decide it."""
    bound = result.bounds.get(demand.quantity.name)
    sizes = f" {_sizes(result, requirement)}" if requirement.units and result._trusted else ""
    if bound and result._trusted and (verdict := demand.verdict(bound.lower, bound.upper)) != "undecided":
        would = "show" if verdict == "shown" else "refute"
        return (
            f": the families would {would} it, but the data reach that far, and on their own do not.{sizes}"
        )
    if sizes or result._whole:
        return f", and the doubt comes from {_DOUBTS[requirement.doubt]}.{sizes}"
    if not demand.at_least:
        return "."
    time, share = demand.quantity.point(demand.value)
    units = units_without_failure(share, result.confidence)
    further = "a further " * bool(result.age)
    return f"; {units:,} units that all outlive {further}{_time(result, time)} would show it."


def _requirement(result: Comparison) -> Iterator[str]:
    requirement, demand = result.requirement, result._question.demand
    if not (requirement and demand):
        return
    verdict, quantity, by_data = requirement.verdict, demand.quantity, requirement.basis == "observed"
    start = f"The requirement {required(result, demand)} is {verdict}{_where(result, verdict)}"
    if verdict == "undecided":
        yield start + _undecided(result, requirement, demand)
        return
    start += " by the data alone" * by_data
    if not result.bounds:
        yield f"{start}."
        return
    bound = _from_data(result, quantity) if by_data else result.bounds[quantity.name]
    if (verdict == "shown") != demand.at_least:
        most = _value(result, quantity, bound.upper, bound)
        yield f"{start}: with {percent(result.confidence)} confidence it is at most {most}."
    elif bound.lower != trusted_bound(result, result, quantity).lower:
        least = _value(result, quantity, bound.lower, bound)
        yield f"{start}: whatever the distribution, it is at least {least}."
    else:
        yield f"{start}."


def _overruled(result: Comparison) -> Iterator[str]:
    """Of the groups that stay undecided although the families would decide."""
    demand, names = result._question.demand, []
    for name, group in result.groups.items() if demand and result._trusted and not result.bounds else ():
        assert demand and group.requirement
        bound = group.bounds[demand.quantity.name]
        if group.requirement.verdict == "undecided" != demand.verdict(bound.lower, bound.upper):
            names.append(name)
    if names:
        yield f"In {_some_groups(names)} the families would decide it, but the data alone do not."


def sentences(result: Comparison) -> list[str]:
    return [*_bound(result), *_requirement(result), *_overruled(result)]
