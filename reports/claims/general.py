"""Appendices B.3 and B.4: quasi-optimality, measured on singularities of general shape."""

import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

import numpy as np

from ...empirical import load_singularity
from ...empirical.gallery import GALLERY
from ...empirical.system import TreeSystem, mesh_tree_system
from ...fitting import fit
from .findings import Finding, all_of, by_fits, correction, on_cases
from .ledger import Study, claim
from .samples import point_meshes

_SMALL = {"diagonal": 6, "circle": 6, "moving-point": 5, "moving-edge": 4, "sphere": 4}


@cache
def _system(name: str) -> TreeSystem:
    return mesh_tree_system(load_singularity(name), _SMALL[name], 1, None)


@cache
def _plane_tree(name: str) -> list[str]:
    """The tree of Appendix B.4, with planes across the axes: each unknown's path from the root."""
    mesh, (starts, elements) = _system(name).mesh, _system(name).pattern.supports
    shifts = (mesh.r - mesh.levels.astype(int))[:, None]
    low = np.minimum.reduceat((mesh.cells << shifts)[elements], starts[:-1])
    high = np.maximum.reduceat((mesh.cells + 1 << shifts)[elements], starts[:-1])
    paths, pending = [""] * len(low), [(np.arange(len(low)), "")]
    planes = np.arange(2**mesh.r + 1)
    while pending:
        members, path = pending.pop()
        left, right = high[members, :, None] <= planes, low[members, :, None] >= planes
        sides = np.array([left.sum(axis=0), right.sum(axis=0)])
        spared = np.where(2 * sides.max(axis=0) <= len(members), sides.sum(axis=0), -1)
        axis, plane = np.unravel_index(spared.argmax(), spared.shape)
        for member in members:
            paths[member] = path
        for turn, side in ("l", left), ("r", right):
            if 0 < side[:, axis, plane].sum() < len(members):
                pending.append((members[side[:, axis, plane]], path + turn))
    return paths


def _constants(name: str, depths: range) -> Iterator[tuple[int, float]]:
    """For each depth, N and the least Q that bounds every node of the bisection tree.

    A node's height is taken as log₂ of the unknowns below it, as in a balanced binary tree.
    """
    singularity = load_singularity(name)
    for r in depths:
        fronts = mesh_tree_system(singularity, r, 1, None).fronts
        below = np.append(fronts.eliminated, 0).tolist()
        for node, parent in enumerate(fronts.tree.parents.tolist()):
            below[parent] += below[node]
        height = np.log2(np.maximum(below[:-1], 2))
        allowed = height if singularity.q == 1 else 2 ** (height * (1 - 1 / singularity.q))
        widest = np.maximum(fronts.eliminated, fronts.sizes - fronts.eliminated)
        yield below[-1], float((widest / allowed).max())


def _bounded_separators(depths: dict[str, range]) -> Finding:
    series = {name: list(_constants(name, r)) for name, r in depths.items()}
    fits = {
        name: fit(*zip(*rows, strict=True), expect=0, at_most=True) for name, rows in series.items()
    }
    largest = ", ".join(f"{max(q for _, q in rows):.1f}" for rows in series.values())
    return by_fits(fits).noting(
        f"These are for the least $Q$ against $N$, and should be 0. $Q$ reaches {largest}."
    )


@claim("Appendices B.3 and B.4", expect="confirmed")
def tree_height(_: Study) -> Finding:
    """Dividing planes give a tree of height at most $\\lceil \\log_2 N \\rceil$."""
    return on_cases(
        (
            (name, 1 + max(map(len, paths)), (len(paths) - 1).bit_length())
            for name in _SMALL
            for paths in [_plane_tree(name)]
        ),
        operator.le,
        "gallery meshes",
    )


@claim("Appendices B.3 and B.4", expect="confirmed")
def tree_overlap(_: Study) -> Finding:
    """In the tree of dividing planes, overlapping unknowns share a node, or one's node is above
    the other's."""
    cases = []
    for name in _SMALL:
        paths = _plane_tree(name)
        elements = ([paths[i] for i in slots] for slots in _system(name).unknowns.slots.tolist())
        apart = sum(not all(map(max(own, key=len).startswith, own)) for own in elements)
        cases.append((f"{name}, in elements that break it,", apart, 0))
    return on_cases(cases, noun="gallery meshes")


@claim("Appendices B.3 and B.4", expect="inconclusive")
def edge_separators(study: Study) -> Finding:
    """For $q = 1$, a node of height $h$ has at most $Qh$ unknowns, and as many on its boundary,
    with $Q$ independent of the mesh."""
    less = 4 * study.quick
    return _bounded_separators({"circle": range(6, 15 - less), "moving-point": range(5, 13 - less)})


@claim("Appendices B.3 and B.4", expect="inconclusive")
def face_separators(study: Study) -> Finding:
    """For $q \\ge 2$, a node of height $h$ has at most $Q\\,2^{h(q-1)/q}$ unknowns, and as many on
    its boundary."""
    return _bounded_separators(
        dict.fromkeys(("moving-edge", "sphere"), range(3, 9 - 2 * study.quick))
    )


@claim("Appendix B.4", expect="corrected")
def element_distance(_: Study) -> Finding:
    """No element is farther from the singularity than $2\\sqrt{d}$ times its side."""
    farthest = []
    for name, at, mesh in point_meshes():
        place = np.array([float(Fraction(x)) for x in at]) * 2.0 ** mesh.levels[:, None]
        gaps = np.maximum(np.maximum(mesh.cells - place, place - mesh.cells - 1), 0)
        farthest.append(
            (
                f"{name}, in units of $\\sqrt{{d}}$ sides,",
                round(float(np.sqrt((gaps**2).mean(axis=1)).max()), 3),
            )
        )
    printed, repaired = (
        on_cases(((*case, most) for case in farthest), operator.le) for most in (2, 3)
    )
    return correction(printed, "$3\\sqrt{d}$, still a constant", repaired)


@claim("Section 1, Appendix B.4", expect="confirmed")
def any_shape(study: Study) -> Finding:
    """The exponents hold for singularities of any shape."""
    decisive = {name: study.families[name].fitted for name in ("point", "diagonal", "moving-edge")}
    others = {name: study.families[name].verdict for name in GALLERY if name not in decisive}
    undecided = [name for name, verdict in others.items() if verdict == "inconclusive"]
    return all_of(
        by_fits(decisive).noting("These have $q$ = 0, 1 and 2. No other shape may refute it."),
        on_cases(
            ((name, verdict, "refuted") for name, verdict in others.items()),
            operator.ne,
            "other shapes",
        ),
    ).noting(f"The sizes within reach leave {len(undecided)} of those undecided.")
