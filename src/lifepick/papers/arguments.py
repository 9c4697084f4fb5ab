"""What the statistical functions of the expression language take, and the checks on it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.families import Family, composed_family, family_from_key
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array


@dataclass(frozen=True)
class Maker:
    """A family's name: called, it makes a distribution, and bare, it stands for the family."""

    source: Family | str  # the name of a built-in one, which is loaded only if it is used

    @property
    def family(self) -> Family:
        return family_from_key(self.source) if isinstance(self.source, str) else self.source

    def in_order(self, values: Any, named: dict[str, Any]) -> list[Any]:
        """Every parameter, from those given by position and by name. The scale is 1 unless given."""
        names = self.family.parameters
        by_position = dict(zip(names, values, strict=False))
        given = {**self.family.default, **by_position, **named}
        if len(values) > len(names) or set(given) != set(names):
            raise InputError(f"{self.family.name} takes {' and '.join(names)}")
        return [given[name] for name in names]

    def __call__(self, /, *values: float, **named: float) -> Distribution:
        return Distribution(self.family, tuple(map(float, self.in_order(values, named))))


@dataclass(frozen=True)
class Composer:
    """A generator's name. Called on a family's name, it gives that of the composed family."""

    key: str

    def __call__(self, baseline: Maker) -> Maker:
        return Maker(composed_family(self.key, as_family(baseline)))


@dataclass(frozen=True)
class Observed:
    """Life data in a form that can be the key of a record."""

    data: LifeData = field(compare=False)
    _content: bytes = field(repr=False)

    @classmethod
    def of(cls, times: Array | LifeData, failures: float | None = None) -> Observed:
        """With `failures`, what a test of these lifetimes would have seen, had it stopped at that one."""
        if not isinstance(times, LifeData):
            data = LifeData.type2(times, len(times) if failures is None else as_whole(failures, len(times)))
        elif failures is not None:
            raise InputError("these data are censored already, so a number of failures cannot be given")
        else:
            data = times
        data = data.grouped()
        entry = np.zeros_like(data.lower) if data.entry is None else data.entry
        return cls(data, np.array([data.lower, data.upper, data.count, entry]).tobytes())


def as_distribution(value: Any) -> Distribution:
    if not isinstance(value, Distribution):
        raise InputError("a distribution is needed here, such as weibull(2)")
    return value


def as_family(value: Any) -> Family:
    if not isinstance(value, Maker):
        raise InputError("a bare family name is needed here, such as lognormal")
    return value.family


def as_whole(value: float, most: float = math.inf) -> int:
    if not 1 <= value <= most or math.isinf(value) or abs(value - round(value)) > 1e-9:
        raise InputError(f"{value:g} is not a whole number from 1 to {most:g}")
    return round(value)
