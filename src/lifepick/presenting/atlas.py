"""The atlas as one page of heat maps, filled from its table."""

from typing import Any

import pandas as pd

from lifepick.presenting.pages import fill

_PAIR = ["true", "rival", "spread", "observed"]
_OF_A_PAIR = [
    *("true_spread", "parameters", "nested", "closest", "am", "av", "b1_ratio"),
    *("units_normal", "units_simulated", "normal_from", "note"),
]
_BY_N = ["pcs", "se", "pcs_normal", "normal_holds", "pcs_aic", "chosen_aic", "failed"]


def _brief(value: Any) -> Any:
    """JSON has no infinity, and the page has no use for more digits."""
    if pd.isna(value):
        return None
    return "inf" if value == float("inf") else float(f"{value:.4g}") if isinstance(value, float) else value


def atlas_page(table: pd.DataFrame, labels: dict[str, str], **about: Any) -> str:
    """`labels` names the families in order. `about` has the title, seed, margin and file of the table."""
    pairs: dict[tuple[Any, ...], dict[str, Any]] = {}
    for row in table.to_dict("records"):
        key = tuple(row[name] for name in _PAIR)
        if key not in pairs:
            pairs[key] = dict(zip(_PAIR, key, strict=True)) | {name: _brief(row[name]) for name in _OF_A_PAIR}
        for name in _BY_N:
            pairs[key].setdefault(name, []).append(_brief(row[name]))
    axes = {name: table[name].drop_duplicates().tolist() for name in ("observed", "n")}
    sizes = {typed.count("=") for typed in table.parameters}  # the numbers of parameters
    return fill(
        "atlas.html",
        atlas={
            "families": list(labels.items()),
            **axes,
            "pairs": list(pairs.values()),
            "by_aic": len(sizes) > 1,
        },
        spreads=sorted(set(table.spread)),
        replications=int(table.replications.iloc[0]),
        failed=int(table.failed.sum()),
        fits=int(table.replications.sum()),
        **about,
    )
