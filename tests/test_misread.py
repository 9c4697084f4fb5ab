"""The rule of evidence, measured. benchmarks/readings.py does the same at a larger size, with other seeds."""

from misread_tables import (
    DAMAGES,
    accused,
    another_parametrisation,
    catches,
    false_accusations,
    misread,
    stopped_short,
    with_a_slip,
)


def test_at_most_one_misread_paper_in_a_hundred_draws_an_accusation():
    counts = false_accusations(8)
    assert sum(counts[damage.__name__, "accused"] for damage in DAMAGES) <= 0.01 * 8 * len(DAMAGES)
    # Each damage must reach the audit. It cannot always: a table without estimates has no parametrisation.
    assert all(counts[damage.__name__, "question"] >= 3 for damage in DAMAGES)


def test_slips_in_rightly_read_tables_are_still_caught():
    slips, short = catches(with_a_slip, 50), catches(stopped_short, 10)
    assert slips["caught"] + short["caught"] >= 0.95 * 60
    assert slips["spilt"] == short["spilt"] == 0


def test_a_standard_error_is_not_accused_where_its_estimate_may_be_in_another_form():
    paper = misread(another_parametrisation, 6055)
    assert "40.8672 (7.1443)" in paper.text()  # the mean of a gamma of shape 1.02, whose scale is 39.97
    audit = paper.audited()
    assert not accused(audit)
    assert [question.claims for question in audit.questions] == [["table1/Gamma/se-beta"]]
