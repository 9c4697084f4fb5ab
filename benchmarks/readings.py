"""How often a right table that `draft` misreads is accused, and how often a true slip is still caught.

Usage: readings.py [PAPERS [FIRST SEED]]. PAPERS is the number for each kind of damage.
"""

import sys
from pathlib import Path

from scipy import stats

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from misread_tables import DAMAGES, catches, false_accusations, stopped_short, with_a_slip

papers, first = [*map(int, sys.argv[1:]), *(100, 2000)[len(sys.argv) - 1 :]]


def share(count, total):
    low, high = stats.binomtest(count, total).proportion_ci()
    return f"{count} of {total} ({count / total:.1%}; 95% interval {low:.1%} to {high:.1%})"


print("| Slip | Called wrong | Only asked about | A right value blamed |\n|---|---|--:|--:|")
for plant, count in ((with_a_slip, 4 * papers), (stopped_short, papers)):
    found = catches(plant, count, first)
    name = plant.__name__.replace("_", " ")
    print(f"| {name} | {share(found['caught'], count)} | {found['asked']} | {found['spilt']} |", flush=True)

counts = false_accusations(papers, first)
print("\n| Damage | Papers | Accused | With a finding | With a question |\n|---|--:|--:|--:|--:|")
for damage in (damage.__name__ for damage in DAMAGES):
    cells = (str(counts[damage, key]) for key in ("accused", "finding", "question"))
    print(f"| {damage.replace('_', ' ')} | {papers} | {' | '.join(cells)} |")
accused = sum(counts[damage.__name__, "accused"] for damage in DAMAGES)
print(f"\nAccused: {share(accused, papers * len(DAMAGES))}.")
