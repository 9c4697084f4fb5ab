"""Tables on choosing between two families: AM, AV, the closest rival, K-S distance, PCS and sample size."""

import re
from collections.abc import Iterator
from itertools import islice, permutations, product
from typing import NamedTuple

from lifepick.audit.values.cells import STRAY_SHARE
from lifepick.manuscripts.text.headings import parameter_in
from lifepick.manuscripts.values.context import Context, Meaning, Reading
from lifepick.manuscripts.values.estimates import replications_in
from lifepick.manuscripts.values.evaluating import Evaluator, agrees, is_near
from lifepick.manuscripts.values.grid import Grid, Number
from lifepick.manuscripts.values.members import NO_SETTING
from lifepick.manuscripts.values.plain_table import variable
from lifepick.manuscripts.values.rivals import families_in, pairs_of
from lifepick.manuscripts.values.words import key

_SUBJECT = r"(?i)discriminat|correct(ly)? (select|choice|classif)|\bPCS\b"
_PCS = r"(?i)\bPCS|correct(ly)? (select|choice|classif)"
_SIZE = r"(?i)sample sizes?"
_OTHER_RULE = r"(?i)\bK-?S\b|kolmogorov|bayes|kullback|hellinger|progressive|hybrid"
_TRUE = r"(?i)\b(?:null|true|parent|from|under|follows?)\b"
_METHODS = {"pcs": r"mcs?|sim\w*|montecarlo\w*|emp|exact", "pcs_normal": r"a[sr]|asy\w*|(normal)?approx\w*"}
_HEADINGS = _METHODS | {"ks": r"(ks|kolmogorov(smirnov)?)(dist\w*)?", "n_normal": r"(min\w*)?(n|samplesize)"}
_MOMENT = r"(?:A ?([MV])|(?i:asymptotic (m|v)(?:ean|ariance)))[_ {]*([A-Za-z]{0,12})\}? ?(?:\(.*\))?"
_LEVEL = r"(?:[pPα] ?\^?\* ?= ?|(?i:protection level|PCS)(?: of| is| ?=)? )(0\.[5-9]\d*)"
_SHAPE_FREE = {"weibull", "lognormal", "loglogistic", "frechet"}  # between these, no shape matters
_SHAPES = {"loglogistic": ["{}", "1 / {}"], "lognormal": ["{}", "sqrt({})"]}
_MOST_READINGS, _MOST_WAYS, _TRIAL_CELLS = 24, 4, 5
_AM_UNIT = 1e-4  # papers print AM to four decimals, and go on from that
_FROM_ROUNDED = {
    "pcs_normal(a, b, n{0})": "Phi(sqrt(n) * (AM(a, b{0}) - {1}) / sqrt(AV(a, b{0})))",
    "n_normal(a, b, level{0})": "Phi_inv(level)**2 * AV(a, b{0}) / (AM(a, b{0}) - {1})**2",
}
_ROUNDED = "it is within what the rounding of AM allows"
_ONLY_NEAR = "it is near ours, but too few of its kind are exact to confirm that we read it rightly"
_UNKNOWN = "we do not know what its heading means"


class _Heading(NamedTuple):
    function: str = ""  # of the expression language
    family: str = ""  # the true one
    level: str = ""
    is_known: bool = True


