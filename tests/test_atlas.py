"""The atlas against closed forms, and through the workflow with a family of the user's own."""

import io
import math
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from runs import Project
from scipy import special, stats

from lifepick.engine.stopping import Design
from lifepick.families import CATALOGUE, FAMILIES, family_named
from lifepick.families.distribution import Distribution
from lifepick.presenting.atlas import atlas_page
from lifepick.questions.atlas.counts import COUNTED, count
from lifepick.questions.atlas.limits import pair_limits
from lifepick.questions.atlas.members import matched_member, truths
from lifepick.questions.atlas.table import atlas_table

GUMBEL_SPREAD = math.pi / math.sqrt(6)


@pytest.mark.parametrize(
    ("name", "spread"),
    [
        ("weibull", lambda shape, scale: GUMBEL_SPREAD / shape),
        ("lognormal", lambda shape, scale: shape),
        ("gamma", lambda shape, scale: special.polygamma(1, shape) ** 0.5),
        ("burr12", lambda c, d, scale: (special.polygamma(1, 1) + special.polygamma(1, d)) ** 0.5 / c),
        ("gengamma", lambda mu, sigma, q: sigma / q * special.polygamma(1, q**-2) ** 0.5),
    ],
)
def test_a_matched_member_has_the_spread(name, spread):
    assert spread(*matched_member(family_named(name), 0.7).values) == pytest.approx(0.7, rel=1e-4)


def test_every_shipped_family_is_a_truth_even_if_it_cannot_be_matched():
    found = {name: truths(family_named(name), [0.5, 1]) for name in (*FAMILIES, *CATALOGUE)}
    unmatched = {name: [truth.spread for truth in own] for name, own in found.items() if not own[0].matched}
    assert unmatched == {"rayleigh": [0.5], "exponential": [1], "lomax": [1]}
    assert [truth.spread for truth in found["lfr"]] == [1]  # it lies between Rayleigh and exponential


def test_limits_have_their_closed_forms_and_marks():
    weibull, lognormal, exponential, loglogistic = map(
        family_named, ("weibull", "lognormal", "exponential", "loglogistic")
    )
    (record,) = pair_limits(weibull, [weibull, lognormal, exponential], [0.5], [1.0])
    rival, inner = record["rivals"]
    shape = GUMBEL_SPREAD / 0.5
    assert rival["am"] == pytest.approx(
        math.log(GUMBEL_SPREAD * math.sqrt(2 * math.pi)) - np.euler_gamma - 0.5
    )
    b1 = stats.lognorm(0.5, scale=math.exp(-np.euler_gamma / shape)).ppf(0.01)
    assert rival["b1_ratio"] == pytest.approx(b1 / stats.weibull_min(shape).ppf(0.01), rel=1e-4)
    assert (rival["nested"], inner["nested"]) == ("", "rival in true")
    complete, censored = pair_limits(loglogistic, [weibull], [1], [1.0, 0.5])
    assert complete["rivals"][0]["av"] == math.inf > censored["rivals"][0]["av"]


def test_counts_agree_with_fits_in_closed_form_and_add_up_over_shards():
    true = Distribution.standard(family_named("lognormal"), 1)
    rivals = {family_named(name): true for name in ("exponential", "rayleigh")}
    whole, *parts = (
        count(true, rivals, Design.of(12), 1, 4200, shard)
        for shard in (range(4200), range(777), range(777, 4200))
    )
    assert (whole == sum(parts)).all()
    x = np.random.default_rng(0).lognormal(size=(12, 40_000))
    logliks = np.array(
        [
            stats.lognorm.logpdf(x, np.log(x).std(axis=0), scale=stats.gmean(x)).sum(axis=0) - 2,
            stats.expon.logpdf(x, scale=x.mean(axis=0)).sum(axis=0) - 1,
            stats.rayleigh.logpdf(x, scale=np.sqrt((x * x).mean(axis=0) / 2)).sum(axis=0) - 1,
        ]
    )
    for i, row in enumerate(whole / 4200, 1):
        lead = logliks[0] - logliks[i]
        expected = [1, np.mean(lead > -1), 0, np.mean(lead > 0), np.mean(logliks.argmax(axis=0) == i)]
        assert row == pytest.approx(expected, abs=0.03)


