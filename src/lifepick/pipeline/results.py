"""The stage that turns one paper's limits and counts into its tables, figures and verdicts.

They are one job, so that they share one start-up and one evaluation of the paper's definitions.
"""

import math
from collections import defaultdict
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from lifepick.basics.errors import InputError
from lifepick.basics.files import strict_json, write_whole
from lifepick.expressions.values import Estimate, Undefined, as_text
from lifepick.papers.calculus import crossing
from lifepick.papers.engine import Engine
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.uses import prose_uses
from lifepick.pipeline.computing.frozen import thawed
from lifepick.pipeline.computing.store import stored_engine
from lifepick.pipeline.run import RESULTS, Run
from lifepick.presenting.errata import errata_csv
from lifepick.presenting.exhibits import exhibits
from lifepick.presenting.frames import frame_csv
from lifepick.presenting.markup import to_plain

LEVELS = (0.7, 0.8, 0.9, 0.95, 0.99)


def _analyses(recomputation: Recomputation) -> pd.DataFrame:
    """Our value of every number that the paper gives outside its tables."""
    rows = []
    for claim_id, section, claim, use in prose_uses(recomputation.paper):
        if claim.kind == "number":
            try:
                value = recomputation.value(use)
            except InputError:  # the audit says what to mend
                value = "unchecked"
            se = f"{value.se:.3g}" if isinstance(value, Estimate) else ""
            rows.append([claim_id, to_plain(section.where), to_plain(claim.what), as_text(value), se])
    return pd.DataFrame(rows, columns=["id", "where", "what", "value", "se"])


def _cells(engine: Engine) -> pd.DataFrame:
    rows = []
    for cell, tally in engine.tallies.items():
        test = (
            str(cell.true),
            cell.n,
            cell.failures,
            cell.design.until,
            " ".join(map(str, cell.design.removals)),
        )
        rows.append([*test, cell.label, engine.replications, tally.failed, tally.ties, tally.empty])
    test_columns = ["true", "n", "failures", "until", "removals"]
    return pd.DataFrame(
        rows, columns=[*test_columns, "statistic", "replications", "failed_fits", "ties", "no_failures"]
    )


def _units(curve: list[tuple[int, float]], level: float) -> int | None:
    """Where the simulated PCS crosses the level, if the curve brackets it."""
    sizes, shares = np.array(sorted(curve)).reshape(-1, 2).T
    try:
        return math.ceil(crossing(sizes, shares, level)) if curve else None
    except Undefined:
        return None


def _sample_sizes(engine: Engine) -> pd.DataFrame:
    """For complete and Type-II tests."""
    curves: dict[Any, list[Any]] = defaultdict(list)
    for cell, tally in engine.tallies.items():
        if tally.size and cell.design.until == 1 and not cell.design.removals:
            curves[cell.true, cell.pair].append((cell, tally.above()))
    rows = []
    for (true, rival, observed), limit in engine.limits.items():
        if not isinstance(observed, float):
            continue
        cells = curves[true, (true.family, rival)]
        curve = [
            (cell.n, pcs) for cell, pcs in cells if cell.failures == math.floor(cell.n * observed + 1e-9)
        ]
        for level in LEVELS:
            asymptotic = limit.sample_size(level)
            sizes = asymptotic and math.ceil(asymptotic), _units(curve, level)
            rows.append([str(true), rival.name, observed, level, *sizes, limit.obstacle])
    columns = ["true", "rival", "observed", "pcs", "n_asymptotic", "n_simulated", "note"]
    return pd.DataFrame(rows, columns=columns, dtype=object)


def _by_level(sizes: pd.DataFrame) -> Any:
    """For the report: a row for each pair and a column for each level."""
    simulated = sizes.n_simulated.map(" ({})".format, na_action="ignore").fillna("")
    shown = sizes.assign(units=sizes.n_asymptotic.fillna("none").astype(str) + simulated.astype(str))
    wide = shown.pivot_table("units", ["true", "rival", "observed"], "pcs", aggfunc="first", sort=False)
    return wide.to_dict("split")


def _audit(recomputation: Recomputation) -> dict[str, str]:
    from lifepick.audit.run import audit_paper

    audit = asdict(audit_paper(recomputation))
    return {"errata.csv": errata_csv(audit["claims"]), "audit.json": strict_json(audit, None)}


def results(run: Run, name: str) -> None:
    engine = stored_engine(RESULTS / name)
    recomputation, sizes = Recomputation(thawed(run.papers[name]), engine), _sample_sizes(engine)
    record, files = exhibits(recomputation)
    frames = {"sample_sizes": sizes, "analyses": _analyses(recomputation), "simulation": _cells(engine)}
    files |= {f"{stem}.csv": frame_csv(frame) for stem, frame in frames.items()}
    files["exhibits.json"] = strict_json({**record, "sizes": _by_level(sizes) if len(sizes) else None}, None)
    if name in run.audited:
        files |= _audit(recomputation)
    for file, content in files.items():
        write_whole(RESULTS / name / file, content)
