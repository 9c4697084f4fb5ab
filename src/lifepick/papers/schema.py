"""The paper file, format 1. docs/paper-format.md is its manual."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, PrivateAttr, WrapSerializer, WrapValidator, field_validator, model_validator

from lifepick.basics.validation import Strict
from lifepick.expressions.language import signature
from lifepick.families import Family
from lifepick.papers.datasets import DataSet
from lifepick.papers.fields import (
    MAX_CELLS,
    Decimals,
    Definitions,
    Expression,
    FolderName,
    Id,
    Name,
    Number,
    Replications,
    distinct,
    unchecked_source,
)
from lifepick.papers.fit_tables import FitTable
from lifepick.papers.printed import LOST, NO_CELL, Printed
from lifepick.reading.definitions import Definition

FORMAT = 1


class Defined(Strict):
    """What a table, a row, a column or a single cell may say about its values."""

    value: Expression | None = None
    also: list[Expression] = []
    follows: Expression | None = None
    unchecked: str | None = None


class Item(Defined):
    """One row or column, or one level of a nested one."""

    id: Id
    label: str | None = None
    bindings: Definitions = Field({}, alias="with")
    decimals: Decimals | None = None


class Axis(Strict):
    label: str = ""
    name: Name | None = None
    values: list[Expression] = []
    items: list[Item] = []

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if bool(self.items) == bool(self.values) or bool(self.name) != bool(self.values):
            raise ValueError("give either `name` and `values`, or `items`")
        distinct("entry", (item.id for item in self.entries))
        return self

    @property
    def entries(self) -> list[Item]:
        return self.items or [
            Item.model_construct(id=value, bindings={str(self.name): value}) for value in self.values
        ]

    def heading(self, item: Item) -> str:
        return item.id if item.label is None else item.label

    def title(self, item: Item) -> str:
        """The heading with its variable, for use away from the table's margin."""
        return f"{self.label or self.name} = {item.id}" if self.name else self.heading(item)


class Place(NamedTuple):
    """A cell of a table, with what its row and column say about it."""

    row: int
    column: int
    id: str
    title: str
    bindings: dict[str, str]
    value: str
    also: list[str]
    follows: str | None
    decimals: int
    keys: dict[str, str]  # where in the table `value`, `also` and `follows` stand


