"""Limits, simulations and plans for families on the real line, against closed forms and plain simulations."""

import math

import numpy as np
import pytest
from formula_truth import P
from pytest import approx
from scipy import integrate, optimize, stats

import lifepick
from lifepick.engine.simulation import Cell
from lifepick.engine.stopping import Design
from lifepick.expressions.language import Scope
from lifepick.families import family_named
from lifepick.families.distribution import Distribution
from lifepick.papers.engine import Engine
from lifepick.papers.vocabulary import vocabulary

PI, E = math.pi, math.e
OWN = {"mine": {"parameters": {"s": P, "m": "real"}, "support": "[-inf, inf]", "cdf": "Phi((x - m) / s)"}}


@pytest.mark.parametrize(("loc", "scale"), [(0, 1), (-3e6, 1e5)])
@pytest.mark.parametrize(
    ("true", "rival", "closest", "am", "av"),
    [
        ("normal", "laplace", (0, math.sqrt(2 / PI)), 1 / 2 + math.log(2 / PI), (PI - 3) / 2),
        ("laplace", "normal", (0, math.sqrt(2)), (math.log(PI) - 1) / 2, 1 / 4),
        ("normal", "gumbel", (-1 / 2, 1), 1 - math.log(2 * PI) / 2, E - 5 / 2),
    ],
)
def test_limits_in_closed_form(true, rival, closest, am, av, loc, scale):
    found = lifepick.limits(true, rival, parameters={"loc": loc, "scale": scale})
    assert ((found.rival["loc"] - loc) / scale, found.rival["scale"] / scale) == approx(closest, abs=1e-7)
    assert (found.am, found.av) == approx((am, av), rel=1e-7)


def test_a_kink_away_from_the_middle_of_the_rule():
    median, true = -math.log(math.log(2)), stats.gumbel_r()
    halves = ((-5, median), (median, 50))
    spread = sum(integrate.quad(lambda x: abs(x - median) * true.pdf(x), *half)[0] for half in halves)
    found = lifepick.limits("gumbel", "laplace")
    assert found.rival == approx({"loc": median, "scale": spread}, rel=1e-7)
    assert found.am == approx(math.log(2 * spread) + 1 - true.entropy(), rel=1e-7)


def test_a_censored_test_gives_the_limits_of_the_lifetime_twins():
    on_line = lifepick.limits("mine", "logistic", observed=0.6, define=OWN)
    twins = lifepick.limits("lognormal", "loglogistic", observed=0.6)
    assert (on_line.am, on_line.av, on_line.ks) == approx((twins.am, twins.av, twins.ks), rel=1e-6)


def test_what_diverges_is_said_to():
    assert "AV is infinite" in lifepick.limits("laplace", "gumbel").notes[0]
    for rival in ("weibull", "exponential2"):
        found = lifepick.limits("normal", rival)
        assert (found.rival, found.am) == (None, None)
        assert "misses times that occur" in found.notes[0]


@pytest.mark.parametrize("cdf", ["Phi((x**2 - m) / s)", "Phi((sqrt(x) - m) / s)"])
def test_a_formula_that_holds_only_above_zero_is_not_drawn_from(cdf):
    own = {"odd": {"parameters": {"m": "real", "s": P}, "cdf": cdf}}
    with pytest.raises(lifepick.InputError, match="odd has mass below 0, but is no distribution there"):
        lifepick.pcs("odd", "normal", 10, parameters="m=1,s=1", define=own)


def test_a_rival_whose_formula_overflows_far_out():
    mean, inverse_mean = math.gamma(1 - 1 / 1.2825), math.gamma(1 + 1 / 1.2825)
    scale = 1 / (inverse_mean - 1 / mean)
    found = lifepick.limits("frechet", "invgauss", shape=1.2825)
    assert found.rival == approx({"shape": mean / scale, "scale": scale}, rel=1e-7)
    assert found.am == approx(0.126333, abs=1e-6)


def test_moments_need_no_positive_times():
    normal, x = family_named("normal"), np.array([-3, 0, 2.0])
    assert Distribution(normal, (0.0, 1.0)).mean_residual_life(x) == approx(
        stats.norm.pdf(x) / stats.norm.sf(x) - x
    )
    assert Distribution(normal, (-1e6, 0.1)).variance() == approx(0.01, rel=1e-5)


def plain_share(wins):
    return approx(wins.mean(), abs=4 * math.sqrt(2 * wins.var() / len(wins)))


def normal_loglik(x):
    return stats.norm.logpdf(x, x.mean(axis=0), x.std(axis=0)).sum(axis=0)


