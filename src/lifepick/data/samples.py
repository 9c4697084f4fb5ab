"""Batches of censored samples, as the solver takes them: a row per unit and a column per replicate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array, Mask, Real

_FACTORS = 32  # in one product; more would overflow float32 too often


class Times:
    """Times `x` or their logarithms `y`; the other is made when first asked for.

    `weights` counts the units in each row. It has one column, or one per replicate. A weight of 0 pads a
    replicate that has fewer rows than the rest; its time may be any positive number.
    """

    def __init__(self, *, x: Array | None = None, y: Array | None = None, weights: Array | None = None):
        given = {name: value for name, value in (("x", x), ("y", y)) if value is not None}
        self.__dict__.update(given)
        self.weights, self.given_x = weights, x is not None
        self.rows, self.columns = next(iter(given.values())).shape

    @cached_property
    def x(self) -> Array:
        return np.exp(self.y)

    @cached_property
    def y(self) -> Array:
        return np.log(self.x)

    def total(self, values: Array, factor: Array | None = None) -> Array:
        """The sum over units of `values`, or of `values * factor`."""
        factors = [array for array in (values, factor, self.weights) if array is not None]
        if len(factors) == 1:
            return values.sum(axis=0)
        return np.einsum(",".join(["ij"] * len(factors)) + "->j", *factors)

    def total_log(self, values: Array) -> Array:
        """The sum over units of ln `values`, which must not be negative. A product spares most logarithms."""
        if not self.single_units or self.rows == 1:
            return self.total(np.log(values))
        if self.padded:
            values = values * self.weights + (1 - self.weights)  # type: ignore[operator]
        odd = self.rows % _FACTORS
        try:
            with np.errstate(over="raise", under="raise"):
                rest = values[:odd].prod(axis=0)
                products = values[odd:].reshape(_FACTORS, -1, self.columns).prod(axis=0)
        except FloatingPointError:
            return np.log(values).sum(axis=0)
        return np.log(products).sum(axis=0) + np.log(rest)

    @cached_property
    def single_units(self) -> bool:
        """Whether each row is one unit or padding, so that no weight magnifies a rounding error."""
        return self.weights is None or bool(((self.weights == 0) | (self.weights == 1)).all())

    @cached_property
    def count(self) -> Real:
        return float(self.rows) if self.weights is None else self.weights.sum(axis=0)

    @cached_property
    def sum_x(self) -> Array:
        return self.total(self.x)

    @cached_property
    def sum_xx(self) -> Array:
        return self.total(self.x, self.x)

    @cached_property
    def sum_y(self) -> Array:
        return self.total(self.y)

    @cached_property
    def sum_yy(self) -> Array:
        return self.total(self.y, self.y)

    @cached_property
    def sum_excess(self) -> Array:
        """The sum of x - 1 - ln x, which cancels where all times are near 1."""
        excess = self.sum_x - self.count - self.sum_y
        return self.total(np.expm1(self.y) - self.y) if (excess < 1e-4 * self.count).any() else excess

    @cached_property
    def first(self) -> Array:
        """The earliest log time of each replicate."""
        return self._without_padding(np.inf).min(axis=0)

    @cached_property
    def last(self) -> Array:
        return self._without_padding(-np.inf).max(axis=0)

    @cached_property
    def padded(self) -> bool:
        return self.weights is not None and not self.weights.all()

    def _without_padding(self, neutral: Real) -> Array:
        return np.where(self.weights, self.y, neutral) if self.padded else self.y  # type: ignore[arg-type]

    def take(self, columns: Array) -> Times:
        weights = self.weights
        if weights is not None and weights.shape[1] > 1:
            weights = weights.take(columns, axis=1)
        return _Copy(self, lambda values: values.take(columns, axis=-1), weights, len(columns))

    def in_single_precision(self) -> Times:
        weights = None if self.weights is None else self.weights.astype(np.float32)
        return _Copy(self, lambda values: values.astype(np.float32), weights, self.columns)


class _Copy(Times):
    """Other times after a `change` that applies to their sums as well. Rows are copied only if needed."""

    def __init__(self, source: Times, change: Callable[[Array], Array], weights: Array | None, columns: int):
        self._source, self._change = source, change
        self.weights, self.given_x, self.rows, self.columns = weights, source.given_x, source.rows, columns
        self.__dict__.update({k: change(v) for k, v in vars(source).items() if k.startswith("sum_")})

    @cached_property
    def x(self) -> Array:
        return self._change(self._source.x)

    @cached_property
    def y(self) -> Array:
        return self._change(self._source.y)


def _stacked(several: Sequence[Times]) -> Times:
    """One below the other, less the padding that no replicate needs."""
    y = np.concatenate([times.y for times in several])
    weights = np.concatenate(
        [np.broadcast_to(1.0 if t.weights is None else t.weights, t.y.shape) for t in several]
    )
    order = np.argsort(weights == 0, axis=0, kind="stable")[: np.count_nonzero(weights, axis=0).max()]
    return Times(y=np.take_along_axis(y, order, 0), weights=np.take_along_axis(weights, order, 0))


@dataclass(frozen=True)
class Sample:
    """Exact failures, survivors (`right`), failures before a time (`left`) and failures between two.

    `opens` and `closes` are the two ends of the intervals, and carry the same weights. `widths` keeps
    ln(closes / opens) through a change of unit, which would round a narrow interval away. `entry` holds the
    ages above 0 at which units came under observation. Each divides the likelihood by S(entry), whatever
    became of its unit, so its rows do not match those of the other parts.
    """

    exact: Times | None = None
    right: Times | None = None
    left: Times | None = None
    opens: Times | None = None
    closes: Times | None = None
    widths: Times | None = None
    entry: Times | None = None

    @classmethod
    def of(cls, data: LifeData) -> Sample:
        """A batch of one."""
        data = data.grouped()

        def part(times: Array, rows: Mask) -> Times | None:
            if not rows.any():
                return None
            counts = data.count[rows, None]
            return Times(x=times[rows, None], weights=None if (counts == 1).all() else counts)

        entry = None
        if data.entry is not None:
            late = data.entry > 0
            ages, index = np.unique(data.entry[late], return_inverse=True)
            entry = Times(x=ages[:, None], weights=np.bincount(index, data.count[late])[:, None])
        return cls(
            part(data.lower, data.is_exact),
            part(data.lower, data.is_right),
            part(data.upper, data.is_left),
            part(data.lower, data.is_interval),
            part(data.upper, data.is_interval),
            entry=entry,
        )

    @classmethod
    def type2(cls, log_failures: Array, n: int) -> Sample:
        """Tests of n units that stopped at the failure in the last row."""
        survivors = n - len(log_failures)
        right = Times(y=log_failures[-1:], weights=np.full((1, 1), float(survivors))) if survivors else None
        return cls(Times(y=log_failures), right)

    @classmethod
    def joined(cls, samples: Sequence[Sample]) -> Sample:
        """The units of several batches, replicate by replicate."""
        names = ("exact", "right", "left", "opens", "closes", "entry")
        parts = {name: [times for sample in samples if (times := getattr(sample, name))] for name in names}
        return cls(**{name: _stacked(several) for name, several in parts.items() if several})

    def map(self, change: Callable[[Times], Times]) -> Sample:
        parts = (self.exact, self.right, self.left, self.opens, self.closes, self.widths, self.entry)
        return Sample(*(part and change(part) for part in parts))

    def take(self, columns: Array) -> Sample:
        return self.map(lambda times: times.take(columns))

    def parts(self) -> Iterator[tuple[Times, float]]:
        """Each set of times but the entry ages, with the share of a unit that one of its times stands for."""
        shares = ((self.exact, 1), (self.right, 1), (self.left, 1), (self.opens, 0.5), (self.closes, 0.5))
        return ((times, share) for times, share in shares if times)

    @cached_property
    def columns(self) -> int:
        return next(self.parts())[0].columns

    @cached_property
    def n(self) -> Real:
        return sum(share * times.count for times, share in self.parts())

    @cached_property
    def failures(self) -> Array:
        counts = (times.count for times in (self.exact, self.left, self.opens) if times)
        return sum(counts, np.zeros(self.columns))

    @cached_property
    def all_late(self) -> Mask:
        """Which replicates have no unit that was watched from new."""
        return np.broadcast_to((self.entry.count if self.entry else 0) > self.n * (1 - 1e-13), self.columns)

    def exposure(self, total: Callable[[Times], Array]) -> Array:
        """The `total` of the ages to which units are known to have run, less that of the entry ages."""
        alive = sum(total(times) for times in (self.exact, self.right, self.opens) if times)
        return alive - total(self.entry) if self.entry else alive + np.zeros(self.columns)

    @property
    def randomly_censored(self) -> bool:
        """Whether there are survivors at several times, and no other kind of censoring."""
        return self.right is not None and self.right.rows > 2 and not (self.left or self.opens)

    @property
    def telling(self) -> Sample:
        """The sample without units withdrawn before the mean failure, which would mislead a start."""
        return self._without_early_withdrawals or self

    @cached_property
    def _without_early_withdrawals(self) -> Sample | None:
        exact, right = self.exact, self.right
        if not (exact and right) or self.left or self.opens:
            return None
        early = right.y * exact.count < exact.sum_y
        if not early.any():
            return None
        return Sample(
            exact, Times(y=right.y, weights=~early * (1.0 if right.weights is None else right.weights))
        )

    @cached_property
    def log_mean(self) -> Array:
        """The mean of the telling log times, censored or not."""
        return sum(share * times.sum_y for times, share in self.telling.parts()) / self.telling.n

    @cached_property
    def centred(self) -> Sample:
        """The sample with e^`log_mean` as the unit of time."""

        def moved(times: Times | None, offset: float = 0.0) -> Times | None:
            if not times:
                return None
            # Padding goes where no fitted probability is extreme, since 0 times an overflow is NaN.
            y = times._without_padding(self._ordinary_time + offset) if times.padded else times.y
            return Times(y=y - self.log_mean, weights=times.weights)

        widths = None
        if self.opens:
            widths = Times(y=Times(y=self.log_widths, weights=self.opens.weights)._without_padding(1.0))
        exact, right, left, opens = map(moved, (self.exact, self.right, self.left, self.opens))
        return Sample(exact, right, left, opens, moved(self.closes, 1.0), widths, moved(self.entry))

    @cached_property
    def _ordinary_time(self) -> Array:
        time = np.minimum(self.earliest_dead, self.latest_alive)
        return np.where(np.isfinite(time), time, self.log_mean)

    @cached_property
    def log_widths(self) -> Array:
        """ln(closes / opens) of each interval."""
        if self.widths:
            return self.widths.y
        assert self.opens and self.closes
        widths = self.closes.y - self.opens.y
        if self.opens.given_x and widths.min() < 1e-3:
            return np.where(widths < 1e-3, np.log1p((self.closes.x - self.opens.x) / self.opens.x), widths)
        return widths

    @cached_property
    def log_spread(self) -> Array:
        """The standard deviation of the telling log times, or 1 where they are all equal."""
        centred, telling = self.centred, self.telling
        if telling is not self and centred.right and telling.right:
            centred = Sample(centred.exact, Times(y=centred.right.y, weights=telling.right.weights))
        variance = sum(share * times.sum_yy for times, share in centred.parts()) / telling.n
        return np.where(variance > 1e-28, np.sqrt(variance), 1.0)

    @cached_property
    def latest_alive(self) -> Array:
        """The last log time at which a unit is known to have been running."""
        lasts = [times.last for times in (self.exact, self.right, self.opens) if times]
        return reduce(np.maximum, lasts, np.full(self.columns, -np.inf))

    @cached_property
    def earliest_dead(self) -> Array:
        """The first log time by which a unit is known to have failed."""
        firsts = [times.first for times in (self.exact, self.left, self.closes) if times]
        return reduce(np.minimum, firsts, np.full(self.columns, np.inf))
