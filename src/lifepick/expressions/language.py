"""The expression language of paper files.

It is written like Python and parsed by `ast`, but never compiled or run. This module walks the tree and
knows arithmetic, comparisons, lists, and calls to the functions in scope. Nothing else can be reached.
"""

from __future__ import annotations

import ast
import difflib
import operator
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lifepick.expressions.values import Truth, Undefined, compare, elementwise, every, is_list, pack, some

_ARITHMETIC: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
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
_MAX_STEPS = 500_000
MAX_LIST = 20_000


class ExpressionError(ValueError):
    pass


def _check(node: ast.AST) -> None:
    if isinstance(node, ast.BitXor):
        raise ExpressionError("write a power as **, not ^")
    if not isinstance(node, _ALLOWED):
        raise ExpressionError(f"{type(node).__name__} is not part of the expression language")
    if isinstance(node, ast.Constant) and type(node.value) not in (int, float, str):
        raise ExpressionError(f"{node.value!r} is not a number or text")
    if isinstance(node, ast.comprehension) and not isinstance(node.target, ast.Name):
        raise ExpressionError("a `for` takes one name")
    if isinstance(node, ast.arguments) and (node.defaults or node.vararg or node.kwarg or node.kwonlyargs):
        raise ExpressionError("a lambda takes plain names")


