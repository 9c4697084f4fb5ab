"""The arithmetic of the expression language, on a number or a list for each replicate of a batch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.elementary import OF_ONE_NUMBER

_MOST_VALUES = 5_000_000  # in one list over a batch


@dataclass(frozen=True)
class Lists:
    """A row for each item, and a column for each replicate or one for all.

    Where the lists differ in `length`, as under a time limit, the rows beyond it mean nothing.
    """

    values: Array
    length: Array | None = None

    @property
    def size(self) -> Real:
        return len(self.values) if self.length is None else self.length

    @property
    def present(self) -> Mask:
        return np.arange(len(self.values))[:, None] < self.size

    def padded(self, filler: float) -> Array:
        return self.values if self.length is None else np.where(self.present, self.values, filler)


def as_list(value: Any) -> Lists:
    if not isinstance(value, Lists):
        raise InputError("a list is needed here")
    return value


def as_number(value: Any) -> Real:
    if not isinstance(value, np.ndarray | np.generic | float):
        raise InputError("one number is needed here; to compare lists, use all(... for ...)")
    return value


def _check_size(rows: float, *parts: Any) -> None:
    if rows * max((np.shape(part)[-1] if np.ndim(part) else 1) for part in parts) > _MOST_VALUES:
        raise InputError("a list inside the simulated function is too long for its sample")


def elementwise(function: Callable[..., Real], *arguments: Any) -> Any:
    lists = [argument for argument in arguments if isinstance(argument, Lists)]
    if not lists:
        return function(*map(as_number, arguments))
    paired = [one for one in lists if len(one.values) != 1 or one.length is not None] or lists
    if any(np.any(one.size != paired[0].size) for one in paired):
        raise InputError("lists of different lengths cannot be paired; under a time limit, len(x) varies")
    rows = min(len(one.values) for one in paired)
    values = (a.values[:rows] if isinstance(a, Lists) else as_number(a) for a in arguments)
    return Lists(function(*values), paired[0].length)


def _kept(values: Array, keep: Mask) -> Lists:
    """The items to keep, moved up to close the gaps."""
    values, keep = np.broadcast_arrays(values, keep)
    if (keep == keep[:, :1]).all() and keep.any():
        return Lists(values[keep[:, 0]])
    return Lists(
        np.take_along_axis(values, np.argsort(~keep, axis=0, kind="stable"), axis=0), keep.sum(axis=0)
    )


def _stacked(parts: list[Array]) -> Array:
    _check_size(sum(map(len, parts)), *parts)
    columns = max(part.shape[1] for part in parts)
    return np.concatenate([np.broadcast_to(part, (len(part), columns)) for part in parts])


def pack(*items: Any) -> Lists:
    return Lists(_stacked([np.reshape(as_number(item), (1, -1)) for item in items]))


def _join(*lists: Lists) -> Lists:
    return _kept(_stacked([as_list(one).values for one in lists]), _stacked([one.present for one in lists]))


def gathered(source: Lists, parts: list[Lists], wanted: list[Real]) -> Lists:
    """A comprehension's list, from what each item of `source` adds to it, and its condition there."""
    # An item whose condition has no value stays, and has no value either.
    values = [np.where(np.isnan(want), np.nan, part.values) for part, want in zip(parts, wanted, strict=True)]
    keep = [
        part.present & (want != 0) & row
        for part, want, row in zip(parts, wanted, source.present, strict=True)
    ]
    return _kept(_stacked(values), _stacked(keep))


def _item(source: Lists, index: Real) -> Real:
    place = np.atleast_1d(np.round(as_number(index)))
    place = np.where(place < 0, place + as_list(source).size, place)
    exists = (place >= 0) & (place < source.size)
    found = np.take_along_axis(source.values, np.where(exists, place, 0).astype(int)[None], axis=0)[0]
    return np.where(exists, found, np.nan)


def _steps(first: Real, count: Real, step: Real) -> Lists:
    count = np.atleast_1d(np.where(count > 0, count, 0))
    _check_size(count.max(), first, count, step)
    values = first + step * np.arange(max(count.max(), 1.0))[:, None]
    return Lists(values, None if count.min() == count.max() > 0 else count.astype(int))


