"""Appendices A.3 and A.4: points anywhere, and their quasi-optimality."""

import operator
from collections.abc import Callable

import numpy as np
import sympy

from ... import symbolic
from ...empirical import Mesh, load_singularity, refine
from ...empirical.unknowns import number_unknowns
from .findings import Finding, by_fits, correction, derived, on_cases
from .ledger import Study, claim
from .samples import level_ranges, point_meshes

_ORDER = 4


def _at_most(measure: Callable[[Mesh], int], bound: Callable[[Mesh], int]) -> Finding:
    cases = [(name, measure(mesh), bound(mesh)) for name, _, mesh in point_meshes()]
    return on_cases(cases, operator.le, "point meshes")


def _largest_layer(mesh: Mesh) -> int:
    """Each unknown goes to the layer of its coarsest element."""
    unknowns = number_unknowns(mesh, _ORDER)
    layers, _ = level_ranges(mesh, unknowns)
    return max(int(unknowns.weights[layers == level].sum()) for level in range(mesh.r + 1))


@claim("Appendix A.3", expect="confirmed")
def layered_cost(_: Study) -> Finding:
    """Removing a layer of $L$ unknowns that reaches $M$ further layers costs $O(L^3 M^2)$."""
    size, reach = sympy.symbols("L M")
    cost = symbolic.front_cost(size, size * (reach + 1))
    degrees = sympy.degree(cost, size), sympy.degree(cost, reach)
    return derived(degrees == (3, 2), f"$C(L, L(M+1)) = {sympy.latex(sympy.factor(cost))}$.")


@claim("Appendix A.4", expect="corrected")
def layer_count(_: Study) -> Finding:
    """A point mesh of depth $R$ has exactly $R$ layers, one for each level."""
    cases = [(name, len(np.unique(mesh.levels)), mesh.r) for name, _, mesh in point_meshes()]
    return correction(on_cases(cases), "at most $R$", on_cases(cases, operator.le))


@claim("Appendix A.4", expect="confirmed")
def support_levels(_: Study) -> Finding:
    """The elements under one basis function differ by at most two levels."""
    return _at_most(
        lambda mesh: int(np.ptp(level_ranges(mesh, number_unknowns(mesh, 2)), axis=0).max()),
        lambda _: 2,
    )


@claim("Appendix A.4", expect="confirmed")
def layer_overlap(_: Study) -> Finding:
    """Unknowns more than two layers apart never overlap."""

    def reach(mesh: Mesh) -> int:
        unknowns = number_unknowns(mesh, 2)
        return int(np.ptp(level_ranges(mesh, unknowns)[0][unknowns.slots], axis=1).max())

    return _at_most(reach, lambda _: 2)


@claim("Appendix A.4", expect="corrected")
def level_elements(_: Study) -> Finding:
    """A point mesh has at most $4^d$ elements on each level."""

    def fullest(mesh: Mesh) -> int:
        return max(mesh.elements_per_level)

    repaired = _at_most(fullest, lambda mesh: 6**mesh.d - 2**mesh.d)
    return correction(
        _at_most(fullest, lambda mesh: 4**mesh.d), "$6^d - 2^d$, still a constant", repaired
    )


@claim("Appendix A.4", expect="corrected")
def layer_unknowns(_: Study) -> Finding:
    """A layer has at most $4^d (p+1)^d$ unknowns."""
    printed, repaired = (
        _at_most(_largest_layer, lambda mesh, n=n: (n * (_ORDER + 1)) ** mesh.d) for n in (4, 6)
    )
    return correction(printed.noting(f"That is with $p = {_ORDER}$."), "$6^d (p+1)^d$", repaired)


@claim("Appendix A.4", expect="confirmed")
def inner_point_linear(study: Study) -> Finding:
    """The cost is linear wherever the point lies."""
    return by_fits({"point": study.families["point"].fitted})


@claim("Appendix A.4", expect="confirmed")
def several_points(_: Study) -> Finding:
    """With several points, the bound on a layer grows only by their number."""
    points = load_singularity("points")
    bound = len(points.shapes) * (6 * (_ORDER + 1)) ** points.d
    cases = [(f"$r = {r}$", _largest_layer(refine(points, r)), bound) for r in (5, 10, 20, 40)]
    return on_cases(cases, operator.le).noting("The bound is the corrected one.")
