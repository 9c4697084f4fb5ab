"""The answer in words, for the terminal and the page alike."""

from __future__ import annotations

import math
from collections.abc import Iterable

from lifepick.comparison.results import CompareResult, FamilyFit
from lifepick.families import FAMILIES


def figure(value: float | None, missing: str = "-", digits: int = 4) -> str:
    """Rounded, and with no exponent for everyday sizes."""
    if value is None or not math.isfinite(value):
        return missing
    text = f"{value:.{digits}g}"
    return f"{float(text):.0f}" if "e+" in text and float(text) < 1e9 else text


def probability(value: float | None) -> str:
    return "-" if value is None else "<0.001" if value < 0.0005 else f"{value:.3f}"


def with_interval(fit: FamilyFit, name: str) -> str:
    low, high = fit.intervals.get(name, (None, None))
    estimate = {**(fit.parameters or {}), **fit.life}[name]
    width = (high - low) / estimate if low and high and estimate else 1
    digits = min(max(4, 2 - math.floor(math.log10(max(width, 1e-9)))), 9)  # enough to tell the ends apart
    return "{} ({} to {})".format(*(figure(value, "open", digits) for value in (estimate, low, high)))


def _listed(names: Iterable[str], conjunction: str) -> str:
    *rest, last = (FAMILIES[name].label for name in names)
    return f"{', '.join(rest)} {conjunction} {last}" if rest else last


def _verdict(result: CompareResult, best: str) -> str:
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


def _stakes(result: CompareResult) -> str:
    if result.no_candidate_fits:
        return "Look for mixed failure modes or outliers before you use any of the lives below."
    lives = sorted((result.fits[name].life["B1"], FAMILIES[name].label) for name in result.plausible)
    (low, lowest), (high, highest) = lives[0], lives[-1]
    if len(lives) == 1:
        return f"Its B1 life, by which 1% fail, is {with_interval(result.fits[result.plausible[0]], 'B1')}."
    return (
        f"Among these, B1 life (by which 1% fail) runs from {figure(low)} under the {lowest} "
        f"to {figure(high)} under the {highest}."
    )


def separation_sentence(result: CompareResult) -> str:
    if not (found := result.separation):
        return ""
    pair = f"the {_listed(found.families, 'from the')}"
    if found.method == "unknown":
        return f"How many units would tell {pair} could not be worked out."
    if found.units is None:
        return f"No practical number of units, censored like these, would tell {pair}."
    if found.families[1] not in result.plausible:
        return f"A test planned to tell {pair} {found.pcs:.0%} of the time needs about {found.units:,} units."
    more = f"{found.units - result.n:,} more than you have" if found.units > result.n else "which you have"
    return f"Telling {pair} {found.pcs:.0%} of the time takes about {found.units:,} units, {more}."


def summary(result: CompareResult) -> str:
    if result.best is None:
        problem = next(iter(result.fits.values())).problem
        return (
            f"No family can be fitted to these data ({result.failures:,} of {result.n:,} failed): {problem}."
        )
    sentences = [_verdict(result, result.best), _stakes(result)]
    if result.separation and not result.no_candidate_fits:
        sentences.append(separation_sentence(result))
    return " ".join(sentences)
