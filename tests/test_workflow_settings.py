"""From config files to a plan: what is read, what is refused, and what a change makes stale. No job runs."""

import copy
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from runs import ROOT
from snakemake.common.configfile import load_configfile
from snakemake.utils import update_config

from lifepick.basics.errors import InputError
from lifepick.cli.reproduce import _for_snakemake
from lifepick.pipeline import config_files, hashes, planning
from lifepick.pipeline.config import checked_config
from lifepick.pipeline.jobs import covering_shards

STUDY = {"name": "s", "pairs": [["weibull", "gamma"]], "n": [10], "shapes": [2]}
DATA = {"name": "d", "file": "examples/bearings.csv"}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def planned(**settings):
    return planning.planned(checked_config({"papers": [], **settings}))


def read(text, *layers, define=()):
    """config.yaml and each --configfile, merged as Snakemake merges them."""
    (default := Path("config.yaml")).write_bytes(text if isinstance(text, bytes) else text.encode())
    files, given = [Path(f"layer{i}.yaml") for i in range(len(layers))], {}
    for file, layer in zip(files, layers, strict=True):
        file.write_text(layer)
        update_config(given, load_configfile(file))
    config = load_configfile(default := config_files.readable(default, Path("copy.yaml")))
    update_config(config, copy.deepcopy(given))
    config_files.lay_over(config, given, files)
    return checked_config(config_files.settings(config, [*files, default], define))


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"seed": -1}, "seed"),
        ({"seed": True}, "seed"),
        ({"seed": "yes"}, "seed"),
        ({"replications": "many"}, "replications"),
        ({"replications": 0}, "replications"),
        ({"replicatoins": 5}, "did you mean 'replications'"),
        ({"Seed": 5}, "did you mean 'seed'"),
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
        ({"datasets": [{**DATA, "at": -1}]}, "datasets[0]: a reliability needs a time above 0"),
        ({"datasets": [{**DATA, "age": "old"}]}, "datasets[0]: age"),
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
    assert planning.planned(config).studies == ["example_study"]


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


def test_a_data_sets_times_may_have_units():
    (dataset,) = read("datasets: [{name: d, file: x, at: '10, 2y', age: 5y, read: {gaps: yes}}]").datasets
    assert dataset.options() == {"at": [10, "2y"], "age": "5y", "gaps": "yes"}


def test_an_empty_config_gives_the_defaults():
    assert read("# nothing yet").replications == 100_000


def stale(before, after, name):
    return {kind for kind, digest in before.parts[name].items() if after.parts[name][kind] != digest}


FIGURE = "figures: [{number: 1, x_range: [0, 3], layers: [{line: 'pdf(closest(weibull(5), gamma), x)'}]}]\n"


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ("gamma, 50)", "gamma, 51)", {"costly", "text"}),
        ("'AV(weibull(k), gamma)'", "'2 * AV(weibull(k), gamma)'", {"costly", "text"}),
        ("gamma, 0.9)", "gamma, 0.8)", {"costly", "text", "figures"}),
        ("printed: 0.8326", "printed: 0.9", {"text"}),
        ("0.0762", "0.0672", {"text"}),
        ("[0, 3]", "[0, 4]", {"figures"}),
        ("weibull(5)", "weibull(6)", {"figures"}),
    ],
)
def test_an_edit_to_a_paper_makes_stale_only_what_it_can_change(old, new, parts):
    paper = Path(shutil.copy(ROOT / "examples/paper.yaml", "."))
    paper.write_text(paper.read_text() + FIGURE)
    before = planned(papers=["paper.yaml"])
    paper.write_text(paper.read_text().replace(old, new))
    assert stale(before, planned(papers=["paper.yaml"]), "example_paper") == parts


def layers_of(stage):
    return {path.relative_to(ROOT / "src/lifepick").parts[0] for path in hashes.sources(stage)}


def test_the_numerics_are_hashed_apart_from_what_presents_them():
    assert {"numerics", "families", "engine", "papers", "expressions"} <= layers_of("simulate")
    assert layers_of("simulate").isdisjoint({"presenting", "audit", "questions"})
    assert "audit" not in layers_of("tables") | layers_of("figures")


