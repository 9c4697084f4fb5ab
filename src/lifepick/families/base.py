"""What a family must supply, and the likelihood that follows from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from lifepick.data.samples import Sample, Times
from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.numerics.jets import Jet, log_difference
from lifepick.numerics.quadrature import probability_rule
from lifepick.numerics.solver import Ascent

Climb = Callable[["Family", Sample, Array, int | None], Ascent]  # (family, sample, start, free coordinate)
QuickJet = Callable[[Array, Times], tuple[Jet, Mask]]  # ln S of each unit, and where it is accurate
SAME_SHAPE = 1e-7  # members this close are taken to coincide
# An interval across which time, F and S all change by a smaller factor counts as density times width.
# That errs by 1e-10 at most, where subtracting two probabilities would lose more.
_NARROW = 3e-5
_FEW = 256  # values, for which the number of NumPy calls matters more than their cost
_HEAVY = 100  # a larger weight would magnify the absolute error of ln(1 - F)


class Family(ABC):
    """A family of lifetime distributions.

    The distribution functions take the log time y, so that neither tail overflows, and then the
    parameters. The likelihood works on a sample whose typical time is 1, in two coordinates `theta` of
    the family's own choosing.
    """

    name: ClassVar[str]
    label: ClassVar[str]
    parameters: ClassVar[tuple[str, ...]] = ("shape", "scale")
    contains: ClassVar[tuple[str, ...]] = ()  # the families nested in this one
    # The shape only stretches log time, so it changes no comparison among such families.
    log_location_scale: ClassVar[bool] = False
    # Can shrink to a point or spread without bound, so that some samples have no maximum.
    free_spread: ClassVar[bool] = True
    # How many lifetimes can be drawn and sorted in the time of one `log_time`, if more than one.
    quantile_cost: ClassVar[float] = 0.0

    def __repr__(self) -> str:
        return self.name

    # Distribution

    @abstractmethod
    def log_density(self, y: Real, *parameters: Real) -> Real: ...

    @abstractmethod
    def log_cdf(self, y: Real, *parameters: Real) -> Real: ...

    @abstractmethod
    def log_survival(self, y: Real, *parameters: Real) -> Real: ...

    @abstractmethod
    def log_hazard(self, y: Real, *parameters: Real) -> Real: ...

    @abstractmethod
    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        """The log time at which the cumulative hazard reaches `hazard`."""

    @abstractmethod
    def mode(self, *parameters: float) -> float: ...

    @abstractmethod
    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        """The frozen `scipy.stats` distribution. The module is passed in because it is slow to import."""

    def tail_power(self, *parameters: float) -> float:
        """The p for which -ln f(x) grows like x^p; 0 if it grows more slowly than any power."""
        return 0.0

    def tail_index(self, *parameters: float) -> float:
        """Moments exist below this order."""
        return np.inf

    def special_case(self, *parameters: float) -> str | None:
        """The nested family that this member belongs to, if any. A shape of 1 is exponential, 2 Rayleigh."""
        for name, shape in (("exponential", 1), ("rayleigh", 2)):
            if name in self.contains and abs(parameters[0] - shape) < SAME_SHAPE:
                return name
        return None

    def standard(self, shape: float) -> tuple[float, ...]:
        """The parameters of the member with this shape and unit scale."""
        return (shape, 1.0)

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...], *parameters: float) -> Array:
        return self.log_time(rng.standard_exponential(size), *parameters)

    def moment(self, order: float, *parameters: float) -> float:
        hazard, weights = probability_rule()
        return float(np.sum(np.exp(order * self.log_time(hazard, *parameters) + np.log(weights))))

    @abstractmethod
    def mean_residual_life(self, y: Real, *parameters: float) -> Real: ...

    # Likelihood

    @abstractmethod
    def start(self, spread: Array, share: float) -> Array:
        """Coordinates whose log times, censored at the quantile `share`, have mean 0 and this spread."""

    @abstractmethod
    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        """The parameters at these coordinates, where the sample's unit of time is e^unit."""

    @abstractmethod
    def exact_jet(self, theta: Array, times: Times) -> Jet:
        """The log density, summed over units."""

    @abstractmethod
    def survival_jet(self, theta: Array, times: Times) -> Jet:
        """The log survival function of each unit."""

    @abstractmethod
    def cdf_jet(self, theta: Array, times: Times) -> Jet:
        """The log CDF of each unit."""

    def survivors_jet(self, theta: Array, times: Times) -> Jet:
        return [times.total(part) for part in self.survival_jet(theta, times)]

    def patched_survivors_jet(self, quick: QuickJet, theta: Array, times: Times) -> Jet:
        """`survivors_jet` by plain formulas, with `survival_jet` for the units where they lose digits."""
        if times.y.size < _FEW:
            jet = self.survival_jet(theta.astype(float), Times(y=times.y.astype(float)))
            return [times.total(part) for part in jet]
        jet, sound = quick(theta, times)
        if not times.single_units:
            sound &= times.weights <= _HEAVY  # type: ignore[operator]
        if (hard := np.flatnonzero(~sound)).size:
            rows, columns = np.divmod(hard, times.columns)
            patch, live = np.zeros((6, hard.size)), np.arange(hard.size)
            if times.weights is not None:
                live = np.flatnonzero(np.broadcast_to(times.weights, sound.shape)[rows, columns])
            units = Times(y=times.y.take(hard[live]).astype(float)[None])
            patch[:, None, live] = self.survival_jet(theta.take(columns[live], axis=1).astype(float), units)
            for part, values in zip(jet, patch, strict=True):
                part.put(hard, values)
        return [times.total(part) for part in jet]

    def log_likelihood(self, theta: Array, sample: Sample) -> Array:
        if sample.exact:
            total = np.array(self.exact_jet(theta, sample.exact), theta.dtype)
        else:
            total = np.zeros((6, sample.columns), theta.dtype)
        if sample.right:
            total += self.survivors_jet(theta, sample.right)
        if sample.left:
            total += [sample.left.total(part) for part in self.cdf_jet(theta, sample.left)]
        if sample.opens and sample.closes:
            total += self._intervals_jet(theta, sample.opens, sample.closes, sample.log_widths)
        return total

    def _intervals_jet(self, theta: Array, opens: Times, closes: Times, widths: Array) -> Jet:
        # ln S keeps its digits until F underflows; only then is the CDF needed.
        at_open, at_close = self.survival_jet(theta, opens), self.survival_jet(theta, closes)
        jet, change = log_difference(at_open, at_close), at_open[0] - at_close[0]
        narrow = change < _NARROW * np.minimum(-at_close[0], 1)
        if (early := at_close[0] > -1e-3).any():
            at_open, at_close = self.cdf_jet(theta, opens), self.cdf_jet(theta, closes)
            from_below = log_difference(at_close, at_open)
            jet = [np.where(early, below, above) for below, above in zip(from_below, jet, strict=True)]
            narrow = np.where(early, at_close[0] - at_open[0] < _NARROW, narrow)
        narrow &= widths < _NARROW
        if not narrow.any():
            return [opens.total(part) for part in jet]
        weights = narrow * (np.ones_like(widths) if opens.weights is None else opens.weights)
        middles = Times(y=opens.y + np.where(narrow, widths / 2, 0), weights=weights)
        total = np.array([opens.total(np.where(narrow, 0, part)) for part in jet])
        total += self.exact_jet(theta, middles)
        total[0] += middles.total(middles.y + np.log(widths))
        return list(total)

    def rough_steps(self, sample: Sample) -> bool:
        """Whether early steps in float32 pay, as they do if each takes an exponential per unit."""
        return False

    def has_ridge(self, sample: Sample) -> Mask:
        """Which replicates of a centred sample have many maxima, in a way peculiar to this family."""
        return np.zeros(sample.columns, bool)

    def maximise(self, sample: Sample, start: Array, climb: Climb) -> Ascent:
        return climb(self, sample, start, None)

    def safe_start(self, theta: Array, latest: Array, n: Real) -> Array:
        """The start, moved if need be so that the latest log time is not absurdly unlikely."""
        return theta

    @lru_cache(maxsize=512)  # noqa: B019 - families live as long as the process
    def censored_log_moments(self, share: float, shapes: tuple[float, ...]) -> tuple[Array, Array]:
        """Mean and standard deviation of ln min(X, its `share` quantile), for each shape at unit scale."""
        t = np.linspace(-2.4, 2.4, 17)  # a short tanh-sinh rule
        failed = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
        mass = failed * (1 - failed) * np.cosh(t)
        probability = np.append(share * failed, min(share, 1 - 1e-9))[:, None]
        weights = np.append(share * mass / mass.sum(), 1 - share)[:, None]
        y = self.log_time(-np.log1p(-probability), np.array(shapes), 1.0)
        mean = (weights * y).sum(axis=0)
        return mean, np.sqrt((weights * (y - mean) ** 2).sum(axis=0))

    def matched_shape(self, spread: Array, share: float, log_shapes: Array) -> tuple[Array, Array]:
        """The log shape on a grid that gives this spread, and the mean log time that goes with it."""
        mean, deviation = self.censored_log_moments(share, tuple(np.exp(log_shapes)))
        position = -np.log(spread), -np.log(deviation)
        return np.interp(*position, log_shapes), np.interp(*position, mean)
