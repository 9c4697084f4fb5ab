import math

import numpy as np
import pytest
import truth
from pytest import approx
from scipy import optimize, stats

from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample, Times
from lifepick.engine.fitting import NoMaximum, Status, fit, fit_batch
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution

INF = np.inf
SHAPED = ["weibull", "lognormal", "loglogistic", "genexp", "gamma"]
TEN = np.arange(1.0, 11)
SCORES = stats.norm.ppf((np.arange(8) + 0.5) / 8)
each_family = pytest.mark.parametrize("name", FAMILIES)


def between(lower, upper, count=None):
    return LifeData(*np.array([lower, upper, np.ones(len(lower)) if count is None else count], dtype=float))


def status(name, data):
    try:
        fit(FAMILIES[name], data)
    except NoMaximum as error:
        return error.status
    return Status.CONVERGED


MIXED = between([0, 2, 3, 5, 4, 9, 12], [1.5, 2, 6, 5, INF, 9, INF], [2, 1, 4, 3, 2, 1, 3])


# survreg(Surv(c(NA, 2, 3, 5, 4, 9, 12), c(1.5, 2, 6, 5, NA, 9, NA), type = "interval2") ~ 1,
#         weights = c(2, 1, 4, 3, 2, 1, 3), dist = name, control = survreg.control(rel.tolerance = 1e-13))
@pytest.mark.parametrize(
    ("name", "loglik", "intercept", "sigma"),
    [
        ("weibull", -28.64206913526, 2.07293043562, 0.83852729201),
        ("lognormal", -28.49281407955, 1.70031350464, 1.00435017302),
        ("loglogistic", -28.25690121866, 1.69875210591, 0.58019522500),
    ],
)
def test_against_survreg(name, loglik, intercept, sigma):
    found = fit(FAMILIES[name], MIXED)
    shape, scale = found.distribution.values
    assert (found.loglik, math.log(scale)) == approx((loglik, intercept), abs=1e-9)
    assert shape == approx(sigma if name == "lognormal" else 1 / sigma, rel=1e-9)


HARD = {
    "mixed": MIXED,
    "one failure among five": LifeData.from_times([13760, 13467, 12011, 7798, 7928], [0, 1, 0, 0, 0]),
    "ten among thousands": LifeData.from_times([*TEN, 11], [1] * 10 + [0], [1] * 10 + [4000]),
    "ten among a billion": LifeData.from_times([*TEN, 11], [1] * 10 + [0], [1] * 10 + [1e9]),
    "a billion long survivors": LifeData.from_times([*TEN, 1000], [1] * 10 + [0], [1] * 10 + [1e9]),
    "one failure, many just after": LifeData.from_times([0.06403, 0.06435], [1, 0], [1, 420]),
    "heavy ties": LifeData.from_times([2, 8, 9, 20, 20], [1, 1, 1, 1, 0], [1, 9, 5, 10, 75]),
    "huge counts": LifeData.from_times([1, 2, 3], [1, 1, 0], [1e12] * 3),
    "log-sd 0.01": LifeData.from_times(np.exp(0.01 * SCORES)),
    "log-sd 5": LifeData.from_times(np.exp(5 * SCORES)),
    "log-sd 5, censored": LifeData.type2(np.exp(5 * SCORES), 4),
    "gamma shape 2000, censored": LifeData.type2(stats.gamma.ppf((TEN - 0.5) / 10, 2000), 6),
    "decades": between([0, 1e-3, 1e3, 1e8], [1e-6, 1, 1e6, INF]),
    "barely apart": between([1, 2.0001], [2, 4]),
    "thousands that say little": between([0, 1, 4, 0], [1, INF, INF, 8], [1373, 1289, 23, 40]),
    **{f"intervals {w:g} wide": between(TEN, TEN * (1 + w)) for w in (1e-3, 2e-5, 1e-9, 1e-15)},
    "late outlier": LifeData.from_times([1, 2, 3, 1e12], None, [3e5, 4e5, 3e5, 1]),
    "early outlier": LifeData.from_times([1, 2, 3, 1e-12], None, [3e5, 4e5, 3e5, 1]),
}


