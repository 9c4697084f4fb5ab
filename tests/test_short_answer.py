"""What the command prints without --details, and what the page offers."""

import json
import re
import shlex

import numpy as np
import pytest
from test_observed import HERE

import lifepick
from lifepick.cli import main
from lifepick.presenting.comparison import text

FLEETS = HERE / "fleets"
EXPECTED = json.loads((FLEETS / "expected.json").read_text())


def printed(capsys, name, options=""):
    options = [*shlex.split(options), "--families", "weibull,lognormal", "--replications", "19"]
    assert main(["compare", str(FLEETS / name), *options]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("name", EXPECTED)
def test_every_fleet_gets_at_most_25_lines(name, capsys):
    lines = printed(capsys, name, EXPECTED[name].get("options", EXPECTED[name].get("run", ""))).splitlines()
    assert len(lines) <= 25
    assert lines[0].startswith("Read ")


def test_warnings_that_have_no_room_are_counted():
    rng = np.random.default_rng(1)
    table = {"time": rng.uniform(100, 200, 30)} | {f"extra {k}": rng.uniform(1, 90, 30) for k in "abcdef"}
    result = lifepick.compare(table, replications=0, require="B10>=110")
    short, details = text.short(result), list(text.details(result))
    shown = sum(line.startswith("Warning") for line in short)
    assert len(short) <= 25
    assert f"{len(result.warnings) - shown} more warnings" in short[-1]
    assert sum(line.startswith("Warning") for line in details) == len(result.warnings) == 6


def test_times_from_dates_carry_their_unit(capsys, tmp_path):
    name, options = "requirement_in_years_ages_in_days.csv", "--as-of 2024-12-31 --require"
    out = " ".join(printed(capsys, name, f"{options} 'B10>=20' --report {tmp_path / 'page.html'}").split())
    assert re.search(r"B10 is at least \d+ days.* B10 >= 20 days is shown.* Write 30y", out)
    assert "B10 &gt;= 20 days is shown" in (tmp_path / "page.html").read_text()
    assert "B10 >= 20 years is refuted" in " ".join(
        printed(capsys, name, f"{options} 'B10>=20y' --unit years").split()
    )


def test_a_group_with_few_failures_is_not_called_the_weakest(capsys):
    out = " ".join(printed(capsys, "weakest_group_is_strongest.csv", "--by stress").split())
    assert re.search(r"in group 280, .* Less can be promised for groups? 200", out)


def test_bounds_that_cannot_be_trusted_are_not_offered(capsys, tmp_path):
    name = "no_fit_but_data_decide.csv"
    by_families = json.loads(printed(capsys, name, "--json"))["bounds"]["B10"]["lower"]
    short = printed(capsys, name, f"--report {tmp_path / 'page.html'}")
    page = (tmp_path / "page.html").read_text()
    assert f"{by_families:.4g}" in printed(capsys, name, "--details")
    assert f"{by_families:.4g}" not in short + re.sub('src="[^"]*"', "", page)
    assert "you can promise" not in page
