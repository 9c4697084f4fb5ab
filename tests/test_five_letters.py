"""The main points of the five letters, against a separate NumPy and SciPy computation.

The simulated references come from 40,000 to 400,000 samples, fitted by other code than ours.
"""

import re
from functools import cache

import pytest

from lifepick.audit.run import audit_paper
from lifepick.audit.subjects import subjects
from lifepick.papers.engine import Engine
from lifepick.papers.loading import load_paper, shipped_papers
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.uses import sibling

REPLICATIONS = 20_000
# The claims to audit, and the tables and sections that they read. The rest of a paper would only take time.
WANTED = {
    "kantam2014": r"power/(upper-tail|appropriate|known-shape)",
    "gupta2003": r"table[1-4]|tolerance/|size/protection|experiments/good-at-20|data2/(A.|[EVzp])-[GW]E",
    "dey2010": r"table2|introduction/",
    "elsherpieny2013": r"table[1-4]|size/",
}


def part_of(name, pattern):
    paper, wanted = load_paper(name), re.compile(pattern).match
    paper.tables[:] = [table for table in paper.tables if wanted(f"table{table.number}")]
    for section in paper.sections:
        section.claims[:] = [claim for claim in section.claims if wanted(f"{section.id}/{claim.id}")]
    for finding in paper.findings:
        finding.slips.clear()
    return Recomputation(paper, Engine(1, REPLICATIONS))


@cache
def rows_of(name):
    audit = audit_paper(part_of(name, WANTED[name]), with_evidence=False)
    assert not audit.faults
    return {row.id: row for row in audit.claims}


def numbers(row):
    return [float(number) for number in row.computed.rpartition(": ")[2].split(", ")]


def share(p):
    """To five standard errors, since the reference and any critical value have their own."""
    return pytest.approx(p, abs=5 * (p * (1 - p) / REPLICATIONS) ** 0.5)


@pytest.mark.parametrize(
    ("name", "claim", "finding", "expected"),
    [
        ("kantam2014", "power/upper-tail", "wrong-tail", [pytest.approx(2.7, abs=5), share(0.910)]),
        ("kantam2014", "power/appropriate", "wrong-tail", [share(0.0611), share(0.027), share(0.0233)]),
        ("kantam2014", "power/known-shape", "wrong-tail", [share(0.0066), share(0.444)]),
        (
            "gupta2003",
            "experiments/good-at-20",
            "optimistic",
            [pytest.approx(0.6464, abs=1e-4), share(0.567)],
        ),
        ("gupta2003", "size/protection", "optimistic", [share(0.650), share(0.658), 39, 26]),
        (
            "gupta2003",
            "tolerance/protection",
            "optimistic",
            [55, share(0.661), pytest.approx(0.659, abs=1e-3)],
        ),
        ("dey2010", "table2/ASC/500", "corrected-pcs", [pytest.approx(0.923350, abs=1e-6)]),
        (
            "dey2010",
            "introduction/asymptotic-good",
            "moderate-samples",
            [pytest.approx(0.66, abs=1e-3), share(0.536), pytest.approx(0.72, abs=1e-3), share(0.651)],
        ),
    ],
)
def test_a_point_of_a_letter_has_the_right_figures(name, claim, finding, expected):
    row = rows_of(name)[claim]
    assert (row.verdict, row.finding) == ("erratum", finding)
    assert numbers(row) == expected


@pytest.mark.parametrize(
    ("name", "claim", "expected"),
    [
        ("gupta2003", "tolerance/about-right", share(0.694)),
        ("dey2012", "modified/small-samples", pytest.approx(0.057, abs=0.012)),
    ],
)
def test_what_a_letter_confirms_has_the_stated_figure(name, claim, expected):
    """Only the figure: the verdict takes more replications to decide."""
    recomputation = part_of(name, claim)
    (subject,) = subjects(recomputation.paper)
    assert recomputation.value(sibling(subject.use, "value", subject.claim.value)).value == expected


def test_the_tolerance_example_has_one_answer():
    rows = rows_of("gupta2003")
    assert {numbers(rows[f"tolerance/{claim}"])[0] for claim in ("n-weibull", "n-both", "answer")} == {55}


def test_no_value_is_worked_out_from_a_misprint():
    rows = rows_of("gupta2003")
    assert rows["data2/AS-WE"].sources == ["data2/E-WE", "data2/V-WE"]
    assert not any(rows[f"data2/{claim}"].remark for claim in ("AS-WE", "AS-GE", "p-WE", "p-GE"))


def test_the_simulated_size_for_both_families_is_21():
    assert 20 < numbers(rows_of("elsherpieny2013")["size/answer"])[0] < 21.5  # PCS 0.693 at 20, 0.706 at 21


@pytest.mark.parametrize("name", shipped_papers())
def test_what_was_tuned_fits_inside_a_sentence(name):
    for finding in load_paper(name).findings:
        for slip in finding.slips:
            assert not re.search(r"^(to|which|only) |\. |, (which|by) |[.,]$", slip.tuned)
