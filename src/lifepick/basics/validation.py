"""Pydantic's complaints, as messages that name the field."""

import difflib
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from lifepick.basics.errors import InputError


class Strict(BaseModel):
    """A record in which an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                close = difflib.get_close_matches(str(key), known, n=1)
                hint = f"did you mean {close[0]!r}?" if close else f"the keys here are {', '.join(known)}"
                raise ValueError(f"unknown key {key!r}; {hint}")
        return data


Model = TypeVar("Model", bound=BaseModel)


def validated(model: type[Model], data: Any, source: str) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        lines = []
        for fault in error.errors()[:8]:
            field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
            message = fault["msg"].removeprefix("Value error, ")
            if fault["type"] in ("model_type", "dict_type"):
                message = "keys with values are needed here"
            if fault["type"] != "value_error" and not isinstance(fault["input"], dict | list):
                message += f" (got {str(fault['input'])[:40]!r})"
            lines.append(": ".join(part for part in (source, field.removeprefix("."), message) if part))
        raise InputError("\n".join(lines)) from None
