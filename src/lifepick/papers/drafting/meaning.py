"""What a table of fits means: each row's family, the form of its parameters, and each statistic.

The printed names decide wherever they can. The numbers choose only among readings that the names allow, and
one choice serves every row that is written alike, so that a slip in one of them still shows.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

from lifepick.papers.drafting.columns import P_VALUE, Column
from lifepick.papers.drafting.fits import Fitted
from lifepick.papers.drafting.names import Candidate, Known, Reading, same_name
from lifepick.papers.drafting.trials import Trials
from lifepick.papers.printed import Printed


@dataclass
class Meaning:
    fitted: Fitted
    data: str | None = None
    family: str | None = None
    reading: Reading | None = None
    unchecked: str = ""
    assumed: list[str] = field(default_factory=list)


def _formula(fitted: Fitted, reading: Reading) -> str:
    names = {role: e.name or role for role, e in zip(reading.roles, fitted.estimates, strict=True)}
    order = "" if all(e.name for e in fitted.estimates) else f", in the order {', '.join(names.values())}"
    return reading.form.formula.format(**names) + order * (len(names) > 1)


class Interpreter:
    def __init__(self, known: Known, trials: Trials):
        self._known, self._trials = known, trials

    def _possible(self, fitted: Fitted) -> list[Candidate]:
        found = self._known.candidates(fitted.label)
        if found and fitted.count == len(self._known.parameters(found[0].family)) + 1:
            fitted.set_aside_zero_shift()
        return [one for one in found if fitted.count in (0, len(self._known.parameters(one.family)))]

    def support(self, rows: list[Fitted], data: str) -> int:
        """How many of these rows were fitted to these data."""
        return sum(
            any(self._trials.borne_out(row, one.family, data) for one in self._possible(row)[:2])
            for row in rows
        )

    def identify(self, fitted: Fitted, data: str | None) -> Meaning:
        if fitted.by_other_method:
            return Meaning(fitted, data, unchecked="the fit is not by maximum likelihood")
        possible = self._possible(fitted)
        for family, sure, spelt_out in possible:
            if sure or (data and self._trials.borne_out(fitted, family, data)):
                assumed = [] if spelt_out else [f"the family is {family}"]
                return Meaning(fitted, data, family, assumed=assumed)
        doubt = ""
        if possible:
            names = " or ".join(one.family for one in possible)
            doubt = f"{fitted.label} may mean {names}, but no printed number bears that out"
        elif found := self._known.candidates(fitted.label):
            count = len(self._known.parameters(found[0].family))
            doubt = f"the parameters number {fitted.count} here, but {count} in {found[0].family}"
        return Meaning(fitted, data, unchecked=doubt)

    def _best(self, rows: list[Meaning], family: str, readings: list[Reading]) -> tuple[Reading, bool]:
        """The reading that suits these rows best, and whether it suits any of them."""

        def misfit(reading: Reading) -> list[float]:
            misfits = [self._trials.misfit(row.fitted, family, row.data, reading) for row in rows if row.data]
            return [sum(column) for column in zip(*misfits, strict=True)] or [0]

        best = min(readings, key=misfit)
        return best, misfit(best)[0] < len(rows)

    def _choose_form(self, rows: list[Meaning], family: str, names: list[str]) -> None:
        free, fitted = list(self._known.readings(family, [""] * len(names))), rows[0].fitted
        allowed = list(self._known.readings(family, names)) or free
        if family in self._known.defined and all(map(same_name, names, allowed[0].roles)):
            reading, remarks = allowed[0], []  # the user's own definition, under its own names
        else:
            reading, suits = self._best(rows, family, allowed)
            remarks = [_formula(fitted, reading) + ("" if any(row.data for row in rows) else ", a guess")]
            if not suits and (other := self._best(rows, family, free))[1]:
                remarks.append(
                    f"against their headings, the estimates would suit {_formula(fitted, other[0])}"
                )
            elif not suits:
                remarks.append("no usual form gives the printed estimates, and this one comes nearest")
        for row in rows:
            row.reading, row.assumed = reading, row.assumed + remarks

    def choose_forms(self, meanings: list[Meaning]) -> None:
        alike: dict[tuple[str, ...], list[Meaning]] = defaultdict(list)
        for row in meanings:
            if row.family and row.fitted.estimates:
                alike[row.family, row.fitted.label, *(e.name for e in row.fitted.estimates)].append(row)
        for (family, _, *names), rows in alike.items():
            self._choose_form(rows, family, names)

    def _bears_out(self, name: str, row: Meaning, printed: Printed) -> bool:
        if name == "caic" and (bic := row.fitted.printed("bic")) and bic.number and printed.number:
            counts = [row.fitted.count] if row.fitted.count else range(1, 7)  # BIC + k needs no data
            return any(abs(printed.number - bic.number - k) <= printed.unit + bic.unit for k in counts)
        return bool(row.family and row.data and self._trials.agrees(printed, name, row.family, row.data))

    def choose_statistic(self, column: Column, meanings: list[Meaning]) -> str | None:
        """The reading of a heading that most of its column bears out.

        None where it has two and neither suits any row, though the fits are right: programs have yet others.
        """
        if len(column.readings) == 1:
            return column.readings[0]
        cells = [(row, Printed(text)) for row in meanings for own, text in row.fitted.values if own == column]
        votes = {name: sum(self._bears_out(name, *cell) for cell in cells) for name in column.readings}
        if column.readings != P_VALUE and not any(votes.values()):
            tried = [(row.fitted, row.family, row.data) for row, _ in cells if row.family and row.data]
            if sum(self._trials.borne_out(*row) for row in tried) > 1:
                return None
        return max(votes, key=lambda name: votes[name])