class _Table:
    def __init__(self, grid: Grid, pair: tuple[str, str], context: Context, evaluate: Evaluator):
        self._grid, self._pair, self._context, self._evaluate = grid, pair, context, evaluate
        self.headings = {number: self._heading(number) for number in grid.numbers}
        self.is_censored = "censor" in context.text.lower() and "p" in grid.fixed | grid.numbers[0].settings

    def _family(self, label: str) -> str:
        candidates = self._context.known.candidates(label.strip(".,;:")) if label else []
        return next((one.family for one in candidates if one.family in self._pair), "")

    def _heading(self, number: Number) -> _Heading:
        found = _Heading()
        for word in (word.strip(" →↓") for word in number.words):
            name = re.sub(r"^pcs", "", key(re.sub(r"(?<=\w) ?\(.*\)", "", word)))
            if moment := re.fullmatch(_MOMENT, word):
                letter = (moment[1] or moment[2]).upper()
                found = found._replace(function=f"A{letter}", family=self._family(moment[3]) or found.family)
            elif function := next((f for f, said in _HEADINGS.items() if re.fullmatch(said, name)), ""):
                found = found._replace(function=function)
            elif level := re.fullmatch(r"\D{0,20}(0\.[5-9]\d*)", word):
                found = found._replace(level=level[1])
            elif re.search("[\u0303~]", word) and parameter_in(re.sub("[\u0303~]", "", word)):
                found = found._replace(function="closest")
            elif family := self._family(word):
                found = found._replace(family=family)
            elif name:
                found = found._replace(is_known=False)
        return found

    def true_families(self) -> list[str]:
        """For cells whose own headings name none. An empty name stands for the harder of the two cases."""
        caption = self._grid.caption
        named = {heading.family for heading in self.headings.values()} - {""}
        said = (
            next(filter(None, map(self._family, self._names_after(caption[cue.end() :]))), "")
            for cue in re.finditer(rf"{_TRUE}|\bA[MV][_ {{]*", caption)
        )
        true = named.pop() if len(named) == 1 else next(filter(None, said), "")
        return [true] if true else [""] * (not re.search(_PCS, caption)) + list(self._pair)

    def _names_after(self, text: str) -> list[str]:
        short = re.findall(r"\b[A-Z]{2,4}\b", text[:40])
        return [*islice(families_in(text[:60], self._context), 1), *short[:1]]

    def methods(self, is_only_pair: bool) -> list[tuple[str, str]]:
        """What an unlabelled number may be, and what a second one in its cell then is."""
        caption, both = self._grid.caption, [("pcs", "pcs_normal"), ("pcs_normal", "pcs")]
        if not re.search(_PCS, " ".join([caption, *self._grid.numbers[0].words])) or not any(
            "n" in number.settings for number in self._grid.numbers
        ):
            return [("n_normal" if re.search(_SIZE, caption) else "", "")]
        if re.search(_OTHER_RULE, caption) or not is_only_pair:
            return []
        said = re.findall(r"(?i)(simulat|monte)|asympt|approx", caption)
        unlabelled = any(not heading.function for heading in self.headings.values())
        return both[not said[0] :][:1] if said else both[: 1 + unlabelled]

    def _member(self, family: str, number: Number, way: int) -> tuple[str, dict[str, str]]:
        """At unit scale. `way` counts through the orders of the settings and the forms of the shape."""
        shapes = [name for name in self._context.known.parameters(family) if name not in ("scale", "loc")]
        idle = {"n", "p"} if self.is_censored else {"n"}
        fixed = self._grid.fixed if len(number.settings.keys() - idle) < len(shapes) else {}
        settings = (fixed | number.settings).items()
        names = {variable(name, self._context.reserved): v for name, v in settings if name not in idle}
        if not names and set(self._pair) <= _SHAPE_FREE:
            return f"{family}(1)" * (not way), {}
        ways = product(permutations(filter(None, names), len(shapes)), _SHAPES.get(family, ["{}"]))
        for order, form in islice(ways, way, way + 1):
            given = ", ".join(f"{own}={form.format(name)}" for own, name in zip(shapes, order, strict=True))
            return f"{family.replace('-', '_')}({given.removeprefix('shape=')})", {n: names[n] for n in order}
        return "", {}

    def _meaning(self, number: Number, function: str, true: str, way: int, share: str) -> Meaning:
        settings, calls, variables = self._grid.fixed | number.settings, list[str](), {}
        if function == "n_normal":
            stated = (re.search(_LEVEL, text) for text in (self._grid.caption, self._context.text))
            variables["level"] = self.headings[number].level or next((m[1] for m in stated if m), "")
        variables |= {"n": settings.get("n", "")} if function in _METHODS else {}
        arguments = "".join(f", {name}" for name in variables) + share
        variables |= {"p": settings.get("p", "")} if share else {}
        for family in [true] if true else self._pair:
            member, shapes = self._member(family, number, way)
            if not (member and all(variables.values()) and (true or function == "n_normal")):
                return Meaning(unchecked=NO_SETTING)
            rival = self._pair[family == self._pair[0]].replace("-", "_")
            calls, variables = [*calls, f"{function}({member}, {rival}{arguments})"], variables | shapes
        return Meaning(calls[0] if true else f"max({', '.join(calls)})", (), variables)

    def _conventions(self, value: str, true: str) -> list[str]:
        """Papers differ in the sign of AM, and in how they write the rival's parameters."""
        if not value.startswith("closest"):
            return [value, f"-{value}"][: 1 + value.startswith("AM")]
        rival, known = self._pair[true == self._pair[0]], self._context.known
        forms = (form for form, _ in known.readings(rival, [""] * len(known.parameters(rival))))
        sources = dict.fromkeys(source for form in forms for source in form.theirs.values())
        return [re.sub(r"\b[a-z]\w*\b(?!\()", rf"{value}.\g<0>", source) for source in sources]

    def _nearest(self, sources: list[str], cells: dict[Number, Meaning]) -> str:
        def gap(source: str) -> float:
            some = list(cells.items())[:: len(cells) // _TRIAL_CELLS + 1]
            pairs = ((n.printed.number or 0, self._evaluate(source, m.variables)) for n, m in some)
            return sum(abs(a - b) / (abs(a) + abs(b)) if abs(b) > 0 else 1 for a, b in pairs)

        return min(sources, key=gap) if sources[1:] else sources[0]

    def _spared(self, cells: dict[Number, Meaning], share: str) -> Iterator[tuple[Number, str]]:
        """The small misses of a column that prove nothing, each with the reason."""
        own, wrong = ", p" * bool(share), {}
        moved = {call.format(own): source.format(own, _AM_UNIT) for call, source in _FROM_ROUNDED.items()}
        for number, (source, _, variables, *_) in cells.items():
            printed, value = number.printed, self._evaluate(source, variables)
            if agrees(printed, value) or ("n_normal" in source and agrees(printed, value + 0.5)):
                continue
            if agrees(printed, value, abs(self._evaluate(source, variables | moved) - value)):
                yield number, _ROUNDED
            else:
                wrong[number] = is_near(printed, value)
        if len(wrong) - 1 > STRAY_SHARE * len(cells):
            yield from ((number, _ONLY_NEAR) for number, near in wrong.items() if near)

    def reading(self, true: str, way: int, share: str, methods: tuple[str, str]) -> Reading | None:
        meanings = dict.fromkeys(self._grid.numbers, Meaning(unchecked=_UNKNOWN))
        columns: dict[tuple[str, ...], dict[Number, Meaning]] = {}
        for number, (function, family, _, is_known) in self.headings.items():
            second = methods[1] if number.place == 1 else ""
            if is_known and (function := second if number.place else function or methods[0]):
                meanings[number] = meaning = self._meaning(number, function, family or true, way, share)
                labels = number.words if function == "closest" else []
                columns.setdefault((meaning.value, family or true, *labels), {})[number] = meaning
        if not (columns := {column: cells for column, cells in columns.items() if column[0]}):
            return None
        reading = Reading(meanings, families=list(self._pair))
        for (value, family, *_), cells in columns.items():
            source = self._nearest(sources := self._conventions(value, family), cells)
            cells = {number: meaning._replace(value=source) for number, meaning in cells.items()}
            spared = {} if value.startswith("pcs(") else dict(self._spared(cells, share))
            meanings |= {n: meaning._replace(unchecked=spared.get(n, "")) for n, meaning in cells.items()}
            reading.conventions = max(reading.conventions, len(sources))
        if any(value.startswith("pcs(") for value, *_ in columns):
            reading.replications, reading.assumed = replications_in(self._grid, self._context)
        reading.assumed.append(
            "the choice is between {} and {}, by the higher likelihood".format(*self._pair)
        )
        return reading


def pair_tables(grid: Grid, context: Context) -> Iterator[Reading]:
    words = grid.text
    is_ours = re.search(r"\bA[MV]|K-?S\b", words) or re.search(f"{_PCS}|{_SIZE[4:]}|asymptotic mean", words)
    if not (is_ours and re.search(_SUBJECT, f"{words} {context.text}")):
        return
    evaluate, readings, pairs = Evaluator(context), list[Reading](), pairs_of(words, context)
    for table in (_Table(grid, pair, context, evaluate) for pair in pairs):
        shares = [", p", ", 1 - p"] if table.is_censored else [""]
        for choice in product(table.true_families(), range(_MOST_WAYS), shares, table.methods(not pairs[1:])):
            if len(readings) < _MOST_READINGS and (one := table.reading(*choice)) and one not in readings:
                readings.append(one)
    yield from readings
