"""What an unused column could be, judged by its values. Each `_as_` method tries one kind of meaning."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifepick.numerics.arrays import Array, Mask
from lifepick.reading.meaning.groups import UNGROUPED, group_index, lives_differ
from lifepick.reading.meaning.table import TALLIES, Field, Table, Units
from lifepick.reading.vocabulary import (
    CENSORED,
    FAILED,
    KINDS,
    MISSING,
    STATUS_WORDS,
    SURVIVED,
    looks_like_status,
    mentions_time,
    says,
    terms,
    words,
)

_MOST_GROUPS = 60
_CONVERSIONS = (1, 1.609, 7, 12, 24, 30.4, 52.2, 60, 168, 365.25, 730, 1000, 1440, 3600, 8766, 86_400, 1e6)
_SURVIVORS_TIMES = "the times of survivors (head it 'right censored', and the times 'failures')"
Meanings = Iterator[str]


def status_remedy(table: Table, column: Field) -> str:
    remedy = f"{table.option(status=column)}, with --failed and the codes that mean failed"
    has_two_codes = len(set(column.codes) - MISSING) < 3 and "upper" not in table.roles
    return remedy if has_two_codes else f"{remedy}, and --left and any that mean failed before the time"


@dataclass
class Suspect:
    table: Table
    units: Units
    column: Field

    def meanings(self) -> list[str]:
        """Each thing that the column could be, with the options that would make it so."""
        column = self.column
        if len(column.codes) == 1:
            return [*self._as_constant()]
        if column.is_dates:
            return [*self._as_moment(), *self._as_removal()]
        if not column.is_numeric:
            return [*self._as_grouping(), *self._as_status()]
        if self._follows_the_time():
            return []
        if column.is_serial and not self._is_schedule():
            return [*self._as_grouping(), *self._as_at_risk()]
        counts = [*self._as_at_risk(), *self._as_counts()]
        ages = self._as_moment() if "start" in self.table.roles else self._as_ages()
        return [*self._as_grouping(), *self._as_status(), *counts, *ages]

    # The evidence, with a value for each record

    @cached_property
    def values(self) -> Array:
        return self.column.moments[self.units.row]

    @cached_property
    def levels(self) -> Array:
        assert self.column.levels
        return self.column.levels[0][self.units.row]

    @cached_property
    def knows_survivors(self) -> bool:
        return bool(
            self.table.roles.keys() & {"status", "survivor time", *TALLIES} or self.units.running.any()
        )

    def _share(self, records: Mask) -> Array:
        """Of each level's records."""
        return np.bincount(self.levels, records) / np.maximum(np.bincount(self.levels), 1)

    def _tells_survivors_apart(self) -> bool:
        return bool(self.units.running.any() and np.isin(self._share(self.units.running), (0, 1)).all())

    def _follows_the_time(self) -> bool:
        """Whether it is the time in another unit, or something small worked out from it, such as a rank."""
        rows = np.isfinite(self.values)
        values, time = self.values[rows], self.units.time[rows]
        if (
            len(values) < 3
            or rows.mean() < 0.9
            or values.min() < 0
            or not values.any()
            or self._is_schedule()
        ):
            return bool(rows.all() and (values == time).all())
        ratio = values.mean() / time.mean()
        rounding = 0.002 * values.max() + (0.5 if self.column.is_whole and values.max() > 30 else 0)
        if np.abs(values - time * ratio).max() < rounding:
            return bool(np.abs(abs(np.log(ratio)) - np.log(_CONVERSIONS)).min() < 0.02)
        if self.column.is_whole or len(values) < 8 or (values.max() > 1 and (4 * values > time).any()):
            return False
        return any((np.diff(each[np.lexsort((each, time))]) >= 0).all() for each in (values, -values))

    def _is_schedule(self) -> bool:
        """Whether the values are mostly other rows' times, as those of earlier inspections are."""
        if self.column.is_row_number and self.column.is_called_serial:
            return False
        values, time = self.values, self.units.time
        return bool((values <= time).all() and np.isin(values[:1000], np.append(0, time[:1000])).mean() > 0.6)

    def _are_codes(self, most: int) -> bool:
        """Few and short, unlike remarks, and not one word with a number or letter after it, like Plant 2."""
        codes = self.column.codes
        filled = set(codes) - MISSING
        stems = {re.sub(r"(?<=[^\d-]) ?\d+$| [a-z]$", "#", value) for value in filled}
        short = all(len(value.split()) <= (3 if len(filled) == len(codes) == 2 else 2) for value in filled)
        repeated = len(filled) <= max(2, 0.75 * np.count_nonzero(~self.column.among(MISSING)))
        return len(codes) <= most and short and repeated and not len(filled) > 1 == len(stems)

    # The meanings

    def _as_grouping(self) -> Meanings:
        table, column = self.table, self.column
        if not 1 < len(column.codes) <= min(_MOST_GROUPS, self.units.count.sum() / 2):
            return
        if len(column.codes) > max(0.6 * len(column.cells), 3) or column.among(UNGROUPED).mean() > 0.2:
            return
        # A mode of failure, or a remark on the outcome, follows from the life and cannot explain it.
        if self._tells_survivors_apart() and (not column.is_numeric or not column.is_label):
            return
        if lives_differ(self.units, self.levels, group_index(table)[self.units.row]):
            columns = ",".join(each.argument for each in (*table.by, column))
            yield f"a grouping, since lives differ between its {len(column.codes)} values (--by {columns})"

    def _as_constant(self) -> Meanings:
        """One value throughout says nothing, unless it is where observation began or stopped."""
        table, column, time = self.table, self.column, self.units.time
        value = column.filled[0] if len(column.filled) and len(column.cells) > 2 else np.nan
        if self.units.entry is None and 0.8 * time.min() < value < time.min():
            yield f"the age at entry ({table.option(entry=column)})"
        if self.knows_survivors:
            return
        if column.codes[0] in ("left", "right"):
            yield "the side of truncation (left needs --entry, and right is not modelled)"
            yield f"the status ({table.option(status=column)})"
        if "count" in table.roles and column.is_whole and self.units.count.max() <= value:
            yield f"the number inspected once ({table.option(inspected=column)})"
        if 0.98 * time.max() <= value < 1.5 * time.max():
            yield "a limit of right truncation, which is not modelled"
            yield _SURVIVORS_TIMES

    def _as_status(self) -> Meanings:
        table, codes = self.table, set(self.column.codes)
        if table.roles.keys() & {"status", "survivor time", *TALLIES} or not 0 < len(codes) <= _MOST_GROUPS:
            return
        spelled_out = codes <= STATUS_WORDS and not codes <= {"c", "f", "s"}
        if not (self._share(self.units.lower == self.units.upper) == 1).any():
            return  # no value could turn its units into survivors
        if spelled_out or (table.options.status is None and self._could_be_status(codes)):
            yield f"the status ({status_remedy(table, self.column)})"

    def _could_be_status(self, codes: set[str]) -> bool:
        column, units = self.column, self.units
        if self.knows_survivors:
            # The ends or the dates show survivors, but a column that agrees may tell the others apart.
            is_register = "start" in self.table.roles or "end" in self.table.roles
            agrees = self._tells_survivors_apart() and (len(codes) > 2 or "upper" in self.table.roles)
            return self._are_codes(6) and (agrees or (is_register and self._is_known(codes)))
        has_gaps = says(column.name, FAILED | {"mode", "cause"}) and codes & (MISSING | {"0"})
        stopped = (self._share(units.time == units.time.max()) == 1) & (np.bincount(self.levels) > 1)
        if has_gaps or stopped.any() or says(column.name, CENSORED | SURVIVED | {"status"}):
            return True
        if column.is_label:
            return looks_like_status(codes) and codes != {"1", "2"}
        if column.is_numeric:
            return (len(codes) == 2 and column.filled.min() < 10) or set(column.filled) <= {-1, 0, 1, 2, 3, 4}
        if codes & KINDS["exact"] and self._is_known(codes - KINDS["exact"]):
            return True
        return self._are_codes(12 if self._is_known(codes) else 8 if codes & MISSING else 4)

    @staticmethod
    def _is_known(codes: set[str]) -> bool:
        return bool(codes & (KINDS["exact"] | KINDS["right"]) - {"c"})

    def _as_at_risk(self) -> Meanings:
        if self.knows_survivors or not self.column.is_whole or self.column.is_years:
            return
        order = np.lexsort((-self.values, self.units.time))
        values, failed = self.values[order], self.units.count[order]
        gone = values - failed - np.append(values[1:], 0)
        if gone.min() >= 0 and gone.any() and not self.column.is_called_serial:
            yield f"the units at risk ({self.table.option(at_risk=self.column)})"

    def _as_counts(self) -> Meanings:
        table, column, count = self.table, self.column, self.units.count
        counted, is_tally = "count" in table.roles, bool(table.roles.keys() & {"survivor time", *TALLIES})
        if not column.is_whole or column.is_years or column.is_label:
            return
        if counted and (np.diff(self.values, prepend=0) == count).all():
            return  # a running total
        if not (is_tally or (counted and not self.knows_survivors)) and self._rows_are_units():
            return
        if not counted and table.options.count is None and (is_tally or column.filled.max() > 1):
            rises = len(count) > 3 and (np.diff(self.values[np.argsort(self.units.time)]) >= 0).all()
            total = "; if it is a running total, head it 'cumulative failures'" if rises else ""
            yield f"a count of units ({table.option(count=column)}{total})"
        if not self.knows_survivors or ("survivor time" in table.roles and "survivors" not in table.roles):
            yield f"a count of survivors ({table.option(survivors=column)})"
        elif "status" in table.roles and "survivors" in terms(column.name) and column.filled.max() > 1:
            yield f"a count of survivors ({table.option(survivors=column, ignore=table.roles['status'])})"
        if counted and not self.knows_survivors and (self.values >= count).all():
            yield f"the number inspected once ({table.option(inspected=column)})"

    def _rows_are_units(self) -> bool:
        """Whether the values are all long and of one length, like tags; or none is small though rows tie."""
        values = self.column.filled
        digits = len(f"{values.min():.0f}")
        if len(f"{values.max():.0f}") == digits and (
            digits > 4 or (digits > 2 and len(set(values[:10])) == 10)
        ):
            return True
        times = self.units.time[self.units.lower == self.units.upper][:10_000]
        return bool(values.min() > 2 and len(times) > 30 and len(set(times)) < 0.9 * len(times))

    def _as_ages(self) -> Meanings:
        table, column, time = self.table, self.column, self.table.roles.get("time")
        known = np.isfinite(self.values) & (self.units.time > 0)
        ratios = self.values[known] / self.units.time[known]
        if not len(ratios) or (column.is_code and len(column.codes) == 2):
            return
        is_open = ~known | (self.values == -1) | ((self.values == 0) & self.units.running)
        are_above, typical = (is_open | (self.values >= self.units.time)).all(), np.median(ratios)
        are_below = ratios.max() <= 1 or (np.mean(ratios <= 1) > 0.98 and typical > 0.2)
        # Codes, and levels such as 60 and 120, are ages only if some unit's time comes close to them.
        is_level = column.is_code or (column.is_label and column.filled.min() > 0)
        if are_below and ratios.min() >= 0 and ratios.max() >= (0.5 if is_level else 0.003):
            yield from self._as_earlier_age(time)
        if not time or is_level or column.is_years:
            return
        outranks = words(time.name) == ["age"] or (
            are_above and (mentions_time(column.name) or "time" not in terms(time.name))
        )
        if outranks and table.options.time is None and ratios.min() > 0:
            yield f"the times ({table.option(time=column)})"
        if are_above and (typical < 5 or (is_open.any() and typical < 50)):
            yield f"the end of an interval that holds the failure ({table.option(lower=time, upper=column)})"
        if not self.knows_survivors and ratios.min() > 0 and 0.1 < typical < 100:
            yield _SURVIVORS_TIMES

    def _as_earlier_age(self, time: Field | None) -> Meanings:
        table, column = self.table, self.column
        if time and time.is_years and column.is_years:
            yield f"the year of installation ({table.option(start=column, end=time)})"
        if self.units.entry is None and not (self.values == self.units.upper).any():
            yield f"the age at entry ({table.option(entry=column)})"
        if time and not table.roles.keys() & {"lower", "survivor time"}:
            yield f"the last inspection before the failure ({table.option('time', lower=column)})"

    def _as_moment(self) -> Meanings:
        """Beside a start and an end, another date or year, or the only measure of use."""
        table, column, values = self.table, self.column, self.values
        if not (first := table.roles.get("start")):
            return
        if (column.is_dates, column.is_years) != (first.is_dates, first.is_years):
            is_alone = sum(other.is_numeric and not other.is_serial for other in table.unused) == 1
            is_measure = not (column.is_dates or column.is_years or column.is_label) and (values > 0).all()
            if is_alone and is_measure and table.options.start is None:
                yield f"the times ({table.option(time=column)})"
            return
        start, end = first.moments[self.units.row], table.roles["end"].moments[self.units.row]
        has_entry = "entry" in table.options.columns | table.roles
        if not has_entry and (values > start).any() and not (values > end).any():
            yield f"when observation began ({table.option(entry=column)})"
        if "as of" not in table.roles and (seen := (values > start)[np.isnan(end)]).any():
            blanks = "" if seen.all() else f",{shlex.quote(table.as_of or 'DATE')}"
            yield f"when units with no end were last seen ({table.option(as_of=column)}{blanks})"

    def _as_removal(self) -> Meanings:
        table = self.table
        unsettled = not self.knows_survivors and table.options.status is None
        if unsettled and "time" in table.roles and np.isnan(self.values).any():
            yield f"the day of failure, blank for survivors ({table.option('time', end=self.column)})"
