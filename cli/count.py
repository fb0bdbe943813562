"""`meshcost count`."""

from dataclasses import asdict

import click

from .options import chosen_singularity, depth_option, mesh_options, order_option, ordering_option
from .output import format_option, show_record


@click.command()
@mesh_options
@order_option
@depth_option
@ordering_option
@format_option
def count(d: int | None, q: int | None, p: int, r: int, ordering: str | None, form: str) -> None:
    """Generate a mesh and count the work of a direct solve."""
    from .. import empirical

    show_record(form, asdict(empirical.count(chosen_singularity(d, q), r, p, ordering=ordering)))
