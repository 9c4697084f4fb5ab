"""The public `plan`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from scipy import special

from lifepick.basics.arguments import checked_seed, number, whole_number
from lifepick.basics.errors import InputError
from lifepick.basics.frames import Framed
from lifepick.basics.progress import progress_bar
from lifepick.engine.asymptotics import Limit, limit
from lifepick.engine.simulation import DEFAULT_SEED
from lifepick.engine.stopping import MAX_UNITS, Design, Rule, Stopping, stopping_rule
from lifepick.families import Family, is_nested
from lifepick.questions.members import Parameters, member
from lifepick.questions.pairs import distinct_families
from lifepick.questions.planning.search import FEWEST_FAILURES
from lifepick.questions.planning.trials import Trials, most_failures
from lifepick.questions.planning.truths import Truths, at_members, at_tolerance

RULES = ("classical", "balanced")


@dataclass(frozen=True)
class PlanResult(Framed):
    """What does not exist is None, and `notes` says why. The first family is picked when T > `threshold`.

    `pcs` gives each family's simulated PCS at `n`, at the hardest of its `members`.
    """

    n: int | None
    n_asymptotic: int | None
    threshold: float | None
    rule: str
    members: dict[str, list[dict[str, float]]]
    n_se: float | None = None
    failures: int | None = None
    pcs: dict[str, float] = field(default_factory=dict)
    pcs_se: float | None = None
    replications: int = 0
    notes: list[str] = field(default_factory=list)
    removals: list[int] | None = None


def _limits(truths: Truths, stop: Rule, notes: list[str]) -> list[list[Limit]] | None:
    found: list[list[Limit]] = []
    for members, rivals in (truths, truths[::-1]):
        try:
            found.append([limit(true, rivals[0].family, stop) for true in members])
        except InputError as error:
            notes.append(f"no asymptotic n: {error}")
            return None
    return found


def _asymptotic(limits: list[list[Limit]], level: float, balanced: bool) -> float:
    if not balanced:
        return max(found.sample_size(level) or math.inf for side in limits for found in side)
    # Both errors are equal when the threshold divides the gap between the means as the deviations do.
    return max(
        float(special.ndtri(level) * (math.sqrt(a.av) + math.sqrt(b.av)) / (a.am + b.am)) ** 2
        for a in limits[0]
        for b in limits[1]
    )


def _hopeless(pair: tuple[Family, Family], limits: list[list[Limit]] | None, balanced: bool) -> str | None:
    coincide = [any(found.av == 0 for found in side) for side in limits or ()]
    for true, rival, same in zip(pair, pair[::-1], coincide, strict=False):
        if same and not rival.holds(true):
            return f"this {true.name} is also a {rival.name}, so no number of units separates them"
    if is_nested(*pair) and not balanced:
        return "one family contains the other and never has the lower likelihood; use the balanced rule"
    return None


def _approximate(
    pair: tuple[Family, Family],
    limits: list[list[Limit]] | None,
    level: float,
    balanced: bool,
    notes: list[str],
) -> float | None:
    for family, side in zip(pair, limits or (), strict=False):
        notes += {
            f"no asymptotic n: with a true {family.name}, {x.obstacle}" for x in side if x.obstacle and x.av
        }
    if is_nested(*pair):
        notes.append("no asymptotic n: T is not normal when the smaller family is true")
    elif limits and not any(found.obstacle for side in limits for found in side):
        return _asymptotic(limits, level, balanced)
    return None


def plan(
    a: str,
    b: str,
    pcs: float,
    *,
    observed: float = 1.0,
    until: float | None = None,
    removals: Sequence[int] | str | None = None,
    rule: str | None = None,
    shape: float | None = None,
    shape_b: float | None = None,
    parameters: Parameters | None = None,
    parameters_b: Parameters | None = None,
    tolerance: float | None = None,
    replications: int | None = None,
    seed: int = DEFAULT_SEED,
    define: Any = None,
    progress: bool = False,
) -> PlanResult:
    """The smallest n at which `a` and `b` are each picked with probability `pcs` when true.

    Where the answer depends on the members, give `shape` (of `a`, or of `b` if `a` has none), `shape_b`,
    `parameters` or `parameters_b`; a family left out takes its closest member. Or give `tolerance`, the K-S
    distance below which the families need not be told apart. `rule` is classical unless one family holds the
    other. `removals` is a pattern, stretched to each size. By default `replications` falls as n grows.
    """
    first, second = distinct_families((a, b), define)
    pair = first, second
    if not 0.5 < (level := number("pcs", pcs)) <= 0.9999:
        raise InputError(f"pcs is a probability above 0.5 and at most 0.9999, such as 0.9, not {level:g}")
    if rule not in (None, *RULES):
        raise InputError(f"rule must be classical or balanced, not {rule!r}")
    stopping = Stopping.of(stop := stopping_rule(observed, until, removals))
    if (most := most_failures(stopping)) < 2 * FEWEST_FAILURES:
        name = "until" if stopping.stages[-1].timed else "observed"
        raise InputError(f"{name} = {stopping.failing:g} leaves too few failures among {MAX_UNITS:,} units")
    if replications is not None:
        replications = whole_number("replications", replications, max(100, math.ceil(2 / (1 - level))))
    notes: list[str] = []
    if rule is None and is_nested(*pair):
        rule = "balanced"
        notes.append("one family holds the other and never has the lower likelihood, so the rule is balanced")
    seed, balanced = checked_seed(seed), rule == "balanced"
    truths = _truths(pair, [shape, shape_b], [parameters, parameters_b], tolerance, stop, notes)
    members = {side[0].family.name: [true.parameters for true in side] for side in truths}
    answer = PlanResult(None, None, None if balanced else 0.0, rule or "classical", members, notes=notes)

    limits = _limits(truths, stop, notes)
    if reason := _hopeless(pair, limits, balanced):
        return replace(answer, notes=[*notes, reason])
    if asymptotic := _approximate(pair, limits, level, balanced, notes):
        answer = replace(answer, n_asymptotic=math.ceil(asymptotic))
    with progress_bar("simulating", None, progress) as advance:
        trials = Trials(truths, level, stopping, balanced, replications, seed)
        found = trials.search(asymptotic or 30 / stopping.failing, advance)
    if found is None:
        return replace(answer, notes=[*notes, f"over {most:,} failures are needed, too many to simulate"])
    n, se, trial = found
    if (n - 1) * stopping.failing < trials.fewest_failures - 1e-9:
        notes.append(f"no test of under {trials.fewest_failures} expected failures was tried")
    if trial.failed:
        notes.append(f"{trial.failed:,} simulated samples could not be fitted and are left out")
    if trial.empty:
        notes.append(f"{trial.empty:,} simulated samples had no failure, and count as picking neither family")
    return replace(
        answer,
        n=n,
        threshold=trial.threshold,
        n_se=se,
        failures=Design.of(n, stopping.stretched(n)).failures,
        removals=list(stopping.stretched(n).removals) or None,
        pcs={family.name: share for family, share in zip(pair, trial.pcs, strict=True)},
        pcs_se=trial.se,
        replications=trial.replications,
    )


def _truths(
    pair: tuple[Family, Family],
    shapes: list[float | None],
    parameters: list[Parameters | None],
    tolerance: float | None,
    stop: Rule,
    notes: list[str],
) -> Truths:
    if tolerance is None:
        if len(pair[0].parameters) == len(pair[0].default) and shapes[1] is None:
            shapes = shapes[::-1]
        given = [
            None if shape is None and values is None else member(family, shape, values)
            for family, shape, values in zip(pair, shapes, parameters, strict=True)
        ]
        return at_members(pair, given, stop, notes)
    if any(value is not None for value in (*shapes, *parameters)):
        raise InputError("give shapes or parameters, or a tolerance, not both")
    if not 0 < number("tolerance", tolerance) < 1:
        raise InputError(f"tolerance is a K-S distance between 0 and 1, not {tolerance:g}")
    return at_tolerance(pair, tolerance, stop, notes)
