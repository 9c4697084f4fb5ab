"""The workflow on the five papers: its processor time beside the release's, and findings under other seeds.

python benchmarks/pipeline.py [release] [large] [seeds]
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

from release import ROOT, both_versions, environment


def run(env, cores, *settings):
    """Each version keeps its own shipped settings, less the examples."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "lifepick", "reproduce", "--quiet", "all", "--cores", str(cores)]
        command += ["--config", "studies=[]", "datasets=[]", *settings]
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, cwd=folder, env=env).pid, 0)
        if status:
            sys.exit("the run failed")
        results = Path(folder, "results")
        audits = [json.loads(path.read_text()) for path in sorted(results.glob("*/audit.json"))]
        return SimpleNamespace(
            wall=time.perf_counter() - start,
            processor=usage.ru_utime + usage.ru_stime,  # with every process that it started
            megabytes=usage.ru_maxrss / 1024,  # of the largest of them
            findings={(a["paper"], f["id"], bool(f["conclusions"])) for a in audits for f in a["findings"]},
            verdicts=[
                row["verdict"] for row in csv.DictReader((results / "errata.csv").read_text().splitlines())
            ],
        )


def described(result):
    return f"{result.processor:.0f} processor s, {result.wall:.0f} s in all, {result.megabytes:.0f} MB"


def release(sizes=(20_000, 100_000)):
    """The two run at once, so that both meet the same load."""
    with both_versions() as versions, ThreadPoolExecutor() as threads:
        for size in sizes:
            runs = [
                threads.submit(run, versions[name], 2, f"replications={size}") for name in ("release", "now")
            ]
            before, now = (future.result() for future in runs)
            print(
                f"{size:,} replications: {now.processor:.1f} processor s against the release's "
                f"{before.processor:.1f}, or {now.processor / before.processor:.2f} of it",
                flush=True,
            )


def large():
    default, tenfold = (run(environment(ROOT), 2, f"replications={size}") for size in (100_000, 1_000_000))
    print(f"100,000 replications: {described(default)}\n1,000,000: {described(tenfold)}")
    print(f"findings that differ: {default.findings ^ tenfold.findings or 'none'}")


def seeds():
    first = run(environment(ROOT), 2)
    for seed in (2, 3):
        other = run(environment(ROOT), 2, f"seed={seed}")
        moved = sum(a != b for a, b in zip(first.verdicts, other.verdicts, strict=True))
        differ = first.findings ^ other.findings or "none"
        print(f"seed {seed}: findings that differ: {differ}; verdicts that differ: {moved}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("release", "large", "seeds"):
        {"release": release, "large": large, "seeds": seeds}[part]()
