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
from lifepick.questions.comparison.censoring import Scheme

_CELLS = 400


@dataclass(frozen=True)
class Expected:
    """`units` are as many as make about a thousand failures, so that the solver's tolerances suit them."""

    scheme: Scheme
    true: Distribution
    units: float

    @classmethod
    def of(cls, scheme: Scheme, true: Distribution) -> Expected:
        reach = float(
            np.sum(scheme.segment_probabilities(true)[: np.flatnonzero(scheme.exact).max(initial=-1) + 1])
        )
        shares = min(reach, 1) * special.expit(np.linspace(-14, 14, _CELLS if reach else 0))
        edges = np.union1d(true.log_time(-np.log1p(-shares)), scheme.log_times)
        place = np.concatenate([[-1], np.searchsorted(edges, scheme.log_times), [len(edges)]])
        seen = scheme.exact[np.searchsorted(scheme.log_times, np.append(edges, np.inf))]
        cells = np.flatnonzero(seen)
        spans = replace(
            scheme.spans,
            first=np.append(place[scheme.spans.first] + 1, cells),
            last=np.append(place[scheme.spans.last + 1], cells),
            segments=len(edges) + 1,
        )
        fine = replace(scheme, log_times=edges, spans=spans, chance=np.append(scheme.chance, seen[cells]))
        return cls(fine, true, 1e3 / max(reach or 1, 1e-9))

    def chances(self, member: Distribution) -> Array:
        """Of each record, if this member is true."""
        chances = self.scheme.chance * self.scheme.spans.mass(self.scheme.segment_probabilities(member))
        return chances / chances.sum()

    @cached_property
    def sample(self) -> Sample:
        counts = self.units * self.chances(self.true)
        return self.scheme.sample(None, np.where(counts > 1e-10, counts, 0)[:, None])
