"""A graph as a list of NumPy calls. What is free of time is computed once a replicate, not once a unit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import partial
from typing import Any

import numpy as np

from lifepick.families.formula.functions import FUNCTIONS
from lifepick.families.formula.graph import ONE, Node, parted, variable
from lifepick.numerics.arrays import Array, Real

Coordinates = Sequence[Real] | Array  # one entry each, which broadcasts against the times
_MOST_STEPS = 20_000
_TOTAL, _COUNT, _INPUTS = 0, 1, 3  # the first slots hold `total`, `count`, the time, and then the coordinates


def _call(function: Callable[..., Real], *arguments: Real) -> Real:
    return function(*arguments)


class Program:
    """Computes `outputs` for each unit or, if `summed`, their totals over the units and then one value more:
    the sum of the sizes of the first output's terms, to which its rounding error is proportional.
    """

    def __init__(self, outputs: Sequence[Node], coordinates: int, summed: bool = False):
        self._slots: list[Any] = [None] * (_INPUTS + coordinates)
        self._known: dict[Any, int] = {variable(i): _INPUTS + i for i in range(-1, coordinates)}
        self._steps: list[tuple[Callable[..., Real], tuple[int, ...], int, list[int]]] = []
        self._outputs = [(self._total if summed else self._value)(node) for node in outputs]
        if summed:
            sizes = [(self._step(np.abs, self._total(t)), abs(c)) for t, c in outputs[0].terms.items()]
            self._outputs.append(self._sum(sizes))
        last_use = {slot: step for step in self._steps for slot in step[1]}
        for slot in last_use.keys() - set(self._outputs):
            last_use[slot][3].append(slot)  # freed early, an array's memory is reused while still in cache

    def __call__(self, time: Real, theta: Coordinates, total: Any = None, count: Real = None) -> list[Real]:
        slots = [total, count, time, *theta, *self._slots[_INPUTS + len(theta) :]]
        for function, arguments, target, spent in self._steps:
            slots[target] = function(*[slots[i] for i in arguments])
            for slot in spent:
                slots[slot] = None
        return [slots[i] for i in self._outputs]

    def roughened(self) -> Program:
        """A copy that rounds about 50 times worse at every step, to show how much rounding matters."""

        def rough(function: Callable[..., Real], error: float, *arguments: Real) -> Real:
            return function(*arguments) * (1 + error)

        twin = copy(self)
        errors = np.random.default_rng(0).uniform(-1e-14, 1e-14, len(self._steps))
        twin._steps = [(partial(rough, s[0], e), *s[1:]) for s, e in zip(self._steps, errors, strict=True)]
        return twin

    def _number(self, value: float) -> int:
        if ("number", value) not in self._known:
            self._known["number", value] = len(self._slots)
            self._slots.append(np.float64(value))
        return self._known["number", value]

    def _step(self, function: Callable[..., Real], *arguments: int) -> int:
        if (function, arguments) not in self._known:
            if len(self._steps) > _MOST_STEPS:
                raise ValueError(f"its derivatives would take over {_MOST_STEPS:,} operations; simplify it")
            self._known[function, arguments] = len(self._slots)
            self._steps.append((function, arguments, len(self._slots), []))
            self._slots.append(None)
        return self._known[function, arguments]

    def _sum(self, parts: list[tuple[int, float]]) -> int:
        total = None
        for slot, coefficient in parts:
            if coefficient != 1 and (coefficient != -1 or total is None):
                slot, coefficient = self._step(np.multiply, slot, self._number(coefficient)), 1
            total = (
                slot
                if total is None
                else self._step(np.add if coefficient == 1 else np.subtract, total, slot)
            )
        return self._number(0) if total is None else total

    def _product(self, factors: dict[Node, float]) -> int:
        total = None
        for factor, exponent in sorted(factors.items(), key=lambda item: item[1] < 0):
            slot = self._value(factor)
            if abs(exponent) != 1:
                square = abs(exponent) == 2
                slot = (
                    self._step(np.square, slot)
                    if square
                    else self._step(np.power, slot, self._number(abs(exponent)))
                )
            if total is None and exponent > 0:
                total = slot
            else:
                so_far = self._number(1) if total is None else total
                total = self._step(np.multiply if exponent > 0 else np.divide, so_far, slot)
        return self._number(1) if total is None else total

    def _value(self, node: Node) -> int:
        if node not in self._known:
            if node.operation == "sum":
                parts = [(self._value(t), c) for t, c in sorted(node.terms.items(), key=lambda i: i[0].timed)]
                slot = self._sum([(self._number(node.offset), 1), *parts] if node.offset else parts)
            elif node.operation == "product":
                fixed, timed = parted(node)
                both = fixed is not ONE and timed is not ONE
                slot = (
                    self._step(np.multiply, self._value(fixed), self._value(timed))
                    if both
                    else self._product(node.factors)
                )
            elif node.operation == "slope":
                slot = self._value(node.arguments[1])
            else:
                slot = self._step(FUNCTIONS[node.operation].evaluate, *map(self._value, node.arguments))
            self._known[node] = slot
        return self._known[node]

    def _total(self, node: Node) -> int:
        """Sums and fixed factors go outside the total, which leaves one dot product for each kind of term."""
        if not node.timed:
            return self._step(np.multiply, self._value(node), _COUNT)
        if node.operation == "sum":
            parts = [(self._total(term), coefficient) for term, coefficient in node.terms.items()]
            return self._sum([*parts, (_COUNT, node.offset)] if node.offset else parts)
        fixed, timed = parted(node)
        if fixed is not ONE:
            return self._step(np.multiply, self._value(fixed), self._total(timed))
        last = next((factor for factor, exponent in reversed(timed.factors.items()) if exponent > 0), timed)
        sides = [side for side in (timed / last, last) if side is not ONE]
        return self._step(_call, _TOTAL, *map(self._value, sides))
