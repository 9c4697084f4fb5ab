"""Rayleigh: hazard x / scale²."""

from typing import Any

from lifepick.families.tuned.linear_hazard import Edge


class Rayleigh(Edge):
    name = "rayleigh"
    label = "Rayleigh"
    free = 1

    def to_scipy(self, stats: Any, *parameters: float) -> Any:
        return stats.rayleigh(scale=parameters[0])
