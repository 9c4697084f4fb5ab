"""A comparison as HTML: a page of its own, or a section of the workflow's report."""

from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from markupsafe import Markup

from lifepick.presenting.comparison import bands, pictures, tables, wording
from lifepick.presenting.comparison.promise import required
from lifepick.presenting.comparison.reliability import reliability_plot
from lifepick.presenting.pages import fill
from lifepick.presenting.reading import how_read
from lifepick.questions.comparison.modes import FEWEST_FAILURES
from lifepick.questions.comparison.results import Comparison, Group

_MOST_BOUND_PLOTS = 12


def bound_plot(result: Comparison, part: Comparison | Group, suffix: str = "svg") -> bytes | None:
    """None unless families that can be trusted bound the life of a new unit."""
    if result.modes or result.age or not (result._trusted and any(b.family for b in part.bounds.values())):
        return None
    counted, observed = result._allowed(part), pictures.Empirical.of(part._data, result.unit)
    if not (counted and observed.can_be_drawn):
        return None
    looks, observed = pictures.styles(result._families.values()), observed.on(counted[0].estimate.member)
    return bands.bound_plot(observed, counted, looks, result._question, suffix)


def _group_plots(result: Comparison, best: str) -> dict[str, Any]:
    failing = {name: group for name, group in result.groups.items() if group.failures}
    seen = {
        name: (pictures.Empirical.of(g._data, result.unit), g.fits[best]._member)
        for name, g in failing.items()
    }
    has_points = any(observed.positions()[0].size for observed, _ in seen.values())
    if not has_points or not all(observed.can_be_drawn for observed, _ in seen.values()):
        return {}
    paper = bands.paper_for(result._families[best])
    return {"groups": bands.groups_plot(seen, paper), "paper": paper.label}


def _promise_plots(result: Comparison) -> Iterator[tuple[str, bool, bytes]]:
    """For the whole or for each group: its name, whether the plot is on Weibull paper, and the plot."""
    parts: dict[str, Comparison | Group] = {**result.groups} or {"": result}
    for name, part in list(parts.items())[:_MOST_BOUND_PLOTS]:
        on_paper = bound_plot(result, part)
        if svg := on_paper or reliability_plot(result, part):
            yield name, bool(on_paper), svg


def _mode_plots(result: Comparison) -> dict[str, bytes]:
    """Each mode on the probability paper of its best family."""
    plots, looks = {}, pictures.styles(result._families.values())
    for name, mode in list(result.modes.items())[:_MOST_BOUND_PLOTS]:
        member = mode.fits[mode.best]._member if mode.best and mode.failures >= FEWEST_FAILURES else None
        if member and (seen := pictures.Empirical.of(mode._comparison._data, result.unit)).can_be_drawn:
            plots[name] = pictures.probability_plot(seen.on(member), member, looks[member.family])
    return plots


def _plots(result: Comparison) -> dict[str, Any]:
    if not result.best:
        return {}
    if len(result.groups) > 1:
        return _group_plots(result, result.best)
    if not (observed := pictures.Empirical.of(result._data, result.unit)).can_be_drawn:
        return {}
    looks = pictures.styles(result._families.values())
    members = {fit._member: looks[fit._member.family] for fit in result.fits.values() if fit._member}
    return {
        "estimate": observed.name,
        "since": observed.since,
        "probability": {
            m.family.label: pictures.probability_plot(observed.on(m), m, look) for m, look in members.items()
        },
        "survival": pictures.survival_plot(observed.on(next(iter(members))), members),
        "hazard": pictures.hazard_plot(observed, members),
        "ttt": None if observed.since else pictures.ttt_plot(observed, members),
    }


def section(result: Comparison) -> Markup:
    demand, remarks = result._question.demand, wording.remarks(result, routine=False)
    values: dict[str, Any] = {
        "result": result,
        "read": how_read(result.read, result.unit),
        "lead": " ".join(wording.lead(result)),
        "on_families": " ".join(wording.on_families(result)),
        "required": demand and required(result, demand),
        "steps": list(wording.next_steps(result)),
        "trusted": result._trusted,
        "promises": list(_promise_plots(result)),
        "mode_plots": _mode_plots(result),
        "remarks": remarks,
        "routine": [remark for remark in wording.remarks(result) if remark not in remarks],
        "best": wording.label(result, result.best),
        "tables": tables,
        "plots": _plots(result),
    }
    return Markup(fill("compare-section.html", **values))


def page(result: Comparison, title: str) -> str:
    return fill("compare.html", title=title, section=section(result), version=version("lifepick"))
