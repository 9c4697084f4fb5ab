"""Groups of units: those that `--by` names, and whether some other column's groups differ in life."""

from __future__ import annotations

import re

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array
from lifepick.reading.meaning.table import MOST_LEVELS, Field, Table, Units
from lifepick.reading.vocabulary import MISSING

UNGROUPED = MISSING - {"none", "na"}  # these two may well name a treatment or a region
_LEVEL = 0.005  # of the test, and so the share of harmless groupings that draw a warning
_MOST_FAILURES, _MOST_SURVIVORS = 1_500, 6_000  # rows that the test looks at
_LEAST_RATIO = 1.2  # between the failure rates of groups that are said to differ
_SHAPES = np.geomspace(0.1, 60, 50)


def group_index(table: Table) -> Array:
    """A number for each row's group."""
    index = np.zeros(len(table.grid), np.int64)
    for column in table.by:
        if not column.levels:
            raise InputError(f"--by: {column.label} has more than {MOST_LEVELS:,} different values")
        blank = column.among(UNGROUPED)
        table.grid.refuse(blank, column, "the group is missing ({}); fill it in or remove the row")
        index = np.unique(index * MOST_LEVELS + column.levels[0], return_inverse=True)[1]
    return index


def groups_of(table: Table, units: Units) -> dict[str, LifeData]:
    if not table.by:
        return {}
    index = group_index(table)
    if index.max() >= MOST_LEVELS:
        raise InputError(f"--by makes more than {MOST_LEVELS:,} groups, the limit")
    names = [
        ", ".join(level_name(c, row) for c in table.by) for row in np.unique(index, return_index=True)[1]
    ]
    index = index[units.row]
    filled = np.flatnonzero(np.bincount(index, units.count))
    return {
        names[g]: units.life_data(chosen=index == g)
        for g in sorted(filled, key=lambda g: natural_order(names[g]))
    }


def level_name(column: Field, row: int) -> str:
    text = column.cells[row].removesuffix(".0") if column.typed[row] else column.cells[row]
    return "".join(c if c.isprintable() else " " for c in text[:400])


def natural_order(name: str) -> list[str | float]:
    """60 before 120, and B9 before B10."""
    parts = re.split(r"((?:^-)?[0-9]+(?:\.[0-9]+)?)", name.casefold())
    return [float(part) if place % 2 else part for place, part in enumerate(parts)]


def lives_differ(units: Units, levels: Array, within: Array) -> bool:
    """A likelihood-ratio test of Weibulls with one shape: a scale for each level, against one for all.

    `levels` and `within` have a value for each record. Groups of `within` have their own scales either way.
    """
    from scipy.special import betainc  # slow to import, and most files have no grouping

    rows, count = _sample(units)
    coarse = np.unique(within[rows], return_inverse=True)[1]
    fine = np.unique(coarse * MOST_LEVELS + levels[rows], return_inverse=True)[1]
    deaths = np.bincount(fine, count * np.isfinite(units.upper[rows]))
    added, failures = fine.max() - coarse.max(), deaths.sum()
    # A group's scale uses up one of its failures. With no more than that, the shape fits any difference.
    spare = failures - np.count_nonzero(deaths)
    if not added or spare < 2:
        return False
    entry = np.zeros(len(rows)) if units.entry is None else units.entry[rows]
    ages = np.array([entry, units.lower[rows], units.upper[rows]]) / units.time[rows].max()
    with np.errstate(all="ignore"):
        (pooled, *_), (apart, rates, scatter) = (_weibull(ages, count, group) for group in (coarse, fine))
        # Heavy tails inflate the statistic, and so do small groups (Bartlett's correction).
        statistic = 2 * (apart - pooled) / max(scatter, 1) / (1 + np.mean(1 / np.maximum(deaths, 1)) / 6)
    # As in an analysis of variance of the log times, where this is the F test.
    p = betainc(spare / 2, added / 2, np.exp(-np.maximum(statistic, 0) / failures))
    return bool(p < _LEVEL and rates.max() > _LEAST_RATIO * rates.min())


def _sample(units: Units) -> tuple[Array, Array]:
    """Records and their weights. Failures tell most, so a few survivors stand for the others."""
    rng, kept = np.random.default_rng(0), units.count > 0
    failed, running = (np.flatnonzero(kept & kind(units.upper)) for kind in (np.isfinite, np.isinf))
    share = min(1, _MOST_FAILURES / max(len(failed), 1))
    other = min(share, _MOST_SURVIVORS / max(len(running), 1))
    failed, running = failed[rng.random(len(failed)) < share], running[rng.random(len(running)) < other]
    return np.append(failed, running), np.append(units.count[failed], units.count[running] * share / other)


def _weibull(ages: Array, count: Array, group: Array) -> tuple[float, Array, float]:
    """The largest log-likelihood of H = rate·age^shape, each group's rate, and the residuals' variance."""
    failed, exact = np.isfinite(ages[2]), ages[1] == ages[2]
    between = failed & ~exact
    deaths, best = np.bincount(group, count * failed), (-np.inf, np.ones(1), 1.0)
    for shape in _SHAPES:
        entry, lower, upper = ages**shape
        width = np.where(between, upper - lower, 0)
        exposure = lower - entry + width / 2
        for _ in range(15 if between.any() else 1):  # EM: a unit is exposed to its expected moment of failure
            rates = np.nan_to_num(deaths / np.bincount(group, count * exposure))
            rate = rates[group]
            exposure = lower - entry + np.where(between, 1 / rate - width / np.expm1(rate * width), 0)
        density = np.where(
            exact, rate * shape * lower / ages[1], np.where(between, -np.expm1(-rate * width), 1)
        )
        if best[0] < (value := float(count @ (np.log(density) - rate * (lower - entry)))) < np.inf:
            best = value, rates, float(count @ (failed - rate * exposure) ** 2 / deaths.sum())
    return best
