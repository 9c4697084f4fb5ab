"""A comparison as HTML: a page of its own, or a section of the workflow's report."""

from importlib.metadata import version

from markupsafe import Markup

from lifepick.families import FAMILIES
from lifepick.presenting.comparison import pictures, wording
from lifepick.presenting.pages import fill
from lifepick.questions.comparison.intervals import LIVES
from lifepick.questions.comparison.results import Comparison


def section(result: Comparison) -> Markup:
    members = [fit._member for fit in result.fits.values() if fit._member]
    observed, plots = pictures.Observed.of(result._data), {}
    if members and observed.can_be_drawn:
        plots = {
            "probability": {m.family.name: pictures.probability_plot(observed, m) for m in members},
            "survival": pictures.survival_plot(observed, members),
            "hazard": pictures.hazard_plot(observed, members),
            "ttt": pictures.ttt_plot(observed, members),
        }
    filters = {
        "label": lambda name: FAMILIES[name].label,
        "probability": wording.probability,
        "with_interval": wording.with_interval,
    }
    separation = wording.separation_sentence(result)
    values = {
        "result": result,
        "summary": wording.summary(result),
        "plots": plots,
        "estimate": observed.name,
        "lives": LIVES,
        "separation": separation,
    }
    return Markup(fill("compare-section.html", filters, **values))


def page(result: Comparison, title: str) -> str:
    return fill("compare.html", title=title, section=section(result), version=version("lifepick"))
