"""The stage that compares families on a data set of the user's own."""

from pathlib import Path

from lifepick.api import compare as api
from lifepick.basics.errors import InputError
from lifepick.basics.files import strict_json, write_whole
from lifepick.pipeline.hashes import file_digest
from lifepick.pipeline.plan import Job
from lifepick.presenting.comparison.page import section


def _check_unchanged(file: Path, checksum: str) -> None:
    if file_digest(file) != checksum:
        raise InputError(f"{file} changed after this run began; start the run again")


def compare(job: Job) -> None:
    data = job.params.data
    _check_unchanged(file := Path(data["file"]), data["checksum"])
    result = api.compare(file, seed=job.params.seed, **data["options"])
    _check_unchanged(file, data["checksum"])
    write_whole(job.output.section, str(section(result)))
    write_whole(job.output.record, strict_json(result))
