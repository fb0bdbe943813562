"""From (size, cost) data to an asymptotic exponent, its interval and a verdict."""

from .assertion import assert_complexity
from .fits import Fit, fit

__all__ = ["Fit", "assert_complexity", "fit"]
