"""Filling the Jinja templates in report/templates."""

import base64
from typing import Any

import jinja2

from lifepick.basics.files import project_root


def svg_address(svg: bytes | str) -> str:
    """For the `src` of an image, which keeps the page one file and the picture's contents inert."""
    return (
        "data:image/svg+xml;base64,"
        + base64.b64encode(svg.encode() if isinstance(svg, str) else svg).decode()
    )


def fill(template: str, filters: dict[str, Any] | None = None, **values: Any) -> str:
    """HTML templates escape every value; a missing value is an error."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(project_root() / "report" / "templates"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update({"svg_address": svg_address, **(filters or {})})
    return environment.get_template(template).render(**values)
