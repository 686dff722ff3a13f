"""Reads `--where k=2,time=pi/2` as the tunescan program does."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable

from ..errors import ArchiveError

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS = re.compile(r"a?(sin|cos|tan)h?|atan2|exp|log|sqrt|pow")


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return float(number)
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp():
            return _OPERATORS[type(node.op)](_value(node.operand))
        case ast.BinOp():
            return _OPERATORS[type(node.op)](_value(node.left), _value(node.right))
        case ast.Call(func=ast.Name(id=name), keywords=[]) if _FUNCTIONS.fullmatch(name):
            return float(getattr(math, name)(*map(_value, node.args)))
    raise ValueError


def constant(text: str) -> float:
    python = text.strip().replace("^", "**").replace("\N{MINUS SIGN}", "-")
    try:
        return _value(ast.parse(re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", python), mode="eval").body)
    except (SyntaxError, ValueError, KeyError, TypeError, ArithmeticError, RecursionError, MemoryError):
        raise ArchiveError(f"--where: '{text}' is not a number or a constant expression") from None


def parse_where(lists: Iterable[str]) -> dict[str, float]:
    where: dict[str, float] = {}
    for text in lists:
        for condition in re.split(r",(?=[^,=]*=)", text):  # other commas part a function's arguments
            name, equals, value = (part.strip() for part in condition.partition("="))
            if not equals:
                raise ArchiveError(f"--where: expected AXIS=VALUE between commas, not '{condition}'")
            if name in where:
                raise ArchiveError(f"--where: {name} is given twice")
            where[name] = constant(value)
    return where
