"""SymPy expressions as table cells."""

from typing import Any

import sympy

from .table import Math


def formula_cell(value: Any) -> int | Math:
    return value if isinstance(value, int) else Math(str(value), sympy.latex(value))
