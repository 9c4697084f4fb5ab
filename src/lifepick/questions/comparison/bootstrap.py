"""Samples from each fitted family, censored as the data were, and refitted by every family."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import fit_batch
from lifepick.engine.simulation import block_columns, stream
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.questions.comparison.censoring import scheme_of
from lifepick.questions.comparison.goodness import distance
from lifepick.questions.comparison.schemes import Scheme

LEVEL = 0.05
FEWEST = 19  # with fewer simulated samples no p-value can reach the level
TIE = 1e-6  # above the solver's error in a log-likelihood
MOST_EXACT, _MOST_FAILURES = 5_000, 1_000_000
USUAL, _LEAST, _ROWS_A_FAMILY = 1_000, 200, 400_000


@dataclass(frozen=True)
class Design:
    """Simulated samples of `n` units. Each `group` has random numbers of its own."""

    scheme: Scheme
    n: int
    seed: int
    group: str = ""

    @classmethod
    def like(cls, data: LifeData, seed: int, group: str = "") -> Design:
        """Censored as the data are, and of their size if that is affordable."""
        scheme = scheme_of(data)
        shrink = max(1, scheme.exact_share * data.n / MOST_EXACT, data.failures / _MOST_FAILURES)
        return cls(scheme, round(data.n / shrink), seed, group)

    @property
    def rows(self) -> int:
        return self.scheme.rows(self.n)

    def samples(self, purpose: str, true: Distribution, replications: int) -> Iterator[Sample]:
        columns = block_columns(self.rows)
        for block, start in enumerate(range(0, replications, columns)):
            rng = stream(
                self.seed, f"{purpose} {true.family.name} {self.n}{self.group and ' of ' + self.group}", block
            )
            yield self.scheme.draw(rng, true, self.n, min(columns, replications - start))


def affordable(designs: Sequence[Design]) -> int:
    return min(USUAL, max(_LEAST, _ROWS_A_FAMILY // sum(design.rows for design in designs) // 100 * 100))


def p_value(observed: float, simulated: Array) -> float | None:
    if len(simulated) < FEWEST or math.isnan(observed):
        return None
    return (1 + int(np.count_nonzero(~(simulated < observed - TIE)))) / (1 + len(simulated))


def rejects(p: float | None) -> bool:
    """A test that could not be made rejects nothing."""
    return p is not None and p <= LEVEL


@dataclass(frozen=True)
class Contest:
    """The `families` that compete, each fitted afresh to so many `groups`. `logliks` have a row for each."""

    families: Sequence[Family]
    groups: int = 1

    def scores(self, logliks: Array) -> Array:
        """-AIC / 2. A family without a fit can never be picked."""
        sizes = np.array([[self.groups * len(family.parameters)] for family in self.families])
        return np.where(np.isnan(logliks), -np.inf, logliks - sizes)

    def rivals(self, true: Family) -> list[int]:
        """A family that `true` holds can be no evidence against it."""
        return [i for i, family in enumerate(self.families) if family is not true and not true.holds(family)]

    def behind(self, true: Family, logliks: Array) -> Array:
        """How far `true` is behind its best rival."""
        score = self.scores(logliks)
        return score[self.rivals(true)].max(axis=0, initial=-np.inf) - score[self.families.index(true)]

    def p_bound(self, true: Family, logliks: Array) -> Array:
        """Needs no simulation, and errs on the large side in large samples.

        A rival gains no more than a family that holds both, and twice that gain is chi-square: with a degree
        of freedom for each parameter that the rival has more, or with one. Bonferroni's inequality covers the
        choice among rivals.
        """
        rivals = self.rivals(true)
        extra = np.array([len(self.families[i].parameters) - len(true.parameters) for i in rivals])
        gain = np.fmax(logliks[rivals] - logliks[self.families.index(true)], 0)
        each = special.chdtrc(np.maximum(self.groups * extra, 1)[:, None], 2 * gain)
        return np.minimum(1.0, max(len(rivals), 1) * each.min(axis=0, initial=1))

    def picked(self, logliks: Array) -> Array:
        """The share in which each family has the lowest AIC. A tie is shared."""
        score = self.scores(logliks)
        best = score >= score.max(axis=0) - TIE
        return (best / best.sum(axis=0)).mean(axis=1)


@dataclass(frozen=True)
class Replicates:
    """The simulated samples in which the true family had a fit, as it has in the data."""

    logliks: Array  # a row for each family
    distances: Array

    def __add__(self, other: Replicates) -> Replicates:
        """Those of two independent groups together."""
        both = slice(min(len(self.distances), len(other.distances)))
        return Replicates(
            self.logliks[:, both] + other.logliks[:, both], self.distances[both] + other.distances[both]
        )


def replicate(
    design: Design,
    true: Distribution,
    families: Sequence[Family],
    replications: int,
    advance: Callable[[int], object],
) -> Replicates:
    own, logliks, distances = families.index(true.family), [], []
    for sample in design.samples("compare", true, replications):
        fits = [fit_batch(family, sample, near=true) for family in families]
        kept = np.isfinite(fits[own].loglik)
        logliks.append(np.array([fit.loglik[kept] for fit in fits]))
        distances.append(
            distance(true.family, fits[own].parameters, sample, design.scheme.has_survivors)[kept]
        )
        advance(sample.columns)
    return Replicates(np.concatenate(logliks, axis=1), np.concatenate(distances))
