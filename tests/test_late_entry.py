"""Units that come under observation at some age: fits, estimates and simulation."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifepick
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import NoMaximum, fit, fit_batch
from lifepick.families import family_named
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Status
from lifepick.questions.comparison.censoring import scheme_of
from lifepick.questions.comparison.goodness import distance
from lifepick.questions.comparison.nonparametric import estimated_cdf, first_age
from lifepick.questions.comparison.thinning import thinned

INF = np.inf
TRUE = Distribution(family_named("weibull"), (1.5, 1.0))
SCIPY = {
    "weibull": lambda shape, scale: (stats.weibull_min, shape, 0, scale),
    "lognormal": lambda shape, scale: (stats.lognorm, shape, 0, scale),
    "loglogistic": lambda shape, scale: (stats.fisk, shape, 0, scale),
    "gamma": lambda shape, scale: (stats.gamma, shape, 0, scale),
    "genexp": lambda shape, scale: (stats.exponweib, shape, 1, 0, scale),
    "exponential": lambda scale: (stats.expon, 0, scale),
    "rayleigh": lambda scale: (stats.rayleigh, 0, scale),
    "frechet": lambda shape, scale: (stats.invweibull, shape, 0, scale),
}


def fleet(rng, n, new=0.3, gap=None):
    """Each unit is watched for 0.8 from its entry, all the time or at inspections `gap` apart."""
    entry = rng.uniform(0.05, 1.2, n) * (rng.random(n) >= new)
    life = (entry**1.5 + rng.exponential(size=n)) ** (1 / 1.5)
    lower = life if gap is None else entry + (life - entry) // gap * gap
    failed = life < entry + 0.8
    upper = np.where(failed, lower + (gap or 0), INF)
    return LifeData(np.where(failed, lower, entry + 0.8), upper, np.ones(n), entry=entry)


def late(rows):
    entry, lower, upper = np.array(rows, float).T
    return LifeData(lower, upper, np.ones(len(rows)), entry=entry)


def scipy_loglik(name, parameters, data):
    law, *arguments = SCIPY[name](*parameters)
    exact = data.is_exact
    between = law.sf(data.lower[~exact], *arguments) - law.sf(data.upper[~exact], *arguments)
    seen = law.logpdf(data.lower[exact], *arguments).sum() + np.log(between + 1e-300).sum()
    return seen - law.logsf(data.entry, *arguments).sum()


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize(("new", "gap"), [(0.3, None), (0, 0.2)])
def test_the_fit_maximises_scipys_likelihood(name, new, gap):
    data = fleet(np.random.default_rng(1), 80, new, gap)
    found = fit(family_named(name), data)
    start = np.zeros(len(found.distribution.values))
    best = optimize.minimize(lambda z: -scipy_loglik(name, np.exp(z), data), start)
    assert found.loglik == pytest.approx(-best.fun, abs=1e-7)
    assert found.distribution.values == pytest.approx(np.exp(best.x), rel=1e-3)


def test_the_linear_failure_rate_has_zero_score():
    data = fleet(np.random.default_rng(2), 200)
    a, b = fit(family_named("lfr"), data).distribution.values
    failures = data.lower[data.is_exact]
    assert np.sum(1 / (a + b * failures)) == pytest.approx(np.sum(data.lower - data.entry))
    assert np.sum(failures / (a + b * failures)) == pytest.approx(np.sum(data.lower**2 - data.entry**2) / 2)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "loglogistic", "gamma", "genexp"])
def test_a_tail_heavier_than_paretos_has_its_supremum_on_the_boundary(name):
    times = np.exp([0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 2.5, 4])
    data = late([(1, time, time) for time in times])
    with pytest.raises(NoMaximum) as error:
        fit(family_named(name), data)
    assert error.value.status == Status.LIMIT
    if family_named(name).log_location_scale:
        supremum = stats.pareto.logpdf(times, 1 / np.log(times).mean()).sum()
    else:
        supremum = -optimize.minimize_scalar(
            lambda z: -scipy_loglik(name, (1e-8, np.exp(z)), data), bounds=(0, 9)
        ).fun
    assert error.value.best.loglik == pytest.approx(supremum, abs=1e-5)


def test_units_found_failed_at_their_first_inspection_have_no_fit():
    sample = Sample.of(late([(1, 1, 2), (3, 3, 5)]))
    assert fit_batch(TRUE.family, sample).status[0] == Status.NO_SURVIVAL


def test_the_estimate_is_that_of_r():
    # survfit(Surv(entry, time, status) ~ 1), survival 3.5
    data = late([(0, 2, 2), (0, 5, INF), (1, 3, 3), (2, 6, 6), (3, 4, 4), (4, 7, INF), (0, 3, INF)])
    times, cdf = estimated_cdf(data)
    assert 1 - cdf[np.isin(times, [2, 3, 4, 6])] == pytest.approx([0.75, 0.5625, 0.375, 0.1875])


def test_a_lone_early_failure_does_not_end_the_estimate():
    data = late([(0, 1, 1), (2, 4, 4), (3, 5, INF)])
    assert first_age(data) == 2
    assert estimated_cdf(data)[1].tolist() == [0, 0, 0.5, 0.5]


def test_turnbulls_estimate_maximises_the_truncated_likelihood():
    rows = [(0, 0, 2), (0, 1, 3), (0, 0, 1), (1, 1, 2), (1, 2, INF), (1, 3, INF), (2, 2, 3), (0, 3, INF)]
    entry, lower, upper = np.minimum(rows, 4).astype(int).T

    def minus_loglik(hazards):
        survival = np.array([1, *np.cumprod(1 - hazards), 0])
        return -np.log((survival[lower] - survival[upper]) / survival[entry]).sum()

    best = optimize.minimize(minus_loglik, np.full(3, 0.3), bounds=[(1e-6, 0.99)] * 3, tol=1e-12).x
    assert estimated_cdf(late(rows))[1] == pytest.approx(1 - np.cumprod(1 - best), abs=1e-4)


@pytest.mark.parametrize(("new", "gap"), [(0.3, None), (0, None), (0.3, 0.2)])
def test_samples_enter_and_fail_like_the_data(new, gap):
    rng = np.random.default_rng(3)
    data = fleet(rng, 4000, new, gap)
    real, drawn = Sample.of(data), scheme_of(data).draw(rng, TRUE, 4000, 30)
    assert np.all(drawn.n == 4000)
    assert np.all(drawn.entry.count == real.entry.count)
    assert drawn.entry.sum_x == pytest.approx(np.full(30, real.entry.sum_x[0]))
    assert drawn.failures.mean() == pytest.approx(data.failures, rel=0.04)
    assert np.mean(fit_batch(TRUE.family, drawn).parameters, axis=1) == pytest.approx(TRUE.values, rel=0.02)


@pytest.mark.parametrize("new", [0, 0.3])
def test_the_distance_is_small_for_the_truth_and_large_for_another_member(new):
    sample = Sample.of(fleet(np.random.default_rng(4), 3000, new))
    assert (
        distance(TRUE.family, TRUE.values, sample, True) < 3 < distance(TRUE.family, (1.5, 1.2), sample, True)
    )


def test_thinning_keeps_the_fit():
    data = fleet(np.random.default_rng(5), 20_000)
    thin = thinned(data, 400)
    assert len(thin.count) < 3000
    assert fit(TRUE.family, thin).distribution.values == pytest.approx(
        fit(TRUE.family, data).distribution.values, rel=2e-3
    )


def test_compare_allows_for_entry_throughout():
    data = fleet(np.random.default_rng(6), 60)
    times = np.ceil(data.lower * 100) / 100  # so that some tie
    result = lifepick.compare(
        times, data.is_exact, entry=data.entry, families="weibull,lognormal", replications=39
    )
    weibull = result.fits["weibull"]
    rounded = LifeData(times, np.where(data.is_exact, times, INF), data.count, entry=data.entry)
    assert weibull.loglik == pytest.approx(scipy_loglik("weibull", weibull.parameters.values(), rounded))
    assert result.read.late == np.count_nonzero(data.entry)
    assert "weibull" in result.plausible
    assert weibull.p_fit > 0.05
