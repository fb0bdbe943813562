"""The cost of one front."""

from functools import cache
from typing import Any, overload

from sympy import Dummy, Expr, factor, summation, sympify

from .parameters import integer

_MAX_FRONT = 10**1000
_A, _B = Dummy("a"), Dummy("b")


@cache
def _solved() -> Any:
    i = Dummy("i")
    return factor(summation((_B - i) * (_B - i + 1), (i, 1, _A)))


def front_columns(a: Expr, b: Expr) -> Any:
    """Σ_{i=1..a} (b-i+1): the entries that a front adds to the factor L."""
    i = Dummy("i")
    return factor(summation(b - i + 1, (i, 1, a)))


def _size(name: str, value: Any) -> Any:
    if isinstance(value, Expr) and value.free_symbols:
        return value
    return integer(name, value, 0, _MAX_FRONT)


@overload
def front_cost(a: int, b: int) -> int: ...
@overload
def front_cost(a: Expr, b: int | Expr) -> Expr: ...
@overload
def front_cost(a: int, b: Expr) -> Expr: ...
def front_cost(a: int | Expr, b: int | Expr) -> int | Expr:
    """C(a, b) = Σ_{i=1..a} (b-i)(b-i+1): the subtractions that eliminate a of b unknowns.

    >>> front_cost(2, 4)
    18
    >>> from sympy.abc import a, b
    >>> front_cost(a, b)
    a*(a**2 - 3*a*b + 3*b**2 - 1)/3
    """
    a, b = _size("a", a), _size("b", b)
    cost = _solved().xreplace({_A: sympify(a), _B: sympify(b)})
    if not (isinstance(a, int) and isinstance(b, int)):
        return cost
    if a > b:
        raise ValueError("a front cannot eliminate more unknowns than it has; use a <= b")
    return int(cost)
