"""How often the audit blames a correct paper, and how often it catches a planted slip."""

import sys
from pathlib import Path

import numpy as np
from scipy import stats

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from made_up_fits import FIT_SLIPS, hasty_alarms, planted_in_fits
from made_up_papers import SLIPS, Workshop

workshop = Workshop(pool=1_000_000, seed=1)
print("| Paper's replications | Ours | Correct papers | With a false alarm | 95% interval |")
print("|--:|--:|--:|--:|---|")
for theirs, ours, papers in ((1_000, 100_000, 1500), (10_000, 100_000, 1000), (10_000, 2_000, 500)):
    alarms = workshop.false_alarms(papers, theirs, ours)
    low, high = stats.binomtest(alarms, papers).proportion_ci()
    print(
        f"| {theirs:,} | {ours:,} | {papers:,} | {alarms} ({alarms / papers:.2%}) | {low:.2%} to {high:.2%} |"
    )

counts = workshop.planted(300, 10_000, 100_000)
print("\n| Slip | Quantity | Planted | Caught | Called an erratum |\n|---|---|--:|--:|--:|")
for kind in ("exact", "simulated"):
    for slip in SLIPS:
        planted, caught, wrong = (counts[slip, kind, what] for what in ("planted", "caught", "wrong"))
        print(f"| {slip} | {kind} | {planted} | {caught / planted:.0%} | {wrong / planted:.0%} |")

rng = np.random.default_rng(1)
print("\n| Data | Hasty tables | With a finding |\n|---|--:|--:|")
for with_data, tables in ((True, 500), (False, 1000)):
    print(
        f"| {'given' if with_data else 'not given'} | {tables:,} | {hasty_alarms(tables, rng, with_data)} |"
    )

counts = planted_in_fits(50, rng)
print("\n| Slip in a table of fits | Planted | Called wrong | Rightly named | Another row blamed |")
print("|---|--:|--:|--:|--:|")
for slip in FIT_SLIPS:
    print(
        f"| {slip} | "
        + " | ".join(str(counts[slip, key]) for key in ("planted", "wrong", "named", "spilt"))
        + " |"
    )
print(f"\nThe mistyped observation was identified in {counts['one observation mistyped', 'found']}.")
