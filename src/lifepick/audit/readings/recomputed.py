"""The guesses on which a recomputed value rests, each put to the rule of evidence."""

from __future__ import annotations

import math

from lifepick.audit.confirmation import Agreement, confirms, miss
from lifepick.audit.fits.wording import shown
from lifepick.audit.misprints import is_one_keystroke
from lifepick.audit.phrases import listed
from lifepick.audit.readings import rivals
from lifepick.audit.readings.lines import ESTIMATE_SPREAD, Line, cell_of, guesses, telling
from lifepick.audit.readings.questions import Doubt
from lifepick.audit.readings.tables import TableEvidence, column_of
from lifepick.audit.records import WRONG
from lifepick.audit.subjects import Subject
from lifepick.papers.fit_tables import part_of

# No estimator loses more log-likelihood than this many times the worst usual one, plus as much again.
_WORSE = 3.0
_UNKNOWN_ESTIMATORS = 10  # allowed for as readings tried, since any of them may come near the maximum once


def _of_row(subject: Subject, part: str, found: str) -> Doubt:
    return Doubt(subject.where.rpartition(", ")[0], part, found, cell_of(subject).row.id)


def _tried(lines: list[Line]) -> str:
    families = listed(dict.fromkeys(line.fit.key[0].label for line in lines), 6)
    return (
        f"We fitted the {families} by maximum likelihood to the {lines[0].fit.key[1].data.n:,} observations."
    )


def is_read(line: Line, table: TableEvidence) -> bool:
    """Whether its data and its family are given or confirmed. Only a row's own numbers confirm its family."""
    is_given = line.guessed.keys().isdisjoint({"family", "estimator"})
    return table.has_data and (is_given or line.is_confirmed() or line.is_confirmed_but_for_one())


def unconfirmed(line: Line, table: TableEvidence, first: Subject) -> Doubt:
    """`first` is a claim of the row in that table."""
    if "estimator" in line.guessed and (rival := rivals.another_estimator(line)):
        return _of_row(first, "estimator", f"{_tried([line])} It may be another estimator: {rival}.")
    if not table.has_data:
        n = table.criteria.other_size
        size = f" The criteria imply {n:,} observations." if n else ""
        return Doubt(table.name, "data", f"{_tried(table.lines)} No row confirms these data.{size}")
    forms = line.guessed.get("parameters", 1)
    tried = f", and read the estimates in {forms} ways" * (forms > 1)
    found = f"{_tried([line])[:-1]}{tried}. Too few of the row's numbers agree to confirm this."
    if line.fit.member:
        theirs, ours = shown(line.fit.reached), shown(line.fit.best.loglik)
        found += f" The printed estimates give log L = {theirs}, and ours give {ours}."
    return _of_row(first, "family", found)


def _is_maximum_meant(line: Line, table: TableEvidence) -> bool:
    """Other rows are maxima and nothing else, or no usual estimator comes near to being so poor."""

    def losses(one: Line) -> list[float]:
        members = rivals.usual_estimates(one.fit).values()
        return [max(one.fit.best.loglik - one.fit.loglik(member), 0) for member in members]

    family = line.fit.key[0]
    if sum(other.fit.key[0] is family for other in table.lines) > 1:  # they cannot all be the maximum
        return False
    for other in (other for other in table.lines if other is not line and other.is_maximum()):
        # Estimates that lose this much lie about √(2·loss) standard errors from the maximum.
        nearest = Agreement("", "", miss(math.sqrt(2 * min(losses(other), default=0.5)), 0, ESTIMATE_SPREAD))
        if confirms(
            telling(other.at_maximum), other.tried * (len(table.lines) - 1) * _UNKNOWN_ESTIMATORS, nearest
        ):
            return True
    return bool(lost := losses(line)) and line.fit.lost > _WORSE * (max(lost) + 1)


def _is_form_confirmed(line: Line, subject: Subject, lines: list[Line]) -> bool:
    """By the estimate's standard error, or by the same estimate in another table."""
    row, column = cell_of(subject).row, cell_of(subject).column
    alike = {
        other.id
        for one in lines
        for other in one.claims
        if (cell_of(other).row.family, cell_of(other).row.parameters) == (row.family, row.parameters)
        and cell_of(other).column in (column, f"se-{column}")
    }
    found = [
        one._replace(source=one.claim) for other in lines for one in other.at_maximum if one.claim in alike
    ]
    return confirms(found, 1, Agreement(subject.id, subject.id, math.inf))


