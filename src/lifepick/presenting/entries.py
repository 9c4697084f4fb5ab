"""One finding in words: the place, what is printed, what it should be, why, and what follows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from lifepick.audit.phrases import listed, with_error
from lifepick.audit.records import STOPPED_SHORT

Record = dict[str, Any]
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_CHANGES, _STANDS = "This changes a conclusion of the paper.", "No conclusion that we checked changes."
_DISPUTED = (
    "A second computation of ours does not confirm all our values here, so please treat them with care."
)


class Value(NamedTuple):
    place: str
    printed: str
    ours: str
    remark: str


class Passage(NamedTuple):
    """A formula as printed, or a statement in our paraphrase."""

    place: str
    label: str
    printed: str
    reply: str
    ours: str


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    changes: bool
    explanation: str
    passages: list[Passage]
    values: list[Value]
    within: str  # the place that all the values share
    heading: str  # of the column of our values
    extent: str
    causes: list[str]
    consequence: str


def counted(count: int, noun: str) -> str:
    return f"{_COUNTS[count] if count < len(_COUNTS) else f'{count:,}'} {noun}{'s' * (count != 1)}"


def sentence(text: str) -> str:
    """With a full stop, and a capital if it starts with a word."""
    text = text.strip()
    start = text[0].upper() if re.match(r"[a-z][a-z-]* ", text) else text[:1]
    return start + text[1:] + "." * (text[-1:] not in ".?!")


def place(row: Record) -> str:
    return ", ".join(filter(None, (row["where"], row["what"])))


def parts(rows: Iterable[Record]) -> str:
    """The tables and sections that hold these claims."""
    names = dict.fromkeys(row["where"].partition(", ")[0] for row in rows)
    tables = [name.removeprefix("Table ") for name in names if name.startswith("Table ")]
    named = [f"Table{'s' * (len(tables) > 1)} {listed(tables)}"] if tables else []
    others = [name for name in names if not name.startswith("Table ")]
    return (
        " as well as ".join([*named, listed(others)])
        if len(tables) > 1 and others
        else listed([*named, *others])
    )


def typeset(text: str) -> str:
    return "infinite" if text == "inf" else re.sub(r"^-", "−", text)


def ours(row: Record) -> str:
    if row["se"]:
        return typeset(with_error(float(row["computed"]), row["se"]))
    return "no finite maximum" if row["computed"] == "undefined" != row["verdict"] else typeset(row["shown"])


def line(row: Record) -> str:
    """The row of a table, or the section, that holds a claim."""
    return row["where"].rpartition(", ")[0] if row["kind"] == "cell" else row["where"]


def _shared(rows: list[Record]) -> str:
    """The row, table or section that holds all of them."""
    if rows[1:] and all(row["kind"] == "cell" or row["what"] for row in rows):
        for holders in ({line(row) for row in rows}, {row["where"].partition(", ")[0] for row in rows}):
            if len(holders) == 1:
                return holders.pop()
    return ""


def _remark(row: Record, finding: Record) -> str:
    if finding["worded"]:  # the paper file says the rest in its own words
        return row["remark"]
    if row["verdict"] == "undefined":
        return sentence(row["note"].partition(";")[0])
    told = " ".join([STOPPED_SHORT, finding["explanation"], *(trial["what"] for trial in finding["slips"])])
    slip = "" if row["explained_by"] in told else f"It looks as if {row['explained_by']}."
    return f"{row['remark']} {slip}".strip() or "It follows from other printed values." * bool(row["sources"])


def _value(row: Record, finding: Record, within: str) -> Value:
    where = place(row).removeprefix(f"{within}, ") if within else place(row)
    return Value(where, typeset(row["printed"]), ours(row), _remark(row, finding))


def _passage(row: Record) -> Passage:
    if row["kind"] == "conclusion":
        found = row["shown"] + f" (What we tested: {row['what']}.)" * bool(row["what"] and not row["worded"])
        label = "The paper says, in our paraphrase"
        return Passage(row["where"], label, sentence(row["printed"]), "We find: ", found)
    if correction := row["correction"]:
        verb = (
            "should be written"
            if correction.startswith(("with ", "as "))
            else "agrees with the definition only"
        )
        reply = f"It {verb} {correction}."
    else:
        reply = row["remark"] or sentence(row["note"].partition(";")[0])
    return Passage(place(row), "Printed", f"{row['printed']}.", "", reply)


def cause(trial: Record, rows: dict[str, Record]) -> str:
    """What it reproduces, out of all that it should, and what was tuned to get there."""
    tried, nearly = trial["tried"], trial["nearly"]
    exact, touched = trial["agreed"] - nearly, [rows[claim] for claim in trial["claims"]]
    how = "within sampling error" if trial["simulated"] else "to the last digit"
    if tried == 1:
        text = f"This gives the printed value {'closely, though not ' * nearly}{how}."
    else:
        share = "both" if tried == exact == 2 else "all" if tried == exact else exact
        more = f", and comes close on {nearly} more" * bool(nearly)
        text = f"This would affect {tried} printed values in {parts(touched)}. "
        text += f"It reproduces {share} of them {how}{more}."
    tuned = f" We picked {trial['tuned']} to fit the printed values." * bool(trial["tuned"])
    return f"{trial['what']}. {text}{tuned}"


def _extent(rows: list[Record], shown: list[Record]) -> str:
    numbers = [row for row in rows if row["kind"] in ("cell", "number")]
    given = sum(row in numbers for row in shown)
    if len(numbers) <= max(given, 1):
        return ""
    derived = sum(bool(row["sources"]) for row in numbers)
    follow = f", of which {derived} only inherit the error" * (derived > 1)
    question = f"we question {len(numbers):,} values in {parts(numbers)}{follow}."
    return f"These are examples. Under this point {question}" if given else sentence(question)


def _heading(numbers: list[Record]) -> str:
    if all(row["recomputed"] for row in numbers):
        return "Our value"
    return "Implied by the paper" if any(row["computed"] for row in numbers) else "Should be"


def entry_of(finding: Record, rows: dict[str, Record]) -> Entry:
    own, shown = ([rows[claim] for claim in finding[key]] for key in ("claims", "examples"))
    changes = any(row["changes_conclusion"] for row in own)
    numbers = [row for row in shown if row["kind"] in ("cell", "number")]
    is_disputed = any(trial["agreed"] < trial["tried"] for trial in finding["evidence"] if trial["example"])
    has_conclusions = any(row["kind"] == "conclusion" for row in rows.values())
    return Entry(
        finding["id"],
        finding["title"],
        changes,
        f"{finding['explanation']} {_DISPUTED * is_disputed}".strip(),
        [_passage(row) for row in shown if row["kind"] in ("formula", "conclusion")],
        [_value(row, finding, _shared(numbers)) for row in numbers],
        _shared(numbers),
        _heading(numbers),
        _extent(own, shown) * finding["blames"],
        [cause(trial, rows) for trial in finding["slips"] if trial["accepted"]],
        finding["consequence"]
        or (_CHANGES if changes else _STANDS * (has_conclusions and finding["blames"])),
    )
