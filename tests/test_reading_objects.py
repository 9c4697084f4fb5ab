"""Python objects follow the same rules as files."""

import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.stats import CensoredData

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.reading import ReadOptions, read_life_data

TIMES = [1.234, 450.0, 0.1 + 0.2]
UPPER = [1.234, math.inf, 0.1 + 0.2]


def as_life_data(*arguments, **beside):
    return read_life_data(*arguments, **beside).data


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (TIMES, [1, 0, 1]),
        (np.array(TIMES), np.array([True, False, True])),
        (np.array(TIMES)[:, None], ["F", "S", "F"]),
        (np.ma.array(TIMES), (1.0, 0.0, 1.0)),
        (pd.Series(TIMES, dtype="Float64"), pd.Series([False, True, False], name="censored")),
        ([1.234, "450+", 0.1 + 0.2], None),
        ({"Hours": TIMES, "event": [1, 0, 1]}, None),
        (pd.DataFrame({"id": list("abc"), "time": TIMES, "status": pd.Categorical(list("FSF"))}), None),
        (pd.DataFrame({"lower": TIMES, "upper": [1.234, None, 0.1 + 0.2]}), None),
        (np.rec.fromarrays([TIMES, [1, 0, 1]], names="time,status"), None),
    ],
)
def test_same_data_in_another_container(data, status):
    result = as_life_data(data, status=status)
    assert (result.lower.tolist(), result.upper.tolist()) == (TIMES, UPPER)


def test_counts_generators_and_options():
    assert as_life_data((t for t in TIMES), count=[1, 2, 3]).n == 6
    table = {"x": TIMES, "y": [2, 1, 2]}
    assert as_life_data(table, ReadOptions(time="x", status="y", failed=[2])).upper.tolist() == UPPER


def test_life_data_and_paths(tmp_path):
    data = LifeData.from_times(TIMES)
    assert as_life_data(data) is data
    (tmp_path / "times.txt").write_text("5\n7\n")
    assert as_life_data(tmp_path / "times.txt").lower.tolist() == [5, 7]


def test_censored_data():
    data = as_life_data(CensoredData(uncensored=[1], left=[2], right=[3], interval=[[4, 5]]))
    assert (data.lower.tolist(), data.upper.tolist()) == ([1, 0, 3, 4], [1, 2, math.inf, 5])


@pytest.mark.parametrize(
    ("data", "extra", "message"),
    [
        ([1, math.nan], {}, "row 2: the time is missing"),
        ([1, None], {}, "row 2: the time is missing"),
        ([1, 0], {}, "row 2: the time '0'"),
        (np.ma.array([1, 2], mask=[0, 1]), {}, "row 2.*masked"),
        ([1.5, True], {}, "row 2: the time 'True'"),
        (np.array([True, True]), {}, "row 1"),
        (np.array([1 + 2j]), {}, "row 1"),
        (np.array(["2024-01-02"], "datetime64[D]"), {}, "date"),
        (np.array([5], "timedelta64[D]"), {}, "timedelta"),
        (pd.Series(pd.to_timedelta([5], "h")), {}, "timedelta"),
        (np.ones((3, 2)), {}, "one-dimensional"),
        ([(5, 1), (6, 0)], {}, "one-dimensional"),
        ([], {}, "no units"),
        ({}, {}, "no units"),
        (5, {}, "not int"),
        (None, {}, "not NoneType"),
        ({1, 2}, {}, "not set"),
        ([1, 2], {"status": [1]}, "lengths differ"),
        ([1, 2], {"status": [1, math.nan]}, "row 2: the status is missing"),
        ([1, 2], {"status": [1, 2]}, "--failed"),
        (pd.Series([1, 2]), {"status": pd.Series([1, 0], index=[1, 0])}, "indexes"),
        ({"time": pd.Series([1, 2]), "status": pd.Series([1, 0], index=[1, 0])}, {}, "indexes"),
        ({"time": [1]}, {"status": [1]}, "list of times"),
        (CensoredData(uncensored=[-1, 2]), {}, "holds -1"),
    ],
)
def test_refusal_names_the_cause(data, extra, message):
    with pytest.raises(InputError, match=message):
        as_life_data(data, **extra)


def test_heavy_libraries_load_only_when_needed():
    script = (
        "import sys; from lifepick.reading import read_life_data; read_life_data([1, 2]); "
        "assert not {'pandas', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
