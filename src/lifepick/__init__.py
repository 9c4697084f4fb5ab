"""Tell lifetime distributions apart. docs/reference.md lists the public surface, which is all named here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lifepick.basics.errors import InputError

if TYPE_CHECKING:
    from lifepick.api.compare import CompareResult, compare
    from lifepick.questions.comparison.results import FamilyFit
    from lifepick.questions.pairs import LimitsResult, PcsResult, limits, pcs
    from lifepick.questions.planning.answer import PlanResult, plan

# Imported on first use, so that a workflow job loads only what it needs.
_HOMES = {
    **dict.fromkeys(("LimitsResult", "PcsResult", "limits", "pcs"), "questions.pairs"),
    **dict.fromkeys(("PlanResult", "plan"), "questions.planning.answer"),
    **dict.fromkeys(("CompareResult", "compare"), "api.compare"),
    "FamilyFit": "questions.comparison.results",
}
__all__ = [
    "CompareResult",
    "FamilyFit",
    "InputError",
    "LimitsResult",
    "PcsResult",
    "PlanResult",
    "compare",
    "limits",
    "pcs",
    "plan",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lifepick' has no attribute {name!r}")
    return getattr(import_module(f"lifepick.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
