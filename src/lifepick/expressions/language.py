"""The expression language of paper files.

It is written like Python and parsed by `ast`, but never compiled or run. This module walks the tree and
knows arithmetic, comparisons, lists, and calls to the functions in scope. Nothing else can be reached.
"""

from __future__ import annotations

import ast
import operator
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.expressions.complaints import (
    kind_of,
    misapplied,
    miscalled,
    quoted,
    unknown_name,
    unreadable,
    wrong_kind,
)
from lifepick.expressions.limits import (
    MAX_NESTED,
    Budget,
    ExpressionError,
    TooCostly,
    check_length,
    check_pairing,
    room_after,
)
from lifepick.expressions.values import (
    Truth,
    Unchecked,
    Undefined,
    compare,
    elementwise,
    every,
    is_list,
    pack,
    some,
)

_ARITHMETIC: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_ELEMENTWISE = {kind: partial(elementwise, function) for kind, function in _ARITHMETIC.items()}
_COMPARISONS: dict[type, Callable[..., Any]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_ALLOWED = (
    *_ARITHMETIC,
    *_COMPARISONS,
    *(ast.Constant, ast.Name, ast.Load, ast.Store, ast.BinOp, ast.UnaryOp, ast.Not, ast.Compare),
    *(ast.BoolOp, ast.And, ast.Or, ast.IfExp, ast.Call, ast.keyword, ast.Attribute, ast.Subscript, ast.Slice),
    *(ast.List, ast.ListComp, ast.GeneratorExp, ast.comprehension, ast.Lambda, ast.arguments, ast.arg),
)
_SIGNATURE = re.compile(r"\s*([^\W\d]\w*)\s*(?:\(([\w\s,]*)\))?\s*")
# Python reserves the commonest name of a rate. It is a name wherever it does not begin `lambda x, y:`.
_LAMBDA_AS_NAME = re.compile(r"""("[^"]*"|'[^']*')|\blambda\b(?!(?: \*{0,2}\w+(?: ?, ?\w+)*)? ?:)""")
_LAMBDA = "lambda_as_a_name"
_SIGNS = {ast.Mod: "%", ast.FloorDiv: "//", ast.BitAnd: "&", ast.BitOr: "|", ast.In: "in", ast.Is: "is"}
# What Python and NumPy raise when given a value of the wrong kind.
_MISUSE = (
    TypeError,
    ValueError,
    LookupError,
    AttributeError,
    ArithmeticError,
    AssertionError,
    NotImplementedError,
)


def _check(node: ast.AST, source: str) -> None:
    if isinstance(node, ast.BitXor):
        raise ExpressionError("write a power as **, not ^")
    if not isinstance(node, _ALLOWED):
        part = _SIGNS.get(type(node)) or ast.unparse(node)
        shown = quoted(part) if part else f"an operator in {quoted(source)}"
        raise ExpressionError(f"{shown} is not part of the expression language")
    if isinstance(node, ast.Constant) and type(node.value) not in (int, float, str):
        raise ExpressionError(f"{quoted(node)} is not a number or text")
    if isinstance(node, ast.Constant) and isinstance(node.value, int) and node.value > 1e308:
        raise ExpressionError("a number is too large")
    if isinstance(node, ast.comprehension) and not isinstance(node.target, ast.Name):
        raise ExpressionError("a `for` takes one name")
    if isinstance(node, ast.arguments) and (node.defaults or node.vararg or node.kwarg or node.kwonlyargs):
        raise ExpressionError("a lambda takes plain names")
    if isinstance(node, ast.keyword) and node.arg is None:
        raise ExpressionError(f"{quoted(node)} is not part of the expression language")


@lru_cache(maxsize=8192)
def parse(source: str) -> ast.expr:
    if len(source) > 5000:
        raise ExpressionError("an expression may have 5,000 characters at most")
    text = _LAMBDA_AS_NAME.sub(lambda match: match[1] or _LAMBDA, " ".join(source.replace("−", "-").split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
        for node in ast.walk(tree):
            _check(node, source)
    except (SyntaxError, UnicodeError, RecursionError, MemoryError):
        raise ExpressionError(unreadable(source)) from None
    for node in ast.walk(tree):
        for field in ("id", "attr", "arg"):
            if getattr(node, field, None) == _LAMBDA:
                setattr(node, field, "lambda")
    return tree


@lru_cache(maxsize=8192)
def free_names(source: str) -> frozenset[str]:
    nodes = list(ast.walk(parse(source)))
    bound = {node.arg for node in nodes if isinstance(node, ast.arg)}
    bound |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    return frozenset(node.id for node in nodes if isinstance(node, ast.Name)) - bound


def signature(key: str) -> tuple[str, list[str] | None]:
    """The name and, for a function, the parameters in a definition's key such as `WE(beta, theta)`."""
    if not (match := _SIGNATURE.fullmatch(key)):
        raise ExpressionError(f"{key!r} is not a name, or a name with parameters such as f(x, y)")
    return match[1], None if match[2] is None else match[2].replace(",", " ").split()


def _walk_all(parts: Iterable[tuple[Scope, ast.expr]]) -> list[Any]:
    """Every part is evaluated even if one is undefined, so that a dry run meets every simulation."""
    values, failure, room = [], None, MAX_NESTED
    for scope, node in parts:
        try:
            values.append(scope.walk(node))
        except Undefined as undefined:
            failure = failure or undefined
        else:
            room = room_after(values[-1], room)
    if failure:
        raise failure
    return values


def _applied(node: ast.AST, operation: Callable[..., Any], *values: Any) -> Any:
    try:
        return operation(*values)
    except Undefined:
        raise
    except InputError as error:
        raise ExpressionError(f"{error} (in {quoted(node)})") from None
    except _MISUSE:
        raise ExpressionError(misapplied(node, values)) from None


def _defined_by(key: str, scope: Scope, body: ast.expr) -> Any:
    """The value of a definition. A fault in it is laid at the innermost key."""
    try:
        return scope.walk(body)
    except ExpressionError as error:
        error.within = error.within or key
        raise


@dataclass(frozen=True, eq=False)
class Lambda:
    """A function that a paper wrote, with the scope in which it was written."""

    names: list[str]
    body: ast.expr
    scope: Scope
    key: str = ""  # under which it was defined

    def __call__(self, *arguments: Any) -> Any:
        if len(arguments) != len(self.names):
            name = f"{self.key} takes" if self.key else f"a function of ({', '.join(self.names)}) takes"
            raise ExpressionError(f"{name} {len(self.names)} in its brackets, but is given {len(arguments)}")
        return _defined_by(
            self.key, Scope(dict(zip(self.names, arguments, strict=True)), self.scope), self.body
        )


class Scope:
    """Names and what they stand for. A definition is evaluated when first used, and sees its own scope."""

    def __init__(self, values: dict[str, Any], parent: Scope | None = None, budget: Budget | None = None):
        self._values = values
        self._pending: dict[str, ast.expr] = {}
        self._parent = parent
        self._budget: Budget = parent._budget if parent else budget or Budget()

    def defining(self, definitions: dict[str, str]) -> Scope:
        scope = Scope({}, self)
        for key, source in definitions.items():
            name, parameters = signature(key)
            scope._values.pop(name, None)
            scope._pending.pop(name, None)
            if parameters is None:
                scope._pending[name] = parse(source)
            else:
                scope._values[name] = Lambda(parameters, parse(source), scope, key)
        return scope

    def evaluate(self, source: str) -> Any:
        """The value, which is an `Undefined` if the quantity does not exist."""
        self._budget.start()
        try:
            with np.errstate(all="ignore"):
                return self.walk(parse(source))
        except Undefined as undefined:
            return undefined
        except RecursionError:
            raise ExpressionError("a definition refers to itself, or is nested too deeply") from None
        except MemoryError:
            raise TooCostly("the expression needs more memory than there is") from None

    def lookup(self, name: str) -> Any:
        scope: Scope | None = self
        known: list[dict[str, Any]] = []
        while scope:
            if name not in scope._values and name in scope._pending:
                scope._values[name] = _defined_by(name, scope, scope._pending[name])
            if name in scope._values:
                return scope._values[name]
            known += scope._values, scope._pending
            scope = scope._parent
        raise ExpressionError(unknown_name(name, (other for names in known for other in names)))

    def _each(self, *nodes: ast.expr) -> list[Any]:
        return _walk_all((self, node) for node in nodes)

    def _loop(self, loops: list[ast.comprehension]) -> Iterator[Scope]:
        if not loops:
            yield self
            return
        assert isinstance(loops[0].target, ast.Name)
        for item in self._list(loops[0].iter):
            inner = Scope({loops[0].target.id: item}, self)
            self._budget.step()
            if every([inner._truth(test) for test in loops[0].ifs]) is Truth.TRUE:
                yield from inner._loop(loops[1:])

    def _list(self, node: ast.expr) -> Any:
        if not is_list(items := self.walk(node)):
            raise ExpressionError(f"{quoted(node)} is {kind_of(items)}, not a list")
        return items

    def _truth(self, node: ast.expr) -> Truth:
        return _applied(node, Truth.of, self.walk(node))

    def _index(self, node: ast.expr | None) -> int | None:
        if node is None:
            return None
        if not (isinstance(value := self.walk(node), float) and abs(value) < 1e15):
            raise ExpressionError(f"{quoted(node)} is {kind_of(value)}, which is no place in a list")
        return round(value)

    def _item(self, node: ast.Subscript) -> Any:
        items, part = self._list(node.value), node.slice
        if isinstance(part, ast.Slice):
            first, last, step = map(self._index, (part.lower, part.upper, part.step))
            if step == 0:
                raise ExpressionError(f"{quoted(node)}: the step cannot be 0")
            return items[first:last:step]
        if not -len(items) <= (index := self._index(part) or 0) < len(items):
            raise ExpressionError(f"{quoted(node)}: the list has {len(items)} items, counted from 0")
        return items[index]

    def walk(self, node: ast.expr) -> Any:
        self._budget.step()
        match node:
            case ast.Constant(value=str(text)):
                return text
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.Name():
                return self.lookup(node.id)
            case ast.BinOp():
                check_pairing(*(sides := self._each(node.left, node.right)))
                return _applied(node, _ELEMENTWISE[type(node.op)], *sides)
            case ast.UnaryOp(op=ast.Not()):
                return Truth(2 - self._truth(node.operand).value)
            case ast.UnaryOp():
                return _applied(node, _ELEMENTWISE[type(node.op)], self.walk(node.operand))
            case ast.Compare():
                sides = self._each(node.left, *node.comparators)
                return every(
                    _applied(node, partial(compare, _COMPARISONS[type(op)]), *sides[i : i + 2])
                    for i, op in enumerate(node.ops)
                )
            case ast.BoolOp():
                combine = every if isinstance(node.op, ast.And) else some
                return _applied(node, combine, self._each(*node.values))
            case ast.IfExp():
                return self.walk(node.body if self._truth(node.test) is Truth.TRUE else node.orelse)
            case ast.List():
                return pack(self._each(*node.elts))
            case ast.ListComp() | ast.GeneratorExp():
                return pack(_walk_all((scope, node.elt) for scope in self._loop(node.generators)))
            case ast.Lambda():
                return Lambda([parameter.arg for parameter in node.args.args], node.body, self)
            case ast.Subscript():
                return self._item(node)
            case ast.Attribute():
                return self._parameter(node)
            case ast.Call():
                return self._call(node)
        raise ExpressionError(f"{quoted(node)} cannot stand here")

    def _parameter(self, node: ast.Attribute) -> Any:
        parameters = getattr(owner := self.walk(node.value), "parameters", None)
        if not isinstance(parameters, dict):
            raise ExpressionError(f"{quoted(node.value)} is {kind_of(owner)}, and has no .{node.attr}")
        for name, value in parameters.items():
            if unicodedata.normalize("NFKC", name) == node.attr:  # as the parser spells names
                return value
        raise ExpressionError(
            f"{quoted(node.value)} has no parameter {node.attr}; it has {', '.join(parameters)}"
        )

    def _call(self, node: ast.Call) -> Any:
        function = self.walk(node.func)
        if not callable(function):
            raise ExpressionError(f"{quoted(node.func)} is {kind_of(function)}, not a function")
        arguments = self._each(*node.args)
        keywords = {str(keyword.arg): self.walk(keyword.value) for keyword in node.keywords}
        if keywords and isinstance(function, Lambda):
            raise ExpressionError(f"{quoted(node)}: the paper's own functions take no argument by name")
        try:
            result = function(*arguments, **keywords)
        except ExpressionError:
            raise
        except (InputError, Unchecked) as error:
            if not (cause := wrong_kind(function, arguments, keywords)) and isinstance(error, Unchecked):
                raise
            raise ExpressionError(f"{cause or error} (in {quoted(node)})") from None
        except Undefined:
            raise
        except _MISUSE:
            raise ExpressionError(miscalled(node, function, arguments, keywords)) from None
        if is_list(result):
            check_length(len(result))
        return result
