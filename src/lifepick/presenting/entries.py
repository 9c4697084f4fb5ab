"""One finding in words: the place, what is printed, what it should be, why, and what follows."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from lifepick.audit.phrases import listed
from lifepick.audit.records import STOPPED_SHORT

Record = dict[str, Any]
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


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
    return " and in ".join([*named, *(name for name in names if not name.startswith("Table "))])


def _typeset(text: str) -> str:
    return {"inf": "infinite", "undefined": "none exists"}.get(text) or re.sub(r"^-", "−", text)


def _ours(row: Record) -> str:
    """A simulated value is given to the first digit of its standard error."""
    if row["se"]:
        decimals = max(-int(f"{row['se']:.0e}".partition("e")[2]), 0)
        return _typeset(f"{float(row['computed']):.{decimals}f} ± {row['se']:.{decimals}f}")
    return "no finite maximum" if row["computed"] == "undefined" != row["verdict"] else _typeset(row["shown"])


def _shared(rows: list[Record]) -> str:
    """The table or section that holds all of them, and the row if they are all in one."""
    wheres = {row["where"].rpartition(", ")[0] if row["kind"] == "cell" else row["where"] for row in rows}
    wheres = wheres if len(wheres) == 1 else {row["where"].partition(", ")[0] for row in rows}
    return (
        wheres.pop()
        if len(wheres) == 1 and rows[1:] and all(row["kind"] == "cell" or row["what"] for row in rows)
        else ""
    )


def _value(row: Record, finding: Record, within: str) -> Value:
    told = row["explained_by"] in finding["explanation"] or row["explained_by"] in (
        STOPPED_SHORT,
        *(trial["what"] for trial in finding["slips"]),
    )
    is_made = not finding["worded"]  # a finding that the paper file words says these things itself
    slip = f"It looks as if {row['explained_by']}." * bool(row["explained_by"] and not told and is_made)
    follows = "It follows from other printed values." * bool(row["sources"] and is_made)
    remark = " ".join(filter(None, (row["remark"], slip))) or follows
    if row["verdict"] == "undefined" and is_made:
        remark = sentence(row["note"].partition(";")[0])
    where = place(row).removeprefix(f"{within}, ") if within else place(row)
    return Value(where, _typeset(row["printed"]), _ours(row), remark)


def _passage(row: Record) -> Passage:
    if row["kind"] == "conclusion":
        test = f" (What we tested: {row['what']}.)" if row["what"] and not row["worded"] else ""
        return Passage(
            row["where"],
            "The paper says, in our paraphrase",
            sentence(row["printed"]),
            "We find: ",
            row["shown"] + test,
        )
    ours = f"It is right {row['correction']}." if row["correction"] else row["remark"]
    return Passage(
        place(row), "Printed", f"{row['printed']}.", "", ours or sentence(row["note"].partition(";")[0])
    )


def cause(trial: Record) -> str:
    """What it reproduces, out of all that it should, and what was tuned to get there."""
    tried, agreed, nearly = trial["tried"], trial["agreed"], trial["nearly"]
    share = f"{agreed} of the {tried}" if agreed < tried else "both" if tried == 2 else f"all {tried}"
    text = "This reproduces " + ("the printed value" if tried == 1 else f"{share} values to which it applies")
    if trial["simulated"]:
        text += ", within sampling error" + f" or, for {nearly} of them, just outside it" * bool(nearly)
    elif nearly:
        text += (
            f"; {nearly} of them closely" * (tried > 1)
            + " closely" * (tried == 1)
            + ", but not to the last digit"
        )
    tuned = f" To get there we chose {trial['tuned']}." if trial["tuned"] else ""
    return f"{trial['what']}. {text}.{tuned}"


def _extent(rows: list[Record], shown: list[Record]) -> str:
    numbers = [row for row in rows if row["kind"] in ("cell", "number")]
    given = sum(row["kind"] in ("cell", "number") for row in shown)
    if len(numbers) == max(given, 1) or not numbers:
        return ""
    derived = sum(bool(row["sources"]) for row in numbers)
    follow = f", of which {derived} are computed from other printed values" * (derived > 1)
    concerns = f"this point concerns {len(numbers):,} values in {parts(numbers)}{follow}."
    return f"These are examples. In all, {concerns}" if given else sentence(concerns)


def entry_of(finding: Record, rows: dict[str, Record]) -> Entry:
    own, shown = ([rows[claim] for claim in finding[key]] for key in ("claims", "examples"))
    changes = any(row["changes_conclusion"] for row in own)
    numbers = [row for row in shown if row["kind"] in ("cell", "number")]
    disputed = any(trial["agreed"] < trial["tried"] for trial in finding["evidence"] if trial["example"])
    doubt = (
        "A second computation of ours does not confirm all our values here, so please treat them with care."
    )
    stands = "No conclusion that we checked changes." * any(
        row["kind"] == "conclusion" for row in rows.values()
    )
    return Entry(
        finding["id"],
        finding["title"],
        changes,
        " ".join(filter(None, (finding["explanation"], doubt * disputed))),
        [_passage(row) for row in shown if row["kind"] in ("formula", "conclusion")],
        [_value(row, finding, _shared(numbers)) for row in numbers],
        _shared(numbers),
        "Recomputed" if all(row["recomputed"] for row in numbers) else "Implied by the paper",
        _extent(own, shown),
        [cause(trial) for trial in finding["slips"] if trial["accepted"]],
        finding["consequence"] or ("This changes a conclusion of the paper." if changes else stands),
    )
