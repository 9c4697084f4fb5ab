"""What became of the units in each row: the kind that each status code stands for."""

from __future__ import annotations

import re
import shlex

from lifepick.basics.errors import InputError
from lifepick.numerics.arrays import Array, Mask
from lifepick.reading.meaning.layouts import SURPYVAL, SURV
from lifepick.reading.meaning.table import Field, Table
from lifepick.reading.options import several
from lifepick.reading.quoting import listed, quote
from lifepick.reading.vocabulary import (
    CENSORED,
    FAILED,
    KINDS,
    LETTERS,
    MISSING,
    NO,
    NO_FAILURE,
    SURVIVED,
    YES,
    code,
    names_cause,
    says,
)

_WORDS = {word: kind for kind, found in KINDS.items() for word in found}
_NUMBERINGS = {"R's Surv": SURV, "SurPyval": SURPYVAL}


def read_status(table: Table, times: Array, count: Array, marked: Mask) -> dict[str, Mask]:
    """Kind → its rows. `marked` are the rows that other columns show to be survivors."""
    column = table.roles["status"]
    if not column.levels:
        raise InputError(f"{column.label} has too many different values to be a status; see --status")
    kinds = _kinds(table, column, times, count, marked)
    missing = column.among(set(column.codes) - kinds.keys())
    table.refuse(missing & ~marked & (count > 0), "status", _unknown(column, kinds))
    table.codes = {cell: kinds[code(cell)] for cell in column.levels[1] if code(cell) in kinds}
    rows = {kind: column.among({value for value in kinds if kinds[value] == kind}) for kind in KINDS}
    rows["right"] |= missing
    return rows


def _kinds(table: Table, column: Field, times: Array, count: Array, marked: Mask) -> dict[str, str]:
    """Code → kind, for the codes that are understood."""
    present = set(column.codes) - (MISSING - {"*"})
    if table.options.failed is not None:
        return _as_told(table, column, present)
    left = dict.fromkeys(_told(column, "--left", table.options.left), "left")
    present -= left.keys()
    if column is table.mode:
        return _as_modes(table, column) | left
    if present == {"+"}:
        return {"+": "right", "": "exact"} | left
    if present and present <= table.program.codes.keys() and not left:
        kinds = {value: table.program.codes[value] for value in present}
        if kinds == {"0": "exact", "1": "right"} and table.options.status is not None:
            table.warnings.append(
                f"In {column.label}, 0 was taken as failed, as in {table.program.name}; --failed 0 confirms "
                "that. If 1 means failed, give --failed 1."
            )
    elif _is_arbitrary(present, column.name):
        return _from_evidence(table, column, present, times, count, marked) | left
    else:
        kinds = _by_words(table, column, present)
    if present == {"0", "1"} and not left and not marked.any():
        failed, running = sorted(present, key=kinds.__getitem__)
        if _stopped_together(column.among({failed}), times, count) and times.min() < times.max():
            table.warnings.append(
                f"In {column.label}, {failed} was taken as failed, yet all those units share the last time, "
                f"as survivors do when a test is stopped. If {running} means failed, give --failed "
                f"{running}; if {failed} does, --failed {failed}."
            )
    return kinds | left


def _as_modes(table: Table, column: Field) -> dict[str, str]:
    kinds = {value: "right" if value in NO_FAILURE else "exact" for value in column.codes}
    if "right" not in kinds.values() and (letters := sorted(kinds.keys() & KINDS["right"])):
        modes = shlex.quote(",".join(sorted(kinds.keys() - letters)))
        table.warnings.append(
            f"In {column.label}, {listed(quote(letter.upper()) for letter in letters)} was taken as a mode. "
            f"If it marks survivors, give --failed {modes}; if not, name every mode with --failed."
        )
    return kinds


def _by_words(table: Table, column: Field, present: set[str]) -> dict[str, str]:
    no = NO | {"f"} if "t" in present else NO  # F is false beside T, and failed anywhere else
    answers = dict.fromkeys(YES, "exact") | dict.fromkeys(no, "right")
    if says(column.name, CENSORED | SURVIVED) and not says(column.name, FAILED):
        answers = dict.fromkeys(YES, "right") | dict.fromkeys(no, "exact")
        if present & (YES | NO):
            table.notes.append(f"In {column.label}, yes, true or 1 was read as still running; see --failed.")
    # R may be "repaired" or "removed", but hardly beside L or I, or under "censor".
    letters = LETTERS if present & {"l", "i"} or says(column.name, CENSORED) else {}
    known = _WORDS | letters | answers
    return {value: known[value] for value in present & known.keys()}


