"""Any statistic of a sample, as a list of steps, evaluated on a whole batch of simulated tests at once.

A step is an operation and its operands, which are the places of earlier steps. The literals are not so:
`["number", v]`, `["numbers", [v, …]]`, `["family", key]`, and `["item", id]` for a loop's variable. The steps
hold all that the statistic needs, so their JSON text identifies it, and another machine can run it.
Truths are 1 and 0, and NaN is no value.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample, Times
from lifepick.engine import batch_lists as lists
from lifepick.engine.batch_lists import Lists
from lifepick.engine.criteria import PENALTIES, supremum
from lifepick.engine.edf import DISTANCES, FOR_COMPLETE_SAMPLES, Empirical
from lifepick.engine.information import batch_standard_errors
from lifepick.engine.stopping import Design, Outcomes
from lifepick.families import Family, family_from_key
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Fits, Status
from lifepick.numerics.arrays import Array, Mask, Real

LITERALS = ("number", "numbers", "family", "item")
Fitter = Callable[[Family, Sample], Fits]


@dataclass(frozen=True)
class Members:
    """A distribution for each replicate. A fit not `attained` stands for its limit, and has no estimates."""

    family: Family
    values: tuple[Real, ...]
    attained: Mask | bool = True

    def log(self, function: str, x: Real) -> Real:
        if self.family.mass_below_zero or np.any(x < 0):
            return self.family.at_times(function, *np.broadcast_arrays(x, *self.values))
        y = np.log(np.maximum(x, 1e-300))
        return getattr(self.family, function)(*np.broadcast_arrays(y, *self.values))

    def quantile(self, p: Real) -> Real:
        return self.family.time(*np.broadcast_arrays(-np.log1p(-p), *self.values))


@dataclass(frozen=True)
class _Fitted:
    family: Family
    fits: Fits


_OF_TIME: dict[str, Callable[[Members, Real], Real]] = {
    "logpdf": lambda members, x: members.log("log_density", x),
    "pdf": lambda members, x: np.exp(members.log("log_density", x)),
    "cdf": lambda members, x: np.exp(members.log("log_cdf", x)),
    "sf": lambda members, x: np.exp(members.log("log_survival", x)),
    "hazard": lambda members, x: np.exp(members.log("log_hazard", x)),
    "quantile": Members.quantile,
}
OF_A_MODEL = ("fit", "loglik", "se", *PENALTIES, *DISTANCES)
_ONE_FROM_A_LIST = ("index", "len", "sum", "mean", "min", "max", "all", "any", "count", "fits", *OF_A_MODEL)
OPERATIONS = frozenset({*lists.OPERATIONS, *_OF_TIME, *OF_A_MODEL})


@dataclass(frozen=True)
class Statistic:
    text: str

    @classmethod
    def of(cls, steps: list[list[Any]]) -> Statistic:
        return cls(json.dumps(steps, separators=(",", ":")))

    @cached_property
    def steps(self) -> list[list[Any]]:
        return json.loads(self.text)

    @cached_property
    def loops(self) -> list[frozenset[int]]:
        """For each step, the `item` steps of the loops in which its value changes."""
        found: list[frozenset[int]] = []
        for place, (name, *operands) in enumerate(self.steps):
            within = {item for operand in operands if name not in LITERALS for item in found[operand]}
            found.append(
                frozenset({place} if name == "item" else within - {operands[1] if name == "for" else -1})
            )
        return found

    @property
    def fitted(self) -> tuple[Family, ...]:
        return tuple(family_from_key(self.steps[s[1]][1]) for s in self.steps if s[0] == "fits")

    @property
    def longest_list(self) -> int:
        return max((len(step[1]) for step in self.steps if step[0] == "numbers"), default=1)

    def operations(self, rows: int) -> int:
        """Roughly the most values worked out for one sample of so many failures, fits aside."""
        length = max(rows, self.longest_list)
        return sum(
            length ** (len(loops) + (place in self._list_steps)) for place, loops in enumerate(self.loops)
        )

    @cached_property
    def _list_steps(self) -> set[int]:
        """Those that take or give a list."""
        giving: set[int] = set()
        found = set()
        for place, (name, *operands) in enumerate(self.steps):
            takes = name not in LITERALS and not giving.isdisjoint(operands)
            if name in ("x", "numbers", "seq", "test") or (takes and name not in _ONE_FROM_A_LIST):
                giving.add(place)
            if place in giving or (takes and name not in ("index", "len")):
                found.add(place)
        return found

    def rehearse(self, design: Design) -> None:
        """Raise any fault in the steps now, and not in a distant job: run a few tests, with no fits."""

        def unfitted(family: Family, sample: Sample) -> Fits:
            nothing = np.full((family.coordinates, sample.columns), np.nan)
            return Fits(
                family.natural, nothing, nothing[0], nothing[0], np.full(sample.columns, Status.STALLED)
            )

        if self.operations(design.rows) < 1e6:
            true = Distribution.standard(family_from_key("exponential"))
            self(design.run(true, np.random.default_rng(0), 8), unfitted)

    def __call__(self, outcomes: Outcomes, fitter: Fitter) -> Array:
        with np.errstate(all="ignore"):
            value = _Evaluation(self, outcomes, fitter).value(len(self.steps) - 1)
        return np.array(np.broadcast_to(value, outcomes.y.shape[1:]), float)


class _Evaluation:
    def __init__(self, statistic: Statistic, outcomes: Outcomes, fitter: Fitter):
        self._statistic, self._outcomes, self._fitter = statistic, outcomes, fitter
        self._known: dict[int, Any] = {}

    def value(self, place: int) -> Any:
        if place not in self._known:
            self._known[place] = self._step(*self._statistic.steps[place])
        return self._known[place]

    def _step(self, name: str, *operands: Any) -> Any:
        match name:
            case "number":
                return np.float64(operands[0])
            case "numbers":
                return Lists(np.array(operands[0], float)[:, None])
            case "family":
                return family_from_key(operands[0])
            case "x":
                seen = self._outcomes.seen
                return Lists(self._outcomes.x, None if seen is None else seen.sum(axis=0))
            case "for":
                return self._loop(*operands)
        values = [self.value(operand) for operand in operands]
        match name, values:
            case "result", [Lists() | Members() | Family()]:
                raise InputError("the function given to simulate must give one number for a sample")
            case "result", [number]:
                return number
            case "member", [family, *parameters]:
                return Members(family, tuple(map(lists.as_number, parameters)))
            case "parameter", [members, index]:
                return np.where(members.attained, members.values[int(index)], np.nan)
            case "test", _:
                return self._test(*values)
            case "fits", [family, test]:
                return _Fitted(family, self._fitter(family, test.sample))
            case "fit", [_Fitted(family, fits)]:
                return Members(family, fits.parameters, fits.status == Status.CONVERGED)
            case "se", [_Fitted(family, fits), test]:
                return Lists(batch_standard_errors(family, fits, test.sample))
            case "loglik", [model, test]:
                return _loglik(model, test)
            case _, [model, test] if name in PENALTIES:
                return PENALTIES[name](len(model.family.parameters), test.design.n) - 2 * _loglik(model, test)
            case _, [members, test] if name in DISTANCES:
                return _distance(name, members, test)
            case _, [Members() as members, x] if name in _OF_TIME:
                return lists.elementwise(partial(_OF_TIME[name], members), x)
            case "mean", [Members()]:
                raise InputError("inside simulate, write out the mean of a fit in terms of its parameters")
        try:
            return lists.OPERATIONS[name](*values)
        except (KeyError, TypeError):
            raise InputError(f"inside simulate, {name} was given the wrong arguments") from None

    def _loop(self, source: int, item: int, body: int, condition: int) -> Lists:
        """One pass for each place in the list, each on the whole batch."""
        items, results, wanted = lists.as_list(self.value(source)), [], []
        inside = [place for place, loops in enumerate(self._statistic.loops) if item in loops]
        for row in items.values:
            self._known[item] = row
            results.append(self.value(body))
            wanted.append(self.value(condition))
            for place in inside:
                self._known.pop(place, None)
        return lists.gathered(items, results, wanted)

    def _test(self, times: Lists | None = None, failures: Real | None = None) -> Outcomes:
        """The simulated tests themselves, or other times taken as the lifetimes of every unit."""
        if times is None:
            return self._outcomes
        ordered = lists.OPERATIONS["sort"](times)
        if ordered.length is not None or (failures is not None and np.ndim(failures)):
            raise InputError(
                "only x itself, or a list of fixed length, can be the data of a fit or a distance"
            )
        n = len(ordered.values)
        if not 1 <= (stop := n if failures is None else round(float(failures))) <= n:
            raise InputError(f"a test of {n} units cannot stop at failure {stop}")
        x = np.broadcast_to(ordered.values[:stop], (stop, self._outcomes.y.shape[1]))
        signed = bool((x < 0).any())
        return Outcomes(Design(n, stop), x if signed else np.log(x), signed=signed)


def _loglik(model: _Fitted | Members, test: Outcomes) -> Array:
    if isinstance(model, _Fitted):
        return supremum(model.fits)

    def total(function: str, times: Times | None) -> Real:
        return times.total(model.log(function, times.y if test.signed else times.x)) if times else 0.0

    return total("log_density", test.sample.exact) + total("log_survival", test.sample.right)


def _distance(name: str, members: Members, test: Outcomes) -> Array:
    design, x = test.design, test.x
    if name in FOR_COMPLETE_SAMPLES and design.censored:
        raise InputError(f"{name} is defined for complete data only")
    failed = 1.0 if test.seen is None else test.seen
    empirical = Empirical.of(x, failed, design.at_risk[: len(x)], x[-1], design.n)
    logs = empirical.logs(partial(members.log, "log_cdf"), partial(members.log, "log_survival"))
    return DISTANCES[name](empirical, *logs)
