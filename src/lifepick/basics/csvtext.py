"""Rows as CSV text that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any


def defused(value: Any) -> str:
    """A cell's text. What a spreadsheet would take for a formula gets a leading apostrophe."""
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    is_number = re.fullmatch(r"[-+]?(inf|[\d.]+([eE][-+]?\d+)?)", text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) and not is_number else text


def to_csv(rows: Iterable[Sequence[Any]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(defused, row) for row in rows)
    return buffer.getvalue()
