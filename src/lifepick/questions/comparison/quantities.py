"""What can be bounded: a life such as B10, or a reliability such as R(5000). And a requirement on one."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifepick.basics.arguments import number
from lifepick.basics.errors import InputError
from lifepick.data.units import HOURS, SUFFIXES, converted
from lifepick.engine.constraints import SURVIVAL, Held
from lifepick.engine.profile import Targets
from lifepick.engine.remaining import further_time
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Real

_MOST = 50
_REQUIREMENT = re.compile(
    r"(?:b(?P<percent>[^<>=≥≤]+)|r\((?P<time>.+)\)|median)(?P<sign>[<>]=?|[≥≤])(?P<value>.+)"
)


def _plain(value: float) -> str:
    return (
        np.format_float_positional(float(f"{value:.12g}"), trim="-")
        if 1e-9 < value < 1e15
        else f"{value:.12g}"
    )


@dataclass(frozen=True)
class Life:
    """The time from `age` by which the `share` of the units that reach it has failed."""

    share: float
    alias: str = ""
    age: float = 0.0

    @property
    def name(self) -> str:
        return self.alias or f"B{_plain(100 * self.share)}"

    def under(self, member: Distribution) -> float:
        return float(self.times(member, self.share, self.age))

    @staticmethod
    def times(member: Distribution, shares: Real, age: float) -> Real:
        return further_time(member, age, -np.log1p(-shares)) if age else member.quantile(shares)

    def point(self, value: float) -> tuple[float, float]:
        """The time and the share failed by then, if the quantity has this value."""
        return value, self.share

    def value(self, psi: float, unit: float) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(psi + unit))


@dataclass(frozen=True)
class Reliability:
    """The share that outlives a further `time`, of the units that reach `age`."""

    time: float
    age: float = 0.0

    @property
    def name(self) -> str:
        return f"R({_plain(self.time)})"

    def under(self, member: Distribution) -> float:
        return float(np.exp(member.logsf(self.age + self.time) - (self.age and member.logsf(self.age))))

    def point(self, value: float) -> tuple[float, float]:
        return self.time, 1 - value

    def value(self, psi: float, unit: float) -> float:
        return math.exp(-math.exp(min(psi, 700)))


Quantity = Life | Reliability
USUAL_LIVES = (Life(0.01), Life(0.1), Life(0.5, "median"))


def as_targets(quantities: Sequence[Quantity], unit: float, parameters: int = 0) -> Targets:
    """The quantities in the time unit e^`unit`, and then so many parameters."""
    rows = [
        (SURVIVAL, 0, math.log(-math.log1p(-q.share)), True)
        if isinstance(q, Life)
        else (SURVIVAL, math.log(q.time) - unit, 0, False)
        for q in quantities
    ]
    index, y, level, is_quantile = zip(*rows, *((i, 0, 0, False) for i in range(parameters)), strict=True)
    return Targets(Held(np.array(index), np.array(y, float), np.array(level, float)), np.array(is_quantile))


@dataclass(frozen=True)
class Demand:
    """That the quantity be `at_least` the value, or else at most."""

    quantity: Quantity
    value: float
    at_least: bool

    def __str__(self) -> str:
        return f"{self.quantity.name} {'>=' if self.at_least else '<='} {_plain(self.value)}"

    def verdict(self, lower: float, upper: float | None) -> str:
        above, below = lower >= self.value, upper is not None and upper <= self.value
        return "undecided" if above == below else "shown" if above == self.at_least else "refuted"


def _number(option: str, given: object) -> float:
    if not isinstance(given, str):
        return number(option, given)
    try:
        return number(option, float(given.strip().removesuffix("%")) / (100 if "%" in given else 1))
    except ValueError:
        raise InputError(f"{option} takes numbers, not {given.strip()[:40]!r}") from None


def _time(option: str, given: object, unit: str | None) -> float:
    """In the data's unit, from a number or from text such as 30y."""
    match = (
        re.fullmatch(r"(.*[\d.]) ?([a-z]+)", given.strip().lower()[:100]) if isinstance(given, str) else None
    )
    if not match:
        return _number(option, given)
    if (own := SUFFIXES.get(match[2], match[2].removesuffix("s") + "s")) not in HOURS:
        raise InputError(f"{option}: a time may carry h, d, w, mo or y, not {match[2][:40]!r}")
    if unit is None or unit not in HOURS:
        cause = f"the times are in {unit}" if unit else "the file states no unit of time; name it with --unit"
        raise InputError(f"{option}: {match[0]!r} cannot be converted, since {cause}")
    return float(f"{converted(_number(option, match[1]), own, unit):.12g}")


