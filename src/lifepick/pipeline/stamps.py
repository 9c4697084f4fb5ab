"""Stamps: empty files, named by a hash of whatever a stage depends on.

A rule takes its stamp as an input. When the hash changes the stamp is a new file, so it is newer than every
result. That needs no record in .snakemake/, and a dry run under other settings disturbs nothing.
"""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from lifepick.papers.schema import Paper
from lifepick.papers.uses import all_uses, reach
from lifepick.papers.vocabulary import LIMITING, SIMULATING

FOLDER = Path("results/.stamps")
PACKAGE = Path(__file__).parents[1]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def files_digest(paths: Iterable[Path]) -> str:
    hashes = []
    for path in paths:
        with path.open("rb") as file:
            hashes.append(hashlib.file_digest(file, "sha256").hexdigest())
    return digest(hashes)


def _sources(folder: str) -> list[Path]:
    return sorted(path for path in (PACKAGE / folder).rglob("*.*") if path.suffix in (".py", ".yaml"))


def layers_under(folder: str) -> list[str]:
    """The folder, and every layer that its imports reach."""
    found, own = [folder], folder.partition("/")[0]
    for name in found:
        text = "".join(path.read_text(encoding="utf-8") for path in _sources(name))
        found += sorted({*re.findall(r"^\s*from lifepick\.(\w+)", text, re.MULTILINE)} - {own, *found})
    return found


@cache
def code_digest(numerics_only: bool) -> str:
    """Of all the code, or only of what can change a limit or a simulated value."""
    folders = layers_under("pipeline/computing") if numerics_only else ["."]
    libraries = ["numpy", "scipy", *(() if numerics_only else ("matplotlib", "latex2mathml"))]
    paths = (path for folder in folders for path in _sources(folder))
    return digest(files_digest(paths), [version(name) for name in libraries])


def recipe_digest(paper: Paper) -> str:
    """Of the expressions that need limits or simulation. Printed values, wording and layout stay out."""
    recipes = set()
    for use in all_uses(paper):
        names = reach(paper, use)
        if not (SIMULATING | LIMITING if use.ours else SIMULATING).isdisjoint(names):
            recipes.add(repr((use.expression, sorted(names.items()))))
    return digest(sorted(recipes))


class Stamps:
    def __init__(self) -> None:
        self._current: dict[str, Path] = {}

    def add(self, name: str, *parts: object) -> None:
        self._current[name] = path = FOLDER / f"{name}.{digest(*parts)}"
        if not path.exists():
            FOLDER.mkdir(parents=True, exist_ok=True)
            path.touch()

    def __getitem__(self, name: str) -> str:
        return str(self._current[name])

    def retire_others(self) -> None:
        """Call when jobs run: results are about to change, so a return to old settings must look new."""
        for name, current in self._current.items():
            for path in FOLDER.glob(f"{name}.*"):
                if path != current:
                    path.unlink(missing_ok=True)
