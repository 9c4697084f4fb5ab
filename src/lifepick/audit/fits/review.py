"""All the checks of a paper's fits, in their order."""

from collections import defaultdict

from lifepick.audit.claims import Examination
from lifepick.audit.fits.criteria import check_against_itself
from lifepick.audit.fits.derived import judge_derived
from lifepick.audit.fits.estimates import judge_estimates
from lifepick.audit.fits.likelihoods import judge_likelihoods
from lifepick.audit.fits.printed import PrintedFit, printed_fits
from lifepick.audit.fits.variants import suspect_data
from lifepick.papers.arguments import Observed


def review_fits(examination: Examination) -> None:
    fits = {fit.key: fit for fit in printed_fits(examination)}
    by_data: dict[Observed, list[PrintedFit]] = defaultdict(list)
    for (_, data), fit in fits.items():
        by_data[data].append(fit)
    for together in by_data.values():
        with examination.guard(together[0].subjects[0]):
            suspect_data(examination, together)
    for fit in fits.values():
        with examination.guard(fit.subjects[0]):
            judge_estimates(fit)
            judge_likelihoods(fit)
    judged = {subject.id for fit in fits.values() for subject in fit.subjects}
    for subject in examination.subjects.values():
        behind = [fits[key] for key in subject.measure.fits if key in fits and fits[key].member]
        off = examination.rows[subject.id].verdict in ("minor", "erratum", "undefined")
        if behind and off and subject.id not in judged and subject.rests_on_fits_alone:
            with examination.guard(subject):
                judge_derived(examination, subject, behind)
    for table in examination.paper.tables:
        if table._fits:
            check_against_itself(examination, table._fits)
