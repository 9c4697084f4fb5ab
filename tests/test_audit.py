import json
import math
import re
from pathlib import Path

import pytest
from auditing import HEAD, with_claims

from lifepick.audit.verdicts import Judge
from lifepick.basics.validation import Strict
from lifepick.cli import main
from lifepick.expressions.values import Estimate, SampleSize
from lifepick.papers import schema, tables
from lifepick.papers.engine import Engine
from lifepick.papers.fit_tables import FitRow
from lifepick.papers.loading import paper_from
from lifepick.papers.printed import Printed
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.vocabulary import vocabulary
from lifepick.presenting.tables import table_latex

EXAMPLE = Path(__file__).parents[1] / "examples" / "paper.yaml"
MANUAL = Path(__file__).parents[1] / "docs" / "paper-format.md"


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "paper.yaml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        status = main(["audit", str(path), "--json", "--replications", "2000", *options])
        out, error = capsys.readouterr()
        if status:
            return status, error
        return {row["id"]: row for row in json.loads(out)["claims"]}, json.loads(out)

    return run


@pytest.mark.parametrize(
    ("printed", "value", "verdict"),
    [
        ("0.0950", 0.09504, "match"),
        ("0.0950", 0.09506, "minor"),
        ("0.095", 0.0954, "match"),
        ("0.0950", 0.0521, "erratum"),
        ("−1.5e-3", -0.00152, "match"),
        ("0.001", 0.002, "erratum"),
        ("43", SampleSize(43.2), "match"),
        ("44", SampleSize(43.2), "match"),
        ("50", SampleSize(43.2), "erratum"),
        ("8.68", math.inf, "undefined"),
        ("inf", math.inf, "match"),
        ("weibull", "Weibull", "match"),
        ("0.53", Estimate(0.5, {"x": 0.003}, 100_000), "match"),
        ("0.55", Estimate(0.5, {"x": 0.003}, 100_000), "minor"),
        ("0.60", Estimate(0.5, {"x": 0.003}, 100_000), "erratum"),
    ],
)
def test_rules(printed, value, verdict):
    assert Judge(3.5, 10_000).printed(Printed(printed), value).verdict == verdict


@pytest.mark.parametrize(("printed", "verdict"), [("0.550", "match"), ("0.600", "erratum")])
def test_a_short_run_blames_only_what_is_beyond_doubt(printed, verdict):
    judgement = Judge(3.5, 10_000).printed(Printed(printed), Estimate(0.5, {"x": 0.011}, 2000))
    assert (judgement.verdict, judgement.decided) == (verdict, verdict == "erratum")


def test_the_example_has_its_planted_errors_and_no_others(run):
    rows, audit = run(EXAMPLE.read_text(), "--replications", "20000")
    wrong = {key: row["verdict"] for key, row in rows.items() if row["verdict"] != "match"}
    assert wrong == {"table1/3/AV": "erratum", "table1/3/n": "inherited", "text/mean": "erratum"}
    assert "two digits are swapped" in rows["table1/3/AV"]["cause"]
    assert "table1/3/AV" in rows["table1/3/n"]["cause"]
    assert audit["undecided"] == 0


