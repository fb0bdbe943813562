"""Hold a finished estimate against a claim."""

from typing import Literal

import numpy as np

from .claims import Claim
from .estimate import MIN_RATIO, MIN_SIZES, Estimate
from .explanation import law_text, runaway_text
from .series import size_text

Verdict = Literal["confirmed", "refuted", "inconclusive"]

_STEEPEST_TRANSIENT = 1.25

MORE_SIZES = (
    f"measure at least {MIN_SIZES} distinct sizes, "
    f"the largest at least {MIN_RATIO} times the smallest"
)


def judge(found: Estimate, claim: Claim, tolerance: float, at_most: bool) -> tuple[Verdict, str]:
    """The verdict on a claim, and a sentence that gives the reason."""
    if found.runaway > 0 or (found.runaway < 0 and not at_most):
        return "refuted", runaway_text(found)
    if not found.enough:
        return "inconclusive", f"The sizes are too few or too close for a verdict: {MORE_SIZES}."
    low, high = found.interval
    floor = -np.inf if at_most else claim.exponent - tolerance
    ceiling = claim.exponent + tolerance
    interval = f"The interval [{low:.3f}, {high:.3f}]"
    band = f"{claim.exponent:.4g} {'+' if at_most else '±'} {tolerance:g}"
    logs_agree = claim.log_power == found.log_power or (
        at_most and (claim.log_power > found.log_power or high < claim.exponent)
    )
    if floor <= low and high <= ceiling and logs_agree:
        return "confirmed", f"{interval} lies {'below' if at_most else 'within'} {band}."
    if found.transient and ceiling < low < ceiling + _STEEPEST_TRANSIENT:
        return "inconclusive", (
            f"{interval} lies above {band}, but so few small, irregular sizes may be a transient: "
            f"{_remedy(found)}."
        )
    if ceiling < low < ceiling + found.descent:
        return "inconclusive", (
            f"{interval} lies above {band}, but the local slopes are still falling: "
            f"{_remedy(found)}."
        )
    if high < floor or low > ceiling:
        if not _log_factor_could_explain(found, claim, floor, ceiling):
            return "refuted", f"{interval} lies {'above' if at_most else 'outside'} {band}."
    elif logs_agree:
        return "inconclusive", f"{interval} is only partly within {band}: {_remedy(found)}."
    elif _log_power_excluded(found, claim, at_most):
        return "refuted", f"The cost grows as {law_text(found)}, which the data tell from {claim}."
    return "inconclusive", f"The data cannot tell {claim} from {law_text(found)}: {_remedy(found)}."


def _log_power_excluded(found: Estimate, claim: Claim, at_most: bool) -> bool:
    highest = min(claim.log_power, len(found.posteriors) - 1)
    return not any(found.allows(k, 1e-4) for k in range(0 if at_most else highest, highest + 1))


def _log_factor_could_explain(found: Estimate, claim: Claim, floor: float, ceiling: float) -> bool:
    """Whether the exponent could reach the claim, were the claim's power of log N granted."""
    power = min(claim.log_power, len(found.posteriors) - 1)
    if claim.log_power == found.log_power or not found.allows(power, 1e-4):
        return False
    low, high = found.posteriors[power].exponent.quantiles(0.01, 0.99)
    # Each further log factor adds at most 1 / span to the slope at the largest size.
    low -= (claim.log_power - power) / found.series.span
    return low <= ceiling and high >= floor


def _remedy(found: Estimate) -> str:
    larger = f"measure sizes up to {size_text(found.series.x[-1] + np.log(16), 2)} or beyond"
    if found.best.noise_level > 0.02:
        return f"{larger}, and add sizes or repeats to average out the scatter"
    return larger
