"""Where each of many rising functions reaches its goal, by secants within a bracket."""

import numpy as np

from lifepick.numerics.arrays import Array, Mask

_MOST_FAILED, _MOST_TRIALS = 8, 80
_FAR = 15  # from here on, a function that has nearly stopped rising is taken to go on as ln x at most


class Bracketing:
    """Each function is 0 at 0 and nearly linear. The caller evaluates those `running` at their `trial`.

    `result` is infinite for one that stays below its goal up to `reach`. A failed search errs outwards.
    """

    def __init__(self, goal: Array, trial: Array, reach: Array, precision: float):
        self.goal, self.trial, self.reach, self.precision = goal, np.minimum(trial, reach), reach, precision
        self.result, self.trials = np.where(goal > 0, np.inf, 0.0), 0
        self.inside, self.last, self.last_value, self.failed = np.zeros((4, len(goal)))
        self.resolution = 1e-9 * self.trial
        self.running = np.flatnonzero((goal > 0) & (reach > 0))

    def record(self, value: Array) -> Mask:
        """Take in the values, NaN where one was not found, and say which trials are not beyond the answer."""
        i = self.running
        x, goal, known = self.trial[i], self.goal[i], ~np.isnan(value)
        within, met = value < goal, np.abs(value - goal) < self.precision
        inside, outside = (
            np.where(within, x, self.inside[i]),
            np.where(met | (value >= goal), x, self.result[i]),
        )
        met |= outside - inside < 1e-9 * inside + self.resolution[i]
        rise = value - self.last_value[i]
        with np.errstate(all="ignore"):
            secant = x + (goal - value) * (x - self.last[i]) / rise
            at_reach = value + rise * np.log(self.reach[i] / x) / np.log(x / self.last[i])
        slow = (value > 0.01) & (np.abs(rise) * x < 0.1 * value * (x - self.last[i]))
        level = (self.last[i] > _FAR) & slow & (at_reach < goal)
        is_open = within & np.isinf(outside) & (level | (x >= self.reach[i]))
        farthest = np.minimum(x * np.where(value < 0.1 * goal, 8, 3), self.reach[i])
        safe = (inside < secant) & (secant < np.minimum(outside, farthest))
        onward = np.where(safe, secant, np.minimum((inside + outside) / 2, farthest))
        self.trial[i] = np.where(known, onward, (2 * inside + x) / 3)
        self.inside[i], self.result[i] = inside, outside
        self.last[i[known]], self.last_value[i[known]] = x[known], value[known]
        self.failed[i] += ~known
        self.trials += 1
        self.running = i[~met & ~is_open & (self.failed[i] < _MOST_FAILED) & (self.trials < _MOST_TRIALS)]
        return within | (met & known)
