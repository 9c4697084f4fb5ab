"""config.yaml, checked before any job starts."""

from __future__ import annotations

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, PositiveFloat, field_validator, model_validator

from lifepick.basics.validation import Strict
from lifepick.engine.simulation import DEFAULT_SEED, failures_observed
from lifepick.families import depends_on_shape, family_named
from lifepick.papers.loading import shipped_papers
from lifepick.papers.schema import FolderName


def _not_a_truth(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"a number is needed, not {value}")
    return float(value) if isinstance(value, str) and value.lower().replace("e", "", 1).isdigit() else value


def _as_list(value: Any) -> Any:
    """A key left empty is an empty list, and one value is a list of one."""
    return [] if value is None else value if isinstance(value, list | tuple) else [value]


def _once_each(values: list[Any]) -> list[Any]:
    for value in values:
        if values.count(value) > 1:
            raise ValueError(f"{value} is listed twice")
    return values


Whole = Annotated[int, BeforeValidator(_not_a_truth)]
FamilyName = Annotated[str, AfterValidator(lambda name: family_named(name).name)]
_LIST = (BeforeValidator(_as_list), AfterValidator(_once_each))


class Study(Strict):
    """The PCS of every pair, both ways round, at every shape, n and share observed."""

    name: FolderName
    pairs: Annotated[list[tuple[FamilyName, FamilyName]], Field(min_length=1), *_LIST]
    n: Annotated[list[Whole], Field(min_length=1), *_LIST]
    shapes: Annotated[list[PositiveFloat], *_LIST] = []
    observed: Annotated[list[Annotated[float, Field(gt=0, le=1)]], Field(min_length=1), *_LIST] = [1.0]

    @model_validator(mode="after")
    def _can_be_simulated(self) -> Self:
        for n in self.n:
            failures_observed(n, min(self.observed))
        for first, second in self.pairs:
            if first == second:
                raise ValueError(f"pairs: name two different families, not {first} twice")
            a, b = family_named(first), family_named(second)
            if not self.shapes and (depends_on_shape(a, b) or depends_on_shape(b, a)):
                raise ValueError(
                    f"shapes: needed, because the PCS of {first} against {second} depends on the shape"
                )
        return self


class Columns(Strict):
    """The options of `lifepick compare` that say how to read a file."""

    model_config = Strict.model_config | {"coerce_numbers_to_str": True}

    time: str | None = None
    status: str | None = None
    count: str | None = None
    lower: str | None = None
    upper: str | None = None
    failed: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


class Dataset(Strict):
    name: FolderName
    file: str
    families: Annotated[list[FamilyName], Field(min_length=1), *_LIST] | None = None
    replications: Annotated[Whole, Field(ge=0)] | None = None
    read: Columns = Columns()


class Config(Strict):
    seed: Annotated[Whole, Field(ge=0, le=2**53)] = DEFAULT_SEED
    replications: Annotated[Whole, Field(ge=100, le=10**10)] = 100_000
    shard_size: Annotated[Whole, Field(ge=1)] = 25_000
    papers: Annotated[list[str], *_LIST] = Field(default_factory=lambda: list(shipped_papers()))
    studies: Annotated[list[Study], BeforeValidator(_as_list)] = []
    datasets: Annotated[list[Dataset], BeforeValidator(_as_list)] = []

    @field_validator("papers", mode="before")
    @classmethod
    def _split_at_commas(cls, value: Any) -> Any:
        return [name.strip() for name in value.split(",")] if isinstance(value, str) else value

    @model_validator(mode="after")
    def _workable(self) -> Self:
        if self.replications > 20_000 * self.shard_size:
            raise ValueError("shard_size: too small; it would make over 20,000 jobs a paper")
        if not (self.papers or self.studies or self.datasets):
            raise ValueError("papers: there is nothing to do; list a paper, a study or a data set")
        return self
