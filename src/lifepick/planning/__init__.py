"""How many units a test needs."""

from lifepick.planning.tolerance import shapes_at_distance

__all__ = ["shapes_at_distance"]
