"""The small part of TeX's mathematics that a paper file may use, parsed and written as HTML or as TeX.

The HTML is ordinary text with <sub> and <sup>, because MathML falls flat without a mathematics font. The TeX
is written afresh from the parse, so whatever parses compiles.
"""

from __future__ import annotations

import html
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
)
_CAPITALS = ("Gamma", "Delta", "Theta", "Lambda", "Pi", "Sigma", "Phi", "Omega")
SYMBOLS = {
    **{
        name: unicodedata.lookup(f"greek small letter {name.replace('mbd', 'md')}") for name in _GREEK.split()
    },
    **{name: unicodedata.lookup(f"greek capital letter {name.replace('mbd', 'md')}") for name in _CAPITALS},
    **{"varepsilon": "ε", "infty": "∞", "le": "≤", "ge": "≥", "ne": "≠", "approx": "≈", "to": "→"},
    **{"times": "×", "cdot": "·", "pm": "±", "sum": "∑", "prod": "∏", "int": "∫", "partial": "∂"},
    **{"dots": "…", "sim": "∼", "mid": "|", "in": "∈"},
}
WORDS = ("ln", "log", "exp", "max", "min", "sup", "lim")
_SPACES = {r"\quad": "\u2003", r"\,": "\u2009", r"\;": "\u2005", r"\!": "", "~": "\xa0"}
_SHOWN = {
    **{f"\\{name}": symbol for name, symbol in SYMBOLS.items()},
    **{f"\\{word}": word for word in WORDS},
    **{r"\{": "{", r"\}": "}", "-": "−", "'": "′", **_SPACES},
}
_ACCENTS = {r"\hat": "ˆ", r"\tilde": "˜", r"\bar": "¯"}
_ARGUMENTS = {r"\frac": 2, r"\sqrt": 1, r"\mathrm": 1, **dict.fromkeys(_ACCENTS, 1)}
_FENCES = (*"()[]|./<>", r"\{", r"\}")
_RELATIONS, _OPERATIONS = "=<>≤≥≠≈→∼∈", "+−×·±"
_MAX_DEPTH = 20


class Node(NamedTuple):
    """A token alone, a command with its arguments, a "row", or "scripts" with base, lower and upper."""

    kind: str
    parts: tuple[Node, ...] = ()


_EMPTY = Node("row")


def _argument(tokens: list[str], depth: int) -> Node:
    token = tokens.pop() if tokens else ""
    if depth > _MAX_DEPTH:
        raise ValueError("nested too deeply")
    if token == "{":
        return _row(tokens, "}", depth + 1)
    if token == r"\left":
        opening, inside = _fence(tokens), _row(tokens, r"\right", depth + 1)
        return Node(token, (opening, inside, _fence(tokens)))
    if token == r"\sqrt" and tokens[-1:] == ["["]:
        tokens.pop()
        return Node("root", (_row(tokens, "]", depth + 1), _argument(tokens, depth + 1)))
    if token in _ARGUMENTS:
        return Node(token, tuple(_argument(tokens, depth + 1) for _ in range(_ARGUMENTS[token])))
    if token in _SHOWN or re.fullmatch(r"[A-Za-z0-9!()*+,./:;<=>?@\[\]|]", token):
        return Node(token)
    raise ValueError(f"{token!r} cannot stand here")


def _fence(tokens: list[str]) -> Node:
    if not tokens or tokens[-1] not in _FENCES:
        raise ValueError("a bracket is needed")
    return Node(tokens.pop())


def _row(tokens: list[str], end: str, depth: int) -> Node:
    items = []
    while tokens[-1:] != [end]:
        base = _EMPTY if tokens[-1:] in (["_"], ["^"]) else _argument(tokens, depth)
        scripts: dict[str, Node] = {}
        while tokens[-1:] in (["_"], ["^"]):
            if (mark := tokens.pop()) in scripts:
                raise ValueError("a double script")
            scripts[mark] = _argument(tokens, depth + 1)
        items.append(Node("scripts", (base, *(scripts.get(m, _EMPTY) for m in "_^"))) if scripts else base)
    tokens.pop()
    return Node("row", tuple(items))


