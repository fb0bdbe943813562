import csv
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from meshcost import symbolic
from meshcost.empirical import boundary, count

with (Path(__file__).parent / "data" / "boundary.csv").open() as stream:
    ROWS = [
        {key: int(value) for key, value in row.items() if key != "method"}
        for row in csv.DictReader(stream)
    ]


def counted(d, q, p, r):
    counts = count(boundary(d, q), r, p)
    return counts.elements, counts.dofs, counts.front_operations


@pytest.mark.parametrize(("d", "q"), sorted({(row["d"], row["q"]) for row in ROWS}))
def test_counts_reproduce_the_reference(d, q):
    rows = [row for row in ROWS if (row["d"], row["q"]) == (d, q) and row["elements"] <= 300_000]
    assert len(rows) >= 15
    for row in rows:
        expected = row["elements"], row["dofs"], row["front_operations"]
        assert counted(d, q, row["p"], row["r"]) == expected, row


@st.composite
def boundary_meshes(draw):
    d = draw(st.integers(1, 6))
    q = draw(st.integers(0, d))
    return d, q, draw(st.integers(1, 7)), draw(st.integers(0, (12 - d) // q + 1 if q else 12))


@settings(max_examples=60)
@given(boundary_meshes())
@example((5, 3, 5, 3))
@example((5, 5, 5, 2))
@example((6, 1, 2, 3))
@example((8, 1, 1, 2))
@example((4, 0, 2, 50))
@example((5, 2, 100, 3))  # the totals pass 2^63 many times over
def test_formula_equals_count(mesh):
    d, q, p, r = mesh
    assert counted(d, q, p, r) == (
        symbolic.elements(q=q, d=d, r=r),
        symbolic.dofs(q=q, d=d, p=p, r=r),
        symbolic.front_operations(q=q, d=d, p=p, r=r),
    )
