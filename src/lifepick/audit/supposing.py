"""Rerunning a claim under a supposition: other estimates, or a log-likelihood a little higher."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from lifepick.engine.asymptotics import Limit
from lifepick.engine.simulation import Cell
from lifepick.engine.tally import Tally
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Real
from lifepick.papers.arguments import Observed
from lifepick.papers.engine import Engine, Maximum, Pair

FitKey = tuple[Family, Observed]
Score = tuple[Family, Observed | None]  # a log-likelihood; with None, one that the claim sums by itself


class _Watched:
    """A model whose log density at the marked times counts as a log-likelihood."""

    def __init__(self, engine: Supposing, distribution: Distribution, model: Distribution):
        self._engine, self._family, self._model = engine, distribution.family, model

    def __getattr__(self, name: str) -> Any:
        return getattr(self._model, name)

    def logpdf(self, x: Real) -> Real:
        share = sum((weight * (np.asarray(x) == time) for time, weight in self._engine.marks.items()), 0.0)
        raised = self._engine.rise((self._family, None)) if np.any(share) else 0.0
        return self._model.logpdf(x) + share * raised

    def pdf(self, x: Real) -> Real:
        return np.exp(self.logpdf(x))


class Supposing(Engine):
    """Answers as `engine` does, but for the `members` that stand for fits and the scores that are `raised`.

    It notes the fits and the scores that were asked for. `marks` holds one time of each data set, with the
    reciprocal of how often it occurs there.
    """

    def __init__(
        self,
        engine: Engine,
        members: dict[FitKey, Distribution] | None = None,
        raised: dict[Score, float] | None = None,
        marks: dict[float, float] | None = None,
    ):
        super().__init__(engine.seed, engine.replications)
        self._engine, self._members, self._raised, self.marks = (
            engine,
            members or {},
            raised or {},
            marks or {},
        )
        self.fitted: dict[FitKey, None] = {}
        self.scored: dict[Score, None] = {}

    def rise(self, score: Score) -> float:
        self.scored[score] = None
        return self._raised.get(score, 0.0)

    def rival(self, pair: Pair) -> Distribution | None:
        return self._engine.rival(pair)

    def limit(self, pair: Pair) -> Limit:
        return self._engine.limit(pair)

    def tally(self, cell: Cell) -> Tally:
        return self._engine.tally(cell)

    def maximum(self, family: Family, data: Observed) -> Maximum:
        self.fitted[family, data] = None
        if member := self._members.get((family, data)):
            return Maximum(member, self.loglik(member, data))
        found = self._engine.maximum(family, data)
        return replace(found, loglik=found.loglik + self.rise((family, data)))

    def loglik(self, distribution: Distribution, data: Observed) -> float:
        return self._engine.loglik(distribution, data) + self.rise((distribution.family, data))

    def model(self, distribution: Distribution) -> Any:
        model = self._engine.model(distribution)
        return _Watched(self, distribution, model) if self.marks else model
