"""From a paper's function of the sample to the steps of a `Statistic`.

Whatever does not depend on the sample is evaluated here, once, and enters the steps as a number. The paper's
own functions are followed into their definitions. Equal steps are shared, so a fit is made once.
"""

from __future__ import annotations

import ast
import json
import math
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lifepick.basics.errors import InputError
from lifepick.engine.edf import DISTANCES
from lifepick.engine.statistic import OF_A_MODEL, OPERATIONS, Statistic
from lifepick.expressions.language import Lambda, Scope
from lifepick.expressions.values import Estimate, Truth, is_list
from lifepick.families import Family
from lifepick.families.distribution import Distribution
from lifepick.papers.arguments import Maker, as_family

_MOST_STEPS, _MOST_VISITS = 600, 20_000
_UNROLLED = 8  # a fixed list this short is written out, so that its items may stand where a constant must
_OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply", ast.Div: "divide", ast.Pow: "power"},
    **{ast.USub: "negative", ast.UAdd: "positive", ast.And: "all", ast.Or: "any", ast.NotEq: "not_equal"},
    **{ast.Lt: "less", ast.LtE: "less_equal", ast.Gt: "greater", ast.GtE: "greater_equal", ast.Eq: "equal"},
}


@dataclass(frozen=True)
class _Step:
    """A value that depends on the sample. It has a `family` if it is a distribution."""

    place: int
    family: Family | None = None


@dataclass(frozen=True)
class _Frame:
    """A scope, and which of its names depend on the sample."""

    scope: Scope
    varying: frozenset[str] = frozenset()

    def binding(self, values: dict[str, Any]) -> _Frame:
        varying = {name for name, value in values.items() if _varies(value)}
        return _Frame(Scope(values, self.scope), self.varying - values.keys() | varying)


@dataclass(frozen=True)
class _Closure:
    names: list[str]
    body: ast.expr
    frame: _Frame


def _varies(value: Any) -> bool:
    """A tuple is a list that was written out, with an item that varies."""
    return isinstance(value, _Step | _Closure | tuple)


def _number(value: Any) -> float:
    if isinstance(value, Estimate):
        raise InputError(
            "a simulated value cannot stand inside simulate, where its error would be lost; "
            "compare outside it, as in above(simulate(…), critical)"
        )
    if value in (Truth.TRUE, Truth.FALSE):
        return float(value is Truth.TRUE)
    if not isinstance(value, float | int):
        raise InputError("inside simulate, a number is needed here")
    return float(f"{value:.12g}")  # so that the last bits of a computed value do not choose the stream


