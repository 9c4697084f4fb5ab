"""The plots of one data set against its fits, as SVG."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from lifepick.data.lifedata import LifeData
from lifepick.families import FAMILIES, Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Real
from lifepick.presenting.plots import COLOURS, DASHES, new_axes, render
from lifepick.questions.comparison.nonparametric import estimated_cdf, first_age
from lifepick.questions.comparison.thinning import thinned

Style = dict[str, Any]
_PERCENTS = (
    *(50, 10, 90, 1, 99, 0.1, 99.9),
    *(30, 70, 3, 0.3, 20, 5, 2, 0.5, 0.2),
    *(10.0**-k for k in range(2, 11)),
)


@dataclass(frozen=True)
class Empirical:
    """The nonparametric estimate. `stepped` if every failure time is known, as for Kaplan-Meier."""

    times: Array
    cdf: Array
    stepped: bool
    since: float  # the estimate is of the units that reach this age
    unit: str | None
    start: float = 0.0

    @classmethod
    def of(cls, data: LifeData, unit: str | None) -> Empirical:
        thin = thinned(data, 400)
        return cls(*estimated_cdf(thin), bool((data.is_exact | data.is_right).all()), first_age(thin), unit)

    def on(self, member: Distribution) -> Empirical:
        """After late entry the estimate has no level of its own, so it starts on this fit."""
        start = float(member.cdf(self.since)) if self.since else 0.0
        return replace(self, cdf=start + (1 - start) * self.cdf, start=start)

    @property
    def name(self) -> str:
        return "Kaplan–Meier" if self.stepped else "Turnbull"

    @property
    def can_be_drawn(self) -> bool:
        """Axes reach beyond the data, and must stay within floating point."""
        first, last = np.log10(self.times[[0, -1]])
        return bool(first > -250 and last < 250 and last - first < 50)

    def positions(self) -> tuple[Array, Array]:
        """Where the estimate rises: at the middle of each step, or at its top for inspections."""
        rise = np.diff(self.cdf, prepend=self.start)
        height = self.cdf - rise / 2 if self.stepped else self.cdf
        shown = (rise > 1e-6 * self.cdf[-1]) & (height < (1 if self.stepped else 0.999))
        return self.times[shown], height[shown]


def styles(families: Iterable[Family]) -> dict[Family, Style]:
    """A tuned family looks the same in every report. Others take the looks that are left."""
    families = list(families)
    places = {family: list(FAMILIES.values()).index(family) for family in families if family.tuned}
    free = (place for place in count() if place not in places.values())
    return {family: style(places[family] if family.tuned else next(free)) for family in families}


def style(place: int) -> Style:
    turn, index = divmod(place, len(COLOURS))
    return {"color": COLOURS[index], "linestyle": DASHES[(index + turn) % len(DASHES)]}


def percent_axis(axes: Axes, height: Callable[[float], Real], low: float, high: float) -> None:
    """`height` is that of a share failed."""
    ticks: dict[float, float] = {}
    for percent in _PERCENTS:
        at = float(height(percent / 100))
        if low < at < high and all(abs(at - other) > (high - low) / 14 for other in ticks.values()):
            ticks[percent] = at
    axes.set_yticks(list(ticks.values()), [f"{percent:g}" for percent in ticks])
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set(ylim=(low, high), ylabel="Failed (%)")
    axes.grid(color="#e4e7eb", linewidth=0.6)


def time_label(unit: str | None, words: str = "Time") -> str:
    return f"{words} ({unit})" if unit else words


def log_time_axis(axes: Axes, low: float, high: float, unit: str | None) -> None:
    axes.set(xscale="log", xlim=(low, high), xlabel=time_label(unit))
    if high / low < 8:
        axes.set_xticks(
            [
                float(f"{t:.{2 + int(-np.log10(high / low - 1) + 1)}g}")
                for t in np.geomspace(low, high, 7)[1::2]
            ]
        )
    elif high / low < 300:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 40 else (1, 3)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.6g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())


def probability_plot(observed: Empirical, member: Distribution, look: Style) -> bytes:
    """On the family's own probability paper, where its fit is a straight line."""

    def height(share: Real) -> Any:
        return member.in_log_time(member.family.log_time, -np.log1p(-share))

    times, shares = observed.positions()
    drawn = np.isfinite(
        heights := height(shares)
    )  # a family with mass below 0 has no log time for the earliest
    times, heights = times[drawn], heights[drawn]
    ends = np.concatenate([np.log(times), heights, [] if len(times) > 1 else np.log(observed.times)])
    margin = 0.08 * (np.ptp(ends) or 5)
    low, high = ends.min() - margin, ends.max() + margin
    with new_axes(3.6, 3.0) as axes:
        axes.plot(np.exp([low, high]), [low, high], label=member.family.label, **look)
        axes.plot(times, heights, "o", color="black", markersize=3.2 if len(times) < 80 else 1.8)
        percent_axis(axes, height, low, high)
        shown = np.log(times) if len(times) > 1 else ends
        log_time_axis(axes, np.exp(shown.min() - margin), np.exp(shown.max() + margin), observed.unit)
        axes.legend(loc="upper left")
        return render(axes, "svg")