class Table(Defined):
    number: Number
    caption: str = ""
    rows: list[Axis] = Field(min_length=1)
    columns: list[Axis] = Field(min_length=1)
    cells: dict[str, Defined] = {}
    decimals: Decimals = 4
    replications: Replications | None = None
    printed: str | None = None
    assumed: list[str] = []
    _fits: FitTable | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if math.prod(len(axis.entries) for axis in (*self.rows, *self.columns)) > MAX_CELLS:
            raise ValueError(f"a table may have {MAX_CELLS:,} cells at most")
        places = self.places()
        for key in sorted(self.cells.keys() - {place.id.partition("/")[2] for place in places}):
            raise ValueError(
                f"cells: no cell is called {key[:60]!r}; write its row and column ids, as in 2/AM"
            )
        for place in places:
            if not place.value:
                raise ValueError(f"value: neither the table nor an item gives one for {place.id}")
        if self.printed is not None:
            lines, rows = len(self.printed_rows), len(self.lines(self.rows))
            if lines != rows:
                raise ValueError(f"printed: {lines} lines, but `rows` makes {rows}")
            if len(misfits := self.misfits()) == rows:
                raise ValueError(misfits[0])
        return self

    @property
    def printed_rows(self) -> list[list[str]]:
        return [line.split() for line in (self.printed or "").splitlines() if line.strip()]

    def misfits(self) -> dict[int, str]:
        """The printed lines that have too many entries or too few, each with its complaint."""
        columns = len(self.lines(self.columns))
        return {
            i: f"printed: line {i + 1} has {len(row)} entries, but `columns` makes {columns}"
            f" (write {LOST} for a lost entry and {NO_CELL} for an empty one)"
            for i, row in enumerate(self.printed_rows)
            if len(row) != columns
        }

    @staticmethod
    def lines(axes: list[Axis]) -> list[tuple[Item, ...]]:
        return list(itertools.product(*(axis.entries for axis in axes)))

    def _keyed(self, side: str) -> list[tuple[tuple[str, Item], ...]]:
        """The lines of `rows` or of `columns`, each item with its key in the file."""
        axes = enumerate(getattr(self, side))
        items = (
            [(f".{side}[{a}].items[{i}]", item) for i, item in enumerate(axis.entries)] for a, axis in axes
        )
        return list(itertools.product(*items))

    def _place(self, i: int, j: int, keyed: tuple[tuple[str, Item], ...]) -> Place:
        items = [item for _, item in keyed]
        name = "/".join(item.id for item in items)
        own = [(f".cells.{name}", self.cells[name])] if name in self.cells else []
        given: dict[str, tuple[str, Any]] = {}
        for key, owner in (*own, *keyed[::-1], ("", self)):  # the nearest first
            for field in Defined.model_fields:
                if found := getattr(owner, field):
                    given.setdefault(field, (f"{key}.{field}", found))
        if "unchecked" in given:
            given["value"] = given["unchecked"][0], unchecked_source(given["unchecked"][1])
        value = given.get("value", ("", ""))
        return Place(
            i,
            j,
            f"table{self.number}/{name}",
            ", ".join(
                axis.title(item) for axis, item in zip((*self.rows, *self.columns), items, strict=True)
            ),
            {name: source for item in items for name, source in item.bindings.items()},
            value[1],
            given.get("also", ("", []))[1],
            given.get("follows", ("", None))[1],
            next((item.decimals for item in items[::-1] if item.decimals is not None), self.decimals),
            {field: key for field, (key, _) in given.items()},
        )

    @cached_property
    def _places(self) -> list[Place]:
        lines = itertools.product(enumerate(self._keyed("rows")), enumerate(self._keyed("columns")))
        return [self._place(i, j, (*row, *column)) for (i, row), (j, column) in lines]

    def places(self) -> list[Place]:
        return self._places


def _any_table(given: Any, validate: Callable[[Any], Table]) -> Table:
    """A table of fits is written out as an ordinary one, and remembers what its cells mean."""
    if not (isinstance(given, dict) and "fits" in given):
        return validate(given)
    fits = FitTable.model_validate(given)
    table = validate(fits.written_out())
    table._fits = fits
    return table


def _as_given(table: Table, dump: Callable[[Table], Any]) -> Any:
    return table._fits.model_dump(exclude_unset=True) if table._fits else dump(table)


class Claim(Defined):
    """A number, a formula (it has `as_printed`) or a conclusion (it has `holds`)."""

    id: Id
    what: str = ""
    printed: str = Field(min_length=1)
    bindings: Definitions = Field({}, alias="with")
    replications: Replications | None = None
    damage: str | None = None
    as_printed: Expression | None = None
    at: list[Definitions] = Field([{}], min_length=1)
    corrected: Expression | None = None
    correction: str | None = None
    holds: Expression | None = None
    found: str = ""
    rests_on: list[str] = []
    aside: bool = False

    @property
    def kind(self) -> str:
        return "conclusion" if self.holds else "formula" if self.as_printed else "number"

    @property
    def expression(self) -> str:
        return unchecked_source(self.unchecked) if self.unchecked else self.holds or self.value or ""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if not self.expression:
            raise ValueError("value: needed, unless this is a conclusion with `holds`, or is `unchecked`")
        owners = {"also": "number", "at": "formula", "corrected": "formula"}
        owners |= {"found": "conclusion", "rests_on": "conclusion", "aside": "conclusion"}
        if self.holds and self.as_printed:
            raise ValueError("give `holds` for a conclusion or `as_printed` for a formula, not both")
        for name, kind in owners.items():
            if name in self.model_fields_set and self.kind != kind:
                raise ValueError(f"{name}: belongs to a {kind}, and this is a {self.kind}")
        if bool(self.corrected) != bool(self.correction):
            raise ValueError("`corrected` and `correction` go together")
        if (
            self.kind == "number"
            and not (self.damage or self.unchecked)
            and Printed(self.printed).unreadable_number
        ):
            raise ValueError(f"printed: {self.printed[:40]!r} is not a number such as -0.0192 or 1.5e-3")
        return self


