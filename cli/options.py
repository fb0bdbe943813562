"""The options that name a mesh, shared by the commands that generate one."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from ..empirical import Singularity

_Command = TypeVar("_Command", bound=Callable[..., Any])


def mesh_options(command: _Command) -> _Command:
    command = click.option("-q", type=int, help="Dimension of its singularity.")(command)
    return click.option("-d", type=int, help="Dimension of a boundary mesh.")(command)


depth_option = click.option("-r", type=int, required=True, help="Rounds of refinement.")
order_option = click.option("-p", type=int, default=1, show_default=True, help="Polynomial order.")
ordering_option = click.option("--ordering", metavar="NAME", help="layers or natural.")


def chosen_singularity(d: int | None, q: int | None) -> "Singularity":
    from ..empirical import boundary

    if d is None or q is None:
        raise click.UsageError("Name a mesh with both -d and -q.")
    return boundary(d, q)
