"""Families by name: a user's own, the eight tuned ones, and the catalogue of formulas."""

from collections.abc import Mapping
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


def _spelling(name: object) -> str:
    return "".join(letter for letter in str(name).lower() if letter not in "-_ ")


def family_named(name: object, defined: Mapping[str, Family] | None = None) -> Family:
    """Case, hyphens and spaces do not matter: "Log-normal" is `lognormal`. A user's own name comes first."""
    own, key = dict(defined or {}), _spelling(name)
    if found := own.get(str(name).strip()) or {_spelling(mine): family for mine, family in own.items()}.get(
        key
    ):
        return found
    if key not in FAMILIES and key not in CATALOGUE:
        names = ", ".join(dict.fromkeys((*own, *FAMILIES, *CATALOGUE)))
        raise InputError(f"unknown family {name!r}; the families are {names}, and any that you define")
    return family_from_key(key)


def family_from_key(key: str) -> Family:
    return FAMILIES.get(key) or import_module("lifepick.families.formula.loading").from_key(key)


def depends_on_shape(true: Family, rival: Family) -> bool:
    """Whether the shape of `true` changes how it compares with `rival`."""
    shaped = len(true.parameters) > len(true.default)
    return shaped and not (true.log_location_scale and rival.log_location_scale)


def is_nested(first: Family, second: Family) -> bool:
    return first.holds(second) or second.holds(first)
