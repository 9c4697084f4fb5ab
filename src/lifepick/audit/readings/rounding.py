"""Papers often list their data to fewer digits than they fitted. This finds how far that can move a value."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from lifepick.audit.confirmation import Agreement, miss
from lifepick.audit.readings.lines import Line, cell_of, gap_of
from lifepick.audit.subjects import Subject
from lifepick.audit.supposing import Supposing
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import NoMaximum, climb_from
from lifepick.numerics.arrays import Array
from lifepick.papers.arguments import Observed
from lifepick.papers.datasets import simplest
from lifepick.papers.recomputation import Recomputation

WITHIN_ROUNDING = "within what the rounding of the data allows"
_DRAWS = 16
_DEVIATIONS = 5.0  # of so few draws
_CLOSE = 3.0  # standard deviations, for a match
_FAR = 30.0  # times the largest of three moves
_MOST_UNITS = 20_000


class Scatter(NamedTuple):
    """Of one value, over data that round to the listed ones."""

    deviation: float
    reach: float


def steps_of(times: Array) -> Array:
    """The step to which each time may be rounded: one for all, such as 0.01 or 5, or significant digits."""

    def finest(units: Array) -> Array:
        for steps in (units / 10.0**digits for digits in range(10)):
            counts = np.round(times / steps)
            if counts.max() < 1e15 and np.allclose(counts * steps, times, rtol=1e-12, atol=0):
                return steps * np.gcd.reduce(counts.astype(np.int64))
        return 0 * times

    return np.maximum(finest(np.ones_like(times)), finest(10.0 ** np.floor(np.log10(times))))


def unrounded(times: Array, steps: Array, draws: int = _DRAWS) -> Array:
    """Rows of times that are moved at random within their step, and last as if they had been cut off."""
    shares = np.vstack([np.random.default_rng(0).uniform(-0.5, 0.5, (draws, len(times))), 0.5 + 0 * times])
    return times + shares * steps


def scatter_from(moves: Array) -> Scatter:
    """`moves` are those of one value, on the rows of `unrounded`."""
    deviation = float(np.sqrt(np.mean(moves[:-1] ** 2)))
    return Scatter(deviation, _DEVIATIONS * deviation + abs(float(moves[-1])))


def _values_on(line: Line, data: LifeData) -> list[float]:
    fit, paper = line.fit, line.fit.examination.paper
    try:
        member = climb_from(fit.best.distribution, Sample.of(data)).distribution
    except NoMaximum as error:
        member = error.best.distribution if error.best else fit.best.distribution
    engine = Supposing(fit.examination.recomputation.engine, {(fit.key[0], Observed.of(data)): member})
    changed = {str(cell_of(subject).table.data): simplest(data) for subject in line.ours}
    again = Recomputation(paper.model_copy(update={"data": paper.data | changed}), engine)
    values = (again.evaluate(subject.use) for subject in line.ours)
    return [value if isinstance(value, float) else math.nan for value in values]


def _moves(line: Line, draws: int) -> Array | None:
    """Of each value, on the `unrounded` data."""
    data = line.fit.key[1].data
    if data.n > _MOST_UNITS or data.entry is not None or not (data.is_exact | data.is_right).all():
        return None
    rows = np.repeat(np.arange(len(data.count)), data.count.astype(int))
    times, failed = data.lower[rows], data.is_exact[rows]
    if not (line.ours and (steps := steps_of(times)).any()):
        return None
    values = np.array(
        [_values_on(line, LifeData.from_times(x, failed)) for x in unrounded(times, steps, draws)]
    )
    return np.nan_to_num(values - np.array(list(line.ours.values())), nan=0, posinf=0, neginf=0)


def is_far_beyond(line: Line, subjects: list[Subject]) -> bool:
    """Whether a few draws already show that rounding explains none of these values."""
    if (moves := _moves(line, 3)) is None:
        return True
    largest = dict(zip(line.ours, np.abs(moves).max(axis=0), strict=True))
    return all(gap_of(s, line.ours[s]) > _FAR * largest[s] + s.printed.unit for s in subjects if s in largest)


def scatter_of(line: Line) -> dict[Subject, Scatter]:
    if (moves := _moves(line, _DRAWS)) is None:
        return {}
    return dict(zip(line.ours, map(scatter_from, moves.T), strict=True))


def within_rounding(line: Line, scatter: dict[Subject, Scatter], subject: Subject) -> bool:
    if subject not in scatter:
        return False
    return gap_of(subject, line.ours[subject]) <= scatter[subject].reach + subject.printed.unit / 2


def is_close(line: Line, scatter: dict[Subject, Scatter], subject: Subject) -> bool:
    """Whether it is well within the rounding, and that is narrow enough for this to be a check."""
    ours, reach = line.ours[subject], _CLOSE * scatter[subject].deviation
    return gap_of(subject, ours) - subject.printed.unit / 2 <= reach <= line.spread(subject, ours)


def exactness(line: Line, scatter: dict[Subject, Scatter]) -> list[Agreement]:
    """The chance that each number would be exact, had the listed data been rounded. Near is not enough."""
    found = []
    for subject, (deviation, _) in scatter.items():
        unit, width = subject.printed.unit, math.sqrt(2 * math.pi) * deviation
        values = ((line.ours[subject], 0.0), line.from_estimates.get(subject, (math.inf, 0.0)))
        misses = [
            miss(gap_of(subject, value), unit + 2 * slack, width)
            for value, slack in values
            if gap_of(subject, value) <= unit + slack
        ]
        found.append(Agreement(subject.id, line.source(subject), min(misses, default=1.0)))
    return found
