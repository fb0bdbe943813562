"""Section 4: the paper's experiment, judged on its own figures and on our meshes."""

import math

from ... import symbolic
from ...empirical import boundary, count_matrix, refine
from ...empirical.face_graph import element_order, face_matrix
from ...empirical.layers import layers_tree
from ...fitting import fit
from ..printed import TIMINGS, Timing
from ..rates import row_name
from .findings import Finding, by_fits, correction, on_cases
from .ledger import Study, claim


def _rows() -> list[tuple[str, int, int, Timing]]:
    return [
        (f"{row_name(d, q)} at $r = {row.r}$", d, q, row)
        for (d, q), rows in TIMINGS.items()
        for row in rows
    ]


@claim("Section 4", expect="confirmed")
def element_graph(study: Study) -> Finding:
    """A matrix with a row for each element and an entry for each shared face has the same
    exponent as the true one."""
    fits = {}
    for d, q, deepest in (2, 1, 16 - 6 * study.quick), (3, 2, 9 - 4 * study.quick):
        counts, singularity = [], boundary(d, q)
        for r in range(1, deepest + 1):
            matrix = face_matrix(mesh := refine(singularity, r))
            order = element_order(matrix, layers_tree(mesh, singularity.boundary_axes or ()))
            counts.append(count_matrix(matrix, ordering=order))
        sizes, costs = [c.dofs for c in counts], [c.operations for c in counts]
        fits[row_name(d, q)] = fit(sizes, costs, str(symbolic.exponent(q)))
    return by_fits(fits)


@claim("Tables 5 to 7", expect="corrected")
def timing_sizes(_: Study) -> Finding:
    """The column $N$ is the number of elements of each mesh."""
    rows = _rows()
    printed = [(name, symbolic.elements(q=q, d=d, r=row.r), row.size) for name, d, q, row in rows]
    generated = [
        (name, refine(boundary(d, q), row.r).elements, symbolic.elements(q=q, d=d, r=row.r))
        for name, d, q, row in rows
    ]
    odd = [
        str(row.size)
        for _, d, q, row in rows
        if row.size != (2 ** (d - q) - 1) * sum(2 ** (q * level) for level in range(q == 1, row.r))
    ]
    finding = correction(
        on_cases(printed), "the paper's own formula for $N_e$", on_cases(generated)
    )
    return finding.noting(
        f"But for {' and '.join(odd)}, the printed figures are $(2^{{d-q}}-1)\\sum_{{l<r}} "
        f"2^{{ql}}$, "
        "from $l = 0$ for faces and $l = 1$ for the edge."
    )


@claim("Tables 5 to 7", expect="corrected")
def timing_arithmetic(_: Study) -> Finding:
    """Each marching time is $2^r$ times that of one step."""
    mended = {(4, 2, 6): {"marching_seconds": 0.2368}, (4, 1, 7): {"step_seconds": 0.0004}}

    def products(mend: bool) -> Finding:
        rows = [
            (name, row._replace(**mended.get((d, q, row.r), {}) if mend else {}))
            for name, d, q, row in _rows()
        ]
        return on_cases(
            ((name, 2**row.r * row.step_seconds, row.marching_seconds) for name, row in rows),
            lambda product, printed: math.isclose(product, printed, rel_tol=0.03),
            "rows, up to their rounding",
        )

    return correction(products(False), "0.2368 for 0.0236, and 0.0004 for 0004", products(True))


@claim("Section 4", expect="confirmed")
def timing_magnitude(_: Study) -> Finding:
    """On faces, the timed marching is up to an order of magnitude faster."""
    gains = {
        row_name(d, q): max(row.seconds / (2**row.r * row.step_seconds) for row in rows)
        for (d, q), rows in TIMINGS.items()
        if q == 2
    }
    cases = [(name, round(math.log10(gain)), 1) for name, gain in gains.items()]
    best = " and ".join(f"{gain:.1f}" for gain in gains.values())
    return on_cases(cases, noun="tables").noting(f"The largest factors are {best}.")


@claim("Section 4", expect="confirmed")
def timing_edge(_: Study) -> Finding:
    """On the 4D edge, the timed space-time solve wins up to $r = 13$, and loses after."""
    cases = [
        (f"$r = {row.r}$", row.seconds < row.marching_seconds, row.r <= 13) for row in TIMINGS[4, 1]
    ]
    return on_cases(cases, noun="rows").noting("Theory has the two the other way round.")


@claim("Sections 4 and 5", expect="refuted")
def timing_exponents(_: Study) -> Finding:
    """The timings bear out the exponents of the theory."""
    fits = {
        row_name(d, q): fit(
            [row.size for row in rows], [row.seconds for row in rows], str(symbolic.exponent(q))
        )
        for (d, q), rows in TIMINGS.items()
    }
    slopes = ", ".join(f"{one.loglog_slope:.2f}" for one in fits.values())
    theory = ", ".join(str(symbolic.exponent(q)) for _, q in TIMINGS)
    return by_fits(fits).noting(
        f"The plain slopes are {slopes}, against {theory} in theory. The runs used AMD, not the "
        "ordering that the theory is about."
    )
