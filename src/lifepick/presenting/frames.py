"""A table of results as the text of a CSV file."""

import pandas as pd

from lifepick.basics.csvtext import defused


def frame_csv(frame: pd.DataFrame) -> str:
    """Missing values are left empty, and no text can act as a spreadsheet's formula."""
    safe = frame.astype(object).map(defused, na_action="ignore").rename(columns=defused)
    return safe.to_csv(index=False, lineterminator="\n")
