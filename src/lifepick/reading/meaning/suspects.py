"""What an unused column could be, judged by its values. Each `_as_` method tries one kind of meaning."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifepick.numerics.arrays import Array, Mask, Real
from lifepick.reading.meaning.groups import UNGROUPED, group_index, lives_differ
from lifepick.reading.meaning.modes import follows_failure
from lifepick.reading.meaning.table import TALLIES, Field, Table, Units
from lifepick.reading.vocabulary import (
    CENSORED,
    FAILED,
    KINDS,
    MISSING,
    NO_FAILURE,
    OUTCOMES,
    STATUS_WORDS,
    SURVIVED,
    looks_like_status,
    mentions_time,
    names_cause,
    names_measure,
    says,
    terms,
    words,
)

# A grouping has at most this many values, fewer values than this share of the rows, and few blanks.
_MOST_GROUPS, _MOST_VALUES_A_ROW, _MOST_UNGROUPED = 60, 0.6, 0.2
# A status has at most this many codes: if one is a known word, if one is blank, if the ends already show the
# survivors, and otherwise. Codes repeat, so they are fewer than a share of the cells.
_MOST_KNOWN_CODES, _MOST_CODES_WITH_BLANKS, _MOST_CODES_BESIDE_ENDS, _MOST_CODES = 12, 8, 6, 4
_MOST_CODES_A_CELL = 0.75
# The time in another unit fills nearly all rows, up to rounding, and is near a usual multiple of the time.
_NEARLY_FILLED, _ROUNDING, _FEWEST_ROUNDED_WHOLE, _NEAR_MULTIPLE = 0.9, 0.002, 30, 0.02
_CONVERSIONS = (1, 1.609, 7, 12, 24, 30.4, 52.2, 60, 168, 365.25, 730, 1000, 1440, 3600, 8766, 86_400, 1e6)
# Something worked out from the time, such as a rank, is in step with it over some rows, and far smaller.
_FEWEST_IN_STEP, _LARGEST_DERIVED = 8, 0.25
# Earlier inspections are mostly at other rows' times. So many rows are looked at.
_SCHEDULED, _SCHEDULE_ROWS = 0.6, 1_000
# A constant matters just below the first time, or near the last. These are shares of those times.
_NEAR_FIRST, _NEAR_LAST = 0.8, (0.98, 1.5)
# Rows are single units if the values are tags of this many digits, or are never small though times tie.
_TAG_DIGITS, _DISTINCT_TAG_DIGITS, _SMALL_COUNT, _FEWEST_TO_TIE, _UNTIED = 5, 3, 2, 30, 0.9
# An earlier age reaches this share of some unit's time: any column, and one of codes or levels.
_LEAST_AGE, _LEAST_LEVEL_AGE = 0.003, 0.5
# It may exceed the time in a few spoilt rows, if it is typically this share of the time.
_MOSTLY_BELOW, _TYPICAL_EARLIER = 0.98, 0.2
# A later age is typically below these multiples of the time: an interval's end, and one with open ends.
_LONGEST_END, _LONGEST_OPEN_END, _SURVIVORS_RANGE = 5, 50, (0.1, 100)
_SURVIVORS_TIMES = "the times of survivors (head it 'right censored', and the times 'failures')"


class Meaning(NamedTuple):
    """`shift` is the log of the factor by which it could move a bound on the failure rate.

    A status is `plain` if its heading or its values say so, and not just because it has few codes.
    """

    text: str
    shift: float
    is_status: bool = False
    plain: bool = False


Meanings = Iterator[Meaning]


def status_remedy(table: Table, column: Field) -> str:
    remedy = f"{table.option(status=column)}, with --failed and the codes that mean failed"
    codes = set(column.codes)
    if codes & NO_FAILURE and codes - NO_FAILURE and names_cause(column.name) and not table.by:
        return f"{table.option(mode=column)}, or {remedy}"
    has_two_codes = len(codes - MISSING) < 3 and "upper" not in table.roles
    return remedy if has_two_codes else f"{remedy}, and --left and any that mean failed before the time"


@dataclass
class Suspect:
    table: Table
    units: Units
    column: Field

    def meanings(self) -> list[Meaning]:
        """Each thing that the column could be, with the options that would make it so."""
        column = self.column
        if len(column.codes) == 1:
            return [*self._as_constant()]
        if column.is_dates:
            return [*self._as_moment(), *self._as_removal()]
        if not column.is_numeric or self._measures_something_else():
            return [*self._as_grouping(), *self._as_status()]
        if self._follows_the_time():
            return []
        if column.is_serial and not self._is_schedule():
            return [*self._as_grouping(), *self._as_at_risk()]
        counts = [*self._as_at_risk(), *self._as_counts()]
        ages = self._as_moment() if "start" in self.table.roles else self._as_ages()
        return [*self._as_grouping(), *self._as_status(), *counts, *ages]

    # How far a meaning would move the answer

    def _log_rate(self, count: Real, spell: Real, survivors: Real) -> float:
        """Of a rough upper bound on the failures in a unit of time."""
        failures = np.nansum(count * ~self.units.running)
        return float(
            np.log((1 + math.sqrt(abs(failures))) ** 2 / abs(np.nansum((count + survivors) * spell)))
        )

    def _shift(self, count: Real | None = None, spell: Real | None = None, survivors: Real = 0.0) -> float:
        """Were these the units in each record, how long each was watched, and the survivors beside them."""
        own = self.units.count, self.units.time
        other = own[0] if count is None else count, own[1] if spell is None else spell
        return abs(np.nan_to_num(self._log_rate(*other, survivors) - self._log_rate(*own, 0.0)))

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

    def _measures_something_else(self) -> bool:
        """In a test of strength the times themselves are such a measure."""
        used = [column for role, column in self.table.roles.items() if role in ("time", "lower", "upper")]
        return names_measure(self.column.name) and not any(names_measure(column.name) for column in used)

    def _follows_the_time(self) -> bool:
        """Whether it is the time in another unit, or something small worked out from it, such as a rank."""
        rows = np.isfinite(self.values)
        values, time = self.values[rows], self.units.time[rows]
        is_sparse = len(values) < 3 or rows.mean() < _NEARLY_FILLED
        if is_sparse or values.min() < 0 or not values.any() or self._is_schedule():
            return bool(rows.all() and (values == time).all())
        ratio, is_rounded = values.mean() / time.mean(), values.max() > _FEWEST_ROUNDED_WHOLE
        rounding = _ROUNDING * values.max() + (0.5 if self.column.is_whole and is_rounded else 0)
        if np.abs(values - time * ratio).max() < rounding:
            return bool(np.abs(abs(np.log(ratio)) - np.log(_CONVERSIONS)).min() < _NEAR_MULTIPLE)
        is_large = values.max() > 1 and (values > _LARGEST_DERIVED * time).any()
        if self.column.is_whole or len(values) < _FEWEST_IN_STEP or is_large:
            return False
        return any((np.diff(each[np.lexsort((each, time))]) >= 0).all() for each in (values, -values))

    def _is_schedule(self) -> bool:
        """Whether the values are mostly other rows' times, as those of earlier inspections are."""
        if self.column.is_row_number and self.column.is_called_serial:
            return False
        values, time, first = self.values, self.units.time, slice(_SCHEDULE_ROWS)
        return bool(
            (values <= time).all() and np.isin(values[first], np.append(0, time[first])).mean() > _SCHEDULED
        )

    def _are_codes(self, most: int) -> bool:
        """Few and short, unlike remarks, and not one word with a number or letter after it, like Plant 2."""
        codes = self.column.codes
        filled = set(codes) - MISSING
        stems = {re.sub(r"(?<=[^\d-]) ?\d+$| [a-z]$", "#", value) for value in filled}
        short = all(len(value.split()) <= (3 if len(filled) == len(codes) == 2 else 2) for value in filled)
        repeated = len(filled) <= max(2, _MOST_CODES_A_CELL * np.count_nonzero(~self.column.among(MISSING)))
        return len(codes) <= most and short and repeated and not len(filled) > 1 == len(stems)

    # The meanings

    def _as_grouping(self) -> Meanings:
        table, column, units = self.table, self.column, self.units
        most = min(_MOST_GROUPS, units.count.sum() / 2, max(_MOST_VALUES_A_ROW * len(column.cells), 3))
        if not 1 < len(column.codes) <= most or column.among(UNGROUPED).mean() > _MOST_UNGROUPED:
            return
        # A mode of failure, or a remark on the outcome, follows from the life and cannot explain it.
        is_planned = column.is_numeric and column.is_label
        if follows_failure(column, units) or (self._tells_survivors_apart() and not is_planned):
            return
        if lives_differ(units, self.levels, group_index(table)[units.row]):
            failed, spells = (
                np.bincount(self.levels, units.count * each) for each in (~units.running, units.time)
            )
            pooled = spells / spells.sum() * failed.sum()
            columns = ",".join(each.argument for each in (*table.by, column))
            remedy = "compare the rows of each on their own" if table.mode else f"--by {columns}"
            yield Meaning(
                f"a grouping, since lives differ between its {len(column.codes)} values ({remedy})",
                float(np.log((failed + 1) / (pooled + 1)).max()),
            )

    def _as_constant(self) -> Meanings:
        """One value throughout says nothing, unless it is where observation began or stopped."""
        table, column, time = self.table, self.column, self.units.time
        value = column.filled[0] if len(column.filled) and len(column.cells) > 2 else np.nan
        value = np.nan if self._measures_something_else() else value
        if self.units.entry is None and _NEAR_FIRST * time.min() < value < time.min():
            yield Meaning(f"the age at entry ({table.option(entry=column)})", self._shift(spell=time - value))
        if self.knows_survivors:
            return
        if column.codes[0] in ("left", "right"):
            yield Meaning("the side of truncation (left needs --entry, and right is not modelled)", math.inf)
            yield Meaning(f"the status ({table.option(status=column)})", math.inf)
        if "count" in table.roles and column.is_whole and self.units.count.max() <= value:
            yield self._inspected()
        if _NEAR_LAST[0] * time.max() <= value < _NEAR_LAST[1] * time.max():
            yield Meaning("a limit of right truncation, which is not modelled", math.inf)
            yield Meaning(_SURVIVORS_TIMES, self._shift(spell=time + value))

    def _as_status(self) -> Meanings:
        table, column, codes = self.table, self.column, set(self.column.codes)
        if table.roles.keys() & {"status", "survivor time", *TALLIES} or not 0 < len(codes) <= _MOST_GROUPS:
            return
        spelled_out = codes <= STATUS_WORDS and not codes <= {"c", "f", "s"}
        if not (self._share(self.units.lower == self.units.upper) == 1).any():
            return  # no value could turn its units into survivors
        if spelled_out or (table.options.status is None and self._could_be_status(codes)):
            sizes = np.bincount(self.levels, self.units.count)
            shift = math.log(sizes.sum() / sizes[sizes > 0].min())  # if only the rarest code means failed
            plain = (
                spelled_out or says(column.name, OUTCOMES | FAILED | CENSORED | SURVIVED) or self._marks_gaps
            )
            yield Meaning(f"the status ({status_remedy(table, column)})", shift, True, plain)

    @cached_property
    def _marks_gaps(self) -> bool:
        """Whether it is a column of causes, of which some units have none."""
        name = self.column.name
        return (says(name, FAILED) or names_cause(name)) and not NO_FAILURE.isdisjoint(self.column.codes)

    def _could_be_status(self, codes: set[str]) -> bool:
        column, units = self.column, self.units
        if self.knows_survivors:
            # The ends or the dates show survivors, but a column that agrees may tell the others apart.
            is_register = "start" in self.table.roles or "end" in self.table.roles
            agrees = self._tells_survivors_apart() and (len(codes) > 2 or "upper" in self.table.roles)
            may_tell = agrees or (is_register and self._is_known(codes))
            return self._are_codes(_MOST_CODES_BESIDE_ENDS) and may_tell
        stopped = (self._share(units.time == units.time.max()) == 1) & (np.bincount(self.levels) > 1)
        if self._marks_gaps or stopped.any() or says(column.name, CENSORED | SURVIVED | {"status"}):
            return True
        if column.is_label:
            return looks_like_status(codes) and codes != {"1", "2"}
        if column.is_numeric:
            has_one_digit = len(codes) == 2 and column.filled.min() < 10
            return has_one_digit or set(column.filled) <= set(range(-1, _MOST_CODES + 1))
        if codes & KINDS["exact"] and self._is_known(codes - KINDS["exact"]):
            return True
        unknown = _MOST_CODES_WITH_BLANKS if codes & MISSING else _MOST_CODES
        return self._are_codes(_MOST_KNOWN_CODES if self._is_known(codes) else unknown)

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
            shift = self._shift(survivors=gone[np.argsort(order)])
            yield Meaning(f"the units at risk ({self.table.option(at_risk=self.column)})", shift)

    def _inspected(self) -> Meaning:
        shift = self._shift(survivors=self.values - self.units.count)
        return Meaning(f"the number inspected once ({self.table.option(inspected=self.column)})", shift)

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
            yield Meaning(f"a count of units ({table.option(count=column)}{total})", self._shift(self.values))
        remedy = None
        if not self.knows_survivors or ("survivor time" in table.roles and "survivors" not in table.roles):
            remedy = table.option(survivors=column)
        elif "status" in table.roles and "survivors" in terms(column.name) and column.filled.max() > 1:
            remedy = table.option(survivors=column, ignore=table.roles["status"])
        if remedy:
            yield Meaning(f"a count of survivors ({remedy})", self._shift(survivors=self.values))
        if counted and not self.knows_survivors and (self.values >= count).all():
            yield self._inspected()

    def _rows_are_units(self) -> bool:
        """Whether the values are all long and of one length, like tags; or none is small though rows tie."""
        values = self.column.filled
        digits, distinct = len(f"{values.min():.0f}"), len(set(values[:10])) == 10
        if len(f"{values.max():.0f}") == digits >= (_DISTINCT_TAG_DIGITS if distinct else _TAG_DIGITS):
            return True
        times = self.units.time[self.units.lower == self.units.upper][:10_000]
        tie = len(times) > _FEWEST_TO_TIE and len(set(times)) < _UNTIED * len(times)
        return bool(values.min() > _SMALL_COUNT and tie)

    def _as_ages(self) -> Meanings:
        table, column, time = self.table, self.column, self.table.roles.get("time")
        known = np.isfinite(self.values) & (self.units.time > 0)
        ratios = self.values[known] / self.units.time[known]
        if not len(ratios) or (column.is_code and len(column.codes) == 2):
            return
        is_open = ~known | (self.values == -1) | ((self.values == 0) & self.units.running)
        are_above, typical = (is_open | (self.values >= self.units.time)).all(), np.median(ratios)
        are_below = ratios.max() <= 1 or (np.mean(ratios <= 1) > _MOSTLY_BELOW and typical > _TYPICAL_EARLIER)
        # Codes, and levels such as 60 and 120, are ages only if some unit's time comes close to them.
        is_level = column.is_code or (column.is_label and column.filled.min() > 0)
        if are_below and ratios.min() >= 0 and ratios.max() >= (_LEAST_LEVEL_AGE if is_level else _LEAST_AGE):
            yield from self._as_earlier_age(time)
        if not time or is_level or column.is_years:
            return
        outranks = words(time.name) == ["age"] or (
            are_above and (mentions_time(column.name) or "time" not in terms(time.name))
        )
        if outranks and table.options.time is None and ratios.min() > 0:
            yield Meaning(f"the times ({table.option(time=column)})", self._shift(spell=self.values))
        if are_above and typical < (_LONGEST_OPEN_END if is_open.any() else _LONGEST_END):
            remedy, middle = table.option(lower=time, upper=column), (self.units.time + self.values) / 2
            yield Meaning(
                f"the end of an interval that holds the failure ({remedy})", self._shift(spell=middle)
            )
        if (
            not self.knows_survivors
            and ratios.min() > 0
            and _SURVIVORS_RANGE[0] < typical < _SURVIVORS_RANGE[1]
        ):
            yield Meaning(_SURVIVORS_TIMES, self._shift(spell=self.units.time + np.nan_to_num(self.values)))

    def _as_earlier_age(self, time: Field | None) -> Meanings:
        table, column = self.table, self.column
        shift = self._shift(spell=self.units.time - np.nan_to_num(self.values))
        if time and time.is_years and column.is_years:
            yield Meaning(f"the year of installation ({table.option(start=column, end=time)})", shift)
        if self.units.entry is None and not (self.values == self.units.upper).any():
            yield Meaning(f"the age at entry ({table.option(entry=column)})", shift)
        if time and not table.roles.keys() & {"lower", "survivor time"}:
            middle = (self.units.time + np.fmin(self.values, self.units.time)) / 2
            shift = self._shift(spell=np.where(self.units.running, self.units.time, middle))
            yield Meaning(
                f"the last inspection before the failure ({table.option('time', lower=column)})", shift
            )

    def _as_moment(self) -> Meanings:
        """Beside a start and an end, another date or year, or the only measure of use."""
        table, column, values = self.table, self.column, self.values
        if not (first := table.roles.get("start")):
            return
        if (column.is_dates, column.is_years) != (first.is_dates, first.is_years):
            is_alone = sum(other.is_numeric and not other.is_serial for other in table.unused) == 1
            is_measure = not (column.is_dates or column.is_years or column.is_label) and (values > 0).all()
            if is_alone and is_measure and table.options.start is None:
                yield Meaning(f"the times ({table.option(time=column)})", self._shift(spell=values))
            return
        start, end = first.moments[self.units.row], table.roles["end"].moments[self.units.row]
        has_entry = "entry" in table.options.columns | table.roles
        if not has_entry and (values > start).any() and not (values > end).any():
            shift = self._shift(spell=self.units.time - np.fmax(values - start, 0))
            yield Meaning(f"when observation began ({table.option(entry=column)})", shift)
        if "as of" not in table.roles and (seen := (values > start)[np.isnan(end)]).any():
            blanks = "" if seen.all() else f",{shlex.quote(table.as_of or 'DATE')}"
            shift = self._shift(
                spell=np.where(np.isnan(end) & (values > start), values - start, self.units.time)
            )
            yield Meaning(
                f"when units with no end were last seen ({table.option(as_of=column)}{blanks})", shift
            )

    def _as_removal(self) -> Meanings:
        table, blank = self.table, np.isnan(self.values)
        unsettled = not self.knows_survivors and table.options.status is None
        if unsettled and "time" in table.roles and blank.any():
            shift = self._shift(self.units.count * ~blank, survivors=self.units.count * blank)
            yield Meaning(
                f"the day of failure, blank for survivors ({table.option('time', end=self.column)})", shift
            )
