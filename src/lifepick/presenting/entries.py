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
    ours: str


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    changes: bool
    explanation: str
    passages: list[Passage]
    values: list[Value]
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


def _value(row: Record, finding: Record) -> Value:
    told = row["explained_by"] in (STOPPED_SHORT, *(trial["what"] for trial in finding["slips"]))
    slip = f"It looks as if {row['explained_by']}." if row["explained_by"] and not told else ""
    follows = "It follows from other printed values." * (bool(row["sources"]) and not finding["consequence"])
    line, _, column = row["where"].rpartition(", ")
    where = column if row["kind"] == "cell" and finding["title"].startswith(f"{line}:") else place(row)
    remark = " ".join(filter(None, (row["remark"], slip))) or follows
    return Value(where, _typeset(row["printed"]), _ours(row), remark)


def _passage(row: Record) -> Passage:
    if row["kind"] == "conclusion":
        test = f" (What we tested: {row['what']}.)" if row["what"] and not row["worded"] else ""
        return Passage(row["where"], "In our paraphrase", sentence(row["printed"]), row["shown"] + test)
    ours = f"It is right {row['correction']}." if row["correction"] else row["remark"]
    return Passage(
        place(row), "Printed", f"{row['printed']}.", ours or sentence(row["note"].partition(";")[0])
    )


def cause(trial: Record) -> str:
    """What it reproduces, out of all that it should, and what was tuned to get there."""
    tried, agreed, nearly = trial["tried"], trial["agreed"], trial["nearly"]
    share = f"{agreed} of the {tried}" if agreed < tried else "both" if tried == 2 else f"all {tried}"
    text = "This reproduces " + ("the printed value" if tried == 1 else f"{share} values to which it applies")
    if trial["simulated"]:
        text += ", within sampling error"
    if nearly:
        text += f" ({f'{nearly} of them ' * (tried > 1)}closely, but not to the last digit)"
    tuned = f" Chosen by us to fit: {trial['tuned']}." if trial["tuned"] else ""
    return f"{trial['what']}. {text}.{tuned}"


def _extent(rows: list[Record], shown: list[Record]) -> str:
    numbers = [row for row in rows if row["kind"] in ("cell", "number")]
    given = sum(row["kind"] in ("cell", "number") for row in shown)
    if given == len(numbers):
        return ""
    derived = sum(bool(row["sources"]) for row in numbers)
    follow = f", of which {derived} only carry forward other printed values" * (derived > 1)
    concerns = f"this point concerns {counted(len(numbers), 'value')} in {parts(numbers)}{follow}."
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
        [_value(row, finding) for row in numbers],
        "Recomputed" if all(row["recomputed"] for row in numbers) else "Implied by the paper",
        _extent(own, shown),
        [cause(trial) for trial in finding["slips"] if trial["accepted"]],
        finding["consequence"] or ("This changes a conclusion of the paper." if changes else stands),
    )
