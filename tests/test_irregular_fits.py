"""What compare makes of a likelihood that is unbounded, has no maximum, or peaks at a corner."""

import numpy as np
import pytest
from formula_truth import P
from pytest import approx
from scipy import optimize, special, stats

import lifepick
from lifepick.questions.comparison import rounding

OWN = {"gev": {"parameters": {"m": "real", "s": P, "k": "real"}, "cdf": "exp(-(1 + k*(x - m)/s)**(-1/k))"}}
TRUTHS = {
    "weibull3": (stats.weibull_min, (1.6, 100, 50), {}),
    "genpareto": (stats.genpareto, (-0.3, 0, 50), {"floc": 0}),
    "gev": (stats.genextreme, (-0.2, 100, 10), {}),
}
PARETO = stats.pareto(3, 0, 50).rvs(100, random_state=1)


def assert_coherent(result):
    lower, upper = zip(*((b.lower, b.upper or np.inf) for b in result.bounds.values()), strict=True)
    assert (list(lower), list(upper)) == (sorted(lower), sorted(upper))
    assert all(result.fits[name].p_rivals > 0.05 for name in result.plausible)


@pytest.mark.parametrize("name", TRUTHS)
def test_the_regular_maximum_of_an_unbounded_likelihood_is_the_fit(name):
    peer, values, fixed = TRUTHS[name]
    life = peer.rvs(*values, size=100, random_state=1)
    result = lifepick.compare(life, families=["weibull", name], define=OWN, replications=0, life=0.001)
    found, theirs = (
        result.fits[name],
        peer(*peer.fit(life, values[0], loc=values[1], scale=values[2], **fixed)),
    )
    assert (result.best, result.plausible) == (name, [name])
    assert found.loglik == approx(theirs.logpdf(life).sum(), abs=1e-5)
    assert found.distribution.median() == approx(theirs.median(), rel=1e-4)
    assert "grows without bound" in found.problem
    assert 0 < found.intervals["B0.1"][0] < theirs.ppf(0.001) < found.intervals["B0.1"][1]
    assert_coherent(result)


def test_a_family_that_a_limit_beats_is_not_plausible(tmp_path):
    result = lifepick.compare(PARETO, families="weibull,burr12", replications=0)
    assert (result.best, result.plausible) == ("weibull", [])
    assert "rule it out at 5% in favour of the Burr XII" in result.summary
    assert result.bounds["median"].family == "burr12"
    assert_coherent(result)
    result.write_report(tmp_path / "page.html")


def test_a_fit_on_an_edge_has_no_intervals_and_says_so(tmp_path):
    result = lifepick.compare(PARETO, families="pareto,lognormal", replications=99, require="B10>=51")
    found = result.fits["pareto"]
    assert found.parameters == approx(
        {"shape": 1 / np.log(PARETO / PARETO.min()).mean(), "scale": PARETO.min()}
    )
    assert (result.plausible, found.intervals, found.problem) == (["pareto"], {}, None)
    assert any("no intervals are given for the pareto" in note for note in result.notes)
    assert "the bounds assume no family" in result.warnings[0]
    assert result.bounds["B10"].family is None
    assert result.to_frame().loc["pareto", "scale"] == approx(PARETO.min())
    result.write_report(tmp_path / "page.html")
    assert "(no interval)" in (tmp_path / "page.html").read_text()


def test_a_fit_at_a_kink_has_the_intervals_of_its_profile_likelihood():
    life = stats.laplace(100, 5).rvs(41, random_state=2)
    found = lifepick.compare(life, families="laplace", replications=0).fits["laplace"]
    for end in found.intervals["B10"]:

        def loss(scale, end=end):
            return -stats.laplace.logpdf(life, end - scale * np.log(0.2), scale).sum()

        drop = found.loglik + optimize.minimize_scalar(loss, bounds=(1, 20)).fun
        assert np.sqrt(2 * drop) == approx(special.ndtri(0.975), abs=0.01)


def test_a_life_that_may_lie_before_time_0_has_no_lower_bound():
    life = stats.beta(2, 5).rvs(30, random_state=1)
    result = lifepick.compare(life, families="normal", replications=0)
    assert (result.bounds["B1"].lower, result.fits["normal"].intervals["B1"][0]) == (0, None)
    assert 0 < result.bounds["median"].lower < life.mean()


def test_rounded_times_are_not_refitted_for_a_family_with_no_rival(monkeypatch):
    calls, life = [], np.ceil(stats.weibull_min(2, 0, 20).rvs(60, random_state=3))
    monkeypatch.setattr(rounding, "unrounded_logliks", lambda *arguments: calls.append(arguments) or [])
    assert lifepick.compare(life, families="weibull", replications=0).fits["weibull"].p_rivals == 1
    assert not calls
    lifepick.compare(life, families="weibull,gamma", replications=0)
    assert calls
