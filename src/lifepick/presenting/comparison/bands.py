"""The bounds of all families, or the fits of all groups, on one probability plot."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from lifepick.families import FAMILIES, Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array, Real
from lifepick.presenting.comparison.numbers import percent, stated
from lifepick.presenting.comparison.pictures import Empirical, Style, log_time_axis, percent_axis, style
from lifepick.presenting.plots import new_axes, render
from lifepick.questions.comparison.intervals import Uncertainty
from lifepick.questions.comparison.quantities import Life, Question

REQUIRED: Style = {"color": "#c1121f", "markeredgecolor": "white", "markersize": 14, "zorder": 5}
_MARKERS = "os^vD<>P"
_BEYOND = np.log(1000)  # how far from the data and the estimates the time axis follows a bound


def _height(share: Real) -> Real:
    return np.log(-np.log1p(-np.clip(share, 1e-13, 1 - 1e-13)))


def _share(height: Array) -> Array:
    return -np.expm1(-np.exp(height))


def _finished(axes: Axes, log_times: Array, unit: str | None, suffix: str) -> bytes:
    margin = 0.05 * (np.ptp(log_times) or 5)
    log_time_axis(axes, np.exp(log_times.min() - margin), np.exp(log_times.max() + margin), unit)
    left, bottom, _, height = axes.get_position().bounds
    axes.set_position((left, bottom, 0.6, height))
    for text in axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), fontsize=9).get_texts():
        text.set_parse_math(False)  # a group's name may hold dollar signs
    return render(axes, suffix)


def bound_plot(
    observed: Empirical,
    families: Sequence[Uncertainty],
    looks: dict[Family, Style],
    question: Question,
    suffix: str,
) -> bytes:
    """Each family's curve and band, their envelope, and the requirement, on Weibull paper."""
    times, shares = observed.positions()
    members, demand = [family.estimate.member for family in families], question.demand
    marks = [q.point(q.under(member)) for q in question.quantities for member in members]
    marks += [demand.quantity.point(demand.value)] if demand else []
    seen = _height(np.append(shares, [max(share, 1e-6) for _, share in marks]))
    low, high = seen.min() - 0.5, min(seen.max() + 0.3, 2.2)
    lives = [q.share for q in question.quantities if isinstance(q, Life)]
    heights = np.union1d(np.linspace(low, high, 25), _height(np.array(lives)))
    bands = np.clip([family.band(_share(heights)) for family in families], 1e-300, 1e300)
    lower, upper = bands[:, 0].min(axis=0), bands[:, 1].max(axis=0)
    core = np.log([time for time in (*observed.times, *(time for time, _ in marks)) if 1e-280 < time < 1e280])
    reach = np.clip(np.log([lower[1:].min(), upper.max()]), core.min() - _BEYOND, core.max() + 1)
    with new_axes(8.0, 4.8) as axes:
        for member, band in zip(members, bands, strict=True):
            look = looks[member.family]
            axes.fill_betweenx(heights, *band, color=look["color"], alpha=0.07, linewidth=0)
            axes.plot(band.T, heights, linewidth=0.6, **look)
            curve = np.maximum(member.quantile(_share(heights)), 1e-300)
            axes.plot(curve, heights, label=member.family.label, **look)
        outline: Style = {"color": "black", "linestyle": "-", "zorder": 1.5}
        axes.plot(
            lower, heights, linewidth=2.4, label=f"{percent(question.confidence)} lower bound", **outline
        )
        axes.plot(upper, heights, linewidth=1, label=f"{percent(question.confidence)} upper bound", **outline)
        size = 3.2 if len(times) < 80 else 1.8
        axes.plot(times, _height(shares), "o", color="black", markersize=size, label=observed.name)
        if demand:
            time, share = marks[-1]
            axes.plot(
                [time], [_height(share)], "*", label=f"required:\n{stated(demand, observed.unit)}", **REQUIRED
            )
        percent_axis(axes, _height, low, high)
        return _finished(axes, np.append(core, reach), observed.unit, suffix)


def paper_for(family: Family) -> Family:
    """The family's own probability paper if one serves all its members, and else Weibull's."""
    return family if family.tuned and family.log_location_scale else FAMILIES["weibull"]


def groups_plot(groups: dict[str, tuple[Empirical, Distribution | None]], paper: Family) -> bytes:
    """Each group's points, and its fit by one family."""
    points = {name: (seen.on(fit) if fit else seen).positions() for name, (seen, fit) in groups.items()}
    times, shares = map(np.concatenate, zip(*points.values(), strict=True))
    standard = Distribution.standard(paper)

    def height(share: Real) -> Real:
        return standard.log_time(-np.log1p(-share))

    heights = np.linspace(height(shares.min()) - 0.3, height(shares.max()) + 0.3, 60)
    with new_axes(8.0, 4.8) as axes:
        for place, (name, (_, member)) in enumerate(groups.items()):
            look, marker = style(place), _MARKERS[place % len(_MARKERS)]
            axes.plot(points[name][0], height(points[name][1]), marker, color=look["color"], markersize=3.5)
            if member:
                axes.plot(np.maximum(member.quantile(standard.cdf(np.exp(heights))), 1e-300), heights, **look)
            if place < 20:  # a longer legend would not fit
                axes.plot([], [], marker=marker, markersize=4, label=f" {name[:28]}", **look)
        percent_axis(axes, height, heights[0], heights[-1])
        return _finished(axes, np.log(times), next(iter(groups.values()))[0].unit, "svg")
