"""The functions of the expression language that ask for a limit or a simulation.

Each takes the stopping rule as `observed`, `until` and `removals`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.engine.asymptotics import Limit, joint_pcs, ks_distance
from lifepick.engine.closest import NotComputable, Unattained
from lifepick.engine.simulation import Cell
from lifepick.engine.stopping import Design, Rule, stopping_rule
from lifepick.engine.tolerance import shapes_at_distance
from lifepick.expressions.values import Estimate, SampleSize, Unchecked, Undefined
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.arguments import Maker, as_distribution, as_family, as_whole
from lifepick.papers.engine import Engine
from lifepick.papers.simulated import Simulated


def _families(rivals: Any) -> list[Family]:
    if not (families := list(map(as_family, rivals if isinstance(rivals, np.ndarray) else [rivals]))):
        raise InputError("the list of rivals is empty")
    return families


def _decided(value: float | None, found: Limit) -> float:
    if value is None or math.isnan(value):
        raise (Unchecked if found.doubt else Undefined)(found.obstacle)
    return value


class Discrimination:
    """Each public method is a name in the language. `built_in` has the others, which `simulate` must know."""

    def __init__(self, engine: Engine, built_in: dict[str, Any]):
        self._engine, self._built_in, self._ks_to_data = engine, built_in, built_in["ks"]

    def functions(self) -> dict[str, Any]:
        names = (name for name in vars(Discrimination) if not name.startswith("_") and name != "functions")
        return {name: getattr(self, name) for name in names}

    def _limit(self, true: Any, rival: Any, rule: Rule) -> Limit:
        return self._engine.limit((as_distribution(true), as_family(rival), rule))

    def _simulated(self, cell: Cell) -> Simulated:
        return Simulated(cell.key, self._engine.tally(cell))

    def closest(
        self,
        true: Distribution,
        rival: Maker,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> Distribution:
        pair = as_distribution(true), as_family(rival), stopping_rule(observed, until, removals)
        try:
            found = self._engine.rival(pair)
        except NotComputable as error:
            raise Unchecked(str(error)) from None
        if found is None or isinstance(found, Unattained):
            raise Undefined(found.reason if found else "no closest rival exists")
        return found

    def AM(
        self,
        true: Distribution,
        rival: Maker,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> float:
        found = self._limit(true, rival, stopping_rule(observed, until, removals))
        return _decided(found.am, found)

    def AV(
        self,
        true: Distribution,
        rival: Maker,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> float:
        found = self._limit(true, rival, stopping_rule(observed, until, removals))
        return _decided(found.av, found)

    def ks(
        self,
        distribution: Maker | Distribution,
        other: Maker | Distribution | Array | LifeData,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
        failures: float | None = None,
    ) -> float:
        """The distance to another distribution, to the closest member of a family, or to data."""
        if isinstance(other, Maker):
            found = self._limit(distribution, other, stopping_rule(observed, until, removals))
            return _decided(found.ks, found)
        if isinstance(other, Distribution):
            return ks_distance(as_distribution(distribution), other)
        if observed > 1:  # in the place where the other functions of data take it
            failures = observed
        return self._ks_to_data(distribution, other, failures)

    def pcs_normal(
        self,
        true: Distribution,
        rival: Maker | list[Maker],
        n: float,
        observed: float = 1.0,
        threshold: float = 0.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> float:
        rule = stopping_rule(observed, until, removals)
        limits = [self._limit(true, Maker(family), rule) for family in _families(rival)]
        blocked = next((found for found in limits if found.obstacle), limits[0])
        return _decided(joint_pcs(true, limits, rule, n, threshold), blocked)

    def n_normal(
        self,
        true: Distribution,
        rival: Maker,
        level: float,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> SampleSize:
        if not 0.5 < level < 1:
            raise InputError(f"a protection level must be between 0.5 and 1, not {level:g}")
        found = self._limit(true, rival, stopping_rule(observed, until, removals))
        return SampleSize(_decided(found.sample_size(level), found))

    def shapes_at(
        self,
        true: Maker | Distribution,
        rival: Maker | Distribution,
        distance: float,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> Array:
        rule = stopping_rule(observed, until, removals)
        return np.array(shapes_at_distance(true.family, rival.family, distance, rule))

    def simulate_T(
        self,
        true: Distribution,
        first: Maker,
        second: Maker | list[Maker],
        n: float,
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> Simulated:
        rule = stopping_rule(observed, until, removals)
        return self._simulated(
            Cell.ratio(as_distribution(true), as_family(first), _families(second), as_whole(n), rule)
        )

    def pcs(
        self,
        true: Distribution,
        rival: Maker | list[Maker],
        n: float,
        observed: float = 1.0,
        threshold: float | Estimate = 0.0,
        until: float | None = None,
        removals: Array | None = None,
    ) -> Estimate:
        first = Maker(as_distribution(true).family)
        return self.simulate_T(true, first, rival, n, observed, until, removals).above(threshold)

    def simulate(
        self,
        true: Distribution,
        n: float,
        f: Callable[..., Any],
        observed: float = 1.0,
        until: float | None = None,
        removals: Array | None = None,
        search: str = "global",
    ) -> Simulated:
        from lifepick.papers.tracing import traced  # most papers never need it

        if search not in ("global", "local"):
            raise InputError("search must be 'global', or 'local' for one climb from the true parameters")
        design = Design.of(as_whole(n), stopping_rule(observed, until, removals))
        statistic = traced(f, self._built_in, design.censored)
        statistic.rehearse(design)
        return self._simulated(Cell.of_statistic(as_distribution(true), design, statistic, search == "local"))

    def simulate_correlation(self, true: Distribution, scores: Array) -> Simulated:
        cell = Cell.correlation(as_distribution(true), scores)
        return Simulated(cell.key, self._engine.tally(cell).negated(), origin=1.0)
