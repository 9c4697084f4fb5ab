"""`compare` with `by`: each group has its own parameters, and the evidence on the family is summed."""

import json

import numpy as np
import pytest
from scipy import stats

import lifepick
from lifepick.basics.files import strict_json
from lifepick.data.lifedata import LifeData
from lifepick.families import FAMILIES
from lifepick.questions.comparison.bootstrap import Design
from lifepick.questions.comparison.estimates import Fitted
from lifepick.questions.comparison.evidence import Evidence

PAIR = "weibull,lognormal"
SHARES = (np.arange(20) + 0.5) / 20
LIVES = {
    f"{volts} V": stats.lognorm(volts / 200, scale=1e6 / volts**2).ppf(SHARES)
    for volts in (80, 100, 120, 140, 160)
}
TABLE = {"time": np.concatenate(list(LIVES.values())), "volts": np.repeat(list(LIVES), 20)}


def test_five_groups_tell_apart_what_one_cannot():
    result = lifepick.compare(TABLE, by="volts", families=PAIR, replications=400, require="B10>=30")
    alone = {name: lifepick.compare(life, families=PAIR, replications=0) for name, life in LIVES.items()}
    assert list(result.groups) == list(LIVES)
    for family, fit in result.fits.items():
        assert fit.loglik == pytest.approx(sum(one.fits[family].loglik for one in alone.values()))
        assert (fit.aic, fit.bic) == pytest.approx((20 - 2 * fit.loglik, 10 * np.log(100) - 2 * fit.loglik))
        assert result.groups["80 V"].fits[family].parameters == alone["80 V"].fits[family].parameters
    assert result.plausible == ["lognormal"]
    assert len(lifepick.compare(LIVES["80 V"], families=PAIR, replications=400).plausible) == 2
    assert [result.groups[name].requirement.verdict for name in ("80 V", "160 V")] == ["shown", "refuted"]
    assert result.requirement.verdict == "refuted"
    assert "in the weakest group, 160 V" in result.summary
    assert {"n", "failures", "fits", "bounds"} <= set(json.loads(strict_json(result))["groups"]["80 V"])
    assert result.to_frame().loc[("80 V", "lognormal"), "scale"] == pytest.approx(1e6 / 80**2)


def test_a_group_without_failures_is_bounded_but_has_no_say(tmp_path):
    time, by = [*LIVES["80 V"], *[50] * 30], ["$\\hot$"] * 20 + ["<cold>"] * 30
    result = lifepick.compare(time, [1] * 20 + [0] * 30, by=by, families=PAIR, at=40, replications=0)
    alone = lifepick.compare(LIVES["80 V"], families=PAIR, replications=0)
    assert result.fits["weibull"].p_rivals == alone.fits["weibull"].p_rivals
    assert result.groups["<cold>"].bounds["R(40)"].lower == pytest.approx(0.05 ** (1 / 30))
    assert "group <cold> has no say" in " ".join(result.notes)
    result.write_report(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "The groups on one probability plot" in page
    assert "<cold>" not in page + result._repr_html_()


def test_the_summed_p_values_are_uniform_under_the_true_family():
    rng, families, tests = np.random.default_rng(1), [FAMILIES["lognormal"], FAMILIES["weibull"]], []
    for seed in range(60):
        parts = {
            name: LifeData.type2(rng.lognormal(0, shape, 12), 8).grouped()
            for name, shape in zip("abc", (0.3, 1, 2), strict=True)
        }
        groups = [Fitted.of(data, families, Design.like(data, seed, name)) for name, data in parts.items()]
        tests.append(Evidence.of(groups).test(families[0], 39))
    for values in ([test.p_fit for test in tests], [test.p_rivals for test in tests]):
        assert stats.kstest(np.array(values) - 0.5 / 40, "uniform").pvalue > 0.002
