"""One data set of lifetimes, under any mix of censoring."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifepick.basics.errors import InputError


@dataclass(frozen=True)
class LifeData:
    """`count[i]` units failed in (`lower[i]`, `upper[i]`].

    Equal ends are an exact failure, `upper` = inf a survivor, and `lower` = 0 a unit found failed at its
    first inspection. `notes` says how doubtful input was read. `entry[i]` is the age at which the units came
    under observation, at most `lower[i]`; it is None if all were watched from new.
    """

    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    count: NDArray[np.float64]
    notes: tuple[str, ...] = ()
    entry: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        lower, upper, count = self.lower, self.upper, self.count
        if not (lower.ndim == 1 and lower.shape == upper.shape == count.shape):
            raise InputError("times, statuses and counts must be flat lists of one length")
        if not lower.size:
            raise InputError("the data hold no units")
        faults = {
            "a time is not a number": np.isnan(lower) | np.isnan(upper) | np.isinf(lower),
            "times must be positive": (lower < 0) | (upper <= 0) | ((lower == 0) & np.isinf(upper)),
            "the lower end is above the upper end": lower > upper,
            "a count must be a whole number, 1 or more": ~(
                np.isfinite(count) & (count >= 1) & (count == np.floor(count))
            ),
        }
        if (entry := self.entry) is not None:
            if entry.shape != lower.shape:
                raise InputError("there must be one entry age for each time")
            faults["the entry age must be 0 or more, and below the time"] = ~(
                (entry >= 0) & (entry <= lower) & (entry < upper)
            )
            if not entry.any():
                object.__setattr__(self, "entry", None)
        for cause, rows in faults.items():
            if rows.any():
                raise InputError(f"row {int(rows.argmax()) + 1}: {cause}")

    @classmethod
    def from_times(
        cls, times: ArrayLike, failed: ArrayLike | None = None, count: ArrayLike | None = None
    ) -> LifeData:
        """Exact failures, and survivors where `failed` is false."""
        lower = np.asarray(times, dtype=float)
        upper = lower if failed is None else np.where(np.asarray(failed, dtype=bool), lower, np.inf)
        return cls(lower, upper, np.ones_like(lower) if count is None else np.asarray(count, dtype=float))

    @classmethod
    def type2(cls, times: ArrayLike, failures: int) -> LifeData:
        """What a test of these lifetimes would have seen, had it stopped at the given failure."""
        ordered = np.sort(np.asarray(times, dtype=float))
        if not 1 <= failures <= ordered.size:
            raise InputError(f"a test of {ordered.size} units cannot stop at failure {failures}")
        return cls.from_times(np.minimum(ordered, ordered[failures - 1]), np.arange(ordered.size) < failures)

    @property
    def n(self) -> int:
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        """Units known to have failed, at a known time or not."""
        return int(self.count[~self.is_right].sum())

    @property
    def is_exact(self) -> NDArray[np.bool_]:
        return self.lower == self.upper

    @property
    def is_right(self) -> NDArray[np.bool_]:
        return np.isinf(self.upper)

    @property
    def is_left(self) -> NDArray[np.bool_]:
        return self.lower == 0

    @property
    def is_interval(self) -> NDArray[np.bool_]:
        return ~(self.is_exact | self.is_right | self.is_left)

    @property
    def is_observed(self) -> NDArray[np.bool_]:
        """All but the survivors that left at the moment they entered, which say nothing."""
        return ~self.is_right | (self.lower > (0 if self.entry is None else self.entry))

    def take(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> LifeData:
        entry = None if self.entry is None else self.entry[rows]
        return LifeData(self.lower[rows], self.upper[rows], self.count[rows], self.notes, entry)

    def only(self, failures: NDArray[np.bool_]) -> LifeData:
        """With all other failures as survivors: at their time, or at the middle of their interval."""
        others = ~failures & ~self.is_right
        lower = np.where(others, self.lower / 2 + self.upper / 2, self.lower)
        return replace(self, lower=lower, upper=np.where(others, np.inf, self.upper))

    def scaled(self, factor: float) -> LifeData:
        entry = None if self.entry is None else self.entry * factor
        return LifeData(self.lower * factor, self.upper * factor, self.count, self.notes, entry)

    def grouped(self) -> LifeData:
        """The same data in time order, with equal rows merged into counts."""
        keys = [key for key in (self.entry, self.upper, self.lower) if key is not None]
        order = np.lexsort(keys)
        differs = np.zeros(len(order) - 1, bool)
        for key in keys:
            ordered = key[order]
            differs |= ordered[1:] != ordered[:-1]
        first = np.flatnonzero(np.r_[True, differs])
        return replace(self.take(order[first]), count=np.add.reduceat(self.count[order], first))
