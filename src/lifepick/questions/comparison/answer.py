"""The whole answer for one data set or its groups or modes: fits, tests, bounds, and the requirement."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from lifepick.basics.progress import progress_bar
from lifepick.data.lifedata import LifeData
from lifepick.families import Family
from lifepick.questions.comparison import remarks
from lifepick.questions.comparison.bootstrap import Design, affordable
from lifepick.questions.comparison.bounds import typical_reliability
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Choice, Evidence
from lifepick.questions.comparison.groups import Bounding, criteria
from lifepick.questions.comparison.modes import by_mode
from lifepick.questions.comparison.quantities import Question, Reliability
from lifepick.questions.comparison.requirement import disagreeing, overall
from lifepick.questions.comparison.results import Comparison, FamilyFit, Group, Separation
from lifepick.questions.comparison.separation import separation
from lifepick.reading import Reading


def _common_fits(choice: Choice, groups: Sequence[Group]) -> dict[str, FamilyFit]:
    """The tests beside the fits, or beside the sums over groups. Families with no fit come last."""
    evidence, fits = choice.evidence, {}
    for family, test in choice.tests.items():
        if evidence.has_fit(family):
            size, n = len(evidence.groups) * len(family.parameters), sum(g.data.n for g in evidence.groups)
            fit = (
                groups[0].fits[family.name]
                if len(groups) == 1
                else criteria(evidence.loglik(family), size, n)
            )
            fits[family.name] = replace(fit, p_fit=test.p_fit, p_rivals=test.p_rivals)
    for group in groups:
        fits |= {name: fit for name, fit in group.fits.items() if fit.loglik is None and name not in fits}
    return fits


def _separations(
    group: Fitted, result: Comparison, advance: Callable[[int], object] | None
) -> tuple[Separation | None, Separation | None]:
    """Of the best two families, and of the two that disagree on the chief quantity, if that matters."""
    members = [fit._member for fit in result.fits.values() if fit._member]
    failing = result.failures / result.n
    if len(members) < 2:
        return None, None
    best_two = separation(group.design, members[0], members[1], failing, advance)
    plausible = [found for name in result.plausible if (found := result.fits[name]._uncertainty)]
    trusted = plausible and result._trusted and result.bounds[result._question.chief.name].family
    if not trusted or not (pair := disagreeing(result._question, plausible, result.requirement)):
        return best_two, None
    if set(pair) == set(members[:2]):
        return best_two, replace(best_two, families=[member.family.name for member in pair])
    return best_two, separation(group.design, *pair, failing, advance)


def _with_reliability(question: Question, data: LifeData) -> Question:
    """Without a fit, data say most about a reliability. So one is added, unless the user has named one."""
    if any(isinstance(q, Reliability) for q in question.quantities) or not (
        typical := typical_reliability(data, question.age)
    ):
        return question
    chief = question.chief if question.chose else typical
    return replace(question, quantities=(*question.quantities, typical), chief=chief)


def answer(
    reading: Reading,
    candidates: list[Family],
    question: Question,
    replications: int | None,
    seed: int,
    progress: bool = False,
) -> Comparison:
    def of_mode(own: Reading, each: Question, simulate: bool) -> Comparison:
        return _one_family(own, candidates, each, replications if simulate else 0, seed, progress, True)

    if reading.modes:
        return by_mode(reading, question, of_mode)
    return _one_family(reading, candidates, question, replications, seed, progress)


def _one_family(
    reading: Reading,
    candidates: list[Family],
    question: Question,
    replications: int | None,
    seed: int,
    progress: bool,
    is_mode: bool = False,
) -> Comparison:
    """One family is true for all the units, or for each group with parameters of its own."""
    data = reading.data.grouped()
    parts = {label: group.grouped() for label, group in reading.groups.items()} or {"": data}
    fitted = {
        label: Fitted.of(part, candidates, Design.like(part, seed, label)).at_age(question.age)
        for label, part in parts.items()
    }
    evidence = Evidence.of(list(fitted.values()))
    designs = [group.design for group in evidence.groups]
    samples = (affordable(designs) if replications is None else replications) if evidence.families else 0
    if not (is_mode or any(group.estimates and not group.unconstrained for group in fitted.values())):
        question = _with_reliability(question, data)
    with progress_bar("testing", samples * len(designs) * len(evidence.families), progress) as advance:
        choice = evidence.choice(samples, question.screen, advance)
    rivals = choice.counted if len(fitted) > 1 else list(evidence.families)
    with progress_bar("calibrating", None, progress) as advance:
        bounding = Bounding(choice, rivals, question, samples, advance)
        groups = {label: bounding.group(group) for label, group in fitted.items()}
    first = next(iter(groups.values()))
    routine = remarks.on_simulation(choice, samples, replications is None)
    result = Comparison(
        n=data.n,
        failures=data.failures,
        best=next((family.name for family in evidence.families if evidence.has_fit(family)), None),
        plausible=[family.name for family in choice.plausible],
        no_candidate_fits=choice.none_fits,
        fits=_common_fits(choice, list(groups.values())),
        censoring=first.censoring if len({g.censoring for g in groups.values()}) == 1 else "each group's own",
        selection={family.name: test.picked for family, test in choice.tests.items() if test.picked},
        separation=None,
        replications=samples,
        simulated_n=sum(design.n for design in designs) if samples else None,
        seed=seed,
        notes=[
            *data.notes,
            *remarks.notes(fitted, evidence, choice.tests, groups, samples, reading.unit),
            *routine,
        ],
        read=reading.read,
        warnings=[*reading.warnings, *remarks.warnings(fitted, choice)],
        confidence=question.confidence,
        bounds=first.bounds if len(groups) == 1 else {},
        borderline=[f.name for f in choice.counted if f not in choice.plausible and evidence.has_fit(f)],
        requirement=overall([group.requirement for group in groups.values() if group.requirement]),
        disagreement=None,
        groups=groups if reading.groups else {},
        modes={},
        observed=first.observed if len(groups) == 1 else {},
        unit=reading.unit,
        age=question.age or None,
        _data=data,
        _families={family.name: family for family in candidates},
        _counted=[family.name for family in choice.counted],
        _question=question,
        _observed=first._observed,
        _trusted=choice.trusted,
        _reading=reading,
        _whole=None,
        _routine=routine,
    )
    if len(groups) > 1 or is_mode:
        return result
    with progress_bar("counting units", None, progress) as advance:
        best_two, disagreement = _separations(evidence.groups[0], result, advance if samples else None)
    return replace(result, separation=best_two, disagreement=disagreement)
