"""A loaded paper as text, with its data and families, so that a job needs none of the user's files."""

import base64
import io
import pickle
from typing import Any

from lifepick.families import Family, family_from_key


class _Pickler(pickle.Pickler):
    def persistent_id(self, value: Any) -> str | None:
        return value.key if isinstance(value, Family) else None


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, key: str) -> Family:
        return family_from_key(key)


def frozen(value: Any) -> str:
    buffer = io.BytesIO()
    _Pickler(buffer).dump(value)
    return base64.b64encode(buffer.getvalue()).decode()


def thawed(text: str) -> Any:
    """Only for what `frozen` made in this same run."""
    return _Unpickler(io.BytesIO(base64.b64decode(text))).load()
