"""The rows of errata.csv."""

from typing import Any

from lifepick.audit.records import ERRATA_COLUMNS
from lifepick.basics.csvtext import to_csv
from lifepick.presenting.markup import to_plain


def errata_row(claim: dict[str, Any]) -> dict[str, Any]:
    where = ": ".join(filter(None, (claim["where"], claim["what"])))
    row = {**claim, "where": where}
    return {name: to_plain(row[name]) if name in ("where", "cause") else row[name] for name in ERRATA_COLUMNS}


def errata_csv(claims: list[dict[str, Any]]) -> str:
    return to_csv([ERRATA_COLUMNS, *(list(errata_row(claim).values()) for claim in claims)])
