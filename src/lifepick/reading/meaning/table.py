"""A table while it is being understood: its columns as evidence, their roles, and the units read from it."""

from __future__ import annotations

import shlex
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array, Mask
from lifepick.reading import vocabulary
from lifepick.reading.dates import days_of, is_date, orders_of
from lifepick.reading.grid import Column, Grid, blocks
from lifepick.reading.numbers import Numbers, decimal_mark, is_number, is_range, read_numbers, rough_numbers
from lifepick.reading.options import ReadOptions
from lifepick.reading.vocabulary import MISSING, code

MOST_LEVELS = 1_000
MAX_UNITS = 10**12
TALLIES = {"survivors", "at risk", "inspected"}  # the roles that make a row count units which did not fail


@dataclass(frozen=True, eq=False)
class Field(Column):
    """A column, and what its values show. `argument` names it in an option."""

    argument: str = ""
    likely_mark: str = "."

    @cached_property
    def levels(self) -> tuple[Array, list[str]] | None:
        """Each row's index into the distinct values, if those are few. 1 and 1.0 are one value."""
        index = np.empty(len(self.cells), np.int16)
        seen: dict[str, int] = {}
        firsts: dict[str, tuple[int, str]] = {}
        for rows, cells in blocks(self.cells):
            fresh = [cell for cell in dict.fromkeys(cells) if cell not in seen]
            if len(seen) + len(fresh) > MOST_LEVELS:
                return None
            for cell in fresh:
                seen[cell] = firsts.setdefault(code(cell), (len(firsts), cell))[0]
            index[rows] = list(map(seen.__getitem__, cells))
        return index, [cell for _, cell in firsts.values()]

    @cached_property
    def codes(self) -> list[str]:
        """The distinct values in one spelling, or none if they are many."""
        return list(map(code, self.levels[1])) if self.levels else []

    def among(self, wanted: vocabulary.Words | set[str]) -> Mask:
        assert self.levels
        return np.array([value in wanted for value in self.codes])[self.levels[0]]

    @cached_property
    def examples(self) -> list[str]:
        """Up to 40 cells that hold something, from all over the column."""
        rows = np.flatnonzero(self.cells != "")
        spread = self.cells[rows[:: len(rows) // 2_000 + 1]].tolist()
        filled = [cell for cell in spread if cell[:9].lower() not in MISSING]
        return filled[:: len(filled) // 40 + 1]

    @cached_property
    def is_numeric(self) -> bool:
        finite = [cell for cell in self.examples if cell.lower().lstrip("+-") != "inf"]
        return sum(map(is_number, finite)) >= 0.7 * len(finite) > 0

    @cached_property
    def numbers(self) -> Array | None:
        """The values, NaN where there is none, if the column holds numbers."""
        has_comma = any("," in cell and len(cell.rpartition(",")[2]) != 3 for cell in self.examples)
        return rough_numbers(self, "," if has_comma else self.likely_mark) if self.is_numeric else None

    @cached_property
    def filled(self) -> Array:
        if self.numbers is None:
            return np.zeros(0)
        return self.numbers if (finite := np.isfinite(self.numbers)).all() else self.numbers[finite]

    @cached_property
    def is_whole(self) -> bool:
        """Whether the column holds whole numbers from 0 up."""
        return len(self.filled) > 0 and bool(((self.filled >= 0) & (self.filled % 1 == 0)).all())

    @cached_property
    def is_dates(self) -> bool:
        dated = [cell for cell in self.examples if is_date(cell)]
        # 20210104 may as well be a number of cycles.
        plain = any(map(str.isdigit, dated)) and not vocabulary.is_calendar(self.name)
        return 2 * len(dated) >= len(self.examples) > 0 and not plain

    @cached_property
    def is_ranges(self) -> bool:
        return 2 * sum(map(is_range, self.examples)) > len(self.examples) and not self.is_dates

    @cached_property
    def is_years(self) -> bool:
        years = self.filled[self.filled != 9999]
        return len(years) > 0 and years.min() >= 1850 and years.max() <= 2100

    @cached_property
    def is_row_number(self) -> bool:
        cells = list(map(code, self.cells[:100].tolist()))
        return len(cells) > 2 and any(
            cells == [str(i + first) for i in range(len(cells))] for first in (0, 1)
        )

    @cached_property
    def is_called_serial(self) -> bool:
        return not self.name or vocabulary.is_identifier(self.name)

    @cached_property
    def is_serial(self) -> bool:
        """Whole numbers that crowd together, or never repeat and run on or are called an identifier."""
        values = np.sort(self.filled)
        if not self.is_whole or len(values) < 0.9 * len(self.cells):
            return False
        repeats = np.mean(np.diff(values, prepend=-1) == 0)
        crowded = values[0] >= 1000 and values[-1] < 1.2 * values[0] and repeats < 0.2 and not self.is_years
        dense = (len(values) > 7 or values[0] > 50) and values[-1] - values[0] < 1.5 * len(values)
        runs_on = len(values) > 2 and (np.diff(self.filled) == 1).all()
        distinct = not repeats and (dense or runs_on or (self.name and self.is_called_serial))
        return bool(crowded or distinct or vocabulary.says(self.name, {"id", "serial", "sn"}))

    @cached_property
    def is_code(self) -> bool:
        """Whether the values are just the first few whole numbers."""
        return self.is_whole and self.filled.max() <= min(len(self.codes) + 1, 12)

    @cached_property
    def is_label(self) -> bool:
        """Whether a few values are shared out as by a plan: evenly in runs or in turn, or far apart."""
        if not self.levels or len(self.codes) < 2:
            return False
        index, size = self.levels[0], len(self.codes)
        sizes, least = np.bincount(index), self.filled.min() if len(self.filled) else 0
        planned = np.count_nonzero(np.diff(index)) == size - 1 or (index[size:] == index[:-size]).all()
        apart = least > 9 and np.ptp(self.filled) > 4 * size
        return bool(sizes.min() > 2 and (apart or (planned and (np.ptp(sizes) <= 1 or least > 9))))

    @cached_property
    def moments(self) -> Array:
        """The numbers, or the days in whichever order of day and month reads the most."""
        if not self.is_dates:
            return np.full(len(self.cells), np.nan) if self.numbers is None else self.numbers
        readings = (days_of(self.cells, order) for order in orders_of(self.examples[0]))
        return max(readings, key=lambda days: np.isfinite(days).sum())


def fields_of(grid: Grid, options: ReadOptions) -> list[Field]:
    names = [vocabulary.fold(column.name) for column in grid.columns]
    mark = options.decimal or ("," if grid.delimiter == ";" else ".")

    def argument(column: Column) -> str:
        name = column.name
        plain = 0 < len(name) <= 40 and name.isprintable() and name[0] != "-" and name.lower() != "none"
        unique = names.count(vocabulary.fold(name)) == 1
        return shlex.quote(name) if plain and unique else str(column.position + 1)

    return [Field(c.position, c.cells, c.typed, c.name, argument(c), mark) for c in grid.columns]


@dataclass(frozen=True)
class Program:
    """Headings and status codes that mean something only together. Any of the `signatures` shows it."""

    name: str = ""
    signatures: tuple[str, ...] = ()
    headings: dict[str, str] = field(default_factory=dict)
    codes: dict[str, str] = field(default_factory=dict)


@dataclass
class Table:
    """`roles` gives the column behind each role, and `unused` the rest but those to group `by` or ignore."""

    grid: Grid
    options: ReadOptions
    notes: list[str]
    fields: list[Field]
    unused: list[Field]
    roles: dict[str, Field] = field(default_factory=dict)
    by: list[Field] = field(default_factory=list)
    mode: Field | None = None  # which may be the status as well
    unit: str | None = None  # of ages that were worked out from dates or years
    as_of: str | None = None  # the date in that option
    program: Program = field(default_factory=Program)  # that wrote it, if its headings show
    codes: dict[str, str] = field(default_factory=dict)  # the status codes as they were taken
    warnings: list[str] = field(default_factory=list)
    units_met: set[str] = field(default_factory=set)

    def give(self, role: str, column: Field) -> None:
        self.roles[role] = column
        self.unused.remove(column)

    def account(self) -> dict[str, str]:
        """Heading → role, for every column."""
        roles = {column: role for role, column in self.roles.items()}
        roles |= {self.mode: "mode"} if self.mode else {}
        roles |= dict.fromkeys(self.by, "by") | dict.fromkeys(self.unused, "unused")
        account: dict[str, str] = {}
        for column in self.fields:
            is_new = column.name and column.name not in account
            account[column.name if is_new else f"column {column.position + 1}"] = roles.get(column, "ignored")
        return account

    @cached_property
    def decimal(self) -> str:
        numeric = [column for role, column in self.roles.items() if role != "status" and not column.is_dates]
        return self.options.decimal or decimal_mark(self.grid, [*numeric], self.notes)

    def numbers(self, role: str, what: str) -> Numbers:
        return read_numbers(self.grid, self.roles[role], self.decimal, what, self.units_met)

    def counts(self, role: str, blank: Mask | bool = False) -> Array:
        """One for each row if there is no such column. A cell may be empty, for 0, where `blank` is true."""
        if not (column := self.roles.get(role)):
            return np.ones(len(self.grid))
        if column.position in self.grid.merged:
            raise InputError(f"{column.label} has a count merged over several rows; give each row its own")
        units: set[str] = set()
        numbers = read_numbers(self.grid, column, self.decimal, "count", units)
        count = np.where(np.isnan(numbers.values) & blank, 0, numbers.values)
        whole = np.isfinite(count) & (count >= 0) & (count == np.floor(count))
        self.refuse(~whole | numbers.beyond | numbers.before, role, "the count {} is not a whole number")
        if units:
            raise InputError(f"{column.label} holds times, not counts; see --count")
        if count.max() > MAX_UNITS or count.sum() > MAX_UNITS:
            raise InputError(f"the counts add up to more than {MAX_UNITS:,} units, the limit")
        return count

    def refuse(self, rows: Mask, role: str, cause: str) -> None:
        self.grid.refuse(rows, self.roles[role], cause)

    def option(self, *roles: str, **columns: Field) -> str:
        """The options that name the present columns for `roles`, and `columns` for theirs."""
        named = {role: self.roles[role] for role in roles} | columns
        return " ".join(f"--{role.replace('_', '-')} {column.argument}" for role, column in named.items())


@dataclass(frozen=True)
class Units:
    """As `LifeData`, but a count may be 0, and each record knows the `row` that it came from."""

    lower: Array
    upper: Array
    count: Array
    row: Array | slice = field(default_factory=lambda: slice(None))
    entry: Array | None = None

    @cached_property
    def running(self) -> Mask:
        return np.isinf(self.upper)

    @cached_property
    def time(self) -> Array:
        """The last age on record."""
        return np.where(self.running, self.lower, self.upper)

    def life_data(self, notes: tuple[str, ...] = (), chosen: Mask | bool = True) -> LifeData:
        kept = (self.count > 0) & chosen
        rows = slice(None) if kept.all() else kept
        entry = None if self.entry is None else self.entry[rows]
        return LifeData(self.lower[rows], self.upper[rows], self.count[rows], notes, entry)
