"""The asymptotic exponent of a series. Nothing here knows what the user expects."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, softmax

from .posterior import Posterior, blend, posteriors
from .series import Floats, Series
from .slopes import heading, runaway
from .trends import LOWER, bends

MIN_SIZES = 5
MIN_RATIO = 4
"""A verdict needs MIN_SIZES distinct sizes, the largest at least MIN_RATIO times the smallest."""

SMALLEST_MARGIN = 0.001
_LOG_POWER_PRIORS = np.array([1, 0.025, 0.003, 0.001])
_OUTLIER_DENSITY = 0.005
_EXACT = 1e-4
_PRELUDE_DENSITY = 2.0
_PRELUDE_ODDS = 3.0
_TIGHT = 0.1


@dataclass(frozen=True, eq=False)
class Estimate:
    """Everything that the data say, with a posterior and a probability for each power of log N.

    `outlier` is the log of a size that was left out, and `start` that of the first size used, if
    earlier ones were left out. `unsettled` says that the last local slopes are heading well outside
    the models' interval. `runaway` is ±1 where no power law fits.
    """

    series: Series
    posteriors: tuple[Posterior, ...]
    probabilities: Floats
    exponent: float
    interval: tuple[float, float]
    outlier: float | None = None
    start: float | None = None
    unsettled: bool = False
    runaway: int = 0

    @property
    def log_power(self) -> int:
        """The most probable power of log N."""
        return int(np.argmax(self.probabilities))

    @property
    def best(self) -> Posterior:
        """The posterior under the most probable power of log N."""
        return self.posteriors[self.log_power]

    @property
    def enough(self) -> bool:
        """Whether the sizes are many enough, and far enough apart, for a verdict."""
        return len(self.series.x) >= MIN_SIZES and self.series.span >= np.log(MIN_RATIO) - 1e-9

    @property
    def transient(self) -> bool:
        """Whether the series is short, small and irregular, with no repeats to show it as noise.

        Counts on the first few levels of a mesh look like this, and rise far above their asymptote.
        """
        sizes = self.series.x
        short = len(sizes) <= 8 or self.series.span < np.log(100)
        small = np.sum(sizes >= np.log(500)) < max(MIN_SIZES, len(sizes) / 2)
        irregular = not self.series.repeat_freedom and self.best.noise_level > 0.01
        return bool(short and small and irregular)

    @property
    def descent(self) -> float:
        """How far an irregular series' slope fell from its middle third to its last third."""
        x, y = self.series.x, self.series.y
        if self.series.repeat_freedom or self.best.noise_level < 0.002:
            return 0.0
        knots = x[0] + self.series.span * np.array([1, 2, 3]) / 3
        return float(-np.diff(np.interp(knots, x, y), 2)[0] * 3 / self.series.span)

    def allows(self, log_power: int, odds: float) -> bool:
        """Whether the data, priors aside, give this power of log N such odds against the best."""
        if self.best.slow_share > 0.5 and log_power > self.log_power:
            odds *= 1e-6  # A slow remainder can stand in for a log factor.
        return self.posteriors[log_power].log_evidence >= self.best.log_evidence + np.log(odds)


def estimate(series: Series) -> Estimate:
    """Estimate the exponent from two or more distinct sizes."""
    found = _follow_slopes(_skip_prelude(_allow_outlier(_average_models(series))))
    low, high = _hull(found, found.exponent - SMALLEST_MARGIN, found.exponent + SMALLEST_MARGIN)
    steep = runaway(series) if high - low > 0.2 and len(series.x) >= MIN_SIZES else 0
    return replace(found, interval=(low, high), runaway=steep)


def _average_models(series: Series) -> Estimate:
    plain, *logs = posteriors(series)
    found = (plain, *(_temper(posterior, plain) for posterior in logs))
    probabilities = softmax(_log_weights(found))
    mixture = blend([posterior.exponent for posterior in found], probabilities)
    # Under noise a second power may hide a third, so less is cut from the tails where one shows.
    bent = 1 - probabilities[0] * plain.exponent.weight @ (plain.cells.kind != LOWER)
    tail = 0.025 - 0.016 * bent * (plain.noise_level > 0.01)
    exponent, low, high = mixture.quantiles(0.5, tail, 1 - tail)
    return Estimate(series, found, probabilities, exponent, (low, high))


