"""Random life data written in each layout, with the units that a reader should find."""

import datetime
import math
from collections import Counter

import numpy as np

INF = math.inf
_REMARKS = "seal looks fine sent to the lab checked by night shift photo taken paint worn see log"


def census(lower, upper, count=1, entry=0):
    """(lower, upper, entry) → units, so that two readings can be compared whatever their rows."""
    units = Counter()
    for low, high, n, age in zip(*np.broadcast_arrays(lower, upper, count, entry), strict=True):
        units[round(max(low, age), 6), round(high, 6), round(age, 6)] += n
    return +units


def _lives(rng, n=None):
    """Times and which of them are failures, under random or Type-I censoring, sorted or not."""
    n, scale = n or rng.integers(8, 60), 10 ** rng.uniform(2, 4.5)
    life = scale * rng.weibull(rng.uniform(0.7, 4), n)
    stop = scale * (rng.uniform(0.3, 2, n) if rng.random() < 0.6 else np.full(n, rng.uniform(0.8, 1.3)))
    times, failed = np.round(np.minimum(life, stop) + 2, rng.integers(0, 2)), life <= stop
    failed[:3], failed[3:5] = True, False
    order = np.argsort(times) if rng.random() < 0.5 else rng.permutation(n)
    return times[order], failed[order]


def _counts(rng, n):
    count = rng.integers(1, rng.choice([3, 6, 40, 500]), n)
    count[rng.integers(n)] += rng.integers(2, 90)
    return count


def _schedule(rng):
    size = rng.integers(4, 12)
    steps = np.ones(size) if rng.random() < 0.5 else rng.integers(1, 6, size)
    upper = np.cumsum(steps) * rng.choice([1, 24, 100, 250])
    return np.append(0, upper[:-1]), upper, rng.integers(1, 20, size)


def _blank(values, rows, mark=""):
    return [mark if row else value for value, row in zip(values, rows, strict=True)]


def status_and_count(rng):
    times, failed = _lives(rng)
    count = _counts(rng, len(times))
    codes = [("F", "S"), (1, 0), ("Failed", "Suspended"), ("awaria", "sprawny")][rng.integers(4)]
    table = {"time": times, "status": np.where(failed, *codes), "count": count}
    return table, census(times, np.where(failed, times, INF), count)


def causes(rng):
    times, failed = _lives(rng)
    cause = _blank(rng.choice(["crack", "wear"], len(times)), ~failed)
    return {"time": times, "failure mode": cause}, census(times, np.where(failed, times, INF))


def surpyval(rng):
    times, failed = _lives(rng)
    code, count = np.where(failed, rng.choice([0, 0, -1], len(times)), 1), _counts(rng, len(times))
    truth = census(np.where(code < 0, 0, times), np.where(failed, times, INF), count)
    return {"x": times, "c": code, "n": count}, truth


def late_entry(rng):
    times, failed = _lives(rng)
    entry = np.floor(times * rng.uniform(0, rng.choice([0.2, 0.95]), len(times)))
    entry *= rng.random(len(times)) < rng.choice([0.5, 1])
    table = {"time": times, "status": failed * 1, "entry": entry}
    return table, census(times, np.where(failed, times, INF), 1, entry)


def counting_process(rng):
    table, truth = late_entry(rng)
    return {"start": table["entry"], "stop": table["time"], "event": table["status"]}, truth


def two_lists(rng):
    times, failed = _lives(rng)
    lists = [
        [*times[rows], *[""] * len(times)][: max(failed.sum(), (~failed).sum())] for rows in (failed, ~failed)
    ]
    return dict(zip(("failures", "right censored"), lists, strict=True)), census(
        times, np.where(failed, times, INF)
    )


def two_lists_with_counts(rng):
    table, _ = two_lists(rng)
    truth = Counter()
    for name in list(table):
        filled = np.array([time != "" for time in table[name]])
        times, count = np.array([t for t in table[name] if t != ""]), _counts(rng, len(filled))
        table[f"number of {name}"] = _blank(count, ~filled)
        truth += census(times, times if name == "failures" else INF, count[filled])
    return table, truth


