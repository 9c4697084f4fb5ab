"""The part of the expression language that is plain mathematics."""

import math
import operator
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.expressions.limits import check_length
from lifepick.expressions.values import (
    Truth,
    Undefined,
    central,
    compare,
    elementwise,
    every,
    is_list,
    pack,
    propagate,
    some,
)
from lifepick.numerics.elementary import OF_ONE_NUMBER
from lifepick.papers.approximate import Approximate
from lifepick.papers.integrals import Function


def sequence(first: float, last: float, step: float = 1.0) -> Any:
    check_length(count := np.floor((last - first) / step + 1e-9) + 1)
    if not count > 0:
        raise InputError("no number lies between these ends, going by this step")
    return first + step * np.arange(count)


def joined(*lists: Any) -> Any:
    check_length(sum(map(len, lists)))
    return np.concatenate(lists)


def total(items: Any) -> Any:
    if items.dtype != object:
        return float(items.sum())
    if len(items) > 2:  # by halves, since a running sum would copy the sources of error at every item
        items = [total(items[: len(items) // 2]), total(items[len(items) // 2 :])]
    return reduce(partial(elementwise, np.add), items, 0.0)


def polynomial_fit(x: Any, y: Any, powers: Any) -> Any:
    """Least-squares coefficients of the given powers of x."""
    if len(powers) > min(len(x), 12):
        raise InputError("polyfit takes at most 12 powers, and no more than it has points")
    solution = np.linalg.pinv(x[:, None] ** powers)
    return pack([total(elementwise(np.multiply, row, y)) for row in solution])


def crossing(sizes: Any, shares: Any, level: float) -> Any:
    """The n at which a simulated PCS last rises through `level`: linear in √n against the probit."""
    below = [i for i, share in enumerate(shares) if central(share) < level]
    if not below or below[-1] == len(shares) - 1:
        raise Undefined(f"the PCS does not cross {level:g} between n = {sizes[0]:g} and {sizes[-1]:g}")
    i = below[-1]

    def between(low: float, high: float) -> float:
        start, goal, end = special.ndtri(np.clip([low, level, high], 1e-9, 1 - 1e-9))
        first, last = np.sqrt(sizes[i : i + 2])
        return float(first + (last - first) * (goal - start) / (end - start)) ** 2

    return propagate(between, shares[i], shares[i + 1])


def _ordered(test: Callable[[Any, Any], Any], items: Any) -> Truth:
    return every([compare(test, *pair) for pair in pairwise(items)])


def _extreme(pick: Callable[..., Any], items: tuple[Any, ...]) -> Any:
    return pick(items[0] if len(items) == 1 and is_list(items[0]) else items, key=central)


def _of_one(function: Function) -> Function:
    return lambda x: elementwise(function, x)


MATHEMATICS: dict[str, Any] = {
    **{name: _of_one(function) for name, function in OF_ONE_NUMBER.items()},
    "pi": math.pi,
    "inf": math.inf,
    "round": lambda x, decimals=0: np.round(x, round(decimals)),
    "min": lambda *items: _extreme(min, items),
    "max": lambda *items: _extreme(max, items),
    "sum": total,
    "cumsum": lambda items: items.cumsum(),
    "len": lambda items: float(items.n if isinstance(items, LifeData) else len(items)),
    "sort": lambda items: np.sort(items),
    "join": joined,
    "seq": sequence,
    "all": every,
    "any": some,
    "finite": lambda x: Truth.of(math.isfinite(central(x))),
    "increasing": lambda items: _ordered(operator.lt, items),
    "decreasing": lambda items: _ordered(operator.gt, items),
    **Approximate().functions(),
    "polyfit": polynomial_fit,
    "crossing": crossing,
}
