"""The cost of the `layers` tree, from the combinatorics of its fronts.

A split cell on the singularity owns these nodes:

    cell ─┬─ shell ── 2^d - 2^q elements
          └─ core ─── halved along axis 1, 2, ..., q ── 2^q cells one level down

A front depends only on the height of its node and on how many ends of each singular axis the node
shares with a neighbour. Nodes alike in this are costed once and multiplied by their number.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from math import comb, prod

from sympy import Expr, Poly, Symbol

from .blocks import (
    CELLS,
    CHILDREN,
    CORNER,
    CUT,
    FACES,
    LAYER,
    ORDER,
    PRIVATE,
    PRIVATE_CUBES,
    PRIVATE_SQUARES,
    RING,
    SPAN,
    SPLIT,
    Axis,
    Polynomial,
    grid,
    inner_unknowns,
    layer_unit,
    unknowns,
)
from .closed_form import ClosedForm, sum_over_depths

# What one front adds: a sum over its a columns, of degree 3 at most in a and b.
Measure = Callable[[Expr, Expr], Expr]


@cache
def layers_cost(measure: Measure, q: int) -> ClosedForm:
    """Σ measure(a, b) over the tree, for every d, p and r."""
    element = _element(q)
    return sum_over_depths(
        q,
        unrefined=_cost(measure, element, element),
        top=_cells(measure, q, root=True) + _finest_elements(measure, q),
        below=_cells(measure, q, root=False),
        denominator=_cost_polynomial(measure)[0],
    )


@cache
def _cost_polynomial(measure: Measure) -> tuple[int, dict[tuple[int, int], int]]:
    """The denominator of C(a, b), and the integer coefficients of its numerator."""
    a, b = Symbol("a"), Symbol("b")
    denominator, numerator = Poly(measure(a, b), a, b).clear_denoms()
    return int(denominator), {powers: int(c) for powers, c in numerator.as_dict().items()}


def _cost(measure: Measure, eliminated: Polynomial, size: Polynomial) -> Polynomial:
    """The numerator of C(a, b), as C(b, b) - C(b-a, b-a): the sum telescopes."""
    return _full_cost(measure, size) - _full_cost(measure, size - eliminated)


def _full_cost(measure: Measure, size: Polynomial) -> Polynomial:
    diagonal: dict[int, int] = {}
    for (i, j), coefficient in _cost_polynomial(measure)[1].items():
        diagonal[i + j] = diagonal.get(i + j, 0) + coefficient
    value = RING.zero
    for degree in range(max(diagonal), -1, -1):
        value = value * size + diagonal.get(degree, 0)
    return value


def _element(q: int) -> Polynomial:
    return (ORDER + 1) ** q * (CORNER + FACES)


def _placements(
    axes: int, length: int, across: Polynomial | None
) -> Iterator[tuple[Polynomial, list[Axis]]]:
    """Each kind of block in a grid `across` blocks wide, with the number of that kind.

    Along an axis, two blocks share one end and the others share both. The root, with
    `across` = None, shares none.
    """
    if across is None:
        yield RING.one, [(length, 0)] * axes
        return
    for outer in range(axes + 1):
        inner = axes - outer
        number = prod([across - 2] * inner, start=RING(comb(axes, outer) * 2**outer))
        if number:
            yield number, [(length, 1)] * outer + [(length, 2)] * inner


def _boundary(axes: list[Axis]) -> Polynomial:
    """Unknowns of a block of the core that it shares with the rest of the mesh."""
    return unknowns([(length, 0) for length, _ in axes]) - inner_unknowns(axes)


def _cells(measure: Measure, q: int, *, root: bool) -> Polynomial:
    """The nodes owned by all the split cells of one depth."""
    across = None if root else CELLS
    shell = _root_shell if root else _shell
    total = sum(number * shell(measure, axes) for number, axes in _placements(q, 2, across))
    # Cubing and multiplying take most of the time, so equal factors are gathered first.
    sizes: dict[Polynomial, Polynomial] = defaultdict(int)
    for number, separator, boundary in _core_fronts(q, across):
        sizes[separator + boundary] += number
        sizes[boundary] -= number
    costs: dict[Polynomial, Polynomial] = defaultdict(int)
    for size, number in sizes.items():
        multiple, shape = number.primitive()
        costs[shape] += _full_cost(measure, size) * multiple
    return total + sum(shape * cost for shape, cost in costs.items())


def _core_fronts(q: int, across: Polynomial | None) -> Iterator[tuple[Polynomial, ...]]:
    """Each kind of node that halves a core: how many, what it eliminates, what it passes up."""
    for halved in range(q):
        halves = _placements(halved, 1, RING(2) if across is None else 2 * across)
        kinds = product(halves, _placements(1, 2, across), _placements(q - halved - 1, 2, across))
        for (n_before, before), (n_cut, cut), (n_after, after) in kinds:
            separator = inner_unknowns([*before, CUT, *after])
            yield n_before * n_cut * n_after, separator, _boundary(before + cut + after)


def _shell(measure: Measure, axes: list[Axis]) -> Polynomial:
    """The elements of a shell below the root, the shell's node, and the node of its cell."""
    q = len(axes)
    layer = LAYER * layer_unit(q)
    # Along a singular axis, each shared end leaves one of the two children a point short.
    moments = [2**q * (CHILDREN - 1)] + [
        section * prod((2 - ends) * ORDER**n + ends * (ORDER - 1) ** n for _, ends in axes)
        for n, section in enumerate([PRIVATE, PRIVATE_SQUARES, PRIVATE_CUBES], 1)
    ]
    leaves = sum(
        c * moments[i] * _element(q) ** j for (i, j), c in _cost_polynomial(measure)[1].items()
    )
    outer_faces = (ORDER + 1) ** q * FACES
    size = (2 * ORDER + 1) ** q * layer + outer_faces - moments[1]
    shell = _cost(measure, grid(axes, ORDER) * (layer - FACES) - moments[1], size)
    # The cell's front is what the core passes up, and what the shell shares with other cells.
    shell_ends = ((2 * ORDER + 1) ** q - grid(axes, ORDER)) * (layer - FACES)
    cell = _cost(measure, grid(axes, ORDER) * FACES, _boundary(axes) + shell_ends + outer_faces)
    return leaves + shell + cell


def _root_shell(measure: Measure, axes: list[Axis]) -> Polynomial:
    """Like `_shell` for the root, whose outer faces neither hang nor are shared."""
    q = len(axes)
    count, private = 2**q * (CHILDREN - 1), ORDER**q * CORNER
    interface = grid(axes, ORDER) * FACES
    size = grid(axes, ORDER) * (SPLIT - CORNER) - count * private
    leaves = count * _cost(measure, private, _element(q))
    return leaves + _cost(measure, size - interface, size) + _cost(measure, interface, interface)


def _finest_elements(measure: Measure, q: int) -> Polynomial:
    """The elements on the singularity, 2^r = 2·2^h of them along each axis."""
    return sum(
        number * _cost(measure, grid(axes, ORDER) * CORNER, _element(q))
        for number, axes in _placements(q, 1, 2 * SPAN)
    )
