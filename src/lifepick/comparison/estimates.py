"""Each family's fit to the data, with its criteria, lives and intervals."""

import math

from lifepick.comparison.intervals import LIVES, Interval, intervals
from lifepick.comparison.results import FamilyFit
from lifepick.comparison.thinning import thinned
from lifepick.distribution import Distribution
from lifepick.families import Family
from lifepick.fitting import NoMaximum, fit_sample
from lifepick.lifedata import LifeData
from lifepick.samples import Sample

_CONTOUR_ROWS = 600


def _quantities(member: Distribution) -> dict[str, float]:
    return {**member.parameters, **{name: float(member.quantile(share)) for name, share in LIVES.items()}}


def _thinned_intervals(member: Distribution, thin: Sample) -> dict[str, Interval]:
    """The contour has the same form for merged rows, and is moved onto the estimates from all rows."""
    try:
        rough = fit_sample(member.family, thin)
    except NoMaximum:
        return {}
    found, exact, near = intervals(rough, thin), _quantities(member), _quantities(rough.distribution)
    for name, (low, high) in found.items():
        factor = exact[name] / near[name] if exact[name] and near[name] else 1.0
        found[name] = (low and low * factor, high and high * factor)
    return found


def estimate(families: list[Family], data: LifeData) -> dict[str, FamilyFit]:
    """In order of AIC, with the families that have no fit last."""
    sample = Sample.of(data)
    thin = Sample.of(thinned(data, _CONTOUR_ROWS)) if len(data.count) > _CONTOUR_ROWS else None
    fits = {}
    for family in families:
        try:
            fit = fit_sample(family, sample)
        except NoMaximum as error:
            fits[family.name] = FamilyFit(problem=str(error))
            continue
        member, size = fit.distribution, len(family.parameters)
        fits[family.name] = FamilyFit(
            loglik=fit.loglik,
            parameters=member.parameters,
            aic=2 * size - 2 * fit.loglik,
            bic=size * math.log(data.n) - 2 * fit.loglik,
            life={name: value for name, value in _quantities(member).items() if name in LIVES},
            intervals=_thinned_intervals(member, thin) if thin else intervals(fit, sample),
            _member=member,
        )
    # Rounded, so that families which fit equally well keep the order in which they were named.
    return dict(
        sorted(fits.items(), key=lambda item: math.inf if item[1].aic is None else round(item[1].aic, 7))
    )
