"""Our own errors are never charged to the authors. The right values are closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
import yaml
from auditing import HEAD, audit_of, with_claims
from scipy import stats

from lifepick.audit.run import audit_paper
from lifepick.expressions.values import Unchecked, Undefined
from lifepick.papers.engine import Engine
from lifepick.papers.fit_statistics import cramer_von_mises_p, cramer_von_mises_p_limit
from lifepick.papers.integrals import integral
from lifepick.papers.loading import paper_from
from lifepick.papers.recomputation import Recomputation

INF = math.inf


@pytest.mark.parametrize(
    ("function", "low", "high", "value"),
    [
        (stats.weibull_min(50, scale=1000).pdf, 0, INF, 1),
        (stats.lognorm(0.0005, scale=5000).pdf, 0, INF, 1),
        (stats.lognorm(0.05, scale=5e10).pdf, 0, INF, 1),
        (stats.norm(500, 1).pdf, 0, 1000, 1),
        (stats.norm(-50, 1).pdf, -INF, INF, 1),
        (stats.norm.pdf, -INF, -1, stats.norm.cdf(-1)),
        (lambda x: stats.expon.pdf(x) + stats.norm(30, 0.01).pdf(x), 0, INF, 2),
        (lambda x: x**-0.95, 0, 1, 20),
        (lambda x: (1 - x) ** -0.5, 0, 1, 2),
        (lambda x: (1 + x) ** -1.05, 0, INF, 20),
        (lambda x: abs(x - 0.3), 0, 1, 0.29),
        (lambda x: 1.0 * (x < 0.37), 0, 1, 0.37),
        (np.sin, 0, 100, 1 - math.cos(100)),
        (lambda x: np.exp(1e6 - x), 1e6, INF, 1),
        (np.square, 1, 0, -1 / 3),
    ],
)
def test_an_integral_is_within_its_own_error_estimate(function, low, high, value):
    with np.errstate(all="ignore"):
        found, error = integral(function, low, high)
    assert abs(found - value) <= error < 1e-8


@pytest.mark.parametrize(
    ("function", "high", "diverges"),
    [
        (lambda x: 1 / (1 - x), 1, True),
        (lambda x: x / (1 + x) ** 2, INF, True),
        (lambda x: np.exp(x * x), INF, True),
        (lambda x: np.sin(x) / x, INF, False),
        (lambda x: np.exp(x) * np.exp(-1.001 * x), INF, False),
        (lambda x: abs(x - 0.5) ** -0.5, 1, False),
    ],
)
def test_an_integral_that_we_cannot_do_is_not_said_to_diverge(function, high, diverges):
    with np.errstate(all="ignore"), pytest.raises(Undefined) as caught:
        integral(function, 0, high)
    assert isinstance(caught.value, Unchecked) != diverges


def claim(printed, value):
    return with_claims(f"{{id: a, printed: {printed}, value: '{value}'}}")


@pytest.mark.parametrize(
    ("printed", "value", "verdict"),
    [
        ("1.040", "integral(lambda x: pdf(weibull(20, 5000), x), 0, inf)", "erratum"),
        ("1.000", "integral(lambda x: pdf(lognormal(1e-7, 5000), x), 0, inf)", "unchecked"),
        ("1.000", "1e6 * (integral(lambda x: (1 - x)**-0.9, 0, 1) - 10) + 1", "unchecked"),
        ("0.6321", "E(exponential(1), lambda x: floor(exp(1 - x)) / max(1, 1))", "erratum"),
        ("1.000", "1 + 1e5 * (E(exponential(1), lambda x: abs(x - 1)) - 2 / exp(1))", "unchecked"),
        ("1.000", "derivative(lambda t: exp(3000 * (t - 1)) / 3000, 1)", "unchecked"),
        ("2.000", "derivative(lambda t: t**3, 1)", "erratum"),
        ("0.512", "argmax(lambda t: 2 * exp(-((t - 0.512) / 0.004)**2) - (t - 0.2)**2, 0, 1)", "unchecked"),
    ],
)
def test_a_value_accuses_only_if_its_error_is_below_the_discrepancy(printed, value, verdict):
    assert audit_of(claim(printed, value)).claims[0].verdict == verdict


def with_evidence(text, engine=Engine):
    paper = paper_from(yaml.load(text, yaml.BaseLoader), "mine")
    return audit_paper(Recomputation(paper, engine(1, 100)))


def test_a_second_route_is_claimed_only_for_what_took_one():
    assert with_evidence(claim("0.500", "cdf(weibull(2), 1)")).findings[0].evidence
    assert (
        not with_evidence(claim("0.500", "integral(lambda x: pdf(weibull(2), x), 0, 1)")).findings[0].evidence
    )


@pytest.mark.parametrize(
    "value", ["AM(normal(0, 1), gumbel)", "pcs(normal(0, 1), laplace, 20, observed=0.8)"]
)
def test_the_second_route_reaches_the_real_line(value):
    [finding] = with_evidence(claim("0.1000", value) + "replications: 100\n").findings
    assert [(trial.tried, trial.agreed) for trial in finding.evidence] == [(1, 1)]


def test_a_value_that_our_second_route_disputes_accuses_nobody():
    class Faulty(Engine):
        def _limit(self, pair):
            return replace(super()._limit(pair), am=0.2)

    text = claim("0.0906", "AM(weibull(1), lognormal)")
    assert [with_evidence(text, engine).claims[0].verdict for engine in (Engine, Faulty)] == [
        "match",
        "unchecked",
    ]


def fits(row, data="bearings"):
    audit = audit_of(HEAD + f"data: {{x: {data}}}\ntables: [{{number: 1, data: x, fits: [{row}]}}]")
    return [row.verdict for row in audit.claims]


def test_a_likelihood_above_ours_is_refuted_only_where_our_search_is_sure():
    assert fits("{id: a, family: weibull, printed: {loglik: -110.0}}") == ["erratum"]
    assert fits("{id: a, family: expweibull, printed: {loglik: -110.0}}") == ["unchecked"]


def test_a_statistic_on_the_way_to_a_limit_is_not_said_not_to_exist():
    assert fits("{id: a, family: lomax, printed: {ks: 0.3068}}") == ["unchecked"]


def test_an_end_of_the_support_may_be_rounded_past_the_first_failure():
    row = "{id: a, family: exponential2, estimates: {loc: 17.9, scale: 54.4 (11.3)}}"
    assert fits(row) == ["match", "minor", "unchecked"]


def test_a_row_may_name_a_composed_family_or_one_with_a_hyphen():
    estimates = "estimates: {a: 5.28, scale: 30.96}, printed: {loglik: -112.97}"
    assert set(fits(f"{{id: a, family: exponentiated(exponential), {estimates}}}")) <= {"match", "minor"}
    own = "bearings}\nfamilies: {Exp-E: {parameters: {a: positive, scale: positive}, "
    own += "cdf: (1 - exp(-x / scale))**a}"
    assert set(fits(f"{{id: a, family: Exp-E, {estimates}}}", own)) <= {"match", "minor"}


def test_the_cramer_von_mises_p_value():
    test = stats.cramervonmises(np.random.default_rng(1).random(17), "uniform")
    assert cramer_von_mises_p(test.statistic, 17) == pytest.approx(test.pvalue)
    assert cramer_von_mises_p_limit(0.46136, 17) == pytest.approx(
        0.05, abs=1e-5
    )  # Anderson and Darling (1952)
