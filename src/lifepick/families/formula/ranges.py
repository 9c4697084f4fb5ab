"""The range of a parameter, and the unconstrained coordinate that stands for it."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from lifepick.families.formula.graph import Node, apply
from lifepick.families.formula.logarithms import exp
from lifepick.numerics.arrays import Real

_END = 700.0  # the coordinate of a value that is on an end of its range


@dataclass(frozen=True)
class Range:
    """The coordinate is the value itself, the log of its distance from one end, or its logit between two."""

    low: float
    high: float
    closed: bool = True

    @classmethod
    def of(cls, kind: Any) -> Self:
        if kind in ("positive", "real"):
            return cls(0.0 if kind == "positive" else -math.inf, math.inf, closed=False)
        low, high = map(float, kind.strip("[]").split(",") if isinstance(kind, str) else kind)
        return cls(low, high)

    def __str__(self) -> str:
        if self.closed:
            return f"from {self.low:g} to {self.high:g}"
        return "a finite number" if self.linear else "a positive number"

    def __contains__(self, value: float) -> bool:
        return math.isfinite(value) and self.low <= value <= self.high and (self.closed or value > self.low)

    @property
    def linear(self) -> bool:
        return math.isinf(self.low) and math.isinf(self.high)

    def graph(self, theta: Node) -> Node:
        if math.isinf(self.low):
            return theta if self.linear else self.high - exp(-theta)
        if math.isinf(self.high):
            return self.low + exp(theta)
        return self.low + (self.high - self.low) * exp(-apply("softplus", -theta))

    def value(self, theta: Real) -> Real:
        if math.isinf(self.low):
            return theta if self.linear else self.high - np.exp(-theta)
        if math.isinf(self.high):
            return self.low + np.exp(theta)
        return np.minimum(self.low + (self.high - self.low) * special.expit(theta), self.high)

    def coordinate(self, value: Real) -> Real:
        value = np.asarray(value, dtype=float)
        if self.linear:
            return value
        above = np.log(value - self.low) if math.isfinite(self.low) else 0
        below = np.log(self.high - value) if math.isfinite(self.high) else 0
        return np.nan_to_num(above - below, nan=np.nan, posinf=_END, neginf=-_END) if self.closed else above
