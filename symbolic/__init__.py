"""Closed forms for boundary meshes: exact sizes, exact solver cost, and its exponent.

A parameter left out stays a SymPy symbol of the same name.

>>> front_operations(q=1, d=2, p=1, r=5)
5196
>>> exponent(2)
3/2
"""

from .front import front_cost
from .marching import Scheme, crossover, space_time, time_marching
from .operations import front_operations, leading_term
from .regimes import exponent
from .sizes import dofs, elements

__all__ = [
    "Scheme",
    "crossover",
    "dofs",
    "elements",
    "exponent",
    "front_cost",
    "front_operations",
    "leading_term",
    "space_time",
    "time_marching",
]
