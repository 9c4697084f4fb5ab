"""The tables of a comparison as text, for the terminal, the page and notebooks alike; and as records."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from lifepick.data.units import with_unit
from lifepick.presenting.comparison.numbers import amount, figure, percent, probability, stated, with_interval
from lifepick.presenting.comparison.promise import chief
from lifepick.questions.comparison.bootstrap import rejects
from lifepick.questions.comparison.modes import FEWEST_FAILURES
from lifepick.questions.comparison.quantities import Quantity
from lifepick.questions.comparison.results import Bound, Comparison, FamilyFit, Group, ObservedBound

_QUANTITIES_A_TABLE = 3


class Table(NamedTuple):
    """The first row is the head. The columns that are not `numeric` are set flush left."""

    title: str
    rows: list[list[str]]
    numeric: Container[int] = ()


def _parts(result: Comparison) -> Iterator[tuple[list[str], Comparison | Group]]:
    """Each group with the cell that names it, or the whole with none."""
    yield from (([name], group) for name, group in result.groups.items())
    if not result.groups:
        yield [], result


def _head(result: Comparison, *cells: str) -> list[str]:
    return ["group"] * bool(result.groups) + list(cells)


def _fitted(part: Comparison | Group) -> dict[str, FamilyFit]:
    return {name: fit for name, fit in part.fits.items() if fit.loglik is not None}


def _ends(quantity: Quantity, bound: Bound | ObservedBound) -> list[str]:
    ends = bound.lower, bound.upper
    return ["-" if end is None else amount(quantity, end, ends) for end in (bound.lower or None, bound.upper)]


def _times(result: Comparison) -> str:
    """The end of a title."""
    age = f" from age {figure(result.age)}" if result.age else ""
    return f"; times{f' in {result.unit}' * bool(result.unit)}{age}" if result.unit or age else ""


def _by_families(result: Comparison) -> bool:
    return any(bound.family or bound.mode for _, part in _parts(result) for bound in part.bounds.values())


def _bounds_title(result: Comparison, by_families: bool) -> str:
    holds = "whichever families are true" if result.modes else "whichever candidate is true"
    holds = holds if by_families else "whatever the distribution"
    return f"Bounds, each one-sided at {percent(result.confidence)}, {holds}{_times(result)}"


def bounds(result: Comparison) -> Table:
    """Those that can be trusted: the families' beside those of the data alone, or only the latter."""
    both = result._trusted and _by_families(result)
    setter = "limited by" if result.modes else "lower set by"
    rows = [_head(result, "", "at least", "at most", *(setter, "data alone: at least", "at most", "") * both)]
    for name, part in _parts(result):
        for quantity in result._question.quantities:
            bound, cells = part.bounds[quantity.name], _ends(quantity, part.observed[quantity.name])
            if both:
                remark = "extrapolated" if bound.extrapolation else ""
                cells = [*_ends(quantity, bound), bound.mode or bound.family or "no family", *cells, remark]
            rows.append([*name, quantity.name, *cells])
    first = 1 + bool(result.groups)
    return Table(_bounds_title(result, both), rows, (first, first + 1, first + 3, first + 4))


def untrusted_bounds(result: Comparison) -> Table:
    rows = [
        [*name, quantity.name, *_ends(quantity, part.bounds[quantity.name])]
        for name, part in _parts(result)
        for quantity in result._question.quantities
    ]
    title = f"The families' bounds, NOT TO BE TRUSTED since they fit badly{_times(result)}"
    head = _head(result, "", "lower", "upper")
    return Table(title, [head, *rows], range(len(head) - 2, len(head)))


def groups(result: Comparison) -> Table:
    """A line for each group, on the leading quantity."""
    quantity, both = chief(result), result._trusted and _by_families(result)
    head = ["group", "units", "failed", f"{quantity.name} at least", "at most"]
    rows = [[*head, *("data alone: at least", "at most") * both, "requirement" * bool(result.requirement)]]
    for name, group in result.groups.items():
        ends = _ends(quantity, group.bounds[quantity.name]) * both + _ends(
            quantity, group.observed[quantity.name]
        )
        verdict = group.requirement.verdict if group.requirement else ""
        rows.append([name, f"{group.n:,}", f"{group.failures:,}", *ends, verdict])
    return Table(_bounds_title(result, both), rows, range(1, len(rows[0]) - 1))


def modes(result: Comparison) -> Table:
    """A line for each mode, on the leading quantity."""
    quantity = chief(result)
    rows = [["mode on its own", "failed", f"{quantity.name} at least", "at most", "best family"]]
    for name, mode in result.modes.items():
        bound, family = mode.bounds[quantity.name], mode.best or "none"
        if not bound.family:
            family = "too few failures" if mode.failures < FEWEST_FAILURES else "none fits"
        rows.append([name, f"{mode.failures:,}", *_ends(quantity, bound), family])
    return Table("", rows, range(1, 4))


def sizes(result: Comparison) -> Iterator[Table]:
    """Only if the requirement is undecided."""
    rows, demand = (
        [_head(result, "if the true family is", "its estimate", "on its own", "units")],
        result._question.demand,
    )
    for name, part in _parts(result) if result._trusted else ():
        if demand and part.requirement and part.requirement.verdict == "undecided":
            for family, units in part.requirement.units.items():
                own, quantity = part.fits[family]._uncertainty, demand.quantity
                assert own
                estimate, alone = quantity.under(own.estimate.member), demand.verdict(*own.bounds[quantity])
                rows.append(
                    [*name, family, amount(quantity, estimate), alone, f"{units:,}" if units else "-"]
                )
    if demand and rows[1:]:
        title = (
            f"The size of a test like this one that decides {stated(demand, result.unit)} four times in five"
        )
        yield Table(title, rows, range(len(rows[0]) - 3, len(rows[0])))


