"""A linear system with its ordering: what counting and solving start from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from .bisection import bisection_tree
from .layers import layers_tree
from .limits import MAX_ORDER, whole_number
from .mesh import Mesh
from .pattern import Pattern
from .refinement import refine_within
from .singularity import Singularity
from .tree import Fronts, find_fronts
from .unknowns import Unknowns, number_unknowns, slots_per_axis

TREES = ("layers", "bisection")
ORDERINGS = (*TREES, "metis", "amd", "natural")

Ordering = str | Sequence[int] | np.ndarray | None


@dataclass(frozen=True, eq=False)
class System:
    """`order[k]` is the entity of `pattern` that is eliminated k-th."""

    pattern: Pattern
    ordering: str
    order: np.ndarray


@dataclass(frozen=True, eq=False)
class MeshSystem(System):
    mesh: Mesh
    unknowns: Unknowns


@dataclass(frozen=True, eq=False)
class TreeSystem(MeshSystem):
    fronts: Fronts


def mesh_system(
    singularity: Singularity, r: int, p: int, ordering: Ordering, max_memory: int | None = None
) -> MeshSystem:
    """Generate the mesh, number its unknowns and order them."""
    ordering = choose_ordering(singularity, ordering)
    p = whole_number("p", p, 1, MAX_ORDER)  # a NumPy integer would wrap in the sizes below
    mesh = refine_within(singularity, r, bytes_per_element(singularity.d, p, ordering), max_memory)
    if isinstance(ordering, str) and ordering in TREES:
        return tree_system(mesh, p, singularity.boundary_axes if ordering == "layers" else None)
    unknowns = number_unknowns(mesh, p)
    return MeshSystem(*_order_graph(unknowns.pattern, ordering, max_memory), mesh, unknowns)


def mesh_tree_system(
    singularity: Singularity, r: int, p: int, ordering: str | None, max_memory: int | None = None
) -> TreeSystem:
    """The same, for work that needs a tree."""
    if ordering not in (None, *TREES):
        raise ValueError(f"the ordering {ordering!r} has no tree; choose {' or '.join(TREES)}")
    return cast(TreeSystem, mesh_system(singularity, r, p, ordering, max_memory))


def tree_system(mesh: Mesh, p: int, boundary_axes: tuple[int, ...] | None) -> TreeSystem:
    """Order by `layers` along the given axes, or by `bisection` if there are none."""
    unknowns = number_unknowns(mesh, p)
    if boundary_axes is None:
        name = "bisection"
        tree = bisection_tree(mesh, unknowns if p == 1 else number_unknowns(mesh, 1))
    else:
        name, tree = "layers", layers_tree(mesh, boundary_axes)
    fronts = find_fronts(unknowns.pattern, tree)
    return TreeSystem(unknowns.pattern, name, fronts.order, mesh, unknowns, fronts)


def matrix_system(matrix: Any, ordering: Ordering, max_memory: int | None = None) -> System:
    from .matrix_market import user_pattern

    ordering = choose_ordering(None, ordering)
    return System(*_order_graph(user_pattern(matrix, max_memory), ordering, max_memory))


def bytes_per_element(d: int, p: int, ordering: Ordering) -> int:
    """The memory that counting takes: for the mesh and tree, the slots, and the entities."""
    name = ordering if isinstance(ordering, str) else None
    entities = min(p, 2) ** d
    own = {
        "bisection": 32 * (d + 1),
        "metis": 30 * 4**d * entities // 2**d,
        "amd": 30 * (p * p + p) ** d,
    }
    return 200 + 16 * d + 12 * slots_per_axis(p) ** d + 80 * entities + own.get(name or "", 0)


def choose_ordering(singularity: Singularity | None, ordering: Ordering) -> Any:
    """Fill in the default, and refuse an ordering that cannot be had, before any work."""
    if not isinstance(singularity, Singularity | None):
        raise TypeError("expected a Singularity; make one with boundary or load_singularity")
    on_boundary = singularity is not None and singularity.boundary_axes is not None
    if ordering is None:
        return "layers" if on_boundary else "bisection" if singularity else "metis"
    if not isinstance(ordering, str):
        return ordering
    if ordering not in ORDERINGS:
        raise ValueError(f"unknown ordering {ordering!r}; choose from {', '.join(ORDERINGS)}")
    if ordering in TREES and singularity is None:
        raise ValueError(f"{ordering} needs a mesh; for a matrix choose metis, amd or natural")
    if ordering == "layers" and not on_boundary:
        raise ValueError("layers is defined for boundary meshes only; choose bisection")
    if ordering == "amd":
        from .graph_orderings import require_amd

        require_amd()
    return ordering


def _order_graph(
    pattern: Pattern, ordering: Any, max_memory: int | None
) -> tuple[Pattern, str, np.ndarray]:
    from .graph_orderings import amd_order, metis_order  # SciPy is slow to import
    from .matrices import single_unknowns
    from .permutations import checked_permutation

    if not isinstance(ordering, str):
        order = checked_permutation(ordering, pattern.dofs)
        return single_unknowns(pattern, max_memory), "permutation", order
    if ordering == "amd":
        pattern = single_unknowns(pattern, max_memory)
        return pattern, ordering, amd_order(pattern, max_memory)
    if ordering == "metis":
        return pattern, ordering, metis_order(pattern, max_memory)
    return pattern, ordering, np.arange(pattern.entities, dtype=np.int32)
