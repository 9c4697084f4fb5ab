"""Tables of fits as authors would make them, and slips to plant in them. They share no code with lifepick."""

import math
from collections import Counter

import numpy as np
from scipy import optimize, special, stats

from lifepick.audit.records import WRONG
from lifepick.audit.run import audit_paper
from lifepick.papers.engine import Engine
from lifepick.papers.loading import paper_from
from lifepick.papers.recomputation import Recomputation


def _weibull(x):
    y = np.log(x / x.max())
    k = optimize.brentq(
        lambda k: 1 / k + y.mean() - np.average(y, weights=np.exp(k * y)), 0.02, 100, xtol=1e-14
    )
    return [k, np.mean(x**k) ** (-1 / k)]


def _gamma(x):
    gap = np.log(x.mean()) - np.log(x).mean()
    a = optimize.brentq(lambda a: np.log(a) - special.digamma(a) - gap, 0.01, 1e4, xtol=1e-14)
    return [a, x.mean() / a]


def _normal(z):
    return -z * z / 2 - math.log(2 * math.pi) / 2


# The authors' estimator, log density, distribution function, and their parameters in terms of ours.
MODELS = {
    "weibull": (
        _weibull,
        lambda x, k, rate: np.log(k * rate) + (k - 1) * np.log(rate * x) - (rate * x) ** k,
        lambda x, k, rate: -np.expm1(-((rate * x) ** k)),
        {"beta": "shape", "lambda": "1 / scale"},
    ),
    "gamma": (
        _gamma,
        lambda x, a, s: (a - 1) * np.log(x) - x / s - special.gammaln(a) - a * np.log(s),
        lambda x, a, s: special.gammainc(a, x / s),
        {"alpha": "shape", "theta": "scale"},
    ),
    "lognormal": (
        lambda x: [np.log(x).mean(), np.log(x).std()],
        lambda x, mu, s: _normal((np.log(x) - mu) / s) - np.log(s * x),
        lambda x, mu, s: special.ndtr((np.log(x) - mu) / s),
        {"mu": "log(scale)", "sigma": "shape"},
    ),
    "exponential": (
        lambda x: [1 / x.mean()],
        lambda x, rate: np.log(rate) - rate * x,
        lambda x, rate: -np.expm1(-rate * x),
        {"lambda": "1 / scale"},
    ),
}


def _covariance(loglik, point):
    steps = np.diag(2e-4 * np.maximum(np.abs(point), 0.01 * np.abs(point).max()))
    corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    hessian = [
        [
            sum(s * t * loglik(point + s * a + t * b) for s, t in corners) / (4 * a.sum() * b.sum())
            for b in steps
        ]
        for a in steps
    ]
    return np.linalg.inv(-np.array(hessian))


def _corrected_distances(u):
    """A* and W* of Chen and Balakrishnan (1995)."""
    z, n = special.ndtri(u), len(u)
    v, i = special.ndtr((z - z.mean()) / z.std(ddof=1)), np.arange(1, n + 1)
    a = -n - np.mean((2 * i - 1) * np.log(v) + (2 * n + 1 - 2 * i) * np.log1p(-v))
    w = np.sum((v - (2 * i - 1) / (2 * n)) ** 2) + 1 / (12 * n)
    return a * (1 + 0.75 / n + 2.25 / n**2), w * (1 + 0.5 / n)


def fitted_row(family, x, rng, short=0.0, hasty=False):
    """The search stops about `short` below the maximum. Hasty authors cut digits off, and reuse them."""
    estimator, logpdf, cdf, parameters = MODELS[family]
    x, point, n, k = np.sort(x), np.array(estimator(x)), len(x), len(parameters)

    def loglik(values):
        return logpdf(x, *values).sum()

    def text(value, decimals):
        return f"{math.trunc(value * 10**decimals) / 10**decimals if hasty else value:.{decimals}f}"

    def digits(value):
        return text(value, max(4, 3 - math.floor(math.log10(abs(value)))))

    covariance, direction = _covariance(loglik, point), rng.normal(size=k)
    point = point + np.linalg.cholesky(covariance) @ direction * math.sqrt(2 * short) / np.linalg.norm(
        direction
    )
    errors = np.sqrt(np.diag(covariance))
    estimates = {
        name: f"{digits(v)} ({digits(se)})" for name, v, se in zip(parameters, point, errors, strict=True)
    }
    minus = float(text(-loglik(point), 2)) if hasty else -loglik(point)
    u = cdf(x, *([float(digits(value)) for value in point] if hasty else point))
    distance = max((np.arange(1, n + 1) / n - u).max(), (u - np.arange(n) / n).max())
    p = special.kolmogorov(distance * math.sqrt(n)) if hasty else stats.kstwo.sf(distance, n)
    printed = {
        "minus_loglik": text(minus + 1e-9, 2),
        "aic": text(2 * minus + 2 * k + 1e-9, 2),
        "bic": text(2 * minus + k * math.log(n), 2),
        "ks": text(distance, 4),
        "ks_p": "<0.001" if p < 0.001 else text(p, 3),
        **{
            key: text(value, 4)
            for key, value in zip(("a_star", "w_star"), _corrected_distances(u), strict=True)
        },
    }
    return {
        "id": family,
        "family": family,
        "estimates": estimates,
        "parameters": parameters,
        "printed": printed,
    }


