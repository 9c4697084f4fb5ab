"""Verdicts on a printed fit: its estimates by the likelihood that they lose, the rest by what they give."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from lifepick.audit.claims import Examination, Subject, Topic
from lifepick.audit.fits.printed import Likelihood, PrintedFit, consensus, supposed
from lifepick.audit.inheritance import inherit
from lifepick.audit.phrases import brief
from lifepick.audit.records import STOPPED_SHORT
from lifepick.audit.verdicts import SMALL_LOGLIK, Judgement, missing
from lifepick.engine.fitting import Status
from lifepick.families.distribution import Distribution
from lifepick.numerics.arrays import Array
from lifepick.papers.information import standard_errors

SAME_LOGLIK = 0.01  # two log-likelihoods this near are taken for those of one fit
_NO_LOSS = 1e-9  # our own search is no more exact than this
_NAMES = {"weibull": "Weibull", "lognormal": "log-normal", "loglogistic": "log-logistic", "genexp": "GE"}


def _loglik(value: float) -> str:
    return (f"{value:.3f}" if abs(value) < 1e6 else brief(value, 3)).replace("-", "−")


def is_unbounded(fit: PrintedFit) -> bool:
    return bool(fit.best.trouble and fit.best.trouble.status == Status.UNBOUNDED)


def _maximum(fit: PrintedFit) -> str:
    value = _loglik(fit.best.loglik)
    if is_unbounded(fit):
        return (
            f"the highest regular local maximum that we found is {value} (the likelihood itself is unbounded)"
        )
    if not fit.best.attained:
        return f"it approaches {value} as the parameters go to a limit, and we found no finite maximum"
    return f"the maximum is {value}" if fit.key[0].tuned else f"the highest that we found is {value}"


def gives(fit: PrintedFit, likelihood: Likelihood) -> bool:
    """Whether the printed estimates give this printed value."""
    gap = abs(likelihood.implied - fit.reached)
    near = min(SAME_LOGLIK, abs(likelihood.implied - fit.best.loglik) / 4)
    return gap <= likelihood.rounding + fit.leeway + near


def _topic(fit: PrintedFit, title: str, explanation: str) -> Topic:
    first = fit.subjects[0]
    name = (
        ""
        if first.kind == "cell" and fit.estimates
        else f", {_NAMES.get(fit.key[0].name, fit.key[0].name)} fit"
    )
    return Topic(f"fit-{first.id.replace('/', '-')}", f"{fit.place}{name}: {title}", explanation)


def _slips(fit: PrintedFit) -> Iterator[tuple[list[int], str, Array]]:
    """The printed estimates with one slip undone, and which of them it touches."""
    printed, places = fit.printed, np.arange(len(fit.estimates))
    for j in np.flatnonzero(printed).tolist():
        yield [j], "the reciprocal is printed", np.where(places == j, 1 / printed[j], printed)
    for i, j in itertools.combinations(range(len(printed)), 2):
        yield (
            [i, j],
            "two estimates are exchanged",
            printed[np.where(places == i, j, np.where(places == j, i, places))],
        )
    for j, ours in enumerate(fit.read(fit.best.distribution)):
        yield [j], "", np.where(places == j, ours, printed)


def _culprits(fit: PrintedFit) -> tuple[list[Subject], str]:
    """The fewest estimates that account for the loss, and the slip in them if there is one."""
    for places, slip, estimates in _slips(fit):
        if (member := fit.member_of(estimates)) and fit.loglik(
            member.distribution
        ) > fit.best.loglik - SAME_LOGLIK:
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
            loss = (gap / error[0]) ** 2 / 2
            row.verdict = "minor" if loss <= SMALL_LOGLIK else "erratum"
            row.note = f"it loses about {loss:.2g} in log-likelihood"


def _diagnosis(fit: PrintedFit) -> tuple[Topic, str] | None:
    """What is wrong with the estimates together, and its cause. None if they are as good as ours."""
    stated = consensus(fit.likelihoods) if fit.likelihoods else None
    at = f"At the printed estimates the log-likelihood is {_loglik(fit.reached)}"
    if not fit.member or math.isinf(fit.reached):
        why = "give these data a likelihood of zero" if fit.member else "lie outside the family's range"
        text = f"As we read them, the printed estimates {why}. The paper may use another parametrisation."
        return _topic(fit, "the estimates do not describe these data", text), ""
    hint = " So wide a gap suggests a misprint, or a parametrisation other than the one that we assumed."
    hint *= fit.lost > fit.key[1].data.n
    if stated and not gives(fit, stated):
        is_maximum = abs(stated.implied - fit.best.loglik) <= stated.rounding + SAME_LOGLIK
        if fit.lost > (SAME_LOGLIK if is_maximum else SMALL_LOGLIK):
            text = f"{at}, not the {_loglik(stated.implied)} that the paper reports; {_maximum(fit)}.{hint}"
            return _topic(fit, "the estimates do not give the likelihood printed beside them", text), ""
    elif fit.lost > SMALL_LOGLIK:
        text = f"{at}{', as the paper reports' * bool(stated)}, but {_maximum(fit)}.{hint}"
        cause = STOPPED_SHORT if stated else ""
        return _topic(fit, "the fit is not the maximum", text), cause
    return None


def _judge_estimates(fit: PrintedFit) -> None:
    examination, rows = fit.examination, fit.examination.rows
    off = [subject for subject in fit.estimates if rows[subject.id].verdict != "match"]
    if not off:
        return
    if not fit.is_whole:
        _judge_by_errors(fit)
        return
    loss = fit.best.loglik - fit.reached
    if loss < -SAME_LOGLIK:
        fit.examination.withhold(
            off, "the printed estimates have a higher likelihood than the best that we found"
        )
        return
    diagnosis = _diagnosis(fit)
    culprits, slip = _culprits(fit) if diagnosis else ([], "")
    for subject in off:
        row = rows[subject.id]
        if diagnosis and subject in culprits:
            row.verdict, row.note = "erratum", diagnosis[0].title.rpartition(": ")[2]
            row.add_note(diagnosis[0].explanation[0].lower() + diagnosis[0].explanation[1:-1])
            row.explained_by = row.explained_by or slip or diagnosis[1]
            examination.topics.setdefault(subject.id, diagnosis[0])
        elif diagnosis:
            row.verdict, row.note = (
                "minor",
                f"it loses under {SAME_LOGLIK} in log-likelihood, once the rest are right",
            )
        elif abs(loss) < _NO_LOSS:
            row.verdict, row.note = "match", "the estimates reach the maximum"
        else:
            row.verdict, row.note = "minor", f"the estimates lose only {max(loss, 0):.2g} in log-likelihood"
        if fit.best.trouble:
            row.add_note(str(fit.best.trouble))


def miscounted(likelihood: Likelihood, loglik: float, slack: float, n: float | None) -> str:
    """The cause, if a criterion is right for another number of parameters."""
    for name, each in (("AIC", 2.0), ("BIC", math.log(n or 1))):
        k = likelihood.offset / each if each else 0
        extra = round((likelihood.implied - loglik) * likelihood.weight / each) if each else 0
        missed = abs(likelihood.implied - extra * each / likelihood.weight - loglik)
        whole = likelihood.weight == -2 and k > 0.5 and abs(k - round(k)) < 1e-4
        if whole and 0 < abs(extra) <= 2 and missed <= likelihood.rounding + slack < 0.1:
            return f"{name} is computed with k = {round(k) + extra}, not {round(k)}"
    return ""


def _judge_likelihood(fit: PrintedFit, likelihood: Likelihood, stated: Likelihood) -> None:
    examination, subject = fit.examination, likelihood.subject
    row = examination.rows[subject.id]
    excess = likelihood.implied - fit.best.loglik
    if row.verdict == "match":
        return
    if likelihood is not stated and likelihood.agrees(stated):
        if examination.rows[stated.subject.id].verdict == "unchecked":
            fit.examination.withhold([subject], examination.rows[stated.subject.id].remark)
        else:
            inherit(examination, row, [stated.subject.id])
    elif fit.member and gives(fit, likelihood):
        _follow(examination, subject, likelihood.at(fit.reached), fit.estimates)
    elif likelihood is not stated:
        text = f"The other values in its row give {brief(likelihood.at(stated.implied), 6)}."
        row.add_note(f"it does not follow from {stated.subject.id}")
        row.explained_by = row.explained_by or miscounted(
            likelihood, stated.implied, stated.rounding, fit.key[1].data.n
        )
        examination.topics.setdefault(
            subject.id, _topic(fit, "the criteria do not agree with each other", text)
        )
    elif excess > 0 and is_unbounded(fit) and not fit.member:
        fit.examination.withhold([subject], "the likelihood is unbounded, and the estimates are not given")
    else:
        above = excess > 0 and not is_unbounded(fit)
        title = "the likelihood is above the maximum" if above else "the likelihood is below the maximum"
        text = f"The paper reports a log-likelihood of {_loglik(likelihood.implied)}, but {_maximum(fit)}."
        if fit.member:
            title = title if above else "the likelihood is not that of the printed estimates"
            text += f" The printed estimates give {_loglik(fit.reached)}."
        row.add_note(f"{title}; {text[0].lower()}{text[1:-1]}")
        row.explained_by = row.explained_by or miscounted(likelihood, fit.best.loglik, 0, fit.key[1].data.n)
        if row.verdict == "erratum" or (above and excess > likelihood.rounding + SAME_LOGLIK):
            examination.topics.setdefault(subject.id, _topic(fit, title, text))


def _follow(examination: Examination, subject: Subject, value: Any, estimates: list[Subject]) -> None:
    """The claim is what the printed estimates give."""
    row = examination.rows[subject.id]
    if any(examination.rows[estimate.id].verdict == "unchecked" for estimate in estimates):
        examination.settle(subject, value, Judgement("match", "checked only against the printed estimates"))
        row.recomputed = False
        return
    row.verdict = "erratum" if row.verdict == "undefined" else row.verdict
    inherit(examination, row, [estimate.id for estimate in estimates])


def judge_fit(fit: PrintedFit) -> None:
    _judge_estimates(fit)
    if fit.likelihoods:
        stated = consensus(fit.likelihoods)
        for likelihood in sorted(fit.likelihoods, key=lambda one: one is not stated):
            _judge_likelihood(fit, likelihood, stated)


def judge_derived(examination: Examination, subject: Subject, fits: list[PrintedFit]) -> None:
    """A claim that was computed from fits, such as a K-S distance, against the printed estimates."""
    row, members = (
        examination.rows[subject.id],
        {fit.key: fit.member.distribution for fit in fits if fit.member},
    )
    outcomes = []
    for use in (subject.use, *subject.also):
        value = supposed(examination, members).value(use)
        if isinstance(value, float) and not missing(value):
            moved = (
                supposed(examination, {**members, fit.key: member}).value(use)
                for fit in fits
                for j in range(len(fit.estimates))
                if fit.member and (member := fit.member.moved(j, 1) or fit.member.moved(j, -1))
            )
            exact = examination.verdict(subject, value) == "match"
            slack = 0 if exact else sum(abs(other - value) for other in moved if not missing(other))
            outcomes.append(
                (("match", "minor", "erratum").index(examination.verdict(subject, value, slack)), value)
            )
    grade, value = min(outcomes, default=(3, None))
    estimates = [estimate for fit in fits for estimate in fit.estimates]
    if subject.measure.is_standard_error and row.verdict == "undefined":
        row.remark = f"No standard error exists, because {subject.value}."
        return
    if grade == 0 or (grade == 1 and row.verdict != "minor"):
        _follow(examination, subject, value, estimates)
    elif grade == 2 and row.verdict != "minor":
        row.verdict = "erratum"
        row.add_note(f"the printed estimates give {brief(value)}")
        if wrong := [
            estimate.id for estimate in estimates if examination.rows[estimate.id].verdict == "erratum"
        ]:
            if wrong[0] in examination.topics:
                examination.topics.setdefault(subject.id, examination.topics[wrong[0]])
            row.add_remark(f"Nor does it follow from the printed estimates, which give {brief(value, 4)}.")
