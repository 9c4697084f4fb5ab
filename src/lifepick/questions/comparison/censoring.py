"""The censoring scheme that a data set seems to come from."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lifepick.data.lifedata import LifeData
from lifepick.numerics.arrays import Array, Mask
from lifepick.questions.comparison.nonparametric import Spans, segment_masses
from lifepick.questions.comparison.schemes import Fleet, Scheme
from lifepick.questions.comparison.thinning import landmarks

_MOST_TIMES = 40  # censoring and inspection times kept; a simulated sample has a row for each
_MOST_COHORTS = 16  # entry ages kept
_FEWEST_IN_BAND = 12  # units from which the censoring of neighbouring cohorts is estimated

__all__ = ["Scheme", "scheme_of"]


def scheme_of(data: LifeData) -> Scheme:
    return _from_new(data) if data.entry is None else _fleet(data.take(data.is_observed))


def _fleet(data: LifeData) -> Scheme:
    """Entry ages are kept as they are. Time under observation is censored as for units of similar ages."""
    if (entry := data.entry) is None:
        return _from_new(data)
    # Rounded, or equal spells that began at different ages would differ in the last digit.
    digits = 12 - int(np.log10(np.append(data.lower, data.upper[~data.is_right]).max()))
    lower, upper = (np.round(end - entry, digits) for end in (data.lower, data.upper))
    least = 10.0**-digits
    watched = LifeData(np.maximum(lower, least * (data.lower > entry)), np.maximum(upper, least), data.count)

    marks = np.append(0, landmarks(entry[entry > 0], data.count[entry > 0], _MOST_COHORTS))
    cohort = np.unique(np.searchsorted(marks, entry), return_inverse=True)[1]
    sizes = np.bincount(cohort, data.count)
    ages, band = np.bincount(cohort, data.count * entry) / sizes, _bands(sizes)
    most_times = max(10, 2 * _MOST_TIMES // (band[-1] + 2))
    schemes = [_from_new(watched.take(band[cohort] == b), most_times, False) for b in range(band[-1] + 1)]
    parts = [(sizes[c] / data.n, schemes[band[c]].entering_at(ages[c])) for c in range(len(sizes))]
    whole = _from_new(watched, may_stop=False)
    description = f"units enter at the ages in the data; with time counted from entry, {whole.description}"
    return Fleet(**{**vars(whole), "description": description, "parts": parts})


def _bands(sizes: Array) -> Array:
    """A number for each cohort, shared with as few neighbours as make enough units."""
    band, units = np.zeros(len(sizes), int), 0
    for place, size in enumerate(sizes):
        if min(units, sizes[place:].sum()) >= _FEWEST_IN_BAND:
            band[place:], units = band[place] + 1, 0
        units += size
    return band


def _nearest(log_times: Array, times: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.searchsorted((log_times[1:] + log_times[:-1]) / 2, np.log(times))


def _describe(data: LifeData, times: int) -> str:
    censored = data.lower[data.is_right]
    if (data.is_exact | data.is_right).all():
        if times == 1 and censored[0] >= data.lower.max():
            return f"Type-I, stopping at time {censored[0]:.6g}"
        return "random right censoring, independent of life, at times estimated by reverse Kaplan-Meier"
    if not data.is_exact.any():
        ends = np.union1d(data.lower, data.upper)
        closed = ~data.is_right
        if (np.searchsorted(ends, data.upper[closed]) - np.searchsorted(ends, data.lower[closed]) == 1).all():
            return f"all units are inspected at the same {times:,} times until they fail or are withdrawn"
    return "mixed censoring, independent of life, with each recorded interval as likely as the data suggest"


def _inspected_once(data: LifeData, log_times: Array) -> Scheme:
    size = len(log_times)
    moment = _nearest(log_times, np.where(data.is_left, data.upper, data.lower))
    share, index = np.bincount(moment, data.count, size) / data.n, np.arange(size)
    spans = Spans(np.append(0 * index, index + 1), np.append(index, 0 * index + size), size + 1)
    description = "each unit is inspected once, at a time drawn from those in the data"
    return Scheme(description, log_times, spans, np.tile(share, 2), np.zeros(size + 1), 0.0)


def _coarsened(data: LifeData, log_times: Array, description: str) -> Scheme:
    """The nonparametric estimate for coarsening at random: a record's share over its span's probability."""
    segments = len(log_times) + 1
    first = np.where(data.is_left, 0, _nearest(log_times, data.lower) + 1)
    last = np.where(data.is_right, segments - 1, _nearest(log_times, data.upper))
    exact = data.is_exact | (first > last)  # an interval much narrower than a segment is as good as exact
    first[exact] = last[exact] = np.searchsorted(log_times, np.log(data.upper[exact]))
    keys, group = np.unique((first * segments + last) * 2 + exact, return_inverse=True)
    count, recorded = np.bincount(group, data.count), keys % 2 == 0
    first, last = np.divmod(keys // 2, segments)
    every = Spans(first, last, segments)
    chance = (count / every.mass(segment_masses(every, count)) / data.n)[recorded]
    spans = Spans(first[recorded], last[recorded], segments)
    chance /= spans.cover(chance).max(initial=1)
    rest = 1 - spans.cover(chance)
    rest[rest < 1e-9] = 0
    if exact.any():
        return Scheme(description, log_times, spans, chance, rest, float(data.count[exact].sum()) / data.n)
    # No time is ever exact, so a lifetime that no recorded span claims falls between two inspections.
    gaps = np.flatnonzero(rest)
    spans = Spans(np.append(spans.first, gaps), np.append(spans.last, gaps), segments)
    return Scheme(description, log_times, spans, np.append(chance, rest[gaps]), np.zeros(segments), 0.0)


def _precise(data: LifeData) -> Mask:
    """Narrow intervals with wide gaps between them: times read to some precision, and no inspections."""
    lower, upper = data.lower[data.is_interval], data.upper[data.is_interval]
    precise = np.zeros(len(data.count), bool)
    if len(lower) > 1:
        order = np.argsort(lower)
        gaps = np.maximum(lower[order][1:] - np.maximum.accumulate(upper[order])[:-1], 0)
        if gaps.sum() > (upper.max() - lower.min()) / 2:
            precise[data.is_interval] = np.log(upper) - np.log(lower) < 0.2 * np.log(upper).std()
    return precise


def _from_new(data: LifeData, most_times: int = _MOST_TIMES, may_stop: bool = True) -> Scheme:
    """For units that were all watched from new. `may_stop` allows a Type-II test."""
    if not (precise := _precise(data)).any():
        return _scheme_as_recorded(data, most_times, may_stop)
    middles = data.lower / 2 + data.upper / 2
    lower, upper = (np.where(precise, middles, end) for end in (data.lower, data.upper))
    scheme = _scheme_as_recorded(LifeData(lower, upper, data.count), most_times, may_stop)
    return replace(scheme, description=f"{scheme.description}; narrow intervals count as exact times")


def _scheme_as_recorded(data: LifeData, most_times: int, may_stop: bool) -> Scheme:
    nothing = np.zeros(0, int)
    if data.is_exact.all():
        description = "none, with every unit run until it fails"
        return Scheme(description, np.zeros(0), Spans(nothing, nothing, 1), np.zeros(0), np.ones(1), 1.0)
    ends = np.concatenate([data.lower, data.upper])
    recorded = np.tile(~data.is_exact, 2) & (ends > 0) & np.isfinite(ends)
    log_times = np.unique(np.log(landmarks(ends[recorded], np.tile(data.count, 2)[recorded], most_times)))
    if (data.is_left | data.is_right).all() and data.failures:
        return _inspected_once(data, log_times)
    scheme = _coarsened(data, log_times, _describe(data, len(np.unique(ends[recorded]))))
    last_failure = data.lower[data.is_exact].max(initial=0)
    # Several failures at the last moment point to a test that stopped by the clock.
    stopped_by_failure = may_stop and data.count[data.is_exact & (data.lower == last_failure)].sum() == 1
    if stopped_by_failure and (data.is_exact | (data.is_right & (data.lower == last_failure))).all():
        description = f"Type-II, stopping at failure {data.failures:,} of {data.n:,}"
        return replace(scheme, description=description, stop=data.failures / data.n)
    return scheme
