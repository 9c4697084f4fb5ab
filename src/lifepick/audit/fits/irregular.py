"""Fits whose likelihood has no single maximum. Where our search merely stopped is no evidence."""

from dataclasses import replace

from lifepick.audit.fits.printed import SAME_LOGLIK, Likelihood, PrintedFit, supposed
from lifepick.audit.fits.wording import place_of, shown
from lifepick.audit.verdicts import SMALL_LOGLIK
from lifepick.data.samples import Sample
from lifepick.engine.fitting import Fit, NoMaximum, Status, climb_from

_SAME_HEIGHT = 1e-6  # in log L
_SURE_SEARCH = 2  # with more parameters than this, a formula may have a peak that no start of ours met


def _is_open(fit: PrintedFit) -> bool:
    """Whether the likelihood goes on rising beyond the best point that we found."""
    return fit.is_unbounded or bool(fit.best.trouble and not fit.best.trouble.reached)


def _their_peak(fit: PrintedFit) -> Fit | None:
    """The local maximum on which the printed estimates stand, if they stand on one."""
    if not fit.member:
        return None
    try:
        peak: Fit | None = climb_from(fit.member.distribution, Sample.of(fit.key[1].data))
    except NoMaximum as error:
        peak = error.best if error.reached else None
    return peak if peak and peak.loglik - fit.highest <= SMALL_LOGLIK else None


def accept_local_maximum(fit: PrintedFit) -> None:
    """Without a highest point, one local maximum is as good a fit as another.

    So is a second peak of the same height, as where the two parts of a mixture change places.
    """
    examination, ours, is_open = fit.examination, fit.best.loglik, _is_open(fit)
    is_off = any(examination.rows[subject.id].verdict != "match" for subject in fit.estimates)
    peak = _their_peak(fit) if is_off and not fit.key[0].tuned and (is_open or not fit.best.trouble) else None
    if peak and (is_open or abs(peak.loglik - ours) < _SAME_HEIGHT):
        fit.best = replace(fit.best, distribution=peak.distribution, loglik=peak.loglik)
        for subject in fit.claims:
            examination.rejudge(subject, supposed(examination, {fit.key: peak.distribution}))
    if not (fit.is_unbounded or (is_open and peak)):
        return
    cause = "is unbounded" if fit.is_unbounded else "has no maximum that we could find"
    higher = f"; another has {shown(ours)}" * (fit.is_unbounded and ours > fit.best.loglik + SAME_LOGLIK)
    examination.assumed.append(
        f"{place_of(fit)}: the likelihood {cause}, so the fit meant is a local maximum, "
        f"here with log L = {shown(fit.best.loglik)}{higher}"
    )


def beyond_our_search(fit: PrintedFit, likelihood: Likelihood) -> str:
    """Why a printed likelihood that comes without its estimates cannot be refuted, if it cannot."""
    family, rows = fit.key[0], fit.examination.rows
    if fit.member or any(rows[subject.id].verdict == "match" for subject in fit.claims):
        return ""
    if likelihood.implied <= fit.best.loglik:
        is_stopped = _is_open(fit) and not fit.is_unbounded
        return "our search found no maximum, and the estimates are not given" * is_stopped
    if fit.is_unbounded:
        return "the likelihood is unbounded, and the estimates are not given"
    is_unsure = _is_open(fit) or (not family.tuned and len(family.parameters) > _SURE_SEARCH)
    return "it is higher than any likelihood that we found, and the estimates are not given" * is_unsure


def withhold_undefined(fit: PrintedFit) -> None:
    """At an edge, or on the way to a limit, a statistic may have a value that we have no means to find.

    Only a ridge shows that a standard error does not exist.
    """
    trouble, examination = fit.best.trouble, fit.examination
    if not trouble or trouble.status != Status.RIDGE:
        lost = [
            subject
            for subject in fit.derived
            if examination.rows[subject.id].verdict == "undefined"
            and (trouble or subject.measure.is_standard_error)
        ]
        examination.withhold(lost, "the likelihood has no regular maximum at which to compute it")
