"""What made a run: settings, versions and commit."""

import json
import platform
import subprocess
from importlib.metadata import distribution, version
from typing import Any

from lifepick.basics.files import project_root


def commit() -> str:
    root = project_root()
    if not (root / ".git").exists():
        origin = json.loads(distribution("lifepick").read_text("direct_url.json") or "{}")
        return origin.get("vcs_info", {}).get("commit_id", "none (not run from a git checkout)")

    def git(*arguments: str) -> str:
        command = ["git", "--no-optional-locks", "-C", str(root), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    try:
        edited = git("status", "--porcelain", "--untracked-files=no", "--", ".", ":!docs/errata.md")
        return git("rev-parse", "HEAD") + (" with uncommitted changes" if edited else "")
    except (OSError, subprocess.CalledProcessError):
        return "unknown (git did not answer)"


def provenance(seed: int, replications: int) -> dict[str, Any]:
    packages = ("lifepick", "numpy", "scipy", "matplotlib", "snakemake")
    versions = {"Python": platform.python_version(), **{name: version(name) for name in packages}}
    return {"format": 1, "seed": seed, "replications": replications, "commit": commit(), "versions": versions}