class Section(Strict):
    id: Id
    where: str
    bindings: Definitions = Field({}, alias="with")
    claims: list[Claim]


class Layer(Strict):
    label: str = ""
    each: dict[Name, list[Expression]] = {}
    line: Expression | None = None
    steps: Expression | None = None
    points: Expression | None = None
    histogram: Expression | None = None
    x: Expression | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if sum(map(bool, (self.line, self.steps, self.points, self.histogram))) != 1:
            raise ValueError("give exactly one of line, steps, points and histogram")
        if len({len(values) for values in self.each.values()}) > 1:
            raise ValueError("each: the lists must be of one length")
        return self

    @property
    def drawn(self) -> tuple[str, str]:
        """The kind of layer, and its expression."""
        return next(
            (k, getattr(self, k)) for k in ("line", "steps", "points", "histogram") if getattr(self, k)
        )

    @property
    def repeats(self) -> list[dict[str, str]]:
        return [dict(zip(self.each, row, strict=True)) for row in zip(*self.each.values(), strict=True)] or [
            {}
        ]


class Figure(Strict):
    number: Number
    caption: str = ""
    x_label: str = "$x$"
    y_label: str = ""
    x_range: tuple[float, float]
    y_range: tuple[float, float] | None = None
    layers: list[Layer] = Field(min_length=1)

    @field_validator("x_range", "y_range")
    @classmethod
    def _rising(cls, ends: tuple[float, float] | None) -> tuple[float, float] | None:
        if ends and ends[0] >= ends[1]:
            raise ValueError("the first end must be below the second")
        return ends


class Rerun(Strict):
    """A claim computed another way: with other definitions, or by another expression."""

    what: str
    covers: list[str] = ["*"]
    define: Definitions = {}
    value: Expression | None = None
    tuned: str = ""

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.define or self.value):
            raise ValueError("give `define` or `value`")
        return self


class Finding(Strict):
    id: Id
    title: str
    covers: list[str] = Field(min_length=1)
    explanation: str = ""
    consequence: str = ""
    show: list[str] = []
    slips: list[Rerun] = []
    evidence: list[Rerun] = []


class Paper(Strict):
    format: Literal["1"]
    id: FolderName
    title: str = ""
    citation: str = ""
    version: str = "not stated"
    summary: str = ""
    question: str = ""
    outcome: str = ""
    confirmed: list[str] = []
    not_checked: list[str] = []
    assumed: list[str] = []
    replications: Replications | None = None
    data: dict[Name, DataSet] = {}
    families: dict[str, Definition] = {}
    define: Definitions = {}
    tables: list[Annotated[Table, WrapValidator(_any_table), WrapSerializer(_as_given)]] = []
    figures: list[Figure] = []
    sections: list[Section] = []
    findings: list[Finding] = []
    _source: str = PrivateAttr("")
    _families: dict[str, Family] = PrivateAttr({})

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, given: Any) -> str:
        if str(given) != str(FORMAT):
            raise ValueError(f"this lifepick reads format {FORMAT}, not {str(given)[:20]!r}")
        return str(given)

    @model_validator(mode="after")
    def _named_once(self) -> Self:
        distinct("tables: number", (table.number.lower() for table in self.tables))
        distinct("figures: number", (figure.number.lower() for figure in self.figures))
        distinct("findings: id", (finding.id for finding in self.findings))
        distinct("define: name", (*self.data, *self.families, *(signature(key)[0] for key in self.define)))
        distinct("sections: claim id", self.claim_ids())
        if not (self.tables or self.figures or self.sections):
            raise ValueError("there is nothing to check: add `tables` or `sections`")
        return self

    def claim_ids(self) -> list[str]:
        cells = [place.id for table in self.tables for place in table.places()]
        return cells + [f"{section.id}/{claim.id}" for section in self.sections for claim in section.claims]
