"""The atlas as one tidy table: a row for each true member, share observed, rival and n."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lifepick.questions.atlas.limits import LEVEL

MARGIN = 0.05  # the normal approximation is trusted where it is this close to the PCS
_Z = 1.959964  # for an interval of 95%
PAIR = ["true", "spread", "observed", "rival"]
COLUMNS = [
    *("true", "rival", "spread", "observed", "n", "failures", "true_spread", "parameters", "nested"),
    *("closest", "am", "av", "ks", "b1_ratio", "units_normal", "units_simulated", "normal_from"),
    *("pcs", "se", "pcs_normal", "normal_holds", "pcs_aic", "chosen_aic"),
    *("replications", "failed", "ties", "note"),
]


def _normal_holds(table: pd.DataFrame) -> Any:
    """Whether Wilson's interval for the PCS lies inside the margin around the approximation, or outside."""
    centre = (table.won + _Z**2 / 2) / (table.used + _Z**2)
    reach = _Z * np.sqrt(table.used * table.pcs * (1 - table.pcs) + _Z**2 / 4) / (table.used + _Z**2)
    gap = (centre - table.pcs_normal).abs()
    cases = [table.pcs_normal.isna(), gap + reach <= MARGIN, gap - reach > MARGIN]
    return np.select(cases, ["", "yes", "no"], "undecided")


def _along_n(curve: pd.DataFrame) -> pd.Series:
    """For one pair: the n from which the approximation holds, and that at which the PCS reaches LEVEL."""
    onwards = (curve.normal_holds == "yes")[::-1].cummin()[::-1]
    short, units = np.flatnonzero(~(curve.pcs >= LEVEL)), math.nan
    if short.size and short[-1] + 1 < len(curve):
        # As in the approximation, the normal quantile of the PCS is taken to be linear in √n.
        ends = curve.iloc[short[-1] : short[-1] + 2]
        quantiles = special.ndtri(ends.pcs.clip(0.5 / ends.used, 1 - 0.5 / ends.used))
        units = np.ceil(np.interp(special.ndtri(LEVEL), quantiles, np.sqrt(ends.n)) ** 2 - 1e-9)
    return pd.Series({"normal_from": curve.n[onwards].min(), "units_simulated": units})


def atlas_table(rows: list[dict[str, Any]], replications: int) -> pd.DataFrame:
    """Each row has a pair's limits, `n`, `failures` and the counts. Those of a pair are in order of n."""
    table = pd.DataFrame(rows).assign(replications=replications)
    used = table.used.where(table.used > 0)
    is_normal = (table.av > 0) & np.isfinite(table.av)
    table["pcs"], table["pcs_aic"] = table.won / used, table.won_aic / used
    inner = table.pcs.clip(0.5 / used, 1 - 0.5 / used)  # a share of 0 or 1 is not known exactly
    table["se"] = np.sqrt(inner * (1 - inner) / used)
    table["pcs_normal"] = special.ndtr(table.am * np.sqrt(table.n / table.av.where(is_normal)))
    table["chosen_aic"], table["failed"] = table.chosen / replications, replications - table.used
    table["normal_holds"] = _normal_holds(table)
    table = table.join(table.groupby(PAIR, sort=False).apply(_along_n, include_groups=False), on=PAIR)
    return table[COLUMNS]