@lru_cache(maxsize=8192)
def parse(source: str) -> ast.expr:
    if len(source) > 5000:
        raise ExpressionError("an expression may have 5,000 characters at most")
    text = _LAMBDA_AS_NAME.sub(lambda match: match[1] or _LAMBDA, " ".join(source.replace("−", "-").split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise ExpressionError(f"cannot read {source[:60]!r}: {getattr(error, 'msg', error)}") from None
    for node in ast.walk(tree):
        _check(node)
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


def unknown_name(name: str, known: Any) -> str:
    close = difflib.get_close_matches(name, list(known), n=1)
    return f"unknown name {name!r}" + (f"; did you mean {close[0]!r}?" if close else "")


def _walk_all(parts: Iterable[tuple[Scope, ast.expr]]) -> list[Any]:
    """Every part is evaluated even if one is undefined, so that a dry run meets every simulation."""
    values, failures = [], []
    for scope, node in parts:
        try:
            values.append(scope.walk(node))
        except Undefined as undefined:
            failures.append(undefined)
    if failures:
        raise failures[0]
    return values


@dataclass(frozen=True, eq=False)
class Lambda:
    """A function that a paper wrote, with the scope in which it was written."""

    names: list[str]
    body: ast.expr
    scope: Scope

    def __call__(self, *arguments: Any) -> Any:
        if len(arguments) != len(self.names):
            raise ExpressionError(f"a function of ({', '.join(self.names)}) got {len(arguments)} arguments")
        return Scope(dict(zip(self.names, arguments, strict=True)), self.scope).walk(self.body)


class Scope:
    """Names and what they stand for. A definition is evaluated when first used, and sees its own scope."""

    def __init__(self, values: dict[str, Any], parent: Scope | None = None):
        self._values = values
        self._pending: dict[str, ast.expr] = {}
        self._parent = parent
        self._steps: list[int] = parent._steps if parent else [0]

    def defining(self, definitions: dict[str, str]) -> Scope:
        scope = Scope({}, self)
        for key, source in definitions.items():
            name, parameters = signature(key)
            scope._values.pop(name, None)
            scope._pending.pop(name, None)
            if parameters is None:
                scope._pending[name] = parse(source)
            else:
                scope._values[name] = Lambda(parameters, parse(source), scope)
        return scope

    def evaluate(self, source: str) -> Any:
        """The value, which is an `Undefined` if the quantity does not exist."""
        self._steps[0] = 0
        try:
            with np.errstate(all="ignore"):
                return self.walk(parse(source))
        except Undefined as undefined:
            return undefined
        except RecursionError:
            raise ExpressionError("a definition refers to itself, or is nested too deeply") from None
        except (TypeError, ValueError, IndexError, ArithmeticError) as error:
            raise ExpressionError(re.sub(r"[\w.]*<locals>\.|^\w+\.(?=\w+\()", "", str(error))) from None

    def lookup(self, name: str) -> Any:
        if name in self._values:
            return self._values[name]
        if name in self._pending:
            self._values[name] = self.walk(self._pending[name])
            return self._values[name]
        if not self._parent:
            raise ExpressionError(unknown_name(name, self._values))
        return self._parent.lookup(name)

    def _each(self, *nodes: ast.expr) -> list[Any]:
        return _walk_all((self, node) for node in nodes)

    def _loop(self, loops: list[ast.comprehension]) -> Iterator[Scope]:
        if not loops:
            yield self
            return
        assert isinstance(loops[0].target, ast.Name)
        for item in self._list(loops[0].iter):
            inner = Scope({loops[0].target.id: item}, self)
            inner._count_step()
            if every(inner.walk(test) for test in loops[0].ifs) is Truth.TRUE:
                yield from inner._loop(loops[1:])

    def _list(self, node: ast.expr) -> Any:
        if not is_list(items := self.walk(node)):
            raise ExpressionError(f"{ast.unparse(node)} is not a list")
        return items

    def _index(self, node: ast.expr | None) -> int | None:
        return None if node is None else round(self.walk(node))

    def _count_step(self) -> None:
        self._steps[0] += 1
        if self._steps[0] > _MAX_STEPS:
            raise ExpressionError("the expression takes too many steps")

    def walk(self, node: ast.expr) -> Any:
        self._count_step()
        match node:
            case ast.Constant(value=str(text)):
                return text
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.Name():
                return self.lookup(node.id)
            case ast.BinOp():
                return elementwise(_ARITHMETIC[type(node.op)], *self._each(node.left, node.right))
            case ast.UnaryOp(op=ast.Not()):
                return Truth(2 - Truth.of(self.walk(node.operand)).value)
            case ast.UnaryOp():
                return elementwise(_ARITHMETIC[type(node.op)], self.walk(node.operand))
            case ast.Compare():
                sides = self._each(node.left, *node.comparators)
                return every(
                    compare(_COMPARISONS[type(op)], *sides[i : i + 2]) for i, op in enumerate(node.ops)
                )
            case ast.BoolOp():
                return (every if isinstance(node.op, ast.And) else some)(self._each(*node.values))
            case ast.IfExp():
                return self.walk(node.body if Truth.of(self.walk(node.test)) is Truth.TRUE else node.orelse)
            case ast.List():
                return pack(self._each(*node.elts))
            case ast.ListComp() | ast.GeneratorExp():
                return pack(_walk_all((scope, node.elt) for scope in self._loop(node.generators)))
            case ast.Lambda():
                return Lambda([parameter.arg for parameter in node.args.args], node.body, self)
            case ast.Subscript(slice=ast.Slice() as part):
                return self._list(node.value)[slice(*map(self._index, (part.lower, part.upper, part.step)))]
            case ast.Subscript():
                return self._list(node.value)[self._index(node.slice)]
            case ast.Attribute():
                return self._parameter(node)
            case ast.Call():
                return self._call(node)
        raise ExpressionError(f"{ast.unparse(node)} cannot stand here")

    def _parameter(self, node: ast.Attribute) -> Any:
        parameters = getattr(self.walk(node.value), "parameters", None)
        if not isinstance(parameters, dict):
            raise ExpressionError(f"{ast.unparse(node.value)} is not a distribution, so has no .{node.attr}")
        for name, value in parameters.items():
            if unicodedata.normalize("NFKC", name) == node.attr:  # as the parser spells names
                return value
        raise ExpressionError(
            f"{ast.unparse(node.value)} has no parameter {node.attr}; it has {', '.join(parameters)}"
        )

    def _call(self, node: ast.Call) -> Any:
        function = self.walk(node.func)
        if not callable(function):
            raise ExpressionError(f"{ast.unparse(node.func)} is not a function")
        arguments = self._each(*node.args)
        keywords = {str(keyword.arg): self.walk(keyword.value) for keyword in node.keywords}
        try:
            result = function(*arguments, **keywords)
        except AttributeError:
            raise ExpressionError(f"{ast.unparse(node.func)} got an argument of the wrong kind") from None
        if is_list(result) and len(result) > MAX_LIST:
            raise ExpressionError(f"a list may have {MAX_LIST:,} items at most")
        return result
