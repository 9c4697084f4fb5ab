"""What each unused column could be, judged by its values whatever its heading says.

A column that could change the answer draws a warning with the options that settle it. Only where every
answer would be wrong is the table refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array, Mask
from lifepick.reading.dates import days_of, orders_of
from lifepick.reading.grid import blocks
from lifepick.reading.meaning.groups import group_index, lives_differ
from lifepick.reading.meaning.table import Field, Table, Units
from lifepick.reading.quoting import listed, quote
from lifepick.reading.vocabulary import (
    CENSORED,
    FAILED,
    KINDS,
    MISSING,
    STATUS_WORDS,
    SURVIVED,
    looks_like_status,
    says,
    terms,
    words,
)

_MOST_WARNINGS, _MOST_GROUPS = 6, 60
_SUMMARY = re.compile(
    r"^(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|mean|average|avg|median|std\.? ?dev|min|max|mttf|mtbf)"
    r"(?: (?:time|life|hours|units|failures))?[^\w\n]*$",
    re.IGNORECASE | re.MULTILINE,
)
_REMARK = re.compile(
    r"censor|suspen(?:ded|sion$)|surviv|still (?:run|work|ok)|(?:no|not|did not|didn't) fail|unfailed"
    r"|run-? ?out|withdrawn|removed|^running$|^alive$",
    re.IGNORECASE | re.MULTILINE,
)


def judge_unused(table: Table, units: Units) -> None:
    judge, doubted = _Judge(table, units), []
    for column in table.unused:
        _refuse_summaries(table, column)
        if len(column.codes) != 1 or column.codes[0] in ("left", "right"):
            if meanings := list(judge.meanings(column)):
                doubted.append((column, meanings))
        elif not judge.knows_survivors and "at risk" in terms(column.name) + ("",):
            doubted.append((column, [f"the units at risk ({table.option(at_risk=column)})"]))
    for column, meanings in doubted[:_MOST_WARNINGS]:
        table.warnings.append(
            f"{column.label} was not used, but could be {'; or '.join(meanings)}. "
            f"If it means nothing, give {table.option(ignore=column)}."
        )
    if rest := [column.label for column, _ in doubted[_MOST_WARNINGS:]]:
        table.warnings.append(
            f"The same goes for {listed(rest, 50)}. Once --ignore has settled the others, these are explained."
        )


def _row_saying(column: Field, pattern: re.Pattern[str]) -> int | None:
    if column.levels and not any(map(pattern.search, column.levels[1])):
        return None
    for rows, cells in blocks(column.cells):
        if pattern.search("\n".join(cells)):
            return next(rows.start + row for row, cell in enumerate(cells) if pattern.search(cell))
    return None


def _refuse_summaries(table: Table, column: Field) -> None:
    """A label in an unused column may be all that tells a summary from a unit."""
    if (row := _row_saying(column, _SUMMARY)) is not None:
        raise InputError(
            f"{table.grid.where(row)}: {quote(column.cells[row])} looks like a summary, not a unit; remove the "
            f"row, or if it is a unit, give {table.option(ignore=column)}"
        )


def refuse_truncation(table: Table) -> None:
    """Truncation changes every fit, so a column that announces it cannot be passed over."""
    marked = [c for c in table.unused if re.search(r"\btrun|^tr$", " ".join(words(c.name)))]
    marked = [c for c in marked if c.name != "tr" or table.convention]
    marked = [c for c in marked if not set(c.codes or "?") <= MISSING | {"0", "inf", "-inf", "no", "false"}]
    for column in marked:
        if says(column.name, {"right", "upper", "tr"}) or {"right", "interval"} & set(column.codes):
            raise InputError(
                f"{column.label} marks right truncation (units are in the data only because they failed by some "
                "time), which is not modelled; give the units that had not failed too, as survivors"
            )
    if marked and table.options.entry is None and "entry" not in table.roles:
        column = max(marked, key=lambda c: c.filled.max(initial=0))
        entry = table.option(entry=column) if column.filled.max(initial=0) > 0 else "--entry with those ages"
        raise InputError(
            f"{column.label} suggests truncation. If it is the age at which units came under observation, give "
            f"{entry}; right truncation is not modelled; if it means nothing, give {table.option(ignore=column)}"
        )
    table.unused = [column for column in table.unused if column not in marked]


@dataclass
class _Judge:
    table: Table
    units: Units

    def meanings(self, column: Field) -> Iterator[str]:
        """Each thing that the column could be, with the options that would make it so."""
        if column.is_dates:
            yield from self._as_dates(column)
        elif column.numbers is None:
            yield from self._as_status(column)
            yield from self._as_grouping(column)
        elif not self._repeats_the_time(column):
            yield from self._as_at_risk(column)
            if not column.is_serial or self._is_schedule(column):
                yield from self._as_grouping(column)
                yield from self._as_status(column)
                yield from self._as_counts(column)
                yield from self._as_ages(column)

    @cached_property
    def time(self) -> Array:
        return self.units.time

    @cached_property
    def running(self) -> Mask:
        return np.isinf(self.units.upper)

    @cached_property
    def knows_survivors(self) -> bool:
        said = self.table.roles.keys() & {"status", "survivors", "at risk", "inspected", "survivor time"}
        return bool(said or self.running.any())

    def _values(self, column: Field) -> Array:
        assert column.numbers is not None
        return column.numbers[self.units.row]

    def _repeats_the_time(self, column: Field) -> bool:
        """In the same unit or another, rounded or not."""
        values = self._values(column)
        rows = np.isfinite(values)
        values, time = values[rows], self.time[rows]
        if len(values) < 3 or rows.mean() < 0.9 or not values.any():
            return bool(rows.all() and (values == time).all())
        rounding = 1 if column.is_whole and values.max() > 30 else 0
        return bool(np.abs(values - time * values.sum() / time.sum()).max() < rounding + 0.004 * values.max())

    def _is_schedule(self, column: Field) -> bool:
        """Whether the values are mostly other rows' times, as those of earlier inspections are."""
        values = self._values(column)
        return bool((values <= self.time).all() and np.isin(values, self.time).mean() > 0.6)

    def _is_label(self, column: Field) -> bool:
        """Whether a few values are shared out as by a plan: in equal runs or in turn, or far apart."""
        if not column.levels or len(column.codes) > len(column.cells) / 2:
            return False
        index, size = column.levels[0], len(column.codes)
        sizes = np.bincount(index)
        planned = np.count_nonzero(np.diff(index)) == size - 1 or (index[size:] == index[:-size]).all()
        apart = len(column.filled) > 0 and column.filled.min() > 9 and np.ptp(column.filled) > 4 * size
        return bool(sizes.min() > 2 and (apart or (planned and np.ptp(sizes) <= 1)))

    def _as_status(self, column: Field) -> Iterator[str]:
        table, codes = self.table, set(column.codes)
        if table.roles.keys() & {"survivors", "at risk", "inspected", "survivor time"}:
            return
        spelled = codes <= STATUS_WORDS and len(codes) > 1 and not codes <= {"left", "right", "c", "f", "s"}
        if "status" in table.roles or (table.options.status is not None and not spelled):
            return
        if codes in ({"left"}, {"right"}):
            if not self.knows_survivors:
                yield f"the side of truncation (right is not modelled; for left, see --entry), or the status ({table.option(status=column)})"
            return
        remedy = f"{table.option(status=column)}, with --failed and the codes that mean failed"
        if not self.knows_survivors and not spelled and (row := _row_saying(column, _REMARK)) is not None:
            raise InputError(
                f"{table.grid.where(row)} says {quote(column.cells[row])}, so {column.label} may say which units "
                f"failed; give {remedy}, or if all failed, {table.option(ignore=column)}"
            )
        if spelled or (column.levels and self._could_be_status(column)):
            before = (
                ""
                if len(codes - MISSING) < 3 and "upper" not in table.roles
                else ", and --left for any found failed"
            )
            yield f"the status ({remedy}{before})"

    def _could_be_status(self, column: Field) -> bool:
        assert column.levels
        index, codes = column.levels[0][self.units.row], set(column.codes)
        sizes, filled = np.bincount(index), codes - MISSING
        if not (self.units.lower == self.units.upper).any() or len(codes) > _MOST_GROUPS:
            return False
        if self.knows_survivors:
            # The ends or the dates show survivors, but a column that agrees may tell the others apart.
            agrees = np.isin(np.bincount(index, self.running) / sizes, (0, 1)).all()
            failing = np.count_nonzero(np.bincount(index, ~self.running))
            return bool(agrees and 1 < failing < max(len(index) / 3, 4) and self._are_codes(column, 6))
        if (
            says(column.name, CENSORED | SURVIVED | {"status"})
            or looks_like_status(codes)
            and len(filled) < len(codes)
        ):
            return True
        if says(column.name, FAILED | {"mode", "cause"}) and codes & (MISSING | {"0"}):
            return True
        at_last = np.bincount(index, self.time == self.time.max()) == sizes
        if (at_last & (np.bincount(index, self.units.count) > 1)).any() and not at_last.all():
            return True
        if self._is_label(column) and not looks_like_status(codes) or len(codes) == len(index) > 2:
            return False
        if column.numbers is not None:
            return (
                len(codes) == 2 and not column.filled.min() > 9 or set(column.filled) <= {-1, 0, 1, 2, 3, 4}
            )
        known = codes & KINDS["exact"] or codes & KINDS["right"] - {"c", "ok"}
        return bool(known and self._are_codes(column, 12)) or self._are_codes(
            column, 4 + 4 * bool(codes & MISSING)
        )

    @staticmethod
    def _are_codes(column: Field, most: int) -> bool:
        """Few and short, unlike remarks, and not one word with a number or letter after it, like Plant 2."""
        filled = set(column.codes) - MISSING
        stems = {re.sub(r"(?<=[^\d-]) ?\d+$| [a-z]$", "#", value) for value in filled}
        numbered = len(filled) > 1 and len(stems) == 1
        short = all(len(value.split()) <= (3 if len(column.codes) == 2 else 2) for value in filled)
        repeated = len(filled) <= max(2, (~column.among(MISSING)).sum() * 0.75)
        return len(column.codes) <= most and short and repeated and not numbered

    def _as_at_risk(self, column: Field) -> Iterator[str]:
        if self.knows_survivors or not column.is_whole or column.is_years:
            return
        order = np.argsort(self.time, kind="stable")
        values, failed = self._values(column)[order], self.units.count[order]
        gone = values - failed - np.append(values[1:], 0)
        if gone.min() >= 0 and gone.any() and not (column.is_serial and values[-1] > 999):
            yield f"the units at risk ({self.table.option(at_risk=column)})"

    def _as_counts(self, column: Field) -> Iterator[str]:
        table = self.table
        if not column.is_whole or column.is_years or self._is_label(column) or self._rows_are_units(column):
            return
        values, counted = self._values(column), "count" in table.roles
        varied_in_size = len(column.codes) != len(column.cells) or column.filled.min() < 10_000
        if not counted and table.options.count is None and varied_in_size and column.filled.max() > 1:
            if len(column.filled) > 0.5 * len(column.cells) or "survivors" in table.roles:
                yield f"a count of units ({table.option(count=column)})"
        if counted and (np.diff(values, prepend=0) == self.units.count).all():
            return  # a running total
        if not self.knows_survivors and varied_in_size:
            yield f"a count of survivors ({table.option(survivors=column)})"
            if counted and (values >= self.units.count).all():
                yield f"the number inspected once ({table.option(inspected=column)})"
        elif "status" in table.roles and "survivors" in terms(column.name) and column.filled.max() > 1:
            yield f"a count of survivors ({table.option(survivors=column, ignore=table.roles['status'])})"

    def _rows_are_units(self, column: Field) -> bool:
        """Counts merge equal rows, so where many failures tie, a column with no small values is no count."""
        times = self.time[self.units.lower == self.units.upper]
        return bool(column.filled.min() > 2 and len(times) > 30 and len(np.unique(times)) < 0.9 * len(times))

    def _as_ages(self, column: Field) -> Iterator[str]:
        table, roles, values = self.table, self.table.roles, self._values(column)
        time, known = roles.get("time"), np.isfinite(values)
        if "start" in roles:
            yield from self._as_moment(column, values)
            return
        with np.errstate(all="ignore"):
            ratios = values[known] / self.time[known]
        if not len(ratios) or np.isnan(ratios).all():
            return
        # Small codes, and levels such as 60 and 120, are ages only if some unit's time comes close to them.
        is_code = column.is_whole and column.filled.max() <= len(column.codes) + 1
        near = 0.5 if is_code or (self._is_label(column) and column.filled.min() > 0) else 0.003
        if column.filled.min() >= 0 and near <= np.nanmax(ratios) and np.mean(ratios <= 1) > 0.98:
            if time and time.is_years and column.is_years:
                yield f"the year of installation ({table.option(start=column, end=time)})"
                return
            if self.units.entry is None and not (values == self.units.upper).all():
                yield f"the age at entry ({table.option(entry=column)})"
            if time and "lower" not in roles and "survivor time" not in roles:
                yield f"the last inspection before the failure ({table.option('time', lower=column)})"
        elif time and not self._is_label(column) and not is_code:
            is_open = ~known | (values == -1) | (values == 0) & self.running
            if (is_open | (values >= self.time)).all() and np.nanmedian(
                ratios[ratios >= 1]
            ) < 5 + 45 * is_open.any():
                yield f"the end of an interval that holds the failure ({table.option(lower=time, upper=column)})"
            if words(time.name) == ["age"] and table.options.time is None and column.filled.min() > 0:
                yield f"the times ({table.option(time=column)})"
        if (
            time
            and not (self.knows_survivors or self._is_label(column) or is_code)
            and column.filled.min() > 0
        ):
            if 0.1 < np.median(column.filled) / np.median(self.time) < 100 and not column.is_years:
                yield f"the times of survivors (head it 'right censored', and {time.label} 'failures')"

    def _as_moment(self, column: Field, values: Array) -> Iterator[str]:
        """Beside a start and an end, another date or year; or an age."""
        roles, options = self.table.roles, self.table.options
        start, end = (_on_its_scale(roles[role])[self.units.row] for role in ("start", "end"))
        same_scale = column.is_dates == roles["start"].is_dates and column.is_years == roles["start"].is_years
        if not same_scale:
            return
        if (
            options.entry is None
            and "entry" not in roles
            and (values > start).any()
            and not (values >= end).any()
        ):
            yield f"when observation began ({self.table.option(entry=column)})"
        if "as of" not in roles and np.isnan(end).any() and (values >= start)[np.isnan(end)].all():
            yield f"when units with no end were last seen ({self.table.option(as_of=column)})"

    def _as_dates(self, column: Field) -> Iterator[str]:
        if "start" in self.table.roles:
            yield from self._as_moment(column, _on_its_scale(column)[self.units.row])
        elif not self.knows_survivors and self.table.options.status is None and "time" in self.table.roles:
            if np.isnan(_on_its_scale(column)).any():
                yield f"the day of failure, blank for survivors ({self.table.option('time', end=column)})"

    def _as_grouping(self, column: Field) -> Iterator[str]:
        table = self.table
        if not column.levels or not 1 < len(column.codes) <= min(_MOST_GROUPS, self.units.count.sum() / 2):
            return
        index = column.levels[0][self.units.row]
        if (
            len(column.codes) > 0.6 * len(column.cells)
            and len(column.cells) > 3
            or column.among(MISSING - {"none", "na"}).mean() > 0.2
        ):
            return
        # A mode of failure, or a remark on the outcome, follows from the life and cannot explain it.
        pure = np.isin(np.bincount(index, self.running) / np.bincount(index), (0, 1)).all()
        if pure and self.running.any() and (column.numbers is None or not self._is_label(column)):
            return
        if lives_differ(self.units, index, group_index(table)[self.units.row]):
            columns = ",".join(c.argument for c in (*table.by, column))
            yield f"a grouping, since lives differ between its {len(column.codes)} values (--by {columns})"


def _on_its_scale(column: Field) -> Array:
    """Days or numbers, in whichever order of day and month reads the most."""
    if not column.is_dates:
        return np.full(len(column.cells), np.nan) if column.numbers is None else column.numbers
    readings = (days_of(column.cells, order) for order in orders_of(column.examples[0]))
    return max(readings, key=lambda days: np.isfinite(days).sum())
