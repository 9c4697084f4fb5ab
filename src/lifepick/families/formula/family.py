"""The distribution functions and the likelihood of a formula. fitting.py adds the fit."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.families.base import ON_LINE, Family
from lifepick.families.formula import quantiles
from lifepick.families.formula.laws import Law
from lifepick.families.formula.model import Model
from lifepick.numerics.arrays import Array, Real
from lifepick.numerics.jets import Jet
from lifepick.numerics.quadrature import RIGHT_REACH, probability_rule

_ENDS = 1e100  # a log time beyond this stands for time 0 or infinity


def probes(model: Model) -> Array:
    """Coordinates of members to try a formula on, the most ordinary first."""
    spread = np.array([4.0 if math.isfinite(s.high - s.low) else 1.5 for s in model.ranges.values()])
    draws = np.random.default_rng(0).uniform(-1, 1, (model.k, 48))
    return spread[:, None] * draws * np.minimum(np.arange(1, 49) / 12, 1)


class Formula(Family):
    """`inner` lists families that this one is known to hold. `law` makes the graphs, on the line or not."""

    def __init__(
        self,
        key: str,
        name: str,
        definition: dict[str, Any],
        law: Callable[[bool], Law],
        inner: Sequence[Family] = (),
        built_in: bool = False,
    ):
        self._key, self.name, self.label = key, name, definition.get("label") or name
        self.built_in, self.inner, self._law = built_in, tuple(inner), law
        self.contains = tuple(family.name for family in self.inner)
        self.model = Model(definition, law(self.is_on_line))
        self.parameters, self.coordinates = tuple(self.model.ranges), self.model.k
        self.linear = np.array([span.linear for span in self.model.ranges.values()])

    @property
    def key(self) -> str:
        return self._key

    @cached_property
    def on_line(self) -> Formula:
        if self.is_on_line:
            return self
        inner = [family.on_line for family in self.inner if family.mass_below_zero]
        return type(self)(
            ON_LINE + self._key, self.name, self.model.definition, self._law, inner, self.built_in
        )

    def holds(self, other: Family) -> bool:
        return other in self.inner or super().holds(other)

    def theta(self, parameters: Sequence[Real]) -> list[Real]:
        with np.errstate(all="ignore"):
            return [
                span.coordinate(v) for span, v in zip(self.model.ranges.values(), parameters, strict=True)
            ]

    def natural(self, theta: Array, unit: Array) -> tuple[Array, ...]:
        return tuple(span.value(row) for span, row in zip(self.model.ranges.values(), theta, strict=True))

    # What the formula turns out to be

    @cached_property
    def probes(self) -> Array:
        return probes(self.model)

    @cached_property
    def _probed_quantiles(self) -> Array:
        with np.errstate(all="ignore"):
            hazards = np.array([[0.02], [0.3], [1.0], [3.0]])
            return quantiles.log_time(self.model, hazards, list(self.probes[:, 6:12]), 0.0)

    @cached_property
    def scale(self) -> str | None:
        theta, y = self.probes[:, 6:12], np.nan_to_num(self._probed_quantiles, posinf=0, neginf=0)
        for (name, span), move in zip(self.model.ranges.items(), np.eye(self.coordinates), strict=True):
            with np.errstate(all="ignore"):
                there, here = (self.model.log_tail(1, y + by, theta + by * move[:, None]) for by in (1, 0))
            if (span.low, span.high) == (0, math.inf) and np.allclose(there, here, rtol=1e-9, atol=0):
                return name
        return None

    @cached_property
    def log_location_scale(self) -> bool:  # type: ignore[override]
        if self.coordinates != 2 or not self.scale or not np.isfinite(y := self._probed_quantiles).all():
            return False
        pattern = (y - y[0]) / (y[-1] - y[0])
        return bool(np.allclose(pattern, pattern[:, :1], rtol=0, atol=1e-8) and np.ptp(y[-1] - y[0]) > 1e-3)

    @cached_property
    def mass_below_zero(self) -> bool:
        with np.errstate(all="ignore"):
            early, earlier = (
                np.exp(self.model.value(self.model.tails[-1], y, self.probes)) for y in (-350, -700)
            )
            return not self.is_on_line and bool(((earlier > 1e-9) & (early - earlier < 1e-9 * earlier)).any())

    @cached_property
    def location_and_scale(self) -> tuple[str, str] | None:
        if not self.mass_below_zero:
            return None
        model, theta, moves = self.on_line.model, self.probes[:, 6:12], np.eye(self.coordinates)[:, :, None]
        x = np.array([[-0.7], [0.4], [2.0]])
        with np.errstate(all="ignore"):
            here = model.log_tail(1, x, theta)
            for place, spread in product(np.flatnonzero(self.linear), np.flatnonzero(~self.linear)):
                moved = theta + moves[spread] * math.log(2) + moves[place] * (theta + 1)
                if np.allclose(model.log_tail(1, 2 * x + 1, moved), here, rtol=1e-8, atol=0):
                    return self.parameters[place], self.parameters[spread]
        return None

    def support(self, *parameters: float) -> tuple[float, float]:
        family, theta = self.on_line if self.mass_below_zero else self, self.theta(parameters)
        ends = [-math.inf, math.inf]
        with np.errstate(all="ignore"):
            for side, hazard in ((-1, 1e-300), (1, 1e4)) if family.model.support_may_end else ():
                y = float(family.log_time(hazard, *parameters))
                beyond = y + side * 1e-9 * max(abs(y), 1)
                if family.model.value(family.model.tails[side], beyond, theta) == -np.inf:
                    ends[side > 0] = y
        low, high = (float(f"{end:.14g}") for end in (ends if self.mass_below_zero else np.exp(ends)))
        return low, high

    def check(self, *parameters: float) -> None:
        for (name, span), value in zip(self.model.ranges.items(), parameters, strict=True):
            if value not in span:
                raise InputError(f"{self.name}: {name} must be {span}, not {value:g}")

    def examples(self) -> list[tuple[float, ...]]:
        theta = self.probes[:, 12:16]
        return [tuple(map(float, self.natural(column, np.zeros(1)))) for column in theta.T]

    # Distribution

    def log_density(self, y: Real, *parameters: Real) -> Real:
        theta = self.theta(parameters)
        result = np.where(y > _ENDS, -np.inf, self.model.log_density(y, theta))
        if np.any(y < -_ENDS):  # at time 0 the density is 0, infinite, or what it has levelled off at
            near, nearer = (self.model.log_density(at, theta) for at in (-350.0, -700.0))
            level = np.abs(nearer - near) < 1e-9
            result = np.where(
                y < -_ENDS, np.where(level, nearer, np.where(nearer > near, np.inf, -np.inf)), result
            )
        return result

    def _log_tail(self, side: int, y: Real, parameters: Sequence[Real]) -> Real:
        theta = self.theta(parameters)
        result = self.model.log_tail(side, y, theta)
        ends = (y > _ENDS) | ((y < -_ENDS) & (not self.mass_below_zero))
        result = np.where(ends, np.where(side * y > 0, -np.inf, 0.0), result)
        if (lost := np.isnan(result) & ~np.isnan(y)).any():  # by an overflow, far out on one side
            beyond = side * (y - self.log_time(math.log(2), *parameters))
            result = np.where(lost & (beyond > 0), -np.inf, np.where(lost & (beyond < 0), 0.0, result))
        return result

    def log_cdf(self, y: Real, *parameters: Real) -> Real:
        return self._log_tail(-1, y, parameters)

    def log_survival(self, y: Real, *parameters: Real) -> Real:
        return self._log_tail(1, y, parameters)

    def log_hazard(self, y: Real, *parameters: Real) -> Real:
        log_survival = self.log_survival(y, *parameters)
        result = self.log_density(y, *parameters) - log_survival
        if np.any(log_survival < -1e4):  # in the graph, the large terms of the two may cancel exactly
            ratio = self.model.value(self.model.density - self.model.tails[1], y, self.theta(parameters))
            result = np.where((log_survival < -1e4) & np.isfinite(ratio), ratio, result)
        return result

    def log_time(self, hazard: Real, *parameters: Real) -> Real:
        theta = self.theta(parameters)
        centre = theta[self.parameters.index(self.scale)] if self.scale else 0.0
        return quantiles.log_time(self.model, hazard, theta, centre)

    def mode(self, *parameters: float) -> float:
        x = self.time(np.append(np.logaddexp(0, np.linspace(-30, 20, 201)), [0, np.inf]), *parameters)
        x = x[np.isfinite(x)]
        for _ in range(12):
            x = np.unique(x)
            best = int(np.nanargmax(self.at_times("log_density", x, *parameters)))
            peak, x = float(x[best]), np.linspace(x[max(best - 1, 0)], x[min(best + 1, len(x) - 1)], 21)
        return peak

    def _mean_beyond(self, hazard: Real, order: float, parameters: Sequence[float]) -> Real:
        """E X^order among the units that outlive this cumulative hazard."""
        index = self.tail_index(*parameters)
        if order >= index * (1 - 1e-9):
            return np.full(np.shape(hazard), np.inf)
        nodes, weights = probability_rule()
        # Under a power-law tail, what lies beyond the last panel is known in closed form.
        rest = math.exp(-RIGHT_REACH) / (1 - order / index) if math.isfinite(index) else 0.0
        hazards, weights = np.add.outer(hazard, np.append(nodes, RIGHT_REACH)), np.append(weights, rest)
        if self.mass_below_zero:
            return np.sum(self.time(hazards, *parameters) ** order * weights, axis=-1)
        terms = np.exp(order * self.log_time(hazards, *parameters) + np.log(weights))
        total = np.nansum(terms, axis=-1)
        return total if math.isfinite(index) else np.where(terms[..., -2] < 1e-12 * total, total, np.nan)

    def moment(self, order: float, *parameters: float) -> float:
        return float(self._mean_beyond(0.0, order, parameters))

    def mean_residual_life(self, y: Real, *parameters: float) -> Real:
        residual = self._mean_beyond(-self.log_survival(y, *parameters), 1, parameters) - np.exp(y)
        # So far out that the subtraction fails, the hazard hardly changes over the rest of a life.
        return np.where(residual > 1e-7 * np.exp(y), residual, np.exp(-self.log_hazard(y, *parameters)))

    # Likelihood

    def working(self, sample: Sample) -> tuple[Sample, Array]:
        """A formula need not have a scale, so the unit stays. Only padding is moved, to ordinary times."""
        moved: dict[str, Any] = {}
        for name in ("exact", "right", "left", "opens", "closes", "entry"):
            if (times := getattr(sample, name)) and times.padded:
                ordinary = getattr(sample.centred, name).y + sample.log_mean
                moved[name] = Times(y=np.where(times.weights, times.y, ordinary), weights=times.weights)
        return replace(sample, **moved) if moved else sample, np.zeros(sample.columns)

    def centred_at(self, y: float) -> Formula:
        """The same likelihood, in coordinates that are well conditioned near this log time."""
        shifts = self.model.centring(y)
        return self._with(Model(self.model.definition, self.model.law, shifts)) if shifts else self

    @cached_property
    def roughened(self) -> Formula:
        return self._with(Model(self.model.definition, self.model.law, rough=True))

    def _with(self, model: Model) -> Formula:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), model=model)
        return twin

    def exact_jet(self, theta: Array, times: Times) -> Jet:
        return list(self.model.exact_jet(times, theta))

    def survival_jet(self, theta: Array, times: Times) -> Jet:
        return list(self.model.tail_jet(1, times.y, theta))

    def _survival_jets(self, theta: Array, opens: Times, closes: Times) -> tuple[Jet, Jet]:
        """An interval often closes where the next one opens, and that time is computed once."""
        own = np.append((closes.y[:-1] != opens.y[1:]).any(axis=1), True)
        jet = self.model.tail_jet(1, np.concatenate([opens.y, closes.y[own]]), theta)
        rows = np.where(own, opens.rows + np.cumsum(own) - 1, np.arange(opens.rows) + 1)
        return list(jet[:, : opens.rows]), list(jet[:, rows])

    def cdf_jet(self, theta: Array, times: Times) -> Jet:
        return list(self.model.tail_jet(-1, times.y, theta))