def _items(given: object) -> Iterable[object]:
    if given is None:
        return []
    return given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]


def _life(share: float) -> Life:
    if not 1e-12 <= share <= 1 - 1e-12:
        raise InputError(
            f"a life is set by the share that has failed, between 0 and 1 (0.05 is B5), not {share:g}"
        )
    return Life(float(f"{share:.12g}"))


def _reliability(time: float) -> Reliability:
    if time <= 0:
        raise InputError(f"a reliability needs a time above 0, not {time:g}")
    return Reliability(float(f"{time:.12g}"))


def demand_of(text: object, unit: str | None = None) -> Demand:
    if not (match := _REQUIREMENT.fullmatch("".join(str(text).lower().split()))):
        raise InputError(
            f"require must look like 'B1>=5' or 'R(8760)>=0.99', not {str(text)[:40]!r}; "
            "in a shell, keep the quotes"
        )
    value = _number("require", match["value"]) if match["time"] else _time("require", match["value"], unit)
    at_least = match["sign"][0] in ">≥"
    if match["time"]:
        if not 0 < value < 1:
            raise InputError(
                f"a required reliability must lie between 0 and 1, as 0.99 or 99%, not {value:g}"
            )
        return Demand(_reliability(_time("require", match["time"], unit)), value, at_least)
    if value <= 0 or "%" in match["value"]:
        raise InputError(f"a required life must be a time above 0, not {match['value']}")
    if not match["percent"]:
        return Demand(USUAL_LIVES[-1], value, at_least)
    percent = _number("require", match["percent"])
    if not 0 < percent < 100:
        raise InputError(
            f"B is followed by the percentage that has failed, between 0 and 100, not {percent:g}"
        )
    return Demand(_life(percent / 100), value, at_least)


@dataclass(frozen=True)
class Question:
    """`quantities` are all that get bounds. The answer leads with `chief`, which the user `chose` or not.

    The question is put for each of so many `modes`.
    """

    quantities: tuple[Quantity, ...] = USUAL_LIVES
    chief: Quantity = USUAL_LIVES[0]
    confidence: float = 0.95
    demand: Demand | None = None
    chose: bool = False
    modes: int = 1

    @classmethod
    def of(
        cls,
        life: object,
        at: object,
        confidence: object,
        require: object,
        age: object = None,
        unit: str | None = "days",
    ) -> Question:
        """Any `unit` will do to check the question before the data are read."""
        level = _number("confidence", confidence)
        if not 0.5 <= level <= 1 - 1e-9:
            raise InputError(f"confidence must be at least 0.5 and below 1, as 0.95, not {level:g}")
        demand = None if require is None else demand_of(require, unit)
        asked: list[Quantity] = [demand.quantity] if demand else []
        asked += [_life(_number("life", share)) for share in _items(life)]
        asked += [_reliability(_time("at", time, unit)) for time in _items(at)]
        if len(asked) > _MOST:
            raise InputError(f"ask for at most {_MOST} lives and reliabilities at once, not {len(asked):,}")
        lives = sorted(
            {*USUAL_LIVES, *(q for q in asked if isinstance(q, Life))}, key=lambda q: (q.share, q.name)
        )
        times = sorted({q for q in asked if isinstance(q, Reliability)}, key=lambda q: q.time)
        if (reached := 0.0 if age is None else _time("age", age, unit)) < 0:
            raise InputError(f"age must be 0 or more, not {reached:g}")
        every: list[Quantity] = [*asked[:1], *lives, *times] if asked else [USUAL_LIVES[0], *lives]
        chief, *quantities = (replace(q, age=reached) for q in every)
        return cls(tuple(quantities), chief, level, demand and replace(demand, quantity=chief), bool(asked))

    @property
    def age(self) -> float:
        return self.chief.age

    @property
    def screen(self) -> float:
        """A family is left out of the bounds only if its `p_rivals` is this or less."""
        return min(0.005, (1 - self.confidence) / 10) / self.modes

    def tail(self, screened: bool) -> float:
        """The chance that one family's bound may miss. The screen spends the rest (Berger and Boos 1994)."""
        return 1 - self.confidence - screened * self.screen * self.modes
