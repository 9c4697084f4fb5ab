"""The contract that every family keeps, and the likelihood that follows from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from importlib import import_module
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.families import nesting
from lifepick.families.fits import Fits
from lifepick.families.tails import Tail, read_tail
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Jet, jet_size, log_difference
from lifepick.numerics.quadrature import probability_rule

# An interval across which time, F and S all change by a smaller factor counts as density times width.
# That errs by 1e-10 at most, where subtracting two probabilities would lose more.
_NARROW = 3e-5
FAR = 1e150  # stands for the log of 0 or infinity, and still gives 0 when multiplied by 0
ON_LINE = "on the line: "  # begins the key of such a family


class Family(ABC):
    """A family of lifetime distributions: either a formula, or a tuned kernel for speed.

    The distribution functions take the log time y, so that neither tail overflows, and then the
    parameters. The likelihood takes coordinates `theta` of the family's own choosing, a row for each.
    """

    name: str
    label: str
    parameters: tuple[str, ...]
    coordinates: int
    tuned = False
    built_in = True
    contains: tuple[str, ...] = ()  # the built-in families that a built-in one holds
    inner: tuple[Family, ...] = ()  # for a formula, those that it is known to hold
    # The shape only stretches log time, so it changes no comparison among such families.
    log_location_scale = False
    # How many lifetimes can be drawn and sorted in the time of one `log_time`, if more than one.
    quantile_cost = 0.0

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        """A family is pickled as its key, so that it is still one object after loading."""
        return import_module("lifepick.families").family_from_key, (self.key,)

    @property
    def key(self) -> str:
        """Text from which `family_from_key` makes this family again."""
        return self.name

    @property
    def scale(self) -> str | None:
        """The parameter that is the unit of time, if one is."""
        return "scale" if "scale" in self.parameters else None

    @property
    def default(self) -> dict[str, float]:
        if self.location_and_scale:
            return dict(zip(self.location_and_scale, (0.0, 1.0), strict=True))
        return {self.scale: 1.0} if self.scale else {}

    @property
    def mass_below_zero(self) -> bool:
        return False

    @property
    def on_line(self) -> Family:
        """For a family with mass below 0, that of e^X. Its log time is the time of this one."""
        raise NotImplementedError

    @property
    def checked_on_line(self) -> Family:
        """`on_line`, for a use in which the formula must be a distribution below 0 too."""
        return self.on_line

    @property
    def is_on_line(self) -> bool:
        return self.key.startswith(ON_LINE)

    @property
    def off_line(self) -> Family:
        """The family of which this is the one `on_line`."""
        return import_module("lifepick.families").family_from_key(self.key.removeprefix(ON_LINE))

    @property
    def location_and_scale(self) -> tuple[str, str] | None:
        """The two parameters that shift and stretch a family on the real line, if it has them."""
        return None

    @property
    def has_one_kink(self) -> bool:
        """Whether it has two parameters and a kink but no edge, as the Laplace has."""
        return False

    def holds(self, other: Family) -> bool:
        """Whether every member of another family is a member of this one, or a limit of members."""
        if self.built_in and other.built_in:
            return other.name in self.contains
        return other is not self and nesting.holds(self, other)

    # Members

    @abstractmethod
    def check(self, *parameters: float) -> None:
        """Raise an InputError unless these are the parameters of a member."""

    def standard(self, shape: float) -> tuple[float, ...]:
        """The parameters of the member with this shape and unit scale."""
        if len(self.parameters) - len(self.default) > 1:
            example = ",".join(f"{name}=…" for name in self.parameters)
            raise InputError(
                f"one shape does not name a member of {self.name}; give its parameters, {example}"
            )
        return tuple(self.default.get(name, shape) for name in self.parameters)

    def examples(self) -> list[tuple[float, ...]]:
        """A few unlike members, on which to try what should hold for all."""
        return list(dict.fromkeys(self.standard(shape) for shape in (2.7, 0.6, 7.0)))

    def kinks(self, *parameters: float) -> list[float]:
        """The log times at which the density has a corner."""
        return []

    def special_case(self, *parameters: float) -> str | None:
        """The smaller built-in family that this member is known to belong to, if any."""
        return None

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

    def support(self, *parameters: float) -> tuple[float, float]:
        return 0.0, np.inf

    def time(self, hazard: Real, *parameters: Real) -> Real:
        x = np.exp(self.log_time(hazard, *parameters))
        if self.mass_below_zero and np.any(x == 0):
            x = np.where(x == 0, self.on_line.log_time(np.where(x == 0, hazard, np.nan), *parameters), x)
        if np.any((hazard == 0) | (hazard == np.inf)) and not any(map(np.ndim, parameters)):
            return np.select([hazard == 0, hazard == np.inf], self.support(*parameters), x)
        return x

    def at_times(self, function: str, x: Real, *parameters: Real) -> Real:
        """`log_density`, `log_hazard`, `log_cdf` or `log_survival`, at times of either sign."""
        y = np.clip(np.log(np.maximum(x, 0.0), dtype=float), -FAR, FAR)
        value = getattr(self, function)(y, *parameters)
        if not self.mass_below_zero:
            return np.where(x < 0, 0.0 if function == "log_survival" else -np.inf, value)
        early = getattr(self.on_line, function)(np.maximum(x, -FAR), *parameters)
        if function in ("log_density", "log_hazard"):
            early = np.where(x < -1e15, -np.inf, early + x)
        return np.where(x <= 0, early, value)

    @abstractmethod
    def mode(self, *parameters: float) -> float: ...

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        """Its frozen namesake in `scipy.stats`, if any. The module is passed in, being slow to import."""
        return None

    def late_tail(self, *parameters: float) -> Tail:
        return read_tail(self, parameters, 1)

    def early_tail(self, *parameters: float) -> Tail:
        """The tail of 1 / X."""
        return read_tail(self, parameters, -1)

    def tail_power(self, *parameters: float) -> float:
        return self.late_tail(*parameters).power

    def tail_index(self, *parameters: float) -> float:
        return self.late_tail(*parameters).moments

    def draw_log(self, rng: np.random.Generator, size: tuple[int, ...], *parameters: float) -> Array:
        return self.log_time(rng.standard_exponential(size), *parameters)

    def moment(self, order: float, *parameters: float) -> float:
        hazard, weights = probability_rule()
        return float(np.sum(np.exp(order * self.log_time(hazard, *parameters) + np.log(weights))))

    @abstractmethod
    def mean_residual_life(self, y: Real, *parameters: float) -> Real: ...

    # Likelihood

    @abstractmethod
    def fit(self, sample: Sample, polish: bool, near: Any) -> Fits:
        """The maximum of each column. `near` is a distribution like the one that they came from, or None."""

    def fit_from(self, sample: Sample, polish: bool, start: tuple[float, ...]) -> Fits:
        """Where a climb from these parameters ends, in each column. A tuned family has only one peak."""
        return self.fit(sample, polish, None)

    @abstractmethod
    def working(self, sample: Sample) -> tuple[Sample, Array]:
        """The sample in the unit of time for which coordinates are meant, and the log of that unit."""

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

    def log_likelihood(self, theta: Array, sample: Sample) -> Array:
        if sample.exact:
            total = np.array(self.exact_jet(theta, sample.exact), theta.dtype)
        else:
            total = np.zeros((jet_size(self.coordinates), sample.columns), theta.dtype)
        if sample.right:
            total += self.survivors_jet(theta, sample.right)
        if sample.entry:  # a unit is seen only if it lived to its entry
            total -= self.survivors_jet(theta, sample.entry)
        if sample.left:
            total += [sample.left.total(part) for part in self.cdf_jet(theta, sample.left)]
        if sample.opens and sample.closes:
            total += self._intervals_jet(theta, sample.opens, sample.closes, sample.log_widths)
        return total

    def _survival_jets(self, theta: Array, opens: Times, closes: Times) -> tuple[Jet, Jet]:
        return self.survival_jet(theta, opens), self.survival_jet(theta, closes)

    def _intervals_jet(self, theta: Array, opens: Times, closes: Times, widths: Array) -> Jet:
        # ln S keeps its digits until F underflows; only then is the CDF needed.
        at_open, at_close = self._survival_jets(theta, opens, closes)
        jet, change = log_difference(at_open, at_close), at_open[0] - at_close[0]
        narrow = change < _NARROW * np.minimum(-at_close[0], 1)
        if (early := at_close[0] > -1e-3).any():
            rows = early.any(axis=1)
            at_open, at_close = (self.cdf_jet(theta, Times(y=times.y[rows])) for times in (opens, closes))
            for whole, below in zip(jet, log_difference(at_close, at_open), strict=True):
                whole[rows] = np.where(early[rows], below, whole[rows])
            narrow[rows] = np.where(early[rows], at_close[0] - at_open[0] < _NARROW, narrow[rows])
        narrow &= widths < _NARROW
        if not narrow.any():
            return [opens.total(part) for part in jet]
        weights = narrow * (np.ones_like(widths) if opens.weights is None else opens.weights)
        middles = Times(y=opens.y + np.where(narrow, widths / 2, 0), weights=weights)
        total = np.array([opens.total(np.where(narrow, 0, part)) for part in jet])
        total += self.exact_jet(theta, middles)
        total[0] += middles.total(middles.y + np.log(widths))
        return list(total)
