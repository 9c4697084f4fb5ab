"""How many units, censored as the data were, would tell two fitted families apart."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from lifepick.engine.fitting import NoMaximum, fit_batch, fit_quietly
from lifepick.engine.tally import Tally
from lifepick.families import Family, is_nested
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.expected import Expected
from lifepick.questions.comparison.results import Separation
from lifepick.questions.comparison.schemes import Scheme
from lifepick.questions.planning.search import FEWEST_FAILURES, Trial, smallest_size

PCS = 0.9
_MOST_SIMULATED = 250  # failures; beyond this the approximation is as good as an affordable simulation
HOPELESS = 10_000_000  # failures
_ROWS_A_TRIAL = 150_000


def bhattacharyya(scheme: Scheme, true: Distribution, rival: Family) -> float:
    """The distance between the record of one unit under `true` and under its closest rival."""
    expected = Expected.of(scheme, true)
    closest = fit_quietly(rival, expected.sample).distribution
    gaps = np.sqrt(expected.chances(true)) - np.sqrt(expected.chances(closest))
    return -math.log1p(-min(float(gaps @ gaps) / 2, 0.999))


def rounded_up(units: float) -> int:
    """To two figures."""
    step = 10 ** max(len(str(math.ceil(units))) - 2, 0)
    return math.ceil(units / step) * step


def _approximate(scheme: Scheme, first: Distribution, second: Distribution) -> float:
    """For close families AM = 4 B and AV = 8 B, with B the distance above. B is finite even if AV is not."""
    factor = float(special.ndtri(PCS)) ** 2 / 2
    if is_nested(first.family, second.family):  # a likelihood-ratio test with both errors equal
        factor = float(special.ndtri((1 + PCS) / 2) + special.ndtri(PCS)) ** 2 / 8
    pairs = [(a, b.family) for a, b in ((first, second), (second, first)) if not b.family.holds(a.family)]
    return factor / max(min((bhattacharyya(scheme, *pair) for pair in pairs), default=0), 1e-300)


def separation(
    design: Design,
    first: Distribution,
    second: Distribution,
    failing: float,
    advance: Callable[[int], object] | None,
) -> Separation:
    """`failing` is the share of units that fail. Without `advance` nothing is simulated."""
    pair = [first.family.name, second.family.name]
    if first.reaches_below_zero or second.reaches_below_zero:
        return Separation(pair, PCS, None, "unknown")
    try:
        guess = _approximate(design.scheme, first, second) * failing
    except NoMaximum:
        return Separation(pair, PCS, None, "unknown")
    if guess > HOPELESS:
        return Separation(pair, PCS, None, "inseparable")

    def run(failures: int, full: bool) -> Trial:
        sized = replace(design, n=math.ceil(failures / failing))
        count = min(max(_ROWS_A_TRIAL // sized.rows, 300), 2000) // (1 if full else 3)
        tallies = []
        for true in (first, second):
            gaps = [
                fit_batch(first.family, sample, near=true).loglik
                - fit_batch(second.family, sample, near=true).loglik
                for sample in sized.samples("separate", true, count)
            ]
            tallies.append(Tally.of(np.concatenate(gaps)))
            if advance:
                advance(count)
        return Trial.of(tallies[:1], tallies[1:], balanced=is_nested(first.family, second.family))

    size = (
        smallest_size(PCS, guess, 4 * _MOST_SIMULATED, run) if advance and guess <= _MOST_SIMULATED else None
    )
    units = rounded_up((size.failures if size else max(guess, FEWEST_FAILURES)) / failing)
    return Separation(pair, PCS, units, "simulated" if size else "approximate")
