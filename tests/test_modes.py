"""A family for each mode and bounds for the whole unit, held against R's survival and closed forms."""

import json

import numpy as np
import pytest
from scipy import stats
from test_observed import HERE, R

import lifepick
from lifepick.basics.files import strict_json

TWO_MODES = HERE / "fleets" / "by_failure_mode_blank.csv"
THREE = "weibull,lognormal,loglogistic"


def test_each_mode_agrees_with_survreg(tmp_path):
    result = lifepick.compare(TWO_MODES, mode="failure mode", families=THREE, at=900, replications=0)
    for name, fits in R["loglik_b10_median"].items():
        for family, expected in fits.items():
            fit = result.modes[name].fits[family]
            assert [fit.loglik, fit.life["B10"], fit.life["median"]] == pytest.approx(expected, rel=1e-6)
    assert [bound.mode for bound in result.bounds.values()] == ["seal", "seal", "wear", "wear"]
    assert "mode 'wear' limits it" in result.summary
    for quantity, bound in result.bounds.items():
        assert bound.lower <= min(mode.bounds[quantity].lower for mode in result.modes.values())
    record = json.loads(strict_json(result))
    assert (record["failures"], record["modes"]["wear"]["failures"], record["unit"]) == (38, 24, "hours")
    assert result.to_frame().loc[("wear", "weibull"), "shape"] == pytest.approx(4.3201, rel=1e-4)
    result.write_report(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text().count("<img") == 3


@pytest.mark.parametrize("age", [None, 50])
def test_one_mode_is_the_whole_unit(age):
    life = stats.lognorm(0.6, scale=100).ppf((np.arange(40) + 0.5) / 40)
    options = {"families": THREE, "at": 60, "age": age, "replications": 0}
    plain, one = lifepick.compare(life, **options), lifepick.compare(life, mode=["wear"] * 40, **options)
    for name, bound in plain.bounds.items():
        assert (one.bounds[name].lower, one.bounds[name].upper) == pytest.approx(
            (bound.lower, bound.upper), 3e-3
        )


@pytest.mark.parametrize("sizes", [(5, 5), (20, 4, 6), (300, 900)])
def test_exponential_modes_add_up_to_the_chi_square_bounds(sizes):
    n = sum(sizes)
    life, mode = stats.expon.ppf((np.arange(n) + 0.5) / n), np.repeat([*"ABD"[: len(sizes)]], sizes)
    mode = np.random.default_rng(1).permutation(mode)
    bound = lifepick.compare(life, mode=mode, families="exponential", at=0.2).bounds["R(0.2)"]
    missed = stats.chi2.sf(-np.log([bound.lower, bound.upper]) / 0.2 * 2 * life.sum(), 2 * n)
    assert 0.01 < missed[0] < 0.06
    assert 0.01 < 1 - missed[1] < 0.06


def test_a_mode_with_one_failure_stays_in_the_bounds():
    wear = stats.weibull_min(8, scale=100).ppf((np.arange(59) + 0.5) / 59)
    result = lifepick.compare([5, *wear], mode=["leak"] + ["wear"] * 59, at="20,150", replications=0)
    assert result.modes["wear"].bounds["R(20)"].lower > 0.999
    assert result.bounds["R(20)"].lower == pytest.approx(
        stats.binomtest(59, 60).proportion_ci(0.9).low, abs=1e-3
    )
    assert (result.bounds["B1"].lower, result.bounds["B1"].mode, result.bounds["R(150)"].lower) == (
        0,
        "leak",
        0,
    )
    assert "mode 'leak', which has too few failures for a family, limits it" in result.summary


def test_without_any_family_the_whole_unit_gets_the_distribution_free_bounds():
    result = lifepick.compare([3, 5, 9], count=[1, 1, 48], mode=["a", "b", ""], require="R(8)>=0.8")
    assert result.bounds["R(8)"].lower == pytest.approx(stats.binomtest(48, 50).proportion_ci(0.9).low)
    assert result.requirement.verdict == "shown"


def test_when_nothing_fits_a_column_of_modes_is_offered_and_then_fits():
    rng = np.random.default_rng(3)
    lives = np.array([3000 * rng.weibull(0.6, 400), 100 * rng.weibull(6, 400)])
    table = {"hours": lives.min(axis=0), "cause": np.where(lives.argmin(axis=0), "wear", "leak")}
    pooled, apart = (
        lifepick.compare(table, mode=mode, families="weibull,lognormal", replications=39)
        for mode in (None, "cause")
    )
    assert (pooled.no_candidate_fits, apart.no_candidate_fits) == (True, False)
    assert "--mode cause" in pooled._repr_html_()


@pytest.mark.parametrize(("first", "said"), [(4, "notes"), (40, "warnings")])
def test_modes_found_at_inspections_share_out_the_hazard(first, said):
    table = {
        "lower": [0, 0, 10, 10, 20],
        "upper": [10, 10, 20, 20, np.inf],
        "count": [first, first, 6, 6, 150],
    }
    result = lifepick.compare(
        table | {"why": [*"abab", ""]}, mode="why", families="exponential", replications=0
    )
    pooled = lifepick.compare(table, families="exponential", replications=0).fits["exponential"]
    for mode in result.modes.values():
        assert mode.fits["exponential"].life["B10"] == pytest.approx(2 * pooled.life["B10"], rel=0.01)
    assert "until its middle" in " ".join(getattr(result, said))
