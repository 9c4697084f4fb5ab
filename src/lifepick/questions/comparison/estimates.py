"""Each family's fit to the data, with its criteria, lives and intervals."""

import math
from contextlib import suppress

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import Fit, NoMaximum, fit_sample
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.families.tuned.linear_hazard import LinearHazard
from lifepick.numerics.arrays import Array
from lifepick.numerics.solver import ascend
from lifepick.questions.comparison.intervals import LIVES, intervals
from lifepick.questions.comparison.results import FamilyFit
from lifepick.questions.comparison.thinning import thinned

_CONTOUR_ROWS = 600
_CHUNK_ROWS = 25_000


def _quantities(member: Distribution) -> dict[str, float]:
    return {**member.parameters, **{name: float(member.quantile(share)) for name, share in LIVES.items()}}


def _refined(rough: Fit, data: LifeData) -> Fit | None:
    """From the fit to merged rows, two or three passes over all rows reach the maximum."""
    family, unit = rough.distribution.family, math.exp(rough.unit)
    chunks = [
        Sample.of(LifeData(data.lower[rows] / unit, data.upper[rows] / unit, data.count[rows]))
        for rows in (slice(start, start + _CHUNK_ROWS) for start in range(0, len(data.count), _CHUNK_ROWS))
    ]

    def objective(theta: Array, _: Sample) -> Array:
        return np.sum([family.log_likelihood(theta, chunk) for chunk in chunks], axis=0)

    tolerance = np.array([min(1e-9 * data.failures, 1e-3)])
    with np.errstate(all="ignore"):
        found = ascend(objective, chunks[0], rough.theta[:, None], tolerance, 12)
        values = tuple(float(value[0]) for value in family.natural(found.theta, np.array([rough.unit])))
    if not found.converged[0]:
        return None
    loglik = float(found.value[0] - data.count[data.is_exact].sum() * rough.unit)
    return Fit(Distribution(family, values), loglik, found.theta[:, 0], rough.unit)


def _estimate(family: Family, data: LifeData, sample: Sample, thin: Sample | None) -> FamilyFit:
    fit = rough = None
    if thin:
        with suppress(NoMaximum, InputError):  # the fit to all rows has the last word
            rough = fit_sample(family, thin)
            if len(data.count) > _CHUNK_ROWS and not isinstance(family, LinearHazard):
                fit = _refined(rough, data)
    fit = fit or fit_sample(family, sample)
    found, size = _quantities(fit.distribution), len(family.parameters)
    ends = intervals(rough, thin) if rough and thin else intervals(fit, sample)
    # The contour has the same form for merged rows, and is moved onto the estimates from all rows.
    for name, near in _quantities(rough.distribution).items() if rough else ():
        factor, (low, high) = found[name] / near if found[name] and near else 1.0, ends[name]
        ends[name] = low and low * factor, high and high * factor
    return FamilyFit(
        loglik=fit.loglik,
        parameters=fit.distribution.parameters,
        aic=2 * size - 2 * fit.loglik,
        bic=size * math.log(data.n) - 2 * fit.loglik,
        life={name: found[name] for name in LIVES},
        intervals=ends,
        _member=fit.distribution,
    )


def estimate(families: list[Family], data: LifeData) -> dict[str, FamilyFit]:
    """In order of AIC, with the families that have no fit last."""
    sample = Sample.of(data)
    thin = Sample.of(thinned(data, _CONTOUR_ROWS)) if len(data.count) > _CONTOUR_ROWS else None
    fits = {}
    for family in families:
        try:
            fits[family.name] = _estimate(family, data, sample, thin)
        except NoMaximum as error:
            fits[family.name] = FamilyFit(problem=str(error))
    # Rounded, so that families which fit equally well keep the order in which they were named.
    return dict(
        sorted(fits.items(), key=lambda item: math.inf if item[1].aic is None else round(item[1].aic, 7))
    )
