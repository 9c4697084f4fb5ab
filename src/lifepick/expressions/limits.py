"""How much an expression may ask for, so that a slip in a paper file cannot hold up the machine."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.expressions.values import Estimate, is_list

MAX_STEPS = 500_000
MAX_LIST = 20_000
MAX_NESTED = 5_000_000  # numbers in a list of lists
MAX_MEGABYTES = 500
ALLOWING = "if that is meant, give --allow-long to audit, or set allow_long: true in the workflow's config"
_BOXED = 25  # numbers that take as long to work through as one item of any other kind
_GLANCE = 0.02  # seconds between looks at the processor time and the memory


class ExpressionError(InputError):
    """`within` names the definition in which it arose, if any."""

    within = ""


class TooCostly(ExpressionError):
    """This stops a whole audit, where another fault would only leave one claim unchecked."""


def check_length(count: float) -> None:
    if count > MAX_LIST:
        raise TooCostly(f"a list may have {MAX_LIST:,} items at most")


def room_after(value: Any, room: int) -> int:
    """The room that is left in a list of lists once it holds this value."""
    if not is_list(value):
        return room
    room -= len(value) * (_BOXED if value.dtype == object else 1)
    if room < 0:
        raise TooCostly(
            f"lists within lists may hold {MAX_NESTED:,} numbers at most, and fewer if deeply nested"
        )
    for item in value if value.dtype == object else ():
        room = room_after(item, room)
    return room


def check_pairing(left: Any, right: Any) -> None:
    """Arithmetic between a list and a simulated value copies its sources of error into every item."""
    value, items = (left, right) if isinstance(left, Estimate) else (right, left)
    if isinstance(value, Estimate) and (sources := len(value.errors)) * np.size(items) > MAX_NESTED:
        raise TooCostly(
            f"a long list cannot be combined with a value that rests on {sources:,} simulated ones"
        )


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return 0.0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


class Budget:
    """Steps and processor seconds are for each expression; memory is for all of a paper's together.

    Steps alone cannot bound either of the others, since one step may work on a long list or keep it.
    """

    def __init__(self, seconds: float = math.inf):
        self._seconds = seconds
        self._megabytes = 0.0
        self.start()

    def start(self) -> None:
        self._steps, self._next_glance = 0, time.perf_counter() + _GLANCE
        self._deadline, self._peak = time.thread_time() + self._seconds, _peak_megabytes()

    def step(self) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise TooCostly(f"the expression takes too many steps; the limit is {MAX_STEPS:,}")
        if time.perf_counter() > self._next_glance:
            self._glance()

    def _glance(self) -> None:
        self._next_glance = time.perf_counter() + _GLANCE
        before, self._peak = self._peak, _peak_megabytes()
        self._megabytes += self._peak - before
        if self._megabytes > MAX_MEGABYTES:
            raise TooCostly(f"the paper's expressions keep over {MAX_MEGABYTES} MB of values, the limit")
        if time.thread_time() > self._deadline:
            raise TooCostly(f"the expression takes over {self._seconds:g} seconds; {ALLOWING}")

    @contextmanager
    def apart(self) -> Iterator[None]:
        """For fits and simulations, which are priced before they start."""
        started, peak = time.thread_time(), _peak_megabytes()
        try:
            yield
        finally:
            self._deadline += time.thread_time() - started
            self._peak += _peak_megabytes() - peak
