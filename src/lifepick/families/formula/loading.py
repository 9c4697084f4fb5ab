"""Making each formula family once, from its definition or its key."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.basics.yamlfile import read_yaml
from lifepick.families import FAMILIES
from lifepick.families.formula.checks import first_fault
from lifepick.families.formula.family import Formula
from lifepick.families.formula.fitting import FormulaFamily
from lifepick.families.formula.model import FORMS

_NAME = re.compile(r"[^\W\d]\w{0,39}")


@cache
def catalogue() -> dict[str, Any]:
    return read_yaml(Path(__file__).with_name("catalogue.yaml"))


@cache
def from_key(key: str) -> Formula:
    """The key is a name in the catalogue, or the name and definition as JSON."""
    if key in catalogue():
        definition = catalogue()[key]
        inner = [FAMILIES.get(name) or from_key(name) for name in definition.get("contains", ())]
        return FormulaFamily(key, key, definition, inner)
    name, definition = json.loads(key)
    return FormulaFamily(key, name, definition, None)


@cache
def _checked(key: str) -> Formula:
    name, definition = json.loads(key)
    form = next(form for form in FORMS if form in definition)
    try:
        family = from_key(key)
        fault = first_fault(family)
    except RecursionError:
        raise InputError(f"{name}.{form}: the formula is nested too deeply") from None
    except (ValueError, ArithmeticError) as error:
        raise InputError(f"{name}.{form}: {error}") from None
    if fault:
        raise InputError(f"{name}.{fault}")
    return family


def from_definition(name: str, definition: dict[str, Any]) -> Formula:
    """A user's family, once its formula has been found to be a distribution."""
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{name[:40]}: a family's name is up to 40 letters, digits and _, and starts with a letter"
        )
    for parameter in definition["parameters"]:
        if parameter == "x" or not _NAME.fullmatch(parameter):
            cause = "is the time" if parameter == "x" else "is not a name of letters, digits and _"
            raise InputError(f"{name}.parameters: {parameter[:40]!r} {cause}; choose another name")
    return _checked(json.dumps([name, definition]))
