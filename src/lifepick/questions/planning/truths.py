"""Which members of two families a plan must tell apart."""

import math

from lifepick.basics.errors import InputError
from lifepick.engine.asymptotics import closest_rival
from lifepick.engine.tolerance import SHAPES, distance, shapes_at_distance
from lifepick.families import Family, depends_on_shape
from lifepick.families.distribution import Distribution

Truths = tuple[list[Distribution], list[Distribution]]


def at_shapes(
    pair: tuple[Family, Family], shapes: list[float | None], observed: float, notes: list[str]
) -> Truths:
    """A family whose shape matters and is not given takes its member closest to the other."""
    members: dict[Family, Distribution] = {}
    for true, rival, shape in zip(pair, pair[::-1], shapes, strict=True):
        if shape is not None or not depends_on_shape(true, rival):
            members[true] = Distribution.standard(true, shape)
    for true, rival in (pair, pair[::-1]):
        if true in members:
            continue
        if all(shape is None for shape in shapes):
            raise InputError(
                f"the answer for {pair[0].name} against {pair[1].name} depends on the shape: "
                "give --shape, or a K-S distance with --tolerance"
            )
        closest = closest_rival(members[rival], true, observed)
        if closest is None:
            raise InputError(f"no {true.name} is closest to {members[rival]}; give --shape and --shape-b")
        members[true] = closest
        notes.append(f"the {true.name} is the one closest to {members[rival]}")
    return [members[pair[0]]], [members[pair[1]]]


def _beyond(true: Family, rival: Family, tolerance: float, observed: float, notes: list[str]) -> list[float]:
    if not depends_on_shape(true, rival):
        if true.name not in rival.contains and (gap := distance(true, rival, 1.0, observed)) < tolerance:
            notes.append(
                f"a {true.name} is always {gap:.3g} from its closest {rival.name}, within the tolerance"
            )
        return [1.0]
    if shapes := shapes_at_distance(true, rival, tolerance, observed):
        return shapes
    gaps = {shape: gap for shape in SHAPES if math.isfinite(gap := distance(true, rival, shape, observed))}
    span = f"every {true.name} with a shape from {SHAPES[0]:.2g} to {SHAPES[-1]:g}"
    if not (beyond := {shape: gap for shape, gap in gaps.items() if gap >= tolerance}):
        raise InputError(f"{span} is within {tolerance:g} of a {rival.name}; lower the tolerance")
    notes.append(f"{span} was tried, and the one nearest the tolerance from above is used")
    return [min(beyond, key=beyond.__getitem__)]


def at_tolerance(pair: tuple[Family, Family], tolerance: float, observed: float, notes: list[str]) -> Truths:
    """The hardest members among those at least `tolerance` from the other family: the ones on the border."""
    first, second = (
        [Distribution.standard(true, shape) for shape in _beyond(true, rival, tolerance, observed, notes)]
        for true, rival in (pair, pair[::-1])
    )
    return first, second
