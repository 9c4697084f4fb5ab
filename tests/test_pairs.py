import itertools
import json
import math

import pytest
from pytest import approx
from scipy import special

import lifepick
from lifepick.cli import main
from lifepick.families import FAMILIES

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def run(capsys):
    def command(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return command


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_limits_as_json(run):
    status, out, err = run("limits lognormal weibull --shape 2 --json")
    answer = strict(out)
    assert (status, err) == (0, "")
    assert answer["rival"] == approx({"shape": 0.5, "scale": math.e})
    assert (answer["am"], answer["av"]) == approx((1 - math.log(2 * math.pi) / 2, math.e - 2.5))
    assert answer["ks"] == lifepick.limits("lognormal", "weibull", shape=2).ks


def test_what_is_infinite_is_null_and_explained(run):
    answer = strict(run("limits loglogistic weibull --json")[1])
    assert answer["av"] is None and answer["am"] == approx(math.log(math.pi) - 1)
    answer = strict(run("limits loglogistic gamma --json")[1])
    assert [answer[key] for key in ("rival", "am", "av", "ks")] == [None] * 4
    assert "no closest rival" in run("limits loglogistic gamma")[1]
    answer = strict(run("pcs loglogistic weibull --n 20 --replications 500 --json")[1])
    assert answer["asymptotic"] is None and "AV is infinite" in answer["notes"][0]


def test_pcs_as_json(run):
    line = "pcs lognormal weibull --n 50 --replications 4000 --json --seed "
    answer, again, other = (strict(run(line + seed)[1]) for seed in "334")
    assert answer == again != other
    am, av, share = 1 - math.log(2 * math.pi) / 2, math.e - 2.5, answer["simulated"]
    assert answer["asymptotic"] == approx(special.ndtr(am * math.sqrt(50 / av)))
    assert answer["se"] == approx(math.sqrt(share * (1 - share) / 4000))
    assert share == approx(answer["asymptotic"], abs=0.04)


def test_pcs_reports_failed_fits_and_nesting():
    result = lifepick.pcs("weibull", "genexp", 2, shape=20, replications=300)
    assert result.failed and any("could not be fitted" in note for note in result.notes)
    result = lifepick.pcs("rayleigh", "lfr", 10, replications=300)
    assert result.simulated == 0 and result.ties and any("contains" in note for note in result.notes)


BAD = [
    *(f"--shape={value}" for value in ("nan", "inf", "-1", "0", "1e999", "two")),
    *(f"--observed={value}" for value in ("nan", "inf", "-0.5", "0", "1.01")),
]
BAD_FOR_PCS = [
    *(f"--n={value}" for value in (-1, 0, 1, 2.5, "nan", 10**7, 10**400)),
    *(f"--replications={value}" for value in (-1, 0, 10**11, 10**400)),
    *(f"--seed={value}" for value in (-1, 2**64 + 1, 10**400)),
    "--threshold=nan",
    "--observed=0.1",
]


@pytest.mark.parametrize(
    "line",
    [
        *(f"limits weibull gamma {option}" for option in BAD),
        *(f"pcs weibull gamma --n 10 {option}" for option in BAD + BAD_FOR_PCS),
        *(
            f"{command} {pair}"
            for command in ("limits", "pcs --n 10")
            for pair in ("weibull cauchy", "gamma Gamma")
        ),
        "limits rayleigh gamma --shape 2",
    ],
    ids=lambda line: line[:60],
)
def test_bad_input_exits_with_a_short_message(run, line):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert err.splitlines()[-1].startswith("lifepick") and len(err.splitlines()[-1]) < 260


@pytest.mark.parametrize("option", ["--shape=1e308", "--shape=1e-320", "--shape=1e-8", "--observed=1e-300"])
def test_extreme_values_are_answered_or_refused_without_warnings(run, option):
    for true, rival in list(itertools.permutations(FAMILIES, 2))[::3]:
        for command in ("limits", "pcs --n 5 --replications 3"):
            status, out, err = run(f"{command} {true} {rival} {option} --json")
            assert (status == 0 and strict(out) and not err) or (status == 2 and err and not out)


@pytest.mark.parametrize("wrong", [{"n": True}, {"n": "20"}, {"n": 20.5}, {"n": 20, "shape": 10**400}])
def test_python_arguments_are_checked(wrong):
    with pytest.raises(lifepick.InputError):
        lifepick.pcs("weibull", "gamma", **wrong)
