"""What the search for a maximum finds in each replicate of a batch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from lifepick.data.samples import Sample
from lifepick.numerics.arrays import Array

# Once glibc has freed a block this large, it keeps smaller ones for reuse. Otherwise each temporary of a
# batch is mapped afresh, and the page faults double the time of a fit. The block itself is never touched.
np.empty(30 * 2**20, np.uint8)


class Status(IntEnum):
    CONVERGED = 0
    NO_FAILURES = 1
    NO_SURVIVAL = 2
    ONE_POINT = 3
    NO_TREND = 4
    STALLED = 5
    RIDGE = 6
    LIMIT = 7
    UNBOUNDED = 8


REASONS = {
    Status.NO_FAILURES: "no maximum exists: no unit has failed",
    Status.NO_SURVIVAL: "no maximum exists: every unit had failed before it was first seen",
    Status.ONE_POINT: "no maximum exists: all units may have failed at one moment, leaving no spread",
    Status.NO_TREND: "no maximum exists: units inspected later had not failed more often",
    Status.STALLED: "the maximum was not reached: it lies beyond floating-point range or precision",
    Status.RIDGE: "no single maximum exists: a whole line of parameter values fits equally well",
    Status.LIMIT: "no maximum exists: the likelihood is highest on the boundary or at infinity",
    Status.UNBOUNDED: "no maximum exists: the likelihood is unbounded",
}


@dataclass(frozen=True)
class Fits:
    """One entry per replicate. `status` says why one has no maximum.

    Such an entry is NaN, unless the supremum is finite and was found: `loglik` is then the supremum, and
    `theta` the best point on the way to it.
    """

    natural: Callable[[Array, Array], tuple[Array, ...]]
    theta: Array  # the family's coordinates, in the time unit e^unit
    unit: Array
    loglik: Array
    status: Array
    remark: str | None = None  # on a batch of one: what the search saw besides
    reached: bool = True  # on a batch of one: False if the search ended while ln L was still rising
    corner: bool = False  # on a batch of one: the maximum is on an edge of the support, or at a kink

    @property
    def parameters(self) -> tuple[Array, ...]:
        with np.errstate(all="ignore"):
            return self.natural(self.theta, self.unit)


def obstacles(sample: Sample, free_spread: bool) -> Array:
    """Which replicates have no maximum, decided from the pattern of the data and not by a failed search."""
    status = np.zeros(sample.columns, np.int8)
    if free_spread:
        if sample.left and sample.right and not sample.entry:
            inspected_once = sample.left.count + sample.right.count == sample.n
            trend = sample.left.sum_y / sample.left.count - sample.right.sum_y / sample.right.count
            status[inspected_once & (trend <= 1e-12)] = Status.NO_TREND
        status[sample.latest_alive <= sample.earliest_dead] = Status.ONE_POINT
    status[sample.latest_alive == -np.inf] = Status.NO_SURVIVAL
    if sample.entry and not sample.exact:  # nor is a unit seen to survive by being there at its entry
        status[sample.exposure(lambda times: times.sum_x) <= 1e-13 * sample.entry.sum_x] = Status.NO_SURVIVAL
    status[sample.failures == 0] = Status.NO_FAILURES
    return status
