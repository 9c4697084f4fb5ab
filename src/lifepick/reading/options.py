"""What a user can say about a data set when its content does not."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from lifepick.basics.errors import InputError
from lifepick.data.units import HOURS, SUFFIXES

AGE_ROLES = ("time", "lower", "upper", "start", "end", "entry")
UNIT_ROLES = ("status", "count", "survivors", "at risk", "inspected")
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "none": False}


@dataclass(frozen=True)
class ReadOptions:
    """How to read a table. Whatever is left out is worked out from the table.

    Columns are named by heading or by position from 1; "none" for `status` or `count` says that there is no
    such column. `failed`, `left`, `by` and `ignore` take several values as a sequence or with commas between.
    docs/data-files.md describes each.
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
    as_of: str | float | date | None = None
    by: str | Sequence[str] | None = None
    ignore: str | Sequence[str] | None = None
    survivors: str | None = None
    at_risk: str | None = None
    inspected: str | None = None
    date_order: str | None = None
    mode: str | None = None
    gaps: bool | str | None = None
    unit: str | None = None

    def __post_init__(self) -> None:
        if str(self.gaps).lower() not in _SWITCH:  # a YAML file gives it as text
            raise InputError("gaps must be true or false")
        object.__setattr__(self, "gaps", _SWITCH[str(self.gaps).lower()])
        if self.unit is not None:
            unit = str(self.unit).strip().lower()
            if (unit := SUFFIXES.get(unit, unit.removesuffix("s") + "s")) not in HOURS:
                raise InputError("--unit must be hours, days, weeks, months or years")
            object.__setattr__(self, "unit", unit)
        if self.mode is not None and self.by is not None:
            raise InputError(
                "--mode and --by cannot be combined; compare the rows of each group on their own"
            )
        if self.decimal not in (None, ".", ","):
            raise InputError("--decimal must be '.' or ','")
        if self.date_order not in (None, "dmy", "mdy", "ymd"):
            raise InputError("--date-order must be dmy, mdy or ymd")
        if self.time is not None and self.upper is not None:
            raise InputError("give either --time or --upper, not both")

    @property
    def columns(self) -> dict[str, str]:
        """Role → the column that the user named for it."""
        names = {role: getattr(self, role.replace(" ", "_")) for role in AGE_ROLES + UNIT_ROLES}
        return {role: str(name) for role, name in names.items() if name is not None}

    @property
    def needs_columns(self) -> bool:
        """Whether an option names a column, which a list of times does not have."""
        named = [name for name in self.columns.values() if name.lower() != "none"]
        return bool(named) or self.by is not None or self.mode is not None


def flag(role: str) -> str:
    return "--" + role.replace(" ", "-")


def several(given: object) -> list[str]:
    """The values of an option that takes one or more. Commas are left to the caller, who knows the names."""
    if given is None:
        return []
    return (
        list(map(str, given)) if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]
    )
