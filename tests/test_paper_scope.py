"""The names that a paper file brings: its data, its families and those of --define."""

import math

import pytest

from lifepick.basics.errors import InputError
from lifepick.papers.engine import Engine
from lifepick.papers.loading import load_paper
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.uses import Use

HEAD = "format: 1\nid: p\nsections: [{id: s, where: here, claims: [{id: a, printed: 1, value: 1}]}]\n"
BY_RATE = {"parameters": {"lambda": "positive"}, "survival": "exp(-lambda * x)"}


@pytest.fixture
def value(tmp_path):
    def run(blocks, source, define=None):
        (tmp_path / "units.csv").write_text("hours,state\n1,x\n2,x\n9,o\n")
        (tmp_path / "paper.yaml").write_text(HEAD + blocks)
        paper = load_paper(tmp_path / "paper.yaml", define)
        return Recomputation(paper, Engine(1, 100)).value(Use("key", source, {}))

    return run


@pytest.mark.parametrize(
    "data",
    [
        "[1, 2, 9+]",
        "{file: units.csv, time: hours, status: state, failed: x}",
        "{lower: [1.5, 9], upper: [1.5, inf], count: [2, 1]}",
    ],
)
def test_censored_data(value, data):
    assert value(f"data: {{x: {data}}}", "fit(exponential, x).scale + len(x)") == pytest.approx(6 + 3)


@pytest.mark.parametrize(
    "data", ["[1, 0]", "[1, two]", "none.csv", "{file: units.csv, tim: 1}", "{lower: [1]}"]
)
def test_bad_data_are_refused_by_name(value, data):
    with pytest.raises(InputError, match=r"paper.yaml: data.x: "):
        value(f"data: {{x: {data}}}", "1")


def test_a_doubt_about_a_data_file_is_among_the_assumptions(tmp_path):
    (tmp_path / "units.csv").write_text(
        "hours,stress\n" + "".join(f"{k},90\n{50 * k},20\n" for k in range(1, 16))
    )
    (tmp_path / "paper.yaml").write_text(HEAD + "data: {x: units.csv}")
    [doubt] = load_paper(tmp_path / "paper.yaml").assumed
    assert "stress" in doubt


def test_the_nearest_name_wins(value):
    define = {"weibull": BY_RATE, "own": BY_RATE, "k": BY_RATE}
    blocks = "families: {own: {parameters: {s: positive}, survival: exp(-x / s)}}\ndata: {lomax: [1, 3]}\n"
    blocks += "define: {k: 5, aic(f): 7, se: 11}"
    assert value(blocks, "fit(weibull, lomax).lambda", define) == pytest.approx(0.5)
    assert value(blocks, "sf(weibull(lambda=2), 1)", define) == pytest.approx(math.exp(-2))
    assert value(blocks, "fit(own, lomax).s", define) == pytest.approx(2)
    assert value(blocks, "k + aic(1) + se", define) == 23
