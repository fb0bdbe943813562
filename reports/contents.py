"""What the report says, apart from how LaTeX and HTML set it. TeX stands between dollars."""

from collections import Counter
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from matplotlib.figure import Figure

from .. import symbolic
from . import paper_figures as figures
from . import paper_tables as tables
from .claims import Entry, Study
from .table import Table

PAPER = (
    "Skotniczny, Paszyńska, Rojas and Paszyński: Complexity of direct and iterative solvers on "
    "space-time formulations versus time-marching schemes for h-refined grids towards singularities"
)


_Made = TypeVar("_Made", Table, Figure)


class Exhibit(NamedTuple, Generic[_Made]):
    """A table or a figure. Its name is that of its file."""

    name: str
    make: Callable[[Study], _Made]
    caption: str


TABLES = [
    Exhibit(
        "exponents",
        tables.boundary_exponents,
        "The exponent of cost in $N$ on boundary meshes, with $p = 1$. The fit sees only counted "
        "operations, and its 95% interval allows for lower-order terms. An exact match means that "
        "elements, unknowns and front operations equal the closed forms at every depth.",
    ),
    Exhibit(
        "gallery",
        tables.gallery_exponents,
        "The same for general singularities, ordered by bisection. Inconclusive means that the "
        "sizes within reach do not settle the exponent to 0.05.",
    ),
    Exhibit(
        "space-time",
        tables.space_time,
        "Space-time, after the paper's Table 1. Orders are derived. Beside each order $r^j 2^{kr}$ "
        "stands the $k$ fitted to counts.",
    ),
    Exhibit(
        "marching",
        tables.marching,
        "Time marching, after Table 2. With reuse, a fixed mesh is factorised once. Space-time is "
        "cheaper from the crossover depth on, for $p = 1$ and without reuse.",
    ),
    Exhibit(
        "iterative",
        tables.iterative,
        "The cost of one iteration, summed over the steps, after Table 3. The iteration counts are "
        "of GMRES(100) on space-time and CG on an implicit Euler step, at depth $r$, with Jacobi "
        "scaling and a relative residual of $10^{-8}$.",
    ),
    Exhibit(
        "condensation",
        tables.condensation,
        "Static condensation, after Table 4, with the fitted powers of $2^r$ and of $p$.",
    ),
    Exhibit(
        "timings",
        tables.timings,
        "The meshes of Tables 5 to 7: the printed size and space-time seconds, the true number of "
        "elements, and the exact front operations of both schemes for $p = 1$.",
    ),
    Exhibit(
        "elements",
        tables.elements,
        "Elements of boundary meshes, after Table B.8, with the formula and the count at $r = 3$.",
    ),
    Exhibit(
        "orders",
        tables.orders,
        "Growth by the dimension of the singularity, after Table B.9, with the fitted exponents.",
    ),
]
CONSTANTS = [
    Exhibit(
        "constants",
        tables.constants,
        "Leading terms of the unknowns $N$ and the front operations $T$ for $p = 1$, and the $c$ "
        "of $T \\sim c N^e$. The last column is the count at depth $r$ over the leading term.",
    ),
    Exhibit(
        "constants-in-p",
        tables.constants_in_p,
        "The leading term of $T$ for any order $p$. The command meshcost formula gives other "
        "meshes, and every lower-order term.",
    ),
]
FIGURES = [
    Exhibit(
        "costs",
        figures.costs,
        "Counted operations against unknowns, with $p = 1$. Colours mark the dimension of the "
        "singularity.",
    ),
    Exhibit(
        "slopes",
        figures.slopes,
        "Local slopes of those curves, and the derived exponents (dashed). They close in slowly, "
        "which is why a plain log-log fit is biased.",
    ),
    Exhibit(
        "schemes",
        figures.schemes,
        "Front operations of space-time over those of marching, with $p = 1$. Lines are closed "
        "forms and marks are counts. Only edges (right) ever fall below 1.",
    ),
    Exhibit(
        "meshes",
        figures.meshes,
        "Meshes, coloured by the subtrees four steps below the root of their element partition "
        "trees.",
    ),
]


def tally(entries: list[Entry]) -> str:
    counts = Counter(entry.verdict for entry in entries)
    verdicts = "confirmed", "corrected", "refuted", "inconclusive"
    return f"{len(entries)} claims: " + ", ".join(f"{counts[v]} {v}" for v in verdicts) + "."


def summary(study: Study, entries: list[Entry]) -> list[str]:
    """The opening paragraphs. Every verdict and figure in them is computed."""
    verdicts = {entry.id: entry.verdict for entry in entries}
    largest = max(family.counts[-1].dofs for family in study.families.values())
    crossovers = " and ".join(f"$r = {symbolic.crossover(q=1, d=d)}$ in {d}D" for d in (3, 4))
    paragraphs = [
        f"This report checks a paper by {PAPER}. Costs were derived in closed form, counted on "
        f"generated meshes of up to {largest:,} unknowns, and fitted, each without sight of the "
        "others.",
        f"There are {tally(entries)} A corrected claim is false as printed and holds in a nearby "
        "form. The main result is a cost of $N^{\\max(1,\\, 3(q-1)/q)}$ for a singularity of "
        f"dimension $q$. It is {verdicts['boundary-exponent']} on boundary meshes, and "
        f"{verdicts['any-shape']} on one general shape for each of $q = 0$, 1 and 2. Along an "
        f"edge, with $p = 1$, space-time first beats marching at {crossovers}.",
    ]
    if study.quick:
        paragraphs.append("This was a quick run: its meshes are too small to decide most fits.")
    if surprises := [entry.id for entry in entries if not entry.as_expected]:
        paragraphs.append(f"These verdicts were not expected: {', '.join(surprises)}.")
    return paragraphs
