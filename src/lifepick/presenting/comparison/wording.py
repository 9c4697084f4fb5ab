"""The answer in words, for the terminal and the page alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lifepick.basics.words import in_series
from lifepick.presenting.comparison.numbers import amount, figure, percent
from lifepick.questions.comparison.bootstrap import rejects
from lifepick.questions.comparison.bounds import span, units_without_failure
from lifepick.questions.comparison.results import Bound, Comparison, Group, Requirement
from lifepick.questions.comparison.sizing import POWER

_PRACTICAL = 100  # times the size of the test in hand
_ADVICE = "for mixed failure modes or outliers"
_DOUBTS: dict[str | None, str] = {
    "sampling": "sampling, not from the family",
    "family": "the family: some would decide it on their own",
    "both": "both sampling and the family",
}


def label(result: Comparison, name: str | None) -> str:
    return result._families[name].label if name else "-"


def _listed(result: Comparison, names: Iterable[str], conjunction: str = "and") -> str:
    return in_series((label(result, name) for name in names), conjunction)


def _units(result: Comparison) -> str:
    groups = f" in {len(result.groups)} groups" if len(result.groups) > 1 else ""
    return (
        f"these {result.n:,} units{groups} ({result.failures:,} failed)" if result.n > 1 else "this one unit"
    )


def _weakest(result: Comparison) -> tuple[str, Comparison | Group]:
    """Where the chief quantity's lower bound is least, as words that follow it, and that group."""
    if result.bounds:
        return "", result
    chief = result._question.chief.name
    name = min(result.groups, key=lambda name: result.groups[name].bounds[chief].lower)
    return f" in the weakest group, {name}", result.groups[name]


def _doubts(result: Comparison, part: Comparison | Group, bound: Bound) -> Iterator[str]:
    if any(part.fits[name].calibration == "uncalibrated" for name in result._counted):
        yield "It is uncalibrated, so its confidence may be less."
    first, last = span(part._data)
    if bound.extrapolation == "early":
        yield f"It extrapolates below the first failure, at {figure(first)}."
    elif bound.extrapolation:
        yield f"It extrapolates beyond the last time in the data, {figure(last)}."


def _bound(result: Comparison) -> Iterator[str]:
    chief, (where, part) = result._question.chief, _weakest(result)
    bound, demand = part.bounds[chief.name], result._question.demand
    setter, lower = label(result, bound.family), amount(chief, bound.lower, (bound.lower, bound.upper))
    if demand and not demand.at_least and bound.upper is not None:
        lower += f" (and, with the same confidence, at most {amount(chief, bound.upper)})"
    start = f"With {percent(result.confidence)} confidence {chief.name} is at least {lower}{where}"
    if not bound.lower:
        cause = (
            f"under the {setter} it may be near 0"
            if bound.family
            else "that would take a regular fit of every candidate"
        )
        yield f"These data give no lower bound on {chief.name}{where}: {cause}."
    elif bound.family is None:
        yield f"{start}, whatever the distribution."
    elif sum(bool(fit._uncertainty) for fit in part.fits.values()) == 1:
        yield from (f"{start}, if the {setter} is true.", *_doubts(result, part, bound))
    else:
        setter += ", which is borderline," * (bound.family in result.borderline)
        yield f"{start}, whichever of these families is true; the {setter} sets that bound."
        yield from _doubts(result, part, bound)


def _verdict(result: Comparison, best: str) -> str:
    units, name = _units(result), label(result, best)
    fitted = [other for other, fit in result.fits.items() if fit.loglik is not None]
    if best not in result.plausible:
        unfitted = _listed(result, (other for other in result._counted if other not in fitted))
        return (
            f"Of the families that have a fit to {units}, the {name} is the best, but the data rule it out "
            f"at 5% in favour of the {unfitted}, whose likelihood has no single maximum."
        )
    if len(fitted) == 1 < len(result.fits):
        return f"Of the candidates, only the {name} has a fit to {units}."
    if len(fitted) == 1:
        return f"Only the {name} was fitted to {units}, so there is nothing to compare it with."
    lowest = result.fits[best].aic or 0
    if all(abs((result.fits[other].aic or 0) - lowest) < 1e-6 for other in fitted):
        return f"The {_listed(result, fitted)} fit {units} equally well, so the data cannot choose."
    if others := result.plausible[1:]:
        rest = f"but the data cannot rule out the {_listed(result, others, 'or')}"
    else:
        rest = f"and the data rule out the {_listed(result, fitted[1:])} at 5%"
    if close := result.borderline:
        rest += f"; the {_listed(result, close)} {'are' if close[1:] else 'is'} borderline"
    return f"The {name} fits {units} best, {rest}."