def test_a_stages_hash_covers_every_module_that_it_loads():
    code = "import sys, lifepick.pipeline.compare\n"
    code += (
        "print(*(m.__file__ for name, m in sys.modules.items() if name.startswith('lifepick.')), sep='\\n')"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    unhashed = {*map(Path, loaded.splitlines())} - hashes.sources("compare").keys()
    assert {path.name for path in unhashed} == {"__init__.py"}


def test_finished_shards_are_kept_under_another_shard_size():
    assert covering_shards(["300-600"], 1000, 250) == ["0-250", "250-300", "300-600", "600-850", "850-1000"]
    assert covering_shards([], 1000, 5000) == ["0-1000"]


def test_the_atlas_has_every_shipped_family_unless_a_user_has_its_name():
    atlas = planned(atlas={}).atlases["atlas"]
    assert (len(atlas["grid"]["families"]), atlas["page"]) == (18, "report/atlas.html")
    assert not planned(datasets=[{**DATA, "name": "atlas"}]).atlases


def test_a_family_makes_stale_only_what_uses_it():
    def with_family(formula):
        families = {"mine": {"parameters": {"s": "positive"}, "survival": formula}}
        own = {**STUDY, "name": "own", "pairs": [["weibull", "mine"]], "atlas": "yes"}
        return planned(
            families=families, studies=[STUDY, own], datasets=[{**DATA, "families": "mine, gamma"}]
        )

    before, after = with_family("exp(-(x / s)**3)"), with_family("exp(-(x / s)**4)")
    assert (stale(before, after, "s"), stale(before, after, "own")) == (set(), {"costly", "text", "figures"})
    assert [name for name in before.atlases if before.atlases[name] != after.atlases[name]] == ["own"]
    assert before.datasets != after.datasets


def test_a_generator_from_a_define_file_is_in_the_hashes_of_what_uses_it():
    def with_power(power):
        Path("own.yaml").write_text(f"generators: {{my-power: {{cdf: G**{power}}}}}")
        study = "{name: s, pairs: [[weibull, [my-power(weibull)]]], shapes: [2], n: [9]}"
        return planning.planned(read(f"papers: []\nstudies: [{study}]", define=["own.yaml"]))

    assert stale(with_power(2), with_power(3), "s") == {"costly", "text", "figures"}


def test_a_papers_data_file_is_in_its_hashes_and_in_the_plan():
    claim = "{id: c, printed: '2', value: 'fit(exponential, times).scale'}"
    text = f"format: 1\nid: p\ndata: {{times: t.csv}}\nsections: [{{id: s, where: here, claims: [{claim}]}}]"
    Path("p.yaml").write_text(text)
    Path("t.csv").write_text("time\n1\n2\n3\n")
    before = planned(papers=["p.yaml"])
    Path("t.csv").write_text("time\n1\n2\n4\n")
    assert stale(before, planned(papers=["p.yaml"]), "p") == {"text", "figures"}
    assert list(pickle.loads(before.papers["p"]).data["times"]) == [1, 2, 3]


def test_a_later_definition_replaces_the_earlier_whole():
    passed, files = _for_snakemake(["-n", "--define", "own.yaml", "dey2010"])
    assert (passed[-2:], files) == (["-n", "dey2010"], ["own.yaml"])
    earlier = "families: {a: {parameters: {s: positive}, cdf: 1 - exp(-x / s)}}"
    later = "families: {a: {parameters: {r: positive}, survival: exp(-r * x)}}"
    Path("own.yaml").write_text(later)
    for config in (read(earlier, define=files), read(earlier, later), read("seed: 1", earlier, later)):
        assert config.families == read(later).families


def test_a_users_own_profile_may_set_the_cores():
    assert _for_snakemake([])[0][:2] == ["--cores", "all"]
    Path("profiles/default").mkdir(parents=True)
    Path("profiles/default/config.yaml").write_text("cores: 1")
    assert "--cores" not in _for_snakemake([])[0]
