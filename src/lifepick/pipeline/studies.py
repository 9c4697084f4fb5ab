"""A user's study, written as a paper that prints nothing, so that it runs through the same rules."""

from typing import Any

from lifepick.families import FAMILIES, depends_on_shape
from lifepick.papers.loading import paper_from
from lifepick.papers.schema import FORMAT, Paper
from lifepick.pipeline.config import Study


def _truths(study: Study, pair: tuple[str, str]) -> list[tuple[str, str, str]]:
    """Each way round and each shape that matters: a label, the true distribution, and the rival."""
    truths = []
    for true, rival in (pair, pair[::-1]):
        family, shaped = FAMILIES[true], depends_on_shape(FAMILIES[true], FAMILIES[rival])
        for shape in study.shapes if shaped else [1.0]:
            label = f"{family.label}, shape {shape:g}" if shaped else family.label
            truths.append((label, f"{true}({', '.join(map(repr, family.standard(shape)))})", rival))
    return truths


def _table(study: Study, number: int, title: str, truths: list[tuple[str, str, str]]) -> dict[str, Any]:
    items = [
        {"id": f"true{i}", "label": label, "with": {"true": true, "rival": rival}}
        for i, (label, true, rival) in enumerate(truths, 1)
    ]
    methods = [
        {"id": "MC", "value": "pcs(true, rival, n, observed)"},
        {"id": "AS", "value": "pcs_normal(true, rival, n, observed)"},
    ]
    return {
        "number": str(number),
        "caption": f"PCS for {title}, simulated (MC) and asymptotic (AS)",
        "decimals": 3,
        "rows": [
            {"label": "True family", "items": items},
            {"name": "observed", "label": "Observed", "values": [repr(share) for share in study.observed]},
            {"items": methods},
        ],
        "columns": [{"name": "n", "label": "$n$", "values": [str(n) for n in sorted(study.n)]}],
    }


def _figure(
    study: Study, number: int, title: str, truths: list[tuple[str, str, str]], share: float
) -> dict[str, Any]:
    sizes = str(sorted(study.n))
    return {
        "number": str(number),
        "caption": f"Simulated PCS for {title}, with {100 * share:g}% of the units failing, by true family",
        "x_label": "Units on test",
        "y_label": "PCS",
        "x_range": [0, 1.05 * max(study.n)],
        "layers": [
            {"label": label, "x": sizes, "points": f"[pcs({true}, {rival}, n, {share!r}) for n in x]"}
            for label, true, rival in truths
        ],
    }


def study_paper(study: Study) -> Paper:
    tables: list[dict[str, Any]] = []
    figures: list[dict[str, Any]] = []
    for pair in study.pairs:
        title, truths = " against ".join(FAMILIES[name].label for name in pair), _truths(study, pair)
        tables.append(_table(study, len(tables) + 1, title, truths))
        for share in study.observed:
            figures.append(_figure(study, len(figures) + 1, title, truths, share))
    document = {"format": FORMAT, "id": study.name, "tables": tables, "figures": figures}
    return paper_from(document, f"config: studies: {study.name}")
