"""The time and memory that a million rows cost, against the release.

python benchmarks/reading.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from release import both_versions

ROWS, ROUNDS = 1_000_000, 2
CHILD = """
import sys, time
from lifepick import compare  # so that both versions hold their libraries
import lifepick.reading as reading
read = getattr(reading, "read_life_data", None) or reading.read_file
start = time.process_time()
read(sys.argv[1])
# VmHWM, since ru_maxrss would start from the parent's.
print(time.process_time() - start, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def tables():
    rng = np.random.default_rng(0)
    life = np.round(1000 * rng.weibull(1.5, ROWS) + 1, 2)
    failed = rng.random(ROWS) < 0.6
    plain = {"time": life, "status": failed * 1}
    yield "time", {"time": life}
    yield "time, status", plain
    yield (
        "lower, upper, count",
        {"lower": life, "upper": np.where(failed, life + 50, np.inf), "count": failed + 1},
    )
    yield (
        "time, status, and four unused columns",
        {
            **plain,
            "serial": np.char.add("SN", np.arange(ROWS).astype(str)),
            "row": np.arange(ROWS),
            "site": rng.choice(["north", "south", "east"], ROWS),
            "load": np.round(rng.normal(50, 5, ROWS), 1),
        },
    )


def cost(path, environment):
    output = subprocess.run(
        [sys.executable, "-c", CHILD, path], env=environment, capture_output=True, check=True
    )
    return [float(word) for word in output.stdout.split()]


if __name__ == "__main__":
    print("| Columns | Seconds | Times the release's | MB | Times the release's |\n|---|---|---|---|---|")
    with both_versions() as versions, tempfile.TemporaryDirectory() as folder:
        for name, table in tables():
            rows = map(",".join, zip(*(map(str, column.tolist()) for column in table.values()), strict=True))
            (path := Path(folder, "data.csv")).write_text("\n".join([",".join(table), *rows]))
            runs = [[cost(path, versions[version]) for version in ("release", "now")] for _ in range(ROUNDS)]
            before, (seconds, memory) = np.min(runs, axis=0)
            print(
                f"| {name} | {seconds:.2f} | {seconds / before[0]:.2f} | {memory / 1024:.0f} | "
                f"{memory / before[1]:.2f} |",
                flush=True,
            )
