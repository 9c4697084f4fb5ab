"""Exponential: hazard 1 / scale."""

from typing import Any

from lifepick.families.tuned.linear_hazard import Edge


class Exponential(Edge):
    name = "exponential"
    label = "exponential"
    free = 0

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.expon(scale=parameters[0])
