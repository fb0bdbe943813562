"""Meshes and unknowns straight from their definitions, on sets of tuples."""

from fractions import Fraction
from itertools import product


def box(cell):
    level, corner = cell
    return tuple((Fraction(c, 2**level), Fraction(c + 1, 2**level)) for c in corner)


def children(cell):
    level, corner = cell
    return {(level + 1, c) for c in product(*[(2 * x, 2 * x + 1) for x in corner])}


def meet(coarse, fine):
    scale = 2 ** (fine[0] - coarse[0])
    return all(
        a * scale <= b + 1 and b <= (a + 1) * scale for a, b in zip(coarse[1], fine[1], strict=True)
    )


def refine(d, r, touches):
    """Split what touches; then split, one sweep at a time, only what breaks 1-irregularity."""
    mesh = {(0, (0,) * d)}
    for level in range(r):
        for cell in [c for c in mesh if c[0] == level and touches(box(c))]:
            mesh = mesh - {cell} | children(cell)
    while coarse := [a for a in mesh if any(b[0] > a[0] + 1 and meet(a, b) for b in mesh)]:
        for cell in coarse:
            mesh = mesh - {cell} | children(cell)
    return mesh


def entity(cell, position):
    return tuple(
        ((low, low), (low, high), (high, high))[k]
        for (low, high), k in zip(box(cell), position, strict=True)
    )


def element_unknowns(mesh, cell, p):
    """The unknowns of an element, each as (entity, index within the entity)."""
    level, corner = cell
    coarser = [box(other) for other in mesh if other[0] < level and meet(other, cell)]
    unknowns = set()
    for position in product((0, 1, 2) if p > 1 else (0, 2), repeat=len(corner)):
        own = entity(cell, position)
        if any(
            all(low <= a and b <= high for (a, b), (low, high) in zip(own, other, strict=True))
            for other in coarser
        ):
            own = entity((level - 1, tuple(c // 2 for c in corner)), position)
        unknowns |= {(own, k) for k in range((p - 1) ** position.count(1))}
    return unknowns


def cells_of(mesh):
    """The elements of a meshcost Mesh, in its order."""
    return list(zip(mesh.levels.tolist(), map(tuple, mesh.cells.tolist()), strict=True))
