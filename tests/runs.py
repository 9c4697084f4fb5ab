"""A copy of the project in which a test may run and edit the workflow."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


class Project:
    def __init__(self, folder):
        self.folder = folder
        for name in ("src", "workflow", "profiles", "report/templates", "examples"):
            shutil.copytree(ROOT / name, folder / name)
        for name in ("Snakefile", "config.yaml"):
            shutil.copy(ROOT / name, folder)
        path = os.pathsep.join(map(str, (folder / "src", ROOT / "tests" / "plugins")))
        self.where = {"cwd": folder, "env": {**os.environ, "PYTHONPATH": path}, "text": True}

    def command(self, *arguments, cores=2):
        return [sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments]

    def attempt(self, *arguments, cores=2):
        command = self.command(*arguments, cores=cores)
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **self.where)

    def run(self, *arguments, cores=2):
        """The names of the rules that ran, or that would in a dry run."""
        done = self.attempt("--printshellcmds", *arguments, cores=cores)
        assert done.returncode == 0, done.stdout + "".join(
            map(Path.read_text, self.folder.glob("results/logs/**/*.log"))
        )
        self.said = done.stdout
        return set(re.findall(r"^(?:local)?rule ([\w.]+):", done.stdout, flags=re.MULTILINE))

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        (self.folder / name).write_text(text.replace(old, new))

    def forget(self):
        shutil.rmtree(self.folder / ".snakemake", ignore_errors=True)

    def files(self):
        """When each result was last written."""
        return {name: (self.folder / name).stat().st_mtime_ns for name in self.results()}

    def read(self, name):
        return (self.folder / name).read_text()

    def results(self):
        files = [
            *self.folder.glob("results/*.*"),
            *self.folder.glob("results/*/*.*"),
            self.folder / "report/index.html",
        ]
        kept = (path for path in files if path.is_file() and path.parent.name not in ("logs", ".stamps"))
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in kept}
