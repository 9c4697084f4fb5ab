"""The engine's questions answered again by other means, as evidence for a finding.

Densities come from `scipy.stats`, integrals from the tanh-sinh rule in probability, and maxima from a
simplex search. Divergence is seen in the numbers, not deduced from the tails. Samples are drawn whole by
`scipy.stats`, sorted and cut; they share only the batch solver with the first route.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, special

from lifepick.data.samples import Sample
from lifepick.engine.asymptotics import Limit, closest_rival
from lifepick.engine.fitting import fit_batch
from lifepick.engine.simulation import Cell, block_columns, stream
from lifepick.engine.tally import Tally
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.arguments import Observed
from lifepick.papers.engine import Engine, Maximum, Pair, log_likelihood

REPLICATIONS = 10_000
ROUTES = {
    "limit": "tanh-sinh quadrature of the scipy.stats densities, with a simplex search for the closest rival",
    "fit": "a simplex search on the scipy.stats likelihood",
    "density": "the distribution functions of scipy.stats",
    "simulation": "a fresh simulation from scipy.stats draws, on another random stream",
}


def _nodes(true: Any, observed: float) -> tuple[Array, Array, Array]:
    """Times, weights, and the probability beyond each time."""
    t = np.linspace(-3.4, 4.2, 305)
    s = np.pi * np.sinh(t)
    below, above = observed * special.expit(s), 1 - observed + observed * special.expit(-s)
    times = np.where(below < 0.5, true.ppf(below), true.isf(above))
    return times, below * special.expit(-s) * np.pi * np.cosh(t) * (t[1] - t[0]), above


def _simplex(near: Distribution, score: Callable[[Any], float]) -> Distribution:
    """Search in square roots, so that 0 can be reached, from a start well away from the first route's."""
    frozen, values = near.to_scipy(), np.array(near.values)
    has_scale = "scale" in near.family.parameters

    class Member:  # freezing a scipy distribution at each step would take most of the time
        def __init__(self, roots: Array):
            given = values * roots**2
            shapes = (*given[:-1], *frozen.args[len(given) - 1 :]) if has_scale else tuple(given)
            scale = given[-1] if has_scale else 1.0
            self.logpdf = lambda x: frozen.dist.logpdf(x, *shapes, scale=scale)
            self.logcdf = lambda x: frozen.dist.logcdf(x, *shapes, scale=scale)
            self.logsf = lambda x: frozen.dist.logsf(x, *shapes, scale=scale)

    def loss(roots: Array) -> float:
        value = -score(Member(roots))
        return value if np.isfinite(value) else 1e300

    start = np.full(len(values), 0.93)
    best = optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12})
    return Distribution(near.family, tuple(map(float, values * best.x**2)))


class SecondEngine(Engine):
    """`used` names the routes taken since it was last cleared."""

    def __init__(self, seed: int, replications: int):
        super().__init__(seed, min(replications, REPLICATIONS))
        self.used: set[str] = set()
        self._frozen: dict[Distribution, Any] = {}

    def rival(self, pair: Pair) -> Distribution | None:
        self.used.add("limit")
        return super().rival(pair)

    def limit(self, pair: Pair) -> Limit:
        self.used.add("limit")
        return super().limit(pair)

    def maximum(self, family: Family, data: Observed) -> Maximum:
        self.used.add("fit")
        return super().maximum(family, data)

    def tally(self, cell: Cell) -> Tally:
        self.used.add("simulation")
        return super().tally(cell)

    def model(self, distribution: Distribution) -> Any:
        self.used.add("density")
        if distribution not in self._frozen:
            self._frozen[distribution] = distribution.to_scipy()
        return self._frozen[distribution]

    def _rival(self, pair: Pair) -> Distribution | None:
        if (near := closest_rival(*pair)) is None:
            return None
        true, observed = self.model(pair[0]), pair[2]
        times, weights, _ = _nodes(true, observed)
        kept = np.isfinite(self.model(near).logpdf(times))
        times, weights, stop = times[kept], weights[kept], true.ppf(observed)

        def score(rival: Any) -> float:
            return np.sum(rival.logpdf(times) * weights) + (
                (1 - observed) * rival.logsf(stop) if observed < 1 else 0
            )

        return _simplex(near, score)

    def _limit(self, pair: Pair) -> Limit:
        if (closest := self.rival(pair)) is None:
            return Limit(None, math.inf, math.inf, None)
        true, rival, p = self.model(pair[0]), self.model(closest), pair[2]
        times, weights, beyond = _nodes(true, p)
        g = true.logpdf(times) - rival.logpdf(times)
        g, weights, beyond = (array[np.isfinite(g)] for array in (g, weights, beyond))
        am = m = float(np.sum(g * weights))
        av = float(np.sum(g * g * weights)) - m * m / p
        if p < 1:
            stop = true.ppf(p)
            am += (1 - p) * (true.logsf(stop) - rival.logsf(stop))
            slope = rival.pdf(stop) / rival.sf(stop) - true.pdf(stop) / true.sf(stop)
            shift = true.logpdf(stop) - rival.logpdf(stop) - m / p + (1 - p) * slope / true.pdf(stop)
            av += p * (1 - p) * shift**2
        elif np.sum((g * g * weights)[beyond < 1e-25]) > 0.05 * av:
            av = math.inf  # the last 1e-25 of the probability still adds to the integral
        grid = true.ppf(special.expit(np.linspace(-12, 12, 20001)))
        return Limit(closest, float(am), float(av), float(np.abs(true.cdf(grid) - rival.cdf(grid)).max()))

    def _maximum(self, family: Family, data: Observed) -> Maximum:
        near = super()._maximum(family, data).distribution
        best = _simplex(near, lambda model: log_likelihood(model, data))
        return Maximum(best, self.loglik(best, data))

    def _tally(self, cell: Cell) -> Tally:
        rng, true, values = stream(self.seed, f"second route {cell.key}", 0), self.model(cell.true), []
        columns = block_columns(cell.n)
        for start in range(0, self.replications, columns):
            shape = (cell.n, min(columns, self.replications - start))
            x = np.sort(true.rvs(shape, random_state=rng), axis=0)
            if cell.scores:
                scores = np.array(cell.scores)[:, None]
                values.append(
                    1 - (x * scores).sum(axis=0) / np.linalg.norm(x, axis=0) / np.linalg.norm(scores)
                )
            else:
                sample = Sample.type2(np.log(x[: cell.failures]), cell.n)
                values.append(np.subtract(*(fit_batch(family, sample).loglik for family in cell.pair)))
        return Tally.of(np.concatenate(values))
