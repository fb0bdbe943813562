"""Section 3: space-time against time marching."""

import operator
from functools import cache
from itertools import count
from typing import Any

import sympy

from ... import symbolic
from ...empirical import boundary, refine
from ...empirical.slices import distinct_slices
from ...symbolic.growth import growth
from ...symbolic.marching import condensation_cost
from ..comparison import Comparison, compare
from ..rates import ROWS, condensation_rate, rate, row_name, scheme
from .findings import SYMBOLIC, Finding, all_of, by_fits, correction, derived, on_cases
from .ledger import Study, claim

# The printed orders r^j·2^(kr) as (k, j), in the order of ROWS.
_SIZES = [(4, 0), (3, 0), (2, 0), (1, 0), (3, 0), (2, 0), (1, 0)]
_MARCHED_SIZES = [(4, 0), (3, 0), (2, 0), (1, 1), (3, 0), (2, 0), (1, 1)]
_COSTS = [(9, 0), (6, 0), (3, 0), (1, 0), (6, 0), (3, 0), (1, 0)]
_MARCHED_COSTS = [(7, 0), (4, 0), (2, 0), (1, 1), (4, 0), (2, 0), (1, 1)]


def _table(study: Study, *columns: tuple[str, bool, list[tuple[int, int]]]) -> Finding:
    """Each column is a count, whether it is marched, and its printed orders."""
    cells = {
        f"{row_name(*row)} {'marched ' * marching}{key}": (
            rate(study.families, *row, key, marching=marching),
            order,
        )
        for key, marching, orders in columns
        for row, order in zip(ROWS, orders, strict=True)
    }
    wrong = [name for name, (found, order) in cells.items() if (found.k, found.j) != order]
    fits = by_fits({name: found.fitted for name, (found, _) in cells.items()})
    open_fits = [name for name, (found, _) in cells.items() if found.fitted.verdict != "confirmed"]
    return all_of(
        derived(
            not wrong,
            f"The closed forms have the printed order in {len(cells) - len(wrong)} of {len(cells)} "
            "cells.",
        ),
        on_cases(
            ((name, found.exact, True) for name, (found, _) in cells.items()),
            noun="series, closed form against count",
        ),
        fits._replace(
            evidence=f"Fits confirm {len(cells) - len(open_fits)} of the growth rates"
            + (f", but not {', '.join(open_fits)}." if open_fits else ".")
        ),
    )


@cache
def iterated(d: int, q: int) -> Comparison:
    """Both Krylov solvers on one row's mesh, at a few thousand unknowns."""
    return compare(boundary(d, q), {1: 8, 2: 5, 3: 4, 4: 3}[q] - (d == 4 and q < 4), iterative=True)


def _iterations(rows: list[tuple[int, int]], key: str) -> Finding:
    runs = {row_name(*row): iterated(*row) for row in rows}
    return on_cases(
        (
            (name, run.space_time[key], run.time_marching[key])
            for name, run in runs.items()
            if run.space_time["converged"] and run.time_marching["converged"]
        ),
        operator.gt,
        "pairs of GMRES and CG runs",
    )


@claim("Section 3", expect="confirmed")
def time_slices(_: Study) -> Finding:
    """The $2^r$ time slices of the mesh $(d, q)$ are the mesh $(d-1, q-1)$."""
    cases = []
    for d, q in ROWS:
        for r in (1, 2, 3):
            slices = [
                (s.mesh.cells.tolist(), s.steps) for s in distinct_slices(refine(boundary(d, q), r))
            ]
            same = slices == [(refine(boundary(d - 1, q - 1), r).cells.tolist(), 2**r)]
            cases.append((f"{row_name(d, q)} at $r = {r}$", same, True))
    return on_cases(cases)


@claim("Table 1", expect="confirmed")
def space_time_table(study: Study) -> Finding:
    """The orders of the size and of the direct cost of the seven space-time meshes."""
    return _table(study, ("dofs", False, _SIZES), ("front_operations", False, _COSTS))


@claim("Table 2", expect="confirmed")
def marching_table(study: Study) -> Finding:
    """The orders of the slices' size and of the direct cost of marching through them."""
    finding = _table(
        study, ("dofs", True, _MARCHED_SIZES), ("front_operations", True, _MARCHED_COSTS)
    )
    return finding.noting(
        "The table charges a factorisation for every step, though a fixed mesh with constant "
        "coefficients needs only one."
    )


@claim("Section 3.1", expect="confirmed")
def edge_factor(_: Study) -> Finding:
    """Along an edge, marching costs a factor of order $r$ more than space-time."""
    parts = []
    for d in (3, 4):
        whole, steps = (
            growth(scheme(d, 1, marching).front_operations) for marching in (False, True)
        )
        ratio = sympy.simplify(steps.expression / whole.expression)
        parts.append(
            derived(
                (steps.k - whole.k, steps.j - whole.j) == (0, 1),
                f"In {d}D with $p = 1$ the ratio is asymptotic to ${sympy.latex(ratio)}$, so "
                "space-time is "
                f"cheaper only from $r = {symbolic.crossover(q=1, d=d)}$ on.",
            )
        )
    return all_of(*parts)


@claim("Section 3.1", expect="confirmed")
def marching_cheaper(_: Study) -> Finding:
    """On every other mesh of Table 1, marching is the cheaper."""
    rows = [row for row in ROWS if row[1] > 1]
    runs = {
        f"{row_name(*row)} at $r = {r}$": compare(boundary(*row), r)
        for row in rows
        for r in (1, 2, 3)
    }
    crossing = [row_name(d, q) for d, q in rows if symbolic.crossover(q=q, d=d)]
    return all_of(
        derived(not crossing, f"{len(crossing)} of these {len(rows)} rows have a crossover."),
        on_cases((name, run.cheaper, "time_marching") for name, run in runs.items()),
    )


