"""Formula families beside scipy.stats, and the tuned families and start-up beside the release.

    python benchmarks/formulas.py [scipy] [release] [peaks] [special] [local]

All times are processor time on one thread, the best of several runs. `peaks` counts how often a replicate in
a batch ends lower than a full search of it does. `special` times `compare` for families with `betainc` or
`gammainc` beside their closed-form kin. `local` times the climb from the true value beside scipy.optimize.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import resource
import subprocess
import sys
from functools import partial

import numpy as np
from release import ROOT, both_versions
from scipy import optimize, stats
from speed import best_seconds, print_head, print_row

import lifepick
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import climb_batch, fit_batch
from lifepick.families import FAMILIES, family_named
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status

PEERS = {
    "expweibull": (stats.exponweib, (2.0, 1.5, 1.0)),
    "burr12": (stats.burr12, (3.0, 2.0, 1.0)),
    "gengamma": (stats.gengamma, (0.0, 0.5, 0.6)),
}
TUNED = """
import sys, time, timeit, lifepick
run = lambda: lifepick.pcs(sys.argv[1], sys.argv[2], 100, observed=float(sys.argv[3]), replications=30000)
print(min(timeit.repeat(run, timer=time.process_time, number=1, repeat=6)))
"""


def beside_scipy():
    print_head(
        "Family, n = 100", "Ours, µs", "Once a cell, s", "scipy.stats, µs", "Ratio", "Our ln L less theirs"
    )
    for name, (peer, values) in PEERS.items():
        true = Distribution(family_named(name), values)
        times = true.draw(np.random.default_rng(1), (100, 3000))

        def ours(true=true, times=times):
            return fit_batch(true.family, Sample(Times(x=times)), near=true).loglik

        first, seconds = best_seconds(ours, 1), best_seconds(ours, 5)
        theirs = np.mean([best_seconds(lambda x=x, peer=peer: peer.fit(x, floc=0), 1) for x in times.T[:30]])
        gaps = ours()[:30] - [peer.logpdf(x, *peer.fit(x, floc=0)).sum() for x in times.T[:30]]
        each = seconds / times.shape[1]
        cells = (
            f"{each * 1e6:.0f}",
            f"{first - seconds:.1f}",
            f"{theirs * 1e6:,.0f}",
            f"{theirs / each:.0f}×",
        )
        print_row(name, *cells, f"{gaps.min():.0e} to {gaps.max():.0e}")
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


def child_seconds(environment, *arguments):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [sys.executable, *arguments], env=environment, cwd=ROOT, capture_output=True, check=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


def beside_release():
    print_head("Work", "Release, s", "This checkout, s", "Ratio")
    pairs = zip(list(FAMILIES)[::2], list(FAMILIES)[1::2], strict=True)
    work = {f"pcs {a} {b}, {p} observed": ("-c", TUNED, a, b, p) for a, b in pairs for p in ("1", "0.7")}
    for command in (
        "--help",
        "limits weibull gamma --shape 2",
        "pcs weibull lognormal --n 20 --replications 100",
        "compare examples/bearings.csv --replications 0",
    ):
        work[command] = ("-m", "lifepick", *command.split())
    with both_versions() as versions:
        for label, arguments in work.items():
            timed = arguments[0] == "-c"
            runs = [
                [child_seconds(e, *arguments) for e in versions.values()] for _ in range(4 if timed else 12)
            ]
            old, new = np.min(
                [[float(out) if timed else whole for whole, out in run] for run in runs], axis=0
            )
            print_row(label, f"{old:.3f}", f"{new:.3f}", f"{new / old:.2f}")


def missed_peaks(searched=40):
    print_head("Family", "True", "n", "Failures", "Lower by over 0.01", "Higher", "Not scored")
    for name in PEERS:
        for true, shape, n, failures in (
            ("weibull", 0.7, 40, 20),
            ("lognormal", 0.5, 12, 12),
            ("gamma", 3, 100, 100),
        ):
            near, family = Distribution.standard(FAMILIES[true], shape), family_named(name)
            sample = Sample.type2(
                near.draw_log_order_statistics(np.random.default_rng(n), n, failures, 500), n
            )
            batch = fit_batch(family, sample, near=near).loglik
            gaps = batch[:searched] - [
                fit_batch(family, sample.take(np.array([i])), True).loglik[0] for i in range(searched)
            ]
            counts = (f"{np.sum(side > 0.01)} of {searched}" for side in (-gaps, gaps))
            print_row(name, true, n, failures, *counts, f"{np.isnan(batch).sum()} of 500")


def special_functions(n=534):
    rng = np.random.default_rng(1)
    life, stop = 10 * (-np.log(1 - rng.random(n) ** 0.4)) ** (1 / 1.3), rng.uniform(5, 40, n)
    lower = np.floor(life * 2) / 2
    data = {
        "complete": (life, None),
        "censored": (np.minimum(life, stop), 1 * (life <= stop)),
        "rounded": (np.ceil(life * 4) / 4, None),
        "intervals": ({"lower": lower, "upper": lower + 0.5}, None),
    }
    print_head("Data", "Family", "Seconds", "Its kin", "Seconds", "Ratio")
    for kind, given in data.items():
        for pair in (("beta_g", "kumaraswamy_g"), ("gamma_g", "exponentiated")):
            run = partial(lifepick.compare, *given, replications=0)
            own, kin = (best_seconds(partial(run, families=f"{name}(weibull)"), 1) for name in pair)
            print_row(kind, pair[0], f"{own:.1f}", pair[1], f"{kin:.1f}", f"{own / kin:.1f}")


def kumaraswamy_weibull(x, a, b, c, s):
    hazard = (x / s) ** c
    log_g = np.log(-np.expm1(-hazard))
    return np.log(a * b * c * hazard / x) - hazard + (a - 1) * log_g + (b - 1) * np.log(-np.expm1(a * log_g))


def kumaraswamy_burr(x, a, b, c, d, s):
    odds = (x / s) ** c
    log_g = np.log(-np.expm1(-d * np.log1p(odds)))
    burr = np.log(c * d * odds / x) - (d + 1) * np.log1p(odds)
    return np.log(a * b) + burr + (a - 1) * log_g + (b - 1) * np.log(-np.expm1(a * log_g))


def marshall_olkin_expweibull(x, m, a, c, s):
    hazard = (x / s) ** c
    log_g = np.log(-np.expm1(-hazard))
    inner = np.log(a * c * hazard / x) - hazard + (a - 1) * log_g
    return np.log(m) + inner - 2 * np.log(m + (1 - m) * np.exp(a * log_g))


def local_climbs(replicates=3000, looped=60):
    """The loop is BFGS, scipy's default, on the logs of the parameters and a likelihood in plain NumPy."""
    print_head("Family, n = 100", "Ours, µs", "With an estimate", "Loop, µs", "Ratio", "Loop higher by 0.01")
    for name, log_density, values in (
        ("kumaraswamy_g(weibull)", kumaraswamy_weibull, (2.0, 0.5, 1.5, 1.0)),
        ("marshall_olkin(expweibull)", marshall_olkin_expweibull, (0.3, 2.0, 1.5, 1.0)),
        ("kumaraswamy_g(burr12)", kumaraswamy_burr, (2.0, 0.5, 3.0, 2.0, 1.0)),
    ):
        true = Distribution(family_named(name), values)
        times = true.draw(np.random.default_rng(1), (100, replicates))
        ours, theirs = partial(climb_batch, true, Sample(Times(x=times))), []

        def loop(times=times, log_density=log_density, values=values, theirs=theirs):
            for x in times.T[:looped]:
                with np.errstate(all="ignore"):
                    found = optimize.minimize(
                        lambda v, x=x: -log_density(x, *np.exp(v)).sum(), np.log(values)
                    )
                theirs.append(-found.fun)

        fits, each, slow = ours(), best_seconds(ours, 2) / replicates, best_seconds(loop, 1) / looped
        peaks = fits.status == Status.CONVERGED
        higher = np.sum(peaks[:looped] & (theirs[:looped] > fits.loglik[:looped] + 0.01))
        cells = (f"{each * 1e6:.0f}", f"{peaks.mean():.0%}", f"{slow * 1e6:,.0f}", f"{slow / each:.0f}×")
        print_row(name, *cells, f"{higher} of {peaks[:looped].sum()}")
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


if __name__ == "__main__":
    parts = {"scipy": beside_scipy, "release": beside_release, "peaks": missed_peaks}
    parts |= {"special": special_functions, "local": local_climbs}
    for part in sys.argv[1:] or parts:
        parts[part]()
