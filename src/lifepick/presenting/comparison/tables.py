"""The tables of a comparison as text, for the terminal, the page and notebooks alike; and as records."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from lifepick.presenting.comparison.numbers import amount, percent, probability, with_interval
from lifepick.questions.comparison.bootstrap import rejects
from lifepick.questions.comparison.quantities import USUAL_LIVES
from lifepick.questions.comparison.results import Comparison, FamilyFit, Group

_QUANTITIES_A_TABLE = 3


class Table(NamedTuple):
    """The first row is the head. The columns that are not `numeric` are set flush left."""

    title: str
    rows: list[list[str]]
    numeric: range = range(0)


def _parts(result: Comparison) -> Iterator[tuple[list[str], Comparison | Group]]:
    """Each group with the cell that names it, or the whole with none."""
    yield from (([name], group) for name, group in result.groups.items())
    if not result.groups:
        yield [], result


def _head(result: Comparison, *cells: str) -> list[str]:
    return ["group"] * bool(result.groups) + list(cells)


def _fitted(part: Comparison | Group) -> dict[str, FamilyFit]:
    return {name: fit for name, fit in part.fits.items() if fit.loglik is not None}


def bounds(result: Comparison) -> Table:
    rows = [_head(result, "", "at least", "at most", "lower set by", "")]
    for name, part in _parts(result):
        for quantity in result._question.quantities:
            bound = part.bounds[quantity.name]
            ends = bound.lower, bound.upper
            if (
                bound.family
                or bound.lower
                or quantity not in USUAL_LIVES
                or quantity == result._question.chief
            ):
                remark = "extrapolated" if bound.extrapolation else ""
                setter = bound.family or "no family"
                rows.append(
                    [*name, quantity.name, *(amount(quantity, end, ends) for end in ends), setter, remark]
                )
    holds = "whatever the distribution"
    if any(bound.family for _, part in _parts(result) for bound in part.bounds.values()):
        doubted = "NOT TO BE TRUSTED, since no candidate fits"
        holds = doubted if result.no_candidate_fits else "whichever candidate is true"
    first = 1 + bool(result.groups)
    return Table(
        f"Bounds, each one-sided at {percent(result.confidence)}, {holds}", rows, range(first, first + 2)
    )


def sizes(result: Comparison) -> Iterator[Table]:
    """Only if the requirement is undecided."""
    rows, demand = (
        [_head(result, "if the true family is", "its estimate", "on its own", "units")],
        result._question.demand,
    )
    for name, part in _parts(result) if demand and not result.no_candidate_fits else ():
        if demand and part.requirement and part.requirement.verdict == "undecided":
            for family, units in part.requirement.units.items():
                own, quantity = part.fits[family]._uncertainty, demand.quantity
                assert own
                estimate, alone = quantity.under(own.estimate.member), demand.verdict(*own.bounds[quantity])
                rows.append(
                    [*name, family, amount(quantity, estimate), alone, f"{units:,}" if units else "-"]
                )
    if rows[1:]:
        title = f"The size of a test like this one that decides {demand} four times in five"
        yield Table(title, rows, range(len(rows[0]) - 3, len(rows[0])))


def standing(result: Comparison, name: str) -> str:
    if name not in result.plausible:
        return "borderline" if name in result.borderline else "no"
    return "fits badly" if rejects(result.fits[name].p_fit) else "yes"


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
    return Table(f"Estimates, {_intervals(result)}", rows)


def lives(result: Comparison) -> Iterator[Table]:
    quantities = result._question.quantities
    which = "plausible or borderline" if result.borderline else "plausible"
    which = "badly fitting" if result.no_candidate_fits else which
    title = f"Life under each {which} family, {_intervals(result)}"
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
    if len({part.censoring for _, part in _parts(result)}) == 1:
        return [f"Censoring assumed: {result.censoring}."]
    return [f"Censoring assumed in group {name}: {group.censoring}." for name, group in result.groups.items()]


def every_table(result: Comparison) -> Iterator[Table]:
    yield from (bounds(result), *sizes(result))
    if result.best:
        yield from (fits(result), estimates(result), *lives(result), *selection(result))


def records(result: Comparison) -> list[dict[str, Any]]:
    """A row for each family, or for each family in each group. The tests are those of all groups together."""
    rows = []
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