def _slice(source: Lists, start: Real, stop: Real, step: Real) -> Lists:
    """As in Python. An end that was left out comes as an infinite one."""
    if np.ndim(step) or not (step := np.round(step)):
        raise InputError("the step of a slice must be a fixed number other than 0")
    size, back = as_list(source).size, int(step < 0)
    first, end = (
        np.clip(np.where(at < 0, np.round(at) + size, np.round(at)), -back, size - back)
        for at in (start, stop)
    )
    places = _steps(first, np.ceil((end - first) / step), step)
    rows = np.clip(np.nan_to_num(places.values), 0, len(source.values) - 1).astype(int)
    return Lists(np.take_along_axis(source.values, rows, axis=0), places.length)


def _sum(source: Lists) -> Array:
    return as_list(source).padded(0.0).sum(axis=0)


def _extreme(pick: np.ufunc, neutral: float, *items: Any) -> Real:
    if len(items) == 1 and isinstance(items[0], Lists):
        return pick.reduce(items[0].padded(neutral), axis=0)
    return reduce(pick, map(as_number, items))


def _logic(decisive: float, *truths: Any) -> Real:
    """One `decisive` truth settles it, even beside one with no value: len(x) > 1 and x[1] > 2."""
    listed = truths[0] if len(truths) == 1 and isinstance(truths[0], Lists) else pack(*truths)
    values = listed.padded(1 - decisive)
    otherwise = np.where(np.isnan(values).any(axis=0), np.nan, 1 - decisive)
    return np.where((values == decisive).any(axis=0), decisive, otherwise)


def _sort(source: Lists) -> Lists:
    return Lists(np.sort(as_list(source).padded(np.nan), axis=0), source.length)


def _comparison(test: np.ufunc, left: Real, right: Real) -> Real:
    return np.where(np.isnan(as_number(left)) | np.isnan(as_number(right)), np.nan, test(left, right))


def _choice(test: Real, chosen: Any, other: Any) -> Any:
    return elementwise(lambda t, a, b: np.where(np.isnan(t), np.nan, np.where(t, a, b)), test, chosen, other)


def _scaled_ttt(source: Lists) -> Lists:
    ordered = _sort(source)
    later = ordered.size - 1 - np.arange(len(ordered.values))[:, None]
    return Lists((ordered.values.cumsum(axis=0) + later * ordered.values) / _sum(ordered), ordered.length)


def _of_one(function: Callable[[Real], Real]) -> Callable[[Real], Real]:
    return lambda x: function(x)  # NumPy would write into a second argument


_ARITHMETIC: dict[str, Any] = {
    **{
        f.__name__: f
        for f in (np.add, np.subtract, np.multiply, np.divide, np.power, np.negative, np.positive)
    },
    **{name: _of_one(function) for name, function in OF_ONE_NUMBER.items()},
    "round": lambda x, decimals=0.0: np.round(x * 10**decimals) / 10**decimals,
    "finite": lambda x: np.isfinite(x) * 1.0,
}
_COMPARISONS = (np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal)
OPERATIONS: dict[str, Callable[..., Any]] = {
    **{name: partial(elementwise, function) for name, function in _ARITHMETIC.items()},
    **{test.__name__: partial(_comparison, test) for test in _COMPARISONS},
    "if": _choice,
    "list": pack,
    "index": _item,
    "slice": _slice,
    "join": _join,
    "seq": lambda first, last, step=1.0: _steps(first, np.floor((last - first) / step + 1e-9) + 1, step),
    "len": lambda source: as_list(source).size * 1.0,
    "sum": _sum,
    "mean": lambda source: _sum(source) / source.size,
    "cumsum": lambda source: Lists(as_list(source).values.cumsum(axis=0), source.length),
    "min": partial(_extreme, np.minimum, np.inf),
    "max": partial(_extreme, np.maximum, -np.inf),
    "all": partial(_logic, 0.0),
    "any": partial(_logic, 1.0),
    "sort": _sort,
    "count": lambda source, low, high: _sum(elementwise(lambda x: 1.0 * ((low < x) & (x <= high)), source)),
    "ttt": _scaled_ttt,
}
