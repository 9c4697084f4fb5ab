"""Receipts, which tie a job's results to the params and input files that they were made from.

Snakemake keeps such records too, but in .snakemake/, and it cannot tell that a result was replaced. A
receipt lies in results/ and has each file's hash, so it holds wherever the results came from.
"""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from lifepick.basics.files import write_whole
from lifepick.pipeline.hashes import digest, file_digest


def _place(outputs: Sequence[str]) -> Path:
    prefix = re.match(r"(.*/)?(?=(results|report)/)", first := str(outputs[0]))  # a module's, if it has one
    return Path(prefix[0] if prefix else "", "results/.stamps", f"{digest(first)}.json")


def hashes_of(files: Iterable[str]) -> dict[str, str | None]:
    return {str(file): file_digest(file) for file in files}


def write(outputs: Sequence[str], params: dict[str, Any], inputs: dict[str, Any], shards: list[str]) -> None:
    """Shards are deleted once they are merged, so they are listed and not hashed."""
    receipt = {"params": digest(params), "files": inputs | hashes_of(outputs), "shards": shards}
    write_whole(_place(outputs), json.dumps(receipt, indent=0))


def valid(outputs: Sequence[str], params: dict[str, Any]) -> dict[str, Any] | None:
    """The receipt of these results, if they were made with these params from the files that are here now."""
    try:
        receipt = json.loads(_place(outputs).read_bytes())
    except (OSError, ValueError):
        return None
    is_valid = receipt["params"] == digest(params) and receipt["files"] == hashes_of(receipt["files"])
    return receipt if is_valid else None
