"""Verdicts on printed estimates, by the likelihood that they lose and not by their digits."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from lifepick.audit.claims import Topic
from lifepick.audit.fits.likelihoods import mislabelled
from lifepick.audit.fits.printed import SAME_LOGLIK, PrintedFit
from lifepick.audit.fits.wording import note, reported, shown, the_maximum, topic_of
from lifepick.audit.records import STOPPED_SHORT
from lifepick.audit.subjects import Subject
from lifepick.audit.verdicts import SMALL_LOGLIK
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.information import standard_errors

_NO_LOSS = 1e-9  # our own search is no more exact than this


def _slips(fit: PrintedFit) -> Iterator[tuple[list[int], str, Array]]:
    """The printed estimates with one slip undone, and which of them it touches."""
    printed, places = fit.printed, np.arange(len(fit.estimates))
    for j in np.flatnonzero(printed).tolist():
        yield [j], "the reciprocal is printed", np.where(places == j, 1 / printed[j], printed)
    for i, j in itertools.combinations(range(len(printed)), 2):
        exchanged = printed.copy()
        exchanged[[i, j]] = printed[[j, i]]
        yield [i, j], "two estimates are exchanged", exchanged
    for j, ours in enumerate(fit.read(fit.best.distribution)):
        yield [j], "", np.where(places == j, ours, printed)


def _culprits(fit: PrintedFit) -> tuple[list[Subject], str]:
    """The fewest estimates that account for the loss, and the slip in them if there is one."""
    for places, slip, estimates in _slips(fit):
        member = fit.member_of(estimates)
        if member and fit.loglik(member.distribution) > fit.best.loglik - SAME_LOGLIK:
            return [fit.estimates[j] for j in places], slip
    return fit.estimates, ""


def _estimate(fit: PrintedFit, j: int, member: Distribution) -> float:
    return float(fit.read(member)[j])


def _judge_by_errors(fit: PrintedFit) -> None:
    """Where only some estimates are printed, each loses z²/2 if it lies z standard errors from ours."""
    for j, subject in enumerate(fit.estimates):
        row = fit.examination.rows[subject.id]
        if row.verdict in ("minor", "erratum"):
            error = standard_errors(fit.best.distribution, fit.loglik, [partial(_estimate, fit, j)])
            if error is None:
                fit.examination.withhold(
                    [subject], "the data do not determine it, and the other estimates are not given"
                )
                continue
            gap = max(abs(fit.printed[j] - subject.value) - subject.printed.unit / 2, 0)
            loss = min(float(gap) / float(error[0]), 1e9) ** 2 / 2
            row.verdict = "minor" if loss <= SMALL_LOGLIK else "erratum"
            row.note = f"it loses about {loss:.2g} in log-likelihood"


def _diagnosis(fit: PrintedFit) -> tuple[Topic, str] | None:
    """What is wrong with the estimates together, and its cause. None if they are as good as ours."""
    if not fit.member or math.isinf(fit.highest):
        why = "give these data a likelihood of zero" if fit.member else "lie outside the family's range"
        text = f"As we read them, the printed estimates {why}. The paper may use another parametrisation."
        return topic_of(fit, "the estimates do not describe these data", text), ""
    stated = fit.stated if fit.stated and not mislabelled(fit.stated, fit.reached) else None
    at = f"At the printed estimates the log-likelihood is {shown(fit.reached)}"
    hint = " So wide a gap suggests a misprint, or a parametrisation other than the one that we assumed."
    hint = hint if fit.lost > fit.key[1].data.n else ""
    if stated and not fit.gives(stated):
        is_maximum = abs(stated.implied - fit.best.loglik) <= stated.rounding + SAME_LOGLIK
        if fit.lost > (SAME_LOGLIK if is_maximum else SMALL_LOGLIK):
            text = f"{at}, not the paper's {reported(stated)}; {the_maximum(fit)}.{hint}"
            return topic_of(fit, "the estimates do not give the likelihood printed beside them", text), ""
    elif fit.lost > SMALL_LOGLIK:
        text = f"{at}{', as the paper reports' * bool(stated)}, but {the_maximum(fit)}.{hint}"
        return topic_of(fit, "the fit is not the maximum", text), STOPPED_SHORT * bool(stated)
    return None


def _blame(fit: PrintedFit, off: list[Subject], topic: Topic, cause: str) -> None:
    examination = fit.examination
    culprits, slip = _culprits(fit)
    for subject in off:
        row = examination.rows[subject.id]
        if subject in culprits:
            row.verdict, row.note = "erratum", ""
            note(row, topic)
            row.explained_by = row.explained_by or slip or cause
            examination.topics.setdefault(subject.id, topic)
        else:
            row.verdict, row.note = "minor", "it loses next to no likelihood, once the others are right"


def judge_estimates(fit: PrintedFit) -> None:
    rows = fit.examination.rows
    if not (off := [subject for subject in fit.estimates if rows[subject.id].verdict != "match"]):
        return
    if not fit.is_whole:
        _judge_by_errors(fit)
    elif fit.reached > fit.best.loglik + SAME_LOGLIK:
        fit.examination.withhold(off, "the printed estimates have a higher likelihood than any that we found")
    elif diagnosis := _diagnosis(fit):
        _blame(fit, off, *diagnosis)
    else:
        loss = max(fit.best.loglik - fit.reached, 0)
        lose = (
            f"lose only {loss:.2g} in log-likelihood" if loss <= SMALL_LOGLIK else "are off only by rounding"
        )
        for row in (rows[subject.id] for subject in off):
            row.verdict, row.note = ("match", "") if loss < _NO_LOSS else ("minor", f"the estimates {lose}")
            row.add_note(str(fit.best.trouble or ""))
