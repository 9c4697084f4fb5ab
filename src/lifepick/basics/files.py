"""Where the shipped workflow is, and how results reach the disk."""

import dataclasses
import json
import math
import os
from pathlib import Path
from typing import Any

from lifepick.basics.errors import InputError


def project_root() -> Path:
    """The folder with the Snakefile, workflow/ and report/templates/: in the wheel, or the checkout."""
    package = Path(__file__).parents[1]
    return package / "_bundle" if (package / "_bundle" / "Snakefile").exists() else package.parents[1]


def write_whole(path: str | Path, content: str | bytes) -> None:
    """Write beside the target and rename, so that a kill or a full disk leaves no partial result."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def page_target(
    name: str | Path, kind: str = "report", suffixes: tuple[str, ...] = (".html", ".htm")
) -> Path:
    """Where a page that the user named may be written. Nothing but an earlier page is ever replaced."""
    path = Path(name).resolve()
    if str(name) in ("", "-") or str(name).endswith(("/", os.sep)) or path.is_dir():
        raise InputError(f"the {kind} needs a file name, such as {kind}{suffixes[0]}, not {str(name)!r}")
    if path.exists() and not (path.is_file() and path.suffix.lower() in suffixes):
        raise InputError(
            f"the {kind} would overwrite {name}, which is not an {suffixes[0]} file; choose another name"
        )
    if not (nearest := next(parent for parent in path.parents if parent.exists())).is_dir():
        raise InputError(f"the {kind} cannot go in {nearest}, which is not a folder")
    return path


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        public = (field.name for field in dataclasses.fields(value) if not field.name.startswith("_"))
        return {name: _plain(getattr(value, name)) for name in public}
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def strict_json(value: Any, indent: int | None = 2) -> str:
    """JSON with null for what is not finite. Dataclasses give the fields that have no leading underscore."""
    return json.dumps(_plain(value), indent=indent, allow_nan=False) + "\n"
