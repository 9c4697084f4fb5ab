"""How many units, censored as the data were, would tell two fitted families apart."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from lifepick.engine.fitting import NoMaximum, fit_batch, fit_sample
from lifepick.engine.tally import Tally
from lifepick.families import Family, is_nested
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.censoring import Scheme
from lifepick.questions.comparison.results import Separation
from lifepick.questions.planning.search import FEWEST_FAILURES, Trial, smallest_size

PCS = 0.9
_MOST_SIMULATED = 250  # failures; beyond this the approximation is as good as an affordable simulation
_HOPELESS = 10_000_000  # failures
_ROWS_A_TRIAL = 150_000
_CELLS = 400


def bhattacharyya(scheme: Scheme, true: Distribution, rival: Family) -> float:
    """The distance between the record of one unit under `true` and under its closest rival.

    Exact times are put in narrow cells, so that both distributions are multinomial.
    """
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

    def outcomes(member: Distribution) -> np.ndarray:
        probabilities = fine.chance * spans.mass(fine.segment_probabilities(member))
        return probabilities / probabilities.sum()

    expected = outcomes(true)
    weights = np.where(expected > 1e-13 * reach, expected, 0)[:, None] / max(reach, 1e-9) * 1e3
    closest = fit_sample(rival, fine.sample(None, weights)).distribution
    return -math.log1p(-min(float(np.sum((np.sqrt(expected) - np.sqrt(outcomes(closest))) ** 2)) / 2, 0.999))


def _approximate(scheme: Scheme, first: Distribution, second: Distribution) -> float:
    """For close families AM = 4 B and AV = 8 B, with B the distance above. B is finite even if AV is not."""
    factor = float(special.ndtri(PCS)) ** 2 / 2
    if is_nested(first.family, second.family):  # a likelihood-ratio test with both errors equal
        factor = float(special.ndtri((1 + PCS) / 2) + special.ndtri(PCS)) ** 2 / 8
    pairs = [
        (a, b.family) for a, b in ((first, second), (second, first)) if a.family.name not in b.family.contains
    ]
    return factor / max(min(bhattacharyya(scheme, *pair) for pair in pairs), 1e-300)


def separation(
    design: Design,
    first: Distribution,
    second: Distribution,
    failing: float,
    advance: Callable[[int], object] | None,
) -> Separation:
    """`failing` is the share of units that fail. Without `advance` nothing is simulated."""
    pair = [first.family.name, second.family.name]
    try:
        guess = _approximate(design.scheme, first, second) * failing
    except NoMaximum:
        return Separation(pair, PCS, None, "unknown")
    if guess > _HOPELESS:
        return Separation(pair, PCS, None, "inseparable")

    def run(failures: int, full: bool) -> Trial:
        sized = replace(design, n=math.ceil(failures / failing))
        count = min(max(_ROWS_A_TRIAL // sized.rows, 300), 2000) // (1 if full else 3)
        tallies = []
        for true in (first, second):
            gaps = [
                fit_batch(first.family, sample).loglik - fit_batch(second.family, sample).loglik
                for sample in sized.samples("separate", true, count)
            ]
            tallies.append(Tally.of(np.concatenate(gaps)))
            if advance:
                advance(count)
        return Trial.of(tallies[:1], tallies[1:], balanced=is_nested(first.family, second.family))

    size = (
        smallest_size(PCS, guess, 4 * _MOST_SIMULATED, run) if advance and guess <= _MOST_SIMULATED else None
    )
    units = math.ceil((size.failures if size else max(guess, FEWEST_FAILURES)) / failing)
    rounding = 10 ** max(len(str(units)) - 2, 0)
    return Separation(
        pair, PCS, math.ceil(units / rounding) * rounding, "simulated" if size else "approximate"
    )
