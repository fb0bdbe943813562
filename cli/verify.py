"""`meshcost verify`."""

from pathlib import Path

import click

from .output import FAILED, format_option, notice, show


@click.command()
@click.option("--quick", is_flag=True, help="Use small meshes: some fits stay inconclusive.")
@click.option("--out", type=Path, default="meshcost-report", show_default=True, metavar="DIR")
@format_option
def verify(quick: bool, out: Path, form: str) -> int:
    """Check theory against measurement, and write the tables."""
    from ..reports import verification

    families = verification.verify(out, quick=quick)
    table = verification.exponent_table(families)
    show(form, table, {"families": [dict(zip(table.header, r, strict=True)) for r in table.rows]})
    for family in families:
        for mismatch in family.mismatches:
            notice(mismatch)
    return FAILED if any(f.mismatches or f.fitted.verdict == "refuted" for f in families) else 0
