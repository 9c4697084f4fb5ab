"""Modes, running clocks, units of time, and the order of the warnings."""

import numpy as np
import pytest
from test_reading_meaning import attempt, found, save, units  # noqa: F401 - `save` is a fixture

from lifepick.reading import read_life_data

# ruff: noqa: F811


def failures_by_mode(reading):
    return {name: reading.data.upper[rows].tolist() for name, rows in reading.modes.items()}


@pytest.mark.parametrize(
    ("text", "options", "expected", "modes"),
    [
        (
            "time,why / 5,wear / 6, / 7,Seal / 8,none / 9,seal",
            "",
            "5 6+ 7 8+ 9",
            {"Seal": [7, 9], "wear": [5]},
        ),
        ("time,why / 5,1 / 6,0 / 7,2", "", "5 6+ 7", {"1": [5], "2": [7]}),
        ("time,why / 5,A / 6,C / 7,Suspended", "", "5 6 7+", {"A": [5], "C": [6]}),
        ("time,why / 5,A / 6,C / 7,B", "--failed A,B", "5 6+ 7", {"A": [5], "B": [7]}),
        ("time,why / 5,A / 6,", "--status why", "5 6+", {"A": [5]}),
        ("time,status,why / 5,F,C / 6,S,C / 7,F,0 / 8,S,", "", "5 6+ 7 8+", {"0": [7], "C": [5]}),
        ("time,why,n / 0,,4 / 5,A,0 / 6,B,2 / 7,,3", "", "2*6 3*7+", {"B": [6]}),
        ("lower,upper,why / 1,5,A / 5,, / ,1,B", "", "1-5 5+ 0-1", {"A": [5], "B": [1]}),
        (
            "built,retired,why / 1971,2004,rust / 1980,2000, / 2001,,",
            "--as-of 2020",
            "33 20+ 19+",
            {"rust": [33]},
        ),
    ],
)
def test_a_column_of_modes(save, text, options, expected, modes):
    reading, said = attempt(save(text), f"--mode why {options}")
    assert (found(reading), failures_by_mode(reading), said) == (units(expected), modes, "")


def test_a_failure_without_a_mode_is_kept(save):
    reading, said = attempt(save("time,status,why / 5,1,wear / 6,1, / 7,0,"), "--mode why")
    assert failures_by_mode(reading) == {"unknown": [6], "wear": [5]}
    assert "no mode" in said
    assert failures_by_mode(read_life_data([5, 6, 7], mode=["a", None, "b"])) == {"a": [5], "b": [7]}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("time,why / 5,A / 6,C / 7,B", "--mode why", "--failed a,b"),
        ("time,cause / 5,wear / 6,seal / 7,wear", "--by cause", "--mode cause"),
        ("time,x / 5,wear / 6,suspended / 7,seal", "--by x", "--mode x"),
        ("time,status,x / 5,1,wear / 2,0,spare / 3,0,spare / 7,1,seal", "--by x", "--mode x"),
        ("time,event / 5,wear / 6,seal / 7,running", "", "--mode event"),
        ("time,status / 5,failed / 6,running / 7,", "--failed failed", "status is missing"),
        ("time,status / 5,2 / 6,1 / 7,", "--failed 2", "status is missing"),
        ("time,x / 0,0 / 5,1 / 6,0", "", "--status x"),
        ("time / 0 / 0.2 / 6", "", "write 0+; only if it failed before time 0.2, write <0.2"),
        ("machine,time / A,5 / A,9 / B,2 / B,4", "--gaps", "line 4: the clock goes back"),
        ("time / 5 / 5 / 9", "--gaps", "line 3"),
        ("time / 9000 / 9100 / 9150 / 9300 / 9320", "--gaps", "did not start at 0"),
        ("time,n / 5,2 / 9,1", "--gaps", "one event in each row"),
        ("date / 01/02/2021 / 02/03/2021", "--gaps", "--date-order"),
        ("cumulative hours / 5 / 9 / 20", "", "--gaps"),
        ("cycles / 5 / 9", "--unit years", "in cycles"),
        ("time / 5 / 9", "--unit furlongs", "--unit must be"),
    ],
)
def test_what_would_mislead_is_not_read_quietly(save, text, options, message):
    assert message in attempt(save(text), options)[1]