@pytest.mark.parametrize("n", [10, 31])
def test_pcs_agrees_with_a_plain_simulation(n):
    for true, rival, peer in (("normal", "laplace", stats.norm), ("laplace", "normal", stats.laplace)):
        x = peer.rvs(size=(n, 10_000), random_state=5)
        middle = np.median(x, axis=0)
        gap = normal_loglik(x) - stats.laplace.logpdf(x, middle, np.abs(x - middle).mean(axis=0)).sum(axis=0)
        found = lifepick.pcs(true, rival, n, parameters="loc=500,scale=0.01", replications=10_000)
        assert (found.simulated, found.failed) == (plain_share(gap > 0 if true == "normal" else gap < 0), 0)


def test_a_value_below_zero_rules_out_a_family_of_lifetimes():
    x = stats.norm.rvs(2, size=(15, 10_000), random_state=6)
    with np.errstate(invalid="ignore"):
        wins = ~(normal_loglik(x) < normal_loglik(np.log(x)) - np.log(x).sum(axis=0))
    found = lifepick.pcs("normal", "lognormal", 15, parameters="loc=2", replications=10_000)
    assert (found.simulated, found.failed) == (plain_share(wins), 0)


def test_a_plan_is_that_of_the_lifetime_twins():
    on_line, twins = (
        lifepick.plan(*pair, 0.8, replications=4000)
        for pair in (("normal", "gumbel"), ("lognormal", "weibull"))
    )
    assert on_line.n_asymptotic == twins.n_asymptotic
    assert on_line.n == approx(twins.n, abs=4 * math.hypot(on_line.n_se, twins.n_se) + 1)
    with pytest.raises(lifepick.InputError, match="give --"):
        lifepick.plan("normal", "exponential", 0.8)


def evaluate(text, replications=4000):
    return Scope(vocabulary(Engine(1, replications))).evaluate(text)


@pytest.mark.parametrize(
    ("statistic", "mean"),
    [
        ("min(x)", -5 - 2 * 1.538753),
        ("fit(normal, x).scale**2", 4 * 9 / 10),
        ("fit(laplace, x).loc", -5),
        ("se(normal, x)[0]**2", 4 * 9 / 100),
        ("loglik(normal(-5, 2), x)", -10 * stats.norm(-5, 2).entropy()),
        ("quantile(fit(normal, x), 0.5)", -5),
        ("ks(normal(-5, 2), x)", stats.kstwo(10).mean()),
    ],
)
def test_any_statistic_of_values_of_either_sign(statistic, mean):
    found = evaluate(f"mean(simulate(normal(-5, 2), 10, lambda x: {statistic}))")
    assert found.value == approx(mean, abs=4 * found.se)


def test_order_statistics_and_logarithms_have_either_sign_too():
    assert evaluate("order_means(normal(), 3)") == approx(np.array([-1.5, 0, 1.5]) / math.sqrt(PI), abs=1e-9)
    gap = evaluate(
        "mean(simulate(lognormal(2), 9, lambda x: abs(fit(normal, log(x)).loc - mean(log(x)))))", 200
    )
    assert gap.value < 1e-4


def test_a_local_climb_is_what_a_loop_of_optimisers_from_the_truth_finds():
    true = Distribution(family_named("marshall_olkin(weibull)"), (3.0, 1.5, 2.0))
    cell = Cell(true, Design.of(200), local=True)
    sample = cell.design.draw(true, np.random.default_rng(7), 5)
    for x, ours in zip(sample.exact.x.T, cell.fit(true.family, sample).loglik, strict=True):

        def loss(v, x=x):
            weibull = stats.weibull_min(np.exp(v[1]), scale=np.exp(v[2]))
            return -np.sum(v[0] + weibull.logpdf(x) - 2 * np.log(1 + np.expm1(v[0]) * weibull.sf(x)))

        assert ours == approx(-optimize.minimize(loss, np.log(true.values)).fun, abs=1e-5)


def test_a_paper_may_ask_for_the_local_climb():
    engine = Engine(1, 300)
    text = "mean(simulate(expweibull(2, 1.5), 400, lambda x: fit(expweibull, x).c, search='local'))"
    assert Scope(vocabulary(engine)).evaluate(text).value == approx(1.5, abs=0.1)
    [cell] = engine.tallies
    assert cell.local and Cell.from_key(cell.key) == cell
    with pytest.raises(lifepick.InputError, match="search must be"):
        evaluate("simulate(weibull(2), 9, mean, search='near')")
