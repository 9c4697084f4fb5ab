"""The closest rival: the member of a wrong family to which its fit tends as the test grows."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.engine.expected_test import ExpectedTest
from lifepick.engine.fitting import NoMaximum, Status, fit_sample
from lifepick.engine.real_line import Axis, are_on_line
from lifepick.engine.stopping import Rule, Stopping
from lifepick.engine.tails import Growth, Tails, tails
from lifepick.families import FAMILIES, Family
from lifepick.families.distribution import Distribution

_BODY = 1e-7  # nodes of a smaller weight are left out of the first, rough fit
_NEGLIGIBLE = 1e-20
_UNSEEN = 1e-9  # with less mass below 0, a true distribution counts as one of lifetimes
_UNREACHED = "its members may all miss times that the true distribution reaches, as a threshold makes them do"


@dataclass(frozen=True)
class Unattained(Distribution):
    """What the fit tends to, where no one member is closest. It may be of another family."""

    reason: str
    slowly: bool = False  # only the most extreme times drive the fit there, so it lags by more than 1/√n


class NotComputable(InputError):
    """The limit may well exist, but it was not found."""


def out_of_range(true: Distribution, rival: Family) -> NotComputable:
    return NotComputable(
        f"the limits of {true} against {rival.name} cannot be computed to 7 digits in floating point"
    )


def _between_tuned(true: Distribution, rival: Family, stopping: Stopping) -> Distribution | None:
    # The Weibull's tail adapts to the data; the other families' is the same for any shape.
    late = Growth() if rival.log_location_scale else tails(true, Distribution.standard(rival), stopping).late
    if Tails(late=late).diverge(1):
        return None
    try:
        return fit_sample(rival, ExpectedTest.of(true, stopping, Tails(late=late), 1).sample).distribution
    except NoMaximum:
        raise out_of_range(true, rival) from None


def _has_ends(family: Family) -> bool:
    return any(low > 0 or high < np.inf for low, high in (family.support(*v) for v in family.examples()))


def _best(true: Distribution, rival: Family, test: ExpectedTest, near: Distribution) -> Distribution:
    try:
        found = fit_sample(rival, test.sample, near)
    except NoMaximum as error:
        if error.best is None or error.status not in (Status.LIMIT, Status.RIDGE):
            cause = _UNREACHED if error.status == Status.STALLED and _has_ends(rival) else error
            raise NotComputable(f"no {rival.name} was found closest to {true}: {cause}") from None
        reason = (
            f"the parameters of the closest {rival.name} cannot be identified"
            if error.status == Status.RIDGE
            else f"no {rival.name} is closest: the fit runs off to a limit, and a member near it stands in"
        )
        return Unattained(rival, error.best.distribution.values, reason)
    member = found.distribution
    if found.corner and not rival.kinks(*member.values) and true.pdf(true.quantile(0)) == 0:
        reason = f"the edge of the fitted {rival.name} follows the first failure; the fit tends to {member}"
        return Unattained(rival, member.values, reason, slowly=True)
    return member


def _closest_within(true: Distribution, rival: Family, stopping: Stopping) -> Iterator[Distribution]:
    """The closest member of each family that the rival holds, the simplest first."""
    # What a user's own family holds takes a search to learn, so only the tuned ones are tried.
    tried = () if rival.built_in or rival.inner or rival.is_on_line else FAMILIES.values()
    for inner in sorted(filter(rival.holds, (*rival.inner, *tried)), key=lambda f: len(f.parameters)):
        with suppress(InputError):
            if member := closest_rival(true, inner, stopping):
                yield member


def _always_diverge(true: Distribution, member: Distribution, stopping: Stopping) -> bool:
    """Whether no change in a parameter makes the tails of the rival heavy enough."""
    members = [member]
    for factors in 1 + np.kron([[-0.9], [9.0]], np.eye(len(member.values))):
        with suppress(InputError):
            members.append(Distribution(member.family, tuple(member.values * factors)))
    return all(tails(true, other, stopping).diverge(1) for other in members)


def _by_search(true: Distribution, rival: Family, stopping: Stopping) -> Distribution | None:
    """Fit the body, and then take in as much of the tails as matters at the member found."""
    whole = ExpectedTest.of(true, stopping, Tails(), 1)
    test = whole.keeping(whole.weights > _BODY * whole.weights.max())
    member = _best(true, rival, test, true)
    if _always_diverge(true, member, stopping):
        inner = max(_closest_within(true, rival, stopping), key=test.loglik, default=None)
        reason = f"every {rival.name} is infinitely far from so heavy a tail; the fit tends to {inner}"
        return inner and Unattained(
            inner.family, inner.values, reason, slowly=not isinstance(member, Unattained)
        )
    for _ in range(10):
        before, far = member, tails(true, member, stopping)
        whole = ExpectedTest.of(true, stopping, far, 1, rivals=[member])
        size = np.abs(member.in_log_time(rival.log_density, whole.y))
        test = whole.keeping(whole.weights * (1 + np.nan_to_num(size)) > _NEGLIGIBLE * whole.weights.max())
        member = _best(true, rival, test, member)
        if abs(test.loglik(member) - test.loglik(before)) < 1e-13 * stopping.failing:
            break
    if isinstance(member, Unattained):
        for inner in _closest_within(true, rival, stopping):
            if test.loglik(inner) > test.loglik(member) - 1e-8 * stopping.failing:
                reason = f"no {rival.name} is closest: the fit tends to its limit {inner}"
                return Unattained(inner.family, inner.values, reason, member.slowly)
    if not tails(true, member, stopping).converge(1):
        raise NotComputable(
            f"which {rival.name} is closest to {true} is not decided: it turns on tails too far out "
            "for any test to see"
        )
    return member


@lru_cache(maxsize=1024)
def closest_rival(true: Distribution, rival: Family, rule: Rule = 1.0) -> Distribution | None:
    """The fit to the quadrature nodes of `true`. None if every member is infinitely far from it."""
    if are_on_line(true.family, rival):
        if true.quantile(0) == -np.inf and all(rival.support(*v)[0] > -np.inf for v in rival.examples()):
            return None  # every member has a threshold
        axis = Axis.of(true, rival)
        twin = closest_rival(axis.onto(true), rival.checked_on_line, rule)
        return twin and axis.back(twin)
    if true.family.mass_below_zero and true.cdf(0) > _UNSEEN:
        return None
    stopping = Stopping.of(rule)
    low, high = true.log_time(-np.log1p(-stopping.stages[-1].end * np.array([0.25, 0.75]))).tolist()
    if not high - low > 1e-8 * max(1, abs(low)):  # rounding the rival's scale would move it visibly
        raise out_of_range(true, rival)
    with np.errstate(all="ignore"):
        found = (_between_tuned if true.family.tuned and rival.tuned else _by_search)(true, rival, stopping)
    if (
        not found
        and rival is FAMILIES["lfr"]
        and (edge := closest_rival(true, FAMILIES["exponential"], rule))
    ):
        return Distribution(rival, (1 / edge.values[0], 0.0))
    return found
