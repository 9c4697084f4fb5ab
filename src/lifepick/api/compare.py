"""The public `compare`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lifepick.basics.arguments import checked_seed, whole_number
from lifepick.basics.errors import InputError
from lifepick.basics.files import page_target, write_whole
from lifepick.engine.simulation import DEFAULT_SEED
from lifepick.families import FAMILIES, Family, family_named
from lifepick.presenting.comparison.wording import summary
from lifepick.questions.comparison.answer import answer
from lifepick.questions.comparison.bootstrap import (
    FEWEST,
)
from lifepick.questions.comparison.results import Comparison
from lifepick.reading import ReadOptions, as_life_data

DEFAULT_FAMILIES = ("weibull", "lognormal", "loglogistic", "genexp", "gamma")


def _families(names: str | Iterable[str]) -> list[Family]:
    if isinstance(names, str):
        names = FAMILIES if names.strip().lower() == "all" else [n for n in names.split(",") if n.strip()]
    if not isinstance(names, Iterable) or not (families := list(dict.fromkeys(map(family_named, names)))):
        raise InputError(f"families must name at least one of {', '.join(FAMILIES)}")
    return families


@dataclass(frozen=True)
class _Summary:
    summary: str


@dataclass(frozen=True)
class CompareResult(Comparison, _Summary):
    """A comparison, led by its `summary` in words."""

    def write_report(self, path: str | Path, title: str = "your data") -> None:
        """One HTML page that opens offline."""
        from lifepick.presenting.comparison.page import page

        write_whole(page_target(path), page(self, title))


def compare(
    data: Any,
    status: Any = None,
    count: Any = None,
    *,
    families: str | Iterable[str] = DEFAULT_FAMILIES,
    replications: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: bool = False,
    time: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    failed: str | float | Sequence[str | float] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> CompareResult:
    """Fit the families, and say which the data cannot rule out and what hangs on the choice.

    `data` is a path, an array of times, a DataFrame or dict of columns, or scipy's `CensoredData`. `status`
    (1 failed, 0 still running) and `count` are arrays beside an array of times, or the names of columns.
    `replications` is 1,000 unless the sample is large; 0 skips all simulation. The other options are those
    of docs/data-files.md.
    """
    candidates, seed = _families(families), checked_seed(seed)
    if (
        replications is not None
        and 0 < (replications := whole_number("replications", replications, 0, 10**7)) < FEWEST
    ):
        raise InputError(f"replications must be 0, or at least {FEWEST} for a test at 5%, not {replications}")
    given = {"status": status, "count": count}
    columns = {role: given.pop(role) for role in ("status", "count") if isinstance(given[role], str)}
    options = ReadOptions(
        time=time,
        lower=lower,
        upper=upper,
        failed=failed,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        **columns,
    )
    life = as_life_data(data, options, **given).grouped()
    found = answer(life, candidates, replications, seed, progress)
    return CompareResult(summary=summary(found), **vars(found))
