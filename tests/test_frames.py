"""Results as pandas tables and in notebooks."""

import subprocess
import sys

import pytest

import lifepick


def test_a_comparison_has_a_row_for_each_family():
    result = lifepick.compare([3, 5, 8, 13, 21], at=4, replications=0)
    frame, weibull = result.to_frame(), result.fits["weibull"]
    assert list(frame.index) == list(result.fits)
    assert tuple(frame.loc["weibull", ["R(4)_lower", "R(4)_upper"]]) == weibull.intervals["R(4)"]
    assert tuple(frame.loc["weibull", ["aic", "shape", "B1"]]) == (
        weibull.aic,
        weibull.parameters["shape"],
        weibull.life["B1"],
    )
    assert result.summary in result._repr_html_()


@pytest.mark.parametrize(
    ("question", "column"),
    [
        (lambda: lifepick.limits("weibull", "lognormal"), "am"),
        (lambda: lifepick.pcs("weibull", "lognormal", 10, replications=200), "simulated"),
        (lambda: lifepick.plan("weibull", "lognormal", 0.7, replications=500), "n"),
    ],
)
def test_the_other_results_have_one_row(question, column):
    result = question()
    frame = result.to_frame()
    assert frame[column].tolist() == [getattr(result, column)]
    assert not frame.map(lambda cell: isinstance(cell, dict)).any(axis=None)
    assert frame.attrs["notes"] == result.notes
    assert f"<td>{column}</td>" in result._repr_html_()


def test_pandas_is_imported_only_for_a_frame():
    code = "import sys, lifepick; lifepick.compare([1, 2, 4], replications=0)._repr_html_()\n"
    code += "sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
