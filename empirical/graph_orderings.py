"""Third-party orderings, which see only the graph of the matrix."""

from typing import Any

import numpy as np
import scipy.sparse

from .matrices import adjacency
from .pattern import Pattern


def metis_order(pattern: Pattern, max_memory: int | None) -> np.ndarray:
    """METIS's nested dissection, with its default options and entities as weighted vertices."""
    import pymetis

    if pattern.dofs > 2**30:
        raise MemoryError("METIS is limited to 2^30 unknowns; choose a smaller p or r")
    graph: Any = adjacency(pattern, 70, max_memory)
    graph.setdiag(False)
    graph.eliminate_zeros()
    if graph.nnz == 0:
        return np.arange(pattern.entities, dtype=np.int32)
    index = pymetis.zero_copy_dtype()
    edges: Any = pymetis.CSRAdjacency(graph.indptr.astype(index), graph.indices.astype(index))
    weights: Any = pattern.weights.astype(index) if pattern.dofs > pattern.entities else None
    order, _ = pymetis.nested_dissection(edges, vweights=weights)
    return np.asarray(order).astype(np.int32)


def amd_order(pattern: Pattern, max_memory: int | None) -> np.ndarray:
    """SuiteSparse's approximate minimum degree. It knows no weights."""
    cvxopt = require_amd()
    lower: Any = scipy.sparse.tril(adjacency(pattern, 70, max_memory), format="coo")
    rows, columns = (cvxopt.matrix(index.astype(np.int64)) for index in (lower.row, lower.col))
    order = cvxopt.amd.order(cvxopt.spmatrix(1.0, rows, columns, lower.shape))
    return np.asarray(order, dtype=np.int32).ravel()


def require_amd() -> Any:
    try:
        import cvxopt.amd  # pyright: ignore[reportMissingImports]
    except ImportError:
        raise ValueError(
            "the amd ordering needs cvxopt, an optional GPL package; run `pip install cvxopt`"
        ) from None
    return cvxopt
