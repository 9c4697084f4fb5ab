"""What a line is, going by its own words: a caption, running text, a row of numbers, or something else."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from lifepick.manuscripts.pages.lines import Line
from lifepick.manuscripts.tables.found import CAPTION
from lifepick.manuscripts.tables.tokens import texts, tokens
from lifepick.manuscripts.text.entries import is_bare_number, is_blank, is_numeric
from lifepick.manuscripts.text.headings import statistic_of
from lifepick.manuscripts.text.typesetting import plain

SMALL_WORDS = re.compile(
    r"\b(?:the|of|and|for|is|are|was|in|on|with|we|from|that|to|by|as|at|when|it"
    r"|de|da|do|dos|que|para|com|con|em|en|la|el|los|les|des|et)\b"
)
_RUNNING_TEXT = re.compile(
    r"[a-z]{2}\.( |$).*[a-z]\.$|\$\$|\b(Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec)\w* [\d, ]*\d{4}"
    r"|^\s*(?i:fig(ure|ura|\.)? ?\d)|^\s*(•|R?> |#)|https?:"
)
_MOST_WORDS = 25


class Role(Enum):
    CAPTION = auto()
    PROSE = auto()
    ROW = auto()
    OTHER = auto()  # such as a heading

    @property
    def is_text(self) -> bool:
        return self in (Role.CAPTION, Role.PROSE)


def caption_in(line: Line) -> re.Match[str] | None:
    return CAPTION.fullmatch(plain(line.text[:1000])) if line.cells is None else None


def has_gaps(line: Line) -> bool:
    return any(token.is_apart for token in tokens(line)[1:])


def _is_prose(line: Line) -> bool:
    words = texts(line)
    commas = sum(word.endswith((",", ";")) and is_bare_number(word) for word in words)
    is_list = 3 * commas > 2 * len(words) > 4 or (
        commas > 2 and words[-1].endswith(",") and not has_gaps(line)
    )
    if is_list or sum(not is_numeric(word) for word in words) > _MOST_WORDS:
        return True
    numbers = sum(token.is_apart and is_numeric(token.text) for token in tokens(line))
    small = SMALL_WORDS.findall(line.text)
    is_sentence = len({*small} if has_gaps(line) else small) > 1 and numbers < 2
    return bool(is_sentence or _RUNNING_TEXT.search(line.text) or not words)


def _is_row(line: Line) -> bool:
    """The 2 of "-2 log L" does not make a row, and nor does a page number."""
    words = texts(line)
    if sum(bool(statistic_of(word)) for word in words) > 1 and sum(map(is_bare_number, words)) < 2:
        return False
    last = tokens(line)[-2:]
    if sum(token.is_apart and is_bare_number(token.text) and "." in token.text for token in last) > 1:
        return True  # however many words lead up to them
    numbers = sum(map(is_numeric, words))
    ends_well = any(map(is_numeric, [word for word in words if not is_blank(word)][-2:]))
    worded = sum(bool(re.search(r"[^\W\d]{2}", word)) and not is_numeric(word) for word in words)
    is_alone = len(words) == 1 and is_bare_number(words[0]) and "(" not in words[0]
    most = 2 * numbers + (1 if SMALL_WORDS.search(line.text) or "." not in line.text else 5)
    return (ends_well or 2 * numbers > len(words)) and worded <= most and not is_alone


@lru_cache(maxsize=4096)
def role_of(line: Line) -> Role:
    if line.cells is not None:
        return Role.ROW if line.barred or any(map(is_numeric, line.cells)) else Role.OTHER
    if caption_in(line):
        return Role.CAPTION
    return Role.PROSE if _is_prose(line) else Role.ROW if _is_row(line) else Role.OTHER
