"""A user's study, written as a paper that prints nothing, so that it runs through the same rules."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby, product
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, PositiveFloat, model_validator

from lifepick.basics.errors import InputError
from lifepick.basics.fields import LIST, Whole
from lifepick.basics.validation import Strict
from lifepick.engine.stopping import Design, failures_observed, stopping_rule
from lifepick.families import Family, depends_on_shape, family_named
from lifepick.families.distribution import Distribution
from lifepick.papers.fields import FolderName
from lifepick.papers.loading import paper_from
from lifepick.papers.schema import FORMAT, Paper
from lifepick.reading.definitions import Definition, defined_families

_Shares = Annotated[list[Annotated[float, Field(gt=0, le=1)]], Field(min_length=1), *LIST]
_Rivals = str | Annotated[list[str], Field(min_length=1)]


class Study(Strict):
    """The PCS of every pair, at every member and under every test. A single rival is also taken as true."""

    name: FolderName
    pairs: Annotated[list[tuple[str, _Rivals]], Field(min_length=1), *LIST]
    n: Annotated[list[Whole], *LIST] = Field([])
    shapes: Annotated[list[PositiveFloat], *LIST] = Field([])
    members: dict[str, Annotated[list[dict[str, float]], Field(min_length=1), *LIST]] = Field({})
    observed: _Shares = Field([1.0])
    until: _Shares = Field([1.0])
    removals: Annotated[list[list[Whole]], *LIST] = Field([])

    @model_validator(mode="after")
    def _can_be_simulated(self) -> Self:
        if not (self.n or self.removals):
            raise ValueError("n: needed, unless `removals` lists progressive tests")
        for n in self.n:
            failures_observed(n, min(self.observed))
        for scheme in self.removals:
            Design.of(len(scheme) + sum(scheme), stopping_rule(removals=scheme))
        return self

    @property
    def family_names(self) -> list[str]:
        names = [[true, *([rivals] if isinstance(rivals, str) else rivals)] for true, rivals in self.pairs]
        return list(dict.fromkeys(name for group in names for name in group))


class _Truth(NamedTuple):
    """A label, and the true distribution and its rivals as expressions."""

    label: str
    true: str
    rival: str


def _members(
    family: Family, rivals: list[Family], study: Study, named: list[dict[str, float]]
) -> Iterator[Any]:
    """Each member that matters, with the words that tell it from the others."""
    if named:
        for parameters in named:
            words = ", ".join(f"{name} {value:g}" for name, value in parameters.items())
            yield Distribution.named(family, parameters), f", {words}"
    elif not any(depends_on_shape(family, rival) for rival in rivals):
        yield Distribution.standard(family), ""
    elif len(family.parameters) - len(family.default) > 1:
        example = ", ".join(f"{name}: …" for name in family.parameters)
        raise InputError(f"members: needed for {family.name}, as {{{family.name}: [{{{example}}}]}}")
    elif not study.shapes:
        against = ", ".join(rival.name for rival in rivals)
        raise InputError(
            f"shapes: needed, because the PCS of {family.name} against {against} depends on the shape"
        )
    else:
        yield from ((Distribution.standard(family, shape), f", shape {shape:g}") for shape in study.shapes)


def _in_expressions(family: Family) -> str:
    return family.name.replace("-", "_")


def _contests(study: Study, defined: dict[str, Family]) -> Iterator[tuple[str, list[_Truth]]]:
    """For each of `pairs`, its title and its true distributions."""
    members = {family_named(name, defined): given for name, given in study.members.items()}
    unused = set(members)
    for first, others in study.pairs:
        names = [first, others] if isinstance(others, str) else [first, *others]
        families, truths = [family_named(name, defined) for name in names], []
        if repeated := [family.name for family in families if families.count(family) > 1]:
            raise InputError(f"pairs: name two different families, not {repeated[0]} twice")
        for true, *rivals in (families, families[::-1]) if isinstance(others, str) else (families,):
            unused.discard(true)
            listed = ", ".join(map(_in_expressions, rivals))
            for member, words in _members(true, rivals, study, members.get(true, [])):
                written = f"{_in_expressions(true)}({', '.join(map(repr, member.values))})"
                truths.append(_Truth(true.label + words, written, f"[{listed}]" if rivals[1:] else listed))
        yield f"{families[0].label} against {' and '.join(rival.label for rival in families[1:])}", truths
    if unused:
        raise InputError(f"members: {min(family.name for family in unused)} is the true family in no pair")


def _table(study: Study, title: str, truths: list[_Truth], progressive: bool) -> dict[str, Any]:
    items = [
        {"id": f"true{i}", "label": label, "with": {"true": true, "rival": rival}}
        for i, (label, true, rival) in enumerate(truths, 1)
    ]
    rows: list[dict[str, Any]] = [{"label": "True family", "items": items}]
    if progressive:
        rule, title = "removals=removals", f"{title} in progressive tests"
        tests = [
            {
                "id": f"scheme{i}",
                "label": f"$n$ = {len(scheme) + sum(scheme)}, removing {_briefly(scheme)}",
                "with": {"n": str(len(scheme) + sum(scheme)), "removals": _as_list(scheme)},
            }
            for i, scheme in enumerate(study.removals, 1)
        ]
        columns: dict[str, Any] = {"items": tests}
    else:
        rule = "observed"
        rows.append({"name": "observed", "label": "Observed", "values": list(map(repr, study.observed))})
        columns = {"name": "n", "label": "$n$", "values": [str(n) for n in sorted(study.n)]}
    if study.until != [1]:
        rule += ", until=until"
        rows.append({"name": "until", "label": "Until", "values": list(map(repr, study.until))})
    methods = [("MC", "pcs"), ("AS", "pcs_normal")]
    rows.append({"items": [{"id": id, "value": f"{name}(true, rival, n, {rule})"} for id, name in methods]})
    caption = f"PCS for {title}, simulated (MC) and asymptotic (AS)"
    return {"caption": caption, "decimals": 3, "rows": rows, "columns": [columns]}


def _runs(scheme: list[int]) -> list[tuple[int, int]]:
    return [(count, len(list(run))) for count, run in groupby(scheme)]


def _briefly(scheme: list[int]) -> str:
    return ", ".join(f"{count}×{times}" if times > 1 else str(count) for count, times in _runs(scheme))


def _as_list(scheme: list[int]) -> str:
    """By its runs, since an expression has room for a few thousand characters only."""
    if len(scheme) < 500:
        return str(scheme)
    return f"join({', '.join(f'{count} + 0 * seq(1, {times})' for count, times in _runs(scheme))})"


def _figure(study: Study, title: str, truths: list[_Truth], share: float, until: float) -> dict[str, Any]:
    stops = [f"with {100 * share:g}% of the units failing"] if share < 1 or until == 1 else []
    stops += (
        [f"stopping by the time that {100 * until:g}% of the true family has failed"] if until < 1 else []
    )
    rule = f"{share!r}, until={until!r}" if until < 1 else repr(share)
    return {
        "caption": f"Simulated PCS for {title}, {' or '.join(stops)}, by true family",
        "x_label": "Units on test",
        "y_label": "PCS",
        "x_range": [0, 1.05 * max(study.n)],
        "layers": [
            {
                "label": label,
                "x": str(sorted(study.n)),
                "points": f"[pcs({true}, {rival}, n, {rule}) for n in x]",
            }
            for label, true, rival in truths
        ],
    }


def study_paper(study: Study, families: Mapping[str, Definition] | None = None) -> Paper:
    """Of the config's families and generators, only those that the study names go into its paper."""
    source, defined = f"config: studies: {study.name}", defined_families(families, "config")
    try:
        contests = list(_contests(study, defined))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    kinds = [progressive for progressive, given in ((False, study.n), (True, study.removals)) if given]
    rules = list(product(study.observed, study.until)) if study.n else []
    exhibits = {
        "tables": [_table(study, *contest, kind) for contest in contests for kind in kinds],
        "figures": [_figure(study, *contest, *rule) for contest in contests for rule in rules],
    }
    document: dict[str, Any] = {"format": FORMAT, "id": study.name}
    for kind, listed in exhibits.items():
        document[kind] = [{"number": str(number), **one} for number, one in enumerate(listed, 1)]
    names = (family_named(name, defined).name for name in study.family_names)
    used = {part for name in names for part in re.split("[()]", name)}
    return paper_from(document, source, {name: one for name, one in (families or {}).items() if name in used})
