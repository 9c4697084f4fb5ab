"""Reading a YAML file as plain data in which every scalar is text, so that 0.0950 keeps its last digit."""

import codecs
from pathlib import Path
from typing import Any

import yaml

from lifepick.basics.errors import InputError

_MAX_BYTES, _MAX_DEPTH = 2_000_000, 20
_HINTS = {
    "mapping values": "; quote text that holds ': '",
    "cannot start any token": "; indent with spaces, not tabs, and quote text that begins with ` or @",
}
_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def _decoded(raw: bytes, name: str) -> str:
    marks = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
    encoding = next((codec for mark, codec in marks.items() if raw.startswith(mark)), "utf-8-sig")
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise InputError(f"{name}: line {line} is not UTF-8 text; save the file as UTF-8") from None


def _build(event: Any, events: Any, depth: int) -> Any:
    def refuse(at: Any, cause: str) -> yaml.YAMLError:
        return yaml.MarkedYAMLError(problem=cause, problem_mark=at.start_mark)

    if isinstance(event, yaml.AliasEvent) or event.tag:
        raise refuse(event, "YAML tags and aliases are not allowed; quote text that begins with ! or *")
    if depth > _MAX_DEPTH:
        raise refuse(event, "nested too deeply")
    if isinstance(event, yaml.ScalarEvent):
        return event.value
    items: list[Any] = []
    mapping: dict[str, Any] = {}
    while not isinstance(inner := next(events), yaml.CollectionEndEvent):
        item = _build(inner, events, depth + 1)
        if isinstance(event, yaml.SequenceStartEvent):
            items.append(item)
        elif not isinstance(item, str) or item in mapping:
            raise refuse(inner, f"the key {str(item)[:40]!r} is repeated or is not text")
        else:
            mapping[item] = _build(next(events), events, depth + 1)
    return items if isinstance(event, yaml.SequenceStartEvent) else mapping


def read_yaml(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            raw = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(raw) > _MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {_MAX_BYTES:,} bytes")
    try:
        events = yaml.parse(_decoded(raw, str(path)).removesuffix("\x1a"), _Loader)
        documents = [
            _build(next(events), events, 0) for e in events if isinstance(e, yaml.DocumentStartEvent)
        ]
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        hint = next((hint for problem, hint in _HINTS.items() if problem in str(error.problem)), "")
        raise InputError(f"{path}: line {line}: {error.problem}{hint}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not YAML text: {str(error).splitlines()[0]}") from None
    if len(documents) != 1:
        raise InputError(f"{path}: " + ("holds more than one document" if documents else "the file is empty"))
    return documents[0]
