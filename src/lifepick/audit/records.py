"""What an audit produces."""

from __future__ import annotations

from dataclasses import dataclass, field

VERDICTS = ("match", "minor", "erratum", "inherited", "undefined", "unreadable", "unchecked")
WRONG = ("erratum", "inherited", "undefined")
STOPPED_SHORT = "a search that stopped short of the maximum"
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
    shown: str = ""  # `computed` for a reader: a number to one more digit than was printed, or a sentence
    note: str = ""  # the rule behind the verdict, with ids
    remark: str = ""  # for the authors: whole sentences, without ids
    correction: str = ""  # the repair that makes a formula right
    explained_by: str = ""
    sources: list[str] = field(default_factory=list)
    finding: str | None = None
    decided: bool = True
    worded: bool = False  # whether `shown` is the sentence that the paper file gives
    recomputed: bool = True  # false if it was checked only against the paper's other numbers
    slack: float = 0.0  # how far the rounding of those can move our value

    def add_note(self, note: str) -> None:
        self.note = "; ".join(filter(None, (self.note, note)))

    def add_remark(self, remark: str) -> None:
        self.remark = f"{self.remark} {remark}".strip()


@dataclass(frozen=True)
class Trial:
    """A suspected slip or a second route, and the claims on which it was tried and agreed."""

    what: str
    tried: int
    agreed: int
    example: str
    nearly: int = 0  # of those that agreed, how many still differ slightly
    tuned: str = ""  # what was chosen to make it fit
    accepted: bool = True
    simulated: bool = False
    claims: tuple[str, ...] = ()  # those on which it was tried


@dataclass(frozen=True)
class Found:
    """The wrong claims that share one root cause."""

    id: str
    title: str
    explanation: str
    consequence: str
    claims: list[str]
    examples: list[str]
    conclusions: list[str]
    slips: list[Trial]
    evidence: list[Trial]
    cause: str
    rank: tuple[int, ...]  # sorts the gravest first
    worded: bool = False  # whether the paper file explains it
    blames: bool = True  # false if its claims conflict, and nothing shows which of them is wrong


@dataclass(frozen=True)
class Question:
    """What could not be reproduced under any confirmed reading."""

    where: str
    text: str  # for the referee: what was tried, and which line of the paper file to edit
    asked: str  # for the authors
    claims: list[str]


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
    small_points: list[Found]  # what is worth saying of differences that are too small for a finding
    assumed: list[str]
    empty_tests: int  # simulated samples with no failure
    faults: list[str]  # what is wrong in the paper file, by its keys
    questions: list[Question]
