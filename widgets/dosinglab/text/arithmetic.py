"""The value of a short formula, such as ln(2)/0.00173. app/pages/static/arithmetic.js is its twin."""

import math
from collections import deque
from collections.abc import Sequence

Token = float | str
FUNCTIONS = {"ln": math.log, "exp": math.exp, "sqrt": math.sqrt, "√": math.sqrt}


def evaluate(tokens: Sequence[Token]) -> float:
    """Return the value of numbers, brackets, + - * / ^ and the FUNCTIONS, with the usual precedence.

    A formula that is malformed, or has no finite value, raises ValueError.
    """
    left = deque(tokens)
    try:
        value = _sum(left)
    except (ArithmeticError, IndexError) as error:
        raise ValueError("the formula has no value") from error
    if left:
        raise ValueError("the formula goes on after its end")
    return value


def _take(tokens: deque[Token], *wanted: str) -> Token | None:
    """Remove and return the next token, if it is one of the `wanted`."""
    return tokens.popleft() if tokens and tokens[0] in wanted else None


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError
    return value


def _sum(tokens: deque[Token]) -> float:
    value = _product(tokens)
    while sign := _take(tokens, "+", "-"):
        term = _product(tokens)
        value = _finite(value + term if sign == "+" else value - term)
    return value


def _product(tokens: deque[Token]) -> float:
    value = _signed_power(tokens)
    while sign := _take(tokens, "*", "/"):
        factor = _signed_power(tokens)
        value = _finite(value * factor if sign == "*" else value / factor)
    return value


def _signed_power(tokens: deque[Token]) -> float:
    sign = _take(tokens, "+", "-")
    value = _operand(tokens)
    if _take(tokens, "^"):
        value = math.pow(value, _signed_power(tokens))
    return -value if sign == "-" else value


def _operand(tokens: deque[Token]) -> float:
    token = tokens.popleft()
    if isinstance(token, float):
        return _finite(token)
    if token in FUNCTIONS:
        return FUNCTIONS[token](_operand(tokens))
    if token == "(":
        value = _sum(tokens)
        if _take(tokens, ")"):
            return value
    raise ValueError("a number or a bracket is missing")
