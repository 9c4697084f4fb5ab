"""From config files to a plan: what is read, what is refused, and what a change makes stale. No job runs."""

import re
import shutil
from pathlib import Path

import pytest
from runs import ROOT

from lifepick.basics.errors import InputError
from lifepick.basics.validation import validated
from lifepick.cli.reproduce import _for_snakemake
from lifepick.pipeline import stamps
from lifepick.pipeline.computing.frozen import thawed
from lifepick.pipeline.config import Config
from lifepick.pipeline.config_files import gathered_settings
from lifepick.pipeline.planning import plan

STUDY = {"name": "s", "pairs": [["weibull", "gamma"]], "n": [10], "shapes": [2]}
DATA = {"name": "d", "file": "examples/bearings.csv"}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def planned(**settings):
    return plan(validated(Config, {"papers": [], **settings}, "config"))


def read(text, *layers):
    Path("config.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
    files = [Path(f"layer{i}.yaml") for i in range(len(layers))]
    for file, layer in zip(files, layers, strict=True):
        file.write_text(layer)
    return validated(Config, gathered_settings(files, {}), "config")


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"seed": -1}, "seed"),
        ({"seed": True}, "seed"),
        ({"seed": "yes"}, "seed"),
        ({"replications": "many"}, "replications"),
        ({"replications": 0}, "replications"),
        ({"replicatoins": 5}, "did you mean 'replications'"),
        ({"shard_size": 1}, "shard_size"),
        ({"papers": ["dey2011"]}, "papers[0]"),
        ({"papers": ["absent.yaml"]}, "no file 'absent.yaml'"),
        ({"papers": ["dey2010", "dey2010"]}, "twice"),
        ({"studies": [{**STUDY, "shapes": []}]}, "shapes"),
        ({"studies": [{**STUDY, "observed": [0.1]}]}, "fewer than 2 failures"),
        ({"studies": [{**STUDY, "pairs": [["weibull", "gama"]]}]}, "gama"),
        ({"studies": [{**STUDY, "name": "report"}]}, "taken"),
        ({"datasets": [{**DATA, "file": "absent.csv"}]}, "datasets[0].file"),
        ({"datasets": [{**DATA, "require": "long life"}]}, "datasets[0]: require"),
        ({"datasets": [{**DATA, "families": "gama"}]}, "datasets[0].families"),
        ({"atlas": {"n": [3]}}, "fewer than 2 failures"),
        ({"atlas": {"families": "weibull, Weibull"}}, "two different families"),
        ({"datasets": [{**DATA, "read": {"stauts": "x"}}]}, "did you mean 'status'"),
    ],
)
def test_a_bad_setting_is_named(settings, named):
    with pytest.raises(InputError, match=re.escape(named)):
        planned(**settings)


def test_the_released_config_opens_whole():
    config = read((ROOT / "tests/released/config.yaml").read_text())
    assert (config.seed, config.replications, config.shard_size, len(config.papers)) == (
        1,
        100_000,
        25_000,
        5,
    )
    assert (config.studies[0].n, config.studies[0].observed) == ([20, 40, 80], [1, 0.7])
    assert plan(config).shards["example_study"][-1] == "75000-100000"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("seed: 1\npapers: [dey2010]\nseed: 2", 3),
        ("datasets:\n  - name: a\n    file: x\n    file: y", 4),
        ('{"seed": 1,\n\t"seed": 2}', 2),
    ],
)
def test_a_repeated_key_is_refused_in_any_file(text, line):
    for files in ([text], ["seed: 1", text]):
        with pytest.raises(InputError, match=f"line {line}: the key '.*' is repeated"):
            read(*files)


@pytest.mark.parametrize("word", ["yes", "No", "on", "TRUE", "01", "1.10", "12:30", "2024-01-31", "="])
def test_yaml_does_not_guess_what_a_code_or_heading_means(word):
    config = read(f"datasets:\n- name: no\n  file: x\n  read:\n    failed: {word}\n    time: {word}")
    assert config.datasets[0].options() == {"failed": word, "time": word}


def test_anchors_empty_keys_and_numbers_read_as_yaml_has_them():
    text = "seed: 0x10\nreplications: 1.0e+5\nshard_size: 5_000\nstudies:\ndatasets:\n"
    text += "- &a {name: a, file: x, families: ~}\n- {<<: *a, name: b}"
    for encoding in ("utf-8-sig", "utf-16"):
        config = read(text.encode(encoding))
        assert (config.seed, config.replications, config.shard_size) == (16, 100_000, 5000)
        assert [(dataset.name, dataset.file) for dataset in config.datasets] == [("a", "x"), ("b", "x")]


def test_a_configfile_keeps_a_users_own_settings_but_not_the_examples():
    shipped = (ROOT / "config.yaml").read_text()
    assert read(shipped).studies
    own = shipped.replace("datasets:\n", "datasets:\n  - {name: mine, file: x}\n")
    config = read(own, "seed: 3")
    assert (config.seed, config.studies, [dataset.name for dataset in config.datasets]) == (3, [], ["mine"])


