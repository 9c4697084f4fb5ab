"""When the fits to one data set are off together, the authors may have had another version of the data."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lifepick.audit.claims import Examination, Topic
from lifepick.audit.fits.changes import versions
from lifepick.audit.fits.likelihoods import known_slip
from lifepick.audit.fits.printed import SAME_LOGLIK, PrintedFit
from lifepick.audit.records import WRONG, Trial
from lifepick.audit.subjects import Subject
from lifepick.data.lifedata import LifeData
from lifepick.engine.fitting import NoMaximum
from lifepick.papers.arguments import Observed
from lifepick.papers.datasets import simplest
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.schema import Paper

_MOST_VALUES = 500  # exact times; among more, some change would fit by chance


class _Hits(NamedTuple):
    exact: list[Subject]
    near: list[Subject]  # those that miss by a last digit, and estimates that lose no likelihood

    @property
    def merit(self) -> tuple[int, int]:
        """The last digit of a log-likelihood does not count: the authors' search may have lost it."""
        return len(self.exact + self.near), sum(not subject.measure.weight for subject in self.exact)


def _is_off(fit: PrintedFit) -> bool:
    """Whether the fit disagrees with the data in a way that a poor search would not explain."""
    if stated := fit.stated:
        missed = abs(stated.implied - fit.best.loglik) > 2 * stated.rounding + 1e-4
        return missed and not (fit.gives(stated) or known_slip(fit, stated))
    return fit.is_whole and fit.lost > SAME_LOGLIK


def _reproduced(fits: list[PrintedFit], name: str, version: LifeData, subjects: list[Subject]) -> _Hits:
    """The claims that this version gives; none unless it accounts for every fit and spoils few matches."""
    examination = fits[0].examination
    paper, engine, observed = examination.paper, examination.recomputation.engine, Observed.of(version)
    near: list[Subject] = []
    for fit in sorted(fits, key=lambda fit: not fit.key[0].tuned):  # the quickest may already refute it
        maximum = engine.maximum(fit.key[0], observed).loglik
        reached = engine.loglik(fit.member.distribution, observed) + fit.leeway if fit.member else -math.inf
        near += fit.estimates if reached > maximum - SAME_LOGLIK / 10 else []
        if stated := fit.stated:
            if abs(stated.implied - maximum) > 2 * stated.rounding + 1e-5:  # it may be cut off, not rounded
                return _Hits([], [])
            near.append(stated.subject)
        elif fit.member and reached <= maximum - SAME_LOGLIK / 10:
            return _Hits([], [])
    again = Recomputation(paper.model_copy(update={"data": {**paper.data, name: simplest(version)}}), engine)
    verdicts = {subject: examination.verdict(subject, again.value(subject.use)) for subject in subjects}
    was = {s: examination.verdict(s, examination.value(s.use)) for s in subjects}
    if sum(was[s] == "match" != verdicts[s] for s in subjects) > len(subjects) / 10:
        return _Hits([], [])
    near += [s for s in subjects if (was[s], verdicts[s]) == ("erratum", "minor") and not s.measure.weight]
    exact = [s for s in subjects if verdicts[s] == "match"]
    return _Hits(exact, [s for s in subjects if s in near and s not in exact])


def _name(paper: Paper, observed: Observed) -> str | None:
    """Of the data set in the paper file, if it is there and fit to be searched."""
    data = observed.data
    if data.entry is not None or not 2 < data.is_exact.sum() <= _MOST_VALUES or data.n > 200 * _MOST_VALUES:
        return None
    sets = {name: np.array(given) if isinstance(given, list) else given for name, given in paper.data.items()}
    return next((name for name, given in sets.items() if Observed.of(given) == observed), None)


def search_versions(fits: list[PrintedFit], subjects: list[Subject]) -> tuple[Trial, list[Subject]] | None:
    regular = [fit for fit in fits if not fit.best.trouble]
    if len(regular) < 2 or not (name := _name(fits[0].examination.paper, observed := fits[0].key[1])):
        return None
    with suppress(NoMaximum):
        for candidates in versions(regular, observed.data):
            results = {words: _reproduced(regular, name, version, subjects) for words, version in candidates}
            if merits := {words: hits.merit for words, hits in results.items() if any(hits)}:
                words, *rivals = (words for words, merit in merits.items() if merit == max(merits.values()))
                (exact, near), others = results[words], ", several of which serve as well,"
                tuned = "this one of many possible changes" + others * bool(rivals)
                hits, touched = exact + near, tuple(subject.id for subject in subjects)
                return Trial(words, len(subjects), len(hits), "", len(near), tuned, claims=touched), hits
    return None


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
    title = f"{first.part}: the fits may have been made to other data"
    key = f"data-{first.id.replace('/', '-')}"
    many = "Both" if len(fits) == 2 else f"{len(off)} of the {len(fits)}"
    text = f"{many} fits disagree with the data that we used."
    if found := search_versions(fits, own):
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
