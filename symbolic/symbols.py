"""The symbols of every formula.

They carry no assumptions, so they equal the symbols that `sympy.sympify` makes from text.
"""

from sympy import Symbol

d = Symbol("d")  # dimension of the mesh
q = Symbol("q")  # dimension of the singularity
p = Symbol("p")  # polynomial order
r = Symbol("r")  # rounds of refinement
