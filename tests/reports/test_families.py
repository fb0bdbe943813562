"""Theory matches measurement, and the comparison can fail."""

import pytest
import sympy

from meshcost import symbolic
from meshcost.reports.families import boundary_families, measure_boundary


@pytest.mark.parametrize(("d", "q"), boundary_families())
def test_theory_matches_measurement(d, q):
    family = measure_boundary(d, q, max_dofs=2_500_000)
    low, high = family.fitted.interval
    assert family.mismatches == []
    assert family.fitted.exponent == pytest.approx(float(family.theory), abs=0.02)
    assert low <= family.theory <= high
    assert high - low <= 0.1
    assert family.fitted.log_power == 0
    assert family.fitted.verdict == "confirmed"


@pytest.mark.parametrize("name", ["elements", "dofs", "front_operations"])
def test_a_formula_off_by_one_is_caught(monkeypatch, name):
    right = getattr(symbolic, name)
    monkeypatch.setattr(symbolic, name, lambda **mesh: right(**mesh) + (mesh["r"] == 3))
    (mismatch,) = measure_boundary(3, 2, max_dofs=5000).mismatches
    assert f"r=3: {name} derived" in mismatch


def test_a_wrong_exponent_is_caught(monkeypatch):
    monkeypatch.setattr(symbolic, "exponent", lambda q: sympy.Rational(4, 3))
    assert measure_boundary(3, 2, max_dofs=200_000).fitted.verdict == "refuted"


def test_a_natural_ordering_is_caught():
    assert measure_boundary(3, 2, max_dofs=200_000, ordering="natural").fitted.verdict == "refuted"
