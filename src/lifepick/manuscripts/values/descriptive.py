"""Tables of the summary statistics of a paper's data."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from lifepick.audit.confirmation import Agreement, confirms, miss
from lifepick.audit.readings.rounding import WITHIN_ROUNDING, scatter_from, steps_of, unrounded
from lifepick.manuscripts.values.context import Context, Meaning, Reading
from lifepick.manuscripts.values.evaluating import Evaluator, agrees, is_near
from lifepick.manuscripts.values.grid import Grid, Number
from lifepick.manuscripts.values.words import key, says, statistic_in

_M2, _M3, _M4 = (f"mean((sample - mean(sample))**{order})" for order in (2, 3, 4))
_N = "len(sample)"
_VARIANCES = [f"{_M2} * {_N} / ({_N} - 1)", _M2]
_SDS = [f"sqrt({variance})" for variance in _VARIANCES]
_SKEWNESS = [f"{_M3} / {sd}**3" for sd in reversed(_SDS)]
_KURTOSIS = [f"{_M4} / ({variance})**2" for variance in reversed(_VARIANCES)]
_EXCESS = f"(({_N} + 1) * ({_KURTOSIS[0]} - 3) + 6) * ({_N} - 1) / ({_N} - 2) / ({_N} - 3)"


def _quantiles(level: float) -> list[str]:
    return [f"sample_quantile(sample, {level}, {kind})" for kind in (7, 6, 2, 5, 1, 4, 8, 9, 3)]


# The usual convention comes first.
_EXPRESSIONS = {
    "n": [_N],
    "min": ["min(sample)"],
    "max": ["max(sample)"],
    "range": ["max(sample) - min(sample)"],
    "median": _quantiles(0.5),
    "q1": _quantiles(0.25),
    "q3": _quantiles(0.75),
    "iqr": [f"{high} - {low}" for high, low in zip(_quantiles(0.75), _quantiles(0.25), strict=True)],
    "mean": ["mean(sample)"],
    "variance": _VARIANCES,
    "sd": _SDS,
    "cv": [f"{percent}{sd} / mean(sample)" for percent in ("", "100 * ") for sd in _SDS],
    "skewness": [*_SKEWNESS, f"{_SKEWNESS[0]} * sqrt({_N} * ({_N} - 1)) / ({_N} - 2)"],
    "kurtosis": [*_KURTOSIS, *(f"{one} - 3" for one in _KURTOSIS), _EXCESS, f"{_EXCESS} + 3"],
}
_HEADINGS = {
    "n": r"(no|number)?obs(ervations)?|count",
    "min": r"min(im(um|o))?",
    "max": r"max(im(um|o))?",
    "range": r"range",
    "q1": r"(1st|first|lower)q(u|uartile)?|q(uartile)?1|[pq]?25(th)?(percentile)?",
    "median": r"q2|[pq]?50(th)?(percentile)?",
    "q3": r"(3rd|third|upper)q(u|uartile)?|q(uartile)?3|[pq]?75(th)?(percentile)?",
    "sd": r"st(an)?d(ard)?dev\w*",
}
_OF_EVERY_TIME = {"mean", "variance", "sd", "cv"}
_MANY_CONVENTIONS = {"skewness", "kurtosis"}  # more than we list
_CAPTION = r"(?i)descri|summary|\bdata|dados|datos"
_FEWEST_STATISTICS = 3
_ONLY_NEAR = "it is near ours, and our copy of the data may differ a little from theirs"
_NO_DATA = "it is of none of the complete data sets that we have"


def _statistic(word: str) -> str:
    name = key(word)
    own = (statistic for statistic, spellings in _HEADINGS.items() if re.fullmatch(spellings, name))
    found = "n" if says("size", name) else next(own, statistic_in("distribution", name)[0])
    return found if found in _EXPRESSIONS else ""


def _lines(grid: Grid) -> list[dict[Number, str]]:
    """The statistics of each data set, which has a row or a column."""
    lines: dict[tuple[str, ...], dict[Number, str]] = {}
    for number in grid.numbers:
        named = {word: name for word in number.words if (name := _statistic(word))}
        if len(named) == 1 and not number.place and number.printed.is_plain:
            others = (word for word in number.words if word not in named)
            lines.setdefault((*others, *number.settings.values()), {})[number] = min(named.values())
    return list(lines.values())


class _Sample:
    def __init__(self, name: str, times: list[float], evaluate: Evaluator):
        self.name, self._times, self._evaluate = name, np.array(times), evaluate
        self.value = cache(lambda source: evaluate(source, sample=self._times))

    def reach(self, source: str) -> float:
        """How far the statistic may lie from that of data which round to these, or were cut off."""
        values = [self._evaluate(source, sample=x) for x in unrounded(self._times, steps_of(self._times))]
        return scatter_from(np.array(values) - self.value(source)).reach

    def exact(self, line: dict[Number, str]) -> dict[Number, str]:
        """The numbers that some convention gives, each with the first that does."""
        pairs = ((number, source) for number, name in line.items() for source in _EXPRESSIONS[name][::-1])
        return {number: source for number, source in pairs if agrees(number.printed, self.value(source))}

    def agreements(self, line: dict[Number, str]) -> Iterator[Agreement]:
        for number, name in line.items():
            printed, sources = number.printed, _EXPRESSIONS[name]
            gap = min(abs(self.value(source) - (printed.number or 0)) for source in sources)
            chance = miss(gap, printed.unit, abs(printed.number or 0) / 2) * len({*map(self.value, sources)})
            yield Agreement(name, "sd" if name in ("variance", "cv") else name, chance)


def _is_proved(number: Number, line: dict[Number, str], sample: _Sample) -> bool:
    """Whether it is alone in being off, and one lost or miscopied time cannot be the cause.

    That would move the mean or the spread by at least about 1/n as much, so one of them must be that exact.
    """
    exact, printed = sample.exact(line), number.printed.number or 0.0
    values = [sample.value(source) for source in _EXPRESSIONS[line[number]]]
    size = max(abs(printed), *map(abs, values), float(line[number] in _MANY_CONVENTIONS))
    moved = min(abs(value - printed) for value in values) / size / sample.value(_N)
    witnesses = (one.printed for one in exact if line[one] in _OF_EVERY_TIME)
    return len(exact) == len(line) - 1 and any(one.unit < moved * abs(one.number or 0) for one in witnesses)


def _meanings(line: dict[Number, str], sample: _Sample, shown: dict[str, str]) -> dict[Number, Meaning]:
    """`shown` has the convention of each statistic that some line gives exactly."""
    exact, meanings = sample.exact(line), {}
    for number, name in line.items():
        source, printed = exact.get(number) or shown.get(name, _EXPRESSIONS[name][0]), number.printed
        rounded = (agrees(printed, sample.value(one), sample.reach(one)) for one in _EXPRESSIONS[name])
        is_known = name in shown or name not in _MANY_CONVENTIONS
        if number not in exact and any(rounded):
            meanings[number] = Meaning(unchecked=f"it is {WITHIN_ROUNDING}")
        elif number in exact or (is_known and _is_proved(number, line, sample)):
            # The audit weighs together the cells that share an expression, so these vouch for each other.
            meanings[number] = Meaning("statistic", (), {"sample": sample.name, "statistic": source})
        elif is_near(printed, sample.value(source)):
            meanings[number] = Meaning(unchecked=_ONLY_NEAR)
        else:
            meanings[number] = Meaning(source, (), {"sample": sample.name})
    return meanings


def descriptive(grid: Grid, context: Context) -> Iterator[Reading]:
    lines = _lines(grid)
    names = {name for line in lines for name in line.values()}
    if len(names) < _FEWEST_STATISTICS or any(number.settings.keys() - {"n"} for number in grid.numbers):
        return
    evaluate, chosen = Evaluator(context), []
    samples = [_Sample(name, x, evaluate) for name, x in context.data.items() if isinstance(x, list)]
    for line in lines:
        best = max(samples, key=lambda sample: len(sample.exact(line)), default=None)
        if best and confirms(best.agreements(line), len(samples)):
            chosen.append((line, best))
    if not (chosen or names & {"min", "max"} or re.search(_CAPTION, grid.caption)) or (
        grid.fixed.keys() - {"n"}
    ):
        return
    meanings = {number: Meaning(unchecked=_NO_DATA) for line in lines for number in line}
    shown = {line[n]: source for line, sample in chosen for n, source in sample.exact(line).items()}
    for line, sample in chosen:
        meanings |= _meanings(line, sample, shown)
    yield Reading(meanings, conventions=max(len(samples), 1))
