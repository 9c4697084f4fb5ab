"""The search for a single change to the data that would account for the printed fits."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lifepick.audit.fits.printed import PrintedFit
from lifepick.data.lifedata import LifeData
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.arguments import Observed

_VERIFIED = 5  # candidates that are refitted in full
_HOPELESS = 300  # a misfit for each fit, beyond which refitting is a waste of time
_UNITS = (10.0, 24.0, 60.0, 100.0, 1000.0, 1e4, 1e6)


class _Change(NamedTuple):
    old: float
    new: float | None  # None if the value is left out

    def __str__(self) -> str:
        outcome = "left out" if self.new is None else f"entered as {self.new:.10g}"
        return f"the observation {self.old:.10g} is {outcome}"

    @property
    def keystrokes(self) -> int:
        """How many digits differ. Two that are swapped, or a point that is moved, count as one."""
        old, new = (f"{value:020.6f}" for value in (self.old, self.new or self.old))
        return 1 if sorted(old) == sorted(new) else sum(a != b for a, b in zip(old, new, strict=True))

    def of(self, data: LifeData) -> LifeData:
        rows = np.repeat(np.arange(len(data.count)), data.count.astype(int))
        lower, upper = data.lower[rows], data.upper[rows]
        changed = np.arange(len(rows)) == np.argmax((lower == self.old) & (upper == self.old))
        lower[changed] = upper[changed] = self.new or self.old
        whole = LifeData(lower, upper, np.ones(len(rows)))
        return whole if self.new else whole.take(~changed)


class _Misfit:
    """How badly replacing one time accounts for the printed fits, without fitting again.

    At a fixed member, log L changes by ln f(new) − ln f(old). At the authors' own estimates that is exact,
    and their score is zero too. At ours it is right to first order.
    """

    def __init__(
        self, fits: list[PrintedFit], members: list[Distribution], guides: list[PrintedFit], times: Array
    ):
        self._parts = [(fit, member, fit.loglik(member)) for fit, member in zip(fits, members, strict=True)]
        self._scores = []
        for fit in guides:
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
            if stated := fit.stated:
                change = (0 if new is None else member.logpdf(new)) - member.logpdf(old)
                misfit += ((loglik + change - stated.implied) / (stated.rounding + 1e-4)) ** 2
        for pairs, total, inverse in self._scores:  # twice the likelihood that the estimates would lose
            score = total + (0 if new is None else self._score(pairs, new)) - self._score(pairs, old)
            misfit += np.einsum("...i,ij,...j", score, inverse, score) / 1e-3
        return np.where(np.isfinite(misfit), misfit, np.inf)


def _mistypings(value: float, decimals: int) -> Iterator[float]:
    """The values that differ in one digit, in the place of the point, or by two neighbours swapped."""
    yield from (round(value * 10, decimals), round(value / 10, decimals + 1))
    digits = str(round(value * 10**decimals))
    for i in range(len(digits)):
        typed = [digits[:i] + other + digits[i + 1 :] for other in "0123456789"]
        typed.append(digits[:i] + digits[i : i + 2][::-1] + digits[i + 2 :])
        yield from (int(text) / 10**decimals for text in typed if text != digits and int(text))


def _candidates(misfit: _Misfit, times: Array) -> dict[_Change, float]:
    """For each time: its mistypings, its omission, and the best new value in each of six stretches."""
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
    typed = [_Change(value, other) for value in values.tolist() for other in _mistypings(value, decimals)]
    scored |= dict(zip(typed, misfit(*np.array(typed, dtype=float).T), strict=True))
    floor = min(scored.values()) + 4  # among those that fit alike, the likeliest mistyping comes first

    def unlikeliness(change: _Change) -> tuple[float, int, bool, float]:
        return max(scored[change], floor), change.keystrokes, change.new not in values, scored[change]

    likeliest = sorted(sorted(scored, key=scored.__getitem__)[:200], key=unlikeliness)
    return {change: scored[change] for change in likeliest[:_VERIFIED]}


def _rescaled(fits: list[PrintedFit], data: LifeData, exact: int) -> Iterator[tuple[str, LifeData]]:
    """In a unit of time c times as short, log L falls by ln c for each exact time."""
    shifts = [(fit.stated.implied - fit.best.loglik) / exact for fit in fits if fit.stated]
    for factor in _UNITS:
        for c in (factor, 1 / factor):
            if shifts and abs(np.median(shifts) + math.log(c)) < 0.01:
                words = f"every time is {'multiplied' if c > 1 else 'divided'} by {factor:,.0f}"
                yield words, LifeData(data.lower * c, data.upper * c, data.count)


def versions(fits: list[PrintedFit], data: LifeData) -> Iterator[list[tuple[str, LifeData]]]:
    """Rounds of candidates, each with its description. The first that explains the fits ends the search."""
    exact = np.repeat(data.lower[data.is_exact], data.count[data.is_exact].astype(int))
    yield list(_rescaled(fits, data, len(exact)))
    engine = fits[0].examination.recomputation.engine
    # The printed estimates guide the search, but one of them may be misprinted.
    for guides in [fits] * any(fit.member for fit in fits) + [[]] * all(fit.likelihoods for fit in fits):
        members = [
            fit.member.distribution if fit.member and guides else fit.best.distribution for fit in fits
        ]
        tried: set[_Change] = set()
        for _ in range(3 if guides else 8):
            with np.errstate(all="ignore"):
                changes = _candidates(_Misfit(fits, members, guides, exact), exact)
            yield [
                (str(change), change.of(data))
                for change in changes
                if changes[change] < _HOPELESS * len(fits)
            ]
            # Only the likelihoods' part of the misfit gains from members that are nearer to the authors'.
            if (best := next(iter(changes))) in tried or not any(fit.likelihoods for fit in fits):
                break
            tried.add(best)
            nearest = Observed.of(best.of(data))
            members = [engine.maximum(fit.key[0], nearest).distribution for fit in fits]
