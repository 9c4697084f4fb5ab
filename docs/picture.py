"""Draws the pictures in the README and the guide. Run `make report` first; it needs Graphviz and Chromium."""

import subprocess
import sys
from pathlib import Path

import lifepick
from lifepick.presenting.comparison.page import bound_plot

HERE = Path(__file__).absolute().parent
ROOT = HERE.parent

result = lifepick.compare(ROOT / "examples" / "bearings.csv", require="B1>=5")
(HERE / "bearings.png").write_bytes(bound_plot(result, result, "png"))

one_paper = ["--config", "papers=dey2012", "studies=[]", "datasets=[]"]
graph = subprocess.check_output([sys.executable, "-m", "snakemake", "--rulegraph", *one_paper], cwd=ROOT)
subprocess.run(["dot", "-Tsvg", "-Granksep=0.3", "-o", HERE / "rules.svg"], input=graph, check=True)

browser = ["chromium", "--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1280,1000"]
page = (ROOT / "report" / "index.html").as_uri()
subprocess.run([*browser, f"--screenshot={HERE / 'report.png'}", page], check=True)