def open_ends(rng):
    lower, upper, count = _schedule(rng)
    lower, upper, count = np.append(lower, upper[-1]), np.append(upper, INF), np.append(count, 30)
    low, high, names = [("", "", "lower upper"), ("*", "*", "Start End"), (0, -1, "left right")][
        rng.integers(3)
    ]
    ends = [_blank(lower, lower == 0, low), _blank(upper, upper == INF, high)]
    return {**dict(zip(names.split(), ends, strict=True)), "qty": count}, census(lower, upper, count)


def equal_ends(rng):
    lower, upper, count = _schedule(rng)
    left, between, right = [("Left", "Interval", "Right"), (2, 3, 0), ("L", "I", "R")][rng.integers(3)]
    table = {
        "lower": [upper[0], *lower[1:], upper[-1]],
        "upper": [*upper, upper[-1]],
        "event": [left, *[between] * (len(upper) - 1), right],
        "count": [*count, 25],
    }
    return table, census(lower, upper, count) + census([upper[-1]], INF, 25)


def last_inspection(rng):
    lower, upper, count = _schedule(rng)
    table = {
        "Number in State": [*count, 25],
        "Last Inspected": [*lower, upper[-1]],
        "State F or S": [*"F" * len(upper), "S"],
        "State End Time": [*upper, upper[-1]],
    }
    return table, census(lower, upper, count) + census([upper[-1]], INF, 25)


def life_table(rng):
    _, times, failed = _schedule(rng)
    removed = np.append(rng.integers(0, 4, len(times) - 1), rng.integers(5, 60))
    at_risk = np.cumsum((failed + removed)[::-1])[::-1]
    other = {"number removed": removed} if rng.random() < 0.5 else {"at risk": at_risk}
    truth = census(times, times, failed) + census(times, INF, removed)
    return {"hours": times, "number failed": failed, **other}, truth


def inspected_once(rng):
    _, times, failed = _schedule(rng)
    sound = rng.integers(1, 60, len(times))
    table = {"hours": times, "inspected": failed + sound, "failed": failed}
    return table, census(0, times, failed) + census(times, INF, sound)


def _register(rng):
    times, failed = _lives(rng)
    ages = np.ceil(times / times.max() * 3000)
    form = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %d %Y"])
    ends = np.where(failed, -rng.integers(0, 900, len(ages)), 0)

    def written(days):
        return [(datetime.date(2023, 1, 1) + datetime.timedelta(int(day))).strftime(form) for day in days]

    table = {"Install date": written(ends - ages), "Removal date": _blank(written(ends), ~failed)}
    return table, ages, census(ages, np.where(failed, ages, INF))


def dates(rng):
    table, _, truth = _register(rng)
    return table, truth


def dates_and_ages(rng):
    table, ages, truth = _register(rng)
    return {**table, "Days in service": ages}, truth


def years(rng):
    start, age = rng.integers(1950, 1985, 20), rng.integers(5, 38, 20)
    return {"install year": start, "failure year": start + age}, census(age, age)


LAYOUTS = [
    *(status_and_count, causes, surpyval, late_entry, counting_process, two_lists, two_lists_with_counts),
    *(open_ends, equal_ends, last_inspection, life_table, inspected_once, dates, dates_and_ages, years),
]


def unseen_heading(rng):
    letters = rng.choice(["bgkpvzaeou", "бвгджзиклм", "故障数量時間状態"])
    return " ".join("".join(rng.choice(list(letters), 6)) for _ in range(rng.integers(1, 3)))


def harmless_column(rng, n):
    """Serial numbers of several styles, free text, or a constant."""
    words = _REMARKS.split()
    styles = [
        np.arange(1, n + 1),
        rng.permutation(n) + 101,
        rng.choice(900_000, n, replace=False) + 100_000,
        [f"SN-{number:05}" for number in rng.choice(10**5, n, replace=False)],
        [" ".join(rng.choice(words, rng.integers(3, 7))) for _ in range(n)],
        _blank([" ".join(rng.choice(words, 4)) for _ in range(n)], rng.random(n) < 0.7),
        np.full(n, 0.5),
    ]
    return styles[rng.integers(len(styles))]


def as_text(table):
    def cell(value):
        return f"{value:.10g}" if isinstance(value, float) else str(value)

    rows = [list(table), *zip(*table.values(), strict=True)]
    return "".join(",".join(map(cell, row)) + "\n" for row in rows)
