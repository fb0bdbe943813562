"""The cost at a new size, averaged over the explanations of a series."""

import numpy as np

from .estimate import Estimate
from .posterior import Mixture, Posterior, blend, covariances
from .trends import bends


def log_cost_quantiles(found: Estimate, log_size: float) -> list[float]:
    """The median and the 95% limits for the logarithm of one more measurement."""
    mixtures = [_predictive(posterior, log_size) for posterior in found.posteriors]
    return blend(mixtures, found.probabilities).quantiles(0.5, 0.025, 0.975)


def _predictive(posterior: Posterior, log_size: float) -> Mixture:
    """Universal kriging: the best weights on the data that reproduce every straight line."""
    series = posterior.series
    t = np.append(series.x, log_size) - series.x[0]
    covariance = covariances(series, t)
    # Combinations of all the points that cancel a straight line; one alone holds the new point.
    line = np.column_stack([np.ones(len(series.x)), t[:-1]])
    among_old = np.pad(np.linalg.qr(line, mode="complete")[0][:, 2:], ((0, 1), (0, 0)))
    with_new = np.append(-np.array([1, t[-1]]) @ np.linalg.pinv(line), 1)
    shared = among_old.T @ covariance
    correction = np.linalg.solve(shared @ among_old, shared @ with_new[:, None])
    weights = with_new - (among_old @ correction)[:, :, 0]
    variance = np.maximum(np.einsum("ri,rij,rj->r", weights, covariance, weights), 1)

    bend = bends(posterior.cells, series, t)
    centre = bend[:, -1] - np.sum(weights[posterior.residual, :-1] * (series.y - bend[:, :-1]), 1)
    scatter = series.repeat_variance * (1 - np.mean(1 / series.counts))
    scale = np.sqrt(posterior.noise**2 * variance[posterior.residual] + scatter)
    return Mixture(posterior.exponent.weight, centre, scale, posterior.exponent.freedom)
