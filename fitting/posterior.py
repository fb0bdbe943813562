"""Weigh every pair of a trend and a residual by how well it explains the series.

Given a pair, log cost minus the bend is a straight line with Gaussian errors of unknown scale.
Generalised least squares then gives the evidence in closed form, and a Student t distribution for
the exponent. The posterior is the mixture of these distributions.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, logsumexp, stdtr

from .residuals import RESIDUALS, SLOW, log_discounts, remainders
from .series import Floats, Series
from .trends import LOG_POWERS, POWER, Cells, bends, first_cells, join, log_priors

NOISE_FLOOR = 1e-5
"""No relative error is taken to be smaller than this, even in exact counts."""

_REFINEMENTS = 7
_CELLS_SPLIT = 6
_DRAWS = 400


@dataclass(frozen=True, eq=False)
class Mixture:
    """A weighted sum of Student t distributions."""

    weight: Floats
    centre: Floats
    scale: Floats
    freedom: Floats

    def quantiles(self, *levels: float) -> list[float]:
        """The values below which the given shares of the probability lie, by bisection."""
        low = np.full(len(levels), np.min(self.centre - 100 * self.scale))
        high = np.full(len(levels), np.max(self.centre + 100 * self.scale))
        while np.max(high - low) > 1e-7 * max(1.0, np.max(np.abs(high))):
            middle = (low + high) / 2
            scores = (middle[:, None] - self.centre) / self.scale
            below = stdtr(self.freedom, scores) @ self.weight < levels
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return ((low + high) / 2).tolist()


def blend(mixtures: list[Mixture], weights: Floats) -> Mixture:
    """The weighted sum of several mixtures, less those of no weight."""
    parts = [(m, weight) for m, weight in zip(mixtures, weights, strict=True) if weight > 1e-6]
    return Mixture(
        np.concatenate([m.weight * weight for m, weight in parts]),
        np.concatenate([m.centre for m, _ in parts]),
        np.concatenate([m.scale for m, _ in parts]),
        np.concatenate([m.freedom for m, _ in parts]),
    )


@dataclass(frozen=True, eq=False)
class Posterior:
    """The likely explanations of a series under one power of log N, an array entry for each."""

    series: Series
    log_evidence: float
    cells: Cells
    residual: NDArray[np.int64]
    noise: Floats
    exponent: Mixture

    @property
    def noise_level(self) -> float:
        """The typical relative scatter of the cost about its trend."""
        return float(np.exp(self.exponent.weight @ np.log(self.noise)))

    @property
    def remainder_level(self) -> float:
        """The typical relative size of what the trend misses, apart from irregular small sizes."""
        strength = np.array([1 if r.kind in ("none", "early") else r.strength for r in RESIDUALS])
        return float(np.exp(self.exponent.weight @ np.log(self.noise * strength[self.residual])))

    @property
    def slow_share(self) -> float:
        """The probability that the remainder fades slowly enough to resemble a log factor."""
        return float(self.exponent.weight @ SLOW[self.residual])

    def share(self, *kinds: str) -> float:
        """The probability that the remainder is of one of these kinds."""
        matches = np.array([residual.kind in kinds for residual in RESIDUALS])
        return float(self.exponent.weight @ matches[self.residual])


@dataclass(frozen=True, eq=False)
class Lines:
    """Generalised least squares for a straight line, under each residual (the first axis)."""

    contrasts: Floats
    slope: Floats
    slope_variance: Floats
    log_weight: Floats


def covariances(series: Series, t: Floats) -> Floats:
    """Noise plus each remainder. Entries of `t` past the series' own are single measurements."""
    counts = np.concatenate([series.counts, np.ones(len(t) - len(series.x))])
    # Repeats average away only a part of the error: the rest belongs to the size.
    noise = (1 + 1 / (counts * np.mean(1 / series.counts))) / 2
    return np.diag(noise) + remainders(t, series.span)


def posteriors(series: Series) -> list[Posterior]:
    """The posterior under each power of log N, from zero up."""
    lines = _lines(series)
    cells = first_cells()
    scores = _score(cells, series, lines)
    for _ in range(_REFINEMENTS):
        chosen = _cells_to_split(cells, scores[0])
        children = cells[chosen].split()
        cells = join(cells[~chosen], children)
        scores = np.concatenate([scores[:, ~chosen], _score(children, series, lines)], axis=1)
    masks = (LOG_POWERS[cells.kind] == power for power in np.unique(LOG_POWERS))
    return [_condense(series, lines, cells[mask], scores[:, mask]) for mask in masks]