def _temper(with_log: Posterior, plain: Posterior) -> Posterior:
    """Cap the odds on a log factor that fits only with the help of a flexible remainder."""
    exact = with_log.noise_level < _EXACT and with_log.slow_share < 0.5
    if exact or with_log.share("none") > 0.5:
        return with_log
    return replace(with_log, log_evidence=min(with_log.log_evidence, plain.log_evidence + 1))


def _log_weights(found: tuple[Posterior, ...]) -> Floats:
    # On a handful of sizes, lower-order terms too easily pass for a log factor.
    doubt = 10.0 ** np.clip(len(found[0].series.x) - 8, -3, 0)
    priors = _LOG_POWER_PRIORS * np.where(np.arange(len(found)) > 0, doubt, 1)
    return np.log(priors / priors.sum()) + [posterior.log_evidence for posterior in found]


def _allow_outlier(whole: Estimate) -> Estimate:
    """Leave out one size, if the rest are then explained so much better that it is a stray."""
    series = whole.series
    if (suspect := _suspect(series)) is None:
        return whole
    rest = _average_models(series.without(suspect))
    if _log_evidence(rest) + np.log(_OUTLIER_DENSITY) <= _log_evidence(whole):
        return whole
    # A stray last size may be the start of a new regime, so its slope stays possible.
    last_slope = float(np.diff(series.y)[-1] / np.diff(series.x)[-1])
    interval = _hull(rest, last_slope) if suspect == len(series.x) - 1 else rest.interval
    return replace(rest, series=series, interval=interval, outlier=float(series.x[suspect]))


def _skip_prelude(whole: Estimate) -> Estimate:
    """Leave out the first sizes, if the rest are then explained far better.

    The first levels of a mesh are all but uniform, and say nothing about its asymptote.
    """
    series, count = whole.series, len(whole.series.x)
    width = np.ptp(whole.interval)
    lost = width > 0.5 and count >= 12 and whole.best.share("drift", "wander") > 0.5
    if width <= _TIGHT or whole.outlier == series.x[-1] or (series.repeat_freedom and not lost):
        return whole
    far_enough = int(np.sum(series.x <= series.x[-1] - np.log(MIN_RATIO))) - 1
    most = min(count // 2, count - MIN_SIZES - 1, far_enough)
    best, to_beat = whole, _log_evidence(whole) + np.log(_PRELUDE_ODDS)
    for skipped in range(most, 0, -1)[:: 1 + count // 14]:
        later = _average_models(series.without(slice(skipped)))
        if (evidence := _log_evidence(later) + skipped * np.log(_PRELUDE_DENSITY)) > to_beat:
            best, to_beat = replace(later, series=series, start=float(later.series.x[0])), evidence
    if lost or np.ptp(best.interval) <= _TIGHT:
        return best
    return replace(best, interval=_hull(best, *whole.interval))


def _log_evidence(found: Estimate) -> float:
    strays = (found.outlier is not None) * np.log(_OUTLIER_DENSITY)
    return float(np.asarray(logsumexp(_log_weights(found.posteriors)))) + strays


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


def _follow_slopes(found: Estimate) -> Estimate:
    """Widen the interval to where the local slopes are heading, unless a trend fits exactly."""
    best, series = found.best, found.best.series
    if best.noise_level < _EXACT and best.remainder_level < 50 * _EXACT:
        return found
    if found.log_power:
        bend = best.exponent.weight @ bends(best.cells, series, series.x - series.x[0])
        series = replace(series, y=series.y - bend)
    if (course := heading(series, best.noise_level)) is None:
        return found
    last, limit = course
    low, high = _hull(found, limit - (limit - last) / 4, limit + (limit - last) / 4)
    unsettled = high - low > found.interval[1] - found.interval[0] + 0.1
    return replace(found, interval=(low, high), unsettled=unsettled)


def _hull(found: Estimate, *values: float) -> tuple[float, float]:
    return min(found.interval[0], *values), max(found.interval[1], *values)
