"""Write the JSON schemas for editors, from the models that validate the files: `make schemas`.

The models take every value as text and accept a few short forms, while an editor sees YAML's own types.
So each kind of value is widened here to what a file may hold.
"""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from lifepick.papers.fit_tables import FitTable
from lifepick.papers.schema import Paper
from lifepick.pipeline.config import Config

Schema = dict[str, Any]
_NUMERAL = r"^[-+−]?(\.?inf|[0-9._]+([eE][-+]?[0-9]+)?)$"
_TEXT = ["string", "number", "boolean", "null"]  # an editor takes the word Null for nothing
_ANSWER = {"enum": [True, False, "true", "false", "yes", "no", "on", "off"]}
_BOUNDS = {"ge": "minimum", "le": "maximum"}
_NOTHING = {"type": "null"}
_DATA_SET = {
    "description": "A list of lifetimes, a shipped set or a file, or a block with `file` or with columns.",
    "type": ["array", "string", "object"],
}


class _ForEditors(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def str_schema(self, schema: Any) -> Schema:
        return super().str_schema(schema) | {"type": _TEXT}

    def int_schema(self, schema: Any) -> Schema:
        return super().int_schema(schema) | {"type": ["integer", "string"], "pattern": _NUMERAL}

    def float_schema(self, schema: Any) -> Schema:
        return super().float_schema(schema) | {"type": ["number", "string"], "pattern": _NUMERAL}

    def bool_schema(self, schema: Any) -> Schema:
        return dict(_ANSWER)

    def literal_schema(self, schema: Any) -> Schema:
        values = schema["expected"]
        return {"enum": [*values, *(int(value) for value in values if str(value).isdigit())]}

    def generate_inner(self, schema: Any) -> Schema:
        """Pydantic leaves a bound under its own name if a validator stands before it."""
        return {_BOUNDS.get(key, key): value for key, value in super().generate_inner(schema).items()}

    def function_before_schema(self, schema: Any) -> Schema:
        """A list may be given as its one item, or with commas, or be left empty."""
        strict, name = super().function_before_schema(schema), schema["function"]["function"].__name__
        if name not in ("as_list", "_split_at_commas"):
            return strict
        with_commas = [{"type": "string"}] * (name == "_split_at_commas")
        return {"anyOf": [strict, strict["items"], *with_commas, _NOTHING]}

    def function_wrap_schema(self, schema: Any) -> Schema:
        strict = super().function_wrap_schema(schema)
        if schema["function"]["function"].__name__ != "_any_table":
            return strict
        FitTable.model_rebuild()
        return {"anyOf": [strict, self.generate_inner(FitTable.__pydantic_core_schema__)]}

    def function_plain_schema(self, schema: Any) -> Schema:
        return dict(_DATA_SET)


def _schema(model: type[BaseModel]) -> Schema:
    return {"$schema": _ForEditors.schema_dialect} | model.model_json_schema(schema_generator=_ForEditors)


def schemas() -> dict[str, str]:
    """The text of each file, by its name."""
    config = _schema(Config)
    config["$defs"]["StudyWithAtlas"]["properties"]["atlas"]["anyOf"].append(_ANSWER)
    for block in ("families", "generators"):
        config["properties"][block]["type"] = ["object", "null"]
    # Other keys are for the user's own rules.
    found = {"config": config | {"additionalProperties": True}, "paper": _schema(Paper)}
    return {f"{name}.schema.json": json.dumps(schema, indent=1) + "\n" for name, schema in found.items()}


if __name__ == "__main__":
    for file, text in schemas().items():
        Path(__file__).with_name(file).write_text(text)
