"""`meshcost fit`."""

from typing import TextIO

import click

from ..reports.table import Table
from .output import FAILED, INCONCLUSIVE, format_option, show


@click.command()
@click.argument("file", type=click.File())
@click.option("--x", default="dofs", metavar="COL", help="The column of sizes.")
@click.option("--y", default="operations", metavar="COL", help="The column of costs.")
@click.option("--by", metavar="COLS", help="Columns that tell series apart, comma-separated.")
@click.option("--expect", metavar="EXPR", help="A claim, such as 3/2.")
@format_option
def fit(file: TextIO, x: str, y: str, by: str | None, expect: str | None, form: str) -> int:
    """Fit the asymptotic exponent of cost against size. `-` reads standard input."""
    import pandas

    from .. import fitting

    frame = pandas.read_csv(file)
    keys = by.split(",") if by else []
    if missing := {x, y, *keys} - set(frame.columns):
        raise ValueError(f"no column {missing.pop()!r}; choose from {', '.join(frame.columns)}")
    fits = []
    for name, rows in frame.groupby(keys) if keys else [(y, frame)]:
        result = fitting.fit(list(rows[x]), list(rows[y]), expect)
        fields = ("points", "exponent", "interval", "loglog_slope", "verdict")
        fits.append({"series": str(name)} | {key: getattr(result, key) for key in fields})
    show(form, Table.of(fits), {"fits": fits})
    verdicts = {result["verdict"] for result in fits}
    return FAILED if "refuted" in verdicts else INCONCLUSIVE if "inconclusive" in verdicts else 0
