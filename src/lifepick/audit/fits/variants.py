"""When the fits to one data set are off together, the authors may have had another version of the data."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lifepick.audit.claims import Examination, Subject, Topic
from lifepick.audit.fits.judging import SAME_LOGLIK, gives
from lifepick.audit.fits.printed import PrintedFit, consensus
from lifepick.audit.records import WRONG, Trial
from lifepick.data.lifedata import LifeData
from lifepick.engine.fitting import NoMaximum
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.arguments import Observed
from lifepick.papers.datasets import simplest
from lifepick.papers.recomputation import Recomputation

_MOST_VALUES = 500  # distinct times; among more, some change would fit by chance
_VERIFIED = 6  # candidates that are refitted in full


class _Change(NamedTuple):
    old: float
    new: float | None  # None if the value is left out

    def __str__(self) -> str:
        return (
            f"{self.old:.10g} left out"
            if self.new is None
            else f"{self.new:.10g} in place of {self.old:.10g}"
        )

    @property
    def keystrokes(self) -> int:
        """How many digits differ. Two that are swapped count as one."""
        old, new = (f"{value:020.6f}" for value in (self.old, self.new or self.old))
        return 1 if sorted(old) == sorted(new) else sum(a != b for a, b in zip(old, new, strict=True))

    def of(self, data: LifeData) -> LifeData:
        rows = np.repeat(np.arange(len(data.count)), data.count.astype(int))
        lower, upper = data.lower[rows], data.upper[rows]
        changed = np.arange(len(rows)) == np.argmax((lower == self.old) & (upper == self.old))
        lower[changed] = upper[changed] = self.new or self.old
        whole = LifeData(lower, upper, np.ones(len(rows)))
        return whole if self.new else whole.take(~changed)


class _Hits(NamedTuple):
    exact: list[Subject]
    near: list[Subject]  # a log-likelihood within its last digit, and estimates that lose none of it


class _Misfit:
    """How badly replacing one time accounts for the printed fits, without fitting again.

    At a fixed member, log L changes by ln f(new) − ln f(old). At the authors' own estimates that is exact,
    and their score is zero too. At ours it is right to first order.
    """

    def __init__(self, fits: list[PrintedFit], members: list[Distribution], times: Array):
        self._parts = [(fit, member, fit.loglik(member)) for fit, member in zip(fits, members, strict=True)]
        self._scores = []
        for fit in fits:
            if member := fit.member:
                pairs = [(member.moved(j, 0.01), member.moved(j, -0.01)) for j in range(len(fit.estimates))]
                if all(up and down for up, down in pairs):
                    each = self._score(pairs, times)
                    total = np.array([fit.loglik(up) - fit.loglik(down) for up, down in pairs])
                    self._scores.append((pairs, total, np.linalg.pinv(np.nan_to_num(each.T @ each))))

    @staticmethod
    def _score(pairs: list[tuple], times: Array) -> Array:
        return np.stack([up.logpdf(times) - down.logpdf(times) for up, down in pairs], axis=-1)

    def __call__(self, old: Array, new: Array | None) -> Array:
        misfit = np.zeros(old.shape if new is None else new.shape)
        for fit, member, loglik in self._parts:
            if fit.likelihoods:
                stated = consensus(fit.likelihoods)
                change = (0 if new is None else member.logpdf(new)) - member.logpdf(old)
                misfit += ((loglik + change - stated.implied) / (stated.rounding + 1e-4)) ** 2
        for pairs, total, inverse in self._scores:  # twice the likelihood that the estimates would lose
            score = total + (0 if new is None else self._score(pairs, new)) - self._score(pairs, old)
            misfit += np.einsum("...i,ij,...j", score, inverse, score) / 1e-3
        return np.where(np.isfinite(misfit), misfit, np.inf)


def _candidates(misfit: _Misfit, times: Array) -> list[_Change]:
    """For each time, the best new value in each of six stretches, to the digits that the data have."""
    decimals = next((d for d in range(8) if np.allclose(np.round(times, d), times, rtol=1e-12, atol=0)), 8)
    values = np.unique(times)
    edges = np.log(values)[:, None] + np.log([1 / 200, 1 / 3, 2 / 3, 1, 3 / 2, 3, 200])
    old, low, high = np.repeat(values, 6)[:, None], edges[:, :-1].ravel(), edges[:, 1:].ravel()
    for _ in range(5):
        grid = np.linspace(low, high, 17, axis=1)
        new = np.maximum(np.round(np.exp(grid), decimals), 10.0**-decimals)
        misfits = np.where(new == old, np.inf, misfit(old, new))
        best = np.arange(len(old)), misfits.argmin(axis=1)
        low, high = grid[best] - (high - low) / 16, grid[best] + (high - low) / 16
    scored = {
        _Change(float(a), float(b)): m for a, b, m in zip(old[:, 0], new[best], misfits[best], strict=True)
    }
    scored |= {_Change(float(a), None): m for a, m in zip(values, misfit(values, None), strict=True)}
    floor = min(scored.values()) + 2  # among those that fit alike, the likeliest mistyping comes first
    return sorted(scored, key=lambda change: (max(scored[change], floor), change.keystrokes, scored[change]))[
        :_VERIFIED
    ]


def _versions(fits: list[PrintedFit], data: LifeData) -> Iterator[tuple[str, LifeData]]:
    exact = np.repeat(data.lower[data.is_exact], data.count[data.is_exact].astype(int))
    shifts = [(consensus(f.likelihoods).implied - f.best.loglik) / len(exact) for f in fits if f.likelihoods]
    for factor in (10.0, 60.0, 100.0, 24.0, 1000.0, 1e4, 1e6):  # log L falls by ln c for each exact time
        for c in (factor, 1 / factor):
            if shifts and abs(np.median(shifts) + math.log(c)) < 0.01:
                words = f"every time {'multiplied' if c > 1 else 'divided'} by {factor:,.0f}"
                yield words, LifeData(data.lower * c, data.upper * c, data.count)
    members = [fit.member.distribution if fit.member else fit.best.distribution for fit in fits]
    for _ in range(1 if all(fit.member for fit in fits) else 3):
        with np.errstate(all="ignore"):
            changes = _candidates(_Misfit(fits, members, exact), exact)
        nearest, engine = Observed.of(changes[0].of(data)), fits[0].examination.recomputation.engine
        members = [
            f.member.distribution if f.member else engine.maximum(f.key[0], nearest).distribution
            for f in fits
        ]
    yield from ((str(change), change.of(data)) for change in changes)


def _is_off(fit: PrintedFit) -> bool:
    """Whether the fit disagrees with the data in a way that a poor search would not explain."""
    if fit.likelihoods:
        stated = consensus(fit.likelihoods)
        missed = abs(stated.implied - fit.best.loglik) > 2 * stated.rounding + 1e-4
        return missed and not (fit.member and gives(fit, stated))
    return fit.is_whole and fit.lost > SAME_LOGLIK


def _reproduced(fits: list[PrintedFit], name: str, version: LifeData, subjects: list[Subject]) -> _Hits:
    """The claims that this version gives; none unless it accounts for every fit and spoils no match."""
    examination = fits[0].examination
    paper, engine, observed = examination.paper, examination.recomputation.engine, Observed.of(version)
    near: list[Subject] = []
    for fit in fits:
        maximum = engine.maximum(fit.key[0], observed).loglik
        reached = engine.loglik(fit.member.distribution, observed) + fit.leeway if fit.member else -math.inf
        near += fit.estimates if reached > maximum - SAME_LOGLIK / 10 else []
        if fit.likelihoods:
            stated = consensus(fit.likelihoods)
            if abs(stated.implied - maximum) > 2 * stated.rounding + 1e-5:  # it may be cut off, not rounded
                return _Hits([], [])
            near.append(stated.subject)
        elif fit.member and reached <= maximum - SAME_LOGLIK / 10:
            return _Hits([], [])
    again = Recomputation(paper.model_copy(update={"data": {**paper.data, name: simplest(version)}}), engine)
    exact = [s for s in subjects if examination.verdict(s, again.value(s.use)) == "match"]
    if any(examination.rows[s.id].verdict == "match" and s not in exact for s in subjects):
        return _Hits([], [])
    return _Hits(exact, [s for s in near if s not in exact])


def _search(fits: list[PrintedFit], subjects: list[Subject]) -> tuple[Trial, list[Subject]] | None:
    examination, observed = fits[0].examination, fits[0].key[1]
    data = observed.data
    name = next(
        (
            k
            for k, v in examination.paper.data.items()
            if Observed.of(np.array(v) if isinstance(v, list) else v) == observed
        ),
        None,
    )
    regular = [fit for fit in fits if not fit.best.trouble]
    if (
        not name
        or len(regular) < 2
        or data.entry is not None
        or not 2 < data.is_exact.sum() <= _MOST_VALUES
        or data.n > 100_000
    ):
        return None
    try:
        results = [
            (words, _reproduced(regular, name, version, subjects))
            for words, version in _versions(regular, data)
        ]
    except NoMaximum:
        return None
    words, (exact, near) = max(results, key=lambda result: [*map(len, result[1])])
    if not (hits := exact + near):
        return None
    rivals = [other for other, theirs in results if theirs == (exact, near) and other != words]
    tuned = "the change, found by a search" + (f"; others do as well, such as {rivals[0]}" if rivals else "")
    return Trial(f"the data with {words}", len(subjects), len(hits), "", len(near), tuned), hits


def suspect_data(examination: Examination, fits: list[PrintedFit]) -> None:
    """`fits` are those to one data set."""
    off = [fit for fit in fits if _is_off(fit)]
    if len(off) < 2 or 2 * len(off) <= len(fits):
        return
    keys, rows = {fit.key for fit in fits}, examination.rows
    own = [subject for fit in fits for subject in fit.subjects]
    own += [
        s
        for s in examination.subjects.values()
        if s.rests_on_fits_alone and keys.issuperset(s.measure.fits) and s not in own
    ]
    first = off[0].subjects[0]
    place = first.where.partition(", ")[0] if first.kind == "cell" else first.where
    title, key = f"{place}: the fits may have been made to other data", f"data-{first.id.replace('/', '-')}"
    many = "Both" if len(fits) == 2 else f"{len(off)} of the {len(fits)}"
    text = f"{many} fits disagree with the data that we used."
    if found := _search(fits, own):
        trial, hits = found
        topic = Topic(key, title, text, slip=trial, first=True)
        for subject in hits:
            rows[subject.id].explained_by = trial.what * (rows[subject.id].verdict != "match")
    else:
        doubted = [
            fit
            for fit in off
            if any(rows[s.id].verdict in WRONG for s in fit.subjects)
            and not (fit.estimates and all(rows[s.id].verdict == "match" for s in fit.estimates))
        ]
        if len(doubted) < len(fits):
            return
        text += " We found no change to a single value that explains this. Please compare the data first."
        topic, hits = Topic(key, title, text, first=True), own
    examination.topics |= {subject.id: topic for subject in hits if rows[subject.id].verdict != "match"}