def _lines(series: Series) -> Lines:
    t = series.x - series.x[0]
    lower = np.linalg.cholesky(covariances(series, t))
    whiten = np.linalg.inv(lower)
    basis, triangle = np.linalg.qr(whiten @ np.column_stack([np.ones_like(t), t]), mode="complete")
    rotated = basis.transpose(0, 2, 1) @ whiten
    log_volume = np.log(np.diagonal(lower, axis1=1, axis2=2)).sum(axis=1)
    log_volume += np.log(np.abs(triangle[:, 0, 0] * triangle[:, 1, 1]))
    slope = rotated[:, 1] / triangle[:, 1, 1, None]
    log_weight = np.log([residual.prior for residual in RESIDUALS]) - log_volume
    return Lines(rotated[:, 2:].astype(float), slope, triangle[:, 1, 1] ** -2, log_weight)


def _score(cells: Cells, series: Series, lines: Lines) -> Floats:
    """Log weight, slope, noise variance and degrees of freedom, by cell and by residual."""
    t = series.x - series.x[0]
    bend = bends(cells, series, t)
    straightened = series.y - series.y[-1] - bend
    errors = straightened @ lines.contrasts.reshape(-1, len(t)).T
    errors = errors.reshape(len(straightened), len(RESIDUALS), len(t) - 2)
    squares = np.einsum("crn,crn->cr", errors, errors)
    evidence, variance, freedom = _integrate_scale(squares, series)
    weight = evidence + lines.log_weight + log_priors(cells, bend[:, -1])[:, None]
    weight += log_discounts(variance, LOG_POWERS[cells.kind] > 0)
    return np.array([weight, straightened @ lines.slope.T, variance, freedom])


def _integrate_scale(squares: Floats, series: Series) -> tuple[Floats, Floats, Floats]:
    """Log evidence, noise variance and its degrees of freedom, from residual sums of squares."""
    freedom = len(series.x) - 2
    if freedom == 0:
        # A line passes through any two points, so the noise can only be assumed: 10%.
        plain = np.array([0.0 if r.kind == "none" else -np.inf for r in RESIDUALS])
        return squares + plain, np.full_like(squares, 0.01), np.ones_like(squares)
    repeats = series.repeat_variance * float(np.mean(1 / series.counts))
    # The scale is log-uniform over about ten e-folds, and not below what the repeats show.
    floored = squares + max(freedom * NOISE_FLOOR**2, repeats)
    alone = gammaln(freedom / 2) - freedom / 2 * np.log(np.pi * floored) - np.log(20)
    if repeats <= NOISE_FLOOR**2:
        return alone, floored / freedom, np.full_like(squares, freedom)
    # Or the repeats show all the noise there is, and add their degrees of freedom.
    extra = min(series.repeat_freedom, 30)
    total, pooled = freedom + extra, squares + extra * repeats
    shared = gammaln(total / 2) - gammaln(extra / 2) - freedom / 2 * np.log(np.pi)
    shared = shared + extra / 2 * np.log(extra * repeats) - total / 2 * np.log(pooled)
    agree = shared > alone
    variance = np.where(agree, pooled / total, floored / freedom)
    return np.maximum(shared, alone), variance, np.where(agree, total, freedom)


def _cells_to_split(cells: Cells, log_weight: Floats) -> NDArray[np.bool_]:
    """The heaviest cells of each kind of trend, so that each kind is judged at its best."""
    best = log_weight.max(axis=1)
    chosen = np.zeros(len(best), dtype=bool)
    for kind in set(cells.kind.tolist()) - {POWER}:
        members = np.flatnonzero(cells.kind == kind)
        chosen[members[np.argsort(best[members])[-_CELLS_SPLIT:]]] = True
    return chosen


def _condense(series: Series, lines: Lines, cells: Cells, scores: Floats) -> Posterior:
    """Keep a few hundred explanations, at evenly spaced quantiles of the exponent."""
    log_weight, slope, variance, freedom = scores.reshape(4, -1)
    kept = np.flatnonzero(log_weight > log_weight.max() - 14)
    kept = kept[np.argsort(slope[kept])]
    evidence = float(np.asarray(logsumexp(log_weight[kept])))
    cumulative = np.cumsum(np.exp(log_weight[kept] - evidence))
    drawn = kept[np.searchsorted(cumulative, (np.arange(_DRAWS) + 0.5) / _DRAWS)]
    drawn, copies = np.unique(drawn, return_counts=True)
    cell, residual = np.divmod(drawn, len(RESIDUALS))
    scale = np.sqrt(variance[drawn] * lines.slope_variance[residual])
    exponent = Mixture(copies / _DRAWS, slope[drawn], scale, freedom[drawn])
    return Posterior(series, evidence, cells[cell], residual, np.sqrt(variance[drawn]), exponent)
