"""The families between which a paper chooses."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from lifepick.families import BUILT_IN
from lifepick.manuscripts.families.spelling import built_in, key_in, words_in
from lifepick.manuscripts.values.context import Context

_PHRASE = r"(?i)\b(?:between|among) (.{9,90}?)(?: distributions| models\b|\. |$)"
_LONGEST_NAME = 4  # words


def families_in(text: str, context: Context) -> Iterator[str]:
    """Each mention by its longest name, so that "log-normal" is not also "normal"."""
    words, start = words_in(text), 0
    own = {key_in(n): name for name, one in context.known.own.items() for n in (name, one.label)}
    named: dict[str, str] = {}
    while start < len(words):
        for length in range(_LONGEST_NAME, 0, -1):
            if (name := "".join(words[start : start + length])) not in named:
                named[name] = own.get(name) or next(filter(BUILT_IN.__contains__, built_in(name)), "")
            if named[name]:
                yield named[name]
                break
        start += length


def pairs_of(headings: str, context: Context) -> list[tuple[str, str]]:
    """From the first phrase that sets families against each other, as a title does, or else the two that
    are named most. The numbers may not choose others, since a wrong table often lies near another pair's.
    """
    phrases = ([*dict.fromkeys(families_in(one, context))] for one in re.findall(_PHRASE, context.text))
    if not (named := next((names for names in phrases if names[1:]), [])):
        named = [name for name, _ in Counter(families_in(context.text, context)).most_common(2)]
    headed = {*families_in(headings, context)}
    own = [name for name in named if name in headed]
    return list(combinations(own if own[1:] else named, 2))
