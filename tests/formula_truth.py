"""Truth for formula families: scipy.stats, and formulas taken literally in arbitrary precision."""

import mpmath as mp
import numpy as np
from scipy import optimize, stats

from lifepick.reading.definitions import defined_families

P = "positive"


def define(parameters, name="mine", **formulas):
    ranges = dict.fromkeys(parameters.split(), P) if isinstance(parameters, str) else parameters
    return defined_families({name: {"parameters": ranges, **formulas}})[name]


class _Lindley(stats.rv_continuous):
    """A mixture of an exponential and a gamma."""

    def _pdf(self, x, theta):
        return (theta * stats.expon.pdf(x, scale=1 / theta) + stats.gamma.pdf(x, 2, scale=1 / theta)) / (
            1 + theta
        )

    def _sf(self, x, theta):
        return (theta * stats.expon.sf(x, scale=1 / theta) + stats.gamma.sf(x, 2, scale=1 / theta)) / (
            1 + theta
        )

    def _cdf(self, x, theta):
        return 1 - self._sf(x, theta)


def _gengamma(mu, sigma, q):
    if q == 0:
        return stats.lognorm(sigma, scale=np.exp(mu))
    return stats.gengamma(q**-2, q / sigma, scale=np.exp(mu + sigma / q * np.log(q * q)))


_lindley = _Lindley(a=0)
SCIPY = {
    "frechet": lambda shape, scale: stats.invweibull(shape, scale=scale),
    "invgauss": lambda shape, scale: stats.invgauss(shape, scale=scale),
    "fatiguelife": lambda shape, scale: stats.fatiguelife(shape, scale=scale),
    "gompertz": lambda shape, scale: stats.gompertz(shape, scale=scale),
    "lomax": lambda shape, scale: stats.lomax(shape, scale=scale),
    "burr10": lambda shape, scale: stats.exponweib(shape, 2, scale=scale),
    "burr12": lambda c, d, scale: stats.burr12(c, d, scale=scale),
    "expweibull": lambda a, c, scale: stats.exponweib(a, c, scale=scale),
    "gengamma": _gengamma,
    "lindley": _lindley,
}


def _prentice(q, z):
    if q == 0:
        return mp.ncdf(z)
    u = mp.exp(q * z) / q**2
    lower = mp.gammainc(q**-2, 0, u, regularized=True)
    return lower if q > 0 else 1 - lower


_FUNCTIONS = {
    **{name: getattr(mp, name) for name in ("exp", "log", "sqrt", "expm1", "log1p", "pi", "erf")},
    **{name: getattr(mp, name) for name in ("sin", "cos", "tan", "asin", "atan", "sinh", "cosh", "tanh")},
    "arctan": mp.atan,
    "abs": abs,
    "Phi": mp.ncdf,
    "Gamma": mp.gamma,
    "gammainc": lambda a, u: mp.gammainc(a, 0, u, regularized=True),
    "betainc": lambda a, b, u: mp.betainc(a, b, 0, u, regularized=True),
    "prentice": _prentice,
}


def literal_cdf(family, values, x):
    """The family's formula as Python reads it, in mpmath at the precision in force."""
    model = family.model
    names = {**_FUNCTIONS, **dict(zip(family.parameters, map(mp.mpf, values), strict=True)), "x": mp.mpf(x)}
    given = eval(model.definition[model.form], {"__builtins__": {}}, names)
    return {"cdf": given, "survival": 1 - given, "cumulative_hazard": -mp.expm1(-given)}[model.form]


def literal_logs(family, values, x, digits):
    """ln f, ln F and ln S."""
    with mp.workdps(digits + 50):
        step = mp.mpf(x) * mp.mpf(10) ** -20
        before, cdf, after = (literal_cdf(family, values, x + by * step) for by in (-1, 0, 1))
        return [float(mp.log(value)) for value in ((after - before) / (2 * step), cdf, 1 - cdf)]


def log_likelihood(law, data):
    lower, upper = data.lower, data.upper
    with np.errstate(all="ignore"):
        terms = np.where(data.is_exact, law.logpdf(lower), np.log(law.sf(lower) - law.sf(upper)))
        return float(data.count @ terms - (0 if data.entry is None else data.count @ law.logsf(data.entry)))


def simplex_maximum(name, data, starts):
    real = np.array([name == "gengamma" and i != 1 for i in range(len(starts[0]))])

    def loss(theta):
        value = log_likelihood(SCIPY[name](*np.where(real, theta, np.exp(theta))), data)
        return -value if np.isfinite(value) else 1e300

    thetas = (np.where(real, start, np.log(np.abs(start) + real)) for start in starts)
    return -min(optimize.minimize(loss, theta, method="Nelder-Mead", tol=1e-6).fun for theta in thetas)
