"""A comparison as HTML: a page of its own, or a section of the workflow's report."""

from importlib.metadata import version
from typing import Any

from markupsafe import Markup

from lifepick.presenting.comparison import bands, pictures, tables, wording
from lifepick.presenting.pages import fill
from lifepick.presenting.reading import how_read
from lifepick.questions.comparison.results import Comparison, Group

_MOST_BOUND_PLOTS = 12


def bound_plot(result: Comparison, part: Comparison | Group, suffix: str = "svg") -> bytes | None:
    counted = [found for name in result._counted if (found := part.fits[name]._uncertainty)]
    by_family = any(bound.family for bound in part.bounds.values())
    if not (counted and by_family) or not (observed := pictures.Observed.of(part._data)).can_be_drawn:
        return None
    looks, observed = pictures.styles(result._families.values()), observed.on(counted[0].estimate.member)
    return bands.bound_plot(observed, counted, looks, result._question, suffix)


def _group_plots(result: Comparison, best: str) -> dict[str, Any]:
    failing = {name: group for name, group in result.groups.items() if group.failures}
    seen = {name: (pictures.Observed.of(g._data), g.fits[best]._member) for name, g in failing.items()}
    if not all(observed.can_be_drawn for observed, _ in seen.values()):
        return {}
    each = {name: bound_plot(result, group) for name, group in list(failing.items())[:_MOST_BOUND_PLOTS]}
    paper = bands.paper_for(result._families[best])
    return {
        "groups": bands.groups_plot(seen, paper),
        "paper": paper.label,
        "bounds": {name: svg for name, svg in each.items() if svg},
    }


def _plots(result: Comparison) -> dict[str, Any]:
    if not result.best:
        return {}
    if len(result.groups) > 1:
        return _group_plots(result, result.best)
    if not (observed := pictures.Observed.of(result._data)).can_be_drawn:
        return {}
    looks = pictures.styles(result._families.values())
    members = {fit._member: looks[fit._member.family] for fit in result.fits.values() if fit._member}
    return {
        "estimate": observed.name,
        "since": observed.since,
        "bounds": {"": svg} if (svg := bound_plot(result, result)) else {},
        "probability": {
            m.family.label: pictures.probability_plot(observed.on(m), m, look) for m, look in members.items()
        },
        "survival": pictures.survival_plot(observed.on(next(iter(members))), members),
        "hazard": pictures.hazard_plot(observed, members),
        "ttt": None if observed.since else pictures.ttt_plot(observed, members),
    }


def section(result: Comparison) -> Markup:
    values: dict[str, Any] = {
        "result": result,
        "read": how_read(result.read),
        "summary": wording.summary(result),
        "remarks": wording.remarks(result),
        "best": wording.label(result, result.best),
        "tables": tables,
        "plots": _plots(result),
    }
    return Markup(fill("compare-section.html", **values))


def page(result: Comparison, title: str) -> str:
    return fill("compare.html", title=title, section=section(result), version=version("lifepick"))
