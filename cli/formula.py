"""`meshcost formula`."""

import click

from .output import format_option, show_record


@click.command()
@click.option("-q", type=int, required=True, help="Dimension of the singularity.")
@click.option("-d", type=int, help="Dimension of the mesh.")
@click.option("-p", type=int, help="Polynomial order.")
@click.option("-r", type=int, help="Rounds of refinement.")
@format_option
def formula(q: int, d: int | None, p: int | None, r: int | None, form: str) -> None:
    """Closed forms for a boundary mesh. What is left out stays a symbol."""
    from .. import symbolic
    from ..reports.formulas import formula_cell

    cost = symbolic.front_operations(q=q, d=d, p=p, r=r)  # it has the tightest limits
    derived = {
        "elements": symbolic.elements(q=q, d=d, r=r),
        "dofs": symbolic.dofs(q=q, d=d, p=p, r=r),
        "front_operations": cost,
        "leading_term": symbolic.leading_term(q=q, d=d, p=p),
        "exponent": symbolic.exponent(q),
    }
    cells = {key: formula_cell(value) for key, value in derived.items()}
    show_record(form, {"d": d, "q": q, "p": p, "r": r} | cells)