def assert_at_maximum(name, data):
    found = fit(FAMILIES[name], data)
    loglik, distance, gain = truth.distance_to_maximum(name, found.distribution.values, data)
    assert found.loglik == approx(loglik, abs=1e-8, rel=1e-12)
    assert distance < 1e-6 and gain >= 0
    assert fit_batch(FAMILIES[name], Sample.of(data)).loglik[0] == approx(loglik, abs=1e-8, rel=1e-10)


@pytest.mark.parametrize("case", HARD)
@each_family
def test_hard_cases_reach_the_maximum(name, case):
    assert_at_maximum(name, HARD[case])


def test_almost_equal_times():
    data = LifeData.from_times(np.exp(1e-6 * SCORES))
    for name in ("weibull", "lognormal", "loglogistic", "gamma"):
        assert_at_maximum(name, data)
    assert status("genexp", data) == Status.STALLED  # its shape would be about e^1000000


@pytest.mark.parametrize("unit", [1e-100, 1e-6, 1e6, 1e100])
@each_family
def test_the_unit_of_time_does_not_matter(name, unit):
    plain = fit(FAMILIES[name], MIXED)
    scaled = fit(FAMILIES[name], between(MIXED.lower * unit, MIXED.upper * unit, MIXED.count))
    assert scaled.loglik + 5 * math.log(unit) == approx(plain.loglik, abs=1e-9)
    assert scaled.distribution.quantile([0.1, 0.9]) / unit == approx(
        plain.distribution.quantile([0.1, 0.9]), rel=1e-9
    )


def test_an_lfr_coefficient_that_underflows_is_not_reported_as_zero():
    assert status("lfr", LifeData.from_times(TEN * 1e200)) == Status.STALLED
    flat = fit(FAMILIES["lfr"], LifeData.from_times(np.array([1, 2, 30]) * 1e-200))
    assert flat.distribution.values == approx((1e200 / 11, 0))


def test_a_million_rows_with_one_gross_outlier():
    x = np.random.default_rng(1).weibull(3, 1_000_000)
    x[0] = 1e9
    y, sample = np.log(x), Sample.of(LifeData.from_times(x))
    fits = {name: fit_batch(family, sample, polish=True) for name, family in FAMILIES.items()}
    assert not any(found.status[0] for found in fits.values())
    shape = optimize.brentq(lambda k: 1 / k + y.mean() - np.average(y, weights=x**k), 0.1, 5)
    assert fits["weibull"].parameters[0][0] == approx(shape, rel=1e-9)


@pytest.mark.parametrize(
    ("data", "shaped", "lfr", "others"),
    [
        (between([1, 2], [INF, INF]), *[Status.NO_FAILURES] * 3),
        (between([0, 0], [1, 2]), *[Status.NO_SURVIVAL] * 3),
        (LifeData.from_times([3]), Status.ONE_POINT, 0, 0),
        (LifeData.from_times([3] * 5), Status.ONE_POINT, 0, 0),
        (LifeData.from_times([1, 2, 3], [0, 0, 1]), Status.ONE_POINT, 0, 0),
        (between([1, 2], [3, 4]), Status.ONE_POINT, 0, 0),
        (between([1, 2], [2, 4]), Status.ONE_POINT, 0, 0),
        (between([0, 1, 0, 2], [1, INF, 2, INF]), Status.NO_TREND, 0, 0),
        (between([0, 2], [2, INF], [3, 5]), Status.ONE_POINT, Status.RIDGE, 0),
        # The log-likelihood of lfr is 3 ln(a + b) - 6 (a + b).
        (LifeData.from_times([1, 3], [1, 0], [3, 1]), 0, Status.RIDGE, 0),
        # The same mean failure time and exposure ratio, but two distinct failure times.
        (LifeData.from_times([0.5, 1.5, 3], [1, 1, 0], [2, 2, 1]), 0, 0, 0),
    ],
)
def test_refusals_name_the_true_reason(data, shaped, lfr, others):
    assert [status(name, data) for name in FAMILIES] == [shaped] * 5 + [lfr, others, others]


