"""What a user can say about a data set when its content does not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from lifepick.basics.errors import InputError


@dataclass(frozen=True)
class ReadOptions:
    """How to read a table. Whatever is left out is worked out from the table.

    `time`, `status`, `count`, `lower` and `upper` name columns, by heading or by position from 1; "none"
    for `status` or `count` says that there is no such column. `failed` is the status that means failed, or
    several as a sequence or with commas between. `decimal` is "." or ",". `sheet` is a name or a position.
    """

    time: str | None = None
    status: str | None = None
    count: str | None = None
    lower: str | None = None
    upper: str | None = None
    failed: str | float | Sequence[str | float] | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    left: str | float | Sequence[str | float] | None = None
    entry: str | None = None
    start: str | None = None
    end: str | None = None
    as_of: str | int | date | None = None
    by: str | Sequence[str] | None = None
    ignore: str | Sequence[str] | None = None
    survivors: str | None = None
    at_risk: str | None = None
    inspected: str | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError("--decimal must be '.' or ','")
        if self.time is not None and (self.lower is not None or self.upper is not None):
            raise InputError("give either --time or --lower and --upper, not both")


def named_columns(options: ReadOptions) -> dict[str, str]:
    """Role → the column that the user named for it."""
    roles = ("time", "lower", "upper", "status", "count")
    return {role: str(name) for role in roles if (name := getattr(options, role)) is not None}
