"""How often `compare` keeps the true family, and how many families it keeps.

python benchmarks/coverage.py [DATA SETS A CELL] [CENSORING ...] [--groups 5] [--units 20 100]
"""

import argparse
import math

import numpy as np

from lifepick.api.compare import DEFAULT_FAMILIES
from lifepick.data.lifedata import LifeData
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.bootstrap import Design, rejects
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Evidence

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


def study(name, n, censoring, sets, groups):
    """Each group has n units, and a shape of its own."""
    family, families = FAMILIES[name], [FAMILIES[family] for family in DEFAULT_FAMILIES]
    factors = np.geomspace(0.7, 1.4, groups) if groups > 1 else [1]
    truths = [Distribution.standard(family, SHAPES[name] * factor) for factor in factors]
    rng = np.random.default_rng([n, list(SHAPES).index(name), *censoring.encode()])
    kept = sizes = misfits = 0
    for seed in range(sets):
        parts = [record(true, n, censoring, rng).grouped() for true in truths]
        designs = [Design.like(data, seed, "I" * i) for i, data in enumerate(parts)]
        evidence = Evidence.of([Fitted.of(data, families, d) for data, d in zip(parts, designs, strict=True)])
        if groups > 1:  # only the true family is tested, and only if it is not the best
            kept += evidence.families[0] is family or not rejects(
                evidence.test(family, REPLICATIONS).p_rivals
            )
            continue
        found = evidence.choice(REPLICATIONS, screen=0)
        kept += family in found.plausible
        sizes += len(found.plausible)
        misfits += rejects(found.tests[family].p_fit)
    return f"{kept / sets:.1%}" + f" ({sizes / sets:.1f}; {misfits / sets:.1%})" * (groups == 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="?", type=int, default=1000)
    parser.add_argument("censoring", nargs="*", default=["complete", "random", "type2"])
    parser.add_argument("--groups", type=int, default=1)
    parser.add_argument("--units", type=int, nargs="+", default=[20, 100], help="in each group")
    options = parser.parse_args()
    sets = options.sets
    print(
        f"{sets} data sets a cell; the standard error at 95% is {100 * math.sqrt(0.0475 / sets):.1f} points"
    )
    print("Each cell: true family kept (mean size of the set; true family failed the fit test)\n")
    print(f"| Censoring | n | {' | '.join(SHAPES)} |\n|{'---|' * (2 + len(SHAPES))}")
    for censoring in options.censoring:
        for n in options.units:
            cells = (study(name, n, censoring, sets, options.groups) for name in SHAPES)
            print(f"| {censoring} | {n} | {' | '.join(cells)} |", flush=True)
