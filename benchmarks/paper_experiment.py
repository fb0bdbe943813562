"""The paper's three timing tables, repeated as it describes them.

The matrix has a row for each element and an entry for each shared face. It is ordered by AMD,
and by the `layers` tree, and factorised by SuperLU. A factorisation past the budget is counted
but not timed. Marching is 2^r times one slice.
"""

import argparse
import time

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from meshcost.empirical import boundary, count_matrix, refine
from meshcost.empirical.layers import layers_tree
from meshcost.empirical.pattern import Pattern
from meshcost.empirical.system import matrix_system
from meshcost.empirical.tree import find_fronts
from meshcost.empirical.unknowns import number_unknowns
from meshcost.reports.printed import TIMINGS
from meshcost.reports.rates import row_name
from meshcost.reports.table import Table, to_text


def face_matrix(mesh):
    """The graph Laplacian plus the identity. A hanging face has its parent's number."""
    unknowns, middle = number_unknowns(mesh, 2), 3**mesh.d // 2
    shape = mesh.elements, len(unknowns.weights)

    def side(slot):
        places = np.arange(mesh.elements), unknowns.slots[:, slot]
        return scipy.sparse.csr_array((np.ones(mesh.elements), places), shape)

    pairs = sum(side(middle - 3**k) @ side(middle + 3**k).T for k in range(mesh.d))
    pairs = pairs + pairs.T
    return (scipy.sparse.diags_array(pairs.sum(axis=1) + 1) - pairs).tocsr()


def layers_order(mesh, matrix, singularity):
    """Of two neighbours, the coarser waits for the tree node that holds them both."""
    waiting = scipy.sparse.tril(matrix, format="csr")  # elements are numbered from coarse to fine
    weights = np.ones(mesh.elements, np.int64)
    pattern = Pattern(waiting.indptr.astype(np.int64), waiting.indices.astype(np.int32), weights)
    return find_fronts(pattern, layers_tree(mesh, singularity.boundary_axes)).order


def measure(d, q, r, steps, budget):
    singularity = boundary(d, q)
    mesh = refine(singularity, r)
    matrix, figures = face_matrix(mesh), {}
    orders = {
        "AMD": matrix_system(matrix, "amd").order,
        "layers": layers_order(mesh, matrix, singularity),
    }
    for name, order in orders.items():
        operations, seconds = count_matrix(matrix, ordering=order).operations, None
        if operations <= budget:
            permuted, started = matrix[order][:, order].tocsc(), time.perf_counter()
            splu(permuted, "NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})
            seconds = steps * (time.perf_counter() - started)
        figures |= {f"{name} ops": float(steps * operations), f"{name} s": seconds}
    return mesh.elements, figures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", type=float, default=5e10, help="most operations to time")
    budget = parser.parse_args().budget
    for (d, q), printed in TIMINGS.items():
        rows = []
        for row in printed:
            elements, whole = measure(d, q, row.r, 1, budget)
            _, steps = measure(d - 1, q - 1, row.r, 2**row.r, budget)
            rows.append(
                {"r": row.r, "paper's N": row.size, "N": elements, "paper's s": row.seconds}
                | whole
                | {"marching: paper's s": row.marching_seconds}
                | {f"m. {key}": value for key, value in steps.items()}
            )
        print(row_name(d, q), to_text(Table.of(rows)), sep="\n", flush=True)


if __name__ == "__main__":
    main()
