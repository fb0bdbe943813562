"""Exponent fits."""
