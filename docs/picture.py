"""Draws bearings.png, the picture in the README."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import lifepick
from lifepick.families import FAMILIES
from lifepick.presenting.plots import COLOURS, DASHES

HERE = Path(__file__).parent
lives = np.sort(np.loadtxt(HERE.parent / "examples" / "bearings.csv", skiprows=3))
times = np.linspace(0.5, 200, 400)
figure = Figure(figsize=(9, 2.9), layout="constrained")
survival, hazard = figure.subplots(1, 2)
survival.step([0, *lives], np.linspace(1, 0, len(lives) + 1), "k", where="post", lw=1, label="23 bearings")
for name, fit in lifepick.compare(lives, replications=0).fits.items():
    index, model = list(FAMILIES).index(name), fit.distribution
    style = {"color": COLOURS[index], "linestyle": DASHES[index]}
    survival.plot(times, model.sf(times), label=FAMILIES[name].label, **style)
    hazard.plot(times, model.pdf(times) / model.sf(times), **style)
survival.set(title="Five families fit about equally well", ylabel="Share surviving")
hazard.set(title="and disagree on what happens next", ylabel="Hazard")
survival.legend(frameon=False, fontsize=9)
for axes in (survival, hazard):
    axes.set(xlabel="Millions of revolutions", xlim=(0, 200))
    axes.spines[["top", "right"]].set_visible(False)
figure.savefig(HERE / "bearings.png", dpi=110)
