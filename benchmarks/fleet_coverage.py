"""How often the distribution-free, --age and whole-unit bounds miss, and the verdict on a requirement errs.

python benchmarks/fleet_coverage.py observed|age|modes|verdict [SETS]
"""

import sys
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from scipy import optimize, stats

import lifepick
from lifepick.data.lifedata import LifeData
from lifepick.engine.fitting import NoMaximum, fit
from lifepick.families import family_named
from lifepick.questions.comparison.bounds import distribution_free
from lifepick.questions.comparison.observed import observe
from lifepick.questions.comparison.quantities import Demand, Life, Reliability
from lifepick.questions.comparison.requirement import decided

REPLICATIONS = 199
W = stats.weibull_min
FAMILIES = {
    "weibull": lambda k, scale: W(k, scale=scale),
    "lognormal": lambda k, scale: stats.lognorm(1.2 / k, scale=scale),
    "loglogistic": lambda k, scale: stats.fisk(1.4 * k, scale=scale),
    "genexp": lambda k, scale: stats.exponweib(k**1.6, 1, scale=scale / k**0.8),
    "gamma": lambda k, scale: stats.gamma(k**1.6, scale=scale / k**1.6),
}
MIXTURES = {
    "5% early": (0.05, W(0.7, scale=20), W(3, scale=100)),
    "15% weak": (0.15, W(3, scale=45), W(4, scale=100)),
    "two halves": (0.5, W(4, scale=60), W(5, scale=110)),
}


@dataclass
class Truth:
    """A unit fails by the first of its `modes`, or is the first kind with probability `weight`."""

    modes: list
    weight: float | None = None

    def sf(self, t):
        each = [mode.sf(t) for mode in self.modes]
        return (
            np.prod(each, axis=0)
            if self.weight is None
            else np.average(each, 0, [self.weight, 1 - self.weight])
        )

    def life(self, share, age=0.0):
        return optimize.brentq(lambda t: self.sf(age + t) / self.sf(age) - 1 + share, 0, 1e6)

    def draw(self, rng, n):
        """The lives, and the mode of each."""
        lives = np.array([mode.rvs(n, rng) for mode in self.modes])
        mode = lives.argmin(axis=0) if self.weight is None else 1 * (rng.random(n) > self.weight)
        return lives[mode, np.arange(n)], mode


def records(design, truth, n, rng):
    """A table of n units, watched until about 60% have failed unless the test is complete."""
    (life, mode), end = truth.draw(rng, 5 * n), truth.life(0.6)
    entry = rng.uniform(0, end, 5 * n) * (rng.random(5 * n) < 0.7) * ("late" in design)
    life, mode, entry = (column[life > entry][:n] for column in (life, mode, entry))
    stop = {"complete": np.inf, "Type-I": end, "inspections": end}.get(
        design, entry + rng.uniform(0, 2 * end, n)
    )
    lower = upper = life
    if design == "inspected once":
        lower, upper = 0 * life, stop
    elif "inspections" in design:  # five for all, or each unit at a pace of its own
        step = end / 5 if design == "inspections" else rng.uniform(0.05, 0.3, n) * end
        stop = entry + step * np.ceil((stop - entry) / step - 1e-9)
        lower, upper = (entry + step * (np.floor((life - entry) / step) + k) for k in (0, 1))
    failed = life <= stop
    table = {"lower": np.where(failed, lower, stop), "upper": np.where(failed, upper, np.inf), "entry": entry}
    return table | {"why": np.where(failed, [f"mode {k}" for k in mode], "")}


def life_data(table):
    return LifeData(table["lower"], table["upper"], np.ones(len(table["lower"])), entry=table["entry"])


def misses(bounds, values):
    return np.array([[b.lower > v, (b.upper or np.inf) < v] for b, v in zip(bounds, values, strict=True)])


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def rates(missed):
    return [f"{100 * low:.1f} / {100 * high:.1f}" for low, high in np.mean(missed, axis=0)]


def observed(sets, rng):
    row("Data", "Units", "Failures", "B10", "median", "R at B30", "the same from B20 on")
    truth = Truth(MIXTURES["15% weak"][1:], 0.15)
    age = truth.life(0.2)
    asked = [Life(0.1), Life(0.5), Reliability(truth.life(0.3)), Reliability(truth.life(0.3, age), age)]
    values = [truth.life(0.1), truth.life(0.5), 0.7, 0.7]
    designs = (
        "complete",
        "random",
        "late",
        "inspections",
        "own inspections",
        "late, own inspections",
        "inspected once",
    )
    for design, n in ((design, n) for design in designs for n in (20, 1000)):
        data = [life_data(records(design, truth, n, rng)) for _ in range(sets)]
        found = ({a: observe(each, 0.95, a) for a in (0, age)} for each in data)
        missed = [misses([distribution_free(q, by[q.age]) for q in asked], values) for by in found]
        row(design, n, round(np.mean([each.failures for each in data])), *rates(missed))


