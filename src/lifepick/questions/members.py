"""The true distribution that a user's `shape` or `parameters` names."""

from collections.abc import Mapping
from contextlib import suppress

from lifepick.basics.arguments import number
from lifepick.basics.errors import InputError
from lifepick.families import Family
from lifepick.families.distribution import Distribution

Parameters = Mapping[str, float] | str


def _read(text: str) -> dict[str, float]:
    values: dict[str, float] = {}
    for part in text.split(","):
        name, _, value = (piece.strip() for piece in part.partition("="))
        if name in values:
            raise InputError(f"parameters: {name} is given twice")
        with suppress(ValueError):
            values[name] = float(value.replace("−", "-"))
        if name not in values:
            raise InputError(f"parameters are written like c=3,d=2,scale=1, not {part.strip()[:40]!r}")
    return values


def member(family: Family, shape: float | None, parameters: Parameters | None) -> Distribution:
    """With neither, the shape and the scale are 1."""
    if parameters is None:
        return Distribution.standard(family, None if shape is None else number("shape", shape))
    if shape is not None:
        raise InputError(f"give a shape or parameters for {family.name}, not both")
    if not isinstance(parameters, Mapping | str):
        raise InputError("parameters must be a dict of values by name, such as {'shape': 2}")
    return Distribution.named(family, _read(parameters) if isinstance(parameters, str) else parameters)
