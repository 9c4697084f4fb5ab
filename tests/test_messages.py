"""Whatever is wrong with an expression or a paper file, the message is in the file's own terms."""

import copy
import random
import re
from pathlib import Path

import numpy as np
import pytest

from lifepick.audit.run import audit_paper
from lifepick.basics.errors import InputError
from lifepick.basics.yamlfile import read_yaml
from lifepick.data.lifedata import LifeData
from lifepick.expressions.language import Scope
from lifepick.expressions.limits import ExpressionError
from lifepick.expressions.values import Estimate, Undefined
from lifepick.families import CATALOGUE
from lifepick.papers.engine import Engine
from lifepick.papers.loading import paper_from
from lifepick.papers.recomputation import Recomputation
from lifepick.papers.uses import Use
from lifepick.papers.vocabulary import vocabulary

PYTHON = re.compile(
    r"instances of|\bobject\b|ufunc|numpy|ndarray|dtype|operand|positional|keyword arg|NoneType"
    r"|\b(str|int|float|float64|dict|tuple|bool)\b|[a-z]Error|iterable|broadcast|<lambda>|<locals>"
    r"|function-|invalid syntax|Input should|Field required|\[key\]"
    r"|\b(Maker|Truth|LifeData|Simulated|Lambda|Distribution)\b"
)
ATOMS = [
    *("2", "0.5", "0", "-3", "inf", "0/0", "'text'", "[1, 2, 4]", "[]", "[[1], [2, 3]]", "['a', 1]", "1 < 2"),
    *("weibull", "gamma(2)", "exp", "lambda x: x", "lambda x: 'a'", "lambda: 1", "noisy", "[noisy, 1]"),
    *("censored", "T", "[gamma, weibull]"),
]
SHAPES = [
    *("{} + {}", "{} ** {}", "-{}", "{} < {}", "{} == {}", "{} and {}", "not {}", "{}[{}]", "{}[{}::{}]"),
    *("{}.shape", "{} if {} else 1", "[k for k in {} if {}]", "{}({})", "{} % {}", "{} {}", "{{{}: 1}}"),
]


def ill_typed(count, names):
    rng = random.Random(9)
    for _ in range(count):
        atoms = [f"({atom})" for atom in rng.choices(ATOMS, k=4)]
        if rng.random() < 0.2:
            yield rng.choice(SHAPES).format(*atoms)
        else:
            named = [f"{rng.choice(['observed', 'shape', 'out', 'self'])}={atoms[-1]}"] * (rng.random() < 0.1)
            given = atoms[: rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4])]
            yield f"{rng.choice(names)}({', '.join(given + named)})"


def test_no_expression_leaks_python(count=3000):
    values = vocabulary(Engine(1, 100))
    values |= {
        "noisy": Estimate(0.5, {"a": 0.01}, 100),
        "censored": LifeData.from_times([1, 2, 3], [1, 0, 1]),
    }
    scope = Scope(values).defining({"T": "simulate_T(weibull(2), weibull, exponential, 5)"})
    refused = 0
    for source in ill_typed(count, sorted(values.keys() - set(CATALOGUE))):
        try:
            value = scope.evaluate(source)
            message = str(value) if isinstance(value, Undefined) else ""
        except ExpressionError as error:
            message, refused = str(error), refused + 1
        assert not PYTHON.search(message), source
    assert count / 2 < refused < count


def damaged(document, rng):
    """One value anywhere is removed, renamed or replaced."""
    places, waiting = [], [document := copy.deepcopy(document)]
    while waiting:
        owner = waiting.pop()
        for key in list(owner) if isinstance(owner, dict) else range(len(owner)):
            places.append((owner, key))
            waiting += [owner[key]] if isinstance(owner[key], dict | list) else []
    owner, key = rng.choice(places)
    if (draw := rng.random()) < 0.15:
        del owner[key]
    elif draw < 0.3 and isinstance(owner, dict):
        owner[rng.choice(["", "1 x", f"{key}s"])] = owner.pop(key)
    else:
        owner[key] = rng.choice(
            [*ATOMS[:18], "", "1e999", [], {}, ["1"], [["1"]], {"a": "1"}, {"file": "none"}]
        )
    return document


def test_no_damaged_paper_leaks_python(count=250):
    document = read_yaml(Path(__file__).parents[1] / "examples" / "paper.yaml")
    row = {"id": "W", "family": "weibull", "estimates": {"k": "1.6 (0.6)"}, "parameters": {"k": "shape"}}
    document["tables"].append({"number": "2", "data": "x", "fits": [row | {"printed": {"aic": "20.1"}}]})
    document["data"] = {"x": ["1", "2", "4", "6+"], "y": {"lower": ["1"], "upper": ["2"]}}
    document["families"] = {"own": {"parameters": {"s": "positive"}, "survival": "exp(-x / s)"}}
    layer = {"line": "pdf(weibull(k), x)", "each": {"k": ["1"]}}
    document["figures"] = [{"number": "1", "x_range": ["0", "1"], "layers": [layer]}]
    rng, engine, refused = random.Random(9), Engine(1, 200), 0
    for _ in range(count):
        try:
            audit = audit_paper(Recomputation(paper_from(damaged(document, rng), "p.yaml"), engine), False)
            messages = [row.note for row in audit.claims]
        except InputError as error:
            messages, refused = str(error).splitlines(), refused + 1
            assert all(line.startswith("p.yaml: ") and line.count("p.yaml") == 1 for line in messages)
        assert not [message for message in messages if PYTHON.search(message)]
    assert count / 2 < refused < count


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("weibull(2) < 3", "`weibull(2) < 3` cannot be worked out from a distribution and the number 3"),
        ("need(1)", "in define.need(k): `k + 'a'`"),
        ("bad + 1", "in define.bad: `[1, 2][5]`: the list has 2 items, counted from 0"),
        ("quantile(weibull(2))", "too few arguments; it is written quantile("),
        ("fit(weibull, x).rate", "has no parameter rate; it has shape, scale"),
    ],
)
def test_a_fault_is_laid_at_its_key(source, message):
    define = {"need(k)": "k + 'a'", "bad": "[1, 2][5]"}
    section = {"id": "s", "where": "", "claims": [{"id": "a", "printed": "1", "value": "1"}]}
    document = {"format": "1", "id": "p", "data": {"x": "bearings"}, "define": define, "sections": [section]}
    with pytest.raises(InputError) as error:
        Recomputation(paper_from(document, "p.yaml"), Engine(1, 100)).value(Use("key", source, {}))
    assert str(error.value).startswith("p.yaml: key: ")
    for part in re.split(r"(?<=: )", message):
        assert part in str(error.value)


def test_lambda_is_a_name_unless_it_begins_a_function():
    scope = Scope({"x": np.array([1.0, 2.0])}).defining({"lambda": "3"})
    assert scope.evaluate("(lambda y: lambda * y)(x)[1] + lambda") == 9
    assert scope.evaluate("'lambda'") == "lambda"
