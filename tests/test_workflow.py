"""The whole reproduction, at a small size."""

import csv
import json
import re
import shutil
import subprocess
from collections import Counter

import pytest
from runs import Project

from lifepick.audit.records import VERDICTS

SMALL = ("--config", "replications=2000")
# Tables, figures, and the cells of those tables as the papers lay them out.
PAPERS = {
    "gupta2003": (6, 5, 28 + 20 + 14 + 10 + 70 + 50),
    "dey2010": (4, 3, 18 + 18 + 15 + 15),
    "dey2012": (9, 5, 28 + 21 + 8 + 4 * 84 + 32 + 20),
    "elsherpieny2013": (4, 6, 28 + 28 + 14 + 14),
    "kantam2014": (4, 4, 96 + 384 + 6 + 24),
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("whole"))
    project.run(*SMALL)
    return project


def rows_of(project, name):
    return list(csv.DictReader(project.read(name).splitlines()))


@pytest.fixture(scope="module")
def errata(project):
    return {(row["paper"], row["id"]): row for row in rows_of(project, "results/errata.csv")}


@pytest.mark.parametrize("paper", PAPERS)
def test_every_table_figure_and_cell_is_there(project, errata, paper):
    tables, figures, cells = PAPERS[paper]
    files = project.results()
    for number in range(1, tables + 1):
        assert files[f"results/{paper}/table{number}.csv"].count(b"\n") > 1
        assert b"\\end{tabular}" in files[f"results/{paper}/table{number}.tex"]
    for number in range(1, figures + 1):
        assert b"<svg" in files[f"results/{paper}/figure{number}.svg"]
        assert files[f"results/{paper}/figure{number}.pdf"].startswith(b"%PDF")
    kinds = Counter(row["kind"] for row in errata.values() if row["paper"] == paper)
    assert kinds["cell"] == cells
    assert min(kinds[kind] for kind in ("number", "formula", "conclusion")) > 0
    assert {row["failed_fits"] for row in rows_of(project, f"results/{paper}/simulation.csv")} == {"0"}


@pytest.mark.parametrize("paper", PAPERS)
def test_the_moments_are_those_of_the_misspecified_parameters(project, paper):
    rivals, moments = (
        rows_of(project, f"results/{paper}/{file}.csv") for file in ("misspecified", "moments")
    )
    assert rivals
    assert {tuple(row.values()) for row in rivals} == {
        tuple(row[key] for key in rivals[0]) for row in moments
    }


def test_the_rule_graph_reads_as_the_method(project):
    graph = project.attempt("--rulegraph", "--config", "papers=dey2010", "studies=[]", "datasets=[]").stdout
    names = dict(re.findall(r'(\d+)\[label = "([^"]+)"', graph))
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph)}
    assert {("misspecified", "moments"), ("moments", "simulate"), ("simulate", "merge")} <= edges
    for stage in ("sample_sizes", "analyses", "tables.dey2010", "figures.dey2010", "audit"):
        assert {("merge", stage), (stage, "report")} <= edges


def test_an_edit_to_a_figure_or_to_its_code_reruns_no_audit(project):
    redrawn = {"figures.dey2010", "report", "all"}
    for file, old, new, rules in (
        ("workflow/papers/dey2010.yaml", "y_label: ", "y_label: The ", redrawn),
        ("src/lifepick/presenting/figures.py", "#333333", "#444444", {f"figures.{name}" for name in PAPERS}),
    ):
        before = project.read(file)
        project.edit(file, old, new)
        try:
            planned = project.run("--dry-run", *SMALL)
        finally:
            (project.folder / file).write_text(before)
        assert redrawn | rules <= planned <= redrawn | rules | {"figures.example_study", "errata_page"}


def test_errata_has_the_promised_columns(project, errata):
    header = "paper,id,where,kind,printed,computed,se,verdict,changes_conclusion,cause"
    assert project.read("results/errata.csv").startswith(header + "\n")
    assert {row["verdict"] for row in errata.values()} == set(VERDICTS)
    assert all(row["cause"] for row in errata.values() if row["verdict"] != "match")


@pytest.mark.parametrize(
    ("paper", "claim", "verdict", "computed"),
    [
        ("gupta2003", "table1/0.6/AV", "erratum", 0.0521),
        ("gupta2003", "table3/n/0.6", "inherited", 39),
        ("dey2010", "loglogistic/eta", "erratum", 3.14159265 / 3**0.5),
        ("dey2012", "table1/AV_WE/0.9", "match", 0.2066),
        ("elsherpieny2013", "table1/2/AM", "erratum", 0.0632622),
        ("elsherpieny2013", "table2/1/AV", "undefined", float("inf")),
        ("kantam2014", "table2/0.1/2/5/0.05", "erratum", 0.948),
        ("kantam2014", "table2/0.2/6/5/0.05", "unreadable", 0.948),
    ],
)
def test_known_verdicts(errata, paper, claim, verdict, computed):
    row = errata[paper, claim]
    assert row["verdict"] == verdict
    assert float(row["computed"]) == pytest.approx(computed, rel=1e-3, abs=4 * float(row["se"] or 0))


def test_the_table_that_is_right_passes(errata):
    assert {
        row["verdict"]
        for (paper, claim), row in errata.items()
        if (paper, claim[:7]) == ("dey2012", "table1/")
    } == {"match"}


@pytest.mark.parametrize("paper", PAPERS)
def test_findings_have_evidence_and_the_tables_need_no_unplanned_simulation(project, paper):
    planned, audit = (json.loads(project.read(f"results/{paper}/{file}.json")) for file in ("cells", "audit"))
    assert json.loads(project.read(f"results/{paper}/tables.json"))["cells"] == len(planned)
    assert not any("still disagrees" in row["note"] for row in audit["claims"])
    unconfirmed = [finding["id"] for finding in audit["findings"] if not finding["evidence"]]
    assert unconfirmed == (["last-level"] if paper == "kantam2014" else [])  # a heading: nothing is computed
    for finding in audit["findings"]:
        assert all(trial["agreed"] == trial["tried"] for trial in finding["evidence"]), finding


def test_the_released_targets_for_tables_and_figures_still_exist(project):
    assert not project.run("--dry-run", "tables_dey2012", "figures_example_study", "results.dey2010", *SMALL)


def test_the_report_is_whole_and_offline(project):
    page = project.read("report/index.html")
    anchors = set(re.findall(r' id="([^"]+)"', page))
    addresses = re.findall(r' (?:href|src)="([^"]*)"', page)
    assert all(address.startswith("data:") or address[1:] in anchors for address in addresses)
    assert {"study-example_study", "data-example_bearings"} <= anchors
    contents = page[page.index("<nav") : page.index("</nav>")]
    assert all(f'href="#paper-{paper}"' in contents for paper in PAPERS)
    assert "<math" not in page  # which loses its subscripts without a mathematics font
    assert "$" not in re.sub(r'"[^"]*"', "", page)  # all mathematics was rendered
    assert "Too few replications to decide" in page
    assert "too few replications to decide" in project.read("docs/errata.md")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_every_table_compiles(project, tmp_path):
    tables = "".join(path.read_text() + r"\clearpage" for path in project.folder.glob("results/*/*.tex"))
    (tmp_path / "all.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-draftmode", "all.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_a_second_run_does_nothing(project):
    assert project.run(*SMALL) == set()


def test_one_paper_is_a_target(project):
    planned = project.attempt("--dry-run", "dey2010", "--config", "seed=5").stdout
    assert "results/dey2010/table1.csv" in planned
    assert "results/dey2012" not in planned