@pytest.mark.parametrize("words", ["--profile {}", "--profile={}", "--workflow-profile=./{}/"])
def test_the_shipped_profile_is_found_from_any_folder(words):
    passed, _ = _for_snakemake(words.format("workflow/profiles/slurm").split())
    assert Path(passed[-1].rpartition("=")[2], "config.yaml").is_file()


def stale(before, after):
    return {key.rpartition(".")[2] for key in before.stamps if before.stamps[key] != after.stamps[key]}


@pytest.mark.parametrize(
    ("old", "new", "stages"),
    [
        ("gamma, 50)", "gamma, 51)", {"limits", "simulation", "paper"}),
        ("'AV(weibull(k), gamma)'", "'2 * AV(weibull(k), gamma)'", {"limits", "simulation", "paper"}),
        ("printed: 0.8326", "printed: 0.9", {"paper"}),
        ("0.0762", "0.0672", {"paper"}),
    ],
)
def test_an_edit_to_a_paper_makes_stale_only_what_it_can_change(old, new, stages):
    paper = Path(shutil.copy(ROOT / "examples/paper.yaml", "."))
    before = planned(papers=["paper.yaml"])
    paper.write_text(paper.read_text().replace(old, new))
    assert stale(before, planned(papers=["paper.yaml"])) == stages


@pytest.mark.parametrize(
    ("setting", "stages"),
    [
        ({"seed": 2}, {"simulation", "atlas_simulation", "data", "_provenance"}),
        ({"replications": 500}, {"simulation", "_provenance"}),
        ({"shard_size": 500}, set()),
        ({"datasets": [{**DATA, "life": [0.05]}]}, {"data"}),
    ],
)
def test_a_setting_makes_stale_only_what_it_can_change(setting, stages):
    settings = {"studies": [STUDY], "datasets": [DATA]}
    assert stale(planned(**settings), planned(**settings | setting)) == stages


def test_the_numerics_are_hashed_apart_from_what_presents_them():
    layers = set(stamps.layers_under("pipeline/computing"))
    assert {"numerics", "families", "engine", "papers", "expressions"} <= layers
    assert layers.isdisjoint({"presenting", "audit", "questions"})


def test_finished_shards_are_kept_under_another_shard_size():
    settings = {"studies": [STUDY], "replications": 1000}
    stamps.use(Path(planned(**settings).stamps["s.simulation"]))
    Path("results/s/shards").mkdir(parents=True)
    Path("results/s/shards/300-600.npz").touch()
    assert planned(**settings, shard_size=250).shards["s"] == [
        "0-250",
        "250-300",
        "300-600",
        "600-850",
        "850-1000",
    ]
    assert planned(**settings, seed=2).shards["s"] == ["0-1000"]


def test_the_atlas_has_every_shipped_family_unless_a_user_has_its_name():
    run = planned(atlas={})
    assert (len(run.atlases["atlas"]["families"]), run.targets) == (18, {"atlas": ["report/atlas.html"]})
    assert planned(datasets=[{**DATA, "name": "atlas"}]).targets["atlas"][0] == "results/atlas/compare.json"


def test_a_family_makes_stale_only_what_uses_it():
    def with_family(formula):
        families = {"mine": {"parameters": {"s": "positive"}, "survival": formula}}
        own = {**STUDY, "name": "own", "pairs": [["weibull", "mine"]], "atlas": "yes"}
        return planned(
            families=families, studies=[STUDY, own], datasets=[{**DATA, "families": "mine, gamma"}]
        )

    before, after = with_family("exp(-(x / s)**3)"), with_family("exp(-(x / s)**4)")
    changed = {key for key in before.stamps if before.stamps[key] != after.stamps[key]}
    stages = ("limits", "simulation", "paper", "atlas_limits", "atlas_simulation")
    assert changed == {"d.data", *(f"own.{stage}" for stage in stages)}


def test_a_papers_data_file_is_in_its_stamp_and_in_the_plan():
    claim = "{id: c, printed: '2', value: 'fit(exponential, times).scale'}"
    text = f"format: 1\nid: p\ndata: {{times: t.csv}}\nsections: [{{id: s, where: here, claims: [{claim}]}}]"
    Path("p.yaml").write_text(text)
    Path("t.csv").write_text("time\n1\n2\n3\n")
    before = planned(papers=["p.yaml"])
    Path("t.csv").write_text("time\n1\n2\n4\n")
    assert stale(before, planned(papers=["p.yaml"])) == {"paper"}
    assert list(thawed(before.papers["p"]).data["times"]) == [1, 2, 3]


def test_reproduce_takes_families_from_define_and_a_later_definition_replaces_the_earlier():
    passed, files = _for_snakemake(["-n", "--define", "own.yaml", "dey2010"])
    assert (passed[-2:], files) == (["-n", "dey2010"], ["own.yaml"])
    Path("config.yaml").write_text("families: {a: {parameters: {s: positive}, cdf: 1 - exp(-x / s)}}")
    Path("own.yaml").write_text("families: {a: {parameters: {r: positive}, survival: exp(-r * x)}}")
    assert gathered_settings([], {}, files)["families"] == {
        "a": {"parameters": {"r": "positive"}, "survival": "exp(-r * x)"}
    }
