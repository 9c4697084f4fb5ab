"""The audit, measured. benchmarks/checker.py does the same at a larger size."""

import numpy as np
import pytest
from made_up_fits import FIT_SLIPS, careful_alarms, hasty_alarms, planted_in_fits
from made_up_papers import SLIPS, Workshop
from scipy import stats


@pytest.fixture(scope="module")
def workshop():
    return Workshop(pool=100_000, seed=3)


@pytest.fixture(scope="module")
def planted(workshop):
    return workshop.planted(25, 10_000, 50_000)


@pytest.mark.parametrize(("theirs", "ours"), [(1000, 10_000), (10_000, 2000)])
def test_false_alarms_are_no_more_common_than_promised(workshop, theirs, ours):
    papers = 200
    alarms = workshop.false_alarms(papers, theirs, ours).sum()
    assert stats.binomtest(alarms, papers, 0.01, alternative="greater").pvalue > 0.01


def test_a_paper_that_overstates_its_replications_is_caught(workshop):
    workshop.simulate_afresh(100_000)
    tables = workshop.verdicts(workshop.manuscript(500), 50_000)
    assert any(cell.verdict == "erratum" for row in tables[0] for cell in row)


@pytest.mark.parametrize("slip", SLIPS)
def test_every_slip_in_an_exact_quantity_is_caught(planted, slip):
    assert planted[slip, "exact", "caught"] == planted[slip, "exact", "planted"] > 20


@pytest.mark.parametrize(
    ("slip", "least"), [("sign", 1), ("reciprocal", 0.95), ("shifted row", 0.9), ("swapped digits", 0.3)]
)
def test_slips_in_simulated_quantities_are_caught_unless_lost_in_the_noise(planted, slip, least):
    assert planted[slip, "simulated", "caught"] >= least * planted[slip, "simulated", "planted"] > 0


def test_right_tables_of_fits_raise_no_alarm():
    rng = np.random.default_rng(5)
    assert not careful_alarms(6, rng).any()
    assert hasty_alarms(6, rng, with_data=True) == hasty_alarms(20, rng, with_data=False) == 0


def test_each_slip_in_a_table_of_fits_is_named_and_blamed_on_its_own_row():
    counts = planted_in_fits(2, np.random.default_rng(6))
    assert {slip: (counts[slip, "named"], counts[slip, "spilt"]) for slip in FIT_SLIPS} == dict.fromkeys(
        FIT_SLIPS, (2, 0)
    )
    assert counts["one observation mistyped", "found"] == 2
