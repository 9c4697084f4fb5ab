"""How the data were read, in words. Every answer opens with these."""

from __future__ import annotations

from lifepick.reading.quoting import listed, quote
from lifepick.reading.result import Account

_KINDS = {
    "exact": "failed at a known time",
    "left": "failed before a time",
    "interval": "failed between two times",
    "right": "still running",
}
_CODES = {"exact": "failed", "left": "failed before the time", "interval": "failed between the ends"}


def how_read(read: Account, unit: str | None = None) -> str:
    """The units of each kind, the column behind each role, and which codes were taken as failed."""
    counts = {meaning: getattr(read, kind) for kind, meaning in _KINDS.items()}
    kinds = ", ".join(f"{count:,} {meaning}" for meaning, count in counts.items() if count)
    n, late = sum(counts.values()), f"; {read.late:,} entered late" if read.late else ""
    sentences = [f"Read {n:,} unit{'s' * (n > 1)}: {kinds}{late}."]
    if unit:
        sentences.append(f"Times are in {unit}.")
    roles: dict[str, list[str]] = {}
    for heading, role in read.columns.items():
        roles.setdefault(role, []).append(quote(heading))
    if roles:
        last = sorted(roles, key=lambda role: role in ("unused", "ignored"))
        sentences.append(f"Columns: {'; '.join(f'{role} {listed(roles[role])}' for role in last)}.")
    meanings = [
        f"{listed(codes)} as {meaning}"
        for kind, meaning in (*_CODES.items(), ("right", "still running"))
        if (codes := [quote(code) if code else "blank" for code in read.codes if read.codes[code] == kind])
    ]
    if meanings:
        sentences.append(f"Took status {'; '.join(meanings)}.")
    return " ".join(sentences)


def opening_lines(read: Account, warnings: list[str], unit: str | None = None) -> list[str]:
    """Paragraphs to stand above the answer."""
    return [how_read(read, unit), *(f"Warning: {warning}" for warning in warnings)]
