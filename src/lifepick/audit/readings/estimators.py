"""The usual estimators besides maximum likelihood, for complete data in any family."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np
from scipy import special

from lifepick.audit.fits.members import member_or_none
from lifepick.basics.errors import InputError
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

Residuals = Callable[[Distribution], Array]
_NODES = np.linspace(-3, 3, 121)  # of the tanh-sinh rule in probability
_SHARES = special.expit(np.pi * np.sinh(_NODES))
_WEIGHTS = np.pi * np.cosh(_NODES) * _SHARES * (1 - _SHARES) * (_NODES[1] - _NODES[0])
_FAR = 1e6  # a residual, for a member that is out of range


def _moments(values: Array, weights: Array, count: int) -> Array:
    """The mean, and then the root of each central moment, so that all are in one unit."""
    mean = values @ weights
    central = np.array([(values - mean) ** order @ weights for order in range(2, count + 1)])
    return np.append(mean, np.sign(central) * np.abs(central) ** (1 / np.arange(2, count + 1)))


def _residuals(x: Array, k: int) -> Iterator[tuple[str, Residuals]]:
    """Each estimator makes a sum of squares least. `x` is in order."""
    n, i, even = len(x), np.arange(1, len(x) + 1), np.full(len(x), 1 / len(x))
    ranks, medians, middles = i / (n + 1), (i - 0.3) / (n + 0.4), (i - 0.5) / n

    def matching(change: Callable[[Array], Array], divisor: int) -> Residuals:
        wanted = _moments(change(x), even, k)
        wanted[1:2] *= np.sqrt(n / max(divisor, 1))
        return lambda d: (_moments(change(d.quantile(_SHARES)), _WEIGHTS, k) - wanted) / change(x).std()

    yield "the method of moments", matching(np.asarray, n)
    yield "the method of moments and the unbiased variance", matching(np.asarray, n - 1)
    yield "the moments of the logarithms", matching(np.log, n)
    yield "the mean and unbiased variance of the logarithms", matching(np.log, n - 1)
    orders = np.arange(k)[:, None]
    weighted = special.binom(i - 1, orders) / special.binom(n - 1, orders) @ x / n
    yield "L-moments", lambda d: (_SHARES**orders @ (d.quantile(_SHARES) * _WEIGHTS) - weighted) / x.std()
    yield "least squares", lambda d: d.cdf(x) - ranks
    yield "weighted least squares", lambda d: (d.cdf(x) - ranks) / np.sqrt(ranks * (1 - ranks))
    yield "the least Cramér-von Mises distance", lambda d: d.cdf(x) - middles
    yield "the method of percentiles", lambda d: (d.quantile(ranks) - x) / x.std()
    yield "rank regression on the times", lambda d: np.log(d.quantile(medians) / x)
    yield "rank regression on the ranks", lambda d: np.log(d.logsf(x) / np.log1p(-medians))

    def divergence(ours: Array, theirs: Array) -> Array:
        return np.sign(ours - theirs) * np.sqrt(np.abs(special.kl_div(ours, theirs)))

    # The next two criteria are sums of divergences, but for a constant, and so sums of squares too.
    yield (
        "the least Anderson-Darling distance",
        lambda d: np.append(divergence(middles, d.cdf(x)), divergence(1 - middles, d.sf(x))),
    )
    times, counts = np.unique(x, return_counts=True)
    yield (
        "maximum product of spacings",
        lambda d: divergence(np.append(counts, 1) / (n + 1), np.diff(d.cdf(times), prepend=0, append=1)),
    )


def _solved(start: Distribution, residuals: Residuals) -> Distribution | None:
    from scipy import optimize

    values = np.array(start.values)
    is_real = [bool(member_or_none(start, np.where(own, -1, values))) for own in np.eye(len(values))]

    def member(steps: Array) -> Distribution | None:
        return member_or_none(
            start, np.where(is_real, values + steps * (abs(values) + 0.1), values * np.exp(steps))
        )

    size = len(residuals(start))

    def at(steps: Array) -> Array:
        found = member(steps)
        return np.nan_to_num(residuals(found), nan=_FAR).clip(-_FAR, _FAR) if found else np.full(size, _FAR)

    found = optimize.least_squares(at, np.zeros(len(values)), max_nfev=40, diff_step=None)
    return member(found.x) if np.abs(found.fun).max() < _FAR else None


def other_estimates(start: Distribution, times: Array) -> dict[str, Distribution]:
    """The member that each estimator gives, by a local search from `start`."""
    found = {}
    with np.errstate(all="ignore"):
        for name, residuals in _residuals(np.sort(times), len(start.values)):
            with suppress(InputError):  # a family with mass below 0 has no quantiles to match
                if member := _solved(start, residuals):
                    found[name] = member
    return found
