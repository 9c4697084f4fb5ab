"""Results as pandas tables, and in notebooks."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def html_table(rows: Sequence[Sequence[str]], title: str = "") -> str:
    """The first row is the head."""
    head, *body = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
    head = head.replace("<td>", "<th>").replace("</td>", "</th>")
    caption = (
        f'<caption style="text-align: left; caption-side: top">{escape(title)}</caption>' if title else ""
    )
    return (
        f"<table>{caption}<thead><tr>{head}</tr></thead>{''.join(f'<tr>{row}</tr>' for row in body)}</table>"
    )


def _flat(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Nested values get dotted names, as `pcs.weibull`."""
    if isinstance(value, dict) or (isinstance(value, list) and value and isinstance(value[0], dict)):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flat(f"{name}.{key}", item)
    else:
        yield name, value


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    return "-" if value is None else f"{value:,}" if type(value) is int else str(value)


class Framed:
    """For a dataclass of results. Its `notes`, if it has any, stand beside the table and not in it."""

    def _record(self) -> dict[str, Any]:
        names = (field.name for field in dataclasses.fields(self))  # type: ignore[arg-type]
        shown = (name for name in names if name != "notes" and not name.startswith("_"))
        return dict(pair for name in shown for pair in _flat(name, getattr(self, name)))

    def _records(self) -> tuple[list[dict[str, Any]], list[str]]:
        """The rows, and the columns that index them."""
        return [self._record()], []

    def to_frame(self) -> pd.DataFrame:
        """The result as a pandas DataFrame. The notes are in its `attrs`."""
        import pandas as pd

        rows, index = self._records()
        frame = pd.DataFrame(rows).set_index(index) if index else pd.DataFrame(rows)
        frame.attrs["notes"] = list(getattr(self, "notes", ()))
        return frame

    def _repr_html_(self) -> str:
        rows = [[name, _text(value)] for name, value in self._record().items()]
        notes = "".join(f"<p>Note: {escape(note.rstrip('.'))}.</p>" for note in getattr(self, "notes", ()))
        return html_table([[type(self).__name__, ""], *rows]) + notes
