"""Evaluating a paper's expressions, and laying out its recomputed tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.expressions.complaints import kind_of
from lifepick.expressions.language import Scope, free_names, signature
from lifepick.expressions.limits import ExpressionError, TooCostly
from lifepick.expressions.values import Estimate, Truth, Unchecked, Undefined, is_list
from lifepick.papers.engine import Engine
from lifepick.papers.schema import Paper, Table
from lifepick.papers.uses import Use, cell_uses
from lifepick.papers.vocabulary import vocabulary


@dataclass(frozen=True)
class Grid:
    """A table's layout, with the values of its cells and their ids row by row."""

    corner: list[str]
    row_headings: list[list[str]]
    column_headings: list[str]
    ids: list[list[str]]
    values: list[list[Any]]
    decimals: list[list[int]]


class Recomputation:
    """`functions` stand in for the built-in ones of their names."""

    def __init__(self, paper: Paper, engine: Engine, functions: dict[str, Any] | None = None):
        self.paper, self.engine = paper, engine
        data = {name: np.array(x) if isinstance(x, list) else x for name, x in paper.data.items()}
        # The paper's own names come last, so that they hide built-in ones.
        others = {name: one for name, one in (functions or {}).items() if name not in paper._families}
        names = vocabulary(engine, paper._families) | others | data
        self._base = Scope(names, budget=getattr(engine, "budget", None))
        self._scopes: dict[tuple[tuple[str, str], ...], Scope] = {}

    def evaluate(self, use: Use, extra: dict[str, Any] | None = None) -> Any:
        key = tuple(use.overrides.items())
        if key not in self._scopes:
            self._scopes[key] = self._base.defining({**self.paper.define, **use.overrides})
        outer = Scope(extra or {}, self._scopes[key])
        try:
            try:
                return outer.defining(use.bindings).evaluate(use.expression)
            except ExpressionError as error:
                # A definition that fails on its own may need the variables of the row or the claim.
                if isinstance(error, TooCostly) or not (needy := self._needing(use)):
                    raise
                return outer.defining(needy | use.bindings).evaluate(use.expression)
        except ExpressionError as error:
            fault = self.fault(use, self._place(use, error.within) + str(error))
            raise (TooCostly(*fault.args) if isinstance(error, TooCostly) else fault) from None

    def _needing(self, use: Use) -> dict[str, str]:
        """The definitions that speak of a local variable, themselves or through another."""
        definitions = {**self.paper.define, **use.overrides}
        local = {signature(key)[0] for key in use.bindings}
        names, needy = local - {signature(key)[0] for key in definitions}, dict[str, str]()
        while more := {
            key: source
            for key, source in definitions.items()
            if key not in needy and names & (free_names(source) - set(signature(key)[1] or ()))
        }:
            needy |= more
            names |= {signature(key)[0] for key in more}
        return needy

    def rehearse(self, use: Use) -> None:
        """Evaluate only to learn what the engine is asked. No printed value is in reach."""

        def printed(*parts: Any) -> None:
            raise Undefined("a rehearsal reads no printed value")

        self.evaluate(use, {"printed": printed})

    def _place(self, use: Use, key: str) -> str:
        """The definition in which a fault arose, as the file calls it."""
        local = {signature(own)[0] for own in (*use.bindings, *use.overrides)}
        return key and (
            f"in the definition of {key}: " if signature(key)[0] in local else f"in define.{key}: "
        )

    def value(self, use: Use, extra: dict[str, Any] | None = None, lists: bool = False) -> Any:
        """A result that can be shown: a number, text, a truth, or the reason that there is none."""
        value = self.evaluate(use, extra)
        for item in value if lists and is_list(value) else [value]:
            if not isinstance(item, float | str | Estimate | Truth | Undefined):
                raise self.fault(use, f"must give one number, not {kind_of(item)}")
        return value

    def fault(self, use: Use, cause: str) -> InputError:
        return InputError(f"{self.paper._source}: {use.field}: {cause}")

    def _cell(self, use: Use) -> Any:
        """A fault in one cell leaves the rest of its table standing."""
        try:
            return self.value(use)
        except TooCostly:
            raise
        except InputError as error:
            return Unchecked(str(error).removeprefix(f"{self.paper._source}: "))

    def grid(self, table: Table) -> Grid:
        rows, columns = table.lines(table.rows), table.lines(table.columns)
        uses = list(cell_uses(self.paper, table))

        def by_row(cells: list[Any]) -> list[list[Any]]:
            return [cells[start : start + len(columns)] for start in range(0, len(cells), len(columns))]

        return Grid(
            [axis.label or axis.name or "" for axis in table.rows],
            [[axis.heading(item) for axis, item in zip(table.rows, row, strict=True)] for row in rows],
            [
                ", ".join(a.title(item) for a, item in zip(table.columns, line, strict=True))
                for line in columns
            ],
            by_row([claim_id for claim_id, _ in uses]),
            by_row([self._cell(use) for _, use in uses]),
            by_row([place.decimals for place in table.places()]),
        )
