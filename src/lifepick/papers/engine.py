"""The costly questions that expressions ask, each answered once and kept."""

from __future__ import annotations

from collections.abc import Callable

from lifepick.data.lifedata import LifeData
from lifepick.engine.asymptotics import Limit, closest_rival, limit_against
from lifepick.engine.fitting import fit
from lifepick.engine.simulation import Cell, simulate
from lifepick.engine.tally import Tally
from lifepick.families import Family
from lifepick.families.distribution import Distribution

Pair = tuple[Distribution, Family, float]  # true, rival, observed
Observed = tuple[tuple[float, ...], int]  # lifetimes, and the failure at which the test stopped


class Engine:
    """The workflow fills the four records from its files. What they lack is computed on demand."""

    def __init__(self, seed: int, replications: int, progress: Callable[[int], object] | None = None):
        self.seed, self.replications, self.progress = seed, replications, progress
        self.rivals: dict[Pair, Distribution | None] = {}
        self.limits: dict[Pair, Limit] = {}
        self.fits: dict[tuple[Family, Observed], Distribution] = {}
        self.tallies: dict[Cell, Tally] = {}

    def rival(self, pair: Pair) -> Distribution | None:
        if pair not in self.rivals:
            self.rivals[pair] = self._rival(pair)
        return self.rivals[pair]

    def limit(self, pair: Pair) -> Limit:
        if pair not in self.limits:
            self.limits[pair] = self._limit(pair)
        return self.limits[pair]

    def fit(self, family: Family, data: Observed) -> Distribution:
        if (family, data) not in self.fits:
            self.fits[family, data] = self._fit(family, data)
        return self.fits[family, data]

    def tally(self, cell: Cell) -> Tally:
        if cell not in self.tallies:
            self.tallies[cell] = self._tally(cell)
        return self.tallies[cell]

    def loglik(self, distribution: Distribution, data: Observed) -> float:
        seen = LifeData.type2(*data)
        exact, running = seen.lower[seen.is_exact], seen.lower[seen.is_right]
        model = self.model(distribution)
        return float(model.logpdf(exact).sum() + model.logsf(running).sum())

    def model(self, distribution: Distribution) -> Distribution:
        """What evaluates the density, CDF and survival function of a distribution."""
        return distribution

    def _rival(self, pair: Pair) -> Distribution | None:
        return closest_rival(*pair)

    def _limit(self, pair: Pair) -> Limit:
        return limit_against(pair[0], self.rival(pair), pair[2])

    def _fit(self, family: Family, data: Observed) -> Distribution:
        return fit(family, LifeData.type2(*data)).distribution

    def _tally(self, cell: Cell) -> Tally:
        return simulate(cell, self.seed, self.replications, progress=self.progress)
