"""Calibrated intervals, bounds and requirements, held against exact theory and plain optimisation."""

import math
import re

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifepick
from lifepick.basics.files import project_root
from lifepick.cli import main
from lifepick.data.lifedata import LifeData
from lifepick.data.samples import Sample
from lifepick.engine.fitting import fit_sample
from lifepick.engine.profile import Profile
from lifepick.families import family_named
from lifepick.questions.comparison.calibration import tail_quantiles
from lifepick.questions.comparison.quantities import Reliability, as_targets

BEARINGS = np.loadtxt(project_root() / "examples" / "bearings.csv", skiprows=3)
OWN = {
    "power": {"parameters": {"k": "positive", "rate": "positive"}, "cumulative_hazard": "rate * x**k"},
    "normal": {"parameters": {"mu": "real", "sigma": "positive"}, "cdf": "Phi((x - mu) / sigma)"},
}


def type2(life, failures):
    life = np.sort(life)
    return np.minimum(life, life[failures - 1]), np.arange(len(life)) < failures


def lawless_confidence(time, failed, fit, share, bound):
    """The exact conditional chance that `bound` is below the Weibull quantile (Lawless 1978)."""
    shape, scale = fit.parameters.values()
    a, r, t = shape * np.log(time / scale), failed.sum(), shape * np.log(scale / bound)
    z = np.linspace(0, 20, 4001)[1:]
    log_sum = special.logsumexp(np.outer(a, z), axis=0)
    weight = special.softmax((r - 2) * np.log(z) + z * a[failed].sum() - r * log_sum)
    return weight @ special.gammainc(r, -np.log1p(-share) * np.exp(np.minimum(log_sum + t * z, 700)))


@pytest.mark.parametrize(("n", "failures"), [(5, 5), (10, 10), (50, 3), (30, 12)])
def test_weibull_bounds_agree_with_lawlesss_exact_conditional_ones(n, failures):
    time, failed = type2(100 * np.random.default_rng(n).weibull(1.5, n), failures)
    result = lifepick.compare(time, failed, families="weibull", at=10, replications=2000)
    fit = result.fits["weibull"]
    for name, share in (("B1", 0.01), ("B10", 0.1), ("median", 0.5)):
        ends = result.bounds[name].lower, result.bounds[name].upper, *fit.intervals[name]
        exact = [lawless_confidence(time, failed, fit, share, end) for end in ends]
        assert exact == pytest.approx([0.95, 0.05, 0.975, 0.025], abs=0.008)
    bound = result.bounds["R(10)"]
    exact = [lawless_confidence(time, failed, fit, 1 - end, 10) for end in (bound.lower, bound.upper)]
    assert exact == pytest.approx([0.95, 0.05], abs=0.016)  # from fewer samples


@pytest.mark.parametrize("confidence", [0.8, 0.99])
def test_lognormal_intervals_are_the_exact_normal_ones(confidence):
    y, tail = np.log(BEARINGS[::4]), (1 - confidence) / 2
    fit = lifepick.compare(np.exp(y), families="lognormal", life=0.001, confidence=confidence).fits[
        "lognormal"
    ]
    t = (y.mean() - np.log(fit.intervals["B0.1"])) / stats.sem(y)
    chi2 = 6 * y.var() / np.square(fit.intervals["shape"])
    for missed in (stats.nct.sf(t, 5, -special.ndtri(0.001) * math.sqrt(6)), stats.chi2.sf(chi2, 5)):
        assert [missed[0], 1 - missed[1]] == pytest.approx([tail, tail], rel=0.3)


def test_exponential_bounds_are_the_chi_square_ones():
    time, failed = type2(BEARINGS, 3)
    bound = lifepick.compare(time, failed, families="exponential", at=5, replications=5000).bounds["R(5)"]
    exact = 5 * stats.chi2.ppf([0.95, 0.05], 6) / (2 * time.sum())
    assert -np.log([bound.lower, bound.upper]) == pytest.approx(exact, rel=0.06)


