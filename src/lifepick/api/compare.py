"""The public `compare`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from html import escape
from pathlib import Path
from typing import Any

from lifepick.basics.arguments import checked_seed, whole_number
from lifepick.basics.errors import InputError
from lifepick.basics.files import page_target, write_whole
from lifepick.basics.frames import Framed, html_table
from lifepick.engine.simulation import DEFAULT_SEED
from lifepick.families import FAMILIES, Family, family_named
from lifepick.presenting.comparison import tables
from lifepick.presenting.comparison.wording import next_steps, remarks, summary
from lifepick.presenting.reading import opening_lines
from lifepick.questions.comparison.answer import answer
from lifepick.questions.comparison.bootstrap import FEWEST
from lifepick.questions.comparison.quantities import Question
from lifepick.questions.comparison.results import Comparison
from lifepick.reading import ReadOptions, read_life_data

DEFAULT_FAMILIES = ("weibull", "lognormal", "loglogistic", "genexp", "gamma")
_MOST_GROUPS = 100
Codes = str | float | Sequence[str | float] | None
Numbers = str | float | Iterable[float] | None


def _families(names: str | Iterable[str], define: Any) -> list[Family]:
    """`all` stands for the eight tuned families, unless the user has a family of that name."""
    defined: dict[str, Family] = {}
    if define is not None:
        from lifepick.reading.definitions import defined_families  # loads pydantic

        defined = defined_families(define)
    if isinstance(names, str):
        names = [name for name in names.split(",") if name.strip()]
    found: list[Family] = []
    for name in names if isinstance(names, Iterable) else ():
        every = str(name).strip().lower() == "all" and "all" not in defined
        found += [family_named(each, defined) for each in (FAMILIES if every else [name])]
    if not found:
        raise InputError(f"families must name at least one of {', '.join(FAMILIES)}")
    return list(dict.fromkeys(found))


@dataclass(frozen=True)
class _Summary:
    summary: str


@dataclass(frozen=True)
class CompareResult(Comparison, _Summary, Framed):
    """A comparison, led by its `summary` in words."""

    _details: bool = field(default=False, repr=False, compare=False)

    def write_report(self, path: str | Path, title: str = "your data") -> None:
        """One HTML page that opens offline."""
        from lifepick.presenting.comparison.page import page

        write_whole(page_target(path), page(self, title))

    def _records(self) -> tuple[list[dict[str, Any]], list[str]]:
        return tables.records(self), ["group"] * bool(self.groups) + ["mode"] * bool(self.modes) + ["family"]

    def _repr_html_(self) -> str:
        above = [*opening_lines(self.read, self.warnings, self.unit), self.summary]
        below = [f"Note: {note}" for note in remarks(self)] + [f"Next: {step}" for step in next_steps(self)]
        below += tables.censoring(self) if self._details else ["details=True shows the fits and every table."]
        shown = tables.every_table(self) if self._details else tables.short_tables(self)
        first, last = ("".join(f"<p>{escape(line)}</p>" for line in lines) for lines in (above, below))
        return first + "".join(html_table(table.rows, table.title) for table in shown) + last


def compare(
    data: Any,
    status: Any = None,
    count: Any = None,
    *,
    families: str | Iterable[str] = DEFAULT_FAMILIES,
    define: Any = None,
    life: Numbers = None,
    at: Numbers = None,
    confidence: float = 0.95,
    require: str | None = None,
    replications: int | None = None,
    seed: int = DEFAULT_SEED,
    progress: bool = False,
    time: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    failed: Codes = None,
    left: Codes = None,
    entry: Any = None,
    start: str | None = None,
    end: str | None = None,
    as_of: str | int | date | None = None,
    date_order: str | None = None,
    survivors: str | None = None,
    at_risk: str | None = None,
    inspected: str | None = None,
    by: Any = None,
    ignore: str | Sequence[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    mode: Any = None,
    gaps: bool = False,
    unit: str | None = None,
    age: str | float | None = None,
    details: bool = False,
) -> CompareResult:
    """Fit the families, say which the data cannot rule out, and bound the life whichever of them is true.

    `data` is a path, an array of times, a DataFrame or dict of columns, or scipy's `CensoredData`. `status`
    (1 failed, 0 still running), `count`, `entry`, `by` and `mode` are arrays beside an array of times, or
    name columns. `life` adds quantiles, by the share failed, and `at` reliabilities, by the time. `require`
    is as "B1>=5" or "R(8760)>=0.99". `replications` is 1,000 unless the sample is large; 0 skips all
    simulation. With `age`, every life and reliability is the further one of a unit that has reached it.
    `details` shows every table in a notebook. The other options after `progress` are those of docs/data-
    files.md.
    """
    candidates, seed = _families(families, define), checked_seed(seed)
    life, at = (list(given) if isinstance(given, Iterator) else given for given in (life, at))
    Question.of(life, at, confidence, require, age)  # a fault in it shows before a large file is read
    if (
        replications is not None
        and 0 < (replications := whole_number("replications", replications, 0, 10**7)) < FEWEST
    ):
        raise InputError(f"replications must be 0, or at least {FEWEST} for a test at 5%, not {replications}")
    given = {"status": status, "count": count, "entry": entry, "by": by, "mode": mode}
    columns: dict[str, Any] = {role: value for role, value in given.items() if isinstance(value, str)}
    arrays = {role: value for role, value in given.items() if value is not None and role not in columns}
    options = ReadOptions(
        time=time,
        lower=lower,
        upper=upper,
        failed=failed,
        left=left,
        start=start,
        end=end,
        as_of=as_of,
        date_order=date_order,
        survivors=survivors,
        at_risk=at_risk,
        inspected=inspected,
        ignore=ignore,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        gaps=gaps,
        unit=unit,
        **columns,
    )
    reading = read_life_data(data, options, **arrays)
    if len(reading.groups) > _MOST_GROUPS:
        raise InputError(
            f"by gives {len(reading.groups):,} groups, and at most {_MOST_GROUPS} can be compared"
        )
    question = Question.of(life, at, confidence, require, age, reading.unit)
    found = answer(reading, candidates, question, replications, seed, progress)
    return CompareResult(summary=summary(found), **vars(found), _details=bool(details))
