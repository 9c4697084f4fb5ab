"""Users' text, made short and harmless enough to repeat in a message."""

from collections.abc import Iterable


def quote(value: object, limit: int = 40) -> str:
    text = str(value)
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[: limit + 1])
    return f"'{shown}'" if len(shown) <= limit else f"'{shown[: limit - 3]}...'"


def listed(items: Iterable[str], limit: int = 6) -> str:
    """The first few of some items that are already quoted."""
    names = list(items)
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
