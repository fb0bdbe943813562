"""How an expression grows with r: its terms c·r^j·2^(kr), and the dominant one."""

from collections import defaultdict
from functools import cmp_to_key, reduce
from itertools import product
from typing import Any, NamedTuple

from sympy import Add, Expr, Mul, Piecewise, S, default_sort_key, expand, log, sympify

from .symbols import r

_Terms = dict[tuple[Any, int], Any]


class Term(NamedTuple):
    """coefficient·r^j·2^(kr). The rate k is a SymPy number, or an expression free of r."""

    k: Expr
    j: int
    coefficient: Expr

    @property
    def expression(self) -> Expr:
        return Mul(self.coefficient, r**self.j, 2 ** (self.k * r))


def terms(expression: Expr | int) -> list[Term]:
    """The nonzero terms of an expression for large r, the fastest growing first.

    A coefficient that holds other symbols counts as nonzero unless it vanishes identically.

    >>> [tuple(term) for term in terms((2**r + r) ** 2 - 4**r)]
    [(1, 1, 2), (0, 2, 1)]
    """
    if not isinstance(expression, Expr | int):
        raise ValueError("growth needs a SymPy expression; parse text with sympy first")
    collected = _collect(sympify(expression))
    found = [Term(k, j, c) for (k, j), c in collected.items() if not _vanishes(c)]
    return sorted(found, key=cmp_to_key(_compare), reverse=True)


def growth(expression: Expr | int) -> Term:
    """The dominant term of an expression as r → ∞.

    >>> growth(3 * r * 4 ** (r - 1) + r**5)
    Term(k=2, j=1, coefficient=3/4)
    """
    found = terms(expression)
    if not found:
        raise ValueError("zero has no dominant term; give a nonzero expression")
    return found[0]


def _collect(expression: Any) -> _Terms:
    """Multiply out in r alone, so that large coefficients keep their form."""
    if not expression.has(r):
        return {(S.Zero, 0): expression}
    if expression == r:
        return {(S.Zero, 1): S.One}
    if isinstance(expression, Piecewise):
        eventually = [(value, when.subs(r, S.Infinity)) for value, when in expression.args]  # pyright: ignore[reportGeneralTypeIssues]
        value, when = next((pair for pair in eventually if pair[1] != S.false), (None, None))
        if when == S.true:
            return _collect(value)
    elif expression.is_Add:
        return _merge([item for part in expression.args for item in _collect(part).items()])
    elif expression.is_Mul:
        return reduce(_multiply, map(_collect, expression.args))
    elif expression.is_Pow:
        base, power = expression.args
        if power.is_Integer and power > 0:
            return reduce(_multiply, [_collect(base)] * int(power))
        rate = expand(power.diff(r))
        if base.is_Rational and base > 0 and not rate.has(r):
            return {(expand(rate * log(base, 2)), 0): base ** power.subs(r, 0)}
    raise ValueError("the expression is not a sum of terms c*r^j*2^(k*r); rewrite it as one")


def _merge(items: list[tuple[tuple[Any, int], Any]]) -> _Terms:
    groups = defaultdict(list)
    for key, coefficient in items:
        groups[key].append(coefficient)
    return {key: Add(*group) for key, group in groups.items()}


def _multiply(left: _Terms, right: _Terms) -> _Terms:
    pairs = product(left.items(), right.items())
    return _merge([((k1 + k2, j1 + j2), c1 * c2) for ((k1, j1), c1), ((k2, j2), c2) in pairs])


def _vanishes(coefficient: Any) -> bool:
    # One nonzero value settles it, and costs far less than expanding.
    names = sorted(coefficient.free_symbols, key=default_sort_key)
    sample = sympify(coefficient.xreplace({s: S(n**2 + 2) for n, s in enumerate(names, 3)}))
    return not (sample.is_Rational and sample != 0) and coefficient.equals(0) is True


def _compare(left: Term, right: Term) -> int:
    gap = expand(left.k - right.k)
    if gap == 0:
        return left.j - right.j
    if gap.is_positive or gap.is_negative:
        return 1 if gap.is_positive else -1
    raise ValueError(f"cannot order the rates {left.k} and {right.k}; give their symbols values")
