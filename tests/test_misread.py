"""The rule of evidence, measured. benchmarks/readings.py does the same at a larger size, with other seeds."""

from misread_tables import DAMAGES, catches, false_accusations, stopped_short, with_a_slip


def test_at_most_one_misread_paper_in_a_hundred_draws_an_accusation():
    counts = false_accusations(8)
    assert sum(counts[damage.__name__, "accused"] for damage in DAMAGES) <= 0.01 * 8 * len(DAMAGES)
    # Each damage must reach the audit. It cannot always: a table without estimates has no parametrisation.
    assert all(counts[damage.__name__, "question"] >= 3 for damage in DAMAGES)


def test_slips_in_rightly_read_tables_are_still_caught():
    slips, short = catches(with_a_slip, 50), catches(stopped_short, 10)
    assert slips["caught"] + short["caught"] >= 0.95 * 60
    assert slips["spilt"] == short["spilt"] == 0