def _time_grid(axes: Axes, observed: Empirical) -> Array:
    """Logarithmic if a linear axis would squeeze the failures against 0."""
    last = observed.times[-1]
    if last > 30 * observed.times[np.searchsorted(observed.cdf, observed.cdf[-1] / 2)]:
        log_time_axis(axes, observed.times[0] / 1.5, last * 1.5, observed.unit)
        return np.geomspace(observed.times[0] / 1.5, last * 1.5, 300)
    first = (
        0.0
        if observed.times[0] < 0.7 * last
        else max(observed.times[0] - (np.ptp(observed.times) or last) / 4, 0)
    )
    end = last + 0.1 * (last - first)
    axes.set(xlim=(first, end), xlabel=time_label(observed.unit))
    axes.locator_params(axis="x", nbins=6)
    return np.linspace(first, end, 301)[1:]


def _with_legend_below(axes: Axes) -> bytes:
    """Up to nine entries would hide the curves anywhere inside the axes."""
    left, _, width, _ = axes.get_position().bounds
    axes.set_position((left + 0.02, 0.3, width - 0.02, 0.65))
    axes.legend(loc="upper center", bbox_to_anchor=(0.43, -0.19), ncols=3, fontsize=8.5, columnspacing=1)
    return render(axes, "svg")


def survival_plot(observed: Empirical, members: dict[Distribution, Style]) -> bytes:
    with new_axes(height=4.2) as axes:
        grid = _time_grid(axes, observed)
        if observed.stepped:
            times = np.append(observed.since or min(grid[0], observed.times[0]), observed.times)
            steps = times, 1 - np.append(observed.start, observed.cdf)
            axes.step(*steps, where="post", color="black", linestyle="-", linewidth=1, label=observed.name)
        else:
            axes.plot(
                observed.times,
                1 - observed.cdf,
                "o",
                color="black",
                markersize=3,
                zorder=3,
                label=observed.name,
            )
        for member, look in members.items():
            axes.plot(grid, member.sf(grid), label=member.family.label, **look)
        axes.set_ylabel("Share surviving")
        return _with_legend_below(axes)


def hazard_plot(observed: Empirical, members: dict[Distribution, Style]) -> bytes:
    with new_axes(height=4.2) as axes:
        grid = _time_grid(axes, observed)
        hazards = np.array([member.hazard(grid) for member in members])
        for (member, look), hazard in zip(members.items(), hazards, strict=True):
            axes.plot(grid, hazard, label=member.family.label, **look)
        if axes.get_xscale() == "log":
            axes.set_yscale("log")
            axes.set_ylim(bottom=max(hazards.min(), 1e-3 * np.median(hazards)) / 2)
        else:  # a falling hazard is unbounded at 0
            axes.set_ylim(0, 1.35 * hazards[:, len(grid) // 20 :].max())
            axes.ticklabel_format(axis="y", scilimits=(-2, 3), useMathText=True)
        axes.set_ylabel(f"Hazard (per {observed.unit.removesuffix('s')})" if observed.unit else "Hazard")
        return _with_legend_below(axes)


def ttt_plot(observed: Empirical, members: dict[Distribution, Style]) -> bytes:
    """Total time on test against failures, each as a share of its value at the last failure."""

    def scaled(times: Array, cdf: Array, stepped: bool) -> tuple[Array, Array]:
        cdf = np.append(0, cdf)
        surviving = 1 - (cdf[:-1] if stepped else (cdf[:-1] + cdf[1:]) / 2)
        total = np.append(0, np.cumsum(surviving * np.diff(times, prepend=0)))
        return cdf / cdf[-1], total / total[-1]

    end = np.searchsorted(observed.cdf, observed.cdf[-1] * (1 - 1e-9)) + 1
    last = observed.times[end - 1]
    grid = np.union1d(np.linspace(0, last, 201)[1:], np.geomspace(observed.times[0] / 10, last, 200))
    grid = np.union1d(grid, np.linspace(observed.times[0], last, 100))
    with new_axes(height=4.2) as axes:
        axes.plot([0, 1], [0, 1], color="#c4c9cf", linestyle="-", linewidth=0.8)
        x, y = scaled(observed.times[:end], observed.cdf[:end], observed.stepped)
        rises = np.diff(x, prepend=0) > 1e-6
        axes.plot(x[rises], y[rises], "o", color="black", markersize=3, zorder=3, label="data")
        for member, look in members.items():
            axes.plot(*scaled(grid, member.cdf(grid), False), label=member.family.label, **look)
        axes.set(xlabel="Share of the failures", ylabel="Share of the total time on test")
        return _with_legend_below(axes)
