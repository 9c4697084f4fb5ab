"""From a file or a shipped paper's name to a checked `Paper`."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root
from lifepick.basics.validation import validated
from lifepick.basics.yamlfile import read_yaml
from lifepick.expressions.language import free_names, signature, unknown_name
from lifepick.papers.engine import Engine
from lifepick.papers.schema import Paper
from lifepick.papers.uses import all_uses
from lifepick.papers.vocabulary import vocabulary


def _shipped(folder: str, suffix: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted((project_root() / "workflow" / folder).glob(f"*{suffix}"))}


def shipped_papers() -> dict[str, Path]:
    return _shipped("papers", ".yaml")


def _with_shipped_data(document: Any, source: str) -> Any:
    """Put in the lifetimes wherever `data` names a shipped data set."""
    if not isinstance(document, dict) or not isinstance(document.get("data"), dict):
        return document
    shipped, data = _shipped("data", ".csv"), dict(document["data"])
    for name, given in data.items():
        if isinstance(given, str):
            if given not in shipped:
                raise InputError(
                    f"{source}: data.{name}: give a list of lifetimes, or one of {', '.join(shipped)}"
                )
            lines = shipped[given].read_text(encoding="utf-8").splitlines()
            data[name] = [line for line in lines if not line.startswith("#")][1:]
    return {**document, "data": data}


def _patterns(paper: Paper) -> Iterator[tuple[str, list[str]]]:
    for i, finding in enumerate(paper.findings):
        yield f"findings[{i}].covers", finding.covers
        for group in ("slips", "evidence"):
            for j, rerun in enumerate(getattr(finding, group)):
                yield f"findings[{i}].{group}[{j}].covers", rerun.covers
    for i, section in enumerate(paper.sections):
        for j, claim in enumerate(section.claims):
            yield f"sections[{i}].claims[{j}].rests_on", claim.rests_on


def _check_references(paper: Paper, source: str) -> None:
    ids = paper.claim_ids()
    for field, patterns in _patterns(paper):
        for pattern in patterns:
            if not any(fnmatchcase(claim, pattern) for claim in ids):
                raise InputError(f"{source}: {field}: no claim has an id like {pattern!r}")
    known = {*vocabulary(Engine(0, 0)), *paper.data, *(signature(key)[0] for key in paper.define)}
    for key, expression in paper.define.items():
        for name in sorted(free_names(expression) - known - set(signature(key)[1] or ())):
            raise InputError(f"{source}: define.{key}: {unknown_name(name, known)}")
    for use in all_uses(paper):
        local = {signature(key)[0] for key in use.bindings} | (set() if use.ours else {"printed"})
        for expression in (use.expression, *use.bindings.values()):
            parameters = {name for key in use.bindings for name in signature(key)[1] or ()}
            for name in sorted(free_names(expression) - known - local - parameters):
                raise InputError(f"{source}: {use.field}: {unknown_name(name, known | local)}")


def paper_from(document: Any, source: str) -> Paper:
    paper = validated(Paper, _with_shipped_data(document, source), source)
    paper._source = source
    _check_references(paper, source)
    return paper


def load_paper(name: str | Path) -> Paper:
    path = shipped_papers().get(str(name), Path(name))
    return paper_from(read_yaml(path), str(name))
