"""A user's own `families:` and `generators:`, in a paper file, of config.yaml or of `--define FILE`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from lifepick.basics.errors import InputError
from lifepick.basics.validation import Strict, validated
from lifepick.basics.yamlfile import read_yaml
from lifepick.families import Defined, Family, own_generators

_FORMS = ("cdf", "survival", "cumulative_hazard")
_BLOCKS = ("families", "generators")
_NAME_THEM = "name one to six, as in {shape: positive, shift: real, share: [0, 1]}"


class Definition(Strict):
    """Of a family or, if its formula takes the CDF `G` of another family, of a generator."""

    parameters: dict[str, str | tuple[float, float]] = Field(default_factory=dict)
    cdf: str | None = None
    survival: str | None = None
    cumulative_hazard: str | None = None
    density: str | None = None
    support: tuple[str, str] | None = None
    label: str | None = None

    @field_validator("parameters", mode="before")
    @classmethod
    def _ranges(cls, given: Any) -> Any:
        if not isinstance(given, Mapping) or len(given) > 6:
            raise ValueError(_NAME_THEM)
        return {name: _range(name, kind) for name, kind in given.items()}

    @field_validator("support", mode="before")
    @classmethod
    def _ends(cls, given: Any) -> Any:
        ends = given.strip().strip("[]()").split(",") if isinstance(given, str) else given
        if given is not None and not (isinstance(ends, list | tuple) and len(ends) == 2):
            raise ValueError("give its two ends, as in [0, 1], [k, inf] or [-inf, inf]")
        if ends and ((ends := tuple(map(_end, ends)))[0] == "inf" or ends[1] == "-inf"):
            raise ValueError("the low end comes first")
        return ends

    @property
    def is_generator(self) -> bool:
        formulas = " ".join(getattr(self, key) or "" for key in (*_FORMS, "density"))
        return "G" not in self.parameters and re.search(r"(?<![\w.])G\b", formulas) is not None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        forms = sum(getattr(self, form) is not None for form in _FORMS)
        if forms != 1 and (forms or self.density is None or self.is_generator):
            alone = "" if self.is_generator else ", or a density alone"
            raise ValueError(f"give exactly one of cdf, survival and cumulative_hazard{alone}")
        if not (self.parameters or self.is_generator):
            raise ValueError(f"parameters: {_NAME_THEM}")
        return self


def _end(given: Any) -> str:
    text = str(given).strip().replace("−", "-")
    endless = re.fullmatch(r"\+?(-?)(?:\.?inf|infinity|∞)", text, re.IGNORECASE)
    return f"{endless[1]}inf" if endless else text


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
    families: dict[str, Definition] = Field(default_factory=dict)
    generators: dict[str, Definition] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _generators_take_g(self) -> Self:
        for name, definition in self.generators.items():
            if not definition.is_generator:
                raise ValueError(f"generators.{name}: its formula must take G, the CDF of the inner family")
            if name in self.families:
                raise ValueError(f"{name} is the name of both a family and a generator")
        return self


def _definitions(document: Mapping[str, Any], origin: str) -> dict[str, Definition]:
    block = validated(_Block, {key: document[key] for key in _BLOCKS if key in document}, origin)
    return block.families | block.generators


def _blocks(source: Any, origin: str) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Each block of definitions, or of families already made, with where it came from."""
    if isinstance(source, list | tuple):
        for part in source:
            yield from _blocks(part, origin)
    elif isinstance(source, str | os.PathLike):
        document = read_yaml(Path(source))
        if not isinstance(document, dict) or document.keys().isdisjoint(_BLOCKS):
            raise InputError(f"{source}: it has no `families:` block at its top; docs/families.md shows one")
        yield str(source), _definitions(document, str(source))
    elif isinstance(source, Mapping):
        blocks = (source.get(key) for key in _BLOCKS)
        whole = any(isinstance(block, Mapping) and "parameters" not in block for block in blocks)
        made = all(isinstance(family, Family) for family in source.values())
        yield (
            origin,
            source if made else _definitions(source if whole else {"families": dict(source)}, origin),
        )
    elif source is not None:
        raise InputError("define must be the path of a YAML file, or a dict of families by name")


def definitions_of(source: Any) -> dict[str, Definition]:
    return {name: definition for _, block in _blocks(source, "") for name, definition in block.items()}


def defined_families(source: Any, origin: str = "") -> Defined:
    """From None, a file with a `families:` block, the block as a dict, or a list of these.

    Of two with one name, the later counts. `origin` says in a message where a dict came from.
    """
    defined = Defined()
    for place, block in _blocks(source, origin):
        defined.generators |= own_generators(block)
        for name, given in block.items():
            from lifepick.families.formula import loading  # only now, to keep start-up short

            kind = "generators" if isinstance(given, Definition) and given.is_generator else "families"
            try:
                if isinstance(given, Family):
                    defined[name] = given
                elif given.is_generator:
                    defined.generators[name] = loading.generator_key(
                        name, given.model_dump(exclude_none=True)
                    )
                else:
                    defined[name] = loading.from_definition(name, given.model_dump(exclude_none=True))
            except InputError as error:
                raise InputError(f"{place}: {kind}.{error}".removeprefix(": ")) from None
    return defined
