"""Making each formula family once, from its definition or its key.

The key of a family that ships is its name, as in `sine(inverse(lindley))`. Any other is JSON: a name and a
definition, or the keys of a generator and its baseline. A generator's key is made in the same way.
"""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import count
from pathlib import Path
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.basics.yamlfile import read_yaml
from lifepick.families import FAMILIES, family_from_key
from lifepick.families.base import ON_LINE, Family
from lifepick.families.formula.checks import check_composed, check_formula, check_generator
from lifepick.families.formula.composition import composed_law
from lifepick.families.formula.family import Formula
from lifepick.families.formula.fitting import FormulaFamily
from lifepick.families.formula.integration import integrated_law
from lifepick.families.formula.laws import FORMS, FormulaError, blaming, written_law

_NAME, _PARAMETER = re.compile(r"[^\W\d][\w-]{0,39}"), re.compile(r"[^\W\d]\w{0,39}")
_MOST_PARAMETERS = 8


@cache
def catalogue(part: str = "catalogue") -> dict[str, Any]:
    return read_yaml(Path(__file__).with_name(f"{part}.yaml"))


def _written(key: str, name: str, definition: dict[str, Any], built_in: bool = False) -> Formula:
    law = integrated_law if definition.keys().isdisjoint(FORMS) else written_law
    inner = map(family_from_key, definition.get("contains", ()))
    return FormulaFamily(key, name, definition, partial(law, definition), list(inner), built_in)


@cache
def _as_formula(key: str) -> Formula:
    return _written(f"{key} as a formula", key, catalogue("tuned")[key]) if key in FAMILIES else from_key(key)


def _generator(key: str) -> tuple[str, dict[str, Any]]:
    return tuple(json.loads(key)) if key.startswith("[") else (key, catalogue("generators")[key])


def _held(generator_key: str, baseline: Family) -> Iterator[Family]:
    for other in _generator(generator_key)[1].get("contains", ()):
        if other == "G":
            yield from (*map(family_from_key, baseline.contains if baseline.built_in else ()), baseline)
        else:
            yield composed(other, baseline.key)


@cache
def composed(generator_key: str, baseline_key: str) -> Formula:
    """The generator's parameters come first. One whose name is taken gets a number, as in a2."""
    (name, generator), baseline = _generator(generator_key), family_from_key(baseline_key)
    formula, own = _as_formula(baseline_key), generator.get("parameters", {})
    parameters: dict[str, Any] = {}
    for parameter, kind in own.items():
        numbered = (f"{parameter}{i}" for i in count(2) if f"{parameter}{i}" not in own)
        while parameter in (*baseline.parameters, *parameters):
            parameter = next(numbered)
        parameters[parameter] = kind
    definition = {
        "parameters": parameters | formula.model.definition["parameters"],
        "label": f"{generator.get('label') or name} {baseline.label}",
    }
    key = name = f"{name}({baseline.name})"
    if len(definition["parameters"]) > _MOST_PARAMETERS:
        raise InputError(f"{name} would have more than {_MOST_PARAMETERS} parameters")
    if generator_key.startswith("[") or baseline_key != baseline.name:
        key = json.dumps({"generator": generator_key, "baseline": baseline_key})
    law = partial(composed_law, generator, formula)
    with _faults_of(name, " is no distribution: "), blaming("cdf"):
        family = FormulaFamily(key, name, definition, law)
        check_composed(family, generator)
    family.inner = tuple(_held(generator_key, baseline))
    return family


@cache
def from_key(key: str) -> Formula:
    if key.startswith(ON_LINE):
        return from_key(key.removeprefix(ON_LINE)).on_line
    if key in catalogue():
        return _written(key, key, catalogue()[key], built_in=True)
    if key.startswith("["):
        return _written(key, *json.loads(key))
    if key.startswith("{"):
        return composed(*json.loads(key).values())
    return composed(*key.removesuffix(")").split("(", 1))


@contextmanager
def _faults_of(name: str, joint: str = ".") -> Iterator[None]:
    try:
        yield
    except FormulaError as error:
        raise InputError(f"{name}{joint}{error}") from None


def _key(name: str, definition: dict[str, Any]) -> str:
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{name[:40]}: a name is up to 40 letters, digits, - and _, and starts with a letter"
        )
    for parameter in definition["parameters"]:
        if parameter == "x" or not _PARAMETER.fullmatch(parameter):
            cause = "is the time" if parameter == "x" else "is not a name of letters, digits and _"
            raise InputError(f"{name}.parameters: {parameter[:40]!r} {cause}; choose another name")
    return json.dumps([name, definition])


@cache
def _check(key: str, is_generator: bool) -> None:
    name, definition = json.loads(key)
    with _faults_of(name), blaming(next((form for form in FORMS if form in definition), "density")):
        if is_generator:
            check_generator(definition)
        else:
            check_formula(from_key(key))


def from_definition(name: str, definition: dict[str, Any]) -> Formula:
    """A user's family, once its formula has been found to be a distribution."""
    _check(key := _key(name, definition), False)
    return from_key(key)


def generator_key(name: str, definition: dict[str, Any]) -> str:
    """Of a user's generator, once it has been found to make distributions."""
    _check(key := _key(name, definition), True)
    return key
