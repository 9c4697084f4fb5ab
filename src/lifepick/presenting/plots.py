"""The look of every figure, and saving one so that the same figure gives the same bytes."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's colours, each with its own dashes so that no curve is told by colour alone.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f7f7f", "#000000")
DASHES: tuple[Any, ...] = (
    "-",
    "--",
    "-.",
    ":",
    (0, (5, 1, 1, 1, 1, 1)),
    (0, (8, 2)),
    (0, (2, 2)),
    (0, (1, 3)),
)
_STYLE: Any = {
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES),
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "lines.linewidth": 1.6,
    "svg.hashsalt": "lifepick",
}


@contextmanager
def new_axes(width: float = 5.2, height: float = 3.5) -> Iterator[Axes]:
    """One set of axes. Render it inside the block, where the style holds."""
    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(width, height))
        yield figure.add_axes((0.68 / width, 0.5 / height, 1 - 0.85 / width, 1 - 0.65 / height))


def render(axes: Axes, suffix: str) -> bytes:
    """The figure as svg, pdf or png, with no date in it."""
    undated: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    buffer = io.BytesIO()
    axes.get_figure(root=True).savefig(buffer, format=suffix, metadata=undated.get(suffix), dpi=160)  # type: ignore[union-attr]
    return buffer.getvalue()
