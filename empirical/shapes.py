"""Shapes, and the exact test of which closed cells each one meets.

A cell of level l with integer coordinates c is the box [c, c + 1] / 2^l.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from typing import Protocol

import numpy as np

Coordinates = tuple[Fraction, ...]


class Shape(Protocol):
    """Anything that can tell which cells it meets."""

    @property
    def dimension(self) -> int:
        """The dimension of the set, or a lower bound of it."""
        ...

    def touches(self, level: int, cells: np.ndarray) -> np.ndarray:
        """For each row of `cells`, whether that closed cell meets the shape."""
        ...


@dataclass(frozen=True)
class Box:
    """A filled box. It may be flat, or a single point."""

    lower: Coordinates
    upper: Coordinates

    @property
    def dimension(self) -> int:
        return sum(low < high for low, high in zip(self.lower, self.upper, strict=True))

    def touches(self, level: int, cells: np.ndarray) -> np.ndarray:
        inside = np.ones(len(cells), dtype=bool)
        for column, low, high in zip(cells.T, self.lower, self.upper, strict=True):
            inside &= (column >= ceil(low * 2**level) - 1) & (column <= floor(high * 2**level))
        return inside
