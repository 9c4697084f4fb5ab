"""A value as a paper printed it, and the range of numbers that round to it."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

LOST, NO_CELL = "?", "_"
_NUMBER = re.compile(r"[-+]?(?=\.?\d)\d*(?:\.(\d*))?(?:[eE]([-+]?\d{1,3}))?", re.ASCII)


@dataclass(frozen=True)
class Printed:
    """`?` is a lost entry, and a trailing `?` one that is legible but may be out of place."""

    entry: str

    @cached_property
    def text(self) -> str:
        return re.sub("[−–‑]", "-", self.entry.strip()).removesuffix(LOST)

    @property
    def damaged(self) -> bool:
        return self.entry.endswith(LOST)

    @cached_property
    def _match(self) -> re.Match[str] | None:
        match = _NUMBER.fullmatch(self.text)
        return match if match and math.isfinite(float(self.text)) else None

    @cached_property
    def number(self) -> float | None:
        if self.text.lower() in ("inf", "∞"):
            return math.inf
        return float(self.text) if self._match else None

    @property
    def unreadable_number(self) -> bool:
        return self.number is None and not self.damaged

    @cached_property
    def decimals(self) -> int:
        return max(len(self._match[1] or "") - int(self._match[2] or 0), -300) if self._match else 0

    @property
    def unit(self) -> float:
        """One step of the last printed digit."""
        return 10.0**-self.decimals
