"""Fitting the candidates to one data set, and testing each against the rest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lifepick.basics.progress import progress_bar
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.families import FAMILIES, Family
from lifepick.questions.comparison import rounding
from lifepick.questions.comparison.bootstrap import (
    FEWEST,
    USUAL,
    Design,
    p_bound,
    p_value,
    rejects,
    replicate,
    shortfall,
)
from lifepick.questions.comparison.estimates import estimate
from lifepick.questions.comparison.goodness import distance
from lifepick.questions.comparison.results import Comparison, FamilyFit
from lifepick.questions.comparison.separation import separation


def _test(
    fits: dict[str, FamilyFit],
    data: LifeData,
    design: Design,
    replications: int,
    notes: list[str],
    advance: Callable[[int], object],
) -> dict[str, dict[str, float]]:
    """Put the p-values into `fits`, and return the selection matrix."""
    members = [fit._member for fit in fits.values() if fit._member]
    families = [member.family for member in members]
    # A family is ruled out only if it is so however the times may have been rounded.
    readings = [
        np.array([fits[f.name].loglik for f in families]),
        *rounding.unrounded_logliks(data, families),
    ]
    spread, selection = Sample.of(rounding.with_ties_spread(data)) if replications else None, {}
    lost, partly = {}, {}
    for member in members:
        true, p_fit = member.family, None
        p_rivals = max(p_bound(families, true, logliks) for logliks in readings)
        if spread:
            found = replicate(design, member, families, replications, advance)
            observed = distance(true, member.values, spread, design.scheme.has_survivors)
            p_fit = p_value(float(observed[0]), found.distances)
            if len(found.distances) < FEWEST:
                notes.append(
                    f"too few samples from the {true.name} had a fit to test it; raise --replications"
                )
            elif design.n == data.n:
                behind = float(shortfall(families, true, np.transpose(readings)).min())
                p_rivals = p_value(behind, shortfall(families, true, found.logliks)) or p_rivals
            if len(found.distances):
                selection[true.name] = dict(zip(fits, found.picked(families).tolist(), strict=False))
            lost[true.name] = replications - len(found.distances)
            partly[true.name] = int(np.isnan(found.logliks).any(axis=0).sum())
        fits[true.name] = replace(fits[true.name], p_fit=p_fit, p_rivals=p_rivals)
    for counts, what in (
        (lost, "were left out because the family that they came from had no fit"),
        (partly, "had a rival with no fit, which counts as not picked"),
    ):
        if listed := ", ".join(f"{count:,} from the {name}" for name, count in counts.items() if count):
            notes.append(f"some of the {replications:,} simulated samples a family {what}: {listed}")
    return selection


def _plausible(fits: dict[str, FamilyFit]) -> list[str]:
    """The best family always stays, and so does any that contains one which stays."""
    fitted = [name for name, fit in fits.items() if not fit.problem]
    kept = {*fitted[:1], *(name for name in fitted if not rejects(fits[name].p_rivals))}
    return [name for name in fitted if not kept.isdisjoint({name, *FAMILIES[name].contains})]


def _cautions(data: LifeData, design: Design, replications: int, chosen: bool) -> list[str]:
    notes = []
    bound = "families are ruled out by a cautious large-sample bound"
    if not replications:
        notes.append(f"nothing was simulated, so goodness of fit is untested and {bound}")
    elif design.n < data.n:
        notes.append(
            f"simulation was scaled down to {replications:,} samples of {design.n:,} units, so the selection "
            f"matrix understates how sure the pick is; {bound} on all {data.n:,}"
        )
    elif not chosen and replications < USUAL:
        notes.append(f"simulation was scaled down to {replications:,} samples; --replications sets more")
    if data.failures < 10:
        notes.append("with fewer than 10 failures, the intervals and p-values are rough")
    if coarse := rounding.caution(data):
        notes.append(coarse)
    return notes


def assess(
    data: LifeData, families: list[Family], design: Design, replications: int | None, progress: bool = False
) -> Comparison:
    """The fits and tests of grouped data, with no separation yet."""
    fits = estimate(families, data)
    fitted = [name for name, fit in fits.items() if not fit.problem]
    samples = (design.affordable if replications is None else replications) if fitted else 0
    notes = [*data.notes, *(_cautions(data, design, samples, replications is not None) if fitted else ())]
    with progress_bar("simulating", samples * len(fitted), progress) as advance:
        selection = _test(fits, data, design, samples, notes, advance)
    return Comparison(
        n=data.n,
        failures=data.failures,
        best=fitted[0] if fitted else None,
        plausible=_plausible(fits),
        no_candidate_fits=all(rejects(fits[name].p_fit) for name in fitted) if samples else None,
        fits=fits,
        censoring=design.scheme.description,
        selection=selection,
        separation=None,
        replications=samples,
        simulated_n=design.n if samples else None,
        seed=design.seed,
        notes=notes,
        _data=data,
    )


def answer(
    life: LifeData, candidates: list[Family], replications: int | None, seed: int, progress: bool = False
) -> Comparison:
    design = Design.like(life, seed)
    result = assess(life, candidates, design, replications, progress)
    members = [fit._member for fit in result.fits.values() if fit._member]
    if len(members) > 1:
        with progress_bar("counting units", None, progress) as advance:
            failing = life.failures / life.n
            needed = separation(
                design, members[0], members[1], failing, advance if result.replications else None
            )
        result = replace(result, separation=needed)
    return result
