"""Text from paper files, with mathematics between dollar signs, made safe for each kind of output.

Mathematics that mathematics.py cannot parse is shown as the text that it is.
"""

import html
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from lifepick.presenting.mathematics import SYMBOLS, WORDS, Node, as_html, as_tex, parse

_SYMBOLS = {**SYMBOLS, "sqrt": "√"}
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
_INERT = {"<": r"\lt ", ">": r"\gt ", "*": r"\ast ", "|": r"\vert ", "~": r"\;"}
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)")
_TEX_ACCENTS = {
    unicodedata.normalize("NFD", letter)[1]: command
    for letter, command in zip("àáâãāăȧäåőǎç", "`'^~=u.\"rHvc", strict=True)
}
_TEX_LETTERS = {entry[0]: entry[1:] for entry in re.findall(r"\S+", "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S")}
_TO_TEX = {
    **{symbol: rf"\ensuremath{{\{name}}}" for name, symbol in SYMBOLS.items()},
    **{letter: rf"\{name}{{}}" for letter, name in _TEX_LETTERS.items()},
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    **{letter: f"{{{letter}}}" for letter in "[]*`"},  # which \\\\ or a ligature would swallow
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "−": "$-$"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{"–": "--", "—": "---", "‘": "{`}", "’": "'", "“": "{``}", "”": "''", "√": r"\ensuremath{\surd}"},
    **{"°": r"\ensuremath{^\circ}", "µ": r"\ensuremath{\mu}", "£": r"\pounds{}"},
    **{raised: rf"\textsuperscript{{{digit}}}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{lowered: rf"\textsubscript{{{digit}}}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def _converted(text: str, words: Callable[[str], str], mathematics: Callable[[str, Node], str | None]) -> str:
    pieces = re.split(r"(\$[^$\s](?:[^$]*[^$\s])?\$)", _printable(text))
    return "".join(
        (i % 2 and (tree := parse(piece[1:-1])) and mathematics(piece[1:-1], tree)) or words(piece)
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
    tex = _COMMAND.sub(lambda m: _SYMBOLS.get(m[1], m[1] if m[1] in WORDS else " " * (m[1] in ",;quad")), tex)
    return tex.replace("{", "").replace("}", "")


@lru_cache(maxsize=4096)
def to_plain(text: str) -> str:
    return _converted(text, str, lambda tex, _: _unicode(tex))


def _tex_letter(letter: str) -> str:
    if letter in _TO_TEX or letter.isascii():
        return _TO_TEX.get(letter, letter)
    accented = re.fullmatch("([A-Za-z])(.)", unicodedata.normalize("NFD", letter))
    if accented and accented[2] in _TEX_ACCENTS:
        return f"\\{_TEX_ACCENTS[accented[2]]}{{{accented[1]}}}"
    # pdfLaTeX stops at a letter that it has no font for, so it gets the code. XeLaTeX gets the letter.
    return rf"\ifdefined\Umathchar{{}}{letter}\else{{[U+{ord(letter):04X}]}}\fi{{}}"


def to_latex(text: str) -> str:
    """It compiles with no package."""

    def words(piece: str) -> str:
        return "".join(map(_tex_letter, unicodedata.normalize("NFC", piece)))

    return _converted(text, words, lambda _, tree: f"${as_tex(tree)}$")


def _markdown_words(piece: str) -> str:
    escaped = re.sub(r"([\\`*_\[\]|$#~])", r"\\\1", html.escape(piece, quote=False))
    return re.sub(r"(?<=\S )&lt;(?= )", "<", re.sub(r"(?<=\S )&gt;(?= )", ">", escaped))


def _as_block(text: str) -> str:
    """At the start of a line, a dash, an indent or a number with a stop would open a list or a rule."""
    return re.sub(r"^(?=[-+=]+(?: |$))|^\d+(?=[.)](?: |$))", lambda start: start[0] + "\\", text.strip())


def to_markdown(text: str) -> str:
    """Mathematics stands in a code span, as GitHub reads it."""
    return _as_block(
        _converted(text, _markdown_words, lambda tex, _: "$`" + tex.replace("|", r"\vert ") + "`$")
    )


def to_mail(text: str) -> str:
    """Markdown that reads well unrendered too: simple mathematics as plain text, the rest between dollars."""

    def mathematics(tex: str, _: Node) -> str:
        plain = _unicode(tex)
        if plain and not re.search(r"[_^{]|\\(hat|tilde|bar|ln|log|exp|sqrt)|\|", tex):
            return _markdown_words(plain)
        # A reader that knows no mathematics sees Markdown here, so each active sign is spelt or spaced apart.
        spelt = re.sub(r"[<>*|~]", lambda sign: _INERT[sign[0]], tex)
        spaced = re.sub(r"(?<![A-Za-z0-9])_", " _ ", re.sub(r"\](?=[(\[:])", "] ", spelt))
        return f"${' '.join(spaced.split())}$"

    return _as_block(_converted(text, _markdown_words, mathematics))


@lru_cache(maxsize=4096)
def to_html(text: str, display: str = "inline") -> str:
    return _converted(
        text, html.escape, lambda _, tree: f'<span class="math {display}">{as_html(tree)}</span>'
    )


def to_figure_label(text: str) -> str:
    def mathematics(tex: str, _: Node) -> str | None:
        from matplotlib.mathtext import MathTextParser

        try:
            MathTextParser("path").parse(f"${tex}$")
        except ValueError:
            return None
        return f"${tex}$"

    return _converted(text, lambda words: words.replace("$", r"\$"), mathematics)
