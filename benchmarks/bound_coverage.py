"""How often each side of compare's intervals and bounds misses the truth, and what the bounds cost in life.

python benchmarks/bound_coverage.py [--sets 1500] [--jobs 2] [--log FILE] [--summary] [--cells]

Every finished batch is added to the log, so the study can be stopped, resumed and summed up at any time.

An end misses just when the calibrated test rejects the true value. That takes one simulation and no search.
It is run only for the data sets whose uncalibrated root is among the most extreme, and a pivot is simulated
once a batch. Two data sets of each batch also get their bounds in full, as `compare` finds them. That checks
these shortcuts, and gives the price.
"""

import argparse
import json
import math
from functools import cache
from itertools import product
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from bound_summary import DESIGNS, FAILURES, SHAPES, summarise
from scipy import optimize, special

from lifepick.api.compare import DEFAULT_FAMILIES
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import NoMaximum, fit_batch
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.questions.comparison.bootstrap import Contest, Design
from lifepick.questions.comparison.bounds import envelope
from lifepick.questions.comparison.calibration import Calibration, signed_roots, tail_quantiles
from lifepick.questions.comparison.estimates import Fitted, estimate
from lifepick.questions.comparison.evidence import Evidence
from lifepick.questions.comparison.intervals import uncertainty
from lifepick.questions.comparison.quantities import Life, Question, Reliability, as_targets

CANDIDATES = [FAMILIES[name] for name in DEFAULT_FAMILIES]
SHARES = np.array([0.01, 0.1, 0.03])  # of B1 and B10; R is at the time by which 3% fail
TAILS = np.array([0.025, 0.05, Question().tail(screened=True)])  # an interval, one family's bound, `bounds`
SCORES = np.outer([-1, 1], -special.ndtri(TAILS))
REPLICATIONS = 199  # the level of a simulated test hardly depends on this
BATCH, IN_FULL, EXTREME = 250, 2, 0.15


def records(design, failures, true, rng, sets):
    """The two ends of each unit's record, with a column for each data set."""
    n = failures if design == "complete" else max(50, 2 * failures)
    life = np.sort(true.draw(rng, (n, sets)), axis=0)
    end = (
        np.inf
        if design == "complete"
        else life[failures - 1]
        if design == "Type-II"
        else true.quantile(failures / n)
    )
    if design == "random":  # withdrawn at uniform times
        grid = np.linspace(0.005, 0.995, 100)
        longest = optimize.brentq(lambda t: true.cdf(t * grid).mean() - failures / n, 1e-3, 1e3)
        end = rng.uniform(0, longest, life.shape)
    lower = upper = life
    if design == "inspection":  # five, evenly spaced
        lower, upper = (end * (np.floor(5 * life / end) + step) / 5 for step in (0, 1))
    return np.where(life <= end, lower, end), np.where(life <= end, upper, np.inf)


def batch_of(lower, upper):
    def part(times, rows, fill=1.0):
        used = rows.any(axis=1)
        return Times(x=np.where(rows, times, fill)[used], weights=rows[used] * 1.0) if used.any() else None

    right, exact, left = np.isinf(upper), lower == upper, lower == 0
    between, fill = ~(right | exact | left), np.median(upper[~right])
    opens, closes = part(lower, between, fill / 2), part(upper, between, fill)
    return Sample(part(lower, exact, fill), part(lower, right, fill), part(upper, left, fill), opens, closes)


def at_truth(profile, times):
    """The three quantities, and their true values on the profile's scale."""
    unit = profile.fit.unit
    targets = as_targets([Life(SHARES[0]), Life(SHARES[1]), Reliability(times[2])], unit)
    return targets, np.append(np.log(times[:2]) - unit, math.log(-math.log1p(-SHARES[2])))


class Trial:
    """One data set. Nothing is fitted or simulated until it is needed."""

    def __init__(self, lower, upper, times, seed, pivots):
        self.data = LifeData(lower, upper, np.ones(len(lower))).grouped()
        self.sample, self.design = Sample.of(self.data), Design.like(self.data, seed)
        self.times, self.pivots, self.rng = times, pivots, np.random.default_rng(seed)
        for method in ("calibration", "at_fit", "critical", "evidence", "counted"):
            setattr(self, method, cache(getattr(self, method)))

    def calibration(self, family):
        return Calibration(estimate(family, self.data, self.sample).profile, self.design, REPLICATIONS, 0.95)

    def at_fit(self, family):
        calibration = self.calibration(family)
        return calibration.at_fit(at_truth(calibration.profile, self.times)[0], SCORES.ravel())

    def critical(self, family, row):
        """By side and tail."""
        if family in self.pivots:
            found = tail_quantiles(self.rng.choice(self.pivots[family][row], REPLICATIONS), SCORES.ravel())
            return found.reshape(SCORES.shape)
        calibration = self.calibration(family)
        targets, psi = at_truth(calibration.profile, self.times)
        if calibration.shared(targets)[row]:
            found = self.at_fit(family)[row]
        else:
            target = targets.take([row])
            theta = calibration.profile.constrained(target.at(psi[row])).theta[:, 0]
            found = calibration.at_end(target, psi[row], theta, SCORES.ravel())
        return np.where(np.isnan(found), SCORES.ravel(), found).reshape(SCORES.shape)

    def misses(self, family, row, side, root):
        """For each tail."""
        return root > self.critical(family, row)[1] if side else root < self.critical(family, row)[0]

    def evidence(self):
        return Evidence.of([Fitted.of(self.data, CANDIDATES, self.design)])

    def counted(self, family):
        return self.evidence().test(family, REPLICATIONS).p_screen > Question().screen

    def in_full(self, true):
        """For each quantity, the lower and upper `bounds`, and those of one who knows the family."""
        question = Question((Life(SHARES[0]), Life(SHARES[1]), Reliability(self.times[2])))
        estimates = self.evidence().groups[0].estimates

        def own(family, screened):
            return uncertainty(
                estimates[family], self.data, self.design, question, question.tail(screened), REPLICATIONS
            )

        counted = [
            own(family, True) for family in self.evidence().choice(REPLICATIONS, question.screen).counted
        ]
        known, bounds = (
            own(true, False).bounds,
            {q: envelope(q, counted, self.data) for q in question.quantities},
        )
        return [[bound.lower, bound.upper or math.inf, *known[q]] for q, bound in bounds.items()]


