"""The same bytes after any split, kill or full disk, and no stale result. On a user's own small paper."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pytest
from runs import Project

PAPER = "examples/paper.yaml"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("finished"))
    project.edit(PAPER, "title: Weibull against gamma", "title: <script>=1</script> & \\input{x}")
    (project.folder / "config.yaml").write_text(f"replications: 9000\nshard_size: 3000\npapers: [{PAPER}]\n")
    project.run()
    return project


@pytest.fixture
def project(finished, tmp_path):
    """A finished run of one's own, with no record in .snakemake/."""
    project = Project(tmp_path)
    shutil.copytree(finished.folder, tmp_path, dirs_exist_ok=True)
    project.forget()
    return project


def test_a_users_text_stays_text(finished):
    assert "<script>" not in finished.read("report/index.html")
    assert "&lt;script&gt;=1" in finished.read("report/index.html")


def test_cores_and_shards_change_no_byte(project, finished):
    shutil.rmtree(project.folder / "results")
    project.run("--config", "shard_size=7001", cores=1)
    assert project.results() == finished.results()


@pytest.mark.parametrize("moment", ["shards/*.npz", "table1.csv"])
def test_a_killed_run_resumes_to_the_same_bytes(project, finished, moment):
    shutil.rmtree(project.folder / "results")
    process = subprocess.Popen(
        project.command(), start_new_session=True, stderr=subprocess.DEVNULL, **project.where
    )
    while process.poll() is None and not list(project.folder.glob(f"results/example_paper/{moment}")):
        time.sleep(0.005)
    os.killpg(process.pid, signal.SIGKILL)
    assert process.wait() == -signal.SIGKILL
    project.run("--unlock")
    assert "report" in project.run("--rerun-incomplete")
    assert project.results() == finished.results()


def test_a_shard_that_cannot_be_written_leaves_nothing(project):
    def nearly_full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    stage = [
        sys.executable,
        "-B",
        "-m",
        "lifepick.pipeline",
        "simulate",
        "example_paper",
        "0-3000",
        "x",
        "1",
        "9000",
    ]
    done = subprocess.run(stage, preexec_fn=nearly_full, capture_output=True, **project.where)
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert list(project.folder.glob("results/example_paper/shards/*")) == []


def test_a_failed_shard_stops_the_results_and_the_rest_is_kept(project, finished):
    shutil.rmtree(project.folder / "results")
    blocked = project.folder / "results/example_paper/shards/.3000-6000.npz.partial"
    blocked.mkdir(parents=True)
    assert project.attempt("--keep-going").returncode != 0
    assert not (project.folder / "results/errata.csv").exists()
    blocked.rmdir()
    assert project.attempt("--rerun-incomplete").stdout.count("rule simulate:") == 1
    assert project.results() == finished.results()


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("config.yaml", "replications: 9000", "replications: 9000\nseed: 2"),
        ("config.yaml", "replications: 9000", "replications: 6000"),
        (PAPER, "gamma, 50)", "gamma, 51)"),
        (PAPER, "'AV(weibull(k), gamma)'", "'2 * AV(weibull(k), gamma)'"),
        ("src/lifepick/numerics/solver.py", "import numpy as np", "import numpy as np  # changed"),
    ],
)
def test_what_can_change_a_result_reruns_it(project, file, old, new):
    project.edit(file, old, new)
    assert {"simulate", "merge", "tables_example_paper", "audit", "report"} <= project.run("--dry-run")


@pytest.mark.parametrize(
    ("file", "old", "new", "rerun"),
    [
        (PAPER, "printed: 0.8326", "printed: 0.9", "audit"),
        (PAPER, "0.0762", "0.0672", "audit"),
        ("report/templates/report.html", "Scoreboard", "Score", "report"),
    ],
)
def test_what_cannot_reruns_no_simulation(project, file, old, new, rerun):
    project.edit(file, old, new)
    rules = project.run("--dry-run")
    assert rerun in rules
    assert "simulate" not in rules


def test_a_dry_run_under_other_settings_disturbs_nothing(project):
    assert "simulate" in project.run("--dry-run", "--config", "seed=2")
    assert project.run() == set()


def test_going_back_to_an_old_seed_goes_back_to_its_results(project, finished):
    project.run("--config", "seed=2")
    assert project.read("results/errata.csv") != finished.read("results/errata.csv")
    project.forget()
    project.run()
    assert project.results() == finished.results()


def test_more_cells_and_studies_change_no_other_cell(project, finished):
    project.edit(
        PAPER,
        "      - {id: trend",
        "      - {id: extra, printed: 0.5, value: 'pcs(weibull(2), gamma, 9)'}\n      - {id: trend",
    )
    project.edit(
        "config.yaml", "papers:", "studies: [{name: a, pairs: [[weibull, lognormal]], n: [5]}]\npapers:"
    )
    assert "simulate" in project.run()
    table = "results/example_paper/table1.csv"
    assert project.read(table) == finished.read(table)


def test_a_smaller_run_does_not_replace_the_errata_page(project, finished):
    project.run("--config", "replications=500")
    assert (
        project.read("docs/errata.md") == finished.read("docs/errata.md") != project.read("results/errata.md")
    )