def test_a_planned_level_called_none_is_a_group(save):
    rows = [f"{t},1,acid" for t in range(5, 13)] + ["90,1,none"] + ["100,0,none"] * 7
    path = save(" / ".join(["time,status,bath", *rows]))
    assert "--by bath" in attempt(path)[1]
    assert attempt(path, "--by bath")[1] == ""


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("time / 0.1 / 0.3 / 0.5 / 0.9+", "", "0.1 2*0.2 0.4+"),
        ("time / 20 / 9 / 5", "", "11 4 5"),
        ("date / 44256 / 44268 / 44308", "", "12 40"),
        ("year / 1990 / 1994 / 2001", "", "4 7"),
        ("machine,time / A,5 / B,2 / A,9 / B,10", "--by machine", "5 2 4 8"),
        ("date,event / 01/03/2021,failure / 13/03/2021,failure / 02/04/2021,ok", "", "12 20+"),
    ],
)
def test_the_gaps_of_a_running_clock(save, text, options, expected):
    reading, said = attempt(save(text), f"--gaps {options}")
    assert (found(reading), said) == (units(expected), "")


@pytest.mark.parametrize(
    ("text", "options", "unit", "first"),
    [
        ("Time to failure (h) / 48 / 50", "", "hours", 48),
        ("OperatingHours / 48 / 50", "--unit d", "days", 2),
        ("time / (min) / 48 / 50", "", "minutes", 48),
        ("time / 48 km / 50 km", "", "km", 48),
        ("Seal lives (weeks) / 48, 50, 52, 57", "", "weeks", 48),
        ("time / 48 / 50", "--unit weeks", "weeks", 48),
        ("time / 48 / 50", "", None, 48),
        ("thousand hours / 48 / 50", "", None, 48),
        ("life (1000 h) / 48 / 50", "", None, 48),
        ("hours (x1000) / 48 / 50", "", None, 48),
        ("min life / 48 / 50", "", None, 48),
        ("installed,removed / 2000-01-01,2004-01-01", "", "days", 1461),
        ("installed,removed / 2000-01-01,2004-01-01", "--unit years", "years", 4),
        ("install date,failure date / 44197,44211", "--unit weeks", "weeks", 2),
        ("built,retired / 1971,2004", "--unit months", "months", 396),
    ],
)
def test_the_unit_is_named_only_where_the_file_states_it(save, text, options, unit, first):
    reading = attempt(save(text), options)[0]
    assert (reading.unit, reading.data.lower[0]) == (unit, pytest.approx(first))


def test_ties_at_the_largest_time_are_doubted_unless_others_tie_as_much():
    assert "run-outs" in read_life_data([3, 5, 8, 10, 10]).warnings[0]
    assert not read_life_data([3, 3, 5, 5, 8, 8, 10, 10]).warnings
    assert not read_life_data([3, 5, 8, 10, 10], status=[1] * 5).warnings


def test_the_doubt_that_would_move_the_answer_most_comes_first():
    rng = np.random.default_rng(1)
    time = rng.uniform(100, 200, 30)
    table = {"lower": time, "upper": time + 10}
    table |= {
        name: time * rng.uniform(0.5, 1, 30) * share for name, share in (("a", 0.1), ("b", 0.9), ("c", 0.4))
    }
    assert [warning[1] for warning in read_life_data(table).warnings] == ["b", "c", "a"]
    table |= {"cost ($)": table.pop("a"), "Repair time": table.pop("b"), "rated kW": np.rint(table.pop("c"))}
    assert not read_life_data(table).warnings


@pytest.mark.parametrize("failures", [1, 2])
def test_sudden_death_rigs_from_one_weibull_are_seldom_said_to_differ(failures):
    rng, warned = np.random.default_rng(failures), 0
    for _ in range(60):
        life = np.sort(rng.weibull(3, (6, 5)), axis=1)
        stop = life[:, [failures - 1]]
        table = {"time": np.minimum(life, stop).ravel(), "status": (life <= stop).ravel()}
        warned += bool(read_life_data(table | {"rig": np.repeat([*"UVWXYZ"], 5)}).warnings)
    assert warned <= 2