@pytest.mark.parametrize("n", [100, 1e4, 1e9])
@pytest.mark.parametrize("name", SHAPED)
def test_two_inspections_are_fitted_exactly(name, n):
    for first, second, later in ((0.5, 0.51, 2), (0.5, 0.51, 100), (0.01, 0.02, 1000), (0.1, 0.9, 1.05)):
        counts = np.round(n * np.array([first, 1 - first, second, 1 - second]))
        found = fit(FAMILIES[name], between([0, 1, 0, later], [1, INF, later, INF], counts))
        assert found.distribution.cdf([1, later]) == approx([first, second], rel=1e-8)


def nasty(rng):
    """Up to six rows from any family, under any censoring, often with ties or large counts."""
    n, family = rng.integers(1, 7), FAMILIES[rng.choice(list(FAMILIES))]
    shape = math.exp(rng.uniform(-1.5, 2)) if len(family.parameters) == 2 else None
    x, c = Distribution.standard(family, shape).draw(rng, (2, n))
    if rng.random() < 0.3:
        x, c = np.ceil(2 * np.array([x, c]) / np.median(x))
    before, after = (
        x * np.exp(-rng.lognormal(-2, 1.5, n).clip(0, 8)),
        x * np.exp(rng.lognormal(-2, 1.5, n).clip(0, 8)),
    )
    kind = rng.integers(4, size=n)
    schemes = [
        (x, x),
        *((np.minimum(x, stop), np.where(x > stop, INF, x)) for stop in (c[0], x[0], c)),
        (np.where(x < c, 0, x), np.maximum(x, c)),
        (np.where(x <= c, 0, c), np.where(x <= c, c, INF)),
        (before, after),
        (np.choose(kind, [x, 0, x, before]), np.choose(kind, [x, x, INF, after])),
    ]
    counts = np.ceil(np.exp(5 * rng.random(n) ** 2)) if rng.random() < 0.4 else None
    return between(*schemes[rng.integers(len(schemes))], counts)


def padded(datasets, filler):
    lower, upper, count = (
        np.ones((6, len(datasets))),
        np.ones((6, len(datasets))),
        np.zeros((6, len(datasets))),
    )
    for column, data in enumerate(datasets):
        for whole, part in ((lower, data.lower), (upper, data.upper), (count, data.count)):
            whole[: len(part), column] = part
    exact, right, left = lower == upper, upper == INF, lower == 0
    inner = ~(exact | right | left)
    parts = ((lower, exact), (lower, right), (upper, left), (lower, inner), (upper, inner))
    return Sample(
        *(Times(x=np.where(rows & (count > 0), x, filler), weights=count * rows) for x, rows in parts)
    )


@pytest.fixture(scope="module")
def nasties():
    rng = np.random.default_rng(7)
    return [nasty(rng) for _ in range(1500)]


@each_family
def test_nasty_samples_converge_or_have_no_maximum(name, nasties):
    family = FAMILIES[name]
    quick, fine = (
        fit_batch(family, padded(nasties, 1e30)),
        fit_batch(family, padded(nasties, 1.0), polish=True),
    )
    assert (quick.status == fine.status).all()
    assert (np.isnan(fine.loglik) == (fine.status != 0)).all()
    assert quick.loglik == approx(fine.loglik, abs=1e-8, nan_ok=True)
    for column in np.flatnonzero(fine.status == Status.STALLED):
        # For a large shape genexp is a Gumbel, whose ln(shape) is about 1.3 / (the log-sd).
        assert name == "genexp"
        assert fit(FAMILIES["lognormal"], nasties[column]).distribution.values[0] < 0.003
    for column, data in enumerate(nasties[:60]):
        assert status(name, data) == fine.status[column]
        if not fine.status[column]:
            values = [float(value[column]) for value in fine.parameters]
            loglik, _, gain = truth.distance_to_maximum(name, values, data)
            assert fine.loglik[column] == approx(loglik, abs=1e-8)
            assert 0 <= gain < 1e-10


