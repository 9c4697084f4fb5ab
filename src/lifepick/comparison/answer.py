"""The public `compare`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifepick.arguments import checked_seed, whole_number
from lifepick.comparison import rounding
from lifepick.comparison.bootstrap import (
    FEWEST,
    USUAL,
    Design,
    p_bound,
    p_value,
    rejects,
    replicate,
    shortfall,
)
from lifepick.comparison.estimates import estimate
from lifepick.comparison.goodness import distance
from lifepick.comparison.results import CompareResult, FamilyFit
from lifepick.comparison.separation import separation
from lifepick.comparison.wording import summary
from lifepick.errors import InputError
from lifepick.families import FAMILIES, Family, family_named
from lifepick.lifedata import LifeData
from lifepick.progress import progress_bar
from lifepick.reading import ReadOptions, as_life_data
from lifepick.samples import Sample
from lifepick.simulation import DEFAULT_SEED

DEFAULT_FAMILIES = ("weibull", "lognormal", "loglogistic", "genexp", "gamma")


def _families(names: str | Iterable[str]) -> list[Family]:
    if isinstance(names, str):
        names = FAMILIES if names.strip().lower() == "all" else [n for n in names.split(",") if n.strip()]
    if not isinstance(names, Iterable) or not (families := list(dict.fromkeys(map(family_named, names)))):
        raise InputError(f"families must name at least one of {', '.join(FAMILIES)}")
    return families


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
) -> CompareResult:
    """The fits and tests of grouped data, with no summary or separation yet."""
    fits = estimate(families, data)
    fitted = [name for name, fit in fits.items() if not fit.problem]
    samples = (design.affordable if replications is None else replications) if fitted else 0
    notes = [*data.notes, *(_cautions(data, design, samples, replications is not None) if fitted else ())]
    with progress_bar("simulating", samples * len(fitted), progress) as advance:
        selection = _test(fits, data, design, samples, notes, advance)
    return CompareResult(
        summary="",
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


def compare(
    data: Any,
    status: Any = None,
    count: Any = None,
    *,
    families: str | Iterable[str] = DEFAULT_FAMILIES,
    replications: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: bool = False,
    time: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    failed: str | float | Sequence[str | float] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> CompareResult:
    """Fit the families, and say which the data cannot rule out and what hangs on the choice.

    `data` is a path, an array of times, a DataFrame or dict of columns, or scipy's `CensoredData`. `status`
    (1 failed, 0 still running) and `count` are arrays beside an array of times, or the names of columns.
    `replications` is 1,000 unless the sample is large; 0 skips all simulation. The other options are those
    of docs/data-files.md.
    """
    candidates, seed = _families(families), checked_seed(seed)
    if (
        replications is not None
        and 0 < (replications := whole_number("replications", replications, 0, 10**7)) < FEWEST
    ):
        raise InputError(f"replications must be 0, or at least {FEWEST} for a test at 5%, not {replications}")
    given = {"status": status, "count": count}
    columns = {role: given.pop(role) for role in ("status", "count") if isinstance(given[role], str)}
    options = ReadOptions(
        time=time,
        lower=lower,
        upper=upper,
        failed=failed,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        **columns,
    )
    life = as_life_data(data, options, **given).grouped()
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
    return replace(result, summary=summary(result))
