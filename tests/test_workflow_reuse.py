"""A user's own rules, settings and profile beside ours, and files from others, which must run nothing."""

import json
import subprocess
import sys

import pytest
from runs import ROOT, Project

from lifepick.basics.errors import InputError
from lifepick.papers.loading import load_paper
from lifepick.reading.definitions import defined_families

OWN_RULES = """
rule count:
    input: "own/results/s/table1.csv", "own/results/d/compare.json"
    output: "results/{name}/moments.csv"
    message: "Counting for {wildcards.name}"
    run:
        with open(output[0], "w") as file:
            print(config["greeting"], len(open(input[0]).readlines()), file=file)
"""
AS_A_MODULE = """
from lifepick.pipeline import SNAKEFILE

configfile: "mine.yaml"

rule all:
    input: "results/anything/moments.csv", "own/report/index.html"

module lifepick:
    snakefile: SNAKEFILE
    config: config["lifepick"]
    prefix: "own"

use rule * from lifepick as lifepick_*
"""
SETTINGS = """
greeting: hello
lifepick:
  seed: 5
  replications: 200
  shard_size: 100
  papers: []
  studies: [{name: s, pairs: [[weibull, [lognormal]]], n: [10]}]
  datasets:
    - {name: d, file: times.csv, families: [weibull, gamma], replications: 0, read: {status: s, failed: 01}}
"""
TEMPLATE = """
__use_yte__: true
__definitions__: ["open('ran', 'w')"]
families:
  mine:
    parameters: {s: positive}
    cdf: ?open('ran', 'w') and '1 - exp(-x / s)'
"""


def test_as_a_module_it_obeys_its_config_and_leaves_room_for_a_users_own_rule(tmp_path):
    project = Project(tmp_path / "lifepick")
    (work := tmp_path / "work").mkdir()
    project.folder = project.where["cwd"] = work
    (work / "Snakefile").write_text(AS_A_MODULE + OWN_RULES)
    (work / "mine.yaml").write_text(SETTINGS)
    (work / "config.yaml").write_text("not: ours: at all")
    (work / "times.csv").write_text("time,s\n3,01\n5,01\n8,01\n9,01\n12,02\n")
    (work / "profiles/default").mkdir(parents=True)
    (work / "profiles/default/config.yaml").write_text("logger: [lifepick]\nscheduler: greedy")
    done = project.attempt("--config", "greeting=welcome")
    assert done.returncode == 0, done.stdout
    assert "Counting for anything" in done.stdout
    assert "jobs done" in done.stdout
    assert project.read("results/anything/moments.csv") == "welcome 3\n"
    assert {path.name for path in work.glob("own/results/*/")} == {"s", "d", "logs", ".stamps"}
    assert json.loads(project.read("own/results/provenance.json"))["seed"] == 5
    assert json.loads(project.read("own/results/d/compare.json"))["read"]["codes"]["01"] == "exact"
    project.edit("mine.yaml", "shard_size: 100", "shard_size: 70")
    assert not project.run("--dry-run")
    project.forget()
    project.edit("mine.yaml", "seed: 5", "seed: 6")
    assert {"lifepick_simulate", "lifepick_compare", "lifepick_report"} <= project.run("--dry-run")


def test_a_rule_that_is_added_to_the_snakefile_sees_the_config_even_in_a_queue(tmp_path):
    project = Project(tmp_path)
    own = 'rule own:\n    output: "{name}.txt"\n    run:\n'
    own += '        Path(output[0]).write_text(config["word"] + str(config["seed"]) + config["mark"])\n'
    (tmp_path / "Snakefile").write_text(project.read("Snakefile") + own)
    (tmp_path / "config.yaml").write_text("papers: [examples/paper.yaml]\nseed: 3")
    (tmp_path / "mine.yaml").write_text("word: seed")
    project.where["env"]["WHILE_QUEUED"] = "rm mine.yaml; echo 'seed: 8' > config.yaml"
    queue = ("--executor", "waiting", "--jobs", "1", "--seconds-between-status-checks", "1")
    project.run("mine.txt", *queue, "--configfile", "mine.yaml", "--config", "mark=x")
    assert project.read("mine.txt") == "seed3x"
    assert "left to your own rules: mark, word" in project.said


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["--define", "given.yaml"], "families.mine"), (["--configfile=given.yaml"], "never run as code")],
)
def test_reproduce_runs_nothing_in_a_definition(tmp_path, arguments, cause):
    (tmp_path / "given.yaml").write_text(TEMPLATE)
    command = [sys.executable, "-m", "lifepick", "reproduce", "--dry-run", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, (tmp_path / "ran").exists()) == (2, False)
    assert cause in done.stdout + done.stderr


def test_the_other_readers_run_nothing_in_a_definition_or_a_paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "given.yaml").write_text(TEMPLATE + (ROOT / "examples/paper.yaml").read_text())
    for read in (defined_families, load_paper):
        with pytest.raises(InputError):
            read("given.yaml")
    assert not (tmp_path / "ran").exists()
