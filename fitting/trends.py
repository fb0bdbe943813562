"""The ways in which a cost may bend away from its leading power, and their prior weights.

With t = log(N / smallest size), every trend is  log cost = c + a·t + bend(t).

    power    N^a                          bend = 0
    offset   N^a + b                      bend = log(1 + v·exp(-a·t))
    lower    N^a + b·N^(a - gap)          bend = log(1 + v·exp(-gap·t))
    log      N^a · log^k(N / N0)          bend = k·log(1 + t / log(smallest size / N0))

Only ratios of sizes appear, so no unit matters. A trend's free parameters are mapped to the unit
square, on which the prior is uniform, and the square is cut into cells.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .series import Floats, Series

POWER, OFFSET, LOWER = range(3)
LOG_POWERS = np.array([0, 0, 0, 1, 2, 3])
_PRIORS = (0.25, 0.32, 0.43, 1.0, 1.0, 1.0)  # given the power of log N
_GRIDS = ((1, 1), (48, 1), (32, 10), (16, 1), (16, 1), (16, 1))

SMALLEST_GAP, LARGEST_GAP = 0.2, 2.0
_LOWEST_LOG, _HIGHEST_LOG = 0.3, 14.0


@dataclass(frozen=True, eq=False)
class Cells:
    """Rectangles of parameters: for each its kind of trend, its centre and its two sides."""

    kind: NDArray[np.int64]
    centre: Floats
    sides: Floats

    def __getitem__(self, index: NDArray[np.int64] | NDArray[np.bool_]) -> "Cells":
        return Cells(self.kind[index], self.centre[index], self.sides[index])

    def split(self) -> "Cells":
        """Cut each cell in three along each of its free parameters."""
        steps = np.array([(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1)])
        free = np.array(_GRIDS)[self.kind] > 1
        parent, step = np.nonzero((free[:, None] | (steps == 0)).all(axis=2))
        sides = (self.sides / np.where(free, 3, 1))[parent]
        return Cells(self.kind[parent], self.centre[parent] + steps[step] * sides, sides)


def join(*parts: Cells) -> Cells:
    """All the cells of several sets, in order."""
    return Cells(
        np.concatenate([part.kind for part in parts]),
        np.concatenate([part.centre for part in parts]),
        np.concatenate([part.sides for part in parts]),
    )


def first_cells() -> Cells:
    """A coarse grid over every kind of trend."""
    parts = []
    for kind, grid in enumerate(_GRIDS):
        centre = (np.indices(grid).reshape(2, -1).T + 0.5) / grid
        parts.append(Cells(np.full(len(centre), kind), centre, np.ones_like(centre) / grid))
    return join(*parts)


def bends(cells: Cells, series: Series, t: Floats) -> Floats:
    """The bend at each `t` (columns) of the trend at the centre of each cell (rows)."""
    first, second = cells.centre.T
    ratio = _second_term_ratio(first) * np.isin(cells.kind, (OFFSET, LOWER))
    gap = SMALLEST_GAP * (LARGEST_GAP / SMALLEST_GAP) ** second
    offset = cells.kind == OFFSET
    gap[offset] = _offset_gap(ratio[offset], series)
    lowest_log = _LOWEST_LOG * (_HIGHEST_LOG / _LOWEST_LOG) ** first
    logs = LOG_POWERS[cells.kind, None] * _log1p(t / lowest_log[:, None])
    return _second_term(ratio, gap, t) + logs


def log_priors(cells: Cells, last_bend: Floats) -> Floats:
    """The log prior of each cell. A second term that still rules at the last size is unlikely."""
    hidden = np.where(LOG_POWERS[cells.kind] == 0, np.maximum(last_bend, 0), 0)
    return np.log(np.take(_PRIORS, cells.kind) * cells.sides.prod(axis=1)) - 2.5 * np.minimum(
        hidden, 3
    )


def _second_term_ratio(quantile: Floats) -> Floats:
    """The second term over the first, at the smallest size: above -1, and seldom huge."""
    odds = np.log(quantile / (1 - quantile))
    return np.expm1(np.minimum(np.where(odds > 0, 1.0 + 0.35 * odds, 0.7) * odds, 40))


def _offset_gap(ratio: Floats, series: Series) -> Floats:
    """The exponent that each offset implies: a constant lies that far below the leading term."""
    t = series.x - series.x[0]
    slope = (t - t.mean()) / np.sum((t - t.mean()) ** 2)
    gap = np.maximum((series.y[-1] - series.y[0] + np.log1p(ratio)) / series.span, SMALLEST_GAP)
    for _ in range(8):
        gap = np.maximum((series.y - _second_term(ratio, gap, t)) @ slope, SMALLEST_GAP)
    return gap


def _second_term(ratio: Floats, gap: Floats, t: Floats) -> Floats:
    return _log1p(ratio[:, None] * np.exp(np.minimum(-gap[:, None] * t, 300)))


def _log1p(values: Floats) -> Floats:
    # A trend may reach zero below the smallest size, where only a prediction can ask for it.
    return np.log1p(np.maximum(values, -1 + 1e-9))
