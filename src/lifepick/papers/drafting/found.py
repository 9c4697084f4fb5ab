"""A table as it was found in a file, whatever the format."""

import re
from dataclasses import dataclass

# "Table 4 shows" and "Table 3. Based on" differ only in what stands near them.
CAPTION = re.compile(
    r"(?:#+ )?(?i:table|tab\.|tabela|tabla|tableau|tabelle) ?-? ?"
    r"(?:([A-Z]?\.?\d+(?:\.\d+)?[a-z]?|[IVX]+)\b(?: ?[-:.|] ?|$| (?![a-z]{2}))|: )(.*)"
)


@dataclass
class Found:
    """`rows` hold plain text. `head` counts the heading rows, where the format marks them."""

    rows: list[list[str]]
    line: int
    caption: str = ""
    number: str = ""
    head: int = 0

    @property
    def heading(self) -> str:
        """The caption, with the words of the first rows, into which it may have run."""
        return " ".join([self.caption, *(cell for row in self.rows[: self.head or 2] for cell in row)])
