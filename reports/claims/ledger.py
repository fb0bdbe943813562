"""What a claim is. To add one, write a function under `@claim` that returns a `Finding`.

Its name is the claim's id, and its docstring is the statement, with TeX between dollars.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..families import Family
from .findings import Finding, Verdict


@dataclass(frozen=True)
class Study:
    """The measurements that claims share. A quick study has only small meshes."""

    families: Mapping[str, Family]
    quick: bool


@dataclass(frozen=True)
class Entry:
    """A checked claim: one object of `claims.json`."""

    id: str
    place: str
    statement: str
    verdict: Verdict
    method: str
    evidence: str
    as_expected: bool


@dataclass(frozen=True)
class Claim:
    id: str
    place: str
    statement: str
    expected: Verdict
    check: Callable[[Study], Finding]

    def run(self, study: Study) -> Entry:
        """Small meshes may leave a fit undecided. Any other change of verdict is a failure."""
        verdict, method, evidence = self.check(study)
        excused = study.quick and verdict == "inconclusive" and "fit" in method
        as_expected = verdict == self.expected or excused
        return Entry(self.id, self.place, self.statement, verdict, method, evidence, as_expected)


CLAIMS: list[Claim] = []

_Check = Callable[[Study], Finding]


def claim(place: str, *, expect: Verdict) -> Callable[[_Check], _Check]:
    """`expect` is never reported: it is only what the computed verdict is held against."""

    def register(check: _Check) -> _Check:
        statement = " ".join((check.__doc__ or "").split())
        CLAIMS.append(Claim(check.__name__.replace("_", "-"), place, statement, expect, check))
        return check

    return register