@claim("Table 3", expect="confirmed")
def iterative_table(study: Study) -> Finding:
    """An iterative solve costs its iterations times the tabulated size: $N$ for space-time, and
    $2^r n$ for marching."""
    finding = _table(study, ("dofs", False, _SIZES), ("dofs", True, _MARCHED_SIZES))
    entries = on_cases(
        (
            (f"{family.name} at $r = {c.r}$", c.matrix_nonzeros, 3**family.singularity.d * c.dofs)
            for family in study.families.values()
            for c in family.counts
            if c.ordering == "layers"
        ),
        operator.le,
    )
    return all_of(
        finding.noting("A product with the matrix takes at most $3^d$ steps for each unknown."),
        entries,
    )


@claim("Section 3.2", expect="confirmed")
def more_iterations(_: Study) -> Finding:
    """The space-time system needs more iterations than one time step does."""
    return _iterations(ROWS, "iterations")


@claim("Section 3.2", expect="confirmed")
def iterative_dearer(_: Study) -> Finding:
    """Edges apart, an iterative solver does more work on space-time than on marching."""
    return _iterations([row for row in ROWS if row[1] > 1], "work")


@claim("Section 3.2", expect="corrected")
def edge_criterion(_: Study) -> Finding:
    """Along an edge, the iterative space-time solve is cheaper if $N_{iter} < r\\,n_{iter}$."""
    printed, exact, limits = [], [], []
    for d in (3, 4):
        run = iterated(d, 1)
        whole, steps = run.space_time, run.time_marching
        iterations = f"{whole['iterations']} and {steps['iterations']:g} iterations"
        name = f"{d}D at $r = {run.r}$, with {iterations},"
        cheaper = "space-time" if whole["work"] < steps["work"] else "marching"
        printed.append((name, cheaper, "space-time" if whole["edge_criterion"] else "marching"))
        sizes: Any = [scheme(d, 1, marching).dofs for marching in (False, True)]
        bound = (sizes[1] / sizes[0]).subs("r", run.r) * steps["iterations"]
        exact.append((name, cheaper, "space-time" if whole["iterations"] < bound else "marching"))
        limit = sympy.simplify(growth(sizes[1]).expression / growth(sizes[0]).expression)
        limits.append(f"${sympy.latex(limit)}$ in {d}D")
    form = f"the factor is $2^r n/N$, which for $p = 1$ is asymptotic to {' and '.join(limits)}"
    return correction(on_cases(printed), form, on_cases(exact))


@claim("Section 3.3", expect="confirmed")
def condensation_order(_: Study) -> Finding:
    """Static condensation of one element costs $O(p^{3d})$."""
    rates = {f"{d}D, against $p^{d}$": (d, condensation_rate(d)) for d in (2, 3, 4)}
    return all_of(
        derived(
            all(one.k == 3 * d for d, one in rates.values()),
            "The degrees of $C((p-1)^d, (p+1)^d)$ in 2D to 4D are "
            f"{[one.k for _, one in rates.values()]}.",
        ),
        on_cases(
            ((name, one.exact, True) for name, (_, one) in rates.items()), noun="series in $p$"
        ),
        by_fits({name: one.fitted for name, (_, one) in rates.items()}),
    )


@claim("Table 4", expect="confirmed")
def condensation_table(study: Study) -> Finding:
    """The orders of static condensation in both schemes: elements times $p^{3d}$ or
    $p^{3(d-1)}$."""
    totals = [
        (
            row_name(d, q),
            getattr(run, name)["condensation_operations"],
            getattr(run, name)["elements"] * condensation_cost(d - marching, 3),
        )
        for d, q in ROWS
        for run in [compare(boundary(d, q), 2, 3)]
        for marching, name in enumerate(("space_time", "time_marching"))
    ]
    orders = _table(study, ("elements", False, _SIZES), ("elements", True, _MARCHED_SIZES))
    return all_of(orders, on_cases(totals, noun="totals with $p = 3$"))


@claim("Section 3.3", expect="refuted")
def condensation_dearer(_: Study) -> Finding:
    """Static condensation is always dearer for space-time."""
    cases = []
    for d, q in ROWS:
        totals: Any = [
            scheme(d, q, marching, 2).condensation_operations for marching in (False, True)
        ]
        r = next(r for r in count(1) if r == 64 or (totals[0] - totals[1]).subs("r", r) <= 0)
        cases.append(
            (f"{row_name(d, q)} with $p = 2$ at $r = {r}$", *(t.subs("r", r) for t in totals))
        )
    return on_cases(cases, operator.gt, "rows", method=SYMBOLIC)


@claim("Section 3.3", expect="confirmed")
def parallel_condensation(_: Study) -> Finding:
    """With a processor for each element, space-time can condense sooner than marching."""
    runs = {f"{d}D edge": compare(boundary(d, 1), 6, 2) for d in (3, 4)}
    depths = [
        (name, run.space_time["condensation_depth"], run.time_marching["condensation_depth"])
        for name, run in runs.items()
    ]
    return on_cases(depths, operator.lt).noting(
        "One round of $O(p^{3d})$ stands against $2^r$ rounds of $O(p^{3d-3})$."
    )
