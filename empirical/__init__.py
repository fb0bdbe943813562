"""Generated meshes, and the elimination work counted on them."""

from .counts import Counts, count
from .mesh import Mesh
from .refinement import refine
from .singularity import Singularity, boundary

__all__ = ["Counts", "Mesh", "Singularity", "boundary", "count", "refine"]
