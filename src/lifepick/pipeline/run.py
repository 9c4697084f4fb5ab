"""A run as it was planned when Snakemake started. Every job reads this record, and never config.yaml.

It imports no numerics, because each cluster job carries two Snakemake processes that load it.
"""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

RESULTS = Path("results")


@dataclass
class Run:
    seed: int
    replications: int
    allow_long: bool
    papers: dict[str, str] = field(default_factory=dict)  # frozen; studies too
    audited: list[str] = field(default_factory=list)
    datasets: dict[str, dict[str, Any]] = field(default_factory=dict)  # the arguments of `compare`
    atlases: dict[str, dict[str, Any]] = field(default_factory=dict)  # "atlas", and studies' own
    files: dict[str, list[str]] = field(default_factory=dict)  # what each paper, study and data set yields
    shards: dict[str, list[str]] = field(default_factory=dict)
    stamps: dict[str, str] = field(default_factory=dict)
    sources: dict[str, dict[str, str]] = field(default_factory=dict)  # stamp -> what it hashed on the disk

    @classmethod
    def load(cls, path: str | Path) -> Run:
        return cls(**json.loads(Path(path).read_text(encoding="utf-8")))

    @property
    def studies(self) -> list[str]:
        return [name for name in self.papers if name not in self.audited]

    @property
    def targets(self) -> dict[str, list[str]]:
        """The files to make for each paper, study, data set and atlas."""
        pages = {name: [*self.files.get(name, []), atlas["page"]] for name, atlas in self.atlases.items()}
        return self.files | pages

    @property
    def study_atlases(self) -> dict[str, str]:
        return {name: atlas["page"] for name, atlas in self.atlases.items() if name in self.papers}

    def stamp(self, stage: str) -> Callable[[Any], str]:
        """An input function for the stamp of this stage, for the name in the wildcards."""
        return lambda wildcards: self.stamps[f"{wildcards.name}.{stage}"]


def shard_range(shard: str) -> range:
    return range(*map(int, shard.split("-")))


def shard_minutes(cost: str, shard: str) -> int:
    """A time limit. The file `cost` holds a generous guess at the seconds that one replication takes."""
    return 5 + math.ceil(float(Path(cost).read_text()) * len(shard_range(shard)) / 60)