def test_the_approximation_is_trusted_only_on_evidence():
    pair = {"true": "a", "rival": "b", "spread": 1, "observed": 1, "am": 0.1, "av": 1.0, "failures": 0}
    pair |= dict.fromkeys(
        ("true_spread", "parameters", "nested", "closest", "ks", "b1_ratio", "units_normal", "note")
    )
    won = {25: 6915, 100: 7000, 144: 8350, 225: 9332, 400: 9772}  # the approximation is Φ(√n / 10)
    rows = [pair | dict.fromkeys(COUNTED, 0) | {"n": n, "used": 10_000, "won": w} for n, w in won.items()]
    table = atlas_table(rows, 10_000)
    assert table.normal_holds.tolist() == ["yes", "no", "undecided", "yes", "yes"]
    assert set(table.normal_from) == {225}
    quantile = stats.norm.ppf
    root = 12 + 3 * (quantile(0.9) - quantile(0.835)) / (quantile(0.9332) - quantile(0.835))
    assert set(table.units_simulated) == {math.ceil(root**2)}


CONFIG = """
papers: []
replications: 100
families:
  my_family:
    label: </script><b>mine
    parameters: {k: positive, s: positive}
    survival: exp(-(x / s)**k)
studies:
  - name: s
    pairs: [[my_family, lognormal]]
    n: [12, 20]
    shapes: [2]
    atlas: {spreads: [1], replications: 600, shard_size: 300}
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("atlas"))
    (project.folder / "config.yaml").write_text(CONFIG)
    project.rules = project.run()
    return project


def test_a_study_has_an_atlas_of_its_own_families_and_the_whole_atlas_stays_outside_the_default(project):
    assert not (project.folder / "results/atlas").exists()
    assert 'href="atlas-s.html"' in project.read("report/index.html")
    table = pd.read_csv(io.StringIO(project.read("results/s/atlas.csv")))
    assert table[["true", "rival", "n"]].values.tolist() == [
        [*pair, n] for pair in (["my_family", "lognormal"], ["lognormal", "my_family"]) for n in (12, 20)
    ]
    assert table.am[2] == pytest.approx(1 - math.log(2 * math.pi) / 2)  # the family is the Weibull
    assert table.pcs.to_numpy() == pytest.approx([0.71, 0.78, 0.69, 0.77], abs=0.07)
    assert not table.failed.any()


def test_the_page_is_offline_and_a_label_stays_text(project):
    page = project.read("report/atlas-s.html")
    assert not re.search(r"(src|href)=|url\(", page)
    assert page.count("</script>") == 1


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_draws_its_maps(project):
    browser = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={project.folder / 'browser'}"]
    address = (project.folder / "report/atlas-s.html").as_uri()
    drawn = subprocess.run(
        [*browser, "--dump-dom", address], capture_output=True, text=True, timeout=120
    ).stdout
    assert len(re.findall(r'<button title="[^"]* against [^"]*"[^>]*>\.\d\d<', drawn)) == 2


@pytest.mark.parametrize(("second", "by_aic"), [("shape=2,scale=1", "false"), ("scale=1", "true")])
def test_the_page_opens_on_aic_where_the_numbers_of_parameters_differ(project, second, by_aic):
    table = pd.read_csv(io.StringIO(project.read("results/s/atlas.csv")))
    table.loc[table.true == "lognormal", "parameters"] = second
    page = atlas_page(table, {name: name for name in table.true}, title="", seed=1, margin=0.01, file="")
    assert f'"by_aic": {by_aic}' in page
