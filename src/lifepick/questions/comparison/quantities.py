"""What can be bounded: a life such as B10, or a reliability such as R(5000). And a requirement on one."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lifepick.basics.arguments import number
from lifepick.basics.errors import InputError
from lifepick.engine.constraints import SURVIVAL, Held
from lifepick.engine.profile import Targets
from lifepick.families.distribution import Distribution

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
    """The time by which the `share` has failed."""

    share: float
    alias: str = ""

    @property
    def name(self) -> str:
        return self.alias or f"B{_plain(100 * self.share)}"

    def under(self, member: Distribution) -> float:
        return float(member.quantile(self.share))

    def point(self, value: float) -> tuple[float, float]:
        """The time and the share failed by then, if the quantity has this value."""
        return value, self.share

    def value(self, psi: float, unit: float) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(psi + unit))


@dataclass(frozen=True)
class Reliability:
    """The share that outlives the `time`."""

    time: float

    @property
    def name(self) -> str:
        return f"R({_plain(self.time)})"

    def under(self, member: Distribution) -> float:
        return float(member.sf(self.time))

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


def _numbers(option: str, given: object) -> list[float]:
    if given is None:
        return []
    items = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    return [_number(option, item) for item in items]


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


def demand_of(text: object) -> Demand:
    if not (match := _REQUIREMENT.fullmatch("".join(str(text).lower().split()))):
        raise InputError(
            f"require must look like 'B1>=5' or 'R(8760)>=0.99', not {str(text)[:40]!r}; "
            "in a shell, keep the quotes"
        )
    value, at_least = _number("require", match["value"]), match["sign"][0] in ">≥"
    if match["time"]:
        if not 0 < value < 1:
            raise InputError(
                f"a required reliability must lie between 0 and 1, as 0.99 or 99%, not {value:g}"
            )
        return Demand(_reliability(_number("require", match["time"])), value, at_least)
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
    """`quantities` are all that get bounds. The answer leads with `chief`."""

    quantities: tuple[Quantity, ...] = USUAL_LIVES
    chief: Quantity = USUAL_LIVES[0]
    confidence: float = 0.95
    demand: Demand | None = None

    @classmethod
    def of(cls, life: object, at: object, confidence: object, require: object) -> Question:
        level = _number("confidence", confidence)
        if not 0.5 <= level <= 1 - 1e-9:
            raise InputError(f"confidence must be at least 0.5 and below 1, as 0.95, not {level:g}")
        demand = None if require is None else demand_of(require)
        asked: list[Quantity] = [demand.quantity] if demand else []
        asked += [*map(_life, _numbers("life", life)), *map(_reliability, _numbers("at", at))]
        if len(asked) > _MOST:
            raise InputError(f"ask for at most {_MOST} lives and reliabilities at once, not {len(asked):,}")
        lives = sorted(
            {*USUAL_LIVES, *(q for q in asked if isinstance(q, Life))}, key=lambda q: (q.share, q.name)
        )
        times = sorted({q for q in asked if isinstance(q, Reliability)}, key=lambda q: q.time)
        return cls((*lives, *times), asked[0] if asked else USUAL_LIVES[0], level, demand)

    @property
    def screen(self) -> float:
        """A family is left out of the bounds only if its `p_rivals` is this or less."""
        return min(0.005, (1 - self.confidence) / 10)

    def tail(self, screened: bool) -> float:
        """The chance that one family's bound may miss. The screen spends the rest (Berger and Boos 1994)."""
        return 1 - self.confidence - screened * self.screen
