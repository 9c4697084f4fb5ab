"""Looking for causes by computing: a slip explains a printed value only if it reproduces it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lifepick.audit.claims import Examination, Subject, brief
from lifepick.audit.records import Trial
from lifepick.audit.verdicts import missing
from lifepick.expressions.values import Estimate, Truth
from lifepick.papers.printed import Printed
from lifepick.papers.schema import Rerun
from lifepick.papers.uses import covered, sibling

_LEFT_OVER = 0.15


def _reproduces(examination: Examination, subject: Subject, value: Any) -> bool:
    if missing(value):
        return False
    if subject.kind == "conclusion":
        return value is Truth.TRUE
    judge = examination.judge(subject)
    if subject.claim and subject.claim.as_printed:
        return judge.agree(
            examination.value(sibling(subject.use, "as_printed", subject.claim.as_printed)), value
        )
    verdict = judge.printed(subject.printed, value).verdict
    if verdict != "minor" or not (isinstance(value, float) and isinstance(subject.value, float)):
        return verdict == "match"
    # A slip may leave a minor error behind, if it removes nearly all of a gross one.
    printed = subject.printed.number or 0.0
    return abs(printed - value) < _LEFT_OVER * abs(printed - subject.value)


def try_slip(examination: Examination, slip: Rerun, field: str, subjects: list[Subject]) -> Trial | None:
    """Rerun each claim that the slip covers, and mark those that it reproduces."""
    tried = [subject for subject in subjects if covered(subject.id, slip.covers)]
    values = [examination.value(subject.use.rerun(slip, field)) for subject in tried]
    try:
        hits = [
            i for i, pair in enumerate(zip(tried, values, strict=True)) if _reproduces(examination, *pair)
        ]
    except ValueError as error:
        raise examination.recomputation.fault(tried[0].use.rerun(slip, field), str(error)) from None
    if not tried:
        return None
    if 2 * len(hits) > len(tried):  # a few hits among many misses are chance
        for i in hits:
            row = examination.rows[tried[i].id]
            row.explained_by = row.explained_by or slip.what
    numbers = [i for i in hits or range(len(tried)) if tried[i].kind in ("cell", "number")]
    example = ""
    if numbers and (slip.value or slip.define):
        shown = tried[numbers[0]]
        example = f"{shown.id} comes out as {brief(values[numbers[0]])}, printed {shown.printed.text}"
    return Trial(slip.what, len(tried), len(hits), example)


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
        is_exact_number = row.kind in ("cell", "number") and isinstance(subject.value, float)
        if row.verdict == "erratum" and not row.explained_by and is_exact_number:
            for what, reading, value in _common_slips(printed, subject.value):
                enough = digits >= (2 if "sign" in what else 3)
                if enough and examination.judge(subject).printed(reading, float(value)).verdict == "match":
                    row.explained_by = what
                    break
    _try_shifted_rows(examination)


def _try_shifted_rows(examination: Examination) -> None:
    for table in examination.paper.tables:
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