def _unknown(column: Field, kinds: dict[str, str]) -> str:
    unknown = set(column.codes) - kinds.keys()
    if unknown <= MISSING:
        return "the status is missing ({}); mark it failed or running"
    present = set(column.codes) - MISSING
    remedies = [
        f"{_options(present, numbering)} if they are numbered as in {name}"
        for name, numbering in _NUMBERINGS.items()
        if present <= numbering.keys()
    ]
    if column.is_whole and column.filled.max() > 4:
        return f"the status {{}} is not known; see --failed, or for counts give --count {column.argument}"
    if len(unknown - NO_FAILURE) > 1 and not remedies and not column.is_numeric:
        return (
            "the status {} is not known; say which codes mean failed with --failed, and which mean failed "
            f"before the time with --left; or if they say why each unit failed, give --mode {column.argument}"
        )
    return (
        "the status {} is not known; correct it, or say which codes mean failed with --failed, and which "
        f"mean failed before the time with --left{': ' * bool(remedies)}{', or '.join(remedies)}"
    )


def _options(present: set[str], kinds: dict[str, str]) -> str:
    chosen = {
        option: ",".join(sorted(value for value in present if kinds[value] in wanted))
        for option, wanted in (("--failed", ("exact", "interval")), ("--left", ("left",)))
    }
    return " ".join(f"{option} {shlex.quote(codes)}" for option, codes in chosen.items() if codes)


def _is_arbitrary(present: set[str], heading: str) -> bool:
    """Programs disagree about 1 and 2, and about 0 and 1 in a column called censored."""
    if present in ({"1", "2"}, {"2"}):
        return True
    if not present or not present <= {"0", "1"}:
        return False
    # A legend in the heading, as in "status (0 = failed)", may reverse the usual meaning.
    reversed_legend = re.search(r"0\W+(?:fail|dead|event)|1\W+(?:cens|susp|surv|run|alive)", heading.lower())
    both_ways = says(heading, SURVIVED) and says(heading, FAILED)
    return says(heading, CENSORED) or both_ways or bool(reversed_legend)


def _stopped_together(rows: Mask, times: Array, count: Array) -> bool:
    return bool(not rows.all() and count[rows].sum() > 1 and (times[rows] == times.max()).all())


def _from_evidence(
    table: Table, column: Field, present: set[str], times: Array, count: Array, marked: Mask
) -> dict[str, str]:
    rows = {value: column.among({value}) for value in present}
    if marked.any():
        reason = "other columns mark the same units as survivors"
        running = [value for value in present if (rows[value] == marked).all()]
    else:
        reason = "all those units share the last time, as when a test is stopped"
        running = [value for value in present if _stopped_together(rows[value], times, count)]
    if len(running) == 1:
        table.notes.append(
            f"In {column.label}, {running[0]} was read as still running, because {reason}; see --failed."
        )
        return dict.fromkeys(present, "exact") | {running[0]: "right"}
    first, second = "12" if "2" in present else "01"
    raise InputError(
        f"in {column.label}, either {first} or {second} could mean failed; "
        f"say which with --failed {first} or --failed {second}"
    )


def _told(column: Field, option: str, given: object) -> set[str]:
    """The codes that an option names. "blank" stands for an empty cell."""
    present, wanted = set(column.codes), set()
    for value in several(given):
        wanted |= (
            {code(value)} if code(value) in present and "," not in value else set(map(code, value.split(",")))
        )
    wanted = {"" if value == "blank" and value not in present else value for value in wanted}
    if absent := wanted - present:
        if code(given) in present:  # a code with a comma in it
            return {code(given)}
        raise InputError(
            f"{option} {listed(map(quote, sorted(absent)))} does not occur in {column.label}, "
            f"which holds {listed(map(quote, sorted(present)))}"
        )
    return wanted


def _as_told(table: Table, column: Field, present: set[str]) -> dict[str, str]:
    failed, left = (
        _told(column, "--failed", table.options.failed),
        _told(column, "--left", table.options.left),
    )
    if not failed:
        raise InputError("--failed names no code")
    others = present - failed - left
    # Left and Interval are failures by their own words, unless these are the sides of a machine.
    known = {} if "right" in failed else _WORDS
    if present <= table.program.codes.keys() and all(
        table.program.codes.get(value) != "right" for value in failed
    ):
        known = table.program.codes
    kinds = {value: known[value] if known.get(value) in ("left", "interval") else "right" for value in others}
    running = {value for value in others if kinds[value] == "right"}
    # Survivors have no cause. But a blank is in doubt if they have a code of their own.
    are_causes = names_cause(column.name) or not (column.is_numeric or running & (KINDS["right"] | NO))
    if column is table.mode or not running or (are_causes and not running & NO_FAILURE):
        kinds |= dict.fromkeys(set(column.codes) & MISSING, "right")
    for name, numbering in _NUMBERINGS.items():
        doubtful = [value for value in running if numbering.get(value) in ("left", "interval")]
        agrees = present <= numbering.keys() and all(numbering.get(value) != "right" for value in failed)
        if doubtful and agrees and len(present) > 2 and not left:
            table.warnings.append(
                f"In {column.label}, {listed(doubtful)} was taken as still running, but in {name} it marks a "
                f"failure at an unknown time. If it does here, give {_options(present, numbering)}."
            )
    return kinds | dict.fromkeys(failed, "exact") | dict.fromkeys(left, "left")
