"""Auditing a paper file that a test writes out."""

import yaml

from lifepick.audit.run import audit_paper
from lifepick.papers.engine import Engine
from lifepick.papers.loading import paper_from
from lifepick.papers.recomputation import Recomputation

HEAD = "format: 1\nid: mine\n"


def with_claims(*claims, more=""):
    return (
        HEAD + more + "sections:\n- id: s\n  where: here\n  claims:\n" + "".join(f"  - {c}\n" for c in claims)
    )


def audit_of(text):
    paper = paper_from(yaml.load(text, yaml.BaseLoader), "mine")
    return audit_paper(Recomputation(paper, Engine(1, 2000)), with_evidence=False)


def rows_of(text):
    """By the last part of each id."""
    return {row.id.partition("/")[2]: row for row in audit_of(text).claims}