def test_a_tail_is_read_beyond_the_samples_and_never_through_a_lump():
    roots = stats.norm(0.5, 1.2).ppf(np.arange(1, 400) / 400)
    scores = np.array([-4, -1.6, 0.3, 4])
    assert tail_quantiles(roots, scores) == pytest.approx(0.5 + 1.2 * scores)
    lumpy = np.where(roots > 1.9, 2.0, roots)  # 12% of the samples share one root
    assert tail_quantiles(lumpy, np.array([1.3]))[0] > 2


SCIPY = {
    "gamma": lambda v: stats.gamma(np.exp(v[0])),
    "lomax": lambda v: stats.lomax(np.exp(v[0])),
    "burr12": lambda v: stats.burr12(*np.exp(v)),
    "expweibull": lambda v: stats.exponweib(*np.exp(v)),
}


@pytest.mark.parametrize("name", SCIPY)
def test_a_constrained_fit_under_late_entry_reaches_the_plain_optimum(name):
    rng = np.random.default_rng(1)
    life, entry = stats.burr12(1.5, 1.2).rvs(80, rng), rng.uniform(0, 0.5, 80) * (np.arange(80) % 2)
    life, entry = life[life > entry], entry[life > entry]
    time, failed = np.minimum(life, 6), life < 6
    sample = Sample.of(LifeData(time, np.where(failed, time, np.inf), np.ones(len(time)), entry=entry))
    family = family_named(name)
    profile = Profile.of(fit_sample(family, sample), sample)
    held = as_targets([Reliability(0.2)], profile.fit.unit).at(np.log([-math.log(0.8)]))

    def deviance(shapes):
        member = SCIPY[name](shapes)
        scale = 0.2 / member.isf(0.8)
        each = np.where(failed, member.logpdf(time / scale) - np.log(scale), member.logsf(time / scale))
        return member.logsf(entry / scale).sum() - each.sum()

    best = optimize.minimize(deviance, np.zeros(len(family.parameters) - 1))
    assert profile.top - profile.constrained(held).loglik[0] == pytest.approx(
        profile.fit.loglik + best.fun, abs=1e-4
    )


def test_a_formula_gets_the_intervals_of_the_tuned_family():
    fits = lifepick.compare(BEARINGS, families="weibull,power", define=OWN, at=20, replications=0).fits
    for name in ("B1", "median", "R(20)"):
        assert fits["power"].intervals[name] == pytest.approx(fits["weibull"].intervals[name], rel=1e-4)
    assert fits["power"].intervals["k"] == pytest.approx(fits["weibull"].intervals["shape"], rel=1e-4)
    assert fits["power"].distribution.sf(20) == pytest.approx(fits["weibull"].life["R(20)"])


def test_a_family_with_mass_below_zero_is_fitted_and_says_what_it_lacks(tmp_path):
    result = lifepick.compare(
        BEARINGS, families="normal,weibull", define=OWN, require="B10>=10", replications=40
    )
    normal, half = result.fits["normal"], BEARINGS.std() * math.sqrt(math.expm1(stats.chi2.ppf(0.95, 1) / 23))
    assert normal.intervals["median"] == pytest.approx(BEARINGS.mean() + np.array([-half, half]), rel=1e-4)
    assert (normal.p_fit, normal.calibration, result.fits["weibull"].calibration) == (
        None,
        "uncalibrated",
        "simulated",
    )
    assert (result.bounds["B1"].lower, result.bounds["B1"].family) == (0, "normal")
    assert "normal has mass below 0" in " ".join(result.notes)
    result.write_report(tmp_path / "page.html")


def test_a_reliability_before_the_fitted_threshold_is_bounded():
    shifted = {
        "parameters": {"k": "positive", "s": "positive", "g": "real"},
        "survival": "exp(-((x-g)/s)**k)",
    }
    result = lifepick.compare(BEARINGS, families="shifted", define={"shifted": shifted}, at=5, replications=0)
    hazard = -math.log(result.bounds["R(5)"].lower)

    def deviance(v):
        shape, scale = np.exp(v)
        return -stats.weibull_min.logpdf(BEARINGS, shape, 5 - scale * hazard ** (1 / shape), scale).sum()

    top = stats.weibull_min.logpdf(BEARINGS, *stats.weibull_min.fit(BEARINGS, 1.6, loc=15, scale=64)).sum()
    drop = top + optimize.minimize(deviance, [0.7, 4.4]).fun
    assert math.sqrt(2 * drop) == pytest.approx(special.ndtri(0.95), abs=0.03)