@lru_cache(maxsize=4096)
def parse(tex: str) -> Node | None:
    """None for anything outside the language."""
    try:
        return _row(["end", *reversed(re.findall(r"\\[A-Za-z]+|\\.|\S", tex))], "end", 0)
    except ValueError:
        return None


def as_tex(node: Node) -> str:
    parts = [as_tex(part) for part in node.parts]
    match node.kind:
        case "row":
            text = ""
            for item, part in zip(node.parts, parts, strict=True):
                if item.kind == "row":
                    part = f"{{{part}}}"
                elif part[0] == "'" and text[-1:] in ("}", "'"):
                    part = "{}" + part  # a prime is a superscript, and there may be one already
                text += " " * bool(part[0].isalpha() and re.search(r"\\[A-Za-z]+$", text[-12:])) + part
            return text
        case "scripts":
            scripts = (f"{mark}{{{part}}}" for mark, part in zip("_^", parts[1:], strict=True) if part)
            base = f"{{{parts[0]}}}" if node.parts[0].kind in ("row", "'", *_SPACES) else parts[0]
            return base + "".join(scripts)
        case r"\left":
            return rf"\left{parts[0]}{parts[1]}\right{parts[2]}"
        case "root":
            return rf"\sqrt[{{{parts[0]}}}]{{{parts[1]}}}"
    return node.kind + "".join(f"{{{part}}}" for part in parts)


def _span(style: str, *inside: str) -> str:
    return f'<span class="{style}">{"".join(inside)}</span>'


def _token_html(token: str, before: str) -> str:
    shown = _SHOWN.get(token, token)
    text, previous = html.escape(shown), _SHOWN.get(before, before)
    if shown in WORDS:
        return _span("word", text)
    if len(shown) == 1 and shown.isalpha() and (shown.isascii() or shown.islower()):
        return f"<i>{text}</i>"
    is_sign = len(previous) <= 1 and previous in _RELATIONS + _OPERATIONS + "([{,"  # as in -x
    if shown and (shown in _RELATIONS or (shown in _OPERATIONS and not is_sign)):
        return _span("operator", text) + "<wbr>"
    return text + "\u2009" * (shown in (",", ";"))


def as_html(node: Node, before: str = "") -> str:
    """For the styles of `.math` in base.css. `before` is the kind of what precedes it in its row."""
    if node.kind == "row":
        return "".join(map(as_html, node.parts, ["", *(part.kind for part in node.parts)]))
    parts = [as_html(part) for part in node.parts]
    match node.kind, parts:
        case "scripts", [base, lower, upper]:
            lower, upper = lower and f"<sub>{lower}</sub>", upper and f"<sup>{upper}</sup>"
            return base + (_span("scripts", upper, lower) if lower and upper else lower + upper)
        case r"\left", [opening, inside, closing]:
            style = "tall" if 'class="fraction"' in inside else "fence"
            opening, closing = ("" if fence == "." else _span(style, fence) for fence in (opening, closing))
            return opening + inside + closing
        case r"\frac", [above, below]:
            return _span("fraction", _span("above", above), _span("below", below))
        case r"\sqrt" | "root", [*index, inside]:
            return "".join(f"<sup>{part}</sup>" for part in index) + "√" + _span("root", inside)
        case r"\mathrm", [inside]:
            return _span("upright", inside)
        case accent, [inside]:
            is_tall = re.search(r">[A-Zbdfhkltβδζθλξ]|[Α-Ω]", inside)
            return _span("accented", inside, _span("accent high" if is_tall else "accent", _ACCENTS[accent]))
    return _token_html(node.kind, before)
