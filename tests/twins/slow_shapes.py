"""Whether a shape meets a closed box, in rationals and with no separating directions."""

from fractions import Fraction
from itertools import pairwise, product


def feasible(rows):
    """Fourier-Motzkin elimination on inequalities a·x + b >= 0, each stored as (*a, b)."""
    while len(next(iter(rows), (0,))) > 1:
        rows = {row[1:] for row in rows if row[0] == 0} | {
            tuple(
                Fraction(x) / up[0] - Fraction(y) / down[0] for x, y in zip(up, down, strict=True)
            )[1:]
            for up, down in product(rows, rows)
            if up[0] > 0 > down[0]
        }
    return all(row[0] >= 0 for row in rows)


def hull_meets(vertices, box):
    first, *others = vertices
    count = len(others)
    rows = {tuple(int(i == k) for i in range(count + 1)) for k in range(count)}
    rows.add((*[-1] * count, 1))
    for axis, (low, high) in enumerate(box):
        edge = [vertex[axis] - first[axis] for vertex in others]
        rows |= {(*edge, first[axis] - low), (*[-x for x in edge], high - first[axis])}
    return feasible(rows)


def meets(shape, box):
    if shape["type"] == "sphere":
        center = shape["center"]
        nearest = [min(max(x, low), high) for x, (low, high) in zip(center, box, strict=True)]
        squares = [
            sum((x - c) ** 2 for x, c in zip(point, center, strict=True))
            for point in (nearest, *product(*box))
        ]
        return min(squares) <= shape["radius"] ** 2 <= max(squares)
    if shape["type"] == "box":
        sides = zip(shape["lower"], shape["upper"], box, strict=True)
        return all(a <= high and low <= b for a, b, (low, high) in sides)
    if shape["type"] == "polyline":
        return any(hull_meets(segment, box) for segment in pairwise(shape["vertices"]))
    return hull_meets(shape.get("vertices") or [shape["at"]], box)
