"""Stamps: empty files, named by a hash of whatever a stage depends on.

A rule takes its stamp as an input. When the hash changes the stamp is a new file, so it is newer than every
result. That needs no record in .snakemake/, and a dry run under other settings disturbs nothing.
"""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from lifepick.papers.schema import Paper
from lifepick.papers.uses import all_uses, reach
from lifepick.papers.vocabulary import LIMITING, SIMULATING

FOLDER = Path("results/.stamps")
PACKAGE = Path(__file__).parents[1]
# Code that can change no limit and no simulated value. Anything new counts as numerics until listed here.
_NOT_NUMERICS = (
    *("audit/", "cli/", "comparison/", "reading/", "outputs/"),
    *("markup.py", "pages.py", "plots.py", "progress.py", "pairs.py", "pipeline/presenting.py"),
    *("planning/answer.py", "planning/search.py", "planning/truths.py"),
)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def files_digest(paths: Iterable[Path]) -> str:
    hashes = []
    for path in paths:
        with path.open("rb") as file:
            hashes.append(hashlib.file_digest(file, "sha256").hexdigest())
    return digest(hashes)


@cache
def code_digest(numerics_only: bool) -> str:
    paths = sorted(PACKAGE.rglob("*.py"))
    libraries = ["numpy", "scipy"]
    if numerics_only:
        paths = [path for path in paths if not path.relative_to(PACKAGE).as_posix().startswith(_NOT_NUMERICS)]
    else:
        libraries += ["matplotlib", "latex2mathml"]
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
