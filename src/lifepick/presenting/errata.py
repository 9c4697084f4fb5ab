"""An audit as files: the rows of errata.csv, the JSON of the command, and the letter."""

import re
from typing import Any

from lifepick.audit.records import ERRATA_COLUMNS
from lifepick.basics.csvtext import to_csv
from lifepick.presenting.letter import letter_of
from lifepick.presenting.markup import to_markdown, to_plain


def errata_row(claim: dict[str, Any]) -> dict[str, Any]:
    where = ": ".join(filter(None, (claim["where"], claim["what"])))
    row = {**claim, "where": where}
    return {name: to_plain(row[name]) if name in ("where", "cause") else row[name] for name in ERRATA_COLUMNS}


def errata_csv(claims: list[dict[str, Any]]) -> str:
    return to_csv([ERRATA_COLUMNS, *(list(errata_row(claim).values()) for claim in claims)])


def audit_json(audit: dict[str, Any]) -> dict[str, Any]:
    def without_rank(findings: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [{key: value for key, value in found.items() if key != "rank"} for found in findings]

    findings = {key: without_rank(audit[key]) for key in ("findings", "small_points")}
    return {**audit, **findings, "claims": [errata_row(claim) for claim in audit["claims"]]}


def _for_mail(text: str) -> str:
    """Markdown that reads well unrendered too: simple mathematics as plain text, the rest between dollars."""

    def mathematics(match: re.Match[str]) -> str:
        tex, plain = match[1], to_plain(f"${match[1]}$")
        if plain.startswith("$") or re.search(r"[_^{]|\\(hat|tilde|bar|ln|log|exp|vert|sqrt)", tex):
            return "$" + tex.replace("<", r"\lt ").strip() + "$"
        return to_markdown(plain)

    marked = re.sub(r"(?<!\\)\$`([^`]*)`\$", mathematics, to_markdown(text))
    return marked.replace(" &lt; ", " < ").replace(" &gt; ", " > ")


def letter_page(paper: dict[str, Any]) -> str:
    from lifepick.presenting.pages import fill

    return fill("letter.md", {"markdown": _for_mail, "letter": letter_of}, paper=paper)
