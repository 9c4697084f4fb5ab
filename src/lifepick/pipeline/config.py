"""config.yaml, checked before any job starts."""

from __future__ import annotations

from dataclasses import fields
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PositiveFloat, create_model, model_validator

from lifepick.basics.validation import Strict
from lifepick.engine.simulation import DEFAULT_SEED
from lifepick.papers.loading import shipped_papers
from lifepick.papers.schema import FolderName
from lifepick.pipeline.fields import COMMA_LIST, Whole, as_list
from lifepick.pipeline.studies import Study
from lifepick.reading import ReadOptions
from lifepick.reading.definitions import Definition

_Share = Annotated[float, Field(gt=0, lt=1)]


class _Text(Strict):
    model_config = Strict.model_config | {"coerce_numbers_to_str": True}


def _reading_options() -> Any:
    """The options of `lifepick compare` that say how to read a file."""
    kinds: dict[str, Any] = {
        option.name: (str | list[str] | None if "Sequence" in str(option.type) else str | None, None)
        for option in fields(ReadOptions)
    }
    return create_model("Read", __base__=_Text, **kinds)


_Read = _reading_options()


class Dataset(Strict):
    name: FolderName
    file: str
    families: Annotated[list[str], Field(min_length=1), *COMMA_LIST] | None = None
    replications: Annotated[Whole, Field(ge=0)] | None = None
    life: Annotated[list[_Share], *COMMA_LIST] | None = None
    at: Annotated[list[PositiveFloat], *COMMA_LIST] | None = None
    confidence: _Share | None = None
    require: str | None = None
    read: _Read | None = None  # type: ignore[valid-type]

    def options(self) -> dict[str, Any]:
        """The keywords for `compare`."""
        given = self.model_dump(exclude={"name", "file"}, exclude_none=True)
        return {**given.pop("read", {}), **given}


class Config(Strict):
    seed: Annotated[Whole, Field(ge=0, le=2**53)] = DEFAULT_SEED
    replications: Annotated[Whole, Field(ge=100, le=10**10)] = 100_000
    shard_size: Annotated[Whole, Field(ge=1)] = 50_000
    allow_long: bool = False
    families: Annotated[dict[str, Definition], BeforeValidator(lambda block: block or {})] = {}
    papers: Annotated[list[str], *COMMA_LIST] = Field(default_factory=lambda: list(shipped_papers()))
    studies: Annotated[list[Study], BeforeValidator(as_list)] = []
    datasets: Annotated[list[Dataset], BeforeValidator(as_list)] = []

    @model_validator(mode="after")
    def _workable(self) -> Self:
        if self.replications > 20_000 * self.shard_size:
            raise ValueError("shard_size: too small; it would make over 20,000 jobs a paper")
        if not (self.papers or self.studies or self.datasets):
            raise ValueError("papers: there is nothing to do; list a paper, a study or a data set")
        return self
