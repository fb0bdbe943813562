"""`meshcost sweep`."""

from dataclasses import asdict
from pathlib import Path

import click

from ..reports.files import write_text
from ..reports.table import Table, to_csv
from .options import chosen_singularity, mesh_options, ordering_option
from .output import format_option, show
from .ranges import Range


@click.command()
@mesh_options
@click.option("-p", type=Range(), default="1", show_default=True, help="Orders, such as 1,2.")
@click.option("-r", type=Range(), required=True, help="Depths, such as 1..8.")
@ordering_option
@click.option("--out", type=Path, metavar="FILE", help="Save the rows as CSV.")
@format_option
def sweep(
    d: int | None,
    q: int | None,
    singularity: str | None,
    p: list[int],
    r: list[int],
    ordering: str | None,
    out: Path | None,
    form: str,
) -> None:
    """Count over ranges of p and r, a row each: the input of `fit`."""
    from .. import empirical

    chosen = chosen_singularity(d, q, singularity)
    rows = [
        asdict(empirical.count(chosen, depth, order, ordering=ordering))
        for order in p
        for depth in r
    ]
    if out:
        write_text(out, to_csv(Table.of(rows)))
    show(form, Table.of(rows), rows)
