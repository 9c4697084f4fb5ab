"""Samples from each fitted family, censored as the data were, and refitted by every family."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import fit_batch
from lifepick.engine.simulation import block_columns, stream
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.questions.comparison.censoring import Scheme, scheme_of
from lifepick.questions.comparison.goodness import distance

LEVEL = 0.05
FEWEST = 19  # with fewer simulated samples no p-value can reach the level
TIE = 1e-6  # above the solver's error in a log-likelihood
_MOST_EXACT, _MOST_FAILURES = 5_000, 1_000_000
USUAL, _LEAST, _ROWS_A_FAMILY = 1_000, 200, 400_000


@dataclass(frozen=True)
class Design:
    """Simulated samples of `n` units."""

    scheme: Scheme
    n: int
    seed: int

    @classmethod
    def like(cls, data: LifeData, seed: int) -> Design:
        """Censored as the data are, and of their size if that is affordable."""
        scheme = scheme_of(data)
        shrink = max(1, scheme.exact_share * data.n / _MOST_EXACT, data.failures / _MOST_FAILURES)
        return cls(scheme, round(data.n / shrink), seed)

    @property
    def rows(self) -> int:
        return self.scheme.rows(self.n)

    @property
    def affordable(self) -> int:
        return min(USUAL, max(_LEAST, _ROWS_A_FAMILY // self.rows // 100 * 100))

    def samples(self, purpose: str, true: Distribution, replications: int) -> Iterator[Sample]:
        columns = block_columns(self.rows)
        for block, start in enumerate(range(0, replications, columns)):
            rng = stream(self.seed, f"{purpose} {true.family.name} {self.n}", block)
            yield self.scheme.draw(rng, true, self.n, min(columns, replications - start))


def scores(families: Sequence[Family], logliks: Array) -> Array:
    """-AIC / 2, a row for each family. A family without a fit can never be picked."""
    sizes = np.array([[len(family.parameters)] for family in families])
    return np.where(np.isnan(logliks), -np.inf, logliks - sizes)


def _rivals(families: Sequence[Family], true: Family) -> list[int]:
    """A family that `true` contains can be no evidence against it."""
    return [i for i, family in enumerate(families) if family is not true and family.name not in true.contains]


def shortfall(families: Sequence[Family], true: Family, logliks: Array) -> Array:
    """How far `true` is behind its best rival."""
    score = scores(families, logliks)
    return score[_rivals(families, true)].max(axis=0, initial=-np.inf) - score[families.index(true)]


def p_value(observed: float, simulated: Array) -> float | None:
    if len(simulated) < FEWEST or math.isnan(observed):
        return None
    return (1 + int(np.count_nonzero(~(simulated < observed - TIE)))) / (1 + len(simulated))


def rejects(p: float | None) -> bool:
    """A test that could not be made rejects nothing."""
    return p is not None and p <= LEVEL


def p_bound(families: Sequence[Family], true: Family, logliks: Array) -> float:
    """Needs no simulation, and errs on the large side in large samples.

    A rival gains no more than a family with one more parameter that holds both, and twice that gain is
    chi-square with one degree of freedom. Bonferroni's inequality covers the choice among rivals.
    """
    rivals = _rivals(families, true)
    gain = (logliks[rivals] - logliks[families.index(true)]).max(initial=0)
    return min(1.0, max(len(rivals), 1) * math.erfc(math.sqrt(gain)))


@dataclass(frozen=True)
class Replicates:
    """The simulated samples in which the true family had a fit, as it has in the data."""

    logliks: Array  # a row for each family
    distances: Array

    def picked(self, families: Sequence[Family]) -> Array:
        """The share in which each family has the lowest AIC. A tie is shared."""
        score = scores(families, self.logliks)
        best = score >= score.max(axis=0) - TIE
        return (best / best.sum(axis=0)).mean(axis=1)


def replicate(
    design: Design,
    true: Distribution,
    families: Sequence[Family],
    replications: int,
    advance: Callable[[int], object],
) -> Replicates:
    own, logliks, distances = families.index(true.family), [], []
    for sample in design.samples("compare", true, replications):
        fits = [fit_batch(family, sample) for family in families]
        kept = fits[own].status == 0
        logliks.append(np.array([fit.loglik[kept] for fit in fits]))
        distances.append(
            distance(true.family, fits[own].parameters, sample, design.scheme.has_survivors)[kept]
        )
        advance(sample.columns)
    return Replicates(np.concatenate(logliks, axis=1), np.concatenate(distances))
