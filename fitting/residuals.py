"""What a trend leaves unexplained: noise, and a remainder, as Gaussian covariances.

Each covariance is  noise + strength² · remainder,  up to a common scale that is integrated out.
A remainder is one of:

    fading   further lower-order terms: a random power series in N^(-gap)
    early    small sizes that follow no pattern, with a scatter that dies away quickly
    wander   level shifts that persist, as at the edge of a cache
    drift    a slope that keeps changing, so that the data end before the asymptote begins
"""

from dataclasses import dataclass

import numpy as np

from .series import Floats

_STRENGTHS = 10.0 ** np.arange(0.5, 5.1, 0.75)
_GAPS = (0.25, 0.35, 0.5, 1.0)
_EARLY_RATES = (1.0, 3.0)


@dataclass(frozen=True)
class Residual:
    """One kind of remainder, at one strength, with its prior probability."""

    kind: str
    rate: float
    strength: float
    prior: float


def _spread(kind: str, rates: tuple[float, ...], prior: float) -> list[Residual]:
    share = prior / (len(rates) * len(_STRENGTHS))
    return [Residual(kind, rate, float(s), share) for rate in rates for s in _STRENGTHS]


RESIDUALS = (
    Residual("none", 0.0, 0.0, 0.5),
    *_spread("fading", _GAPS, 0.35),
    *_spread("early", _EARLY_RATES, 0.1),
    *_spread("wander", (0.0,), 0.04),
    *_spread("drift", (0.0,), 0.01),
)


def remainders(t: Floats) -> Floats:
    """The covariance of each remainder in RESIDUALS, between the log size ratios `t`."""
    shapes = {key: _shape(*key, t) for key in {(r.kind, r.rate) for r in RESIDUALS}}
    return np.array([r.strength**2 * shapes[r.kind, r.rate] for r in RESIDUALS])


def _shape(kind: str, rate: float, t: Floats) -> Floats:
    t = np.maximum(t, 0)
    early, late = np.minimum.outer(t, t), np.maximum.outer(t, t)
    decay = np.exp(-rate * (early + late))
    if kind == "fading":
        return sum((decay**order for order in range(2, 9)), decay)
    if kind == "early":
        return np.diag(np.diag(decay))
    if kind == "wander":
        return early / 4
    if kind == "drift":
        return early**2 * (3 * late - early) / 600
    return np.zeros_like(decay)
