import pytest

from meshcost.empirical import boundary, count
from meshcost.fitting import assert_complexity

SIZES = [2**k for k in range(4, 14)]


def test_nested_dissection_on_a_square():
    counts = [count(boundary(2, 2), r) for r in range(1, 11)]
    sizes = [c.dofs for c in counts]
    assert_complexity(sizes, [c.operations for c in counts], "N^1.5")
    assert_complexity(sizes, [c.factor_nonzeros for c in counts], "N^1.5", at_most=True)


def test_a_failure_shows_the_data_the_slopes_and_the_interval():
    with pytest.raises(AssertionError) as failure:
        assert_complexity(iter(SIZES), (n * n for n in SIZES), "N log N")
    lines = str(failure.value).splitlines()
    assert lines[0].startswith("N log N is refuted")
    assert "interval [1.999, 2.001]" in lines[1]
    assert lines[-1].split() == ["8192", "6.710886e+07", "2.000"]


def test_too_few_points_do_not_pass():
    with pytest.raises(AssertionError, match="inconclusive"):
        assert_complexity(SIZES[:3], SIZES[:3], 1)
