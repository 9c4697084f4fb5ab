"""What an audit produces."""

from __future__ import annotations

from dataclasses import dataclass, field

VERDICTS = ("match", "minor", "erratum", "inherited", "undefined", "unreadable", "unchecked")
WRONG = ("erratum", "inherited", "undefined")
ERRATA_COLUMNS = (
    *("paper", "id", "where", "kind", "printed", "computed", "se"),
    *("verdict", "changes_conclusion", "cause"),
)


@dataclass
class Row:
    """One claim. Its first fields are the columns of errata.csv."""

    paper: str
    id: str
    where: str
    kind: str
    printed: str
    computed: str
    se: float | None
    verdict: str
    changes_conclusion: bool = False
    cause: str = ""
    what: str = ""
    shown: str = ""  # `computed`, to a digit or two more than was printed
    note: str = ""
    explained_by: str = ""
    sources: list[str] = field(default_factory=list)
    finding: str | None = None
    decided: bool = True

    def add_note(self, note: str) -> None:
        self.note = f"{self.note}; {note}" if self.note else note


@dataclass(frozen=True)
class Trial:
    """A suspected slip or a second route, and the claims on which it was tried and agreed."""

    what: str
    tried: int
    agreed: int
    example: str


@dataclass(frozen=True)
class Found:
    """The wrong claims that share one root cause."""

    id: str
    title: str
    explanation: str
    claims: list[str]
    examples: list[str]
    conclusions: list[str]
    slips: list[Trial]
    evidence: list[Trial]
    cause: str
    rank: tuple[int, ...]  # sorts the gravest first


@dataclass(frozen=True)
class Audit:
    paper: str
    version: str
    seed: int
    replications: int
    simulated_claims: int
    critical_z: float
    rules: dict[str, float]
    counts: dict[str, int]
    undecided: int
    failed_fits: int
    claims: list[Row]
    findings: list[Found]
