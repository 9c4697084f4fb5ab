"""What the reader returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Mask


@dataclass(frozen=True)
class Account:
    """How the data were read: the units of each kind, and of those the ones that entered `late`.

    `columns` maps each heading to its role. `codes` maps each value of the status column to its kind.
    """

    exact: int
    right: int
    left: int
    interval: int
    late: int
    columns: dict[str, str] = field(default_factory=dict)
    codes: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, data: LifeData, **table: Any) -> Account:
        late = slice(0) if data.entry is None else data.entry > 0
        kinds = (data.is_exact, data.is_right, data.is_left, data.is_interval, late)
        exact, right, left, interval, entered = (int(data.count[rows].sum()) for rows in kinds)
        return cls(exact, right, left, interval, entered, **table)


@dataclass(frozen=True)
class Reading:
    """All the units, and with `by` those of each group. `warnings` could change the answer.

    With `mode`, `modes` has each one's rows of `data`; without, `possible_modes` has options that would name
    such a column. `unit` is that of the times, and `from_dates` says that the user did not choose it.
    """

    data: LifeData
    read: Account
    warnings: list[str] = field(default_factory=list)
    groups: dict[str, LifeData] = field(default_factory=dict)
    modes: dict[str, Mask] = field(default_factory=dict)
    possible_modes: list[str] = field(default_factory=list)
    unit: str | None = None
    from_dates: bool = False
