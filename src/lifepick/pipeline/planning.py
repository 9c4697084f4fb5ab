"""From checked settings to a `Run`: what there is to make, and what each stage depends on."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.expressions.complaints import unknown_name
from lifepick.families import CATALOGUE, FAMILIES, Family, family_named
from lifepick.papers.loading import load_paper, shipped_papers
from lifepick.papers.schema import Paper
from lifepick.pipeline import stamps
from lifepick.pipeline.computing.frozen import frozen
from lifepick.pipeline.computing.stages import costly_uses
from lifepick.pipeline.config import Atlas, Config, Dataset
from lifepick.pipeline.run import RESULTS, Run, shard_range
from lifepick.pipeline.stamps import ATLAS, CODE, NUMERICS, TEMPLATES
from lifepick.pipeline.studies import study_paper
from lifepick.presenting.provenance import provenance
from lifepick.reading.definitions import defined_families

_RESERVED = (  # the names of rules, and of a folder in results/
    *("all", "moments", "simulate", "merge", "compare"),
    *("errata", "errata_page", "provenance", "report", "logs"),
)


def _located(file: str, field: str) -> Path:
    """In the working folder or, for the shipped examples, beside the Snakefile."""
    places = [Path(file).expanduser(), *([project_root() / file] if file.startswith("examples/") else [])]
    for path in places:
        if path.is_file():
            return path
    raise InputError(f"config: {field}: there is no file {file!r}")


def _recipe(paper: Paper) -> list[str]:
    """The expressions that need limits or simulation. Printed values, wording and layout stay out."""
    return sorted({repr((use.expression, sorted(names.items()))) for use, names in costly_uses(paper)})


def _shards(folder: Path, stamp: Path, replications: int, size: int) -> list[str]:
    """Ranges of replicates that cover them all: those already simulated, and the rest in the wanted size."""
    shard_files = (path for path in folder.glob("*") if re.fullmatch(r"\d+-\d+", path.stem))
    current = (path for path in shard_files if path.stat().st_mtime > stamp.stat().st_mtime)
    done = {shard.start: shard.stop for shard in (shard_range(path.stem) for path in current)}
    starts, shards, start = sorted([*done, replications], reverse=True), [], 0
    while start < replications:
        while starts[-1] <= start:
            starts.pop()
        stop = min(done.get(start) or min(start + size, starts[-1]), replications)
        shards.append(f"{start}-{stop}")
        start = stop
    return shards


class _Planner:
    def __init__(self, config: Config):
        self.config = config
        self.run = Run(config.seed, config.replications, config.allow_long)
        self._fingerprint = cache(stamps.fingerprint)

    def stamp(self, key: str, sources: list[str], *settings: object) -> Path:
        found = {source: self._fingerprint(source) for source in sources}
        stamp = stamps.issue(key, *found.values(), *settings)
        self.run.stamps[key], self.run.sources[str(stamp)] = str(stamp), found
        return stamp

    def _claim(self, name: str, files: list[str]) -> None:
        if name.lower() in {other.lower() for other in (*self.run.files, *_RESERVED)}:
            raise InputError(
                f"config: the name {name!r} is taken; each paper, study and data set needs its own"
            )
        self.run.files[name] = [f"{RESULTS}/{name}/{file}" for file in files]

    def add_paper(self, paper: Paper, is_audited: bool) -> None:
        name, config = paper.id, self.config
        files = ["exhibits.json", "analyses.csv", "sample_sizes.csv", "simulation.csv"]
        files += [f"table{table.number}.{suffix}" for table in paper.tables for suffix in ("csv", "tex")]
        files += [f"figure{figure.number}.{suffix}" for figure in paper.figures for suffix in ("svg", "pdf")]
        self._claim(name, files + ["audit.json", "errata.csv"] * is_audited)
        self.run.papers[name], recipe = frozen(paper), _recipe(paper)
        self.run.audited += [name] * is_audited
        self.stamp(f"{name}.limits", [NUMERICS], recipe)
        self.stamp(f"{name}.paper", [CODE], paper.model_dump_json())
        stamp = self.stamp(f"{name}.simulation", [NUMERICS], recipe, config.seed, config.replications)
        self.run.shards[name] = _shards(
            RESULTS / name / "shards", stamp, config.replications, config.shard_size
        )

    def add_dataset(self, dataset: Dataset, path: Path) -> None:
        self._claim(dataset.name, ["compare.json", "compare.html"])
        options = {**dataset.options(), "seed": self.config.seed}
        if dataset.families == ["all"]:
            options["families"] = "all"
        if self.config.families:
            options["define"] = self.config.model_dump(mode="json", include={"families"}, exclude_none=True)
        self.run.datasets[dataset.name] = {"data": str(path), **options}
        self.stamp(f"{dataset.name}.data", [CODE, TEMPLATES, str(path.absolute())], options)

    def add_atlas(self, name: str, atlas: Atlas, keys: list[str]) -> None:
        """`keys` are those of its families. Each has a folder, with a name that is safe for one."""
        parts = {f"{i:02}_{key if key.isalnum() else 'own'}": key for i, key in enumerate(keys, 1)}
        grid = {
            "families": parts,
            "spreads": sorted(atlas.spreads),
            "observed": atlas.observed,
            "n": sorted(atlas.n),
        }
        page = f"report/atlas{f'-{name}' * (name in self.run.papers)}.html"
        self.run.atlases[name] = {**grid, "replications": atlas.replications, "page": page}
        self.stamp(f"{name}.atlas_limits", [ATLAS], grid)
        self.stamp(f"{name}.atlas_page", [CODE, TEMPLATES], page)
        stamp = self.stamp(f"{name}.atlas_simulation", [ATLAS], grid, self.config.seed, atlas.replications)
        for part in parts:
            self.run.shards[f"{name}/{part}"] = _shards(
                RESULTS / name / "truths" / part, stamp, atlas.replications, atlas.shard_size
            )


def _keys(names: list[str], defined: dict[str, Family], field: str) -> list[str]:
    """A shipped family's key is its name, so it need not be loaded."""
    is_shipped = {*FAMILIES, *CATALOGUE}.__contains__
    try:
        keys = [
            name if is_shipped(name) and not defined else family_named(name, defined).key for name in names
        ]
    except InputError as error:
        raise InputError(f"config: {field}: {error}") from None
    return list(dict.fromkeys(keys))


