"""One member of a family, on the time scale."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from lifepick.basics.arguments import number
from lifepick.basics.errors import InputError
from lifepick.families import nesting
from lifepick.families.base import FAR, Family
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.quadrature import probability_rule

_NEGLIGIBLE = 1e-4


@dataclass(frozen=True)
class Distribution:
    family: Family
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        names = self.family.parameters
        if len(self.values) != len(names):
            raise InputError(f"{self.family.name} takes {' and '.join(names)}")
        self.family.check(*self.values)

    @classmethod
    def named(cls, family: Family, parameters: Mapping[str, float]) -> Distribution:
        """The scale is 1 unless it is given."""
        given = {**family.default, **parameters}
        faults = [f"has no parameter {name!r}" for name in given if name not in family.parameters]
        faults += [f"needs a value for {name}" for name in family.parameters if name not in given]
        if faults:
            raise InputError(f"{family.name} {faults[0]}; its parameters are {', '.join(family.parameters)}")
        return cls(family, tuple(number(f"{family.name}: {name}", given[name]) for name in family.parameters))

    @classmethod
    def standard(cls, family: Family, shape: float | None = None) -> Distribution:
        """The member with unit scale. For lfr that is b = 1, and the shape is a."""
        if shape not in (None, 1) and len(family.parameters) == len(family.default):
            raise InputError(f"{family.name} has no shape parameter")
        return cls(family, family.standard(1.0 if shape is None else float(shape)))

    def __str__(self) -> str:
        return f"{self.family.name}({', '.join(f'{k}={v:.7g}' for k, v in self.parameters.items())})"

    @property
    def parameters(self) -> dict[str, float]:
        return dict(zip(self.family.parameters, self.values, strict=True))

    def lies_in(self, family: Family) -> bool:
        """Whether this is a member of that family too, or a limit of its members."""
        if family is self.family or family.holds(self.family):
            return True
        if family.tuned and self.family.tuned:
            return self.family.special_case(*self.values) in (family.name, *family.contains)
        return nesting.reaches(family, self.family, self.values)

    def in_log_time(self, function: Callable[..., Real], y: Real) -> Real:
        """One of the family's functions, with these parameters. Its unused branches may overflow."""
        with np.errstate(all="ignore"):
            return np.asarray(function(np.asarray(y, dtype=float), *self.values))[()]

    def _at(self, function: str, x: Real) -> Real:
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            value = np.where(np.isnan(x), np.nan, self.family.at_times(function, x, *self.values))
        unbounded = ((x == 0) | np.isinf(x)) & (np.abs(value) > FAR**0.9)
        return np.where(unbounded, np.copysign(np.inf, value), value)[()]

    def logpdf(self, x: Real) -> Real:
        return self._at("log_density", x)

    def logcdf(self, x: Real) -> Real:
        return self._at("log_cdf", x)

    def logsf(self, x: Real) -> Real:
        return self._at("log_survival", x)

    def pdf(self, x: Real) -> Real:
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(x))

    def cdf(self, x: Real) -> Real:
        return np.exp(self.logcdf(x))

    def sf(self, x: Real) -> Real:
        return np.exp(self.logsf(x))

    def hazard(self, x: Real) -> Real:
        with np.errstate(over="ignore"):
            return np.exp(self._at("log_hazard", x))

    def _mean_of(self, function: Callable[[Array], Array], beyond: Real = 0.0) -> Real:
        """Among the values of either sign that lie beyond this cumulative hazard."""
        hazard, weights = probability_rule()
        with np.errstate(all="ignore"):
            return np.sum(function(self._time(np.add.outer(beyond, hazard))) * weights, axis=-1)

    def mean_residual_life(self, x: Real) -> Real:
        with np.errstate(divide="ignore"):
            y = np.clip(np.log(np.maximum(x, 0.0), dtype=float), -FAR, FAR)
        residual = np.where(np.isnan(y), np.nan, self.in_log_time(self.family.mean_residual_life, y))
        if self.family.mass_below_zero and np.any(early := np.less(x, 0) & np.isfinite(residual)):
            return np.where(early, self._mean_of(np.positive, -self.logsf(np.minimum(x, 0))) - x, residual)[
                ()
            ]
        return residual - np.minimum(x, 0)

    @cached_property
    def _hazard_at_zero(self) -> float:
        return -float(self.logsf(0)) if self.family.mass_below_zero else 0.0

    @property
    def reaches_below_zero(self) -> bool:
        """Whether its mass below 0 matters. If not, its lifetimes are drawn as if it had none."""
        return not self._hazard_at_zero < _NEGLIGIBLE

    def _need_positive_times(self) -> None:
        if self.reaches_below_zero:
            raise InputError(
                f"{self.family.name} has mass below 0 ({self} has {float(self.cdf(0)):.2g} there), "
                "so lifetimes cannot be drawn from it; it can be fitted, and be the rival of another family"
            )

    def log_time(self, cumulative_hazard: Real) -> Real:
        self._need_positive_times()
        if self._hazard_at_zero:
            cumulative_hazard = cumulative_hazard + self._hazard_at_zero
        return self.in_log_time(self.family.log_time, cumulative_hazard)

    def _time(self, hazard: Real) -> Real:
        return np.where(hazard >= 0, self.family.time(hazard, *self.values), np.nan)[()]

    def quantile(self, p: Real) -> Real:
        with np.errstate(all="ignore"):
            return self._time(-np.log1p(-np.asarray(p, dtype=float)))

    def upper_quantile(self, q: Real) -> Real:
        """The time that a share q outlives."""
        with np.errstate(all="ignore"):
            return self._time(-np.log(np.asarray(q, dtype=float)))

    def moment(self, order: float) -> float:
        """E X^order for order >= 0; infinite where the integral diverges."""
        if order < 0:
            raise InputError("the order of a moment must not be negative")
        with np.errstate(all="ignore"):
            return self.family.moment(order, *self.values)

    def mean(self) -> float:
        return self.moment(1)

    def variance(self) -> float:
        mean, second = self.mean(), self.moment(2)
        if not np.isfinite(second):
            return np.inf
        if second > 1.01 * mean * mean or not second:
            return second - mean * mean
        # The two moments of a narrow distribution cancel.
        if self.family.mass_below_zero:
            return float(self._mean_of(lambda x: (x - mean) ** 2))
        hazard, weights = probability_rule()
        deviation = np.expm1(self.log_time(hazard) - np.log(mean))
        return mean * mean * float(np.sum((deviation * np.sqrt(weights)) ** 2))

    def mode(self) -> float:
        with np.errstate(all="ignore"):
            return self.family.mode(*self.values)

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        if self.family.mass_below_zero:
            return self.log_time(rng.standard_exponential(size))
        with np.errstate(all="ignore"):
            return self.family.draw_log(rng, size, *self.values)

    def draw(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(self.draw_log(rng, size))

    def draw_log_order_statistics(self, rng: np.random.Generator, n: int, first: int, columns: int) -> Array:
        """The `first` smallest of n log lifetimes, in order."""
        if n <= self.family.quantile_cost * first:
            return np.ascontiguousarray(np.sort(self.draw_log(rng, (columns, n)))[:, :first].T)
        hazard = rng.standard_exponential((first, columns))  # Rényi's spacings, and then their running sum
        hazard *= 1 / (n - np.arange(first))[:, None]
        if columns < 200:
            return self.log_time(np.cumsum(hazard, axis=0, out=hazard))
        for above, row in pairwise(hazard):  # the same sums, several times faster
            row += above
        return self.log_time(hazard)

    def to_scipy(self) -> Any:
        from scipy import stats

        from lifepick.families.frozen import Member

        low, high = self.family.support(*self.values)
        return (
            self.family.to_scipy(stats, *self.values) or Member(self, a=low, b=high, name=self.family.name)()
        )
