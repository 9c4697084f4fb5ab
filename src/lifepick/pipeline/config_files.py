"""Reading config.yaml and the files that are laid over it.

Snakemake's own reader keeps the last of two equal keys, and takes `yes` for a truth and `01` for 1. Here a
repeated key is an error, and every value stays text until its field says what it is.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from snakemake.common.configfile import load_configfile

from lifepick.basics.errors import InputError
from lifepick.basics.files import project_root

_EXAMPLES = ("example_study", "example_bearings")


class _Loader(yaml.SafeLoader):
    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        tag = super().resolve(kind, value, implicit)
        is_guess = tag.endswith((":bool", ":int", ":float", ":timestamp", ":value"))
        return self.DEFAULT_SCALAR_TAG if is_guess else tag

    def compose_mapping_node(self, anchor: Any) -> Any:
        node, lines = super().compose_mapping_node(anchor), dict[str, int]()
        for key, _ in node.value:
            if (name := str(key.value)) in lines and name != "<<":
                problem = f"the key {name[:40]!r} is repeated; it is also on line {lines[name]}"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[name] = key.start_mark.line + 1
        return node


def read_config(path: Path) -> dict[str, Any]:
    try:
        raw = path.read_bytes()
        is_json = raw.lstrip().startswith(b"{")  # which may be indented with tabs
        settings = yaml.load(raw.expandtabs() if is_json else raw.removesuffix(b"\x1a"), _Loader)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        raise InputError(f"{path}: line {line}: {error.problem}") from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{path}: not YAML text; save the file as UTF-8") from None
    if not isinstance(settings, dict | None):
        raise InputError(f"{path}: keys with values are needed, such as `seed: 1`")
    return load_configfile(path) if settings and "__use_yte__" in settings else settings or {}


def _without_examples(settings: dict[str, Any]) -> dict[str, Any]:
    def own(entries: Any) -> Any:
        if not isinstance(entries, list):
            return entries
        return [
            entry for entry in entries if not (isinstance(entry, dict) and entry.get("name") in _EXAMPLES)
        ]

    return {key: own(value) for key, value in settings.items()}


def _families_in(file: str) -> dict[str, Any]:
    if "families" not in (document := read_config(Path(file))):
        raise InputError(f"{file}: no `families:` block is at its top; docs/families.md shows one")
    return {"families": document["families"]}


def gathered_settings(
    files: Sequence[Path], overrides: Mapping[str, Any], define: Sequence[str] = (), replace: bool = False
) -> dict[str, Any]:
    """config.yaml from here or else as shipped, then each --configfile, then --config, then --define."""
    here = Path("config.yaml")
    settings = {} if replace else read_config(here if here.exists() else project_root() / here)
    if files:
        settings = _without_examples(settings)
    for layer in (*map(read_config, files), overrides, *map(_families_in, define)):
        for key, value in layer.items():
            # A block gains keys, but each is replaced whole: two halves of a family would make no sense.
            is_block = isinstance(value, Mapping) and isinstance(settings.get(key), Mapping)
            settings[key] = {**settings[key], **value} if is_block else value
    return settings
