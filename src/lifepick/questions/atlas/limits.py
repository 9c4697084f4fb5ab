"""The large-sample side of the atlas: for one true member and one rival, all that needs no simulation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from lifepick.engine.asymptotics import Limit, limit_against
from lifepick.engine.closest import NotComputable, Unattained, closest_rival
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.questions.atlas.members import log_spread, truths

LEVEL = 0.9  # the PCS for which units are counted


def _typed(member: Distribution) -> str:
    """As `--parameters` takes them."""
    return ",".join(f"{name}={value:.7g}" for name, value in member.parameters.items())


def _limit(true: Distribution, rival: Family, observed: float) -> Limit:
    closest = None
    try:
        closest = closest_rival(true, rival, observed)
        return limit_against(true, closest, observed)
    except NotComputable as error:
        return Limit(closest, math.nan, math.nan, None, str(error))


def _against(true: Distribution, rival: Family, observed: float) -> dict[str, Any]:
    nested = "true in rival" if rival.holds(true.family) else "rival in true" * true.family.holds(rival)
    found = Limit(true, 0.0, 0.0, 0.0) if rival.holds(true.family) else _limit(true, rival, observed)
    closest, units = found.rival, found.sample_size(LEVEL)
    is_member = closest is not None and closest.family is rival and not isinstance(closest, Unattained)
    notes = (found.obstacle, closest.reason if isinstance(closest, Unattained) else None)
    return {
        "rival": rival.name,
        "nested": nested,
        "closest": _typed(closest) if closest and is_member else "",
        "start": closest.values if closest and is_member else None,  # for its fits to the replicates
        "am": found.am,
        "av": found.av,
        "ks": found.ks,
        "b1_ratio": float(closest.quantile(0.01) / true.quantile(0.01)) if closest else None,
        "units_normal": units and math.ceil(units),
        "note": "; ".join(filter(None, notes)),
    }


def pair_limits(
    family: Family, families: Sequence[Family], spreads: Sequence[float], shares: Sequence[float]
) -> Iterator[dict[str, Any]]:
    """A record for each member of `family` and share observed, with a record for each rival inside it."""
    for truth in truths(family, spreads):
        true = truth.member
        for observed in shares:
            yield {
                "true": family.name,
                "spread": truth.spread,
                "true_spread": truth.spread if truth.matched else round(log_spread(true), 4),
                "parameters": _typed(true),
                "values": true.values,
                "observed": observed,
                "rivals": [_against(true, rival, observed) for rival in families if rival is not family],
            }
