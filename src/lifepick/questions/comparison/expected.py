"""The data that a member and a censoring scheme give on average, with no sampling error.

Exact times are put in narrow cells, so that the record of one unit is multinomial.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from lifepick.data.samples import Sample
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.questions.comparison.schemes import Scheme

_CELLS = 400


def _reach(scheme: Scheme, true: Distribution) -> float:
    """The share of the units that fail before the last time at which a failure is seen exactly."""
    return float(
        np.sum(scheme.segment_probabilities(true)[: np.flatnonzero(scheme.exact).max(initial=-1) + 1])
    )


def _in_cells(scheme: Scheme, true: Distribution, size: int) -> Scheme:
    reach = _reach(scheme, true)
    shares = min(reach, 1) * special.expit(np.linspace(-14, 14, size if reach else 0))
    edges = np.union1d(scheme.log_quantile(true, shares), scheme.log_times)
    place = np.concatenate([[-1], np.searchsorted(edges, scheme.log_times), [len(edges)]])
    seen = scheme.exact[np.searchsorted(scheme.log_times, np.append(edges, np.inf))]
    cells = np.flatnonzero(seen)
    spans = replace(
        scheme.spans,
        first=np.append(place[scheme.spans.first] + 1, cells),
        last=np.append(place[scheme.spans.last + 1], cells),
        segments=len(edges) + 1,
    )
    return replace(scheme, log_times=edges, spans=spans, chance=np.append(scheme.chance, seen[cells]))


def _chances(scheme: Scheme, member: Distribution) -> Array:
    chances = scheme.chance * scheme.spans.mass(scheme.segment_probabilities(member))
    return chances / chances.sum()


@dataclass(frozen=True)
class Expected:
    """`units` are as many as make about a thousand failures, so that the solver's tolerances suit them."""

    cohorts: list[tuple[float, Scheme]]
    true: Distribution
    units: float

    @classmethod
    def of(cls, scheme: Scheme, true: Distribution) -> Expected:
        size = max(_CELLS // len(scheme.cohorts), _CELLS // 8)
        reach = sum(share * _reach(cohort, true) for share, cohort in scheme.cohorts)
        cohorts = [(share, _in_cells(cohort, true, size)) for share, cohort in scheme.cohorts]
        return cls(cohorts, true, 1e3 / max(reach or 1, 1e-9))

    def chances(self, member: Distribution) -> Array:
        """Of each record, if this member is true."""
        return np.concatenate([share * _chances(cohort, member) for share, cohort in self.cohorts])

    @cached_property
    def sample(self) -> Sample:
        samples = []
        for share, cohort in self.cohorts:
            counts = self.units * share * _chances(cohort, self.true)
            samples.append(cohort.sample(None, np.where(counts > 1e-10, counts, 0)[:, None]))
        return Sample.joined(samples)
