"""Families of meshes: counted at growing depth, then held against theory."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from .. import symbolic
from ..empirical import Counts, Singularity, boundary, count
from ..fitting import Fit, fit

DEEPEST = 50


@dataclass(frozen=True)
class Family:
    """The counts of one singularity at r = 1, 2, ..., with p = 1."""

    name: str
    d: int
    q: int
    counts: tuple[Counts, ...]

    @property
    def theory(self) -> Fraction:
        return Fraction(str(symbolic.exponent(self.q)))

    @cached_property
    def fitted(self) -> Fit:
        sizes = [counts.dofs for counts in self.counts]
        return fit(sizes, [counts.operations for counts in self.counts], self.theory)

    @cached_property
    def mismatches(self) -> list[str]:
        """Where a boundary mesh's counts differ from the closed forms."""
        found = []
        for counts in self.counts:
            mesh = {"q": self.q, "d": self.d, "r": counts.r}
            derived = {
                "elements": symbolic.elements(**mesh),
                "dofs": symbolic.dofs(**mesh, p=counts.p),
                "front_operations": symbolic.front_operations(**mesh, p=counts.p),
            }
            found += [
                f"{self.name}, r={counts.r}: {key} derived {value}, counted {getattr(counts, key)}"
                for key, value in derived.items()
                if value != getattr(counts, key)
            ]
        return found


def boundary_families() -> list[tuple[int, int]]:
    """The twelve (d, q) with 2 <= d <= 4."""
    return [(d, q) for d in (2, 3, 4) for q in range(d + 1)]


def measure_boundary(d: int, q: int, max_dofs: int, ordering: str | None = None) -> Family:
    return Family(f"d={d} q={q}", d, q, tuple(_deepen(boundary(d, q), max_dofs, ordering)))


def _deepen(singularity: Singularity, max_dofs: int, ordering: str | None) -> Iterator[Counts]:
    """Count at r = 1, 2, ... while the next mesh is sure to stay near `max_dofs`."""
    for r in range(1, DEEPEST + 1):
        counts = count(singularity, r, ordering=ordering)
        if counts.dofs <= max_dofs:
            yield counts
        if counts.dofs * 2**singularity.q > 1.1 * max_dofs:
            return