def age(sets, rng):
    """Each family is true in turn. R is at the true B20.

    All five give wider bounds than the true family alone, unless that is screened out (0.5% at most). So they
    are run only on the data sets in which it has missed.
    """
    row("Data", "From", "Failures", "True family alone: B10", "median", "R", "All five: B10", "median", "R")
    truths = [(family, Truth([make(2, 100)])) for family, make in FAMILIES.items()]
    for design, n, share in (("complete", 10, 0.5), ("random", 20, 0.2), ("Type-I", 60, 0.7)):
        missed, failures = np.zeros((sets, 2, 3, 2), bool), []
        for seed, (family, truth) in zip(range(sets), cycle(truths)):
            table, start = records(design, truth, n, rng), truth.life(share)
            options = {"age": start, "at": truth.life(0.2, start), "replications": REPLICATIONS, "seed": seed}
            values = [truth.life(0.1, start), truth.life(0.5, start), 0.8]
            for place, families in enumerate((family, list(FAMILIES))):
                if not place or missed[seed].any():
                    result = lifepick.compare(life_data(table), families=families, **options)
                    missed[seed, place] = misses(list(result.bounds.values())[1:], values)
            failures.append(result.failures)
        row(design, Life(share).name, round(np.mean(failures)), *rates(missed.reshape(sets, 6, 2)))


def estimated_hazard(table, family, time, start):
    """Summed over the modes. One that the family does not fit adds its share of the failures by then."""
    data, total = life_data(table), 0.0
    for mode in set(table["why"]) - {""}:
        rows = table["why"] == mode
        try:
            total -= np.diff(
                fit(family_named(family), data.only(rows)).distribution.logsf([start, start + time])
            )[0]
        except NoMaximum:
            total += np.mean(rows & (data.upper <= start + time))
    return total


def modes(sets, rng):
    """Each family is true in turn, and is the only candidate: more would only widen the bounds.

    The bounds are found only for the 15% of the data sets with the highest estimates, and the lowest.
    """
    row("Data", "Modes", "Failures", "Life", "Missed")
    two = [(1, 170), (3, 100)]
    for design, n, shapes, life, since in (
        ("Type-I", 17, two, Life(0.5, "median"), 0),
        ("Type-I", 17, two, Life(0.1), 0),
        ("random", 80, [*two, (2, 150), (1.5, 900)], Life(0.5, "median"), 0),
        ("inspections", 150, two, Life(0.1), 0.2),
    ):
        missed, failures = np.zeros((sets, 1, 2)), []
        for family, make in FAMILIES.items():
            truth = Truth([make(*shape) for shape in shapes])
            start, tables = (
                since and truth.life(since),
                [records(design, truth, n, rng) for _ in range(sets // 5)],
            )
            value = truth.life(life.share, start)
            order = np.argsort([estimated_hazard(table, family, value, start) for table in tables])
            for seed in np.append(order[: len(order) * 15 // 100], order[::-1][: len(order) * 15 // 100]):
                options = {"mode": "why", "age": start, "replications": REPLICATIONS, "seed": int(seed)}
                bound = lifepick.compare(tables[seed], families=family, **options).bounds[life.name]
                missed[len(failures) + seed] = misses([bound], [value])
            failures += [np.isfinite(table["upper"]).sum() for table in tables]
        name = life.name + f" from {Life(since).name}" * bool(since)
        row(design, len(shapes), round(np.mean(failures)), name, *rates(missed))


def verdict(sets, rng):
    """The requirement is the true value, so that each verdict is wrong.

    Where the data could give either verdict, the families have no say, and are fitted for a few sets only.
    """
    row("Truth", "Units", "Life", "Reached", "Shown / refuted", "By the families, if one fits")
    cases = [
        ("5% early", 150, 0.03),
        ("15% weak", 60, 0.1),
        ("15% weak", 1000, 0.1),
        ("two halves", 100, 0.65),
    ]
    for name, n, share in [*cases, ("5% early", 50, 0.01), ("15% weak", 20, 0.03), ("two halves", 60, 0.01)]:
        truth = Truth(MIXTURES[name][1:], MIXTURES[name][0])
        demand, wrong, plain, reached = Demand(Life(share), truth.life(share), True), [], [], []
        for seed in range(sets * (10 if (name, n, share) in cases else 1)):
            data = life_data(records("random", truth, n, rng))
            seen = observe(data, 0.95)
            reached.append(all(seen.fewest_to_decide(demand.value, share, up) <= n for up in (True, False)))
            bound = None
            if not reached[-1] or seed < sets * (n < 500) / 2:
                result = lifepick.compare(data, life=share, replications=REPLICATIONS, seed=seed)
                bound = result.bounds[demand.quantity.name] if result._trusted else None
                plain.append(misses([bound], [demand.value]) if bound else np.zeros((1, 2)))
            wrong.append([[decided(demand, seen, bound, 5)[0] == word for word in ("shown", "refuted")]])
        row(
            name,
            n,
            demand.quantity.name,
            f"{np.mean(reached):.0%}",
            *rates(wrong),
            *(rates(plain) if plain else "-"),
        )


if __name__ == "__main__":
    study, usual = {
        "observed": (observed, 1000),
        "age": (age, 300),
        "modes": (modes, 400),
        "verdict": (verdict, 100),
    }[sys.argv[1]]
    np.seterr(divide="ignore")  # scipy's log-logistic, far beyond its median
    study(int([*sys.argv, usual][2]), np.random.default_rng(1))
