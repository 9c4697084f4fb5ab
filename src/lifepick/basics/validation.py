"""Pydantic's complaints, as messages that name the field."""

import difflib
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from lifepick.basics.errors import InputError

_NEEDED = {  # by the start of pydantic's name for the fault
    ("missing",): "this is needed, and missing",
    ("model_type", "dict_"): "keys with values are needed here",
    ("list_", "tuple_"): "a list is needed here, such as [1, 2]",
    ("string_type",): "one value is needed here; put quotes around text that starts with [ or {{",
    ("string_too_short",): "this must not be empty",
    ("int_",): "a whole number is needed here",
    ("float_", "finite_number"): "a finite number is needed here",
    ("bool_",): "true or false is needed here",
    ("too_short",): "the list needs at least {min_length}",
    ("too_long",): "the list may hold {max_length} at most",
    ("greater_than_equal",): "this must be at least {ge}",
    ("greater_than",): "this must be above {gt}",
    ("less_than_equal",): "this must be at most {le}",
    ("less_than",): "this must be below {lt}",
    ("literal_error",): "this must be {expected}",
}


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
            parts = [part for part in fault["loc"] if part not in ("[key]", "")]
            field = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts)
            own = (text for kinds, text in _NEEDED.items() if fault["type"].startswith(kinds))
            text = next(own, None)
            message = (
                text.format(**fault.get("ctx", {})) if text else fault["msg"].removeprefix("Value error, ")
            )
            if fault["type"] != "value_error" and not isinstance(fault["input"], dict | list):
                message += f" (got {str(fault['input'])[:40]!r})"
            lines.append(": ".join(part for part in (source, field.removeprefix("."), message) if part))
        raise InputError("\n".join(lines)) from None
