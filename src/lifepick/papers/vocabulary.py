"""The statistical functions of the expression language. docs/expressions.md describes each."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.engine.asymptotics import Limit, ks_distance
from lifepick.engine.order_statistics import expected_order_statistics, quantile_scores
from lifepick.engine.simulation import Cell
from lifepick.expressions.values import (
    Estimate,
    SampleSize,
    Undefined,
    elementwise,
    is_list,
    unchecked,
)
from lifepick.families import CATALOGUE, FAMILIES, Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.arguments import Maker, as_distribution, as_family, as_whole
from lifepick.papers.calculus import MATHEMATICS, total
from lifepick.papers.engine import Engine, Pair
from lifepick.papers.fit_statistics import FitStatistics
from lifepick.papers.simulated import Simulated

SIMULATING = frozenset({"pcs", "simulate_T", "simulate_correlation"})
LIMITING = frozenset({"closest", "AM", "AV", "ks", "pcs_normal", "n_normal"})
_MAX_SCORES = 2000


def _pair(true: Any, rival: Any, observed: float) -> Pair:
    return as_distribution(true), as_family(rival), float(observed)


def scaled_ttt(times: Any) -> Any:
    """The empirical scaled total time on test at each failure."""
    ordered = np.sort(times)
    return (np.cumsum(ordered) + np.arange(len(ordered))[::-1] * ordered) / ordered.sum()


def ks_p_value(distance: float, n: float) -> float:
    """Exact for a distribution that was given in advance, not fitted."""
    from scipy import stats

    return float(stats.kstwo.sf(distance, as_whole(n)))


def ks_p_limit(distance: float, n: float) -> float:
    from scipy import special

    return float(special.kolmogorov(math.sqrt(n) * distance))


class Statistics:
    """The functions that ask the engine. Each public method is a name in the language."""

    def __init__(self, engine: Engine):
        self._engine, self._fits = engine, FitStatistics(engine).functions()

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
        cell = Cell.ratio(true, next(families), next(families), as_whole(n), observed)
        return Simulated(cell.key, self._engine.tally(cell))

    def pcs(self, true: Any, rival: Any, n: float, observed: float = 1.0, threshold: Any = 0.0) -> Estimate:
        return self.simulate_T(true, Maker(as_distribution(true).family), rival, n, observed).above(threshold)

    def simulate_correlation(self, true: Any, scores: Any) -> Simulated:
        cell = Cell.correlation(as_distribution(true), scores)
        return Simulated(cell.key, self._engine.tally(cell).negated(), origin=1.0)

    def ks(
        self,
        distribution: Maker | Distribution,
        other: Maker | Distribution | Array | LifeData,
        observed: float = 1.0,
        failures: float | None = None,
    ) -> float:
        """The distance to another distribution, to the closest member of a family, or to data."""
        if isinstance(other, Maker):
            self.closest(distribution, other, observed)
            return self._engine.limit(_pair(distribution, other, observed)).ks or 0.0
        if isinstance(other, Distribution):
            return ks_distance(as_distribution(distribution), other)
        return self._fits["ks"](distribution, other, failures)

    def pdf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(as_distribution(distribution)).pdf, x)

    def logpdf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(as_distribution(distribution)).logpdf, x)

    def cdf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(as_distribution(distribution)).cdf, x)

    def sf(self, distribution: Any, x: Any) -> Any:
        return elementwise(self._engine.model(as_distribution(distribution)).sf, x)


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
    "order_means": lambda distribution, n: expected_order_statistics(distribution, as_whole(n, _MAX_SCORES)),
    "quantile_scores": lambda distribution, n: quantile_scores(distribution, as_whole(n, _MAX_SCORES)),
    "count": lambda times, low, high: float(np.sum((times > low) & (times <= high))),
    "shapes_at": _shapes_at,
    "unchecked": unchecked,
    "ttt": scaled_ttt,
    "ks_p": ks_p_value,
    "ks_p_limit": ks_p_limit,
    "units": lambda n: SampleSize(n),
}


def vocabulary(engine: Engine, defined: dict[str, Family] | None = None) -> dict[str, Any]:
    """Every built-in name. The families in `defined` are a paper's own, and hide any of those."""
    statistics = Statistics(engine)
    return {
        **MATHEMATICS,
        **_DESCRIPTIVE,
        **statistics._fits,
        **{name: getattr(statistics, name) for name in vars(Statistics) if not name.startswith("_")},
        **{name: Maker(name) for name in CATALOGUE},
        **{name: Maker(family) for name, family in {**FAMILIES, **(defined or {})}.items()},
    }
