"""The public `plan`."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

from scipy import special

from lifepick.basics.arguments import checked_seed, number, whole_number
from lifepick.basics.errors import InputError
from lifepick.basics.progress import progress_bar
from lifepick.engine.asymptotics import Limit, check_observed, limit
from lifepick.engine.simulation import DEFAULT_SEED, MAX_UNITS, Cell, simulate
from lifepick.families import Family, family_named, is_nested
from lifepick.questions.planning.search import FEWEST_FAILURES, Run, Trial, smallest_size
from lifepick.questions.planning.truths import Truths, at_shapes, at_tolerance

RULES = ("classical", "balanced")
MOST_FAILURES = 50_000
_LIFETIMES_A_TRIAL = 20_000_000


@dataclass(frozen=True)
class PlanResult:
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


def _limits(truths: Truths, observed: float, notes: list[str]) -> list[list[Limit]] | None:
    found: list[list[Limit]] = []
    for members, rivals in (truths, truths[::-1]):
        try:
            found.append([limit(member, rivals[0].family, observed) for member in members])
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
        if same and true.name not in rival.contains:
            return f"this {true.name} is also a {rival.name}, so no number of units separates them"
    if is_nested(*pair) and not balanced:
        return "one family contains the other and never has the lower likelihood; use the balanced rule"
    return None


def _units(failures: int, observed: float) -> int:
    return math.ceil(failures / observed - 1e-9)


def _runner(
    truths: Truths,
    level: float,
    observed: float,
    balanced: bool,
    replications: int | None,
    seed: int,
    advance: Callable[[int], object],
) -> Run:
    first, second = (members[0].family for members in truths)
    # The incomplete gamma function makes a censored gamma dearer than any other sample.
    cost = sum(map(len, truths)) * (2 if observed < 1 and "gamma" in (first.name, second.name) else 1)

    @cache
    def run(failures: int, full: bool) -> Trial:
        affordable = min(_LIFETIMES_A_TRIAL // (cost * (failures + 20)), 100_000)
        count = replications or max(affordable, math.ceil(40 / (1 - level)))
        if not full:
            count = min(count, max(count // 10, math.ceil(10 / (1 - level))))
        n = _units(failures, observed)
        under_a, under_b = (
            [
                simulate(Cell.ratio(true, first, second, n, observed), seed, count, progress=advance)
                for true in side
            ]
            for side in truths
        )
        trial = Trial.of(under_a, under_b, balanced)
        if not trial.replications:
            raise InputError(f"no simulated sample of {n:,} units could be fitted by both families")
        return trial

    return run


def plan(
    a: str,
    b: str,
    pcs: float,
    *,
    observed: float = 1.0,
    rule: str = "classical",
    shape: float | None = None,
    shape_b: float | None = None,
    tolerance: float | None = None,
    replications: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: bool = False,
) -> PlanResult:
    """The smallest n at which `a` and `b` are each picked with probability `pcs` when true.

    Where the answer depends on the shapes, give `shape` (of `a`, or of `b` if `a` has none), `shape_b` or
    both; the family left out takes its closest member. Or give `tolerance`, the K-S distance below which
    the families need not be told apart. `replications` is chosen from the size unless given.
    """
    pair = family_named(a), family_named(b)
    if pair[0] is pair[1]:
        raise InputError(f"name two different families, not {pair[0].name} twice")
    if not 0.5 < (level := number("pcs", pcs)) <= 0.9999:
        raise InputError(f"pcs is a probability above 0.5 and at most 0.9999, such as 0.9, not {level:g}")
    if rule not in RULES:
        raise InputError(f"rule must be classical or balanced, not {rule!r}")
    check_observed(observed := number("observed", observed))
    if (most := min(MOST_FAILURES, math.floor(MAX_UNITS * observed))) < 2 * FEWEST_FAILURES:
        raise InputError(f"observed = {observed:g} leaves too few failures among {MAX_UNITS:,} units")
    if replications is not None:
        replications = whole_number("replications", replications, max(100, math.ceil(2 / (1 - level))))
    seed, balanced = checked_seed(seed), rule == "balanced"
    notes: list[str] = []
    truths = _truths(pair, shape, shape_b, tolerance, observed, notes)
    members = {side[0].family.name: [member.parameters for member in side] for side in truths}
    answer = PlanResult(None, None, None if balanced else 0.0, rule, members, notes=notes)

    limits = _limits(truths, observed, notes)
    if reason := _hopeless(pair, limits, balanced):
        return replace(answer, notes=[*notes, reason])
    guess = 30.0
    for family, side in zip(pair, limits or (), strict=False):
        notes += {
            f"no asymptotic n: with a true {family.name}, {x.obstacle}" for x in side if x.av == math.inf
        }
    if is_nested(*pair):
        notes.append("no asymptotic n: T is not normal when the smaller family is true")
    elif limits and not any(found.obstacle for side in limits for found in side):
        asymptotic = _asymptotic(limits, level, balanced)
        answer, guess = replace(answer, n_asymptotic=math.ceil(asymptotic)), asymptotic * observed

    with progress_bar("simulating", None, progress) as advance:
        run = _runner(truths, level, observed, balanced, replications, seed, advance)
        size = smallest_size(level, guess, most, run, 2) if guess <= 2 * most else None
        if size is None or size.failures > most:
            return replace(answer, notes=[*notes, f"over {most:,} failures are needed, too many to simulate"])
        trial = run(size.failures, True)
    if trial.failed:
        notes.append(f"{trial.failed:,} simulated samples could not be fitted and are left out")
    return replace(
        answer,
        n=_units(size.failures, observed),
        threshold=trial.threshold,
        n_se=size.se / observed,
        failures=size.failures,
        pcs={family.name: share for family, share in zip(pair, trial.pcs, strict=True)},
        pcs_se=trial.se,
        replications=trial.replications,
    )


def _truths(
    pair: tuple[Family, Family],
    shape: float | None,
    shape_b: float | None,
    tolerance: float | None,
    observed: float,
    notes: list[str],
) -> Truths:
    if tolerance is None:
        if len(pair[0].parameters) == 1 and shape_b is None:
            shape, shape_b = None, shape
        shapes = [None if value is None else number("shape", value) for value in (shape, shape_b)]
        return at_shapes(pair, shapes, observed, notes)
    if shape is not None or shape_b is not None:
        raise InputError("give shapes or a tolerance, not both")
    if not 0 < number("tolerance", tolerance) < 1:
        raise InputError(f"tolerance is a K-S distance between 0 and 1, not {tolerance:g}")
    return at_tolerance(pair, tolerance, observed, notes)
