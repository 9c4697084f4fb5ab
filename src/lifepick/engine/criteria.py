"""What a family scores: the supremum of ln L, and the information criteria that follow from it."""

import math
from collections.abc import Callable

import numpy as np

from lifepick.families.fits import Fits, Status
from lifepick.numerics.arrays import Array

# Each criterion is -2 ln L plus this, for k parameters fitted to n units.
PENALTIES: dict[str, Callable[[int, float], float]] = {
    "aic": lambda k, n: 2.0 * k,
    "aicc": lambda k, n: 2 * k * n / (n - k - 1) if n > k + 1 else math.nan,
    "bic": lambda k, n: k * math.log(n),
    "hqic": lambda k, n: 2 * k * math.log(math.log(n)) if n > 1 else math.nan,
}


def supremum(fits: Fits) -> Array:
    """With no failure the likelihood approaches 1, in any family, as its members live longer."""
    return np.where(fits.status == Status.NO_FAILURES, 0.0, fits.loglik)