class _Tracer:
    def __init__(self, built_in: dict[str, Any], censored: bool):
        self._names = {id(function): name for name, function in built_in.items()}
        self._censored, self._visits = censored, 0
        self.steps: list[list[Any]] = []
        self._places: dict[str, int] = {}
        self.sample = self._add("x")

    def _add(self, *step: Any) -> _Step:
        if (key := json.dumps(step)) not in self._places:
            self._places[key] = len(self.steps)
            self.steps.append(list(step))
        if len(self.steps) > _MOST_STEPS:
            raise InputError(f"the function given to simulate may have {_MOST_STEPS} operations at most")
        return _Step(self._places[key])

    def emit(self, name: str, *operands: Any) -> _Step:
        return self._add(name, *(self._operand(operand).place for operand in operands))

    def _operand(self, value: Any) -> _Step:
        match value:
            case _Step():
                return value
            case tuple():
                return self.emit("list", *value)
            case Maker():
                return self._add("family", value.family.key)
            case Distribution():
                return self.emit("member", Maker(value.family), *value.values)
        if is_list(value) and len(value):
            return self._add("numbers", [_number(item) for item in value])
        return self._add("number", _number(value))

    def walk(self, node: ast.expr, frame: _Frame) -> Any:
        self._visits += 1
        if self._visits > _MOST_VISITS:
            raise InputError("the function given to simulate is too long once its definitions are put in")
        if not any(isinstance(part, ast.Name) and part.id in frame.varying for part in ast.walk(node)):
            return frame.scope.walk(node)

        def each(*nodes: ast.expr) -> tuple[Any, ...]:
            return tuple(self.walk(part, frame) for part in nodes)

        match node:
            case ast.Name():
                return frame.scope.lookup(node.id)
            case ast.BinOp():
                return self.emit(_OPERATORS[type(node.op)], *each(node.left, node.right))
            case ast.UnaryOp(op=ast.Not()):
                return self.emit("equal", *each(node.operand), 0.0)
            case ast.UnaryOp():
                return self.emit(_OPERATORS[type(node.op)], *each(node.operand))
            case ast.BoolOp():
                return self.emit(_OPERATORS[type(node.op)], *each(*node.values))
            case ast.Compare():
                sides = zip(node.ops, pairwise(each(node.left, *node.comparators)), strict=True)
                return self._all([self.emit(_OPERATORS[type(op)], *pair) for op, pair in sides])
            case ast.IfExp():
                if _varies(test := self.walk(node.test, frame)):
                    return self.emit("if", test, *each(node.body, node.orelse))
                return self.walk(node.body if Truth.of(test) is Truth.TRUE else node.orelse, frame)
            case ast.List():
                return each(*node.elts)
            case ast.ListComp() | ast.GeneratorExp():
                return self._comprehension(node.elt, node.generators, frame)
            case ast.Lambda():
                return _Closure([parameter.arg for parameter in node.args.args], node.body, frame)
            case ast.Subscript(slice=ast.Slice() as part):
                step = self.walk(part.step, frame) if part.step else 1.0
                far = -math.inf if not _varies(step) and _number(step) < 0 else math.inf
                ends = (
                    self.walk(end, frame) if end else at
                    for end, at in ((part.lower, -far), (part.upper, far))
                )
                return self.emit("slice", *each(node.value), *ends, step)
            case ast.Subscript():
                items, index = each(node.value, node.slice)
                if isinstance(items, tuple) and not _varies(index):
                    return items[round(index)]
                return self.emit("index", items, index)
            case ast.Attribute():
                return self._parameter(self.walk(node.value, frame), node)
            case ast.Call():
                named = {str(keyword.arg): self.walk(keyword.value, frame) for keyword in node.keywords}
                return self.call(self.walk(node.func, frame), each(*node.args), named, ast.unparse(node.func))
        raise InputError(f"{ast.unparse(node)} cannot stand here")

    def _all(self, truths: list[Any]) -> Any:
        return self.emit("all", *truths) if len(truths) > 1 else truths[0] if truths else 1.0

    def _parameter(self, member: Any, node: ast.Attribute) -> _Step:
        if not (family := getattr(member, "family", None)) or isinstance(member, Maker):
            raise InputError(f"{ast.unparse(node.value)} is not a distribution, so has no .{node.attr}")
        names = [
            unicodedata.normalize("NFKC", name) for name in family.parameters
        ]  # as the parser spells them
        if node.attr not in names:
            raise InputError(f"{family.name} has no parameter {node.attr}; it has {', '.join(names)}")
        return self.emit("parameter", member, names.index(node.attr))

    def _comprehension(self, element: ast.expr, loops: list[ast.comprehension], frame: _Frame) -> Any:
        if not loops:
            return (self.walk(element, frame),)
        loop, source = loops[0], self.walk(loops[0].iter, frame)

        def inside(item: Any) -> tuple[_Frame, list[Any]]:
            inner = frame.binding({getattr(loop.target, "id", ""): item})
            return inner, [self.walk(test, inner) for test in loop.ifs]

        fixed = is_list(source) and (source.dtype == object or len(source) <= _UNROLLED)
        if not (fixed or isinstance(source, tuple)):
            item = self._add("item", len(self.steps))
            inner, tests = inside(item)
            return self.emit(
                "for", source, item, self._comprehension(element, loops[1:], inner), self._all(tests)
            )
        parts = []
        for inner, tests in map(inside, source):
            if all(_varies(test) or Truth.of(test) is Truth.TRUE for test in tests):
                part = self._comprehension(element, loops[1:], inner)
                if any(map(_varies, tests)):  # a loop of one pass, for the sake of its condition
                    part = self.emit(
                        "for", (0.0,), self._add("item", len(self.steps)), part, self._all(tests)
                    )
                parts.append(part)
        return sum(parts, ()) if all(isinstance(part, tuple) for part in parts) else self.emit("join", *parts)

    def call(self, function: Any, arguments: tuple[Any, ...], named: dict[str, Any], written: str) -> Any:
        if isinstance(function, Lambda | _Closure):
            if named or len(arguments) != len(function.names):
                raise InputError(
                    f"a function of ({', '.join(function.names)}) got {len(arguments)} arguments"
                )
            frame = function.frame if isinstance(function, _Closure) else _Frame(function.scope)
            return self.walk(function.body, frame.binding(dict(zip(function.names, arguments, strict=True))))
        if isinstance(function, Maker):
            member = self.emit("member", function, *function.in_order(arguments, named))
            return _Step(member.place, function.family)
        name = self._names.get(id(function), written)
        if id(function) not in self._names or name not in OPERATIONS:
            raise InputError(f"inside simulate, {name} cannot be applied to what depends on the sample")
        if name in OF_A_MODEL and 2 <= len(arguments) + len(named) <= 3 and named.keys() <= {"failures"}:
            return self._of_a_model(name, *arguments, **named)
        if named or name in OF_A_MODEL:
            raise InputError(f"inside simulate, give {name} its arguments in order, without their names")
        return self.emit(name, *arguments)

    def _of_a_model(self, name: str, model: Any, times: Any, failures: Any = None) -> _Step:
        if getattr(times, "family", None):
            raise InputError(f"inside simulate, {name} takes a model and then the sample")
        if times is self.sample and failures is None:
            test = self.emit("test")
        elif self._censored and _varies(times):
            raise InputError(f"in a censored test, {name} takes the sample itself, which knows its survivors")
        else:
            test = self.emit("test", times, *([] if failures is None else [failures]))
        if name in ("fit", "se") or isinstance(model, Maker):
            family, model = as_family(model), self.emit("fits", model, test)
            if name == "fit" or name in DISTANCES:
                model = _Step(self.emit("fit", model).place, family)
        elif not getattr(model, "family", None):
            raise InputError(f"{name} takes a distribution or a family first")
        return model if name == "fit" else self.emit(name, model, test)


def traced(function: Any, built_in: dict[str, Any], censored: bool) -> Statistic:
    """`built_in` has the language's functions by name, and a `censored` test may leave survivors."""
    if not callable(function):
        raise InputError("simulate takes a function of the sample, such as lambda x: fit(weibull, x).shape")
    tracer = _Tracer(built_in, censored)
    tracer.emit("result", tracer.call(function, (tracer.sample,), {}, "that function"))
    return Statistic.of(tracer.steps)
