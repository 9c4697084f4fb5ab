"""Information criteria: each is -2 ln L plus a penalty for k parameters fitted to n units."""

import math
from collections.abc import Callable

PENALTIES: dict[str, Callable[[int, float], float]] = {
    "aic": lambda k, n: 2.0 * k,
    "aicc": lambda k, n: 2 * k * n / (n - k - 1) if n > k + 1 else math.nan,
    "bic": lambda k, n: k * math.log(n),
    "hqic": lambda k, n: 2 * k * math.log(math.log(n)) if n > 1 else math.nan,
}
