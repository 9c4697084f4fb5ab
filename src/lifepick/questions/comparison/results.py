"""What `compare` returns. docs/compare.md describes every field."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.intervals import Uncertainty
from lifepick.questions.comparison.observed import Observed
from lifepick.questions.comparison.quantities import Question
from lifepick.questions.comparison.whole import WholeUnit
from lifepick.reading import Account, Reading


@dataclass(frozen=True)
class FamilyFit:
    """One family's fit. If it has none, `problem` says why and the rest is None or empty.

    A `problem` beside a `loglik` is a caution: the likelihood is unbounded, and this is its regular maximum.
    """

    loglik: float | None = None
    parameters: dict[str, float] | None = None
    aic: float | None = None
    bic: float | None = None
    life: dict[str, float] = field(default_factory=dict)
    intervals: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)
    p_fit: float | None = None
    p_rivals: float | None = None
    problem: str | None = None
    calibration: str | None = None
    _uncertainty: Uncertainty | None = field(default=None, repr=False, compare=False)

    @property
    def _member(self) -> Distribution | None:
        return self._uncertainty.estimate.member if self._uncertainty and self.loglik is not None else None

    @property
    def distribution(self) -> Any:
        """The fit as a frozen `scipy.stats` distribution."""
        if self._member is None:
            raise InputError(f"this family has no fit: {self.problem or 'each of the groups has its own'}")
        return self._member.to_scipy()


@dataclass(frozen=True)
class Separation:
    """The `units` at which each of the two `families` is picked with probability `pcs` when true."""

    families: list[str]
    pcs: float
    units: int | None
    method: str


@dataclass(frozen=True)
class Bound:
    """Each end holds at the confidence asked for, whichever candidate is true. `family` sets the lower.

    `extrapolation` is `early` if that lies before the first failure, and `late` if beyond the last time seen.
    Of a unit with several modes, `mode` is the one that limits it, and `family` is that mode's.
    """

    lower: float
    upper: float | None
    family: str | None
    extrapolation: str | None = None
    mode: str | None = None


@dataclass(frozen=True)
class ObservedBound:
    """Each end holds whatever the distribution. It is None where the data do not reach."""

    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Requirement:
    """`units` maps each plausible family to the size of a test that would decide, were its fit true.

    `basis` names the field that decided: `observed` or `bounds`.
    """

    statement: str
    verdict: str
    doubt: str | None
    units: dict[str, int | None]
    basis: str | None = None


@dataclass(frozen=True)
class Group:
    """The units that share one value of `by`."""

    n: int
    failures: int
    fits: dict[str, FamilyFit]
    bounds: dict[str, Bound]
    requirement: Requirement | None
    censoring: str
    observed: dict[str, ObservedBound]
    _data: LifeData = field(repr=False, compare=False)
    _observed: Observed = field(repr=False, compare=False)


@dataclass(frozen=True)
class Mode:
    """One value of `mode`, with the units that failed in other ways taken as survivors."""

    n: int
    failures: int
    best: str | None
    plausible: list[str]
    no_candidate_fits: bool | None
    fits: dict[str, FamilyFit]
    bounds: dict[str, Bound]
    observed: dict[str, ObservedBound]
    censoring: str
    _comparison: Comparison = field(repr=False, compare=False)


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
    read: Account
    warnings: list[str]
    confidence: float
    bounds: dict[str, Bound]
    borderline: list[str]
    requirement: Requirement | None
    disagreement: Separation | None
    groups: dict[str, Group]
    modes: dict[str, Mode]
    observed: dict[str, ObservedBound]
    unit: str | None
    age: float | None
    _data: LifeData = field(repr=False, compare=False)
    _families: dict[str, Family] = field(repr=False, compare=False)
    _counted: list[str] = field(repr=False, compare=False)  # the families that the bounds allow for
    _question: Question = field(repr=False, compare=False)
    _observed: Observed = field(repr=False, compare=False)  # of the first group, if there are several
    _trusted: bool = field(repr=False, compare=False)  # whether `bounds` are
    _routine: list[str] = field(repr=False, compare=False)  # the notes that are only about the simulation
    _reading: Reading = field(repr=False, compare=False)
    _whole: WholeUnit | None = field(repr=False, compare=False)  # with modes, if any has a family

    def _allowed(self, part: Comparison | Group | Mode) -> list[Uncertainty]:
        """The families that the bounds of this part allow for, best first."""
        return [found for name in self._counted if (found := part.fits[name]._uncertainty)]
