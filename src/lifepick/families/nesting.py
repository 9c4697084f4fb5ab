"""Whether one family reaches the members of another, found by fitting it to them."""

from functools import lru_cache
from typing import Any

import numpy as np

from lifepick.data.samples import Sample, Times

_SAME = 1e-10  # a Kullback-Leibler divergence; ten billion units would not tell two such members apart


@lru_cache(maxsize=1024)
def reaches(outer: Any, inner: Any, parameters: tuple[float, ...]) -> bool:
    """Whether this member of `inner` is a member of `outer`, or a limit of members."""
    if inner.mass_below_zero and outer.mass_below_zero:
        return reaches(outer.on_line, inner.on_line, parameters)
    logit = np.linspace(-28, 28, 113)
    hazard = np.logaddexp(0, logit)
    weights = np.exp(logit - 2 * hazard)
    weights *= 1000 / weights.sum()
    with np.errstate(all="ignore"):
        if inner.mass_below_zero and inner.log_cdf(-700.0, *parameters) > np.log(_SAME):
            return False
        y = inner.log_time(hazard, *parameters)
        y, weights = y[np.isfinite(y)], weights[np.isfinite(y)]
        own = weights @ inner.log_density(y, *parameters)
        found = outer.fit(Sample(Times(y=y[:, None], weights=weights[:, None])), False, None)
    return bool(abs(own - found.loglik[0]) < 1000 * _SAME)


def holds(outer: Any, inner: Any) -> bool:
    on_same_line = outer.mass_below_zero or not inner.mass_below_zero
    return on_same_line and all(reaches(outer, inner, member) for member in inner.examples())