def _atlas_keys(atlas: Atlas, usual: list[str], defined: dict[str, Family], field: str) -> list[str]:
    if len(keys := _keys(atlas.families or usual, defined, field)) < 2:
        raise InputError(f"config: {field}: name two different families at least")
    return keys


def plan(config: Config) -> Run:
    planner, defined = _Planner(config), defined_families(config.families, "config")
    for i, name in enumerate(config.papers):
        if name not in shipped_papers() and not re.search(r"[./\\]", name):
            raise InputError(f"config: papers[{i}]: {unknown_name(name, shipped_papers())}")
        source = name if name in shipped_papers() else str(_located(name, f"papers[{i}]"))
        planner.add_paper(load_paper(source, config.families), is_audited=True)
    for i, study in enumerate(config.studies):
        planner.add_paper(study_paper(study, config.families), is_audited=False)
        if study.atlas:
            keys = _atlas_keys(study.atlas, study.family_names, defined, f"studies[{i}].atlas.families")
            planner.add_atlas(study.name, study.atlas, keys)
    for i, dataset in enumerate(config.datasets):
        if dataset.families and dataset.families != ["all"]:
            _keys(dataset.families, defined, f"datasets[{i}].families")
        planner.add_dataset(dataset, _located(dataset.file, f"datasets[{i}].file"))
    run, atlas = planner.run, config.atlas or Atlas()
    if "atlas" not in map(str.lower, run.files):  # a user's own paper, study or data set may have the name
        planner.add_atlas(
            "atlas", atlas, _atlas_keys(atlas, [*FAMILIES, *CATALOGUE], defined, "atlas.families")
        )
    planner.stamp("_errata", [CODE], run.audited)
    planner.stamp("_errata_page", [CODE, TEMPLATES], run.audited)
    planner.stamp("_provenance", [CODE], provenance(config.seed, config.replications))
    planner.stamp("_report", [CODE, TEMPLATES], list(run.papers), list(run.datasets), run.study_atlases)
    return run