def _doubt_about_form(line: Line, subject: Subject, lines: list[Line]) -> Doubt | None:
    """Where nothing confirms the form, a lone slip is still told from any simple form that we know."""
    if line.is_short or _is_form_confirmed(line, subject, lines):
        return None
    rows, ours, rival = line.fit.examination.rows, line.ours.get(subject), rivals.another_form(line, subject)
    # Another form would change its standard error too, and perhaps the other estimates.
    beside = [s for s in line.claims if s in line.fit.estimates or s.measure.is_standard_error]
    if ours and not rival and [s for s in beside if rows[s.id].verdict in WRONG] == [subject]:
        ratio = (subject.printed.number or 0) / ours
        moved = any(abs(ratio * by - 1) * abs(ours) <= subject.printed.unit * by for by in (10, 0.1))
        if 0.5 <= ratio <= 2 or moved or (ratio > 0 and is_one_keystroke(subject.printed, ours)):
            return None
    found = "The rest of the row agrees, but these may be estimates in another parametrisation"
    return _of_row(subject, "parameters", f"{found}{': ' * bool(rival)}{rival}.")


def _is_error_of_a_near_estimate(line: Line, subject: Subject) -> bool:
    """The mean of a gamma is near its scale if the shape is near 1, yet has quite another standard error."""
    rows, column = line.fit.examination.rows, cell_of(subject).column
    own = (one for one in line.fit.estimates if column == f"se-{cell_of(one).column}")
    return not line.is_short and any(rows[one.id].verdict == "minor" for one in own)


def doubt_about(line: Line, table: TableEvidence, subject: Subject, lines: list[Line]) -> Doubt | None:
    """Why this value of a row that is rightly read cannot be called wrong. `lines` are all the paper's."""
    guessed, accused, column = guesses(subject), line.accused(subject), column_of(subject)
    is_estimate = cell_of(subject).column in cell_of(subject).row.estimates
    if "family" in guessed and not line.is_confirmed(accused):
        return _of_row(subject, "family", f"{_tried([line])} The row agrees too loosely to tell a slip.")
    if "estimator" in guessed and (rival := rivals.another_estimator(line)):
        return _of_row(subject, "estimator", f"{_tried([line])} It may be another estimator: {rival}.")
    if "k" in guessed and (rival := rivals.another_count(line, subject)):
        return _of_row(subject, "k", f"The fit agrees, but its parameters may be counted otherwise: {rival}.")
    if is_estimate and (line.is_short or not line.is_maximum(accused)):
        said = "The printed estimates give the rest of the row, but are not the maximum"
        if "k" in guessed and (rival := rivals.a_fixed_parameter(line)):
            return _of_row(subject, "k", f"{said}: {rival}.")
        if "estimator" in guessed and not _is_maximum_meant(line, table):
            return _of_row(subject, "estimator", f"{said}. Nothing shows that they are meant to be.")
    if is_estimate:
        return (
            _doubt_about_form(line, subject, lines)
            if "parameters" in guessed and subject in line.fit.estimates
            else None
        )
    if "parameters" in guessed and _is_error_of_a_near_estimate(line, subject):
        return _of_row(subject, "parameters", "Its estimate is only near ours, so it may be in another form.")
    if "columns" not in guessed:
        return None
    statistics = {s.id for s in line.claims if cell_of(s).column in cell_of(s).row.printed}
    beside = [one._replace(source=one.claim) for one in line.best if one.claim in statistics]
    rival = rivals.another_statistic(line, subject)
    name = {"se": "standard errors", "interval": "intervals"}.get(column, subject.name)
    if not table.confirms_column(column, accused, beside):
        found = "The fits agree, but too few entries of this column do to confirm what it holds"
        return Doubt(
            f"{table.name}, {name}",
            "columns",
            f"{found}{': ' * bool(rival)}{rival.replace('it equals', 'it may be')}.",
        )
    return (
        Doubt(subject.where, "columns", f"It may stand under the wrong heading: {rival}.") if rival else None
    )


def touched_by(doubt: Doubt, line: Line, subject: Subject) -> list[Subject]:
    """Another form changes an estimate's standard error too. Another fit changes the whole row."""
    # Estimates that we doubt cannot vouch for the rest of their row.
    if doubt.part in ("estimator", "k") or (doubt.part == "family" and subject in line.fit.estimates):
        return line.claims
    return [
        s for s in line.claims if s is subject or part_of(cell_of(s).column)[1] == cell_of(subject).column
    ]
