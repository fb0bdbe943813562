"""What a trend leaves unexplained: noise, and a remainder, as Gaussian covariances.

Each covariance is  noise + strength² · remainder,  up to a common scale that is integrated out.
A remainder is one of:

    fading   further lower-order terms: a random power series in N^(-rate)
    tidy     the same, with coefficients that shrink quickly
    ripple   N^(-rate) times a smooth random function of log N, such as a polynomial
    early    small sizes that follow no pattern, with a scatter that dies away
    wander   level shifts that persist, as at the edge of a cache
    drift    a slope that keeps changing, so that the data end before the asymptote begins
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .series import Floats

_STRENGTHS = 10.0 ** np.arange(0.5, 4.3, 0.75)
# A smooth remainder must stand well above the noise: a weak one only repeats a trend's bend.
_SMOOTH_STRENGTHS = _STRENGTHS[1:]
SMOOTH = ("fading", "tidy", "ripple")
_GAPS = (0.25, 1 / 3, 0.5, 1.0)
_EARLY_RATES = (0.4, 1.0, 3.0)


@dataclass(frozen=True)
class Residual:
    """One kind of remainder, at one strength, with its prior probability."""

    kind: str
    rate: float
    strength: float
    prior: float


def _spread(kind: str, rates: tuple[float, ...], prior: float) -> list[Residual]:
    strengths = _SMOOTH_STRENGTHS if kind in SMOOTH else _STRENGTHS
    share = prior / (len(rates) * len(strengths))
    return [Residual(kind, rate, float(s), share) for rate in rates for s in strengths]


RESIDUALS = (
    Residual("none", 0.0, 0.0, 0.2),
    *_spread("fading", _GAPS, 0.25),
    *_spread("tidy", _GAPS[:3], 0.4),
    *_spread("ripple", (0.3, 0.6, 1.0), 0.1),
    *_spread("early", _EARLY_RATES, 0.03),
    *_spread("wander", (0.0,), 0.015),
    *_spread("drift", (0.0,), 0.005),
)


SLOW = np.array([r.kind in SMOOTH and r.rate < 0.5 for r in RESIDUALS])
"""Which remainders fade slowly enough to imitate a log factor, or to cancel one."""

_IS_SMOOTH = np.array([residual.kind in SMOOTH for residual in RESIDUALS])


def log_discounts(noise_variance: Floats, has_log: NDArray[np.bool_]) -> Floats:
    """Adjust the prior of each residual (columns) to the trend that it is paired with (rows).

    Long smooth expansions belong to exact counts: under noise, one lower-order term mostly does.
    """
    under_noise = np.log(0.04 + 0.96 / (1 + noise_variance / 0.004**2))
    return under_noise * _IS_SMOOTH + np.log(0.01) * np.outer(has_log, SLOW)


def remainders(t: Floats, span: float) -> Floats:
    """The covariance of each remainder in RESIDUALS, at `t`. The data end at t = `span`."""
    shapes = {key: _shape(*key, t, span) for key in {(r.kind, r.rate) for r in RESIDUALS}}
    return np.array([r.strength**2 * shapes[r.kind, r.rate] for r in RESIDUALS])


def _shape(kind: str, rate: float, t: Floats, span: float) -> Floats:
    t = np.maximum(t, 0)
    early, late = np.minimum.outer(t, t), np.maximum.outer(t, t)
    decay = np.exp(-rate * (early + late))
    if kind == "fading":
        return sum((decay**order for order in range(2, 9)), decay)
    if kind == "tidy":
        return decay / (1 - 0.1 * decay)
    if kind == "ripple":
        return decay * np.exp(-((rate * (late - early)) ** 2) / 4)
    if kind == "early":
        return np.diag(np.diag(decay))
    if kind == "wander":
        return early / 4
    if kind == "drift":
        return _drift(t - span) / 100
    return np.zeros_like(decay)


def _drift(t: Floats) -> Floats:
    """The slope walks at random away from t = 0, and settles only a few e-folds further on."""
    near, far = np.minimum.outer(abs(t), abs(t)), np.maximum.outer(abs(t), abs(t))
    product = np.outer(t, t)
    return (product > 0) * near**2 * (3 * far - near) / 6 + 3 * product
