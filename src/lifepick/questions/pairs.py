"""The public answers about one true family and one rival: `limits` and `pcs`."""

from __future__ import annotations

import math
from dataclasses import dataclass

from lifepick.basics.arguments import checked_seed, number, whole_number
from lifepick.basics.errors import InputError
from lifepick.basics.progress import progress_bar
from lifepick.engine.asymptotics import limit
from lifepick.engine.simulation import DEFAULT_SEED, MAX_UNITS, Cell, simulate
from lifepick.families import Family, family_named
from lifepick.families.distribution import Distribution


@dataclass(frozen=True)
class LimitsResult:
    """What does not exist or is infinite is None, and `notes` says why."""

    rival: dict[str, float] | None
    am: float | None
    av: float | None
    ks: float | None
    notes: list[str]


@dataclass(frozen=True)
class PcsResult:
    """`simulated` is a share of the `replications - failed` samples in which both fits converged."""

    simulated: float
    se: float
    asymptotic: float | None
    failures: int
    replications: int
    failed: int
    ties: int
    notes: list[str]


def _pair(true: str, rival: str, shape: float | None) -> tuple[Distribution, Family]:
    first, second = family_named(true), family_named(rival)
    if first is second:
        raise InputError(f"name two different families, not {first.name} twice")
    return Distribution.standard(first, None if shape is None else number("shape", shape)), second


def limits(true: str, rival: str, *, shape: float | None = None, observed: float = 1.0) -> LimitsResult:
    """The member of `rival` closest to `true`, with AM, AV and their Kolmogorov-Smirnov distance.

    `true` has scale 1 and shape 1 unless `shape` is given; lfr has b = 1 and a = `shape`. `observed` is the
    share of units that fail before a Type-II test stops.
    """
    found = limit(*_pair(true, rival, shape), number("observed", observed))
    am, av = (value if math.isfinite(value) else None for value in (found.am, found.av))
    parameters = found.rival.parameters if found.rival else None
    return LimitsResult(parameters, am, av, found.ks, [found.obstacle] if found.obstacle else [])


def pcs(
    true: str,
    rival: str,
    n: int,
    *,
    shape: float | None = None,
    observed: float = 1.0,
    threshold: float = 0.0,
    replications: int = 100_000,
    seed: int = DEFAULT_SEED,
    progress: bool = False,
) -> PcsResult:
    """The probability that T = max ln L(true) - max ln L(rival) exceeds `threshold` in a test of n units."""
    distribution, other = _pair(true, rival, shape)
    n, replications = whole_number("n", n, 2, MAX_UNITS), whole_number("replications", replications, 1)
    threshold = number("threshold", threshold)
    cell = Cell.ratio(distribution, distribution.family, other, n, number("observed", observed))
    with progress_bar("simulating", replications, progress) as advance:
        tally = simulate(cell, checked_seed(seed), replications, progress=advance)
    if not tally.size:
        raise InputError(f"no simulated sample from {distribution} could be fitted by both families")
    try:
        found = limit(distribution, other, observed)
        asymptotic, notes = found.pcs(n, threshold), [found.obstacle] if found.obstacle else []
    except InputError as error:
        asymptotic, notes = None, [str(error)]
    if tally.failed:
        notes.append(f"{tally.failed:,} of {replications:,} samples could not be fitted and are left out")
    if tally.ties:
        notes.append(f"T was 0 in {tally.ties:,} samples: both families gave the same fit")
    if distribution.family.name in other.contains:
        notes.append(f"{other.name} contains {distribution.family.name}, so T is never above 0")
    share = tally.above(threshold)
    se = tally.standard_error(share)
    return PcsResult(share, se, asymptotic, cell.failures, replications, tally.failed, tally.ties, notes)
