"""How often `compare` keeps the true family when units enter late, and how often its fit test rejects it.

python benchmarks/late_entry.py [DATA SETS A CELL]
"""

import math
import sys

import numpy as np

from lifepick.api.compare import DEFAULT_FAMILIES
from lifepick.data.lifedata import LifeData
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.bootstrap import Design, rejects
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Evidence

SHAPES = {"weibull": 1.5, "lognormal": 0.7, "loglogistic": 2.5, "genexp": 2.5, "gamma": 2.5}
REPLICATIONS = 39  # the level of a simulated test does not depend on this, only its power
CELLS = [("window", 30), ("window", 100), ("all late", 60), ("inspected", 60)]


def record(true, n, design, rng):
    """Units enter by the 70% point, and are watched for the median life, or if all late to the 85% point."""
    entry = (
        rng.uniform(0.1, 1, n) * true.quantile(0.7) * (rng.random(n) < (1 if design == "all late" else 0.7))
    )
    life = true.upper_quantile(true.sf(entry) * rng.random(n))
    stop = np.full(n, true.quantile(0.85)) if design == "all late" else entry + true.quantile(0.5)
    gap = true.quantile(0.5) / 4 * (design == "inspected")
    lower = entry + (life - entry) // gap * gap if gap else life
    failed = life < stop
    return LifeData(
        np.where(failed, lower, stop), np.where(failed, lower + gap, np.inf), np.ones(n), entry=entry
    )


def study(design, n, sets):
    """The true family takes turns. Where its supremum is on the boundary, it is tested but has no fit."""
    families, rng = (
        [FAMILIES[name] for name in DEFAULT_FAMILIES],
        np.random.default_rng([n, *design.encode()]),
    )
    kept = misfits = limits = 0
    for seed in range(sets):
        family = families[seed % len(families)]
        data = record(Distribution.standard(family, SHAPES[family.name]), n, design, rng).grouped()
        evidence = Evidence.of([Fitted.of(data, families, Design.like(data, seed))])
        test = evidence.test(family, REPLICATIONS)
        kept += family is evidence.families[0] or not rejects(test.p_rivals)
        limits += bool(evidence.problem(family))
        misfits += rejects(test.p_fit)
    return kept / sets, limits / sets, misfits / sets


if __name__ == "__main__":
    sets = int(sys.argv[1]) if sys.argv[1:] else 1000
    print(
        f"{sets} data sets a cell; the standard error at 95% is {100 * math.sqrt(0.0475 / sets):.1f} points\n"
    )
    print("| Design | n | Not ruled out | On the boundary | Failed the fit test |\n|---|---|---|---|---|")
    for design, n in CELLS:
        print("| {} | {} | {:.1%} | {:.1%} | {:.1%} |".format(design, n, *study(design, n, sets)), flush=True)
