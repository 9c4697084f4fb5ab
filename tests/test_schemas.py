"""The JSON schemas for editors are current, accept what lifepick accepts, and catch slips."""

import json
import runpy

import jsonschema
import pytest
import yaml
from runs import ROOT

FOLDER = ROOT / "workflow/schemas"
SHORT_FORMS = """
replications: 1e5
papers: dey2010, dey2012
families: {mine: {parameters: {s: [0, inf]}, cdf: 1 - exp(-x / s)}}
studies: {name: s, pairs: [[weibull, [gamma, mine]]], n: 20, atlas: yes}
datasets: [{name: d, file: d.csv, life: 0.1, read: {failed: 01, gaps: true}}]
my_own_key: 1
"""
FITS = """
format: 1
id: p
data: {times: bearings}
tables: [{number: 1, fits: [{id: W, family: weibull, printed: {aic: 231.4}}]}]
"""


def complaints(kind, text):
    schema = json.loads((FOLDER / f"{kind}.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    document = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return [error.json_path for error in jsonschema.Draft202012Validator(schema).iter_errors(document)]


def test_the_schemas_are_those_of_the_models():
    for file, text in runpy.run_path(str(FOLDER / "generate.py"))["schemas"]().items():
        assert (FOLDER / file).read_text() == text, "run `make schemas`"


def test_the_shipped_files_and_the_short_forms_are_valid():
    configs = ["config.yaml", "workflow/full-atlas.yaml", "tests/released/**/config.yaml", "examples/fam*"]
    papers = ["workflow/papers/*.yaml", "examples/p*.yaml", "tests/released/paper.yaml"]
    for kind, patterns, own in (("config", configs, SHORT_FORMS), ("paper", papers, FITS)):
        assert complaints(kind, own) == []
        for file in (file for pattern in patterns for file in ROOT.glob(pattern)):
            assert complaints(kind, file.read_text()) == [], file


@pytest.mark.parametrize(
    ("kind", "text", "place"),
    [
        ("config", "replications: 5", "$.replications"),
        ("config", "seed: many", "$.seed"),
        ("config", "datasets: [{name: d, flie: x}]", "$.datasets"),
        ("paper", FITS.replace("family", "familly"), "$.tables[0]"),
        ("paper", FITS.replace("format: 1", "format: 2"), "$.format"),
    ],
)
def test_a_slip_is_marked(kind, text, place):
    assert complaints(kind, text) == [place]
