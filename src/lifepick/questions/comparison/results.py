"""What `compare` returns. docs/compare.md describes every field."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.families.distribution import Distribution


@dataclass(frozen=True)
class FamilyFit:
    """One family's fit. If it has none, `problem` says why and the rest is None or empty."""

    loglik: float | None = None
    parameters: dict[str, float] | None = None
    aic: float | None = None
    bic: float | None = None
    life: dict[str, float] = field(default_factory=dict)
    intervals: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)
    p_fit: float | None = None
    p_rivals: float | None = None
    problem: str | None = None
    _member: Distribution | None = field(default=None, repr=False)

    @property
    def distribution(self) -> Any:
        """The fit as a frozen `scipy.stats` distribution."""
        if self._member is None:
            raise InputError(f"this family has no fit: {self.problem}")
        return self._member.to_scipy()


@dataclass(frozen=True)
class Separation:
    """The `units` at which each of the two `families` is picked with probability `pcs` when true."""

    families: list[str]
    pcs: float
    units: int | None
    method: str


@dataclass(frozen=True)
class Comparison:
    """`fits` is in order of AIC. `selection[true][picked]` is a share of the simulated samples."""

    n: int
    failures: int
    best: str | None
    plausible: list[str]
    no_candidate_fits: bool | None
    fits: dict[str, FamilyFit]
    censoring: str
    selection: dict[str, dict[str, float]]
    separation: Separation | None
    replications: int
    simulated_n: int | None
    seed: int
    notes: list[str]
    _data: LifeData = field(repr=False, compare=False)
