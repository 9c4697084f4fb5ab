"""What an endless test sees of the true distribution: quadrature nodes that stand for its failures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.engine.stopping import Stage, Stopping
from lifepick.engine.tails import Tails
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Mask
from lifepick.numerics.quadrature import LEFT_REACH, RIGHT_REACH, probability_rule

_TOWARDS = 8.0 ** -np.arange(1, 9)
_legendre = cache(np.polynomial.legendre.leggauss)


def _stage_rule(stage: Stage, order: int) -> tuple[Array, Array]:
    """Cumulative hazards H, and weights for the units that fail there: at_risk · e^-(H - start) dH."""
    start = -math.log1p(-stage.start)
    if start == 0 or stage.end == 1:
        hazard, weights = probability_rule(stage.end, order)
        return start + hazard, stage.at_risk * weights
    span = math.log(-math.log1p(-stage.end) / start)
    panels, (nodes, weights) = math.ceil(2 * span + 1e-12), _legendre(order)
    hazard = start * np.exp(span / panels * (np.arange(panels)[:, None] + (1 + nodes) / 2))
    return hazard.ravel(), (
        stage.at_risk * np.exp(start - hazard) * hazard * weights * span / panels / 2
    ).ravel()


def _split_rule(stage: Stage, order: int, corners: list[float]) -> tuple[Array, Array]:
    """In pieces that shrink towards each share at which the integrand has a corner."""
    steps = np.concatenate([-_TOWARDS, [0], _TOWARDS])
    cuts = np.ravel([share + share * (1 - share) * steps for share in corners])
    edges = np.unique([stage.start, *cuts[(cuts > stage.start) & (cuts < stage.end)], stage.end]).tolist()
    if len(edges) == 2:
        return _stage_rule(stage, order)
    pieces = (
        _stage_rule(Stage(start, end, stage.at_risk * (1 - start) / (1 - stage.start), 0), order)
        for start, end in pairwise(edges)
    )
    hazard, weights = map(np.concatenate, zip(*pieces, strict=True))
    return hazard, weights


@dataclass(frozen=True)
class ExpectedTest:
    """Failures at the log times `y`, each in a `stage`, and units `withdrawn` at the `ends` of the stages."""

    y: Array
    weights: Array
    stage: Array
    ends: Array  # of the stages that have one
    withdrawn: Array

    @classmethod
    def of(
        cls,
        true: Distribution,
        stopping: Stopping,
        tails: Tails,
        power: int,
        order: int | None = None,
        rivals: Sequence[Distribution] = (),
    ) -> ExpectedTest:
        """For integrands that grow like that `power` of g, and have corners where these members do."""
        stages, order = stopping.stages, order or nodes_per_panel(true, stopping)
        kinks = [y for member in (true, *rivals) for y in member.family.kinks(*member.values)]
        corners = [
            share
            for y in kinks
            if 1e-9 < (share := math.exp(true.in_log_time(true.family.log_cdf, y))) < 1 - 1e-9
        ]
        parts = [(*_split_rule(stage, order, corners), i) for i, stage in enumerate(stages)]
        # Under a power law, what lies beyond the last panel is known in closed form.
        if 0 < (rate := power * tails.early.rate) < 1:
            edge = math.exp(-LEFT_REACH) * min(stages[0].end / max(1 - stages[0].end, 1e-300), 1)
            parts.insert(0, (np.array([edge]), np.array([edge / (1 - rate)]), 0))
        if 0 < (rate := power * tails.late.rate) < 1:
            last, edge = stages[-1], RIGHT_REACH - math.log1p(-stages[-1].start)
            beyond = last.at_risk * math.exp(-RIGHT_REACH) / (1 - rate)
            parts.append((np.array([edge]), np.array([beyond]), len(stages) - 1))
        hazard, weights = (np.concatenate([part[i] for part in parts]) for i in (0, 1))
        stage = np.concatenate([np.full(len(part[0]), part[2]) for part in parts])
        ended = [stage for stage in stages if stage.end < 1]
        ends = true.log_time(-np.log1p(-np.array([stage.end for stage in ended]))) if ended else np.zeros(0)
        test = cls(true.log_time(hazard), weights, stage, ends, np.array([s.withdrawn for s in ended]))
        for rival in rivals:
            test = test._within_reach_of(rival)
        if true.family.tuned:
            return test
        # A formula may leave floating point far out, where nothing is lost unless the integrand is huge.
        return test.keeping(
            np.isfinite(true.in_log_time(true.family.log_density, test.y)) | (test.weights > 1e-10)
        )

    def _within_reach_of(self, rival: Distribution) -> ExpectedTest:
        """Without far nodes at which the rival's formula overflows, if the integral has died away before."""
        terms = self.weights * np.abs(rival.in_log_time(rival.family.log_density, self.y))
        sound = np.flatnonzero(np.isfinite(terms))
        if rival.family.tuned or not sound.size:
            return self
        place = np.arange(len(terms))
        early, late = terms[sound[[0, -1]]] < 1e-13
        spent = (early & (place < sound[0])) | (late & (place > sound[-1]))
        return self.keeping(~spent | (self.weights > 1e-18))

    def keeping(self, nodes: Mask) -> ExpectedTest:
        return ExpectedTest(self.y[nodes], self.weights[nodes], self.stage[nodes], self.ends, self.withdrawn)

    @property
    def sample(self) -> Sample:
        survivors = Times(y=self.ends[:, None], weights=self.withdrawn[:, None]) if self.ends.size else None
        return Sample(Times(y=self.y[:, None], weights=self.weights[:, None]), survivors)

    def loglik(self, member: Distribution) -> float:
        failed = member.in_log_time(member.family.log_density, self.y) @ self.weights
        return float(failed + member.in_log_time(member.family.log_survival, self.ends) @ self.withdrawn)


@lru_cache(maxsize=256)
def nodes_per_panel(true: Distribution, stopping: Stopping) -> int:
    """As many as follow the true quantiles, which turn sharply between the humps of a mixture."""

    def integrals(order: int) -> Array:
        test = ExpectedTest.of(true, stopping, Tails(), 1, order)
        log_density = true.in_log_time(true.family.log_density, test.y) + test.y
        return np.array([np.arcsinh(test.y), np.arcsinh(log_density)]) @ test.weights

    for order in () if true.family.tuned else (16, 48, 160):
        if np.allclose(integrals(order), integrals(order * 3 // 2), rtol=0, atol=1e-9 * stopping.failing):
            return order
    return 16 if true.family.tuned else 500
