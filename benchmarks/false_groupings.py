"""How often an unused column is offered as a grouping: when all groups share one distribution, and when not.

python benchmarks/false_groupings.py [SETS]
"""

import sys

import numpy as np

from lifepick.reading import read_life_data

# Groups, units in each, and the failure at which each is stopped
DESIGNS = [(6, 5, 1), (6, 5, 2), (20, 5, 2), (10, 3, 3), (3, 10, 5), (2, 8, 8), (4, 25, 25)]


def offered(log_life, failures):
    life = np.sort(np.exp(log_life), axis=1)
    stop, rigs = life[:, [failures - 1]], [f"rig {number}" for number in range(len(life))]
    table = {"time": np.minimum(life, stop).ravel(), "status": (life <= stop).ravel()}
    return "--by rig" in "".join(read_life_data(table | {"rig": np.repeat(rigs, life.shape[1])}).warnings)


if __name__ == "__main__":
    sets, rng = int([*sys.argv, 1000][1]), np.random.default_rng(1)
    print("| Groups | Failures in each | One Weibull | One log-normal | One group lives a third as long |")
    print("|---|---|---|---|---|")
    for groups, units, failures in DESIGNS:
        weibull, shorter = -rng.gumbel(0, 0.4, (sets, groups, units)), np.log(3) * np.eye(groups, 1)
        truths = weibull, rng.normal(0, 0.5, weibull.shape), (weibull - shorter)[: sets // 5]
        rates = (f"{np.mean([offered(each, failures) for each in lives]):.1%}" for lives in truths)
        print(f"| {groups} | {failures} of {units} | {' | '.join(rates)} |", flush=True)
