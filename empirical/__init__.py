"""Generated meshes, and the elimination work counted on them."""

from .counts import Counts, count, count_matrix
from .mesh import Mesh
from .refinement import refine
from .shape_list import from_shapes
from .singularity import Singularity, boundary, custom_singularity
from .singularity_file import load_singularity
from .slices import time_slice
from .solver import Solution, solve

__all__ = [
    "Counts",
    "Mesh",
    "Singularity",
    "Solution",
    "boundary",
    "count",
    "count_matrix",
    "custom_singularity",
    "from_shapes",
    "load_singularity",
    "refine",
    "solve",
    "time_slice",
]
