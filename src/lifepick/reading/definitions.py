"""A user's own families: the `families:` block of a paper file, of config.yaml or of `--define FILE`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import field_validator, model_validator

from lifepick.basics.errors import InputError
from lifepick.basics.validation import Strict, validated
from lifepick.basics.yamlfile import read_yaml
from lifepick.families import Family

_FORMS = ("cdf", "survival", "cumulative_hazard")


class Definition(Strict):
    parameters: dict[str, str | tuple[float, float]]
    cdf: str | None = None
    survival: str | None = None
    cumulative_hazard: str | None = None
    density: str | None = None
    label: str | None = None

    @field_validator("parameters", mode="before")
    @classmethod
    def _ranges(cls, given: Any) -> Any:
        if not isinstance(given, Mapping) or not 1 <= len(given) <= 6:
            raise ValueError("name one to six, as in {shape: positive, shift: real, share: [0, 1]}")
        return {name: _range(name, kind) for name, kind in given.items()}

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(getattr(self, form) is not None for form in _FORMS) != 1:
            raise ValueError("give exactly one of cdf, survival and cumulative_hazard")
        return self


def _range(name: str, kind: Any) -> str | tuple[float, float]:
    """A range with an infinite end stays text, which JSON can hold."""
    if kind in ("positive", "real"):
        return kind
    try:
        ends = kind.strip("[]").split(",") if isinstance(kind, str) else kind
        low, high = (float(str(end).replace("−", "-").replace(".inf", "inf")) for end in ends)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be positive, real or [low, high], not {str(kind)[:40]!r}") from None
    if not low < high:
        raise ValueError(f"{name}: the low end of [{low:g}, {high:g}] must be below the high end")
    return (low, high) if high - low < float("inf") else f"[{low!r}, {high!r}]"


class _Block(Strict):
    families: dict[str, Definition]


def _blocks(source: Any, origin: str) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Each block of definitions, or of families already made, with where it came from."""
    if isinstance(source, list | tuple):
        for part in source:
            yield from _blocks(part, origin)
    elif isinstance(source, str | os.PathLike):
        document = read_yaml(Path(source))
        if not isinstance(document, dict) or "families" not in document:
            raise InputError(f"{source}: it has no `families:` block at its top; docs/families.md shows one")
        yield str(source), validated(_Block, {"families": document["families"]}, str(source)).families
    elif isinstance(source, Mapping):
        whole = isinstance(inner := source.get("families"), Mapping) and "parameters" not in inner
        made = all(isinstance(family, Family) for family in source.values())
        block = {"families": inner if whole else dict(source)}
        yield origin, source if made else validated(_Block, block, origin).families
    elif source is not None:
        raise InputError("define must be the path of a YAML file, or a dict of families by name")


def definitions_of(source: Any) -> dict[str, Definition]:
    return {name: definition for _, block in _blocks(source, "") for name, definition in block.items()}


def defined_families(source: Any, origin: str = "") -> dict[str, Family]:
    """From None, a file with a `families:` block, the block as a dict, or a list of these.

    Of two with one name, the later counts. `origin` says in a message where a dict came from.
    """
    families = {}
    for place, block in _blocks(source, origin):
        for name, given in block.items():
            from lifepick.families.formula.loading import from_definition  # only now, to keep start-up short

            try:
                made = isinstance(given, Family)
                families[name] = given if made else from_definition(name, given.model_dump(exclude_none=True))
            except InputError as error:
                raise InputError(f"{place}: families.{error}".removeprefix(": ")) from None
    return families