def test_a_family_at_its_limit_is_no_fit_but_stays_in_the_bounds():
    life = stats.weibull_min(1.15).ppf((np.arange(15) + 0.5) / 15)
    both, alone = (
        lifepick.compare(life, families=f, replications=0) for f in ("lognormal,lomax", "lognormal")
    )
    assert "exponential" in both.fits["lomax"].problem
    assert (both.fits["lomax"].parameters, both.plausible) == (None, ["lognormal"])
    assert both.bounds["B1"].family == "lomax"
    assert both.bounds["B1"].lower < alone.bounds["B1"].lower / 2


def test_a_family_stays_if_it_holds_one_that_does():
    result = lifepick.compare(BEARINGS, families="gengamma,lognormal,exponential", replications=0)
    assert result.plausible == ["lognormal", "gengamma"]
    assert result.fits["gengamma"].p_rivals == 1
    gain = result.fits["gengamma"].loglik - result.fits["exponential"].loglik
    assert result.fits["exponential"].p_rivals >= 2 * min(stats.chi2.sf(2 * gain, [1, 2]))


def test_the_bound_is_the_widest_of_the_families_at_a_stricter_level():
    result = lifepick.compare(BEARINGS, replications=0)
    own = {
        name: lifepick.compare(BEARINGS, families=name, confidence=0.955, replications=0).bounds["B1"]
        for name in result.fits
    }
    bound = result.bounds["B1"]
    assert (bound.lower, bound.upper) == pytest.approx(
        (own["weibull"].lower, max(b.upper for b in own.values())), 1e-4
    )
    assert (bound.family, bound.extrapolation, result.bounds["median"].extrapolation) == (
        "weibull",
        "early",
        None,
    )
    assert result.summary.startswith(f"With 95% confidence B1 is at least {bound.lower:.4g}, whichever")
    assert "uncalibrated" in result.summary
    assert result.disagreement.families == ["weibull", "lognormal"]
    assert lifepick.compare(BEARINGS, life=0.5, replications=0).disagreement is None


@pytest.mark.parametrize(("n", "standing"), [(12, "yes"), (40, "borderline"), (120, "no")])
def test_a_family_that_is_only_just_ruled_out_still_sets_the_bound(n, standing, capsys, tmp_path):
    np.savetxt(data := tmp_path / "data.txt", stats.lognorm(0.5).ppf((np.arange(n) + 0.5) / n))
    result = lifepick.compare(data, families="weibull,lognormal")
    assert result.borderline == ["weibull"] * (standing == "borderline")
    assert result.bounds["B1"].family == ("lognormal" if standing == "no" else "weibull")
    main(["compare", str(data), "--families", "weibull,lognormal", "--details"])
    standing = "fits badly" if result.fits["weibull"].p_fit <= 0.05 else standing
    assert re.search(rf"(?m)^  weibull .* {standing}$", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("require", "verdict", "doubt"),
    [
        ("B1 >= 2", "shown", None),
        ("B1<2", "refuted", None),
        ("b1≥40", "refuted", None),
        ("R(100)>=60%", "refuted", None),
        ("B1>=6", "undecided", "family"),
        ("B1>=14", "undecided", "both"),
        ("median>=58", "undecided", "sampling"),
    ],
)
def test_a_requirement_is_decided_by_the_bounds(require, verdict, doubt):
    result = lifepick.compare(BEARINGS, families="weibull,lognormal", require=require, replications=0)
    assert (result.requirement.verdict, result.requirement.doubt) == (verdict, doubt)
    assert list(result.requirement.units) == result.plausible
    assert f"is {verdict}" in result.summary


