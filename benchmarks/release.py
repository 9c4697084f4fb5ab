"""The released code, for benchmarks that compare with it side by side."""

import io
import os
import subprocess
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

RELEASE = "86d3e52"
ROOT = Path(__file__).parents[1]


def environment(checkout):
    """Under which a child Python imports lifepick from this checkout, on one thread."""
    threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return {**os.environ, **threads, "PYTHONPATH": str(Path(checkout, "src"))}


@contextmanager
def both_versions():
    """The environments of the release and of this checkout, by name. They share their dependencies."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield {"release": environment(folder), "now": environment(ROOT)}
