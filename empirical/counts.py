"""The exact counts of an elimination."""

from dataclasses import dataclass

from .elimination import column_counts
from .pattern import matrix_nonzeros
from .singularity import Singularity
from .sums import column_sums
from .system import System, mesh_system


@dataclass(frozen=True)
class Counts:
    """What a direct solve costs. What does not apply is None."""

    d: int | None
    p: int | None
    r: int | None
    ordering: str
    elements: int | None
    dofs: int
    front_operations: int | None
    operations: int
    flops: int
    factor_nonzeros: int
    matrix_nonzeros: int


def count(
    singularity: Singularity,
    r: int,
    p: int = 1,
    *,
    ordering: str | None = None,
    max_memory: int | None = None,
) -> Counts:
    """Generate a mesh and count the work of eliminating its unknowns."""
    return count_system(mesh_system(singularity, r, p, ordering, max_memory), r)


def count_system(system: System, r: int) -> Counts:
    pattern, fronts = system.pattern, system.fronts
    factor = column_sums(column_counts(pattern, system.order), pattern.weights)
    return Counts(
        d=system.mesh.d,
        p=system.unknowns.p,
        r=r,
        ordering=system.ordering,
        elements=system.mesh.elements,
        dofs=pattern.dofs,
        front_operations=column_sums(fronts.sizes, fronts.eliminated).operations
        if fronts
        else None,
        operations=factor.operations,
        flops=factor.squares,
        factor_nonzeros=factor.nonzeros,
        matrix_nonzeros=matrix_nonzeros(pattern),
    )
