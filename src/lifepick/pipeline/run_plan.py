"""All that the Snakefile needs to know about a run."""

from __future__ import annotations

import json
import math
import re
from pathlib import Path
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.basics.validation import validated
from lifepick.expressions.language import unknown_name
from lifepick.papers.loading import load_paper, shipped_papers
from lifepick.papers.schema import Paper
from lifepick.pipeline.computing.store import shard_ranges
from lifepick.pipeline.config import Config, Dataset
from lifepick.pipeline.provenance import provenance
from lifepick.pipeline.stamps import Stamps, code_digest, files_digest, recipe_digest
from lifepick.pipeline.studies import study_paper

ERRATA_PAGE = Path("docs/errata.md")
_RESERVED = (  # the names of rules, and of a folder in results/
    *("all", "misspecified", "moments", "simulate", "merge", "sample_sizes", "analyses", "compare"),
    *("audit", "errata", "errata_page", "provenance", "report", "logs"),
)
_SECONDS_PER_VALUE = 1e-6  # a drawn lifetime, fitted by two families; several times what benchmarks/ measures


def _located(file: str, field: str) -> Path:
    """In the working folder or, for the shipped examples, beside the Snakefile."""
    places = [Path(file).expanduser(), *([project_root() / file] if file.startswith("examples/") else [])]
    for path in places:
        if path.is_file():
            return path
    raise InputError(f"config: {field}: there is no file {file!r}")


class RunPlan:
    def __init__(self, settings: dict[str, Any]):
        self.config = config = validated(Config, settings, "config")
        self.papers: dict[str, Paper] = {}  # studies too
        self.sources: dict[str, str] = {}  # what a job is given to load each of them
        self.datasets: dict[str, Dataset] = {}
        for i, name in enumerate(config.papers):
            if name not in shipped_papers() and not re.search(r"[./\\]", name):
                raise InputError(f"config: papers[{i}]: {unknown_name(name, shipped_papers())}")
            source = name if name in shipped_papers() else str(_located(name, f"papers[{i}]"))
            self._add(load_paper(source), {"paper": source})
        self.audited = list(self.papers)
        for study in config.studies:
            self._add(study_paper(study), {"study": study.model_dump()})
        self.studies = [study.name for study in config.studies]
        for i, dataset in enumerate(config.datasets):
            self._claim(dataset.name)
            path = _located(dataset.file, f"datasets[{i}].file")
            self.datasets[dataset.name] = dataset.model_copy(update={"file": str(path)})
        self.shards = [f"{r.start}-{r.stop}" for r in shard_ranges(config.replications, config.shard_size)]
        self.stamps = self._stamps()

    def _claim(self, name: str) -> None:
        taken = {other.lower() for other in (*self.papers, *self.datasets, *_RESERVED)}
        if name.lower() in taken or name.startswith(("tables_", "figures_")):
            raise InputError(
                f"config: the name {name!r} is taken; each paper, study and data set needs its own"
            )

    def _add(self, paper: Paper, source: dict[str, Any]) -> None:
        self._claim(paper.id)
        self.papers[paper.id], self.sources[paper.id] = paper, json.dumps(source)

    def _stamps(self) -> Stamps:
        stamps, config = Stamps(), self.config
        numerics, code = code_digest(numerics_only=True), code_digest(numerics_only=False)
        templates = files_digest(sorted((project_root() / "report" / "templates").glob("*.*")))
        for name, paper in self.papers.items():
            recipe = recipe_digest(paper)
            stamps.add(f"{name}.limits", numerics, recipe)
            stamps.add(f"{name}.simulation", numerics, recipe, config.seed, config.replications)
            stamps.add(f"{name}.paper", code, paper.model_dump_json())
        for name, dataset in self.datasets.items():
            options = dataset.model_dump_json(exclude={"file"})
            stamps.add(f"{name}.data", code, files_digest([Path(dataset.file)]), options, config.seed)
        stamps.add("_errata", code, self.audited)
        stamps.add("_provenance", code, provenance(config.seed, config.replications))
        stamps.add("_templates", code, templates, list(self.papers), list(self.datasets))
        return stamps

    def stamp(self, stage: str) -> Any:
        """An input function for the stamp of this stage, for the paper or data set in the wildcards."""
        return lambda wildcards: self.stamps[f"{wildcards.name}.{stage}"]

    def source(self, wildcards: Any) -> str:
        return self.sources[wildcards.name]

    def table_files(self, name: str) -> list[str]:
        return [
            f"results/{name}/table{t.number}.{suffix}"
            for t in self.papers[name].tables
            for suffix in ("csv", "tex")
        ]

    def figure_files(self, name: str) -> list[str]:
        figures = self.papers[name].figures
        return [
            f"results/{name}/figure{figure.number}.{suffix}"
            for figure in figures
            for suffix in ("svg", "pdf")
        ]

    def files(self, name: str) -> list[str]:
        """Everything that belongs to one paper, study or data set."""
        if name in self.datasets:
            return [f"results/{name}/compare.json", f"results/{name}/compare.html"]
        records = ["sample_sizes.csv", "simulation.csv", "analyses.csv", "tables.json", "figures.json"]
        records += ["audit.json", "errata.csv"] if name in self.audited else []
        return (
            [f"results/{name}/{file}" for file in records] + self.table_files(name) + self.figure_files(name)
        )

    def errata_pages(self) -> list[str]:
        """docs/errata.md is rewritten unless it records a fuller run than this one."""
        pages = ["results/errata.md"]
        text = ERRATA_PAGE.read_text(encoding="utf-8", errors="replace") if ERRATA_PAGE.exists() else None
        mark = re.match(r"<!-- .* replications: (\d+); papers: (.*) -->", text or "")
        if text is None or (
            mark and int(mark[1]) <= self.config.replications and {*mark[2].split()} <= {*self.audited}
        ):
            pages.append(str(ERRATA_PAGE))
        return pages if self.audited else []

    def shard_minutes(self, cells: str) -> int:
        """A time limit for one shard, from the number of lifetimes that it draws."""
        failures = sum(json.loads(key)[3] for key in json.loads(Path(cells).read_text()))
        replicates = min(self.config.shard_size, self.config.replications)
        return 2 + math.ceil(failures * replicates * _SECONDS_PER_VALUE / 60)
