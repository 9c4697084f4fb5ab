"""Tables of likelihood-ratio tests between the fits of a paper, and the p-values of Vuong's test."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

import numpy as np

from lifepick.audit.verdicts import SMALL_LOGLIK
from lifepick.manuscripts.families.names import Known
from lifepick.manuscripts.families.spelling import key_in, spellings
from lifepick.manuscripts.text.headings import key_of
from lifepick.manuscripts.values.context import Context, Fit, Meaning, Reading
from lifepick.manuscripts.values.evaluating import Evaluator, agrees
from lifepick.manuscripts.values.grid import Grid, Number

_SUBJECT = r"(?i)likelihood.ratio|\bLRT?s?\b|\bH_?0\b|\bV[uo]{2}ng"
_HEADINGS = {
    "p": r"(lrt?)?(p|pv|pval|pvalues?|prob|pr.*chi.*)",
    "df": r"df|dof|degreesoffreedom",
    "statistic": r"(lrt?|likelihoodratio|test|statistics?|value|w|omega|lambda|-2(log|ln)|chi2|chisq\w*)+",
}
_VERSUS = r"(?i) (?:vs?\.?|versus|against|x|×) |[()]|, "
_STATISTIC = "2 * (loglik(larger, sample) - loglik(smaller, sample))"
_MOST_DF = 3  # that are tried where nothing gives them
_INHERITED = "it follows from the paper's own log-likelihoods, and is right only if they are"
_NO_FITS = "we did not find both fits, with their families and data"
_OF_STATISTIC = "only the printed statistic gives it, and that proves too little"


def fit_of(meaning: Any, known: Known) -> Fit:
    """From the meaning of a line in a table of fits."""
    count = len(known.parameters(meaning.family)) if meaning.family else meaning.count
    loglik, slack = next(meaning.fitted.logliks(count), (math.nan, 0.0))
    return Fit(meaning.fitted.label, meaning.family, meaning.data, count, loglik, slack)


@dataclass
class _Test:
    words: tuple[str, ...]  # its labels, without the headings of its numbers
    label: str  # of its row, as printed
    numbers: dict[str, Number] = field(default_factory=dict)

    def names(self, fit: Fit) -> bool:
        parts = {key_in(part) for word in self.words for part in (word, *re.split(_VERSUS, word))}
        return not parts.isdisjoint(map(key_in, spellings(fit.label)))


def _role(word: str, place: int) -> str:
    """Of a heading such as "LR (p-value)", the part that stands for this number of the cell."""
    parts = re.split(r" ?\(", word)
    name = key_of(parts[min(place, len(parts) - 1)])
    return next((role for role, said in _HEADINGS.items() if re.fullmatch(said, name)), "")


def _tests(grid: Grid) -> list[_Test]:
    labels = {item["id"]: item.get("label", "") for item in grid.table["rows"][0].get("items", ())}
    tests: dict[tuple[object, ...], _Test] = {}
    for number in grid.numbers:
        headings = number.words[1:] or number.words
        roles = {word: role for word in headings if (role := _role(word, number.place))}
        role, words = [*roles.values(), ""][0], tuple(word for word in number.words if word not in roles)
        test = tests.setdefault((number.row, words), _Test(words, labels.get(number.row, "")))
        if number.place == 1 and role != "df" and number.entry.bracketed:  # as in "3.21 (0.073)"
            role = "p"
            if first := test.numbers.get(""):
                test.numbers["statistic"] = first
        if number.printed.number is not None:
            test.numbers.setdefault(role, number)
    return [test for test in tests.values() if "statistic" in test.numbers]


class _Reader:
    def __init__(self, context: Context):
        self._context, self._evaluate = context, Evaluator(context)
        self.families: list[str] = []

    def _maximum(self, fit: Fit) -> float:
        if not (fit.family and fit.data):
            return math.nan
        data = self._context.data[fit.data]
        sample = np.array(data) if isinstance(data, list) else data
        return self._evaluate(f"loglik({fit.family.replace('-', '_')}, sample)", sample=sample)

    def pairs(self, test: _Test) -> list[tuple[Fit, Fit]]:
        """The larger and the smaller model, in each application. One that is not named may be any."""
        found = [
            (sum(map(test.names, pair)), pair)
            for fits in self._context.fits
            for pair in permutations(fits, 2)
            if pair[0].k > pair[1].k > 0
        ]
        needed = 2 if any(re.search(r" (vs?\.?|versus) (?!H)", word) for word in test.words) else 0
        most = max([needed, *(named for named, _ in found)])
        return [pair for named, pair in found if named == most]

    def statistic(self, test: _Test) -> tuple[Meaning, set[int]]:
        """With the degrees of freedom that the fits allow."""
        printed, pairs = test.numbers["statistic"].printed, self.pairs(test)
        own = [
            (a, b) for a, b in pairs if agrees(printed, 2 * (a.loglik - b.loglik), 2 * (a.slack + b.slack))
        ]
        is_named = bool(pairs) and all(map(test.names, pairs[0]))
        for larger, smaller in own or pairs * is_named:
            if agrees(printed, 2 * (self._maximum(larger) - self._maximum(smaller))):
                return self._recomputed(larger, smaller), {larger.k - smaller.k}
        df = {a.k - b.k for a, b in own or pairs * is_named}
        if own or not is_named:
            return Meaning(unchecked=_INHERITED if own else _NO_FITS), df
        # It is wrong in every application, and can be proved so if their printed fits are all our maxima.
        larger, smaller = min(
            pairs, key=lambda p: abs(2 * (p[0].loglik - p[1].loglik) - (printed.number or 0))
        )
        fits = (fit for pair in pairs for fit in pair)
        if all(abs(self._maximum(fit) - fit.loglik) <= fit.slack + SMALL_LOGLIK for fit in fits):
            return self._recomputed(larger, smaller), df
        given = 2 * (larger.loglik - smaller.loglik)
        reason = f"the paper's own log-likelihoods give {given:.4g}, but we did not reproduce them"
        return Meaning(unchecked=_NO_FITS if math.isnan(given) else reason), df

    def _recomputed(self, larger: Fit, smaller: Fit) -> Meaning:
        self.families += [str(larger.family), str(smaller.family)]
        names = (str(name).replace("-", "_") for name in (larger.family, smaller.family, larger.data))
        return Meaning(_STATISTIC, (), dict(zip(("larger", "smaller", "sample"), names, strict=True)))

    def p_value(self, test: _Test, ours: Meaning, laws: list[str], is_sure: bool) -> Meaning:
        """By the first of the `laws` that gives it. If none does, the first is held to only if it is sure."""
        statistic, p = test.numbers["statistic"], test.numbers["p"]
        middle, half = statistic.printed.number or 0.0, statistic.printed.unit / 2

        def gives(law: str) -> bool:
            low, high = (self._evaluate(law, w=middle + by) for by in (half, -half))
            return agrees(p.printed, (low + high) / 2, abs(high - low) / 2)

        if statistic.printed.side or not (law := next(filter(gives, laws), laws[0] * is_sure)):
            return Meaning(unchecked="we did not find the law of its statistic")
        if not p.printed.side:
            return Meaning("", (), {"tail(w)": law}, f'tail(printed("*/{statistic.column}"))', _OF_STATISTIC)
        if ours.value and gives(law):
            return Meaning(f"tail({ours.value})", (), ours.variables | {"tail(w)": law})
        return Meaning(
            unchecked=f"it is a bound that its statistic {'meets' if gives(law) else 'does not meet'}"
        )


def _chi_square_laws(dfs: list[int]) -> list[str]:
    """Where the null lies on a boundary, half of the samples have one degree of freedom fewer."""
    tails = [(f"chi_square_p(w, {df})", f" + chi_square_p(w, {df - 1})" * (df > 1)) for df in dfs]
    return [tail for tail, _ in tails] + [f"({tail}{fewer}) / 2" for tail, fewer in tails]


def nested_tests(grid: Grid, context: Context) -> Iterator[Reading]:
    words = grid.text
    if not (re.search(_SUBJECT, words) and (tests := _tests(grid))):
        return
    reader, meanings = _Reader(context), {}
    for test in tests:
        if re.search(r"(?i)V[uo]{2}ng", words):
            meaning, laws = Meaning(unchecked="we do not compute Vuong's statistic"), ["Phi(-abs(w))"]
            laws, is_sure = [*laws, "2 * Phi(-abs(w))", "Phi(abs(w))"], True
        else:
            meaning, dfs = reader.statistic(test)
            null = re.search(r"H_?0 ?:(.*?)(?:\bH_?[1aA]\b|$)", test.label)
            dfs |= {null[1].count("=")} - {0} if null else set()
            dfs = {round(test.numbers["df"].printed.number or 1)} if "df" in test.numbers else dfs
            laws, is_sure = _chi_square_laws(sorted(dfs) or [*range(1, _MOST_DF + 1)]), len(dfs) == 1
        meanings[test.numbers["statistic"]] = meaning
        if "p" in test.numbers:
            meanings[test.numbers["p"]] = reader.p_value(test, meaning, laws, is_sure)
    yield Reading(meanings, families=reader.families)
