"""The statistical functions of the expression language. docs/paper-format.md describes each."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifepick.engine.asymptotics import Limit, ks_distance
from lifepick.engine.fitting import NoMaximum
from lifepick.engine.order_statistics import expected_order_statistics, quantile_scores
from lifepick.engine.simulation import Cell
from lifepick.expressions.values import Estimate, LogLikelihood, SampleSize, Undefined, elementwise, is_list
from lifepick.families import FAMILIES, Family
from lifepick.families.distribution import Distribution
from lifepick.papers.calculus import MATHEMATICS, total
from lifepick.papers.engine import Engine, Observed, Pair
from lifepick.papers.simulated import Simulated

SIMULATING = frozenset({"pcs", "simulate_T", "simulate_correlation"})
LIMITING = frozenset({"closest", "AM", "AV", "ks", "pcs_normal", "n_normal"})
_MAX_SCORES = 2000


@dataclass(frozen=True)
class Maker:
    """A family's name: called, it makes a distribution, and bare, it stands for the family."""

    family: Family

    def __call__(self, *values: float, **named: float) -> Distribution:
        names = self.family.parameters
        given = {
            **({"scale": 1.0} if "scale" in names else {}),
            **dict(zip(names, values, strict=False)),
            **named,
        }
        if len(values) > len(names) or set(given) != set(names):
            raise TypeError(f"{self.family.name} takes {' and '.join(names)}")
        return Distribution(self.family, tuple(float(given[name]) for name in names))


def _distribution(value: Any) -> Distribution:
    if not isinstance(value, Distribution):
        raise TypeError("a distribution is needed here, such as weibull(2)")
    return value


def _pair(true: Any, rival: Any, observed: float) -> Pair:
    if not isinstance(rival, Maker):
        raise TypeError("the rival must be a bare family name, such as lognormal")
    return _distribution(true), rival.family, float(observed)


def _whole(value: float, most: float = math.inf) -> int:
    if not 1 <= value <= most or abs(value - round(value)) > 1e-9:
        raise ValueError(f"{value:g} is not a whole number from 1 to {most:g}")
    return round(value)


def _observed(times: Any, failures: float | None) -> Observed:
    if not is_list(times):
        raise TypeError("data must be a list of lifetimes")
    return tuple(sorted(map(float, times))), len(times) if failures is None else _whole(failures, len(times))


def scaled_ttt(times: Any) -> Any:
    """The empirical scaled total time on test at each failure."""
    ordered = np.sort(times)
    return (np.cumsum(ordered) + np.arange(len(ordered))[::-1] * ordered) / ordered.sum()


def ks_p_value(distance: float, n: float) -> float:
    """Exact for a distribution that was given in advance, not fitted."""
    from scipy import stats

    return float(stats.kstwo.sf(distance, _whole(n)))


def ks_p_limit(distance: float, n: float) -> float:
    from scipy import special

    return float(special.kolmogorov(math.sqrt(n) * distance))