@pytest.mark.parametrize("factor", [0.45, 0.8, 0.97, 1.5])
def test_the_size_that_is_named_has_the_exact_power_of_an_exponential_test(factor):
    life = stats.expon.ppf((np.arange(20) + 0.5) / 20)
    required = f"median>={factor * life.mean() * math.log(2)}"
    df = 2 * lifepick.compare(life, families="exponential", require=required).requirement.units["exponential"]
    shown, refuted = factor * stats.chi2.ppf([0.95, 0.05], df)
    assert stats.chi2.sf(shown, df) + stats.chi2.cdf(refuted, df) == pytest.approx(0.8, abs=0.06)


def test_without_failures_the_bound_needs_no_family():
    result = lifepick.compare([1000], [0], [59])
    assert result.bounds["R(1000)"].lower == pytest.approx(0.05 ** (1 / 59))
    assert result.summary.startswith(
        "With 95% confidence R(1000) is at least 0.9505, whatever the distribution"
    )
    result = lifepick.compare([500, 1000], [0, 0], [100, 200], at=[800, 1001], require="R(800)>=0.99")
    assert [result.bounds[name].lower for name in ("B1", "R(800)", "R(1001)")] == pytest.approx(
        [500, 0.05**0.005, 0]
    )
    assert "299 units that all outlive 800" in result.summary
    assert lifepick.compare([800], [0], [299], require="R(800)>=0.99").requirement.verdict == "shown"


def test_late_entrants_vouch_only_for_the_ages_at_which_they_were_watched():
    fleet = {"time": [10, 20, 40], "status": [0, 0, 0], "count": [30, 20, 50], "since": [0, 10, 25]}
    bounds = lifepick.compare(fleet, entry="since", at="10,20,30").bounds
    assert [bounds[f"R({t})"].lower for t in (10, 20, 30)] == pytest.approx(
        [0.05 ** (1 / 30), 0.05 ** (1 / 20), 0]
    )


def test_one_inspection_gets_the_binomial_bound_even_if_some_family_fits():
    data = {"lower": [0, 100], "upper": [100, np.inf], "count": [3, 47]}
    result = lifepick.compare(data, families="weibull,exponential", replications=0)
    assert result.bounds["R(100)"].lower == pytest.approx(stats.binomtest(47, 50).proportion_ci(0.9).low)
    assert (result.best, result.bounds["B1"].lower) == ("exponential", 0)


def test_no_requirement_is_shown_if_no_candidate_fits(capsys, tmp_path):
    np.savetxt(
        data := tmp_path / "data.txt", np.random.default_rng(1).normal([10, 100], [1, 5], (40, 2)).ravel()
    )
    main(["compare", str(data), "--require", "B1>=0.001", "--replications", "40", "--details"])
    out = " ".join(capsys.readouterr().out.split())
    assert all(words in out for words in ("NOT TO BE TRUSTED", "is undecided", "fits badly"))
    assert " yes " not in out
    assert " borderline " not in out


def test_reliabilities_far_from_the_data_are_0_or_1():
    bounds = lifepick.compare(BEARINGS, at=[1e-30, 1e30], replications=0).bounds
    assert [(b.lower, b.upper) for b in list(bounds.values())[3:]] == [
        pytest.approx((1, 1)),
        pytest.approx((0, 0)),
    ]
    assert bounds["R(1e+30)"].extrapolation == "late"


def test_large_samples_take_the_normal_limit():
    life = np.random.default_rng(1).weibull(2, 600)
    simulated, plain = (
        lifepick.compare(life, families="weibull", replications=r).fits["weibull"] for r in (19, 0)
    )
    assert (simulated.calibration, simulated.intervals) == ("large-sample", plain.intervals)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"life": 5}, "0.05 is B5"),
        ({"life": np.linspace(0.01, 0.9, 51)}, "at most 50"),
        ({"at": "0"}, "above 0"),
        ({"at": "soon"}, "takes numbers"),
        ({"at": [np.nan]}, "finite"),
        ({"confidence": 95}, "as 0.95"),
        ({"require": "B1"}, "keep the quotes"),
        ({"require": "B100>=1"}, "percentage"),
        ({"require": "B1>=-1"}, "above 0"),
        ({"require": "R(5)>=99"}, "between 0 and 1"),
    ],
)
def test_bad_questions_are_refused_with_their_cause(options, cause):
    with pytest.raises(lifepick.InputError, match=cause):
        lifepick.compare(BEARINGS, **options)
