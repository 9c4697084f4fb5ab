"""How often a test of the size that `compare --require` names decides the requirement. The aim is 80%.

python benchmarks/decision_size.py [TESTS A CASE]
"""

import math
import sys

import numpy as np

import lifepick
from lifepick.api.compare import DEFAULT_FAMILIES
from lifepick.data.lifedata import LifeData
from lifepick.families import FAMILIES
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Evidence
from lifepick.questions.comparison.intervals import uncertainty
from lifepick.questions.comparison.observed import observe
from lifepick.questions.comparison.quantities import Question, demand_of
from lifepick.questions.comparison.requirement import decided
from lifepick.questions.comparison.results import Bound

REPLICATIONS = 199
CASES = [  # the first test has a Weibull life of shape 2 and scale 100; then which fit is taken as true
    ("complete", 20, "B1>=4", "genexp"),
    ("complete", 20, "B1>=13", "lognormal"),
    ("Type-II", 30, "B10>=30", "gamma"),
    ("Type-I", 40, "R(30)>=0.92", "weibull"),
    ("Type-I", 40, "median>=75", "lognormal"),
    ("random", 40, "B10>=22", "weibull"),
    ("inspection", 60, "B1>=4", "loglogistic"),
    ("complete", 100, "B1>=8.5", "weibull"),
]


def recorded(design, life, rng):
    if design == "Type-II":
        return LifeData.type2(life, round(len(life) / 3))
    if design == "inspection":
        last = np.minimum(life // 20, 4) * 20
        return LifeData(last, np.where(life < 80, last + 20, np.inf), np.ones(len(life)))
    end = {"complete": np.inf, "Type-I": 60, "random": rng.uniform(0, 150, len(life))}[design]
    return LifeData.from_times(np.minimum(life, end), life <= end)


def decides(data, demand, seed):
    """As `compare` does, but a family is fitted and put to the screen only if its own verdict matters."""
    observed, point = observe(data, 0.95), demand.quantity.point(demand.value)
    if decided(demand, observed, None, len(DEFAULT_FAMILIES))[1]:
        return True
    if all(observed.fewest_to_decide(*point, above) <= data.n for above in (True, False)):
        return False
    group = Fitted.of(data, [FAMILIES[name] for name in DEFAULT_FAMILIES], Design.like(data, seed))
    evidence, question, verdicts = Evidence.of([group]), Question((demand.quantity,)), set()
    for family in evidence.families:
        own = uncertainty(
            group.estimates[family], data, group.design, question, question.tail(True), REPLICATIONS
        )
        verdict = decided(
            demand, observed, Bound(*own.bounds[demand.quantity], family.name), len(DEFAULT_FAMILIES)
        )[0]
        if not verdicts or (
            verdict not in verdicts and evidence.test(family, REPLICATIONS).p_screen > question.screen
        ):
            verdicts.add(verdict)
        if len(verdicts) > 1 or "undecided" in verdicts:
            return False
    return bool(verdicts)


if __name__ == "__main__":
    tests = int([*sys.argv, 400][1])
    print(f"{tests} tests a case; the standard error is {100 * math.sqrt(0.16 / tests):.1f} points\n")
    print("| First test | Requirement | Verdict | True | Units named | Decided |\n|---|---|---|---|---|---|")
    for case, (design, n, requirement, name) in enumerate(CASES):
        rng = np.random.default_rng(case)
        first = recorded(design, 100 * rng.weibull(2, n), rng)
        result = lifepick.compare({"lower": first.lower, "upper": first.upper}, require=requirement)
        units, true = result.requirement.units[name], result.fits[name].distribution
        samples = (recorded(design, true.rvs(units, rng), rng).grouped() for _ in range(tests))
        share = np.mean([decides(data, demand_of(requirement), seed) for seed, data in enumerate(samples)])
        row = f"{design}, {first.failures} of {n} | {requirement} | {result.requirement.verdict} | {name}"
        print(f"| {row} | {units:,} | {share:.0%} |", flush=True)
