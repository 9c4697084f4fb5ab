"""A comparison for each failure mode, with the others censored, and from those the whole unit's answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.questions.comparison.bounds import distribution_free, extrapolation, observed_bounds
from lifepick.questions.comparison.observed import observe
from lifepick.questions.comparison.quantities import Quantity, Question
from lifepick.questions.comparison.requirement import decided
from lifepick.questions.comparison.results import Bound, Comparison, Mode, Requirement
from lifepick.questions.comparison.whole import Part, WholeUnit, under_families, whichever, without_family
from lifepick.reading import Reading

FEWEST_FAILURES = 3  # of a mode that is bounded by families; their bounds are not measured for fewer
_MOST_FOUND_FAILED = 0.2  # the share of the units at their first inspection, beyond which the middle is crude
_MIDDLE = "A unit that failed in an interval is taken to have escaped the other modes until its middle."
Compare = Callable[[Reading, Question, bool], Comparison]  # the last says whether to simulate


def _mode(found: Comparison) -> Mode:
    """Families bound a mode only if it has enough failures, and one of them fits."""
    bounds = found.bounds
    if found.failures < FEWEST_FAILURES or not found._trusted:
        bounds = {q.name: distribution_free(q, found._observed) for q in found._question.quantities}
    shared = ("n", "failures", "best", "plausible", "no_candidate_fits", "fits", "observed", "censoring")
    return Mode(**{name: getattr(found, name) for name in shared}, bounds=bounds, _comparison=found)


def _parts(reading: Reading, modes: dict[str, Mode], question: Question) -> dict[str, list[Part]]:
    """A part for each family of each mode. Modes with no family make one, under the commonest one's name."""
    parts, rest = {}, []
    for name, mode in modes.items():
        if mode.bounds[question.chief.name].family:
            parts[name] = under_families(mode._comparison._allowed(mode), question.age)
        else:
            rest.append(name)
    if rest:
        data = reading.data.only(np.any([reading.modes[name] for name in rest], axis=0))
        parts[max(rest, key=lambda name: modes[name].failures)] = [
            without_family(data, question.confidence, question.age)
        ]
    return parts


def _bound(quantity: Quantity, whole: WholeUnit, limiting: dict[str, Mode], data: LifeData) -> Bound:
    lower, upper = whole.bounds(quantity)
    time = quantity.point(lower)[0]
    name, mode = list(limiting.items())[whole.limiting(time)]
    beyond = extrapolation(quantity.age + time, quantity.age + time, data) if lower else None
    return Bound(lower, upper if upper < np.inf else None, mode.bounds[quantity.name].family, beyond, name)


def _remarks(modes: dict[str, Mode], kind: str) -> Iterator[str]:
    """What holds for every mode is said once."""
    said = {name: getattr(mode._comparison, kind) for name, mode in modes.items()}
    said = {name: lines for name, lines in said.items() if modes[name].failures >= FEWEST_FAILURES}
    for line in dict.fromkeys(line for lines in said.values() for line in lines):
        names = [name for name, lines in said.items() if line in lines]
        yield line if len(names) == len(modes) else f"for mode {', '.join(names)}, {line}"


def by_mode(reading: Reading, question: Question, compare: Compare) -> Comparison:
    data, each = reading.data.grouped(), replace(question, demand=None, modes=len(reading.modes))
    modes = {}
    for name, rows in reading.modes.items():
        own = Reading(replace(reading.data.only(rows), notes=()), reading.read, unit=reading.unit)
        modes[name] = _mode(compare(own, each, own.data.failures >= FEWEST_FAILURES))
    parts, observed = _parts(reading, modes, question), observe(data, question.confidence, question.age)
    whole = WholeUnit([whichever(families) for families in parts.values()])
    bounds = {
        q.name: _bound(q, whole, {name: modes[name] for name in parts}, data) for q in question.quantities
    }
    has_families = any(mode.bounds[question.chief.name].family for mode in modes.values())
    if not has_families:
        bounds = {q.name: distribution_free(q, observed) for q in question.quantities}
    first, requirement = max(modes.values(), key=lambda mode: mode.failures)._comparison, None
    if demand := question.demand:
        bound = bounds[demand.quantity.name] if has_families else None
        verdict, basis = decided(demand, observed, bound, len(first._families))
        by_best = WholeUnit([families[0] for families in parts.values()]).bounds(demand.quantity)
        doubt = "sampling" if demand.verdict(*by_best) == "undecided" else "family"
        requirement = Requirement(str(demand), verdict, None if basis else doubt, {}, basis)
    notes = [*data.notes, *_remarks(modes, "notes")]
    warnings = [*reading.warnings, *_remarks(modes, "warnings")]
    if len(modes) > 1 and not (data.is_exact | data.is_right).all():
        if data.count[data.is_left].sum() > _MOST_FOUND_FAILED * data.n:
            warnings.append(f"{_MIDDLE} Many had failed when first seen, so trust only the data alone.")
        else:
            notes.append(_MIDDLE)
    tested = [mode.no_candidate_fits for mode in modes.values() if mode.no_candidate_fits is not None]
    return replace(
        first,
        failures=data.failures,
        best=None,
        plausible=[],
        borderline=[],
        no_candidate_fits=any(tested) if tested else None,
        fits={},
        censoring="each mode's own",
        selection={},
        notes=notes,
        warnings=warnings,
        bounds=bounds,
        observed=observed_bounds(question, observed),
        requirement=requirement,
        modes=modes,
        _data=data,
        _counted=[],
        _question=question,
        _observed=observed,
        _trusted=True,
        _routine=list(_remarks(modes, "_routine")),
        _reading=reading,
        _whole=whole if has_families else None,
    )
