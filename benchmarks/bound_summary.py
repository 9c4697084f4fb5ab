"""The tables of bound_coverage.py, from the batches in its log."""

import math
from collections import defaultdict
from itertools import product

import numpy as np

from lifepick.families import FAMILIES

SHAPES = {"weibull": 1.5, "lognormal": 0.7, "loglogistic": 2.5, "genexp": 2.5, "gamma": 2.5}
DESIGNS, FAILURES = ("complete", "Type-II", "Type-I", "random", "inspection"), (3, 10, 30, 100)
NAMES = ("B1", "B10", "R")
ENDS = {"The true family's intervals": 0.025, "The true family's bounds": 0.05, "`bounds`": 0.05}


def table(title, head, rows):
    print(f"\n{title}\n\n| {' | '.join(head)} |\n|{'---|' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |")


def rates(batches, end):
    """By quantity and side, and the number of data sets."""
    sets = sum(batch["sets"] for batch in batches)
    return np.sum([batch["misses"] for batch in batches], axis=0)[:, :, end] / sets, sets


def off_target(cells, end, nominal):
    """One family may miss by 1 point where theory is exact, and else by 2; `bounds` by 1, upwards only."""
    found, every = [], []
    for cell, batches in cells.items():
        shares, sets = rates(batches, end)
        exact = cell[0] in DESIGNS[:2] and FAMILIES[cell[2]].log_location_scale
        allowed = 0.01 if exact or end == 2 else 0.02
        for (row, side), rate in np.ndenumerate(shares):
            label = f"{' '.join(map(str, cell))} {NAMES[row]} {('lower', 'upper')[side]} {100 * rate:.1f}"
            edge = nominal + math.copysign(allowed, rate - nominal)
            beyond = abs(rate - nominal) > allowed + 2 * math.sqrt(edge * (1 - edge) / sets)
            found += [label] * bool(beyond and (end < 2 or rate > nominal))
            every.append((rate, label))
    print(f"\nThe highest of {len(every)} rates: {max(every)[1]}")
    print(f"Off target by over two standard errors: {'; '.join(found) or 'none'}")


def price(batches):
    ends = np.array([run["lower"] for batch in batches for run in batch["full"]]).reshape(-1, 3, 2)
    ends[:, 2] = 1 - ends[:, 2]
    with np.errstate(invalid="ignore"):
        return ", ".join(f"{ratio:.2f}" for ratio in np.nanmedian(ends[:, :, 0] / ends[:, :, 1], axis=0))


def summarise(batches, each_cell):
    def those(**wanted):
        places = {"design": 0, "failures": 1, "true": 2}
        return [b for b in batches if all(b["key"][places[name]] == value for name, value in wanted.items())]

    cells = {
        (d, r, t): found
        for d, r, t in product(DESIGNS, FAILURES, SHAPES)
        if (found := those(design=d, failures=r, true=t))
    }
    sizes, groups = [rates(found, 0)[1] for found in cells.values()], defaultdict(list)
    print(
        f"{len(cells)} cells of {min(sizes):,} to {max(sizes):,} data sets with a fit, {sum(sizes):,} in all"
    )
    for cell, found in cells.items():
        groups[cell if each_cell else cell[:2]] += found
    for end, (title, nominal) in enumerate(ENDS.items()):
        rows = []
        for label, found in groups.items():
            shares, sets = rates(found, end)
            rows.append([*label, f"{sets:,}", *(f"{low:.1f} / {high:.1f}" for low, high in 100 * shares)])
        head = ["Data", "Failures", *["True"] * each_cell, "Sets", *NAMES]
        table(
            f"{title}: % of lower ends too high / upper ends too low (nominal {100 * nominal:g})", head, rows
        )
        off_target(cells, end, nominal)
    title = "The median of `bounds` over the bound of one who knows the family, for B1, B10 and 1 - R"
    table(
        title,
        ["Failures", *SHAPES],
        ([r, *(price(those(failures=r, true=t)) for t in SHAPES)] for r in FAILURES),
    )
    runs = [run["misses"] for batch in batches for run in batch["full"]]
    missed, expected, differ = np.sum(runs, axis=0)
    print(f"\nOf {12 * len(runs):,} ends found in full, {missed} missed.", end=" ")
    print(f"The shortcuts, with other random numbers, say {expected}, and differ on {differ}.")
    for failures in FAILURES:
        if found := those(failures=failures):
            rate = sum(batch["uncalibrated"][0][0] for batch in found) / rates(found, 0)[1]
            print(f"Uncalibrated, the interval for B1 starts too high in {rate:.1%} at {failures} failures.")
