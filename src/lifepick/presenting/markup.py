"""Text from paper files, with mathematics between dollar signs, made safe for each kind of output.

Mathematics may use only the commands listed here. Anything else is shown as the text that it is.
"""

import html
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Any

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
)
_CAPITALS = ("Gamma", "Delta", "Theta", "Lambda", "Pi", "Sigma", "Phi", "Omega")
_SYMBOLS = {
    **{
        name: unicodedata.lookup(f"greek small letter {name.replace('mbd', 'md')}") for name in _GREEK.split()
    },
    **{name: unicodedata.lookup(f"greek capital letter {name.replace('mbd', 'md')}") for name in _CAPITALS},
    **{"varepsilon": "ε", "infty": "∞", "le": "≤", "ge": "≥", "ne": "≠", "approx": "≈", "to": "→"},
    **{"times": "×", "cdot": "·", "pm": "±", "sum": "∑", "prod": "∏", "int": "∫", "partial": "∂"},
    **{"sqrt": "√", "dots": "…", "sim": "∼", "mid": "|", "in": "∈"},
}
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
_WORDS = ("ln", "log", "exp", "max", "min", "sup", "lim")
_LAYOUT = ("frac", "left", "right", "mathrm", "quad", ",", ";", "!", "{", "}")
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)")
_TO_TEX = {
    **{
        symbol: rf"\ensuremath{{\{name}{'{}' * (name == 'sqrt')}}}"
        for name, symbol in _SYMBOLS.items()
        if symbol != "|"
    },
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "−": "$-$"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
}


def _is_mathematics(tex: str) -> bool:
    commands = _COMMAND.findall(tex)
    if not all(name in (*_SYMBOLS, *_ACCENTS, *_WORDS, *_LAYOUT) for name in commands):
        return False
    depth = 0
    for letter in re.sub(r"\\[{}]", "", tex):
        depth += (letter == "{") - (letter == "}")
        if not 0 <= depth <= 20:
            return False
    paired = depth == 0 and commands.count("left") == commands.count("right")
    return paired and tex.isascii() and not re.search(r'[%#&"`]|[\^_]\s*([\^_}]|$)|</|<[A-Za-z]{2,}', tex)


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def _converted(text: str, words: Callable[[str], str], mathematics: Callable[[str], str | None]) -> str:
    pieces = re.split(r"(\$[^$\s](?:[^$]*[^$\s])?\$)", _printable(text))
    return "".join(
        (i % 2 and _is_mathematics(piece[1:-1]) and mathematics(piece[1:-1])) or words(piece)
        for i, piece in enumerate(pieces)
    )


def _unicode(tex: str) -> str:
    tex = re.sub(
        r"\\(hat|tilde|bar)\s*(\{[^{}]*\}|\\[A-Za-z]+|\w)", lambda m: "{" + m[2] + "}" + _ACCENTS[m[1]], tex
    )
    tex = re.sub(r"([\^])\{([^{}]{2,})\}", r"\1(\2)", tex)
    while (flatter := re.sub(r"\\frac\s*\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", tex)) != tex:
        tex = flatter
    if r"\frac" in tex:
        return ""
    tex = _COMMAND.sub(
        lambda m: _SYMBOLS.get(m[1], m[1] if m[1] in _WORDS else " " * (m[1] in ",;quad")), tex
    )
    return tex.replace("{", "").replace("}", "")


@lru_cache(maxsize=4096)
def to_plain(text: str) -> str:
    return _converted(text, str, _unicode)


def to_latex(text: str) -> str:
    return _converted(text, lambda words: "".join(_TO_TEX.get(c, c) for c in words), lambda tex: f"${tex}$")


def to_markdown(text: str) -> str:
    def words(piece: str) -> str:
        return re.sub(r"([\\`*_\[\]|$#~])", r"\\\1", html.escape(piece, quote=False))

    return _converted(text, words, lambda tex: "$`" + tex.replace("|", r"\vert ") + "`$")


def _mathml(element: Any) -> str:
    """Written out here because the converter's own serialiser does not escape text."""
    attributes = "".join(
        f' {name}="{html.escape(value)}"' for name, value in element.attrib.items() if name != "xmlns"
    )
    if element.tag == "mi" and element.text in _WORDS:
        attributes += ' class="word"'
    inside = html.escape(html.unescape(element.text or "")) + "".join(map(_mathml, element))
    return f"<{element.tag}{attributes}>{inside}</{element.tag}>"


@lru_cache(maxsize=4096)
def to_html(text: str, display: str = "inline") -> str:
    def mathematics(tex: str) -> str | None:
        from latex2mathml.converter import convert_to_element

        try:
            return _mathml(convert_to_element(tex, display=display))
        except Exception:  # the converter has no common base class for its errors
            return None

    return _converted(text, html.escape, mathematics)


def to_figure_label(text: str) -> str:
    def mathematics(tex: str) -> str | None:
        from matplotlib.mathtext import MathTextParser

        try:
            MathTextParser("path").parse(f"${tex}$")
        except ValueError:
            return None
        return f"${tex}$"

    return _converted(text, lambda words: words.replace("$", r"\$"), mathematics)
