"""What could not be reproduced, in words for the referee and for the authors."""

from collections.abc import Iterable
from typing import NamedTuple

from lifepick.audit.claims import Examination
from lifepick.audit.phrases import brief, listed
from lifepick.audit.readings.lines import cell_of
from lifepick.audit.records import Question
from lifepick.audit.subjects import Subject
from lifepick.papers.fit_tables import FitRow, FitTable

UNCONFIRMED = "the paper's other numbers do not confirm our reading of it"


class Doubt(NamedTuple):
    """A guess that the numbers do not confirm. The claims that share one make one question."""

    where: str
    part: str  # its key under `guessed`
    found: str  # what we tried and saw, in whole sentences
    owner: str = ""  # the id of the row that holds the guess, or nothing for the table


# For each part of a reading: what to ask the authors, and what the referee can do.
_REMEDIES = {
    "data": ("Could you tell us exactly which data were fitted?", "Put the right data under `data`."),
    "rounding": ("Could you give the data to all their digits?", "Put the unrounded data under `data`."),
    "family": ("Could you tell us how this model is defined and fitted?", "Correct the row's `family`."),
    "parameters": ("Could you tell us how the parameters are defined?", "Correct the row's `parameters`."),
    "k": ("Could you tell us which parameters were estimated?", "Define the family that was fitted."),
    "estimator": (
        "Could you tell us how this model was fitted?",
        "If it is meant to be no maximum, mark the row `unchecked`.",
    ),
    "columns": ("Could you tell us how these values are defined?", "Correct the keys under `printed`."),
    "n": ("Could you tell us the sample size of each row?", "Split the table by its data sets."),
}


def _line_of(examination: Examination, owner: FitTable | FitRow) -> str:
    return f" (line {owner._line} of {examination.paper._source})" if owner._line else ""


def _remedy(examination: Examination, doubt: Doubt, subject: Subject) -> str:
    table, row, _ = cell_of(subject)
    part = "data" if doubt.part == "rounding" else doubt.part
    owner, name = (row, "row") if doubt.owner else (table, "table")
    remedy = _REMEDIES[doubt.part][1]
    if part not in owner.guessed:
        return f"{remedy[:-1]}{_line_of(examination, owner)}."
    delete = "`guessed`" if doubt.owner else f"`{part}` from `guessed`"
    return (
        f"{remedy} Or, if our reading is right, delete {delete} in that {name}{_line_of(examination, owner)}."
    )


def _examples(where: str, values: dict[Subject, object]) -> str:
    def within(subject: Subject) -> str:
        return subject.where.removeprefix(f"{where}, ").removeprefix(f"{subject.part}, ")

    pairs = [
        f"{subject.printed.text} for {within(subject)} (we get {brief(value, 6)})"
        for subject, value in values.items()
        if isinstance(value, float)
    ]
    return f"We could not reproduce {listed(pairs, 4)}. ".replace("get -", "get −") * bool(pairs)


def questions_of(examination: Examination, doubts: Iterable[tuple[Doubt, Subject, object]]) -> list[Question]:
    """Each doubt comes with a claim, and with our value for it if that is not the printed one."""
    grouped: dict[Doubt, dict[Subject, object]] = {}
    for doubt, subject, value in doubts:
        grouped.setdefault(doubt, {})[subject] = value
    questions = []
    for doubt, values in grouped.items():
        if claims := [s for s in values if examination.rows[s.id].verdict == "unchecked"]:
            said = _examples(doubt.where, {s: values[s] for s in claims}) + doubt.found
            text = f"{said} {_remedy(examination, doubt, claims[0])}"
            questions.append(
                Question(doubt.where, text, f"{said} {_REMEDIES[doubt.part][0]}", [s.id for s in claims])
            )
    places = {claim: i for i, claim in enumerate(examination.rows)}
    return sorted(questions, key=lambda question: places[question.claims[0]])
