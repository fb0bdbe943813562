"""The main job: measure the families, check every claim, and write the report."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from tqdm import tqdm

from ..empirical.kernels import one_blas_thread
from .claims import CLAIMS, Entry, Study
from .document import write_report
from .families import Family, measure_family, singularities
from .files import write_text
from .table import Table, to_csv

_FULL, _QUICK = 2_500_000, 50_000
# The gallery's q = 1 and q = 2 are decided by these two, so they go further than the rest.
_DECISIVE, _GALLERY = ("diagonal", "moving-edge"), 1_200_000


@dataclass(frozen=True)
class Verification:
    families: list[Family]
    claims: list[Entry]

    @property
    def failures(self) -> list[str]:
        """What makes the verification fail. A known misprint of the paper does not."""
        found = [mismatch for family in self.families for mismatch in family.mismatches or ()]
        found += [
            f"{f.name}: {f.fitted.reason}" for f in self.families if f.fitted.verdict == "refuted"
        ]
        return found + [
            f"{c.id} is unexpectedly {c.verdict}: {c.evidence}"
            for c in self.claims
            if not c.as_expected
        ]


def largest_size(name: str, quick: bool) -> int:
    on_boundary = singularities()[name].boundary_axes is not None
    if quick:
        return _QUICK
    return _FULL if on_boundary or name in _DECISIVE else _GALLERY


def measure_study(quick: bool) -> Study:
    names = tqdm(singularities(), desc="measuring", leave=False)
    return Study({name: measure_family(name, largest_size(name, quick)) for name in names}, quick)


def verify(out: str | Path = "meshcost-report", *, quick: bool = False) -> Verification:
    """Check every claim of the paper, and write the report into the folder `out`."""
    out = Path(out)
    out.mkdir(parents=True, exist_ok=True)
    with one_blas_thread():
        study = measure_study(quick)
        families = list(study.families.values())
        rows = [
            {"family": f.name, "q": f.singularity.q} | asdict(c) for f in families for c in f.counts
        ]
        write_text(out / "measurements.csv", to_csv(Table.of(rows)))
        entries = [claim.run(study) for claim in tqdm(CLAIMS, desc="checking", leave=False)]
        write_text(out / "claims.json", json.dumps(list(map(asdict, entries)), indent=2) + "\n")
        write_report(study, entries, out)
    return Verification(families, entries)
