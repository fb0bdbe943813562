"""`meshcost compare`."""

from dataclasses import asdict

import click

from .options import (
    chosen_singularity,
    depth_option,
    memory_option,
    mesh_options,
    order_option,
    pointing_to_formula,
    tree_option,
)
from .output import INCONCLUSIVE, format_option, show


@click.command()
@mesh_options
@order_option
@depth_option
@click.option("--iterative", is_flag=True, help="Also run GMRES and CG, and count iterations.")
@click.option("--max-iterations", type=int, default=5000, show_default=True, help="For each solve.")
@tree_option
@memory_option
@format_option
def compare(
    d: int | None,
    q: int | None,
    singularity: str | None,
    p: int,
    r: int,
    iterative: bool,
    max_iterations: int,
    ordering: str | None,
    max_memory: int | None,
    form: str,
) -> int:
    """Set one space-time solve against 2^r solves on its time slices."""
    from ..reports import comparison

    with pointing_to_formula(d, q, p, r):
        result = comparison.compare(
            chosen_singularity(d, q, singularity), r, p, iterative=iterative,
            max_iterations=max_iterations, ordering=ordering, max_memory=max_memory,
        )  # fmt: skip
    show(form, comparison.comparison_table(result), asdict(result), result.conclusions)
    schemes = result.space_time, result.time_marching
    return 0 if all(scheme.get("converged", True) for scheme in schemes) else INCONCLUSIVE
