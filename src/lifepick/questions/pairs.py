"""The public answers about one true family and its rivals: `limits` and `pcs`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lifepick.basics.arguments import checked_seed, number, whole_number
from lifepick.basics.errors import InputError
from lifepick.basics.frames import Framed
from lifepick.basics.progress import progress_bar
from lifepick.engine.asymptotics import Limit, joint_pcs, limit
from lifepick.engine.closest import Unattained
from lifepick.engine.simulation import DEFAULT_SEED, Cell, simulate
from lifepick.engine.stopping import MAX_UNITS, Rule, Stopping, stopping_rule
from lifepick.engine.tally import Tally
from lifepick.families import Family, family_named
from lifepick.families.distribution import Distribution
from lifepick.questions.members import Parameters, member


@dataclass(frozen=True)
class LimitsResult(Framed):
    """What does not exist, is infinite or is not decided is None, and `notes` says why."""

    rival: dict[str, float] | None
    am: float | None
    av: float | None
    ks: float | None
    notes: list[str]


@dataclass(frozen=True)
class PcsResult(Framed):
    """`simulated` is a share of the `replications - failed` samples in which every fit found its supremum.

    Under a time limit `failures` is the most that a sample can have; `no_failures` counts those with none.
    """

    simulated: float
    se: float
    asymptotic: float | None
    failures: int
    replications: int
    failed: int
    ties: int
    notes: list[str]
    no_failures: int = 0


def distinct_families(names: Iterable[object], define: Any) -> list[Family]:
    defined = None
    if define is not None:
        from lifepick.reading.definitions import defined_families  # loads pydantic

        defined = defined_families(define)
    families = [family_named(name, defined) for name in names]
    for family in families:
        if families.count(family) > 1:
            raise InputError(f"name two different families, not {family.name} twice")
    return families


def _names(rivals: str | Sequence[str]) -> list[object]:
    names = rivals.split(",") if isinstance(rivals, str) else rivals
    if not isinstance(names, list | tuple) or not names:
        raise InputError("the rival must be the name of a family, or a list of names")
    return list(names)


def rule_notes(rule: Rule) -> Iterator[str]:
    """What a limit means under this rule, where that is not plain."""
    stopping = Stopping.of(rule)
    if any(stopping.removals[:-1]):
        yield "the limits are for a test that grows with each failure and each removal multiplied alike"
    if stopping.race:
        yield (
            "the stopping failure is due just at the time limit, so AM and AV hold "
            "but T is not quite normal even in a large test"
        )


def _limit_notes(found: Limit) -> Iterator[str]:
    if isinstance(found.rival, Unattained):
        yield found.rival.reason
    if found.obstacle:
        yield found.obstacle


def limits(
    true: str,
    rival: str,
    *,
    shape: float | None = None,
    parameters: Parameters | None = None,
    observed: float = 1.0,
    until: float | None = None,
    removals: Sequence[int] | str | None = None,
    define: Any = None,
) -> LimitsResult:
    """The member of `rival` closest to `true`, with AM, AV and their Kolmogorov-Smirnov distance.

    `true` has scale 1 and shape 1 unless `shape` or `parameters` is given; lfr has b = 1 and a = `shape`. The
    test stops when the share `observed` of its units has failed, or at the time by which the share `until` of
    `true` has, whichever is first. `removals` lists the units withdrawn at each failure.
    """
    if len(rivals := _names(rival)) > 1:
        raise InputError("limits takes one rival; pcs takes several")
    first, second = distinct_families([true, *rivals], define)
    rule = stopping_rule(observed, until, removals)
    found = limit(member(first, shape, parameters), second, rule)
    am, av = (value if math.isfinite(value) else None for value in (found.am, found.av))
    closest = None if found.rival is None or isinstance(found.rival, Unattained) else found.rival.parameters
    return LimitsResult(closest, am, av, found.ks, [*_limit_notes(found), *rule_notes(rule)])


def _approximation(
    true: Distribution, rivals: list[Family], rule: Rule, n: int, threshold: float
) -> tuple[float | None, list[str]]:
    try:
        found = [limit(true, rival, rule) for rival in rivals]
    except InputError as error:
        return None, [str(error)]
    notes = [
        f"against {rival.name}, {note}" if len(rivals) > 1 else note
        for rival, one in zip(rivals, found, strict=True)
        for note in _limit_notes(one)
    ]
    share = joint_pcs(true, found, rule, n, threshold)
    return share, notes if share is None else [*notes, *rule_notes(rule)]


def _simulation_notes(cell: Cell, tally: Tally, threshold: float) -> Iterator[str]:
    replications, (true, *rivals) = tally.size + tally.failed, cell.pair
    if tally.failed:
        yield f"{tally.failed:,} of {replications:,} samples could not be fitted and are left out"
    if tally.empty:
        picked = threshold < 0
        note = f"{tally.empty:,} samples had no failure; T is 0 there, so they count as "
        note += "correct picks at this threshold" if picked else "wrong picks"
        if others := tally.size - tally.empty:
            share = (tally.above(threshold) * tally.size - picked * tally.empty) / others
            note += f". Among the others the PCS is {share:.4f}"
        yield note
    if ties := tally.ties - tally.empty:
        yield f"T was 0 in {ties:,} samples: both families gave the same fit"
    for rival in rivals:
        if rival.holds(true):
            yield f"{rival.name} contains {true.name}, so T is never above 0"
        elif true.holds(rival):
            yield f"{true.name} contains {rival.name}, so T is never below 0 and needs a positive threshold"


def pcs(
    true: str,
    rival: str | Sequence[str],
    n: int,
    *,
    shape: float | None = None,
    parameters: Parameters | None = None,
    observed: float = 1.0,
    until: float | None = None,
    removals: Sequence[int] | str | None = None,
    threshold: float = 0.0,
    replications: int = 100_000,
    seed: int = DEFAULT_SEED,
    define: Any = None,
    progress: bool = False,
) -> PcsResult:
    """The probability that T = max ln L(true) - max ln L(rival) exceeds `threshold` in a test of n units.

    With several rivals, T is against the best of them. `limits` describes the other arguments.
    """
    family, *rivals = distinct_families([true, *_names(rival)], define)
    distribution, rule = member(family, shape, parameters), stopping_rule(observed, until, removals)
    n, replications = whole_number("n", n, 2, MAX_UNITS), whole_number("replications", replications, 1)
    threshold = number("threshold", threshold)
    cell = Cell.ratio(distribution, family, rivals, n, rule)
    with progress_bar("simulating", replications, progress) as advance:
        tally = simulate(cell, checked_seed(seed), replications, progress=advance)
    if not tally.size:
        raise InputError(f"no simulated sample from {distribution} could be fitted by every family")
    asymptotic, notes = _approximation(distribution, rivals, rule, n, threshold)
    notes += _simulation_notes(cell, tally, threshold)
    share = tally.above(threshold)
    counts = (cell.failures, replications, tally.failed, tally.ties)
    return PcsResult(share, tally.standard_error(share), asymptotic, *counts, notes, tally.empty)
