"""How often the audit blames a correct paper, and how often it catches a planted slip."""

import sys
from pathlib import Path

import numpy as np
from scipy import stats

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from made_up_fits import FIT_SLIPS, careful_alarms, hasty_alarms, planted_in_fits
from made_up_papers import SLIPS, Workshop

workshop = Workshop(pool=1_000_000, seed=1)
print("| Paper's replications | Ours | Correct papers | With a false alarm | 95% interval |")
print("|--:|--:|--:|--:|---|")
# No verdict on a table of fits depends on the other tables, so the same thousand serve in each row.
rng, papers = np.random.default_rng(1), 1000
in_fits = careful_alarms(papers, rng)
for theirs, ours in ((1_000, 100_000), (10_000, 100_000), (10_000, 2_000)):
    alarms = int((workshop.false_alarms(papers, theirs, ours) | in_fits).sum())
    low, high = stats.binomtest(alarms, papers).proportion_ci()
    print(
        f"| {theirs:,} | {ours:,} | {papers:,} | {alarms} ({alarms / papers:.2%}) | {low:.2%} to {high:.2%} |"
    )
print(f"\nThe tables of fits raised {in_fits.sum()} of them.")

counts = workshop.planted(100, 10_000, 100_000)
print("\n| Slip | Quantity | Planted | Caught | Called an erratum |\n|---|---|--:|--:|--:|")
for kind in ("exact", "simulated"):
    for slip in SLIPS:
        planted, caught, wrong = (counts[slip, kind, what] for what in ("planted", "caught", "wrong"))
        print(f"| {slip} | {kind} | {planted} | {caught / planted:.0%} | {wrong / planted:.0%} |")

print("\n| Data | Hasty tables | With a finding |\n|---|--:|--:|")
for with_data, tables in ((True, 200), (False, 1000)):
    print(
        f"| {'given' if with_data else 'not given'} | {tables:,} | {hasty_alarms(tables, rng, with_data)} |"
    )

counts = planted_in_fits(25, rng)
print("\n| Slip in a table of fits | Planted | Called wrong | Rightly named | Another row blamed |")
print("|---|--:|--:|--:|--:|")
for slip in FIT_SLIPS:
    print(
        f"| {slip} | "
        + " | ".join(str(counts[slip, key]) for key in ("planted", "wrong", "named", "spilt"))
        + " |"
    )
print(f"\nThe mistyped observation was identified in {counts['one observation mistyped', 'found']}.")
