"""What the rules call: whether a job's results are current, which shards to make, and the work itself."""

import os
import re
import uuid
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake.io import ancient, expand, glob_wildcards, local

from lifepick.pipeline import internals, receipts, workers
from lifepick.pipeline.plan import shard_range

_SETTINGS = Path(".snakemake/lifepick/settings")


def covering_shards(finished: list[str], replications: int, size: int) -> list[str]:
    """Ranges of replicates that cover them all: the finished ones, and the rest in the wanted size."""
    done = {shard.start: shard.stop for shard in map(shard_range, finished)}
    starts, shards, start = sorted([*done, replications], reverse=True), [], 0
    while start < replications:
        while starts[-1] <= start:
            starts.pop()
        stop = min(done.get(start) or min(start + size, starts[-1]), replications)
        shards.append(f"{start}-{stop}")
        start = stop
    return shards


class Jobs:
    def __init__(self, plan_file: Path):
        self._plan_file, self._rules = plan_file, dict[str, Any]()
        _SETTINGS.open("a").close()  # made if missing, but no newer: other runs may have it as an input

    def bind(self, rules: Any) -> None:
        """Call it after the last rule. A module's prefix is in the rules' paths by then."""
        self._rules = {name: getattr(rules, name) for name in self._rules}
        internals.run_in_threads(self._rules.values())

    def _job(self, rule: str, wildcards: dict[str, str]) -> tuple[list[str], dict[str, Any]]:
        """The outputs and params that the rule has under these wildcards."""
        named, given = SimpleNamespace(**wildcards), self._rules[rule].params.items()
        params = {key: value(named) if callable(value) else value for key, value in given}
        return [file.format(**wildcards) for file in map(str, self._rules[rule].output)], params

    @cached_property
    def _settings_time(self) -> float:
        """Snakemake overlooks a newer input whose checksum it knows, so the content is new too."""
        _SETTINGS.write_text(uuid.uuid4().hex)
        return _SETTINGS.stat().st_mtime

    def settings(self, rule: str) -> Callable[[Any], str]:
        """An input that is newer than the job's results, unless they have a valid receipt."""
        self._rules[rule] = None

        def file(wildcards: Any) -> str:
            outputs, params = self._job(rule, dict(wildcards.items()))
            if not (present := [*filter(Path.exists, map(Path, outputs))]) or receipts.valid(outputs, params):
                return ancient(local(str(_SETTINGS)))
            for path in present:
                if path.stat().st_mtime >= self._settings_time:  # from a machine whose clock is ahead
                    os.utime(path, (self._settings_time - 2,) * 2)
            return local(str(_SETTINGS))

        return file

    def shards(self, maker: str, merger: str, size: int, **wildcards: str) -> list[str]:
        """The shards of the rule `maker` that `merger` needs. Once merged they stay, so nothing reruns."""
        (pattern,) = expand(self._rules[maker].output, **wildcards, allow_missing=True)
        if receipt := receipts.valid(*self._job(merger, wildcards)):
            return [
                Path(file).stem for file in receipt["shards"] if Path(file).parent == Path(pattern).parent
            ]
        found = (shard for shard in glob_wildcards(pattern).shard if re.fullmatch(r"\d+-\d+", shard))
        done = [shard for shard in found if receipts.valid(*self._job(maker, wildcards | {"shard": shard}))]
        _, params = self._job(maker, wildcards | {"shard": ""})
        return covering_shards(done, params["replications"], size)

    def do(self, stage: str, input: Any, output: Any, params: Any, wildcards: Any, log: Any) -> None:
        shards = list(input.get("shards", []))
        read = receipts.hashes_of(sorted({*input} - {*shards, str(_SETTINGS)}))
        values = {**dict(wildcards.items()), **dict(params.items())}
        job = {"input": dict(input.items()), "output": dict(output.items()), "params": values}
        workers.work(log[0], stage, str(self._plan_file), job)
        receipts.write(output, dict(params.items()), read, shards)