def lifetimes(rng):
    times = rng.choice([3, 40, 900]) * rng.weibull(rng.uniform(0.9, 3), rng.integers(20, 100))
    return np.round(times, 2) + 0.01


def fit_table(x, rng, hasty=False):
    rows = [fitted_row(family, x, rng, 10 ** rng.uniform(-8, -3) * hasty, hasty) for family in MODELS]
    return {"number": "F", "data": "x", "fits": rows}


def audited(table, x=None):
    """Without `x`, the table is checked only against itself."""
    given = {"data": {"x": [f"{time:.2f}" for time in x]}} if x is not None else {}
    table = {key: value for key, value in table.items() if given or key != "data"}
    paper = paper_from({"format": "1", "id": "made", **given, "tables": [table]}, "made")
    return audit_paper(Recomputation(paper, Engine(1, 100)), with_evidence=False)


def careful_alarms(papers, rng):
    """For each of these correct tables, whether it gets any verdict other than a match."""
    audits = (audited(fit_table(x, rng), x) for x in (lifetimes(rng) for _ in range(papers)))
    return np.array([audit.counts["match"] < len(audit.claims) for audit in audits])


def hasty_alarms(papers, rng, with_data):
    """How many tables that are right, but carelessly rounded, get a finding."""
    samples = (lifetimes(rng) for _ in range(papers))
    return sum(bool(audited(fit_table(x, rng, True), x if with_data else None).findings) for x in samples)


def _shifted(key, by):
    def slip(row, x, rng):
        row["printed"][key] = f"{float(row['printed'][key]) + by:.2f}"

    return slip


def _likelihood_too_high(row, x, rng):
    for key, by in (("minus_loglik", -0.5), ("aic", -1), ("bic", -1)):
        _shifted(key, by)(row, x, rng)


def _in_an_estimate(change):
    def slip(row, x, rng):
        name = list(row["estimates"])[-1]
        estimate, error = row["estimates"][name].split()
        row["estimates"][name] = f"{change(float(estimate), float(error[1:-1])):.4g} {error}"

    return slip


# Each with whether the audit has the data, and the words by which it should name the slip.
FIT_SLIPS = {
    "AIC 2 too small": (_shifted("aic", -2), True, "AIC is computed with k ="),
    "AIC 2 too small, no data": (_shifted("aic", -2), False, "AIC is computed with k ="),
    "-log L 1 too large, no data": (_shifted("minus_loglik", 1), False, "do not agree"),
    "likelihood 0.5 above the maximum": (_likelihood_too_high, True, "above the maximum"),
    "search stopped 0.5 short": (
        lambda row, x, rng: row.update(fitted_row(row["family"], x, rng, short=0.5)),
        True,
        "not the maximum",
    ),
    "estimate one standard error off": (
        _in_an_estimate(lambda v, se: v + se),
        True,
        "do not give the likelihood",
    ),
    "reciprocal of an estimate": (_in_an_estimate(lambda v, se: 1 / v), True, "reciprocal"),
    "one observation mistyped": (None, True, "other data"),
}


def planted_in_fits(papers, rng):
    """Counts of slips planted, called wrong, rightly named, and blamed on another row as well."""
    counts = Counter()
    for name, (slip, with_data, words) in FIT_SLIPS.items():
        for _ in range(papers):
            x = lifetimes(rng)
            theirs = x.copy()
            if not slip:
                i = rng.integers(len(x))
                theirs[i] = np.round(x[i] + x.std() * rng.uniform(0.5, 2), 2)
            table = fit_table(theirs, rng)
            row = table["fits"][rng.integers(len(MODELS))]
            if slip:
                slip(row, x, rng)
            wrong = [
                claim for claim in audited(table, x if with_data else None).claims if claim.verdict in WRONG
            ]
            own = [claim for claim in wrong if not slip or f"/{row['id']}/" in claim.id]
            counts[name, "planted"] += 1
            counts[name, "wrong"] += bool(own)
            counts[name, "named"] += any(words in claim.cause for claim in own)
            counts[name, "spilt"] += len(own) < len(wrong)
            if not slip:
                change = f"observation {x[i]:.10g} is entered as"
                counts[name, "found"] += any(change in claim.cause for claim in own)
    return counts
