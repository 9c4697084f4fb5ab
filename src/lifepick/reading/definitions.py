"""A user's own families: the `families:` block of a paper file, of config.yaml or of `--define FILE`."""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib import import_module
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


def _families(block: Any, source: str) -> dict[str, Family]:
    definitions = validated(_Block, {"families": block}, source).families
    from_definition = import_module("lifepick.families.formula.loading").from_definition
    try:
        return {
            name: from_definition(name, one.model_dump(exclude_none=True))
            for name, one in definitions.items()
        }
    except InputError as error:
        raise InputError(f"{source}: families.{error}" if source else f"families.{error}") from None


def defined_families(source: Any, origin: str = "") -> dict[str, Family]:
    """From None, a file with a `families:` block, the block as a dict, or a list of these.

    Of two with one name, the later counts. `origin` says in a message where a dict came from.
    """
    if isinstance(source, str | os.PathLike):
        document = read_yaml(Path(source))
        if not isinstance(document, dict) or "families" not in document:
            raise InputError(f"{source}: no `families:` block is at its top; docs/families.md shows one")
        return _families(document["families"], str(source))
    if isinstance(source, list | tuple):
        return {name: family for part in source for name, family in defined_families(part, origin).items()}
    if source is None or (
        isinstance(source, Mapping) and all(isinstance(f, Family) for f in source.values())
    ):
        return dict(source or {})
    if not isinstance(source, Mapping):
        raise InputError("define must be the path of a YAML file, or a dict of families by name")
    whole = isinstance(inner := source.get("families"), Mapping) and "parameters" not in inner
    return _families(inner if whole else dict(source), origin)
