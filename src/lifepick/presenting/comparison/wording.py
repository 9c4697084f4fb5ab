"""The answer in words, for the terminal and the page alike."""

from __future__ import annotations

import math
from collections.abc import Iterable

from lifepick.families import FAMILIES
from lifepick.questions.comparison.bootstrap import rejects
from lifepick.questions.comparison.results import Comparison, FamilyFit


def figure(value: float | None, missing: str = "-", digits: int = 4) -> str:
    """Rounded, and with no exponent for everyday sizes."""
    if value is None or not math.isfinite(value):
        return missing
    text = f"{value:.{digits}g}"
    return f"{float(text):.0f}" if "e+" in text and float(text) < 1e9 else text


def probability(value: float | None) -> str:
    return "-" if value is None else "<0.001" if value < 0.0005 else f"{value:.3f}"


def _digits(low: float | None, high: float | None) -> int:
    """Enough to tell two values apart."""
    width = (high - low) / high if low and high and math.isfinite(high) else 1
    return min(max(4, 2 - math.floor(math.log10(max(width, 1e-12)))), 12) if width > 0 else 4


def with_interval(fit: FamilyFit, name: str) -> str:
    low, high = fit.intervals.get(name, (None, None))
    estimate = {**(fit.parameters or {}), **fit.life}[name]
    return "{} ({} to {})".format(
        *(figure(value, "open", _digits(low, high)) for value in (estimate, low, high))
    )


def _listed(names: Iterable[str], conjunction: str) -> str:
    *rest, last = (FAMILIES[name].label for name in names)
    return f"{', '.join(rest)} {conjunction} {last}" if rest else last


def _verdict(result: Comparison, best: str) -> str:
    units = f"these {result.n:,} units ({result.failures:,} failed)" if result.n > 1 else "this one unit"
    label, others = FAMILIES[best].label, [name for name in result.plausible if name != best]
    fitted = [name for name, fit in result.fits.items() if not fit.problem]
    if result.no_candidate_fits:
        return f"No candidate fits {units}: the goodness-of-fit test rejects each at 5%, even the {label}."
    if len(fitted) == 1:
        return f"Only the {label} was fitted to {units}, so there is nothing to compare it with."
    lowest = result.fits[best].aic or 0
    equal = [name for name in fitted if abs((result.fits[name].aic or 0) - lowest) < 1e-6]
    if len(equal) == len(fitted):
        return f"The {_listed(equal, 'and')} fit {units} equally well, so the data cannot choose."
    if others:
        return f"The {label} fits {units} best, but the data cannot rule out the {_listed(others, 'or')}."
    return f"The {label} fits {units} best, and the data rule out the {_listed(fitted[1:], 'and')} at 5%."


def _stakes(result: Comparison) -> str:
    advice = "for mixed failure modes or outliers before you use any of the lives below."
    if result.no_candidate_fits:
        return f"Look {advice}"
    if all(rejects(result.fits[name].p_fit) for name in result.plausible):
        return f"Yet the {_listed(result.plausible, 'and')} failed the goodness-of-fit test, so look {advice}"
    lives = sorted((result.fits[name].life["B1"], FAMILIES[name].label) for name in result.plausible)
    (low, lowest), (high, highest), best = lives[0], lives[-1], result.plausible[0]
    if high <= 1.001 * low:
        return f"Its B1 life, by which 1% fail, is {with_interval(result.fits[best], 'B1')}."
    doubt = (
        f"; the {FAMILIES[best].label} itself fails its goodness-of-fit test"
        if rejects(result.fits[best].p_fit)
        else ""
    )
    return (
        f"Among these, B1 life (by which 1% fail) runs from {figure(low)} under the {lowest} "
        f"to {figure(high)} under the {highest}{doubt}."
    )


def separation_sentence(result: Comparison) -> str:
    if not (found := result.separation):
        return ""
    pair, settled = f"the {_listed(found.families, 'from the')}", found.families[1] not in result.plausible
    if found.units is None and settled:
        return ""
    if found.method == "unknown":
        return f"How many units would tell {pair} could not be worked out."
    if found.units is None:
        return f"No practical number of units, censored like these, would tell {pair}."
    needs = f"{found.pcs:.0%} of the time takes about {found.units:,} units"
    if settled:
        return f"In a new test, telling {pair} {needs}."
    if found.units <= result.n:
        return f"Telling {pair} {needs}; you have that many, but this sample did not decide."
    return f"Telling {pair} {needs}, some {float(f'{found.units - result.n:.2g}'):,.0f} more than you have."


def summary(result: Comparison) -> str:
    if result.best is None:
        problem = next(iter(result.fits.values())).problem
        return (
            f"No family can be fitted to these data ({result.failures:,} of {result.n:,} failed): {problem}."
        )
    sentences = [_verdict(result, result.best), _stakes(result)]
    if (
        result.separation
        and not result.no_candidate_fits
        and result.separation.families[1] in result.plausible
    ):
        sentences.append(separation_sentence(result))
    return " ".join(sentences)
