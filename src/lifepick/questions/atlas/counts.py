"""The simulated side of the atlas. Each sample is drawn once, and every family is fitted to it."""

from __future__ import annotations

import json
from collections.abc import Mapping

import numpy as np

from lifepick.engine.fitting import fit_batch
from lifepick.engine.simulation import likelihood_ratio, stream
from lifepick.engine.stopping import Design
from lifepick.engine.tally import Tally
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array

# Of the samples: both fits exist; T > 0; T = 0; the truth has the lower AIC; the rival has the lowest of all.
COUNTED = ("used", "won", "ties", "won_aic", "chosen")
# In a block. A shard is made of whole blocks, and a formula holds many copies of one while it climbs.
_MOST_COLUMNS, _MOST_VALUES = 500, 60_000


def _count_block(
    true: Distribution,
    rivals: Mapping[Family, Distribution],
    design: Design,
    rng: np.random.Generator,
    columns: int,
) -> Array:
    sample, family = design.draw(true, rng, columns), true.family
    own = fit_batch(family, sample, near=true)
    fits = {rival: fit_batch(rival, sample, near=near) for rival, near in rivals.items()}
    sizes = np.array([[len(each.parameters)] for each in (family, *rivals)])
    penalised = np.array([each.loglik for each in (own, *fits.values())]) - sizes
    best = np.nan_to_num(penalised, nan=-np.inf).argmax(axis=0)
    counts = []
    for i, (rival, fitted) in enumerate(fits.items(), 1):
        ratio = likelihood_ratio([family, rival], [own, fitted])
        tally = Tally.of(ratio)
        won = round(tally.above() * tally.size) if tally.size else 0
        by_aic = won if sizes[0] == sizes[i] else np.sum(ratio > sizes[0] - sizes[i])
        counts.append([tally.size, won, tally.ties, by_aic, np.sum(best == i)])
    return np.array(counts, np.int64)


def count(
    true: Distribution,
    rivals: Mapping[Family, Distribution],
    design: Design,
    seed: int,
    replications: int,
    shard: range,
) -> Array:
    """A row of COUNTED for each rival, whose fits start near the distribution given with it.

    A shard takes the blocks that begin in its range. Their streams do not depend on the rivals.
    """
    columns = max(1, min(_MOST_VALUES // design.rows, _MOST_COLUMNS))
    key = json.dumps(["atlas", true.family.key, true.values, design.n, design.failures])
    total = np.zeros((len(rivals), len(COUNTED)), np.int64)
    for block in range(-(-shard.start // columns), -(-shard.stop // columns)):
        size = min(columns, replications - block * columns)
        total += _count_block(true, rivals, design, stream(seed, key, block), size)
    return total