def uncalibrated(design, failures, true, times, lower, upper):
    """Every family's log-likelihood and roots in all the data sets at once, and a pool of each pivot."""
    sample, logliks, roots, pivots = batch_of(lower, upper), [], [], {}
    ends = records(design, failures, true, np.random.default_rng(0), 40)
    pooled = LifeData(ends[0].ravel(), ends[1].ravel(), np.ones(ends[0].size))  # only a start for the climbs
    for family in CANDIDATES:
        profile, fits = estimate(family, pooled, Sample.of(pooled)).profile, fit_batch(family, sample)
        logliks.append(fits.loglik)
        roots.append(
            signed_roots(profile, sample, fits, *at_truth(profile, times), profile.fit.theta, precise=True)
        )
        if family.log_location_scale and design in ("complete", "Type-II"):
            first = Trial(lower[:, 0], upper[:, 0], times, int(1e9 * lower[0, 0]), {}).calibration(family)
            targets = as_targets([Life(share) for share in SHARES], first.profile.fit.unit)
            pool = first.roots(first.profile.fit.theta, targets, first.profile.estimates(targets), 2000)
            pivots[family] = pool * [[1], [1], [-1]]  # a longer life is a smaller ln(-ln S)
    return np.array(logliks), np.array(roots), pivots


def run_batch(key):
    design, failures, name, number = key
    true = Distribution.standard(FAMILIES[name], SHAPES[name])
    rng = np.random.default_rng([DESIGNS.index(design), failures, list(SHAPES).index(name), number])
    times, (lower, upper) = true.quantile(SHARES), records(design, failures, true, rng, BATCH)
    logliks, roots, pivots = uncalibrated(design, failures, true, times, lower, upper)
    own = CANDIDATES.index(true.family)
    fitted = np.flatnonzero(np.isfinite(logliks[own]))
    with np.errstate(invalid="ignore"):
        behind = np.array([Contest(CANDIDATES).behind(family, logliks) for family in CANDIDATES])
    low, high = np.nanquantile(roots[own][:, fitted], [EXTREME, 1 - EXTREME], axis=1)
    far_behind = max(np.quantile(behind[own, fitted], 0.95), 0)
    misses, plain, full, sets = np.zeros((3, 2, 3), int), np.zeros((3, 2), int), [], 0
    for column in fitted:
        trial = cache(lambda c=column: Trial(lower[:, c], upper[:, c], times, number * BATCH + c, pivots))
        missed = np.zeros((3, 2, 3), bool)
        try:
            screened_out = behind[own, column] > far_behind and not trial().counted(true.family)
            for row, side in product(range(3), range(2)):
                root, place = roots[:, row, column], (row, side if row < 2 else 1 - side)
                if root[own] >= high[row] if side else root[own] <= low[row]:
                    missed[place] = trial().misses(true.family, row, side, root[own])
                if missed[place][2] or screened_out:
                    missed[place][2] = not any(
                        (
                            root[i] * (2 * side - 1) < 0.5
                            or not trial().misses(CANDIDATES[i], row, side, root[i])[2]
                        )
                        and (behind[i, column] <= 0 or trial().counted(CANDIDATES[i]))
                        for i in np.argsort(behind[:, column])
                        if i != own and np.isfinite(logliks[i, column])
                    )
                plain[place] += root[own] * (2 * side - 1) > SCORES[1, 0]
            if len(full) < IN_FULL:
                ends, truth = (
                    np.array(trial().in_full(true.family)),
                    np.append(times[:2], 1 - SHARES[2])[:, None],
                )
                really = np.hstack([ends[:, ::2] > truth, ends[:, 1::2] < truth])  # `bounds` and own, twice
                shortcut = missed[:, :, [2, 1]].reshape(3, 4)
                full.append(
                    {
                        "lower": ends[:, ::2].tolist(),
                        "misses": [int(m.sum()) for m in (really, shortcut, really != shortcut)],
                    }
                )
        except (NoMaximum, KeyError):  # a fit that the batch found and the single search did not
            continue
        misses += missed
        sets += 1
    return {"key": key, "sets": sets, "misses": misses.tolist(), "uncalibrated": plain.tolist(), "full": full}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--sets", type=int, default=1500, help="data sets a cell")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--log", type=Path, default=Path("results/bound_coverage.jsonl"))
    parser.add_argument("--summary", action="store_true", help="only sum up the log")
    parser.add_argument("--cells", action="store_true", help="a row for each true family")
    options = parser.parse_args()
    options.log.parent.mkdir(parents=True, exist_ok=True)
    options.log.touch()
    batches = [json.loads(line) for line in options.log.read_text().splitlines()]
    done = {tuple(batch["key"]) for batch in batches}
    rounds = range(0 if options.summary else math.ceil(options.sets / BATCH))
    keys = [(*cell, number) for number in rounds for cell in product(DESIGNS, FAILURES, SHAPES)]
    with Pool(options.jobs) as pool, options.log.open("a") as log:
        for batch in pool.imap_unordered(run_batch, [key for key in keys if key not in done]):
            print(json.dumps(batch), file=log, flush=True)
            batches.append(batch)
    summarise(batches, options.cells)