def test_too_few_replications_is_said(run):
    rows, audit = run(EXAMPLE.read_text())
    assert audit["undecided"] == 3
    assert "too few replications" in rows["table1/2/PCS"]["cause"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_read_the_same(run, encoding):
    text = EXAMPLE.read_text()
    assert run(text.replace("\n", "\r\n").encode(encoding))[0] == run(text)[0]


def test_a_slip_is_a_cause_only_if_it_reproduces_the_value(run):
    finding = "findings: [{id: f, title: F, covers: ['s/*'], slips: [{what: doubled, define: {k: 4}}]}]\n"
    for printed, cause in (("0.9064", "reproduced by: doubled"), ("0.7777", "cause unknown")):
        claim = f"{{id: a, printed: {printed}, value: mean(weibull(k))}}"
        assert cause in run(with_claims(claim, more="define: {k: 2}\n" + finding))[0]["s/a"]["cause"]


def test_damage_is_never_charged_to_the_author(run):
    claims = (
        "{id: a, printed: x, as_printed: 4, value: 2, damage: lost root, corrected: sqrt(4), correction: so}",
        "{id: b, printed: '7?', value: 1}",
    )
    rows, audit = run(with_claims(*claims))
    assert [row["verdict"] for row in rows.values()] == ["unreadable", "unreadable"]
    assert not audit["findings"]


def test_a_small_error_that_changes_a_conclusion_is_not_minor(run):
    claims = (
        "{id: a, printed: 1.001, value: 0.999}",
        "{id: b, printed: above one, holds: 0.999 > 1, follows: printed('s/a') > 1}",
    )
    rows, _ = run(with_claims(*claims))
    assert [(row["verdict"], row["changes_conclusion"]) for row in rows.values()] == [
        ("erratum", True),
        ("inherited", True),
    ]


def test_a_shifted_row_is_recognised(run):
    table = """tables:
- number: 1
  rows: [{name: k, values: [2, 3]}]
  columns: [{name: x, values: [2, 3]}]
  value: x**k
  printed: |
    4.00 9.00
    4.00 9.00
"""
    assert "the row above" in run(HEAD + table)[0]["table1/3/2"]["cause"]


TABLE = "tables: [{number: 1, rows: [{name: k, values: [1]}], columns: [{name: n, values: [5, 6]}], %s}]"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", "empty"),
        ("- 1", "keys with values"),
        ("format: 2\nid: a", "format"),
        ("format: 1\nid: ../a", "id:"),
        (HEAD + "tabels: []", "did you mean 'tables'"),
        (HEAD + "id: again", "line 3"),
        (HEAD + "title: !!python/object/apply:os.getcwd []", "tags"),
        (HEAD + "title: &a x\ncitation: *a", "aliases"),
        (HEAD + "data: {x: [1, -2]}", "data.x"),
        (HEAD + TABLE % "value: k, printed: '1'", "tables[0]: printed: line 1"),
        (HEAD + TABLE % "value: k, printed: '1 one'", "table1/1/6"),
        (HEAD + TABLE % "value: 'pcs(weibull(k), lognormal, n)', printed: '0.5 0.5'", "replications"),
        (
            with_claims("{id: a, printed: 1, value: mean(weibul(2))}"),
            "claims[0].value: unknown name 'weibul'",
        ),
        (with_claims("{id: a, printed: 1, value: mean(weibull(-2))}"), "claims[0].value: weibull: shape"),
        (with_claims("{id: a, printed: 1, value: weibull(2)}"), "claims[0].value: must give one number"),
        (with_claims("{id: a, printed: '1,5', value: 1}"), "claims[0]: printed"),
        (with_claims("{id: a, printed: 1, value: 2^3}"), "**"),
        (with_claims("{id: a, printed: 1, value: printed('s/a')}"), "unknown name 'printed'"),
        (with_claims("{id: a, printed: 5, value: 1, follows: printed('s/b')}"), "claims[0].follows"),
        (with_claims("{id: a, printed: x, holds: 1}"), "comparison"),
        (with_claims("{id: a, printed: 1, value: k}", more="define: {k: k}\n"), "itself"),
    ],
)
def test_a_bad_entry_is_refused_by_name(run, text, named):
    status, error = run(text)
    assert status == 2
    assert named in error


def test_the_manuals_example_has_the_one_erratum_that_it_names(run):
    example = MANUAL.read_text(encoding="utf-8").split("```yaml")[1].split("```")[0]
    rows, _ = run(example, "--replications", "10000")
    assert [key for key, row in rows.items() if row["verdict"] != "match"] == ["table1/3/AV"]


def test_the_manual_names_every_function_and_key():
    pages = "".join(page.read_text(encoding="utf-8") for page in (MANUAL, MANUAL.with_name("expressions.md")))
    named = set(re.findall(r"`(\w+)[`(]", pages))
    records = [
        kind
        for kind in (*vars(schema).values(), *vars(tables).values(), FitRow)
        if isinstance(kind, type) and issubclass(kind, Strict)
    ]
    records = [record for record in records if record.__module__.startswith("lifepick.papers")]
    keys = {field.alias or name for record in records for name, field in record.model_fields.items()}
    assert {*vocabulary(Engine(0, 0)), *keys} <= named


@pytest.mark.parametrize(("columns", "blocks"), [(3, 1), (16, 2)])
def test_a_wide_table_is_stacked_in_latex_and_loses_no_cell(columns, blocks):
    axes = {
        "rows": [{"name": "k", "values": ["0"]}],
        "columns": [{"name": "n", "values": [str(n) for n in range(columns)]}],
    }
    table = {"number": "1", "value": "n / 100", "decimals": 5, **axes}
    paper = paper_from({"format": "1", "id": "wide", "tables": [table]}, "wide")
    latex = table_latex(paper.tables[0], Recomputation(paper, Engine(0, 0)).grid(paper.tables[0]))
    assert latex.count(r"\begin{tabular}") == blocks
    assert re.findall(r"0\.\d{5}", latex) == [f"{n / 100:.5f}" for n in range(columns)]
