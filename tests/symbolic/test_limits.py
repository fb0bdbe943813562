"""Every request is answered in printable form, or refused in one line."""

import numpy as np
import pytest

from meshcost.symbolic import dofs, elements, exponent, front_cost, front_operations, leading_term


@pytest.mark.parametrize("count", [dofs, front_operations])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"q": 4}, "q <= d"),
        ({"q": -1}, "q >= 0"),
        ({"q": 0, "d": 0}, "d >= 1"),
        ({"p": 0}, "p >= 1"),
        ({"r": -1}, "r >= 0"),
        ({"r": 2.0}, "integer"),
        ({"p": True}, "integer"),
        ({"d": "3"}, "integer"),
        ({"d": 41}, "d <= 40"),
        ({"q": 200, "d": None}, r"limit.*q <= (40|8)$"),
        ({"q": 200, "d": 40, "p": 10**9, "r": 10**9}, "q <= d"),
        ({"p": 10**5000}, "limit"),
        ({"r": 10**9}, "digits"),
        ({"r": 7000}, "digits"),
        ({"d": None, "p": None, "r": 7000}, "digits"),
    ],
)
def test_refusals(count, change, message):
    with pytest.raises(ValueError, match=message) as refusal:
        count(**{"q": 2, "d": 3, "p": 1, "r": 2, **change})
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: front_operations(q=9), "q <= 8"),
        (lambda: leading_term(q=None), "give q"),
        (lambda: elements(q=3, d=2), "q <= d"),
        (lambda: dofs(q=None, r=10**9), "digits"),
        (lambda: exponent(-1), "q >= 0"),
        (lambda: exponent(1.5), "integer"),
        (lambda: front_cost(3, 2), "a <= b"),
        (lambda: front_cost("a", 2), "integer"),
        (lambda: front_cost(1, 10**1001), r"10\^1000"),
    ],
)
def test_other_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_largest_parameters_are_answered():
    big = 10**9
    assert elements(q=0, d=40, r=big) == (2**40 - 1) * big + 1
    assert dofs(q=40, d=40, p=big, r=200) == (2**200 * big + 1) ** 40
    assert str(front_operations(q=0, d=40, p=big, r=big)).isdigit()


def test_the_digit_limit_is_sharp():
    assert len(str(elements(q=1, d=1, r=13287))) == 4000
    with pytest.raises(ValueError, match="digits"):
        elements(q=1, d=1, r=13288)


def test_numpy_integers_do_not_wrap():
    assert elements(q=np.int8(3), d=np.int8(3), r=np.int8(100)) == 8**100
