"""Families by name: a user's own, the eight tuned ones, the catalogue, and what generators make."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from importlib import import_module

from lifepick.basics.errors import InputError
from lifepick.families.base import Family
from lifepick.families.tuned.exponential import Exponential
from lifepick.families.tuned.gamma import Gamma
from lifepick.families.tuned.genexp import GenExp
from lifepick.families.tuned.lfr import LinearFailureRate
from lifepick.families.tuned.loglogistic import LogLogistic
from lifepick.families.tuned.lognormal import LogNormal
from lifepick.families.tuned.rayleigh import Rayleigh
from lifepick.families.tuned.weibull import Weibull

FAMILIES: dict[str, Family] = {
    family.name: family
    for family in (
        Weibull(),
        LogNormal(),
        LogLogistic(),
        GenExp(),
        Gamma(),
        LinearFailureRate(),
        Rayleigh(),
        Exponential(),
    )
}


# In formula/catalogue.yaml. They are named here so that nothing is loaded until one is used.
CATALOGUE = (
    *("frechet", "invgauss", "fatiguelife", "gompertz", "lomax"),
    *("burr10", "burr12", "expweibull", "gengamma", "lindley"),
)


# There too, but in the atlas only if they are asked for.
_FURTHER = (
    *("normal", "logistic", "laplace", "gumbel", "halfnormal", "beta", "kumaraswamy"),
    *("pareto", "genpareto", "exponential2", "weibull3"),
)
BUILT_IN = (*FAMILIES, *CATALOGUE, *_FURTHER)
# In formula/generators.yaml.
GENERATORS = (
    *("exponentiated", "exp_generalized", "marshall_olkin", "kumaraswamy_g", "beta_g", "mcdonald_g"),
    *("gamma_g", "weibull_g", "transmuted", "alpha_power", "topp_leone_g", "odd_loglogistic", "poisson_g"),
    *("sine", "inverse", "power", "unit", "unit_ratio"),
)
_COMPOSED = re.compile(r"\s*([^()]+?)\s*\((.+)\)\s*")


class Defined(dict[str, Family]):
    """A user's own families by name, and beside them the keys of the user's own `generators`."""

    def __init__(self) -> None:
        super().__init__()
        self.generators: dict[str, str] = {}

    def __bool__(self) -> bool:
        return bool(len(self) or self.generators)


def _spelling(name: object) -> str:
    return "".join(letter for letter in str(name).lower() if letter not in "-_ ")


def _listed(name: object, names: Iterable[str]) -> str | None:
    exact = str(name).strip()
    return exact if exact in names else {_spelling(known): known for known in names}.get(_spelling(name))


def own_generators(defined: Mapping[str, Family] | None) -> dict[str, str]:
    return defined.generators if isinstance(defined, Defined) else {}


def family_named(name: object, defined: Mapping[str, Family] | None = None) -> Family:
    """Case, hyphens and spaces do not matter: "Log-normal" is `lognormal`. A user's own name comes first."""
    own, generators = dict(defined or {}), own_generators(defined)
    if found := _listed(name, own):
        return own[found]
    if found := _listed(name, BUILT_IN):
        return family_from_key(found)
    call = _COMPOSED.fullmatch(str(name)) if len(str(name)) < 400 else None
    outer = call[1] if call else name
    key = generators[found] if (found := _listed(outer, generators)) else _listed(outer, GENERATORS)
    if call and key:
        return composed_family(key, family_named(call[2], defined))
    if key:
        raise InputError(f"{name} is a generator, and needs a family to work on, as in {name}(weibull)")
    if call:
        names = ", ".join(dict.fromkeys((*generators, *GENERATORS)))
        raise InputError(f"unknown generator {outer!r}; the generators are {names}, and any that you define")
    names = ", ".join(dict.fromkeys((*own, *FAMILIES, *get_close_matches(_spelling(name), BUILT_IN))))
    raise InputError(
        f"unknown family {name!r}; the families are {names}, more in docs/families.md, and your own"
    )


def family_from_key(key: str) -> Family:
    return FAMILIES.get(key) or import_module("lifepick.families.formula.loading").from_key(key)


def composed_family(generator_key: str, baseline: Family) -> Family:
    return import_module("lifepick.families.formula.loading").composed(generator_key, baseline.key)


def depends_on_shape(true: Family, rival: Family) -> bool:
    """Whether the shape of `true` changes how it compares with `rival`."""
    if true.location_and_scale and not rival.location_and_scale:
        return True
    shaped = len(true.parameters) > len(true.default)
    return shaped and not (true.log_location_scale and rival.log_location_scale)


def is_nested(first: Family, second: Family) -> bool:
    return first.holds(second) or second.holds(first)
