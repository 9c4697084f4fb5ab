"""The kinds of value in config.yaml, where every scalar arrives as text."""

from contextlib import suppress
from typing import Annotated, Any

import yaml
from pydantic import AfterValidator, BeforeValidator


def _whole(value: Any) -> Any:
    """As YAML writes a number, or as 1e5."""
    if isinstance(value, str):
        with suppress(yaml.YAMLError, ValueError):
            read = yaml.safe_load(value)
            value = read if isinstance(read, int) else float(value)
    if isinstance(value, bool):
        raise ValueError(f"a number is needed, not {value}")
    return value


def as_list(value: Any) -> Any:
    """A key left empty is an empty list, and one value is a list of one."""
    return [] if value is None else value if isinstance(value, list | tuple) else [value]


def _split_at_commas(value: Any) -> Any:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else as_list(value)


def _once_each(values: list[Any]) -> list[Any]:
    for value in values:
        if values.count(value) > 1:
            raise ValueError(f"{value} is listed twice")
    return values


Whole = Annotated[int, BeforeValidator(_whole)]
LIST = (BeforeValidator(as_list), AfterValidator(_once_each))
COMMA_LIST = (BeforeValidator(_split_at_commas), AfterValidator(_once_each))
