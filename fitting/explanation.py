"""An estimate in plain words: the model that it rests on, and the reasons to doubt it."""

from collections.abc import Iterator

import numpy as np

from .claims import Claim
from .estimate import Estimate
from .residuals import SMOOTH
from .series import size_text
from .trends import LOWER, OFFSET, bends


def law_text(found: Estimate) -> str:
    """The leading term, such as N^1.5 log N."""
    return str(Claim(round(found.exponent, 2) + 0.0, found.log_power))


def model_text(found: Estimate) -> str:
    """The leading term, and what most probably stands beside it."""
    if found.runaway:
        return "no power law"
    posterior = found.best
    weight, kind = posterior.exponent.weight, posterior.cells.kind
    visible = np.abs(bends(posterior.cells, posterior.series, np.zeros(1))[:, 0]) > max(
        3 * found.best.noise_level, 1e-3
    )
    offset, lower = (weight[visible & (kind == k)].sum() for k in (OFFSET, LOWER))
    fading = posterior.share(*SMOOTH)
    if offset + lower < 0.5 and fading < 0.5:
        return law_text(found)
    constant = offset > lower and fading < 0.5
    return f"{law_text(found)} + {'constant' if constant else 'lower-order terms'}"


def runaway_text(found: Estimate) -> str:
    """Why no power law fits."""
    x, y = found.series.x, found.series.y
    last = (y[-1] - y[-2]) / (x[-1] - x[-2])
    return f"No power law fits: the local slope keeps steepening, and reaches {last:.1f}."


def doubts(found: Estimate) -> Iterator[str]:
    """Every reason to distrust the estimate, a sentence each."""
    if found.runaway:
        yield runaway_text(found)
        return
    series = found.series
    if not found.enough:
        yield (
            f"There are only {len(series.x)} distinct sizes, over a factor of "
            f"{size_text(series.span, 3)}."
        )
    elif found.transient:
        yield "The sizes are few and small, and the costs irregular: the slope may be a transient."
    if found.start is not None:
        yield f"Sizes below about {size_text(found.start, 2)} follow another law and were left out."
    if found.outlier is not None:
        where = f"The cost at size {size_text(found.outlier)}"
        if found.outlier == series.x[-1]:
            yield f"{where}, the largest, breaks the trend: a stray value, or a new regime."
        else:
            yield f"{where} is off the trend of the others, and was left out."
    if (scatter := max(found.best.noise_level, series.repeat_variance**0.5)) > 0.15:
        yield f"The costs scatter by about {scatter:.0%}: they are noisy, or mix several series."
    if found.unsettled or found.best.share("drift", "wander") > 0.5:
        yield "The local slopes do not settle, so larger sizes may follow another law."
    if abs((slope := _late_slope(found)) - found.exponent) > 0.1 and not found.log_power:
        yield f"The exponent is extrapolated: at the largest sizes the slope is still {slope:.2f}."
    if found.enough:
        yield from _rival_log_powers(found)


def _rival_log_powers(found: Estimate) -> Iterator[str]:
    rival = abs(found.log_power - 1)
    if found.allows(rival, 0.1 if rival > found.log_power else 0.01):
        (exponent,) = found.posteriors[rival].exponent.quantiles(0.5)
        yield f"A log factor is not settled: {Claim(round(exponent, 2) + 0.0, rival)} also fits."


def _late_slope(found: Estimate) -> float:
    series = found.posteriors[0].series
    first = len(series.x) - 1 - max(len(series.x) // 4, 1)
    return float((series.y[-1] - series.y[first]) / (series.x[-1] - series.x[first]))
