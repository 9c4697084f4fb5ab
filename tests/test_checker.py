"""The audit, measured. benchmarks/checker.py does the same at a larger size."""

import pytest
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
    alarms = workshop.false_alarms(papers, theirs, ours)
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
