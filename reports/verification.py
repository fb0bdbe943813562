"""The main job: measure, compare with theory, and write the results."""

from dataclasses import asdict
from pathlib import Path

from tqdm import tqdm

from .families import Family, boundary_families, measure_boundary
from .files import write_text
from .latex import to_latex
from .table import Table, to_csv


def verify(out: Path, *, quick: bool = False) -> list[Family]:
    """Measure the twelve boundary families and write their tables under `out`."""
    max_dofs = 150_000 if quick else 2_500_000
    out.mkdir(parents=True, exist_ok=True)
    families = [
        measure_boundary(d, q, max_dofs)
        for d, q in tqdm(boundary_families(), desc="measuring", leave=False)
    ]
    rows = [{"family": f.name, "q": f.q} | asdict(c) for f in families for c in f.counts]
    write_text(out / "measurements.csv", to_csv(Table.of(rows)))
    write_text(out / "tables" / "exponents.tex", to_latex(exponent_table(families)))
    return families


def exponent_table(families: list[Family]) -> Table:
    return Table.of(
        [
            {
                "family": family.name,
                "theory": str(family.theory),
                "plain slope": family.fitted.loglog_slope,
                "exponent": family.fitted.exponent,
                "interval": "[{:.3f}, {:.3f}]".format(*family.fitted.interval),
                "exact match": not family.mismatches,
                "verdict": "refuted" if family.mismatches else family.fitted.verdict,
            }
            for family in families
        ]
    )
