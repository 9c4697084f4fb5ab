"""The processor time of the default `compare` on 100 censored units and on fleets, beside the release's.

python benchmarks/compare_speed.py [REPEATS]
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from release import both_versions

IN_PYTHON = """
import sys, time
from lifepick import compare
start = time.process_time()
compare(sys.argv[1])
print(time.process_time() - start)
"""


def cases():
    rng = np.random.default_rng(1)
    life, stop = 1000 * rng.weibull(1.5, (2, 100))
    ends = {
        "random": stop,
        "heavy random": 0.4 * stop,
        "Type-I": 800,
        "early Type-I": 250,
        "Type-II": np.sort(life)[19],
    }
    for name, end in ends.items():
        rows = (
            f"{time:.9g},{int(failed)}"
            for time, failed in zip(np.minimum(life, end), life <= end, strict=True)
        )
        yield f"{name}, {np.sum(life <= end)} failed", "\n".join(["time,status", *rows])
    rows = (f"{150 * k:g},{150 * k + 150:g}" if k < 4 else "600," for k in life // 150)
    yield f"inspected, {np.sum(life < 600)} failed", "\n".join(["lower,upper", *rows])
    for n in (10**4, 10**5, 10**6):
        life, stop = 1000 * rng.weibull(1.5, (2, n))
        rows = map("{:.9g},{:d}".format, np.minimum(life, stop).tolist(), (life <= stop).tolist())
        yield f"random, {n:,} rows", "\n".join(["time,status", *rows])


def seconds(environment, path):
    """Of the whole process, and of the call alone."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-c", IN_PYTHON, path]
    call = float(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, call


if __name__ == "__main__":
    print("| Data | Release (s) | This (s) | Ratio | Ratio without start-up |\n|---|---|---|---|---|")
    with both_versions() as versions, tempfile.TemporaryDirectory() as folder:
        for name, text in cases():
            (path := Path(folder, "data.csv")).write_text(text)
            runs = [[seconds(v, path) for v in versions.values()] for _ in range(int([*sys.argv, 3][1]))]
            old, new = np.min(runs, axis=0)
            print(
                f"| {name} | {old[0]:.2f} | {new[0]:.2f} | {new[0] / old[0]:.2f} | {new[1] / old[1]:.2f} |",
                flush=True,
            )