def standing(result: Comparison, name: str) -> str:
    if rejects(result.fits[name].p_fit):
        return "fits badly"
    return "yes" if name in result.plausible else "borderline" if name in result.borderline else "no"


def fits(result: Comparison) -> Table:
    rows = [["family", "ln L", "AIC", "BIC", "p fit", "p rivals", "plausible"]]
    for name, fit in _fitted(result).items():
        criteria = (f"{value:.2f}" for value in (fit.loglik, fit.aic, fit.bic))
        rows.append([name, *criteria, *map(probability, (fit.p_fit, fit.p_rivals)), standing(result, name)])
    title = f"Fits{', summed over the groups' * (len(result.groups) > 1)}"
    key = "small p fit: fits badly; small p rivals: another fits clearly better"
    return Table(f"{title} ({key})", rows, range(1, 7))


def _intervals(result: Comparison) -> str:
    methods = {fit.calibration for _, part in _parts(result) for fit in _fitted(part).values()} - {None}
    return f"with {'uncalibrated ' * (methods == {'uncalibrated'})}{percent(result.confidence)} intervals"


def estimates(result: Comparison) -> Table:
    """Two parameters to a line. For groups, only of the families that the bounds allow for."""
    rows = [_head(result, "family", "parameters", "")]
    for name, part in _parts(result):
        for family, fit in _fitted(part).items():
            cells = [f"{key} {with_interval(fit, key)}" for key in fit.parameters or ()] + [""]
            for start in range(0, len(cells) - 1, 2) if not name or family in result._counted else ():
                rows.append([*("" if start else cell for cell in (*name, family)), *cells[start : start + 2]])
    unit = f"; times in {result.unit}" if result.unit else ""
    return Table(f"Estimates, {_intervals(result)}{unit}", rows)


def lives(result: Comparison) -> Iterator[Table]:
    quantities = result._question.quantities
    which = "plausible or borderline" if result.borderline else "plausible"
    which = which if result._trusted else "badly fitting"
    title = f"Life under each {which} family, {_intervals(result)}{_times(result)}"
    for start in range(0, len(quantities), _QUANTITIES_A_TABLE):
        shown = quantities[start : start + _QUANTITIES_A_TABLE]
        rows = [
            [*name, family, *(with_interval(fit, quantity) for quantity in shown)]
            for name, part in _parts(result)
            for family, fit in _fitted(part).items()
            if family in result._counted
        ]
        yield Table("" if start else title, [_head(result, "family", *(q.name for q in shown)), *rows])


def selection(result: Comparison) -> Iterator[Table]:
    if len(result.selection) > 1:
        rows = [[true, *(f"{share:.0%}" for share in row.values())] for true, row in result.selection.items()]
        head = ["true \\ picked", *next(iter(result.selection.values()))]
        title = f"Who gets picked, in {result.replications:,} samples of {result.simulated_n:,} units"
        yield Table(title, [head, *rows], range(1, len(head)))


def censoring(result: Comparison) -> list[str]:
    """What was assumed: once, or for each group if they differ."""
    each = {f" in group {name}": group.censoring for name, group in result.groups.items()}
    each |= {f" for mode {name}": mode.censoring for name, mode in result.modes.items()}
    each = each if len(set(each.values())) > 1 else {"": next(iter(each.values()), result.censoring)}
    timed = {
        where: re.sub(r"(?<=at time )[^\s;]+", lambda time: with_unit(time[0], result.unit), text)
        for where, text in each.items()
    }
    return [f"Censoring assumed{where}: {text}." for where, text in timed.items()]


def short_tables(result: Comparison) -> list[Table]:
    if len(result.groups) > 1:
        return [groups(result)]
    return [bounds(result), *([modes(result)] if result.modes else [])]


def of_mode(result: Comparison, name: str) -> Iterator[Table]:
    """With too few failures, a mode's fits are not worth showing."""
    own = result.modes[name]._comparison
    if own.failures < FEWEST_FAILURES:
        yield bounds(replace(own, _trusted=False))
    else:
        yield from (bounds(own), *([fits(own), estimates(own)] if own.best else []))


def every_table(result: Comparison) -> Iterator[Table]:
    yield from (bounds(result), *sizes(result))
    if result.modes:
        yield modes(result)
    for name in result.modes:
        yield from (table._replace(title=f"Mode {name}. {table.title}") for table in of_mode(result, name))
    if not result._trusted:
        yield untrusted_bounds(result)
    if result.best:
        yield from (fits(result), estimates(result), *lives(result), *selection(result))


def records(result: Comparison) -> list[dict[str, Any]]:
    """A row for each family, of each group or mode. The tests are those of all groups together."""
    rows = [{"mode": name, **row} for name, mode in result.modes.items() for row in records(mode._comparison)]
    for name, part in _parts(result):
        for family, fit in part.fits.items():
            row: dict[str, Any] = dict(zip(_head(result, "family"), (*name, family), strict=True))
            row |= {key: getattr(fit, key) for key in ("loglik", "aic", "bic")}
            row |= {key: getattr(result.fits[family], key) for key in ("p_fit", "p_rivals")}
            row |= {"plausible": family in result.plausible, "problem": fit.problem}
            for key, value in {**fit.life, **(fit.parameters or {})}.items():
                low, high = fit.intervals.get(key, (None, None))
                column = f"parameter {key}" if key in row else key
                row |= {column: value, f"{column}_lower": low, f"{column}_upper": high}
            rows.append(row)
    return rows
