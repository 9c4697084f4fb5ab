"""Pieces of a sentence that messages, findings and answers share."""

from collections.abc import Iterable


def in_series(items: Iterable[str], conjunction: str = "and") -> str:
    """As `a, b and c`."""
    names = list(items)
    return f" {conjunction} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
