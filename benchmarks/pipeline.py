"""The whole workflow: time on one and two cores, memory by rule, scaling, and findings under other seeds.

python benchmarks/pipeline.py [cores] [scaling] [seeds]
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
import timeit
from collections import defaultdict
from pathlib import Path

import psutil

import lifepick


def run(cores, *settings, watch=False):
    """Seconds, the findings, the bytes of errata.csv and of the stored tallies, and peak MB by stage."""
    peaks = defaultdict(float)
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "lifepick", "reproduce", "--quiet", "all", "--cores", str(cores)]
        start = time.perf_counter()
        process = subprocess.Popen([*command, "--config", "shard_size=25000", *settings], cwd=folder)
        while watch and process.poll() is None:
            try:
                for child in psutil.Process(process.pid).children(recursive=True):
                    if (words := child.cmdline())[2:3] == ["lifepick.pipeline"]:
                        peaks[words[3]] = max(peaks[words[3]], child.memory_info().rss / 1e6)
            except psutil.Error:
                pass  # it ended while we looked
            time.sleep(0.03)
        if process.wait():
            sys.exit("the run failed")
        seconds, results = time.perf_counter() - start, Path(folder, "results")
        audits = [json.loads(path.read_text()) for path in sorted(results.glob("*/audit.json"))]
        return {
            "seconds": seconds,
            "findings": {
                (a["paper"], f["id"], bool(f["conclusions"])) for a in audits for f in a["findings"]
            },
            "errata": (results / "errata.csv").read_text(),
            "stored": sum(path.stat().st_size for path in results.glob("*/simulation.npz")) / 1e6,
            "peaks": {stage: round(peak) for stage, peak in peaks.items()},
        }


def cores():
    two, one, quick = run(2), run(1), run(2, "replications=2000")
    print(f"default: {two['seconds']:.0f} s on 2 cores, {one['seconds']:.0f} s on 1")
    print(
        f"speed-up {one['seconds'] / two['seconds']:.2f}; same errata.csv: {one['errata'] == two['errata']}"
    )
    print(f"2,000 replications: {quick['seconds']:.0f} s")
    watched = run(2, watch=True)
    print(f"tallies: {watched['stored']:.1f} MB; peak MB by stage: {watched['peaks']}")


def scaling():
    def seconds(n, replications):
        def simulate():
            lifepick.pcs("weibull", "loglogistic", n, replications=replications)

        return min(timeit.repeat(simulate, number=1, repeat=3))

    base = seconds(100, 50_000)
    print(f"one cell: 10× the replications, {seconds(100, 500_000) / base:.1f}× the time")
    print(f"one cell: 10× n (100 to 1,000), {seconds(1000, 50_000) / base:.1f}× the time")
    default, large = run(2), run(2, "replications=1000000", watch=True)
    print(f"workflow: 10× the replications, {large['seconds'] / default['seconds']:.1f}× the time")
    print(
        f"  {large['seconds']:.0f} s; tallies: {large['stored']:.1f} MB; peak MB by stage: {large['peaks']}"
    )
    print(f"  findings that differ: {default['findings'] ^ large['findings'] or 'none'}")


def seeds():
    def verdicts(result):
        return [row["verdict"] for row in csv.DictReader(result["errata"].splitlines())]

    first = run(2)
    for seed in (2, 3):
        other = run(2, f"seed={seed}")
        moved = sum(a != b for a, b in zip(verdicts(first), verdicts(other), strict=True))
        differ = first["findings"] ^ other["findings"] or "none"
        print(f"seed {seed}: findings that differ: {differ}; verdicts that differ: {moved}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("cores", "scaling", "seeds"):
        {"cores": cores, "scaling": scaling, "seeds": seeds}[part]()
