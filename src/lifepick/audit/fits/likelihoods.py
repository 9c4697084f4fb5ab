"""Verdicts on a printed log-likelihood, and on the criteria that are computed from it."""

from __future__ import annotations

import math

from lifepick.audit.fits.derived import follow
from lifepick.audit.fits.irregular import beyond_our_search
from lifepick.audit.fits.printed import SAME_LOGLIK, Likelihood, PrintedFit
from lifepick.audit.fits.wording import given_by, heading_topic, note, reported, shown, the_maximum, topic_of
from lifepick.audit.inheritance import inherit
from lifepick.audit.verdicts import SMALL_LOGLIK

_LABELS: dict[float, str] = {1: "log L", -1: "−log L", -2: "−2 log L", 2: "2 log L"}


def miscounted(likelihood: Likelihood, loglik: float, slack: float, n: float | None) -> str:
    """The cause, if a criterion is right for another number of parameters."""
    for name, each in (("AIC", 2.0), ("BIC", math.log(n or 1))):
        if likelihood.weight == -2 and each:
            k, extra = likelihood.offset / each, round(2 * (loglik - likelihood.implied) / each)
            missed = abs(likelihood.implied + extra * each / 2 - loglik)
            is_whole = k > 0.5 and abs(k - round(k)) < 1e-4
            if is_whole and 0 < abs(extra) <= 2 and missed <= likelihood.rounding + slack < 0.1:
                return f"{name} is computed with k = {round(k) + extra}, not {round(k)}"
    return ""


def mislabelled(likelihood: Likelihood, loglik: float) -> str:
    """The cause, if a value is another multiple of the log-likelihood than it is said to be."""
    printed, said = likelihood.subject.printed, _LABELS.get(round(likelihood.weight, 3))
    if said and abs(likelihood.offset) < 1e-6 and abs(likelihood.implied - loglik) > 0.5:
        for weight, label in _LABELS.items():
            if abs((printed.number or 0) - weight * loglik) <= abs(weight) * SMALL_LOGLIK + printed.unit / 2:
                return f"{label} is printed in place of {said}" * (label != said)
    return ""


def known_slip(fit: PrintedFit, likelihood: Likelihood) -> str:
    """A slip that leaves the fit itself right."""
    n = fit.key[1].data.n
    return mislabelled(likelihood, fit.best.loglik) or miscounted(likelihood, fit.best.loglik, 0, n)


def _against_the_fit(fit: PrintedFit, likelihood: Likelihood) -> None:
    row, excess = fit.examination.rows[likelihood.subject.id], likelihood.implied - fit.best.loglik
    above = excess > 0 and not fit.is_unbounded
    fault = (
        "above the maximum"
        if above
        else "not that of the printed estimates"
        if fit.member
        else "below the maximum"
    )
    text = f"The paper's log-likelihood is {reported(likelihood)}, but {the_maximum(fit)}."
    if fit.member and math.isfinite(fit.reached):
        text += f" The printed estimates give {shown(fit.reached)}."
    if above and fit.key[0].tuned:
        text += " No estimates can give the printed value."
    if row.verdict == "erratum" or (above and excess > likelihood.rounding + SAME_LOGLIK):
        note(row, topic := topic_of(fit, f"the printed likelihood is {fault}", text))
        fit.examination.topics.setdefault(row.id, topic)


def _judge(fit: PrintedFit, likelihood: Likelihood, stated: Likelihood) -> None:
    """`stated` is the entry that gives the paper's log-likelihood."""
    examination, subject, n = fit.examination, likelihood.subject, fit.key[1].data.n
    row, source = examination.rows[subject.id], examination.rows[stated.subject.id]
    if likelihood is not stated and likelihood.agrees(stated):
        if source.verdict == "unchecked":
            examination.withhold([subject], source.remark)
        else:
            inherit(examination, row, [source.id])
    elif fit.gives(likelihood):
        follow(examination, subject, likelihood.at(fit.reached), fit.estimates)
    elif slip := mislabelled(likelihood, fit.best.loglik) or mislabelled(likelihood, fit.reached):
        row.explained_by, examination.topics[subject.id] = slip, heading_topic(subject, slip)
    elif slip := known_slip(fit, likelihood) or miscounted(likelihood, stated.implied, stated.rounding, n):
        row.explained_by = slip
        gap = (subject.printed.number or 0) - subject.value
        fault = f"{subject.name} is about {abs(gap):.2g} too {'large' if gap > 0 else 'small'}"
        examination.topics[subject.id] = topic_of(fit, fault, f"It looks as if {slip}.")
    elif likelihood is not stated:
        row.add_note(f"it does not follow from {source.id}")
        row.add_remark(given_by([*filter(stated.agrees, fit.likelihoods)], likelihood.at(stated.implied)))
        if row.verdict == "erratum":
            examination.topics.setdefault(
                row.id, topic_of(fit, "the log-likelihood and the criteria do not agree", "")
            )
    elif reason := beyond_our_search(fit, likelihood):
        examination.withhold([subject], reason)
    else:
        _against_the_fit(fit, likelihood)


def judge_likelihoods(fit: PrintedFit) -> None:
    for likelihood in sorted(fit.likelihoods, key=lambda one: one is not fit.stated):
        if fit.stated and fit.examination.rows[likelihood.subject.id].verdict != "match":
            _judge(fit, likelihood, fit.stated)
