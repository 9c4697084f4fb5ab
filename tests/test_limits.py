"""What a paper may ask for. The refusals here are counted or priced, never timed."""

import math

import pytest

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.cli import main
from lifepick.expressions import limits
from lifepick.expressions.language import Scope
from lifepick.expressions.limits import Budget, TooCostly
from lifepick.papers import cost
from lifepick.papers.calculus import MATHEMATICS
from lifepick.papers.cost import Metered, check_cost
from lifepick.papers.loading import load_paper, paper_from
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.uses import Use

SIMULATED = {"define": {"T": "simulate_T(weibull(2), weibull, gamma, 5)"}}


def with_claim(value, **more):
    section = {"id": "s", "where": "", "claims": [{"id": "a", "printed": "1", "value": value}]}
    return paper_from({"format": "1", "id": "p", "sections": [section], **more}, "p.yaml")


def with_tables(value, rows, columns, count=1):
    axes = [
        [{"name": name, "values": [str(i + 2) for i in range(size)]}]
        for name, size in (("i", rows), ("j", columns))
    ]
    tables = [{"number": str(k), "rows": axes[0], "columns": axes[1], "value": value} for k in range(count)]
    return paper_from({"format": "1", "id": "p", "tables": tables}, "p.yaml")


def doubling(step):
    return {"define": {"a0": "[1, 2]", **{f"a{i + 1}": step.format(f"a{i}") for i in range(30)}}}


@pytest.mark.parametrize(
    ("value", "more", "cause"),
    [
        ("len([seq(1, 20000) for i in seq(1, 20000)])", {}, "lists within lists"),
        ("len(a30 + 1)", doubling("[{0}, {0}]"), "lists within lists"),
        ("len(a30)", doubling("join({0}, {0})"), "20,000 items"),
        ("len(seq(1, 20000) * sum([above(T, t) for t in seq(1, 300)]))", SIMULATED, "300 simulated"),
        ("pcs(weibull(2), gamma, 2000000)", {}, "100,000 samples of 2,000,000 units .* --allow-long"),
        ("sum(pcs(weibull(2), gamma, n) for n in seq(100, 9999))", {}, "in all"),
        ("sum(fit(gengamma, [1, 2, k]).q for k in seq(3, 19999))", {}, "in all"),
        ("mean(simulate(weibull(2), 2000, lambda x: sum([sum(abs(x - t)) for t in x])))", {}, "2,000 units"),
    ],
)
def test_too_much_is_refused_before_it_starts(value, more, cause):
    with pytest.raises(TooCostly, match=rf"p.yaml: sections\[0\].claims\[0\].value: .*{cause}"):
        check_cost(with_claim(value, **more), 100_000)


def test_steps_are_counted_through_nested_calculus(monkeypatch):
    monkeypatch.setattr(limits, "MAX_STEPS", 5000)
    nested = "root(lambda a: root(lambda b: root(lambda c: c - b, -9, 9) - a, -5, 5), -1, 2)"
    with pytest.raises(TooCostly, match="too many steps"):
        Scope(MATHEMATICS).evaluate(nested)


def test_slow_steps_and_kept_values_are_watched(monkeypatch):
    monkeypatch.setattr(limits, "_GLANCE", -1.0)
    with pytest.raises(TooCostly, match="--allow-long"):
        Scope({}, budget=Budget(seconds=-1)).evaluate("1 + 1")
    peaks = iter(range(0, 10**6, 100))
    monkeypatch.setattr(limits, "_peak_megabytes", lambda: next(peaks))
    scope = Scope({})
    assert scope.evaluate("1 + 1") == 2
    with pytest.raises(TooCostly, match="500 MB"):
        scope.evaluate("1 + 1")


def test_a_paper_is_bounded_as_a_whole():
    with pytest.raises(InputError, match="100,000 cells"):
        with_tables("1", 50, 100, count=500)
    many = with_tables("pcs(weibull(i), gamma, 100 * j)", 20, 40)
    with pytest.raises(TooCostly, match="--allow-long"):
        check_cost(many, 100_000)
    assert check_cost(many, 100) is None


def test_a_long_job_says_so_and_can_be_allowed():
    assert "minutes" in check_cost(with_claim("pcs(weibull(2), gamma, 50000)"), 100_000)
    assert "hours" in check_cost(with_claim("pcs(weibull(2), gamma, 2000000)"), 100_000, allow_long=True)
    assert "hours" in check_cost(with_claim("pcs(weibull(2), gamma, 100)"), 10**10)  # the user's own choice


def test_slow_arithmetic_can_be_allowed(monkeypatch):
    monkeypatch.setattr(limits, "_GLANCE", -1.0)
    monkeypatch.setattr(cost, "EXPRESSION_SECONDS", -1.0)
    assert check_cost(with_claim("1 + 1"), 100, allow_long=True).endswith("seconds")
    with pytest.raises(TooCostly, match="--allow-long"):
        check_cost(with_claim("1 + 1"), 100)


def test_work_that_the_rehearsal_cannot_foresee_is_refused_when_it_comes():
    value = "pcs(weibull(2), gamma, 2000000 if fit(weibull, [10, 11, 12]).shape > 9 else 5)"
    paper = with_claim(value)
    assert check_cost(paper, 100_000) is None
    with pytest.raises(TooCostly, match="2,000,000 units"):
        Recomputation(paper, Metered(1, 100_000, None, False)).value(Use("key", value, {}))


def test_audit_refuses_until_it_is_allowed(capsys, monkeypatch):
    monkeypatch.setattr(cost, "LONGEST", 1e-4)
    monkeypatch.setattr(cost, "LONG", 1e-5)
    arguments = ["audit", str(project_root() / "examples" / "paper.yaml"), "--replications", "2000"]
    assert main(arguments) == 2
    assert "--allow-long" in capsys.readouterr().err
    assert main([*arguments, "--allow-long"]) == 0
    assert "would take about" in capsys.readouterr().err


def test_honest_papers_pass():
    assert check_cost(load_paper("dey2012"), 100_000) is None
    assert Scope(MATHEMATICS).evaluate(
        "sum([sum(r) for r in [seq(1, 20000) for i in seq(1, 100)]])"
    ) == 100 * math.comb(20001, 2)