def _misfit(result: Comparison, best: str) -> Iterator[str]:
    if result.plausible and all(rejects(result.fits[name].p_fit) for name in result.plausible):
        failed = _listed(result, result.plausible)
        yield f"Yet the {failed} failed the goodness-of-fit test, so look {_ADVICE} before you trust a bound."
    elif rejects(result.fits[best].p_fit):
        yield f"The {label(result, best)} itself fails its goodness-of-fit test."


def _sizes(result: Comparison, requirement: Requirement) -> str:
    if not (known := sorted((units, name) for name, units in requirement.units.items() if units)):
        return "No practical test like this one would decide it."
    (fewest, easiest), (most, hardest), each = known[0], known[-1], " a group" * (len(result.groups) > 1)
    sizes = f"about {fewest:,} units{each} if the fitted {label(result, easiest)} is true"
    if most > fewest:
        sizes += f", and {most:,} if the {label(result, hardest)} is"
    if hopeless := [name for name, units in requirement.units.items() if not units]:
        sizes += f"; no size was found for the {_listed(result, hopeless, 'or')}"
    return f"To decide it {POWER:.0%} of the time, a test like this one needs {sizes}."


def _where(result: Comparison, verdict: str) -> str:
    named = [name for name, g in result.groups.items() if g.requirement and g.requirement.verdict == verdict]
    if len(named) == len(result.groups):
        return " in every group" if named else ""
    return f" in group{'s' * (len(named) > 1)} {in_series(named)}"


def _requirement(result: Comparison) -> Iterator[str]:
    requirement, demand = result.requirement, result._question.demand
    if not (requirement and demand):
        return
    verdict, quantity = requirement.verdict, demand.quantity
    start = f"The requirement {requirement.statement} is {verdict}{_where(result, verdict)}"
    if verdict == "refuted" and result.bounds and demand.at_least:
        upper = amount(quantity, result.bounds[quantity.name].upper)
        yield f"{start}: with {percent(result.confidence)} confidence {quantity.name} is at most {upper}."
    elif verdict == "undecided" and requirement.units:
        yield f"{start}, and the doubt comes from {_DOUBTS[requirement.doubt]}. {_sizes(result, requirement)}"
    elif verdict == "undecided" and demand.at_least:
        time, share = quantity.point(demand.value)
        units = units_without_failure(share, result.confidence)
        yield f"{start}; {units:,} units that all outlive {figure(time)} would show it."
    else:
        yield f"{start}."


def _disagreement(result: Comparison) -> Iterator[str]:
    if not (found := result.disagreement):
        return
    chief, high = result._question.chief, result.fits[found.families[1]]._uncertainty
    assert high
    lowest, highest = (label(result, name) for name in found.families)
    gain = f"Under the {highest} alone the bound would be {amount(chief, high.bounds[chief][0])}"
    if found.method == "unknown":
        yield f"{gain}."
    elif found.units is None or found.units > _PRACTICAL * max(result.n, 100):
        yield f"{gain}, but no practical test like this one would tell it from the {lowest}."
    else:
        needs = f"{found.pcs:.0%} of the time takes about {found.units:,} units"
        unlucky = ", though this sample did not decide" * (found.units <= result.n)
        yield f"{gain}; telling it from the {lowest} {needs}{unlucky}."


def _sentences(result: Comparison) -> Iterator[str]:
    if result.no_candidate_fits and _weakest(result)[1].bounds[result._question.chief.name].family:
        yield f"No candidate fits {_units(result)}, so no bound can be trusted."
        yield f"The goodness-of-fit test rejects each at 5%; look {_ADVICE} before you use the lives below."
        if result.requirement:
            yield f"For the same reason the requirement {result.requirement.statement} is undecided."
        return
    yield from _bound(result)
    yield from _requirement(result)
    if result.best is None:
        problem = next(iter(result.fits.values())).problem
        failed = f"{result.failures:,} of {result.n:,} failed"
        yield f"No family can be fitted to these data ({failed}): {problem}."
        return
    yield _verdict(result, result.best)
    yield from _misfit(result, result.best)
    yield from _disagreement(result)


def summary(result: Comparison) -> str:
    return " ".join(_sentences(result))


def remarks(result: Comparison) -> list[str]:
    """Why a family has no fit or needs caution, and then the notes; each ends with a full stop."""
    lines: list[str] = []
    parts: dict[str, Comparison | Group] = {f" in group {name}": g for name, g in result.groups.items()}
    for where, part in {"": result, **parts}.items():
        problems: dict[str, list[str]] = {}
        for name, fit in part.fits.items():
            if fit.problem and not (where and result.fits[name].problem):
                kept = (
                    "; the bounds allow for it all the same"
                    if name in result._counted
                    else "; it is ruled out"
                )
                kept *= bool(fit._uncertainty) and fit.loglik is None
                problems.setdefault(fit.problem.rstrip(".") + kept, []).append(name)
        lines += [f"{', '.join(names)}{where}: {problem}" for problem, names in problems.items()]
    return [f"{line.rstrip('.')}." for line in (*lines, *result.notes)]
