"""Failure modes: the column that `--mode` names, and others whose values are known only after failure."""

from __future__ import annotations

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array, Mask
from lifepick.reading.meaning.groups import UNGROUPED, level_name, natural_order
from lifepick.reading.meaning.table import Field, Table, Units
from lifepick.reading.vocabulary import (
    CENSORED,
    FAILED,
    KINDS,
    MISSING,
    NO_FAILURE,
    OUTCOMES,
    names_cause,
    says,
)

MOST_MODES = 50
UNKNOWN = "unknown"
_EMPTIER = 0.5  # survivors lack a value more often than failures do, by this share
_BY_CHANCE = 0.005  # that no failure lacks one, where some survivors do


def _by_level(column: Field, units: Units) -> tuple[Array, Array]:
    """How many of the units with each value are running, and how many have failed."""
    assert column.levels
    levels, size = column.levels[0][units.row], len(column.codes)
    running, failed = (
        np.bincount(levels, units.count * rows, size) for rows in (units.running, ~units.running)
    )
    return running, failed


def follows_failure(column: Field, units: Units) -> bool:
    """Whether a unit seems to get its value only once it has failed, as it does a mode or a remark."""
    if not column.levels:
        return False
    (running, failed), is_cause = _by_level(column, units), names_cause(column.name)
    if not running.any():
        return (
            is_cause or says(column.name, OUTCOMES) or bool(set(column.codes) & NO_FAILURE & KINDS["right"])
        )
    if not failed.any() or (column.is_label and not is_cause):  # a plan set the values before the test
        return False
    if says(column.name, OUTCOMES | FAILED | CENSORED) and np.count_nonzero(failed) == 1:
        return True
    empty = np.array([code in NO_FAILURE and (is_cause or code != "0") for code in column.codes])
    emptier = running[empty].sum() / running.sum() - failed[empty].sum() / failed.sum()
    chance = (1 - running[empty].sum() / units.count.sum()) ** failed.sum()
    if emptier > _EMPTIER or (not failed[empty].any() and chance < _BY_CHANCE):
        return True
    if (running * failed).any():
        return False
    # In a planned test, a group in which nothing failed has run at least as long as the others.
    cut_short = np.median(units.time[units.running]) < units.time[~units.running].max()
    return is_cause or bool(cut_short and not column.is_numeric)


def doubt_groups(table: Table, units: Units) -> None:
    """Groups that form only at failure have lost their survivors, so their lives look too short."""
    for column in table.by:
        if follows_failure(column, units):
            cause = f"{column.label} seems to be known only after failure"
            remedy = f"If it says why each unit failed, give {table.option(mode=column)} in place of --by"
            if column.among(UNGROUPED).any():
                raise InputError(f"--by: {cause}, so the survivors belong to no group. {remedy}")
            table.warnings.insert(
                0,
                f"{cause}. Each group then lacks the other units that ran beside it, and its bounds are far "
                f"too short. {remedy}.",
            )


def possible_modes(table: Table, units: Units) -> list[str]:
    """The options that would name each column which could say why the units failed."""
    found = []
    for column in [] if table.mode else [*filter(None, [table.roles.get("status")]), *table.unused]:
        if 1 < len(column.codes) <= MOST_MODES and not column.is_dates:
            failed = _by_level(column, units)[1]
            causes = {code for code, count in zip(column.codes, failed, strict=True) if count}
            causes -= NO_FAILURE.union(KINDS["exact"], KINDS["left"], KINDS["interval"])
            is_coded = column.is_numeric and not names_cause(column.name)
            if 1 < len(causes) <= failed.sum() / 2 and not is_coded and follows_failure(column, units):
                found.append(table.option(mode=column))
    return found


def modes_of(table: Table, units: Units) -> dict[str, Mask]:
    """Each mode's rows of the life data. Failures with no mode make one more, so that none is lost."""
    if not (column := table.mode):
        return {}
    if not column.levels:
        raise InputError(f"--mode: {column.label} has too many different values; group them into a few modes")
    (running, failed), first_rows = (
        _by_level(column, units),
        np.unique(column.levels[0], return_index=True)[1],
    )
    levels: dict[str, list[int]] = {}
    for level in np.flatnonzero(failed):
        code = column.codes[level]
        unnamed = code in MISSING or (code in NO_FAILURE and running[level])
        if unnamed:
            table.warnings.append(
                f"{failed[level]:,.0f} failed unit(s) have no mode in {column.label}, and count as the mode "
                f"'{UNKNOWN}'. The whole unit's bounds include them, but the other modes' may be too high."
            )
        name = UNKNOWN if unnamed or code == UNKNOWN else level_name(column, first_rows[level])
        levels.setdefault(name, []).append(int(level))
    if len(levels) > MOST_MODES:
        raise InputError(f"--mode gives {len(levels):,} modes, and at most {MOST_MODES} can be compared")
    kept = units.count > 0
    own, has_failed = column.levels[0][units.row][kept], ~units.running[kept]
    return {name: np.isin(own, levels[name]) & has_failed for name in sorted(levels, key=natural_order)}
