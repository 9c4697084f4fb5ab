"""Which members of two families a plan must tell apart."""

import math

from lifepick.basics.errors import InputError
from lifepick.engine.closest import Unattained, closest_rival
from lifepick.engine.stopping import Rule
from lifepick.engine.tolerance import SHAPES, distance, shapes_at_distance
from lifepick.families import Family, depends_on_shape
from lifepick.families.distribution import Distribution

Truths = tuple[list[Distribution], list[Distribution]]


def _shapes(family: Family) -> int:
    return len(family.parameters) - len(family.default)


def _closest(true: Family, other: Distribution, rule: Rule, option: str) -> Distribution:
    if true.holds(other.family):
        raise InputError(
            f"{true.name} holds {other.family.name}, so the answer depends on which {true.name} is to "
            f"be told from it: give {option}"
        )
    closest = closest_rival(other, true, rule)
    if closest is None or isinstance(closest, Unattained):
        raise InputError(f"no single {true.name} is closest to {other}; give {option}")
    return closest


def at_members(
    pair: tuple[Family, Family], given: list[Distribution | None], rule: Rule, notes: list[str]
) -> Truths:
    """A family whose member matters and is not given takes the one closest to the other's."""
    members, shapes = list(given), [_shapes(family) for family in pair]
    options = [
        "--shape" if shapes[0] == 1 else "--parameters",
        "--parameters-b" if shapes[1] != 1 else "--shape-b" if shapes[0] else "--shape",
    ]
    for i, (true, rival) in enumerate((pair, pair[::-1])):
        # Against a formula that has no scale, even the scale matters.
        scale_free = rival.tuned or rival.scale or rival.location_and_scale or not given[1 - i]
        if not members[i] and not depends_on_shape(true, rival) and scale_free:
            members[i] = Distribution.standard(true)
    if None in members and not any(given):
        option = options[pair[1].holds(pair[0]) or members[0] is not None]
        raise InputError(
            f"the answer for {pair[0].name} against {pair[1].name} depends on the shape: give {option}"
            + (", or a K-S distance with --tolerance" if "shape" in option else "")
        )
    for i, other in enumerate(members[::-1]):
        if other and not members[i]:
            members[i] = _closest(pair[i], other, rule, options[i])
            notes.append(f"the {pair[i].name} is the one closest to {other}")
    first, second = ([one] for one in members if one)
    return first, second


def _beyond(true: Family, rival: Family, tolerance: float, rule: Rule, notes: list[str]) -> list[float]:
    if _shapes(true) > 1:
        raise InputError(
            f"a tolerance needs families of one shape at most; give the parameters of {true.name}"
        )
    if not depends_on_shape(true, rival):
        if not rival.holds(true) and (gap := distance(true, rival, 1.0, rule)) < tolerance:
            notes.append(
                f"a {true.name} is always {gap:.3g} from its closest {rival.name}, within the tolerance"
            )
        return [1.0]
    if shapes := shapes_at_distance(true, rival, tolerance, rule):
        return shapes
    gaps = {shape: gap for shape in SHAPES if math.isfinite(gap := distance(true, rival, shape, rule))}
    span = f"every {true.name} with a shape from {SHAPES[0]:.2g} to {SHAPES[-1]:g}"
    if not (beyond := {shape: gap for shape, gap in gaps.items() if gap >= tolerance}):
        raise InputError(f"{span} is within {tolerance:g} of a {rival.name}; lower the tolerance")
    notes.append(f"{span} was tried, and the one nearest the tolerance from above is used")
    return [min(beyond, key=beyond.__getitem__)]


def at_tolerance(pair: tuple[Family, Family], tolerance: float, rule: Rule, notes: list[str]) -> Truths:
    """The hardest members among those at least `tolerance` from the other family: the ones on the border."""
    first, second = (
        [Distribution.standard(true, shape) for shape in _beyond(true, rival, tolerance, rule, notes)]
        for true, rival in (pair, pair[::-1])
    )
    return first, second
