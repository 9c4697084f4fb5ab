"""The functions of one number that expressions know, by their names there."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

OF_ONE_NUMBER: dict[str, Callable[[Any], Any]] = {
    "exp": np.exp,
    "expm1": np.expm1,
    "log": np.log,
    "log1p": np.log1p,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "floor": lambda x: np.floor(x + 1e-9),
    "ceil": lambda x: np.ceil(x - 1e-9),
    "Phi": special.ndtr,
    "Phi_inv": special.ndtri,
    "Gamma": special.gamma,
    "digamma": special.digamma,
    "trigamma": lambda x: special.zeta(2, x),
}
