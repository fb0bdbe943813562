"""From (size, cost) data to an asymptotic exponent, its interval and a verdict."""

from .fits import Fit, fit

__all__ = ["Fit", "fit"]
