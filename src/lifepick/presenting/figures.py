"""Drawing the figures that a paper file describes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lifepick.expressions.values import central, is_list
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Figure
from lifepick.papers.uses import Use, layer_uses
from lifepick.presenting.markup import to_figure_label
from lifepick.presenting.plots import new_axes, render

_MARKERS = "osD^v<>P"


def _numbers(recomputation: Recomputation, use: Use) -> Any:
    values = recomputation.value(use, lists=True)
    try:
        return np.array(
            [central(value) for value in values] if is_list(values) else central(values), dtype=float
        )
    except (TypeError, ValueError):
        raise recomputation.fault(use, f"must give numbers to draw, not {str(values)[:80]}") from None


def _draw(axes: Axes, kind: str, x: Any, y: Any, label: str) -> None:
    if kind == "histogram":
        heights = np.histogram(y, x)[0] / np.diff(x) / len(y)
        axes.bar(x[:-1], heights, np.diff(x), align="edge", color="#dde1e6", edgecolor="white", label=label)
    elif kind == "steps":
        axes.step(x, y, where="post", color="#333333", linestyle="-", linewidth=1.1, label=label)
    elif kind == "points":
        axes.plot(x, y, marker=_MARKERS[len(axes.lines) % len(_MARKERS)], markersize=3.5, label=label)
    else:
        axes.plot(x, np.broadcast_to(y, x.shape), label=label)


def figure_files(recomputation: Recomputation, figure: Figure, suffixes: Iterable[str]) -> dict[str, bytes]:
    with new_axes() as axes:
        for layer, uses in zip(figure.layers, layer_uses(recomputation.paper, figure), strict=True):
            for repeat, (x_use, y_use) in zip(layer.repeats, uses, strict=True):
                label = layer.label
                for name, value in repeat.items():
                    label = label.replace(f"{{{name}}}", value)
                x, y = _numbers(recomputation, x_use), _numbers(recomputation, y_use)
                try:
                    _draw(axes, layer.drawn[0], x, y, to_figure_label(label))
                except (TypeError, ValueError, IndexError):
                    raise recomputation.fault(
                        y_use, "does not go with the layer's x, point for point"
                    ) from None
        axes.set(
            xlim=figure.x_range,
            xlabel=to_figure_label(figure.x_label),
            ylabel=to_figure_label(figure.y_label),
        )
        if figure.y_range:
            axes.set_ylim(*figure.y_range)
        elif 0 <= axes.dataLim.ymin < 0.25 * axes.dataLim.ymax:
            axes.set_ylim(bottom=0)
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
        return {suffix: render(axes, suffix) for suffix in suffixes}


def figure_exhibits(
    recomputation: Recomputation, suffixes: Sequence[str] = ("svg", "pdf")
) -> tuple[list[dict[str, Any]], dict[str, bytes]]:
    """A record of each figure for the paper's page, and the content of each file by its name."""
    figures = recomputation.paper.figures
    files = {
        f"figure{figure.number}.{suffix}": content
        for figure in figures
        for suffix, content in figure_files(recomputation, figure, suffixes).items()
    }
    return [{"number": figure.number, "caption": figure.caption} for figure in figures], files
