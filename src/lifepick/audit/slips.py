"""Looking for causes by computing: a slip explains a printed value only if it reproduces it."""

import copy
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lifepick.audit.claims import Examination
from lifepick.audit.phrases import brief
from lifepick.audit.records import Trial
from lifepick.audit.subjects import Subject
from lifepick.audit.verdicts import LEFT_OVER, missing
from lifepick.expressions.limits import TooCostly
from lifepick.expressions.values import Estimate, Truth, central
from lifepick.papers.printed import Printed
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Rerun
from lifepick.papers.uses import covered, sibling

_SLIP_REPLICATIONS = 10_000


def for_slips(examination: Examination) -> Recomputation:
    """A slip is set against the paper's own noisy values, which a long run of ours would hardly sharpen."""
    engine = examination.recomputation.engine
    if engine.replications <= _SLIP_REPLICATIONS:
        return examination.recomputation
    short = copy.copy(engine)  # it keeps all that has been computed
    short.replications, short.tallies = _SLIP_REPLICATIONS, dict(engine.tallies)
    return Recomputation(examination.paper, short)


def _agreement(examination: Examination, subject: Subject, value: Any) -> str:
    """Whether the value is the printed one: `exact`, `near`, or not at all."""
    if missing(value):
        return ""
    if subject.kind == "conclusion":
        return "exact" * (value is Truth.TRUE)
    if subject.claim and subject.claim.as_printed:
        printed = examination.value(sibling(subject.use, "as_printed", subject.claim.as_printed))
        return "exact" * examination.judge(subject).agree(printed, value)
    verdict = examination.verdict(subject, value)
    if verdict != "minor":
        return "exact" * (verdict == "match")
    if isinstance(value, Estimate):
        return "near" * (examination.rows[subject.id].verdict != "minor" and not subject.is_simulated)
    # A slip may leave a minor error behind, if it removes nearly all of a gross one.
    number = subject.printed.number or 0.0
    return "near" * bool(abs(number - value) < LEFT_OVER * abs(number - central(subject.value)))


def try_slip(
    examination: Examination, by: Recomputation, slip: Rerun, field: str, subjects: list[Subject]
) -> Trial | None:
    """Rerun each claim that the slip touches, right or wrong, and mark the wrong ones that it reproduces."""
    rows, results = examination.rows, {}
    for subject in (subject for subject in subjects if covered(subject.id, slip.covers)):
        use, is_right = subject.use.rerun(slip, field), rows[subject.id].verdict == "match"
        try:
            value = examination.value(use, by=by)
            if not is_right or (subject.is_number and brief(value, 9) != brief(subject.value, 9)):
                results[subject] = value, _agreement(examination, subject, value)
        except ValueError as error:
            if isinstance(error, TooCostly) or not is_right:  # it need not apply to the values that are right
                raise examination.fault(use, error) from None
    off = [subject for subject in results if rows[subject.id].verdict != "match"]
    if not off:
        return None
    hits = [subject for subject, (_, agreement) in results.items() if agreement]
    explained = [subject for subject in hits if subject in off]
    accepted = 2 * len(explained) > len(off)  # a few hits among many misses are chance
    for subject in explained if accepted else ():
        rows[subject.id].explained_by = rows[subject.id].explained_by or slip.what
    shown = next((subject for subject in explained or off if subject.is_number), None)
    example = (
        f"{shown.id} comes out as {brief(results[shown][0])}, printed {shown.printed.text}" if shown else ""
    )
    nearly = sum(agreement == "near" for _, agreement in results.values())
    touched = tuple(subject.id for subject in results)
    simulated = any(isinstance(value, Estimate) for value, _ in results.values())
    return Trial(
        slip.what, len(results), len(hits), example, nearly, slip.tuned, accepted, simulated, touched
    )


def _common_slips(printed: Printed, value: float) -> Iterator[tuple[str, Printed, float]]:
    yield "the sign is reversed", printed, -value
    if value:
        yield "the reciprocal is printed", printed, 1 / value
    for factor in (10, 0.1):
        yield "the decimal point is one place off", printed, value * factor
    digits = [i for i, letter in enumerate(printed.text) if letter.isdigit()]
    for i, j in zip(digits, digits[1:], strict=False):  # noqa: RUF007 - the pair of places is the point
        letters = list(printed.text)
        letters[i], letters[j] = letters[j], letters[i]
        yield "two digits are swapped", Printed("".join(letters)), value


def try_common_slips(examination: Examination) -> None:
    """Slips that need no knowledge of the paper, on values with enough digits to rule out chance."""
    for subject in examination.subjects.values():
        row, printed = examination.rows[subject.id], subject.printed
        digits = len(printed.text.lstrip("+-0.").replace(".", ""))
        is_exact_number = subject.is_number and not printed.side and isinstance(subject.value, float)
        if row.verdict == "erratum" and not row.explained_by and is_exact_number:
            for what, reading, value in _common_slips(printed, subject.value):
                enough = digits >= (2 if "sign" in what else 3)
                if enough and examination.judge(subject).printed(reading, float(value)).verdict == "match":
                    row.explained_by = what
                    break
    _try_shifted_rows(examination)


def _try_shifted_rows(examination: Examination) -> None:
    for table in examination.paper.tables:
        if sum(row.verdict == "erratum" and not row.explained_by for row in examination.rows.values()) < 2:
            return
        lines: dict[int, dict[int, Subject]] = defaultdict(dict)
        for place in table.places():
            subject = examination.subjects.get(place.id)
            if subject and subject.printed.number is not None and isinstance(subject.value, float | Estimate):
                lines[place.row][place.column] = subject
        for number, line in list(lines.items()):
            wrong = [row for s in line.values() if (row := examination.rows[s.id]).verdict == "erratum"]
            for step, side in ((-1, "above"), (1, "below")):
                other = lines.get(number + step, {})
                if len(wrong) >= 2 and all(
                    column in other
                    and isinstance(other[column].value, Estimate) == isinstance(s.value, Estimate)
                    and examination.judge(s).printed(s.printed, other[column].value).verdict == "match"
                    for column, s in line.items()
                ):
                    for row in wrong:
                        row.explained_by = row.explained_by or f"the row holds the values of the row {side}"
