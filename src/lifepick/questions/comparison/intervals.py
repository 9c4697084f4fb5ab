"""Profile-likelihood intervals for the parameters and the percentiles of life.

The interval for any quantity is its range over the contour at which the log-likelihood has fallen by 1.92.
With heavy censoring that contour is a curved sliver, so it is traced in slices: `u` fixes the shape, and
the log-likelihood has a single peak in `v`, which sets the scale.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from lifepick.data.samples import Sample
from lifepick.engine.fitting import Fit
from lifepick.families import Family
from lifepick.families.tuned.linear_hazard import LinearHazard
from lifepick.numerics.arrays import Array
from lifepick.numerics.solver import ascend

Z = 1.959963984540054
LIVES = {"B1": 0.01, "B10": 0.1, "median": 0.5}
Interval = tuple[float | None, float | None]
_SLICES = 41


@dataclass(frozen=True)
class _Slices:
    family: Family
    sample: Sample  # centred, with one column

    def theta(self, u: Array, v: Array) -> Array:
        if isinstance(self.family, LinearHazard):
            return np.exp(v) * np.array([1 - u, u])
        return np.array([v, np.exp(u)] if self.family.log_location_scale else [u, v])

    def place(self, theta: Array) -> tuple[float, float]:
        first, second = theta
        if isinstance(self.family, LinearHazard):
            return second / (first + second), math.log(first + second)
        return (math.log(second), first) if self.family.log_location_scale else (first, second)

    def reach(self, u: float) -> tuple[float, float]:
        """Where the search for the contour gives up, or the parameters end."""
        if isinstance(self.family, LinearHazard):
            return (0.0, 1.0) if len(self.family.parameters) == 2 else (u, u)
        return u - 10 - abs(u), u + (700 if self.family.name == "genexp" else 12)

    def jet(self, point: Array, sample: Sample) -> Array:
        """The log-likelihood and its derivatives in v alone."""
        theta = self.theta(*point)
        value, d1, d2, d11, d12, d22 = self.family.log_likelihood(theta, sample)
        if isinstance(self.family, LinearHazard):
            a, b = theta
            d2 = a * d1 + b * d2
            d22 = a * a * d11 + 2 * a * b * d12 + b * b * d22 + d2
        elif self.family.log_location_scale:
            d2, d22 = d1, d11
        zero = np.zeros_like(value)
        return np.array([value, zero, d2, zero, zero, d22])

    def copies(self, columns: int) -> Sample:
        return self.sample.take(np.zeros(columns, int))

    def peaks(self, u: Array, v: Array) -> tuple[Array, Array]:
        """The best v of each slice, searched for from `v`, and the log-likelihood there or NaN."""
        found = ascend(self.jet, self.copies(len(u)), np.array([u, v]), np.full(len(u), 1e-6), 100, free=1)
        return found.theta[1], found.value

    def sides(self, u: Array, v: Array, floor: float) -> tuple[Array, Array]:
        """Both points of each slice at which the log-likelihood is `floor`, from the peaks `v`."""
        sign, u, v = np.repeat([-1, 1], len(u)), np.tile(u, 2), np.tile(v, 2)
        sample = self.copies(len(u))
        peak = self.jet(np.array([u, v]), sample)
        height = np.maximum(peak[0] - floor, 0)
        offset = np.minimum(np.nan_to_num(np.sqrt(-2 * height / peak[5]), nan=1), 10)
        inside, outside = np.zeros(len(u)), np.full(len(u), np.inf)
        for _ in range(60):
            value, _, slope, *_ = self.jet(np.array([u, v + sign * offset]), sample)
            done = (np.abs(value - floor) < 1e-5 + 1e-14 * abs(floor)) | (height == 0)
            if done.all():
                break
            inside, outside = (
                np.where(value > floor, offset, inside),
                np.where(value > floor, outside, offset),
            )
            newton = offset - (value - floor) / (sign * slope)
            safe = (inside < newton) & (newton < np.minimum(outside, 4 * offset)) & (value > floor - 10)
            fallback = np.minimum((inside + outside) / 2, 4 * offset)
            offset = np.where(done, offset, np.where(safe, newton, fallback))
        return u, v + sign * offset


def _ridge(
    slices: _Slices, start: tuple[float, float], top: float, limit: float
) -> tuple[list[tuple[float, float]], bool]:
    """Peaks from the maximum towards `limit` as far as the contour, and whether the contour was met."""
    path, span = [start], abs(limit - start[0])
    sign, inside, outside, failed = math.copysign(1, limit - start[0]), 0.0, math.inf, False
    step = min(0.3 / math.sqrt(slices.sample.failures[0]), span)
    for _ in range(60):
        u, (last_u, last_v), (before_u, before_v) = start[0] + sign * step, path[-1], path[-2:][0]
        trend = (last_v - before_v) / (last_u - before_u) if last_u != before_u else 0.0
        v, value = (
            float(x[0]) for x in slices.peaks(np.array([u]), np.array([last_v + trend * (u - last_u)]))
        )
        root = math.sqrt(2 * max(top - value, 1e-12)) if math.isfinite(value) else math.inf
        if abs(root - Z) < 1e-5:
            return [*path, (u, v)], True
        if root < Z:
            path.append((u, v))
            inside, below = step, root
        else:
            outside, above, failed = step, root, math.isinf(root)
        if inside >= span or outside - inside < 1e-7 * step:
            break
        if math.isinf(outside):
            step = min(step * min(1.02 * Z / root, 3), span)
        else:  # the signed root of the likelihood ratio is nearly linear
            below = below if inside else 0.0
            share = 0.5 if failed else min(max((Z - below) / (above - below), 0.02), 0.98)
            step = inside + share * (outside - inside)
    return path, math.isfinite(outside) and not failed


def _extreme(logs: Array, open_ends: list[bool], smooth: bool) -> float:
    """The largest logarithm on the two sides of the contour; infinite if it still rises at an open end."""
    side, at = np.unravel_index(logs.argmax(), logs.shape)
    values, last = logs[side], len(logs[side]) - 1
    for end, inner, is_open in zip((0, last), (last // 5, last - last // 5), open_ends, strict=True):
        if is_open and values[end] > values[at] - 1e-3 and not values[end] - values[inner] < 0.01:
            return math.inf
    if smooth and 0 < at < last:  # the top of the parabola through three slices
        before, top, after = values[at - 1 : at + 2].tolist()
        if 0 < (bend := 2 * top - before - after) < 0.5:
            return top + (after - before) ** 2 / bend / 8
    return float(values[at])


def _contour(slices: _Slices, fit: Fit) -> tuple[tuple[Array, ...], list[bool]]:
    """The parameters on both sides of the contour, and whether it is open at either end."""
    start = slices.place(fit.theta)
    top = float(slices.jet(np.array(start)[:, None], slices.sample)[0, 0])
    (down, low_met), (up, high_met) = (_ridge(slices, start, top, end) for end in slices.reach(start[0]))
    known, open_ends = np.array([*down[::-1], *up]).T, [not low_met, not high_met]
    low, high = known[0, 0], known[0, -1]
    for _ in range(4):
        u = np.minimum(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, _SLICES)) ** 2, high)
        sides = slices.sides(u, slices.peaks(u, np.interp(u, *known))[0], top - Z * Z / 2)
        parameters = slices.family.natural(slices.theta(*sides), np.array([fit.unit]))
        sound = np.isfinite(parameters if isinstance(slices.family, LinearHazard) else np.log(parameters))
        lost = ~sound.reshape(-1, _SLICES).all(axis=0)
        if not lost.any():
            break
        # Far out a parameter overflows. Trace again, stopping short of that.
        if (below := lost & (u < start[0])).any():
            low, open_ends[0] = min(u[min(np.flatnonzero(below)[-1] + 2, _SLICES - 1)], start[0]), True
        if (above := lost & (u >= start[0])).any():
            high, open_ends[1] = max(u[max(np.flatnonzero(above)[0] - 2, 0)], start[0]), True
    return parameters, open_ends


def intervals(fit: Fit, sample: Sample) -> dict[str, Interval]:
    """95% intervals, by the name of a parameter or a life. An end that was not found is None."""
    family, found = fit.distribution.family, {}
    # The parameters of a linear hazard end at 0, and that is a true end of the interval.
    smooth = not isinstance(family, LinearHazard)
    with np.errstate(all="ignore"):
        parameters, open_ends = _contour(_Slices(family, sample.centred), fit)
        logs = dict(zip(family.parameters, np.log(parameters), strict=True))
        for name, share in LIVES.items():
            logs[name] = family.log_time(np.array([-math.log1p(-share)]), *parameters)
        open_ends = [smooth and is_open for is_open in open_ends]
        for name, values in logs.items():
            low, high = (
                float(np.exp(sign * _extreme(sign * values.reshape(2, -1), open_ends, smooth)))
                for sign in (-1, 1)
            )
            found[name] = (
                low if low > 0 or (low == 0 and not smooth) else None,
                high if high < math.inf else None,
            )
    return found
