"""Every expression in a paper, with the variables that it sees and the field that it came from."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from lifepick.expressions.language import free_names, signature
from lifepick.families import own_generators
from lifepick.papers.datasets import fingerprint
from lifepick.papers.schema import Claim, Figure, Paper, Rerun, Section
from lifepick.papers.tables import Place, Table
from lifepick.papers.vocabulary import LIMITING, SIMULATING


class Use(NamedTuple):
    field: str
    expression: str
    bindings: dict[str, str]
    overrides: dict[str, str] = {}  # noqa: RUF012 - never changed
    ours: bool = True  # false for what only the audit evaluates, which may read printed values

    @property
    def is_slip(self) -> bool:
        """The audit simulates these itself, in a short run."""
        return ".slips[" in self.field

    def rerun(self, how: Rerun, field: str) -> "Use":
        """The same use under other definitions. One that names a local variable replaces that."""
        local = {signature(key)[0] for key in self.bindings}
        near = {key: source for key, source in how.define.items() if signature(key)[0] in local}
        far = {key: source for key, source in how.define.items() if key not in near}
        return Use(field, how.value or self.expression, {**self.bindings, **near}, far, ours=False)


def covered(claim_id: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(claim_id, pattern) for pattern in patterns)


def _cell_field(paper: Paper, table: Table, place: Place, name: str) -> str:
    index = [other.number for other in paper.tables].index(table.number)
    key = f".fits[{place.row}]" if table._fits else place.keys[name]
    return f"tables[{index}]{key} (at {place.id})"


def cell_uses(paper: Paper, table: Table) -> Iterator[tuple[str, Use]]:
    for place in table.places():
        yield place.id, Use(_cell_field(paper, table, place, "value"), place.value, place.bindings)


def cell_siblings(paper: Paper, table: Table, place: Place) -> tuple[list[Use], Use | None]:
    """A cell's other readings, and how it follows from printed numbers."""
    also = [Use(_cell_field(paper, table, place, "also"), source, place.bindings) for source in place.also]
    if not place.follows:
        return also, None
    return also, Use(_cell_field(paper, table, place, "follows"), place.follows, place.bindings, ours=False)


def prose_siblings(claim: Claim, use: Use) -> tuple[list[Use], Use | None]:
    also = [sibling(use, "also", source, ours=True) for source in claim.also]
    return also, sibling(use, "follows", claim.follows) if claim.follows else None


def prose_uses(paper: Paper) -> Iterator[tuple[str, Section, Claim, Use]]:
    """Each claim outside the tables, with its value or, for a conclusion, its predicate."""
    for i, section in enumerate(paper.sections):
        for j, claim in enumerate(section.claims):
            field = f"sections[{i}].claims[{j}].{'holds' if claim.holds else 'value'}"
            bindings = {**section.bindings, **claim.bindings, **claim.at[0]}
            yield (
                f"{section.id}/{claim.id}",
                section,
                claim,
                Use(field, claim.expression, bindings),
            )


def sibling(use: Use, name: str, expression: str, ours: bool = False) -> Use:
    """Another expression of the same claim."""
    owner, _, last = use.field.partition(" ")[0].rpartition(".")
    return use._replace(
        field=use.field.replace(f"{owner}.{last}", f"{owner}.{name}"), expression=expression, ours=ours
    )


def layer_uses(paper: Paper, figure: Figure) -> Iterator[list[tuple[Use, Use]]]:
    """For each layer, the x and y of each of its repeats."""
    index = [other.number for other in paper.figures].index(figure.number)
    low, high = figure.x_range
    grid = f"{low!r} + {high - low!r} * seq(0, 400) / 400"
    for j, layer in enumerate(figure.layers):
        kind, expression = layer.drawn
        field = f"figures[{index}].layers[{j}]"
        x = layer.x or (f"{low!r} + {high - low!r} * seq(0, 10) / 10" if kind == "histogram" else grid)
        yield [
            (Use(f"{field}.x", x, repeat), Use(f"{field}.{kind}", expression, {**repeat, "x": x}))
            for repeat in layer.repeats
        ]


def all_uses(paper: Paper) -> Iterator[Use]:
    claims: dict[str, Use] = {}
    for table in paper.tables:
        for place, (claim_id, use) in zip(table.places(), cell_uses(paper, table), strict=True):
            claims[claim_id] = use
            also, follows = cell_siblings(paper, table, place)
            yield from filter(None, (*also, follows))
    for claim_id, _, claim, use in prose_uses(paper):
        claims[claim_id] = use
        if claim.holds and claim.value:
            yield sibling(use, "value", claim.value, ours=True)
        yield from prose_siblings(claim, use)[0]
        for point in claim.at[1:]:
            yield use._replace(bindings={**use.bindings, **point})
        for name in ("follows", "as_printed", "corrected"):
            if expression := getattr(claim, name):
                yield from (
                    sibling(use._replace(bindings={**use.bindings, **p}), name, expression) for p in claim.at
                )
    yield from claims.values()
    for figure in paper.figures:
        for layer in layer_uses(paper, figure):
            yield from (use for pair in layer for use in pair)
    for i, finding in enumerate(paper.findings):
        for group in ("slips", "evidence"):
            for j, rerun in enumerate(getattr(finding, group)):
                for claim_id, use in claims.items():
                    if covered(claim_id, finding.covers) and covered(claim_id, rerun.covers):
                        yield use.rerun(rerun, f"findings[{i}].{group}[{j}] (at {claim_id})")


def reach(paper: Paper, use: Use) -> dict[str, str | None]:
    """Each name on which a use depends, with its definition if the paper gives one."""
    definitions: dict[str, list[tuple[str, str]]] = {}
    for key, source in (*paper.define.items(), *use.overrides.items(), *use.bindings.items()):
        definitions.setdefault(signature(key)[0], []).append((key, source))
    keys = own_generators(paper._families) | {name: family.key for name, family in paper._families.items()}
    keys = {name.replace("-", "_"): key for name, key in keys.items()}
    found: dict[str, str | None] = {}
    waiting = list(free_names(use.expression))
    while waiting:
        if (name := waiting.pop()) not in found:
            own = definitions.get(name, [])
            data = fingerprint(paper.data[name]) if name in paper.data else None
            family = keys.get(name)
            found[name] = repr((own, data, family)) if own or data or family else None
            waiting += [inner for _, source in own for inner in free_names(source)]
    return found


def built_in(paper: Paper, use: Use) -> set[str]:
    """The names of the language on which a use depends. A name that the paper defines is not among them."""
    return {name for name, definition in reach(paper, use).items() if definition is None}


def costly_uses(paper: Paper) -> Iterator[tuple[Use, dict[str, str | None]]]:
    """The expressions that need a simulation, and those of our own that need a limit, with their reach.

    A figure finds its own limits, so that an edit to it reruns nothing else.
    """
    for use in all_uses(paper):
        if not use.is_slip:  # the audit simulates those itself, and only if it has to
            shares_limits = use.ours and not use.field.startswith("figures[")
            names, costly = reach(paper, use), SIMULATING | LIMITING if shares_limits else SIMULATING
            if any(name in costly and definition is None for name, definition in names.items()):
                yield use, names
