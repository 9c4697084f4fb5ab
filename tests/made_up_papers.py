"""Papers made from correct values, with fresh sampling noise, and slips to plant in them.

The "authors" simulate with raw values and numpy's quantiles, so they share no tally with the checker.
"""

import copy
from collections import Counter

import numpy as np

from lifepick.audit.run import audit_paper
from lifepick.engine.order_statistics import quantile_scores
from lifepick.engine.simulation import Cell, blocks
from lifepick.engine.tally import Tally
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution
from lifepick.papers.engine import Engine
from lifepick.papers.loading import paper_from
from lifepick.papers.recomputation import Recomputation

SIZES = [8, 12, 16, 20]
SHARES = [1, 0.75, 0.5]
LEVELS = [0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999]
SHAPES = [0.5, 0.7, 1.5, 2, 3]
EXACT = ["AM(d, gamma)", "AV(d, gamma)", "closest(d, gamma).shape", "ks(d, gamma)"]
NULL, ALTERNATIVE = Distribution(FAMILIES["lfr"], (0.5, 1.0)), Distribution.standard(FAMILIES["rayleigh"])
SCORES = "quantile_scores(lfr(0.5, 1), n)"


def _axis(name, values):
    return [{"name": name, "values": [str(value) for value in values]}]


def _table(number, rows, columns, value=None):
    return {"number": str(number), "rows": rows, "columns": columns, **({"value": value} if value else {})}


TABLES = [
    _table(1, _axis("p", SHARES), _axis("n", SIZES), "pcs(weibull(1), lognormal, n, p)"),
    _table(
        2,
        _axis("n", SIZES),
        _axis("P", LEVELS),
        f"percentile(simulate_correlation(lfr(0.5, 1), {SCORES}), P)",
    ),
    _table(
        3,
        _axis("level", [0.9, 0.95]),
        _axis("n", SIZES),
        f"above(simulate_correlation(rayleigh(1), {SCORES}), "
        f"percentile(simulate_correlation(lfr(0.5, 1), {SCORES}), level))",
    ),
    _table(
        4,
        _axis("k", SHAPES),
        [
            {
                "items": [
                    {"id": f"q{i}", "with": {"d": "weibull(k)"}, "value": value}
                    for i, value in enumerate(EXACT)
                ]
            }
        ],
    ),
]


def _is_alarm(cell):
    """A claim that our replications were too few to decide is none."""
    return cell.verdict not in ("match", "unchecked") or (cell.verdict == "unchecked" and cell.decided)


class Workshop:
    """Holds a large pool of each statistic. Every run, theirs or ours, resamples it afresh."""

    def __init__(self, pool, seed):
        self.rng = np.random.default_rng(seed)
        weibull, lognormal = FAMILIES["weibull"], FAMILIES["lognormal"]
        true = Distribution.standard(weibull)
        self.ratios = [[Cell.ratio(true, weibull, lognormal, n, p) for n in SIZES] for p in SHARES]
        self.nulls, self.alternatives = (
            [Cell.correlation(d, quantile_scores(NULL, n)) for n in SIZES] for d in (NULL, ALTERNATIVE)
        )
        cells = [*(cell for row in self.ratios for cell in row), *self.nulls, *self.alternatives]
        self.pools = {cell: np.concatenate(list(blocks(cell, seed, pool))) for cell in cells}
        self.engine = Engine(seed, 0)
        paper = paper_from({"format": "1", "id": "made", "tables": TABLES}, "made")
        self.exact = Recomputation(paper, self.engine).grid(paper.tables[3]).values

    def _run(self, cell, replications):
        return self.rng.choice(self.pools[cell], replications)

    def manuscript(self, replications):
        """The printed text of each table, as rows of entries."""
        nulls = [1 - self._run(cell, replications) for cell in self.nulls]
        alternatives = [1 - self._run(cell, replications) for cell in self.alternatives]
        return [
            [[f"{np.mean(self._run(cell, replications) > 0):.3f}" for cell in row] for row in self.ratios],
            [[f"{value:.5f}" for value in np.quantile(null, LEVELS)] for null in nulls],
            [
                [
                    f"{np.mean(a > np.quantile(null, level)):.4f}"
                    for a, null in zip(alternatives, nulls, strict=True)
                ]
                for level in (0.9, 0.95)
            ],
            [[f"{value:.4f}" for value in row] for row in self.exact],
        ]

    def simulate_afresh(self, replications):
        self.engine.replications = replications
        self.engine.tallies = {cell: Tally.of(self._run(cell, replications)) for cell in self.pools}

    def verdicts(self, manuscript, replications):
        """The audit's rows, by table, row and column."""
        tables = [
            {**table, "printed": "\n".join(map(" ".join, rows))}
            for table, rows in zip(TABLES, manuscript, strict=True)
        ]
        paper = paper_from(
            {"format": "1", "id": "made", "replications": replications, "tables": tables}, "made"
        )
        rows = iter(audit_paper(Recomputation(paper, self.engine), with_evidence=False).claims)
        return [[[next(rows) for _ in row] for row in table] for table in manuscript]

    def false_alarms(self, papers, theirs, ours):
        """For each of these correct papers, whether any value is found to differ."""
        alarms = []
        for _ in range(papers):
            self.simulate_afresh(ours)
            tables = self.verdicts(self.manuscript(theirs), theirs)
            alarms.append(any(_is_alarm(cell) for table in tables for row in table for cell in row))
        return np.array(alarms)

    def planted(self, papers, theirs, ours):
        """Counts of slips planted, caught (not a match) and called wrong, by slip and kind of quantity."""
        counts = Counter()
        for _ in range(papers):
            self.simulate_afresh(ours)
            correct = self.manuscript(theirs)
            for slip in SLIPS:
                wrong, places = copy.deepcopy(correct), []
                for t, table in enumerate(correct):
                    i, j = self.rng.integers(len(table)), self.rng.integers(len(table[0]))
                    wrong[t][i] = SLIPS[slip](table, i, j, self.rng)
                    places.append((t, i, [k for k, text in enumerate(wrong[t][i]) if text != table[i][k]]))
                tables = self.verdicts(wrong, theirs)
                for t, i, changed in places:
                    verdicts = {tables[t][i][k].verdict for k in changed}
                    key = slip, "exact" if t == 3 else "simulated"
                    counts[*key, "planted"] += bool(changed)
                    counts[*key, "caught"] += bool(verdicts - {"match"})
                    counts[*key, "wrong"] += "erratum" in verdicts
        return counts


def _in_one_cell(change):
    return lambda table, i, j, rng: [change(text, rng) if k == j else text for k, text in enumerate(table[i])]


def _swapped(text, rng):
    pairs = [k for k in range(text.index(".") + 1, len(text) - 1) if text[k] != text[k + 1]]
    k = rng.choice(pairs) if pairs else None
    return text if k is None else text[:k] + text[k + 1] + text[k] + text[k + 2 :]


SLIPS = {
    "sign": _in_one_cell(lambda text, rng: "-" + text),
    "swapped digits": _in_one_cell(_swapped),
    "shifted row": lambda table, i, j, rng: list(table[i - 1 if i else 1]),
    "reciprocal": _in_one_cell(lambda text, rng: f"{1 / float(text):.{len(text.partition('.')[2])}f}"),
}
