"""How often `compare` keeps the true family, and how many families it keeps.

python benchmarks/coverage.py [DATA SETS A CELL] [CENSORING ...]
"""

import math
import sys

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.answer import DEFAULT_FAMILIES, assess
from lifepick.questions.comparison.bootstrap import Design, rejects

SHAPES = {"weibull": 1.5, "lognormal": 0.7, "loglogistic": 2.5, "genexp": 2.5, "gamma": 2.5}
REPLICATIONS = 199  # the level of a simulated test does not depend on this, only its power


def record(true, n, censoring, rng):
    life = true.draw(rng, (n,))
    if censoring == "complete":
        return LifeData.from_times(life)
    if censoring == "type2":
        return LifeData.type2(life, n // 2)
    if censoring == "inspected":  # each unit at a pace of its own
        gap = rng.uniform(0.1, 0.8, n) * true.quantile(0.5)
        phase = rng.uniform(0, gap)
        lower = np.floor((life - phase) / gap) * gap + phase
        return LifeData(np.maximum(lower, 0), lower + gap, np.ones(n))
    # Censoring times from the lifetimes' own distribution censor half of the units.
    stop = true.draw(rng, (n,)) if censoring == "random" else np.full(n, true.quantile(0.5))
    return LifeData.from_times(np.minimum(life, stop), life <= stop)


def study(name, n, censoring, sets):
    true = Distribution.standard(FAMILIES[name], SHAPES[name])
    rng = np.random.default_rng([n, list(SHAPES).index(name), *censoring.encode()])
    families = [FAMILIES[family] for family in DEFAULT_FAMILIES]
    kept = sizes = misfits = 0
    for seed in range(sets):
        data = record(true, n, censoring, rng).grouped()
        found = assess(data, families, Design.like(data, seed), REPLICATIONS)
        kept += name in found.plausible
        sizes += len(found.plausible)
        misfits += rejects(found.fits[name].p_fit)
    return kept / sets, sizes / sets, misfits / sets


if __name__ == "__main__":
    sets = int(sys.argv[1]) if sys.argv[1:] else 1000
    print(
        f"{sets} data sets a cell; the standard error at 95% is {100 * math.sqrt(0.0475 / sets):.1f} points"
    )
    print("Each cell: true family kept (mean size of the set; true family failed the fit test)\n")
    print(f"| Censoring | n | {' | '.join(SHAPES)} |\n|{'---|' * (2 + len(SHAPES))}")
    for censoring in sys.argv[2:] or ("complete", "random", "type2"):
        for n in (20, 100):
            cells = ("{:.1%} ({:.1f}; {:.1%})".format(*study(name, n, censoring, sets)) for name in SHAPES)
            print(f"| {censoring} | {n} | {' | '.join(cells)} |", flush=True)
