"""Our solver beside R's survreg.fit and scipy.stats: one run, one thread, the same samples.

    python benchmarks/speed.py [--sizes 100] [--families weibull gamma] [--schemes random] [--parts fits]

Our time is per fit in a block of replicates, from raw times to the maximum; the peers fit one sample a call.
scipy.stats is timed at its default tolerance, and then tightened for the comparison of maxima. All times are
processor time, the best of several runs. Without `peers` among the parts, R is not needed.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import numpy as np
from scipy import optimize, stats

from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import fit_batch
from lifepick.engine.simulation import Cell, block_columns, simulate
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution

SCHEMES = ("complete", "Type-II", "random")
PARTS = ("fits", "peers", "scaling")
CENSORED, AGREEMENT, SURVREG_SAMPLES, SCIPY_SAMPLES = 0.3, 1e-8, 1000, 5


def best_seconds(run, repeat):
    return min(timeit.repeat(run, timer=time.process_time, number=1, repeat=repeat))


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(*cells):
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def make_samples(family, n, scheme, rng):
    """Times with the failures first, and the number of failures."""
    true = Distribution.standard(family, 1.5 if len(family.parameters) > 1 else None)
    times = true.draw(rng, (n, block_columns(n)))
    failures = n if scheme == "complete" else round(n * (1 - CENSORED))
    if scheme == "Type-II":
        times = np.sort(times, axis=0)
        times[failures:] = times[failures - 1]
    elif scheme == "random":  # proportional hazards: which units are censored is independent of when
        times = np.exp(true.log_time(rng.standard_exponential(times.shape) * (1 - CENSORED)))
    return times, failures


def our_maxima(family, times, failures, scheme):
    survivors = None
    if scheme == "Type-II":
        survivors = Times(x=times[-1:], weights=np.full((1, 1), float(len(times) - failures)))
    elif scheme == "random":
        survivors = Times(x=times[failures:])
    return fit_batch(family, Sample(Times(x=times[:failures]), survivors)).loglik


def seconds_in_exp_and_log(run):
    spent = [0.0]

    def timed(function):
        def call(*arguments, **keywords):
            start = time.process_time()
            result = function(*arguments, **keywords)
            spent[0] += time.process_time() - start
            return result

        return call

    with ExitStack() as patches:
        for name in ("exp", "log", "expm1", "log1p"):
            patches.enter_context(mock.patch.object(np, name, timed(getattr(np, name))))
        run()
    return spent[0]


def survreg(family, times, failures):
    times = times[:, :SURVREG_SAMPLES]
    failed = np.broadcast_to(np.arange(len(times))[:, None] < failures, times.shape)
    with tempfile.NamedTemporaryFile() as file:
        np.array([times.T, failed.T], dtype=float).tofile(file.name)
        command = ["Rscript", Path(__file__).with_name("survreg.R"), family.name, str(len(times)), file.name]
        seconds, *maxima = map(float, subprocess.run(command, capture_output=True, check=True).stdout.split())
    return seconds, np.array(maxima)


def tight_simplex(loss, start, args=(), disp=0):
    """In square roots, so that lfr's edges can be reached."""
    roots = optimize.fmin(
        lambda r: loss(r * r, *args), np.sqrt(start), xtol=1e-9, ftol=1e-12, maxfun=5000, disp=0
    )
    return roots * roots


def scipy_stats(family, times, failures):
    law = Distribution.standard(family).to_scipy().dist
    fixed = {"floc": 0, **{"genexp": {"fc": 1}, "lfr": {"fscale": 1}}.get(family.name, {})}
    seconds, maxima = [], []
    for column in times.T[:SCIPY_SAMPLES]:
        failed, running = column[:failures], column[failures:]
        data = stats.CensoredData(failed, right=running) if running.size else failed
        seconds.append(best_seconds(lambda data=data: law.fit(data, **fixed), 2))
        best = law(*law.fit(data, optimizer=tight_simplex, **fixed))
        maxima.append(best.logpdf(failed).sum() + best.logsf(running).sum())
    return np.mean(seconds), np.array(maxima)


def measure(family, n, scheme, peers):
    """Print one row, and say whether all reached the same maxima."""
    times, failures = make_samples(family, n, scheme, np.random.default_rng(n))

    def run():
        return our_maxima(family, times, failures, scheme)

    ours, seconds = run(), best_seconds(run, 9)
    bare = min(seconds_in_exp_and_log(run) for _ in range(3))
    per_fit = seconds / times.shape[1]
    cells, gaps = [family.name, n, scheme, f"{per_fit * 1e6:.2f}", f"{seconds / bare:.1f}×"], [0.0]
    for peer in peers:
        if peer is survreg and not family.log_location_scale:
            cells.append("")
            continue
        theirs, maxima = peer(family, times, failures)
        gaps.append(np.abs(maxima - ours[: len(maxima)]).max())
        cells.append(f"{theirs * 1e6:,.0f} ({theirs / per_fit:,.0f}×)")
    print_row(*cells, *([f"{np.max(gaps):.0e}"] if peers else []))
    return np.max(gaps) <= AGREEMENT and np.isfinite(ours).all()


def scaling(true, rival, observed):
    """A whole simulation, with its draws, both fits and the tally."""
    pair = FAMILIES[true], FAMILIES[rival]

    def seconds(n, replications):
        cell = Cell.ratio(Distribution.standard(pair[0], 1.5), *pair, n, observed)
        return best_seconds(lambda: simulate(cell, 1, replications), 3)

    n, replications = 100, 20_000
    base = seconds(n, replications)
    ratios = (
        f"{more / base:.1f}×" for more in (seconds(n, 10 * replications), seconds(10 * n, replications))
    )
    print_row(true, rival, observed, f"{base / replications * 1e6:.2f}", *ratios)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sizes", type=int, nargs="+", default=[20, 100, 1000])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--schemes", nargs="+", choices=SCHEMES, default=SCHEMES)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    peers, agreed = (survreg, scipy_stats) if "peers" in options.parts else (), []
    if peers and not shutil.which("Rscript"):
        parser.error("Rscript is missing; install r-cran-survival, or give --parts fits scaling")
    if peers or "fits" in options.parts:
        theirs = ("survreg.fit, µs", "scipy.stats, µs", "Gap") if peers else ()
        print_head("Family", "n", "Censoring", "Ours, µs", "Over its exp and log", *theirs)
        agreed = [
            measure(FAMILIES[name], n, scheme, peers)
            for n in options.sizes
            for name in options.families
            for scheme in options.schemes
        ]
    if "scaling" in options.parts:
        print_head("True", "Rival", "Observed", "A replicate at n = 100, µs", "10× replications", "10× n")
        scaling("weibull", "genexp", 1.0)
        scaling("lognormal", "loglogistic", 1.0)
        scaling("weibull", "lognormal", 1 - CENSORED)
    if not all(agreed):
        sys.exit(f"some fits failed, or their maxima differ by more than {AGREEMENT}")


if __name__ == "__main__":
    main()
