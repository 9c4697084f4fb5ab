"""The three lists of dependencies agree, and a built wheel works away from the checkout."""

import html
import json
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import requires
from pathlib import Path
from types import SimpleNamespace

import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LOCK = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
PINS = {
    pin.name: next(iter(pin.specifier)).version for pin in LOCK if not pin.marker or pin.marker.evaluate()
}


def test_the_conda_environment_lists_the_projects_dependencies():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert python == "python" + PROJECT["requires-python"]
    assert pip["pip"] == ["--constraint requirements.lock", *PROJECT["dependencies"], "--editable ."]


def test_make_takes_just_the_pythons_that_the_project_names():
    suitable = re.search(r"SUITABLE := import sys; (.*)", (ROOT / "Makefile").read_text())[1]
    for minor in range(9, 16):
        python = SimpleNamespace(version_info=(3, minor, 0), exit=bool)
        is_refused = eval(suitable, {"sys": python})
        assert is_refused != (f"3.{minor}" in SpecifierSet(PROJECT["requires-python"]))
        assert is_refused == (minor not in (11, 12, 13))  # those for which the lock has every wheel


def test_make_report_installs_no_tool_for_development():
    command = ["make", "--dry-run", "--always-make", "report"]
    steps = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines()
    (install,) = (step for step in steps if "pip install" in step)
    assert install.endswith("--constraint requirements.lock --editable '.[slurm]'")


def test_the_lock_satisfies_the_project_and_itself():
    extras = [line for lines in PROJECT["optional-dependencies"].values() for line in lines]
    indirect = [line for name in PINS for line in requires(name) or ()]
    for requirement in map(Requirement, [*PROJECT["dependencies"], *extras, *indirect]):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            pinned = PINS[canonicalize_name(requirement.name)]
            assert requirement.specifier.contains(pinned, prereleases=True), f"{requirement}: run `make lock`"
    assert not any(pin.url for pin in LOCK)


def test_the_wheel_reproduces_a_paper_in_any_folder_and_snakemake_reports_it(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (work := tmp_path / "work").mkdir()
    for module in ("random", "json", "numpy"):
        (work / f"{module}.py").write_text(f"raise SystemExit('the working folder\\'s {module}.py ran')")
    caption = "{{ 6 * 7 }} *as* `typed` <b>"
    paper = (ROOT / "examples/paper.yaml").read_text().replace("Weibull data", repr(caption))
    figure = "{number: 1, caption: A density, x_range: [0, 3], layers: [{line: 'pdf(weibull(2), x)'}]}"
    (work / "paper.yaml").write_text(f"{paper}figures: [{figure}]")
    settings = ["--config", "replications=200", "papers=paper.yaml", "studies=[]"]
    for arguments in (settings, ["--report", "all.zip", *settings]):
        done = subprocess.run(
            [sys.executable, "-m", "lifepick", "reproduce", "--cores", "1", *arguments],
            cwd=work,
            env={**os.environ, "PYTHONPATH": str(tmp_path / "site")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
    archive = zipfile.ZipFile(work / "all.zip")
    assert {"table1.html", "figure1.svg", "index.html"} <= {Path(name).name for name in archive.namelist()}
    captions = re.findall(r'"caption": ("(?:[^"\\]|\\.)*")', archive.read("all/report.html").decode())
    texts = {html.unescape(re.sub("<.*?>", "", json.loads(text))).strip() for text in captions}
    assert {f"Table 1. {caption}", "Figure 1. A density"} <= texts
    assert (tmp_path / "site/snakemake_logger_plugin_lifepick").is_dir()
    page = (work / "report" / "index.html").read_text()
    assert "not run from a git checkout" in page
    assert "example_bearings" in page
    assert {"papers", "data", "profiles", "schemas"} <= {
        path.name for path in (tmp_path / "site").glob("*/_bundle/workflow/*")
    }
    assert "workflow specific profile" in done.stderr
    assert (work / "docs" / "errata.md").exists()
