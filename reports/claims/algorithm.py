"""Sections 2.1 to 2.4: known results, Algorithm 1, and the element partition tree."""

from fractions import Fraction
from itertools import product

import numpy as np

from ...empirical import Singularity, boundary, refine
from .findings import Finding, correction, on_cases
from .ledger import Study, claim
from .samples import (
    boundary_exponents,
    boundary_sample,
    grid_points,
    mixed_samples,
    point,
    point_name,
)

Cell = tuple[int, tuple[int, ...]]


def literal_mesh(singularity: Singularity, depth: int, *, misprint: bool = False) -> list[Cell]:
    """Algorithm 1 step by step, to be checked and never used. `misprint` keeps its G[R]."""
    d = singularity.d
    grids: list[list[Cell]] = [[(0, (0,) * d)], *([] for _ in range(depth))]
    for r in range(1, depth + 1):
        candidates, grids[r - 1], grids[r] = grids[r - 1], [], []
        for cell in candidates:
            if not any(s.touches(cell[0], np.array([cell[1]]))[0] for s in singularity.shapes):
                grids[r - 1].append(cell)
                continue
            if r > 1:
                forced = [other for other in grids[r - 2] if _meet(other, cell)]
                grids[r - 2] = [other for other in grids[r - 2] if other not in forced]
                grids[r - 1] += [child for other in forced for child in _children(other)]
            grids[r] = grids[depth if misprint else r] + _children(cell)
    return [cell for grid in grids for cell in grid]


def _children(cell: Cell) -> list[Cell]:
    return [(cell[0] + 1, c) for c in product(*[(2 * x, 2 * x + 1) for x in cell[1]])]


def _meet(coarse: Cell, fine: Cell) -> bool:
    scale = 2 ** (fine[0] - coarse[0])
    return all(
        a * scale - 1 <= b <= (a + 1) * scale for a, b in zip(coarse[1], fine[1], strict=True)
    )


def _largest_jump(cells: list[Cell]) -> int:
    return max(b[0] - a[0] for a in cells for b in cells if a[0] <= b[0] and _meet(a, b))


@claim("Section 2.1", expect="confirmed")
def uniform_grids(study: Study) -> Finding:
    """A direct solve on a uniform grid costs $O(N^{3/2})$ in 2D and $O(N^2)$ in 3D."""
    return boundary_exponents(study, [(2, 2), (3, 3)])


@claim("Section 2.1", expect="confirmed")
def adapted_grids(study: Study) -> Finding:
    """Towards a point or an edge, the cost is linear in 2D and 3D; towards a face in 3D it is
    $O(N^{3/2})$."""
    return boundary_exponents(study, [(2, 0), (2, 1), (3, 0), (3, 1), (3, 2)])


@claim("Section 2.2", expect="confirmed")
def supports(_: Study) -> Finding:
    """Inside a uniform 2D mesh, a vertex's function spans four elements, an edge's two and an
    interior's one."""
    cases = []
    for r in (2, 3, 4):
        system = boundary_sample(2, 2, 2, r).system
        inner = ((system.mesh.cells > 0) & (system.mesh.cells < 2**r - 1)).all(axis=1)
        spans = np.diff(system.pattern.supports[0])[system.unknowns.slots[inner]]
        cases.append(
            (f"$r = {r}$", np.unique(spans, axis=0).tolist(), [[4, 2, 4, 2, 1, 2, 4, 2, 4]])
        )
    return on_cases(cases)


@claim("Algorithm 1", expect="corrected")
def algorithm_indices(_: Study) -> Finding:
    """With the step $G[r] \\gets \\mathrm{concat}(G[R], \\ldots)$, the elements fill the cube."""

    def volumes(misprint: bool) -> Finding:
        meshes = {
            (d, q): literal_mesh(boundary(d, q), 3, misprint=misprint)
            for d, q in [(2, 1), (2, 2), (3, 1)]
        }
        return on_cases(
            (
                f"$(d,q,r) = ({d},{q},3)$, in volume,",
                sum(Fraction(1, 2 ** (d * c[0])) for c in cells),
                1,
            )
            for (d, q), cells in meshes.items()
        )

    form = "$G[r]$ for $G[R]$, and likewise $r$ for the undefined $i$ and vertex for vector"
    return correction(volumes(True), form, volumes(False))


@claim("Algorithm 1", expect="refuted")
def algorithm_irregularity(_: Study) -> Finding:
    """With its misprints mended, Algorithm 1 builds a 1-irregular mesh."""
    cases = []
    for at in list(grid_points(2))[:24]:
        cells, balanced = literal_mesh(point(at), 4), refine(point(at), 4).elements
        name = (
            f"{point_name(at, 4)}, with {len(cells)} elements where a balanced mesh has {balanced},"
        )
        cases.append((f"{name} in the jump between levels", _largest_jump(cells), 1))
    return on_cases(cases, lambda jump, most: jump <= most).noting(
        "Its forced splits do not spread to coarser neighbours."
    )


@claim("Sections 2.3 and 2.4", expect="confirmed")
def post_order(_: Study) -> Finding:
    """The post-order of an element partition tree lists each unknown once, at the lowest node
    that holds its support."""
    cases = []
    for sample in mixed_samples():
        fronts, (starts, elements) = sample.system.fronts, sample.system.pattern.supports
        lowest = []
        for leaves in np.split(fronts.tree.leaves[elements], starts[1:-1]):
            node = leaves.min()
            while node < leaves.max():
                node = fronts.tree.parents[node]
            lowest.append(node)
        misplaced = np.argsort(lowest, kind="stable") != sample.system.order
        cases.append((f"{sample.name}, in misplaced unknowns,", int(misplaced.sum()), 0))
    return on_cases(cases)
