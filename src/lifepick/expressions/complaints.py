"""What is wrong with an expression, in the words of the language and never in Python's."""

import ast
import difflib
import inspect
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from lifepick.expressions.values import Estimate, Truth, is_list


def quoted(source: ast.AST | str) -> str:
    text = source if isinstance(source, str) else ast.unparse(source)
    return f"`{text if len(text) <= 70 else text[:69] + '…'}`"


def unknown_name(name: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(known), n=1)
    return f"unknown name {name!r}" + (f"; did you mean {close[0]!r}?" if close else "")


def unreadable(source: str) -> str:
    if not source.strip():
        return "the expression is empty"
    hint = "look for a missing operator or comma"
    if source.count("'") % 2 or source.count('"') % 2:
        hint = "a quotation mark has no partner"
    elif any(source.count(opening) != source.count(closing) for opening, closing in ("()", "[]")):
        hint = "a bracket has no partner"
    elif "\\" in source or "$" in source:
        hint = "TeX cannot stand in an expression"
    return f"cannot read {quoted(source)}: {hint}"


def kind_of(value: Any) -> str:
    if isinstance(value, str):
        return "text"
    if isinstance(value, Truth):
        return "a comparison"
    if isinstance(value, Estimate):
        return "a simulated number"
    if is_list(value):
        if not len(value):
            return "an empty list"
        others = [item for item in value if not isinstance(item, float)] if value.dtype == object else []
        return f"a list that holds {kind_of(others[0])}" if others else f"a list of {len(value):,}"
    if isinstance(value, float | int | np.ndarray):
        return "an undefined number" if np.isnan(value) else f"the number {float(value):g}"
    # The rest are made in the layers above, and known here only by what they have.
    marks = {"parameters": "a distribution", "family": "a family", "tally": "a simulated statistic"}
    for mark, kind in (marks | {"is_right": "censored data"}).items():
        if hasattr(value, mark):
            return kind
    return "a function"


def _in_words(items: list[str]) -> str:
    items = items if len(items) < 8 else [*items[:6], "more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]])) or "nothing"


def misapplied(node: ast.AST, values: Iterable[Any]) -> str:
    return f"{quoted(node)} cannot be worked out from {_in_words([kind_of(value) for value in values])}"


def miscalled(node: ast.Call, function: Callable[..., Any], given: list[Any], named: dict[str, Any]) -> str:
    name, signature = quoted(node.func).strip("`"), inspect.signature(function)
    shown = [
        "…" if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) else p.name + "=" * (p.default is not p.empty)
        for p in signature.parameters.values()
    ]
    usage = f"; it is written {name}({', '.join(shown)})" if {*shown} - {"…"} else ""
    try:
        signature.bind(*given, **named)
    except TypeError:
        strange = [key for key in named if key not in signature.parameters]
        cause = f"has no argument called {strange[0]}" if strange else "has too many or too few arguments"
        return f"{quoted(node)} {cause}{usage}"
    return misapplied(node, [*given, *named.values()]) + usage


def wrong_kind(function: Callable[..., Any], given: list[Any], named: dict[str, Any]) -> str | None:
    """An argument that is not the number or text that the function declares."""
    signature = inspect.signature(function)
    for name, value in signature.bind(*given, **named).arguments.items():
        parameter = signature.parameters[name]
        declared = parameter.annotation if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else ""
        if declared in ("float", "float | None") and not (isinstance(value, float) and np.isfinite(value)):
            return f"{name} must be a finite number, not {kind_of(value)}"
        if declared == "str" and not isinstance(value, str):
            return f"{name} must be text, not {kind_of(value)}"
    return None
