"""`meshcost compare`."""

from dataclasses import asdict

import click

from .options import chosen_singularity, depth_option, mesh_options, order_option, tree_option
from .output import INCONCLUSIVE, format_option, show


@click.command()
@mesh_options
@order_option
@depth_option
@click.option("--iterative", is_flag=True, help="Also run GMRES and CG, and count iterations.")
@click.option("--max-iterations", type=int, default=5000, show_default=True, help="For each solve.")
@tree_option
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
    form: str,
) -> int:
    """Set one space-time solve against 2^r solves on its time slices."""
    from ..reports import comparison

    chosen = chosen_singularity(d, q, singularity)
    result = comparison.compare(
        chosen, r, p, iterative=iterative, max_iterations=max_iterations, ordering=ordering
    )
    show(form, comparison.comparison_table(result), asdict(result), result.conclusions)
    schemes = result.space_time, result.time_marching
    return 0 if all(scheme.get("converged", True) for scheme in schemes) else INCONCLUSIVE
