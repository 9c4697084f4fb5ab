"""The member of a family that printed estimates stand for, in whatever parametrisation they are."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

Reader = Callable[[Distribution], Array]  # a member's parameters, as the paper writes them
_STEP = 1e-6


class Member(NamedTuple):
    distribution: Distribution
    moves: Array  # column j: how the parameters move when printed estimate j rises by half its last digit

    def moved(self, j: int, share: float) -> Distribution | None:
        return member_or_none(
            self.distribution, np.array(self.distribution.values) + share * self.moves[:, j]
        )


def member_or_none(like: Distribution, values: Array) -> Distribution | None:
    try:
        return Distribution(like.family, tuple(map(float, values)))
    except InputError:
        return None


def _sizes(member: Distribution) -> Array:
    values = np.array(member.values)
    return np.where(values == 0, 1.0, np.abs(values))


def slopes(read: Reader, member: Distribution) -> Array:
    """Of each estimate, against a relative change in each parameter."""
    here, columns = read(member), []
    for step in np.diag(_STEP * _sizes(member)):
        above = member_or_none(member, member.values + step)
        moved = above or member_or_none(member, member.values - step) or member  # at the end of a range
        columns.append((read(moved) - here) / (_STEP if above else -_STEP))
    return np.array(columns).T


def _newton(read: Reader, member: Distribution, target: Array) -> Distribution | None:
    """In logarithms wherever signs allow, so that a rate, a power or a gap of many decades takes one step."""
    is_real = np.array(
        [bool(member_or_none(member, np.where(own, -1, member.values))) for own in np.eye(len(target))]
    )
    for _ in range(40):
        here, values = read(member), np.array(member.values)
        if np.allclose(here, target, rtol=1e-12, atol=1e-14 * (target == 0)):
            return member
        miss = np.where(np.sign(here) * np.sign(target) > 0, here * np.log(target / here), target - here)
        step = np.linalg.solve(slopes(read, member), miss)
        additive = is_real | (values <= 0)
        tries = (
            np.where(additive, values + share * step * _sizes(member), values * np.exp(share * step))
            for share in 0.5 ** np.arange(8)
        )
        if not (nearer := next(filter(None, (member_or_none(member, point) for point in tries)), None)):
            break
        member = nearer
    return None


def member_at(read: Reader, start: Distribution, printed: Array, units: Array) -> Member | None:
    """None if no member has these estimates. `units` are the steps of their last digits."""
    # A positive parameter that is printed as 0.000 is somewhere below half a unit.
    for target in (printed, np.where(printed == 0, units / 4, printed))[: 1 + (0 in printed)]:
        for origin in filter(None, (start, member_or_none(start, np.ones(len(printed))))):
            try:
                with np.errstate(all="ignore"):
                    if member := _newton(read, origin, target):
                        reach = np.where(target == printed, units / 2, units / 4)
                        moves = np.linalg.solve(slopes(read, member), np.diag(reach))
                        return Member(member, _sizes(member)[:, None] * moves)
            except np.linalg.LinAlgError:
                continue
    return None
