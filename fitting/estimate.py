"""The asymptotic exponent of a series. Nothing here knows what the user expects."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from .posterior import Mixture, Posterior, posteriors
from .series import Floats, Series
from .trends import LOG_POWER_PRIORS

MIN_SIZES = 5
MIN_SPAN = float(np.log(4))
"""A verdict needs MIN_SIZES distinct sizes, of which the largest is exp(MIN_SPAN) times the least."""

SMALLEST_MARGIN = 0.001
_OUTLIER_LOG_DENSITY = float(np.log(0.005))


@dataclass(frozen=True, eq=False)
class Estimate:
    """Everything that the data say. Tuples and arrays have an entry for each power of log N."""

    series: Series
    posteriors: tuple[Posterior, ...]
    probabilities: Floats
    exponent: float
    interval: tuple[float, float]
    outlier: float | None
    runaway: int

    @property
    def log_power(self) -> int:
        """The most probable power of log N."""
        return int(np.argmax(self.probabilities))

    @property
    def enough(self) -> bool:
        """Whether the sizes are many enough, and far enough apart, for a verdict."""
        return len(self.series.x) >= MIN_SIZES and self.series.span >= MIN_SPAN - 1e-9

    def allows(self, log_power: int, odds: float = 1e-3) -> bool:
        """Whether the data, priors aside, give this power of log N such odds against the best."""
        support = self.probabilities / LOG_POWER_PRIORS
        return bool(support[log_power] >= odds * support[self.log_power])


def estimate(series: Series) -> Estimate:
    """Estimate the exponent from two or more distinct sizes."""
    found, outlier = posteriors(series), None
    exponent, low, high = _summary(found)
    if (suspect := _suspect(series)) is not None:
        trimmed = posteriors(series.without(suspect))
        if _log_evidence(trimmed) + _OUTLIER_LOG_DENSITY > _log_evidence(found):
            found, outlier = trimmed, float(series.x[suspect])
            exponent, *bounds = _summary(trimmed)
            # A stray last size may be the start of a new regime, so both readings stand.
            last = suspect == len(series.x) - 1
            low, high = (min(low, bounds[0]), max(high, bounds[1])) if last else bounds
    interval = min(low, exponent - SMALLEST_MARGIN), max(high, exponent + SMALLEST_MARGIN)
    runaway = _runaway(series) if high - low > 0.2 else 0
    return Estimate(
        series, tuple(found), _probabilities(found), exponent, interval, outlier, runaway
    )


def blend(mixtures: list[Mixture], weights: Floats) -> Mixture:
    """The weighted sum of several mixtures, less those of no weight."""
    parts = [(m, weight) for m, weight in zip(mixtures, weights, strict=True) if weight > 1e-6]
    return Mixture(
        np.concatenate([m.weight * weight for m, weight in parts]),
        np.concatenate([m.centre for m, _ in parts]),
        np.concatenate([m.scale for m, _ in parts]),
        np.concatenate([m.freedom for m, _ in parts]),
    )


def _log_evidence(found: list[Posterior]) -> float:
    return float(np.asarray(logsumexp([posterior.log_evidence for posterior in found])))


def _probabilities(found: list[Posterior]) -> Floats:
    return np.exp(np.array([posterior.log_evidence for posterior in found]) - _log_evidence(found))


def _summary(found: list[Posterior]) -> list[float]:
    exponents = [posterior.exponent for posterior in found]
    return blend(exponents, _probabilities(found)).quantiles(0.5, 0.025, 0.975)


def _suspect(series: Series) -> int | None:
    """The size that a smooth curve through the others misses by far the most, if there is one."""
    count = len(series.x)
    if count <= MIN_SIZES:
        return None
    scaled = 2 * (series.x - series.x[0]) / series.span - 1
    degree = 2 if count < 8 else 3
    basis = np.linalg.qr(np.polynomial.legendre.legvander(scaled, degree))[0]
    errors = series.y - basis @ (basis.T @ series.y)
    gain = errors**2 / np.maximum(1 - np.sum(basis**2, axis=1), 1e-9)
    worst = int(np.argmax(gain))
    rest = (errors @ errors - gain[worst]) / (count - degree - 2)
    return worst if gain[worst] > max(12 * rest, 1e-6) else None


def _runaway(series: Series) -> int:
    """1 or -1 if the last slopes are steep and steepen without slowing, up or down; else 0."""
    if len(series.x) < MIN_SIZES:
        return 0
    for stride in range(1, (len(series.x) - 1) // 3 + 1):
        x, y = series.x[::-stride][3::-1], series.y[::-stride][3::-1]
        sign = int(np.sign(y[-1] - y[0]))
        slopes = sign * np.diff(y) / np.diff(x)
        rises = np.diff(slopes) / (x[2:] - x[:-2])
        large = np.min(sign * np.diff(y)[1:]) > 0.7 and slopes[1] > 3 and slopes[2] > 6
        if large and rises[1] > 0.5 * rises[0] > 0 and slopes[2] > 1.2 * slopes[0]:
            return sign
    return 0
