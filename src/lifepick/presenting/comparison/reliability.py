"""The bounds on reliability over time, from the data alone and from the families that can be trusted."""

from __future__ import annotations

import numpy as np

from lifepick.presenting.comparison.bands import REQUIRED
from lifepick.presenting.comparison.numbers import figure, stated
from lifepick.presenting.comparison.pictures import time_label
from lifepick.presenting.plots import new_axes, render
from lifepick.questions.comparison.bounds import span
from lifepick.questions.comparison.results import Comparison, Group
from lifepick.questions.comparison.whole import WholeUnit, under_families, whichever


def _by_families(result: Comparison, part: Comparison | Group) -> WholeUnit | None:
    if result.modes or not (result._trusted and any(bound.family for bound in part.bounds.values())):
        return result._whole
    return WholeUnit([whichever(under_families(result._allowed(part), result._question.age))])


def reliability_plot(result: Comparison, part: Comparison | Group) -> bytes | None:
    question, whole, demand = result._question, _by_families(result, part), result._question.demand
    reach = span(part._data)[1] - question.age
    asked = [question.chief.point(part.bounds[question.chief.name].lower)[0]] if whole else []
    asked += [demand.quantity.point(demand.value)[0]] if demand else []
    end = 1.08 * max(reach, *asked, part.bounds["median"].lower if whole and reach <= 0 else 0)
    if not 1e-250 < end < 1e250:
        return None
    times = np.linspace(0, end, 601)[1:]
    lower, upper = part._observed.reliability(times)
    reached = (times <= reach) & ((lower > 0) | (upper < 1))
    with new_axes(8.0, 4.4) as axes:
        axes.fill_between(
            times, lower, upper, reached, color="#0072b2", alpha=0.22, linewidth=0, label="data alone"
        )
        lowest = [lower[reached & (lower > 0)].min(initial=upper[reached].min(initial=1))]
        if whole:
            lower, upper = whole.reliability(times)
            name = "whole unit" if result.modes else "families"
            axes.plot(times, lower, color="black", linestyle="-", linewidth=2.4, label=f"{name}: lower bound")
            axes.plot(times, upper, color="black", linestyle="-", linewidth=1, label=f"{name}: upper bound")
            lowest.append(lower[lower > 0].min(initial=1))
        if demand:
            time, share = demand.quantity.point(demand.value)
            axes.plot([time], [1 - share], "*", label=f"required: {stated(demand, result.unit)}", **REQUIRED)
            lowest.append(1 - share)
        depth = 1 - min(lowest) or 1
        words = f"Further time from age {figure(result.age)}" if result.age else "Time"
        axes.set(xlim=(0, end), ylim=(max(1 - 1.15 * depth, 0), 1 + 0.03 * depth))
        axes.set(xlabel=time_label(result.unit, words), ylabel="Reliability")
        axes.grid(color="#e4e7eb", linewidth=0.6)
        axes.legend(fontsize=9, frameon=True)
        return render(axes, "svg")
