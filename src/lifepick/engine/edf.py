"""Distances between a distribution and the empirical one, for a batch of complete or right-censored samples.

The empirical CDF is Kaplan and Meier's, and each distance is taken over the times that were observed. That
gives the textbook statistics for complete samples, and Pettitt and Stephens's (1976) for a single stop.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifepick.numerics.arrays import Array, Real

Function = Callable[[Array], Array]


@dataclass(frozen=True)
class Empirical:
    """A row for each failure time, in order, and a last one for the time at which observation ended."""

    times: Array
    heights: Array  # the estimate just before each time
    n: float

    @classmethod
    def of(cls, times: Array, failed: Real, at_risk: Array, end: Real, n: float) -> Empirical:
        """`failed` of the `at_risk` units fail at each of `times`. A row in which none fails is padding."""
        survival = np.cumprod(1 - failed / at_risk, axis=0)
        end = np.broadcast_to(np.where(survival[-1] > 0, end, np.inf), (1, times.shape[1]))
        heights = np.concatenate([np.zeros_like(survival[:1]), 1 - survival])
        return cls(np.concatenate([np.where(failed, times, end), end]), heights, n)

    def logs(self, log_cdf: Function, log_survival: Function) -> tuple[Array, Array]:
        """ln F and ln S at each time."""
        ended = np.isinf(self.times)
        times = np.where(ended, self.times[:1], self.times)
        return np.where(ended, 0.0, log_cdf(times)), np.where(ended, -np.inf, log_survival(times))


def _rise(values: Array, first: float) -> Array:
    """The change over each step of the estimate; 0 over a step of no length, also at an infinite value."""
    before = np.concatenate([np.full_like(values[:1], first), values[:-1]])
    return np.where(values == before, 0.0, values - before)


def kolmogorov_smirnov(empirical: Empirical, log_cdf: Array, log_survival: Array) -> Array:
    cdf, heights = np.exp(log_cdf), empirical.heights
    return np.maximum((cdf - heights).max(axis=0), (heights[1:] - cdf[:-1]).max(axis=0))


def cramer_von_mises(empirical: Empirical, log_cdf: Array, log_survival: Array) -> Array:
    """W² = n ∫ (F - p)² dF, where the estimate p is constant over each step."""
    cdf = np.exp(log_cdf)
    above = cdf - empirical.heights
    below = above - _rise(cdf, 0.0)
    return empirical.n * (above * above * above - below * below * below).sum(axis=0) / 3


def anderson_darling(empirical: Empirical, log_cdf: Array, log_survival: Array) -> Array:
    """A² = n ∫ (F - p)² / (F S) dF, whose integrand is p² / F + (1 - p)² / S - 1."""
    p = empirical.heights
    early = np.where(p > 0, p * p * _rise(log_cdf, -np.inf), 0.0)
    late = np.where(p < 1, (1 - p) ** 2 * _rise(log_survival, 0.0), 0.0)
    return empirical.n * ((early - late).sum(axis=0) - np.exp(log_cdf[-1]))


def _normalised(empirical: Empirical, log_cdf: Array, log_survival: Array) -> tuple[Array, Array]:
    """Chen and Balakrishnan (1995): the normal scores of a complete sample, standardised, and their ln Φ."""
    scores = np.where(log_cdf < log_survival, special.ndtri_exp(log_cdf), -special.ndtri_exp(log_survival))
    shares, n = np.diff(empirical.heights, axis=0), empirical.n
    scores = scores - (shares * scores[:-1]).sum(axis=0)
    scores /= np.sqrt((shares * scores[:-1] ** 2).sum(axis=0) * np.divide(n, n - 1))
    return special.log_ndtr(scores), special.log_ndtr(-scores)


def w_star(empirical: Empirical, log_cdf: Array, log_survival: Array) -> Array:
    factor = 1 + 0.5 / empirical.n
    return factor * cramer_von_mises(empirical, *_normalised(empirical, log_cdf, log_survival))


def a_star(empirical: Empirical, log_cdf: Array, log_survival: Array) -> Array:
    factor = 1 + 0.75 / empirical.n + 2.25 / empirical.n**2
    return factor * anderson_darling(empirical, *_normalised(empirical, log_cdf, log_survival))


DISTANCES = {
    "ks": kolmogorov_smirnov,
    "cramer_von_mises": cramer_von_mises,
    "anderson_darling": anderson_darling,
    "w_star": w_star,
    "a_star": a_star,
}
FOR_COMPLETE_SAMPLES = ("w_star", "a_star")
