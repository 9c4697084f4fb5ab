"""The paper file, format 1. docs/paper-format.md is its manual."""

from __future__ import annotations

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, PositiveFloat, PrivateAttr, field_validator, model_validator

from lifepick.basics.validation import Strict
from lifepick.expressions.language import parse, signature
from lifepick.papers.printed import LOST, NO_CELL, Printed

FORMAT = 1
_MAX_CELLS = 5000


def _parsed(source: str) -> str:
    parse(source)
    return source


def _definable(key: str) -> str:
    signature(key)
    return key


def _matching(pattern: str, description: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"{text[:40]!r} must be {description}")
        return text

    return AfterValidator(check)


Expression = Annotated[str, AfterValidator(_parsed)]
Definitions = dict[Annotated[str, AfterValidator(_definable)], Expression]
Name = Annotated[str, _matching(r"[^\W\d]\w*", "a name: letters, digits and _")]
Id = Annotated[str, _matching(r"[A-Za-z0-9][\w.+-]{0,59}", "letters, digits and _ . + -")]
FolderName = Annotated[
    str, _matching(r"[A-Za-z][A-Za-z0-9_-]{0,59}", "a letter, then letters, digits, _ and -")
]
Number = Annotated[str, _matching(r"[A-Za-z0-9]{1,12}", "letters and digits, such as 3 or S1")]
Decimals = Annotated[int, Field(ge=0, le=12)]
Replications = Annotated[int, Field(ge=1)]


def _distinct(what: str, names: Iterable[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise ValueError(f"{what} {name!r} is used {times} times")


class Item(Strict):
    """One row or column, or one level of a nested one."""

    id: Id
    label: str | None = None
    bindings: Definitions = Field({}, alias="with")
    value: Expression | None = None
    follows: Expression | None = None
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
        _distinct("entry", (item.id for item in self.entries))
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
    follows: str | None
    decimals: int


class Table(Strict):
    number: Number
    caption: str = ""
    rows: list[Axis] = Field(min_length=1)
    columns: list[Axis] = Field(min_length=1)
    value: Expression | None = None
    follows: Expression | None = None
    decimals: Decimals = 4
    replications: Replications | None = None
    printed: str | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if math.prod(len(axis.entries) for axis in (*self.rows, *self.columns)) > _MAX_CELLS:
            raise ValueError(f"a table may have {_MAX_CELLS:,} cells at most")
        for place in self.places():
            if not place.value:
                raise ValueError(f"value: neither the table nor an item gives one for {place.id}")
        if self.printed is not None:
            rows, columns = len(self.lines(self.rows)), len(self.lines(self.columns))
            if len(self.printed_rows) != rows:
                raise ValueError(f"printed: {len(self.printed_rows)} lines, but `rows` makes {rows}")
            for i, row in enumerate(self.printed_rows, 1):
                if len(row) != columns:
                    raise ValueError(
                        f"printed: line {i} has {len(row)} entries, but `columns` makes {columns}"
                        f" (write {LOST} for a lost entry and {NO_CELL} for an empty one)"
                    )
        return self

    @property
    def printed_rows(self) -> list[list[str]]:
        return [line.split() for line in (self.printed or "").splitlines() if line.strip()]

    @staticmethod
    def lines(axes: list[Axis]) -> list[tuple[Item, ...]]:
        return list(itertools.product(*(axis.entries for axis in axes)))

    def places(self) -> list[Place]:
        places = []
        axes = (*self.rows, *self.columns)
        for (i, row), (j, column) in itertools.product(
            *(enumerate(self.lines(a)) for a in (self.rows, self.columns))
        ):
            items = (*row, *column)
            owners: tuple[Item | Table, ...] = (*items[::-1], self)
            places.append(
                Place(
                    i,
                    j,
                    "/".join([f"table{self.number}", *(item.id for item in items)]),
                    ", ".join(axis.title(item) for axis, item in zip(axes, items, strict=True)),
                    {name: source for item in items for name, source in item.bindings.items()},
                    next((owner.value for owner in owners if owner.value), ""),
                    next((owner.follows for owner in owners if owner.follows), None),
                    next(owner.decimals for owner in owners if owner.decimals is not None),
                )
            )
        return places


class Claim(Strict):
    """A number, a formula (it has `as_printed`) or a conclusion (it has `holds`)."""

    id: Id
    what: str = ""
    printed: str = Field(min_length=1)
    bindings: Definitions = Field({}, alias="with")
    value: Expression | None = None
    also: list[Expression] = []
    follows: Expression | None = None
    replications: Replications | None = None
    damage: str | None = None
    as_printed: Expression | None = None
    at: list[Definitions] = Field([{}], min_length=1)
    corrected: Expression | None = None
    correction: str | None = None
    holds: Expression | None = None
    rests_on: list[str] = []
    aside: bool = False

    @property
    def kind(self) -> str:
        return "conclusion" if self.holds else "formula" if self.as_printed else "number"

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if not self.value and not self.holds:
            raise ValueError("value: needed, unless this is a conclusion with `holds`")
        owners = {"also": "number", "at": "formula", "corrected": "formula"}
        owners |= {"rests_on": "conclusion", "aside": "conclusion"}
        if self.holds and self.as_printed:
            raise ValueError("give `holds` for a conclusion or `as_printed` for a formula, not both")
        for name, kind in owners.items():
            if name in self.model_fields_set and self.kind != kind:
                raise ValueError(f"{name}: belongs to a {kind}, and this is a {self.kind}")
        if bool(self.corrected) != bool(self.correction):
            raise ValueError("`corrected` and `correction` go together")
        if self.kind == "number" and not self.damage and Printed(self.printed).unreadable_number:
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
    slips: list[Rerun] = []
    evidence: list[Rerun] = []


class Paper(Strict):
    format: Literal["1"]
    id: FolderName
    title: str = ""
    citation: str = ""
    version: str = "not stated"
    summary: str = ""
    replications: Replications | None = None
    data: dict[Name, Annotated[list[PositiveFloat], Field(min_length=1)]] = {}
    define: Definitions = {}
    tables: list[Table] = []
    figures: list[Figure] = []
    sections: list[Section] = []
    findings: list[Finding] = []
    _source: str = PrivateAttr("")

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, given: Any) -> str:
        if str(given) != str(FORMAT):
            raise ValueError(f"this lifepick reads format {FORMAT}, not {str(given)[:20]!r}")
        return str(given)

    @model_validator(mode="after")
    def _named_once(self) -> Self:
        _distinct("tables: number", (table.number.lower() for table in self.tables))
        _distinct("figures: number", (figure.number.lower() for figure in self.figures))
        _distinct("findings: id", (finding.id for finding in self.findings))
        _distinct("define: name", (*self.data, *(signature(key)[0] for key in self.define)))
        _distinct("sections: claim id", self.claim_ids())
        if not (self.tables or self.figures or self.sections):
            raise ValueError("there is nothing to check: add `tables` or `sections`")
        return self

    def claim_ids(self) -> list[str]:
        cells = [place.id for table in self.tables for place in table.places()]
        return cells + [f"{section.id}/{claim.id}" for section in self.sections for claim in section.claims]
