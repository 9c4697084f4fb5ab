"""Draws bearings.png, the picture in the README and the guide."""

from pathlib import Path

import lifepick
from lifepick.presenting.comparison.page import bound_plot

HERE = Path(__file__).parent
result = lifepick.compare(HERE.parent / "examples" / "bearings.csv", require="B1>=5")
(HERE / "bearings.png").write_bytes(bound_plot(result, result, "png"))
