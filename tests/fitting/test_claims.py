from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meshcost.fitting.claims import Claim, parse_claim


@pytest.mark.parametrize(
    ("claim", "spellings"),
    [
        (Claim(1.5), [1.5, np.float32(1.5), Fraction(3, 2), "1.5", " 3 / 2 ", "N^1.5", "n**(3/2)"]),
        (Claim(1.5), ["N^3/2", "$N^{3/2}$", "N sqrt(N)", "Θ(N√N)", "N^2/sqrt N"]),
        (Claim(1, 1), ["O(N log N)", "NlogN", "n*log2(n)", "N lg N", r"O(n \log n)", "N ln(N)"]),
        (Claim(1, 2), ["N log^2 N", "N (log N)^2", "N log(N)^2", "N log² N", "N log N log N"]),
        (Claim(0, 1), ["log N", "O(log n)"]),
        (Claim(-2), [-2, "-2", "N^-2", "N^(-2)", "1/N^2", "O(1/N²)"]),
        (Claim(0), [0, "O(1)"]),
        (Claim(1), [1, "1", "N", "O(N)"]),
    ],
)
def test_spellings(claim, spellings):
    assert [parse_claim(spelling) for spelling in spellings] == [claim] * len(spellings)
    assert parse_claim(str(claim)) == claim


@pytest.mark.parametrize(
    "text",
    [
        *("", "O()", "2^N", "N!", "N^", "1/0", "1 5", "1,5", "N + N^2", "N/log N", "log log N"),
        *("N log N^2", "__import__('os')", "N" * 500, "9" * 150 + "e99" * 2, float("nan"), True),
    ],
)
def test_what_is_not_a_power_is_refused(text):
    with pytest.raises(ValueError, match="cannot read the claim"):
        parse_claim(text)


@given(st.text("NnOlog()^*/.-e0123 \n", max_size=12))
def test_any_text_gives_a_finite_claim_or_one_line(text):
    try:
        assert np.isfinite(parse_claim(text).exponent)
    except ValueError as error:
        assert "\n" not in str(error)
