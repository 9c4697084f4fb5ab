"""The functions that set a model beside data, against textbook formulas, scipy.stats and quadrature."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from lifepick.data.lifedata import LifeData
from lifepick.expressions.language import ExpressionError, Scope
from lifepick.expressions.values import Undefined
from lifepick.papers.engine import Engine
from lifepick.papers.vocabulary import vocabulary

X = np.round(np.random.default_rng(5).weibull(1.7, 30) * 40, 0) + 1  # rounded, so that there are ties
TWIN = stats.weibull_min(1.5, scale=45)
FAILED = np.arange(30) % 3 > 0


def evaluate(source, x=X):
    return Scope({**vocabulary(Engine(1, 0)), "x": x}).defining({"d": "weibull(1.5, 45)"}).evaluate(source)


def textbook(u):
    u, n = np.sort(u), len(u)
    odd = 2 * np.arange(1, n + 1) - 1
    return np.sum((u - odd / (2 * n)) ** 2) + 1 / (12 * n), -n - odd @ np.log(u * (1 - u[::-1])) / n


@pytest.mark.parametrize("x", [X, LifeData.from_times(X)])
def test_distances_from_complete_data(x):
    assert evaluate("ks(d, x)", x) == approx(stats.kstest(X, TWIN.cdf).statistic)
    assert evaluate("cramer_von_mises(d, x)", x) == approx(stats.cramervonmises(X, TWIN.cdf).statistic)
    assert evaluate("anderson_darling(d, x)", x) == approx(textbook(TWIN.cdf(X))[1])
    w, a = textbook(special.ndtr(stats.zscore(special.ndtri(TWIN.cdf(X)), ddof=1)))
    assert evaluate("w_star(d, x)", x) == approx(w * (1 + 0.5 / 30))
    assert evaluate("a_star(d, x)", x) == approx(a * (1 + 0.75 / 30 + 2.25 / 900))


@pytest.mark.parametrize("failed", [FAILED, X < 50])
def test_distances_from_censored_data_are_integrals_against_kaplan_meier(failed):
    data, estimate = LifeData.from_times(X, failed), stats.ecdf(stats.CensoredData.right_censored(X, ~failed))
    top = 1 if failed[X.max() == X].all() else TWIN.cdf(X.max())
    u = np.linspace(1e-9, top - 1e-9, 400_001)
    gap = estimate.cdf.evaluate(TWIN.ppf(u)) - u
    expected = [np.abs(gap).max(), *30 * integrate.trapezoid([gap**2, gap**2 / (u * (1 - u))], u)]
    found = evaluate("[ks(d, x), cramer_von_mises(d, x), anderson_darling(d, x)]", data)
    assert found == approx(expected, rel=2e-4)
    with pytest.raises(ExpressionError, match="complete data only"):
        evaluate("a_star(d, x)", data)


def test_the_likelihood_of_every_kind_of_row():
    lower, upper = np.array([5, 9, 0, 20, 300.0]), np.array([5, np.inf, 7, 30, 310])
    data = LifeData(lower, upper, np.array([1, 2, 3, 1, 1.0]), entry=np.array([2, 0, 0, 10, 0.0]))
    chances = [TWIN.pdf(5) / TWIN.sf(2), TWIN.sf(9) ** 2, TWIN.cdf(7) ** 3]
    chances += [(TWIN.sf(20) - TWIN.sf(30)) / TWIN.sf(10), TWIN.sf(300) - TWIN.sf(310)]
    assert evaluate("loglik(d, x)", data) == approx(np.log(chances).sum(), rel=1e-12)


def test_criteria_and_errors_of_a_censored_exponential():
    data, r = LifeData.from_times(X, FAILED), 20
    mean = X.sum() / r
    deviance = 2 * r * (math.log(mean) + 1)
    penalties = np.array([2, 2 + 4 / 28, math.log(30), 2 * math.log(math.log(30))])
    assert evaluate("[c(exponential, x) for c in [aic, aicc, bic, hqic]]", data) == approx(
        deviance + penalties
    )
    assert evaluate("se(exponential, x)", data) == approx([mean / math.sqrt(r)])
    assert evaluate("se(exponential, x, f=lambda d: 1 / d.scale)", data) == approx(1 / mean / math.sqrt(r))
    assert isinstance(evaluate("aicc(weibull, [1, 2, 3])"), Undefined)


@pytest.mark.parametrize(("power", "unit"), [(1, 1), (0.01, 1e9), (5, 1e-30)])
def test_errors_of_a_gamma_fit_are_from_its_closed_information(power, unit):
    x = X**power * unit
    shape, scale = evaluate("fit(gamma, x)", x).values
    trigamma = special.polygamma(1, shape)
    variances = np.array([shape, trigamma * scale**2]) / (30 * (shape * trigamma - 1))
    assert evaluate("se(gamma, x)", x) == approx(np.sqrt(variances), rel=2e-4)


def test_a_fit_on_an_edge_has_no_standard_errors():
    assert isinstance(evaluate("se(lfr, x)", X**3), Undefined)