class Statistics:
    """The functions that ask the engine. Each public method is a name in the language."""

    def __init__(self, engine: Engine):
        self._engine = engine

    def _normal(self, true: Any, rival: Any, observed: float) -> Limit:
        found = self._engine.limit(_pair(true, rival, observed))
        if found.obstacle:
            raise Undefined(found.obstacle)
        return found

    def closest(self, true: Any, rival: Any, observed: float = 1.0) -> Distribution:
        if (found := self._engine.rival(_pair(true, rival, observed))) is None:
            raise Undefined("no closest rival exists")
        return found

    def AM(self, true: Any, rival: Any, observed: float = 1.0) -> float:
        return self._engine.limit(_pair(true, rival, observed)).am

    def AV(self, true: Any, rival: Any, observed: float = 1.0) -> float:
        return self._engine.limit(_pair(true, rival, observed)).av

    def pcs_normal(
        self, true: Any, rival: Any, n: float, observed: float = 1.0, threshold: float = 0.0
    ) -> Any:
        return self._normal(true, rival, observed).pcs(n, threshold)

    def n_normal(self, true: Any, rival: Any, level: float, observed: float = 1.0) -> SampleSize:
        if not 0.5 < level < 1:
            raise ValueError(f"a protection level must be between 0.5 and 1, not {level:g}")
        return SampleSize(self._normal(true, rival, observed).sample_size(level) or 0)

    def simulate_T(self, true: Any, first: Any, second: Any, n: float, observed: float = 1.0) -> Simulated:
        families = (_pair(true, family, observed)[1] for family in (first, second))
        cell = Cell.ratio(true, next(families), next(families), _whole(n), observed)
        return Simulated(cell.key, self._engine.tally(cell))

    def pcs(self, true: Any, rival: Any, n: float, observed: float = 1.0, threshold: Any = 0.0) -> Estimate:
        return self.simulate_T(true, Maker(_distribution(true).family), rival, n, observed).above(threshold)

    def simulate_correlation(self, true: Any, scores: Any) -> Simulated:
        cell = Cell.correlation(_distribution(true), scores)
        return Simulated(cell.key, self._engine.tally(cell).negated(), origin=1.0)

    def fit(self, family: Any, times: Any, failures: float | None = None) -> Distribution:
        if not isinstance(family, Maker):
            raise TypeError("fit takes a bare family name first, such as weibull")
        try:
            return self._engine.fit(family.family, _observed(times, failures))
        except NoMaximum as error:
            raise Undefined(str(error)) from None

    def loglik(self, model: Any, times: Any, failures: float | None = None) -> LogLikelihood:
        """Of a distribution, or the maximum over a family."""
        distribution = self.fit(model, times, failures) if isinstance(model, Maker) else _distribution(model)
        return LogLikelihood(self._engine.loglik(distribution, _observed(times, failures)))

    def ks(self, distribution: Any, other: Any, observed: float = 1.0) -> float:
        """The distance to another distribution, to the closest member of a family, or to data."""
        if isinstance(other, Maker):
            self.closest(distribution, other, observed)
            return self._engine.limit(_pair(distribution, other, observed)).ks or 0.0
        if isinstance(other, Distribution):
            return ks_distance(_distribution(distribution), other)
        cdf = self.cdf(distribution, np.sort(other))
        steps = np.arange(len(cdf) + 1) / len(cdf)
        return float(max((steps[1:] - cdf).max(), (cdf - steps[:-1]).max()))

    def pdf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(_distribution(distribution)).pdf, x)

    def logpdf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(_distribution(distribution)).logpdf, x)

    def cdf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(_distribution(distribution)).cdf, x)

    def sf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(_distribution(distribution)).sf, x)


def _shapes_at(true: Any, rival: Any, distance: float, observed: float = 1.0) -> Any:
    from lifepick.engine.tolerance import shapes_at_distance

    return np.array(shapes_at_distance(true.family, rival.family, distance, observed))


def _mean(value: Any) -> Any:
    return elementwise(np.divide, total(value), float(len(value))) if is_list(value) else value.mean()


_DESCRIPTIVE: dict[str, Any] = {
    "hazard": lambda distribution, x: distribution.hazard(x),
    "mrl": lambda distribution, x: distribution.mean_residual_life(x),
    "quantile": lambda distribution, p: distribution.quantile(p),
    "moment": lambda distribution, order: distribution.moment(order),
    "mode": lambda distribution: distribution.mode(),
    "mean": _mean,
    "variance": lambda value: value.variance(),
    "above": lambda simulated, threshold=0.0: simulated.above(threshold),
    "between": lambda simulated, low, high: simulated.between(low, high),
    "percentile": lambda simulated, p: simulated.percentile(p),
    "order_means": lambda distribution, n: expected_order_statistics(distribution, _whole(n, _MAX_SCORES)),
    "quantile_scores": lambda distribution, n: quantile_scores(distribution, _whole(n, _MAX_SCORES)),
    "count": lambda times, low, high: float(np.sum((times > low) & (times <= high))),
    "shapes_at": _shapes_at,
    "ttt": scaled_ttt,
    "ks_p": ks_p_value,
    "ks_p_limit": ks_p_limit,
    "units": lambda n: SampleSize(n),
}


def vocabulary(engine: Engine) -> dict[str, Any]:
    statistics = Statistics(engine)
    return {
        **MATHEMATICS,
        **_DESCRIPTIVE,
        **{name: Maker(family) for name, family in FAMILIES.items()},
        **{name: getattr(statistics, name) for name in vars(Statistics) if not name.startswith("_")},
    }
