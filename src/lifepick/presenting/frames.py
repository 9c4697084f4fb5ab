"""A table of results as the text of a CSV file."""

import pandas as pd

from lifepick.basics.csvtext import defused


def frame_csv(frame: pd.DataFrame, digits: int | None = None) -> str:
    """Missing values are left empty, and no text can act as a spreadsheet's formula."""

    def cell(value: object) -> str:
        return f"{value:.{digits}g}" if digits and isinstance(value, float) else defused(value)

    safe = frame.astype(object).map(cell, na_action="ignore").rename(columns=defused)
    return safe.to_csv(index=False, lineterminator="\n")
