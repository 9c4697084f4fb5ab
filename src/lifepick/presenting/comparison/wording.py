"""The answer in words, for the terminal and the page alike. `promise` has the bound and the requirement."""

from __future__ import annotations

from collections.abc import Iterator

from lifepick.basics.words import in_series
from lifepick.presenting.comparison import promise
from lifepick.presenting.comparison.numbers import amount, measured
from lifepick.presenting.comparison.promise import label, labels
from lifepick.questions.comparison.bootstrap import rejects
from lifepick.questions.comparison.modes import FEWEST_FAILURES
from lifepick.questions.comparison.results import Comparison, Group

_PRACTICAL = 100  # times the size of the test in hand
_ADVICE = "for mixed failure modes or outliers"


def _units(result: Comparison) -> str:
    groups = f" in {len(result.groups)} groups" if len(result.groups) > 1 else ""
    return (
        f"these {result.n:,} units{groups} ({result.failures:,} failed)" if result.n > 1 else "this one unit"
    )


def _verdict(result: Comparison, best: str) -> str:
    units, name = _units(result), label(result, best)
    fitted = [other for other, fit in result.fits.items() if fit.loglik is not None]
    if best not in result.plausible:
        unfitted = labels(result, (other for other in result._counted if other not in fitted))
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
        return f"The {labels(result, fitted)} fit {units} equally well, so the data cannot choose."
    if others := result.plausible[1:]:
        rest = f"but the data cannot rule out the {labels(result, others, 'or')}"
    else:
        rest = f"and the data rule out the {labels(result, fitted[1:])} at 5%"
    if close := result.borderline:
        rest += f"; the {labels(result, close)} {'are' if close[1:] else 'is'} borderline"
    return f"The {name} fits {units} best, {rest}."


def _misfit(result: Comparison, best: str) -> Iterator[str]:
    if result.plausible and all(rejects(result.fits[name].p_fit) for name in result.plausible):
        failed = labels(result, result.plausible)
        yield f"Yet the {failed} failed the goodness-of-fit test, so look {_ADVICE} before you trust a bound."
    elif rejects(result.fits[best].p_fit):
        yield f"The {label(result, best)} itself fails its goodness-of-fit test."


def _disagreement(result: Comparison) -> Iterator[str]:
    if not (found := result.disagreement):
        return
    chief, high = result._question.chief, result.fits[found.families[1]]._uncertainty
    assert high
    lowest, highest = (label(result, name) for name in found.families)
    bound = measured(chief, amount(chief, high.bounds[chief][0]), result.unit)
    gain = f"Under the {highest} alone the bound would be {bound}"
    if found.method == "unknown":
        yield f"{gain}."
    elif found.units is None or found.units > _PRACTICAL * max(result.n, 100):
        yield f"{gain}, but no practical test like this one would tell it from the {lowest}."
    else:
        needs = f"{found.pcs:.0%} of the time takes about {found.units:,} units"
        unlucky = ", though this sample did not decide" * (found.units <= result.n)
        yield f"{gain}; telling it from the {lowest} {needs}{unlucky}."


def lead(result: Comparison) -> list[str]:
    """What can be promised, and the verdict on the requirement."""
    sentences = promise.sentences(result)
    if result._trusted:
        return sentences
    which = "No candidate" if result.no_candidate_fits else "None of the plausible families"
    return [f"{which} fits {_units(result)}, so only bounds that need no family can be trusted.", *sentences]


def on_families(result: Comparison) -> Iterator[str]:
    if result.modes or not result._trusted:
        return
    if result.best is None:
        problem = next(iter(result.fits.values())).problem
        failed = f"{result.failures:,} of {result.n:,} failed"
        yield f"No family can be fitted to these data ({failed}): {problem}."
        return
    yield _verdict(result, result.best)
    yield from _misfit(result, result.best)
    yield from _disagreement(result)


def summary(result: Comparison) -> str:
    return " ".join([*lead(result), *on_families(result)])


def next_steps(result: Comparison) -> Iterator[str]:
    """The most useful first."""
    reading, question = result._reading, result._question
    if reading.from_dates and (question.chose or question.age):
        yield "Ages from dates are in days. Write 30y for 30 years, and give --unit years to see years."
    misfits = not result._trusted or (result.best and rejects(result.fits[result.best].p_fit))
    if misfits and reading.possible_modes and not result.groups:
        options = in_series(reading.possible_modes[:3], "or")
        yield f"The units may fail in several ways. To give each way a family of its own, try {options}."
    elif not result._trusted:
        yield f"Look {_ADVICE} in the plots of --report; if you know why each unit failed, see --mode."
    limiting = result.modes.get(result.bounds[question.chief.name].mode or "") if result.modes else None
    if limiting and limiting.failures < FEWEST_FAILURES:
        yield "If a rare mode has the same cause as another, give both one name in the file."
    if not question.chose:
        yield "Ask for a reliability with --at, or decide a requirement with --require, as 'B10>=500'."


def remarks(result: Comparison, routine: bool = True) -> list[str]:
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
    lines += [note for note in result.notes if routine or note not in result._routine]
    return [f"{line.rstrip('.')}." for line in lines]
