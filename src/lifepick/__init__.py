"""Tell lifetime distributions apart. docs/reference.md lists the public surface, which is all named here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lifepick.errors import InputError

if TYPE_CHECKING:
    from lifepick.pairs import LimitsResult, PcsResult, limits, pcs

# Imported on first use, so that a workflow job loads only what it needs.
_HOMES = {
    "LimitsResult": "pairs",
    "PcsResult": "pairs",
    "limits": "pairs",
    "pcs": "pairs",
}
__all__ = ["InputError", "LimitsResult", "PcsResult", "limits", "pcs"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lifepick' has no attribute {name!r}")
    return getattr(import_module(f"lifepick.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
