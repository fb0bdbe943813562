"""Gaussian elimination on a dense Boolean matrix, and CHOLMOD's own factor."""

import cvxopt
import cvxopt.cholmod
import numpy as np
import scipy.sparse


def scalar_system(system):
    """The matrix with a row for each single unknown, and their elimination order."""
    pattern = system.pattern
    owner = np.repeat(np.arange(pattern.entities), pattern.weights)
    incidence = scipy.sparse.csr_array(
        (np.ones(len(pattern.members)), pattern.members, pattern.starts)
    )[:, owner]
    order = np.argsort(np.argsort(system.order)[owner], kind="stable")
    return (incidence.T @ incidence).tocoo(), order


def totals(columns):
    columns = [int(c) for c in columns]
    return {
        "operations": sum(c * (c - 1) for c in columns),
        "flops": sum(c * c for c in columns),
        "factor_nonzeros": sum(columns),
    }


def filled(matrix, order):
    """The pattern of L + Lᵀ, in elimination order."""
    dense = (matrix.toarray() != 0)[np.ix_(order, order)] | np.eye(len(order), dtype=bool)
    for k in range(len(order)):
        below = k + np.flatnonzero(dense[k:, k])
        dense[np.ix_(below, below)] = True
    return dense


def naive_totals(matrix, order):
    return totals(np.tril(filled(matrix, order)).sum(axis=0))


def cholmod_totals(matrix, order):
    size = matrix.shape[0]
    values = np.where(matrix.row == matrix.col, 2.0 * size, -1.0)
    definite = cvxopt.spmatrix(values, matrix.row.tolist(), matrix.col.tolist())
    cvxopt.cholmod.options.update(supernodal=0, nmethods=1, postorder=False)
    factor = cvxopt.cholmod.symbolic(definite, p=cvxopt.matrix(order.tolist()))
    cvxopt.cholmod.numeric(definite, factor)
    return totals(np.diff(np.ravel(cvxopt.cholmod.getfactor(factor).CCS[0])))
