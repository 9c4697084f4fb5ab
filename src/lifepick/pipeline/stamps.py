"""Stamps: empty files, named by a hash of whatever a stage depends on.

A rule takes its stamp as an input, and its job marks the stamp as used. A stamp without that mark is made
newer than every result, so the job runs. That needs no record in .snakemake/. Only a job retires its own
earlier stamps, under Snakemake's lock on its outputs, so a dry run or a second run disturbs nothing.
"""

import hashlib
import re
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root

FOLDER = Path("results/.stamps")
PACKAGE = Path(__file__).parents[1]
# What a stage can depend on, besides a user's file. NUMERICS can change a paper's limit or simulated value.
NUMERICS, ATLAS, CODE, TEMPLATES = "the numerical code", "the atlas's code", "the code", "the templates"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _files_digest(paths: Iterable[Path]) -> str:
    hashes = []
    for path in paths:
        with path.open("rb") as file:
            hashes.append(hashlib.file_digest(file, "sha256").hexdigest())
    return digest(hashes)


def _code_in(folder: str) -> list[Path]:
    return sorted(path for path in (PACKAGE / folder).rglob("[!.]*.*") if path.suffix in (".py", ".yaml"))


def layers_under(folder: str) -> list[str]:
    """The folder, and every layer that its imports reach."""
    found, own = [folder], folder.partition("/")[0]
    for name in found:
        text = "".join(path.read_text(encoding="utf-8") for path in _code_in(name))
        found += sorted({*re.findall(r"from lifepick\.(\w+)", text)} - {own, *found})
    return found


def _code_digest(folders: list[str], *libraries: str) -> str:
    paths = (path for folder in folders for path in _code_in(folder))
    return digest(_files_digest(paths), [version(name) for name in ("numpy", "scipy", *libraries)])


def fingerprint(source: str) -> str:
    if source == TEMPLATES:
        return _files_digest(sorted((project_root() / "report" / "templates").glob("[!.]*.*[!~]")))
    if source == CODE:
        return _code_digest(["."], "matplotlib", "pandas")
    if source == NUMERICS:
        return _code_digest(layers_under("pipeline/computing"))
    if source == ATLAS:
        return digest(
            _code_digest(layers_under("questions/atlas")), _files_digest([PACKAGE / "pipeline/atlas.py"])
        )
    return _files_digest([Path(source)])


def check_unchanged(sources: dict[str, str]) -> None:
    for source, planned in sources.items():
        if fingerprint(source) != planned:
            raise InputError(f"{source} changed after this run began; start the run again")


def _mark(stamp: Path) -> Path:
    return stamp.with_name(f"{stamp.name}.used")


def issue(key: str, *parts: object) -> Path:
    stamp = FOLDER / f"{key}.{digest(*parts)}"
    if not (stamp.exists() and _mark(stamp).exists()):
        FOLDER.mkdir(parents=True, exist_ok=True)
        stamp.touch()
    return stamp


def use(stamp: Path) -> None:
    """Results are about to change, so from here on a return to earlier settings must look new."""
    for path in FOLDER.glob(f"{stamp.stem}.*"):
        if path not in (stamp, _mark(stamp)):
            path.unlink(missing_ok=True)
    _mark(stamp).touch()