@pytest.mark.parametrize("name", ["genexp", "gamma"])
def test_no_higher_peak_where_the_likelihood_is_not_concave(name, nasties):
    family = FAMILIES[name]
    fits = fit_batch(family, padded(nasties[:80], 1.0))
    shape = np.exp(np.linspace(-4, 6, 31))[:, None, None]
    for column in np.flatnonzero(fits.status == 0):
        data = nasties[column]
        with np.errstate(all="ignore"):
            centre = fits.unit[column] - family.log_time(0.7, shape, 1.0)
            scale = np.exp(centre + np.sinh(np.linspace(-4, 4, 61))[:, None])
            twin = family.to_scipy(stats, shape, scale)
            mass = np.where(data.is_exact, twin.pdf(data.lower), twin.cdf(data.upper) - twin.cdf(data.lower))
            assert np.nanmax(np.log(mass) @ data.count) <= fits.loglik[column] + 1e-8


@pytest.mark.parametrize(("n", "failures"), [(5, 5), (20, 6), (100, 100), (1000, 500), (1000, 1000)])
def test_batch_fits_agree_with_polished_ones(n, failures):
    rng = np.random.default_rng(2)
    truths = [Distribution.standard(FAMILIES[name], shape) for name in [*SHAPED, "lfr"] for shape in (0.4, 3)]
    sample = Sample.type2(np.hstack([d.draw_log_order_statistics(rng, n, failures, 20) for d in truths]), n)
    for family in FAMILIES.values():
        assert np.abs(fit_batch(family, sample).loglik - fit_batch(family, sample, True).loglik).max() < 1e-8


def test_batch_fits_keep_their_digits_at_a_huge_genexp_shape():
    narrow = Distribution.standard(FAMILIES["weibull"], 500)
    sample = Sample(Times(y=narrow.draw_log(np.random.default_rng(8), (90, 1000))))
    quick, fine = (fit_batch(FAMILIES["genexp"], sample, polish).loglik for polish in (False, True))
    assert np.isfinite(fine).mean() > 0.9
    assert quick == approx(fine, abs=1e-9, nan_ok=True)


@pytest.mark.parametrize(
    ("true", "shape", "reach"),
    [("weibull", 0.5, 8), ("weibull", 3, 1.2), ("lognormal", 0.1, 2), ("gamma", 900, 3)],
)
@each_family
def test_randomly_censored_batches_reach_the_maximum(name, true, shape, reach):
    rng, true = np.random.default_rng(6), Distribution.standard(FAMILIES[true], shape)
    x, withdrawn = true.draw(rng, (60, 100)), reach * true.quantile(0.5) * rng.random((60, 100))
    x, failed = np.minimum(x, withdrawn), 1.0 * (x <= withdrawn)
    fits = fit_batch(FAMILIES[name], Sample(Times(x=x, weights=failed), Times(x=x, weights=1 - failed)))
    assert not fits.status.any()
    for column in range(0, 100, 5):
        alone = fit(FAMILIES[name], LifeData.from_times(x[:, column], failed[:, column]))
        assert fits.loglik[column] == approx(alone.loglik, abs=1e-9)


@each_family
def test_a_fit_does_not_depend_on_its_companions(name):
    # Two failure times and up to a billion survivors. Some genexp fits overflow beside the others.
    rng = np.random.default_rng(0)
    failed = Times(x=np.exp(-rng.random((2, 100)) * 10 ** rng.uniform(-3, 1, 100)))
    survivors = Times(x=np.ones((1, 100)), weights=np.ceil(10 ** rng.uniform(0, 9, (1, 100))))
    sample, family = Sample(failed, survivors), FAMILIES[name]
    alone = [fit_batch(family, sample.take(np.array([column]))).loglik[0] for column in range(100)]
    assert fit_batch(family, sample).loglik == approx(alone, abs=1e-8, nan_ok=True)
    assert np.isnan(alone).sum() <= (10 if name == "genexp" else 0)


def test_a_nan_in_one_replicate_leaves_the_others_alone():
    theta, times = np.array([[0, 0], [-30, np.nan]]), Times(x=np.ones((1, 2)))
    assert FAMILIES["genexp"].exact_jet(theta, times)[1][0] == approx(-29, rel=1e-12)
