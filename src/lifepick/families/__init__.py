"""The eight families, by name. A new family is one file here and one entry below."""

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


def family_named(name: object) -> Family:
    """Case, hyphens and spaces do not matter: "Log-normal" is `lognormal`."""
    key = "".join(letter for letter in str(name).lower() if letter not in "-_ ")
    if key not in FAMILIES:
        raise InputError(f"unknown family {name!r}; the families are {', '.join(FAMILIES)}")
    return FAMILIES[key]


def depends_on_shape(true: Family, rival: Family) -> bool:
    """Whether the shape of `true` changes how it compares with `rival`."""
    return len(true.parameters) > 1 and not (true.log_location_scale and rival.log_location_scale)


def is_nested(first: Family, second: Family) -> bool:
    return first.name in second.contains or second.name in first.contains
