"""Random singularities. Small denominators make shapes graze cells, the hard case."""

from fractions import Fraction

from hypothesis import strategies as st

coordinates = st.sampled_from([2, 3, 4, 7, 8, 16]).flatmap(
    lambda n: st.integers(0, n).map(lambda k: Fraction(k, n))
)


@st.composite
def shapes(draw, d):
    points = st.lists(coordinates, min_size=d, max_size=d)
    kind = draw(st.sampled_from(["point", "polyline", "simplex", "box", "sphere"]))
    if kind == "point":
        return {"type": kind, "at": draw(points)}
    if kind == "sphere":
        return {"type": kind, "center": draw(points), "radius": draw(coordinates) / 2}
    if kind == "box":
        sides = list(zip(draw(points), draw(points), strict=True))
        return {"type": kind, "lower": list(map(min, sides)), "upper": list(map(max, sides))}
    return {"type": kind, "vertices": draw(st.lists(points, min_size=2, max_size=d + 1))}


@st.composite
def meshes(draw, depths):
    """(shapes, r), with r at most `depths[d]`."""
    d = draw(st.sampled_from(sorted(depths)))
    return draw(st.lists(shapes(d), min_size=1, max_size=2)), depths[d] - draw(st.integers(0, 1))
