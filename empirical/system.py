"""A linear system with its ordering: everything that counting and solving start from."""

from dataclasses import dataclass

import numpy as np

from .layers import layers_tree
from .mesh import Mesh
from .pattern import Pattern
from .refinement import refine_within
from .singularity import Singularity
from .tree import Fronts, find_fronts
from .unknowns import Unknowns, number_unknowns, slots_per_axis

ORDERINGS = ("layers", "natural")


@dataclass(frozen=True, eq=False)
class System:
    """`order[k]` is the entity of `pattern` that is eliminated k-th."""

    pattern: Pattern
    ordering: str
    order: np.ndarray
    mesh: Mesh
    unknowns: Unknowns
    fronts: Fronts | None = None


def mesh_system(
    singularity: Singularity, r: int, p: int, ordering: str | None, max_memory: int | None = None
) -> System:
    """Generate the mesh, number its unknowns and order them."""
    ordering = ordering or "layers"
    if ordering not in ORDERINGS:
        raise ValueError(f"unknown ordering {ordering!r}; choose from {', '.join(ORDERINGS)}")
    d = singularity.d
    per_element = 160 + 8 * d + 12 * slots_per_axis(p) ** d + 80 * min(p, 2) ** d
    mesh = refine_within(singularity, r, per_element, max_memory)
    unknowns = number_unknowns(mesh, p)
    pattern = unknowns.pattern
    if ordering == "natural":
        return System(
            pattern, ordering, np.arange(pattern.entities, dtype=np.int32), mesh, unknowns
        )
    fronts = find_fronts(pattern, layers_tree(mesh, singularity.boundary_axes or ()))
    return System(pattern, ordering, fronts.order, mesh, unknowns, fronts)
