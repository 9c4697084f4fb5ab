"""Studies and the shipped example, against the public functions."""

from pathlib import Path

import pytest
from pytest import approx

import lifepick
from lifepick.audit.run import audit_paper
from lifepick.basics.validation import validated
from lifepick.papers.engine import Engine
from lifepick.papers.loading import load_paper
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.studies import study_paper
from lifepick.pipeline.config import Config

FAMILIES = {
    "chen": {"parameters": {"a": "positive", "b": "positive"}, "cumulative_hazard": "a * expm1(x**b)"}
}


def tables(**study):
    config = validated(Config, {"families": FAMILIES, "studies": [{"name": "s", **study}]}, "config")
    paper = study_paper(config.studies[0], config.families)
    return [Recomputation(paper, Engine(1, 300)).grid(table).values for table in paper.tables]


def test_a_study_gives_what_pcs_does_under_every_rule():
    rules, member = (
        {"observed": [0.8], "until": [0.7], "removals": [[3, 0, 0, 1, 0, 0]]},
        {"a": 0.2, "b": 0.8},
    )
    found = tables(pairs=[["chen", ["Weibull", "gamma"]]], members={"chen": [member]}, n=[20], **rules)
    options = {"parameters": member, "until": 0.7, "replications": 300, "define": FAMILIES}
    tests = ({"n": 20, "observed": 0.8}, {"n": 10, "removals": rules["removals"][0]})
    for ((simulated,), (asymptotic,)), test in zip(found, tests, strict=True):
        result = lifepick.pcs("chen", "weibull,gamma", **test, **options)
        assert (simulated.value, asymptotic) == (result.simulated, approx(result.asymptotic, abs=1e-4))


def test_a_study_takes_generators_and_names_with_hyphens():
    define = {
        "families": {"my-chen": FAMILIES["chen"]},
        "generators": {"squared": {"cdf": "G**2"}},
    }
    study = {"name": "s", "pairs": [["squared(Weibull)", ["my-chen"]]], "shapes": [2], "n": [20]}
    config = validated(Config, {**define, "studies": [study]}, "config")
    paper = study_paper(config.studies[0], config.families | config.generators)
    (simulated,), _ = Recomputation(paper, Engine(1, 100)).grid(paper.tables[0]).values
    result = lifepick.pcs("squared(weibull)", "my-chen", n=20, shape=2, replications=100, define=define)
    assert simulated.value == result.simulated


def test_a_long_scheme_of_removals_fits_in_an_expression():
    scheme = [500] + [0] * 1999
    ((_, (asymptotic,), *_),) = tables(pairs=[["exponential", "rayleigh"]], removals=[scheme])
    assert asymptotic == approx(1)


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ({"pairs": [["burr12", "weibull"]], "shapes": [2]}, "members: needed for burr12"),
        ({"pairs": [["weibull", ["lognormal", "Weibull"]]]}, "weibull twice"),
        ({"members": {"gamma": [{"shape": 2}]}}, "gamma is the true family in no pair"),
        ({"members": {"weibull": [{"k": 2}]}}, "no parameter 'k'"),
        ({"removals": [[3, -1]]}, "removals"),
        ({"n": []}, "n: needed"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(study, cause):
    with pytest.raises(lifepick.InputError, match=cause):
        tables(**{"pairs": [["weibull", "lognormal"]], "n": [10], **study})


def test_the_progressive_example_has_its_one_planted_error():
    paper = load_paper(Path(__file__).parents[1] / "examples/progressive.yaml")
    audit = audit_paper(Recomputation(paper, Engine(1, 5000)))
    assert [row.id for row in audit.claims if row.verdict != "match"] == ["table1/late/likelihood"]
