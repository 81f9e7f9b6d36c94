from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from excel_bridge.engine.arithmetic import EXACT, exactly, round_half_away
from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.expression import Name, ceiling, lift, rounded
from excel_bridge.engine.finance import relever
from excel_bridge.engine.formula import EXCEL
from excel_bridge.engine.intervals import INTERVALS, Interval

a, b, c = map(Name, "abc")


@given(st.integers(-(10**9), 10**9), st.integers(0, 6))
def test_rounding_is_half_away_from_zero(units, places):
    scaled = abs(Fraction(units, 10**7)) * 10**places
    expected = Fraction(int(scaled + Fraction(1, 2)), 10**places) * (1 if units >= 0 else -1)
    assert Fraction(round_half_away(Decimal(units).scaleb(-7), places)) == expected


@pytest.mark.parametrize(("asset", "gearing", "expected"), [("0.42", "0.5", "0.74"), ("0.42", "0.25", "0.53")])
def test_a_tie_survives_floats_and_recurring_quotients(asset, gearing, expected):
    beta = relever(*(lift(Decimal(value)) for value in (asset, gearing, "0.25")))
    assert exactly(rounded(beta, 2)) == Decimal(expected)


@pytest.mark.parametrize(("value", "expected"), [("1.01", 2), ("1", 1), ("-0.76", 0), ("-1.2", -1)])
def test_ceiling_goes_towards_plus_infinity(value, expected):
    assert exactly(ceiling(Decimal(value))) == expected


def test_floats_cannot_enter_a_rule():
    with pytest.raises(TypeError):
        a * 0.1


def test_division_by_zero_is_a_message():
    with pytest.raises(WaccError, match="division by zero"):
        exactly(lift(1) / 0)


@pytest.mark.parametrize(
    ("expression", "formula"),
    [
        (a - (b - c), "a-(b-c)"),
        (a / (b * c), "a/(b*c)"),
        ((a + b) * c, "(a+b)*c"),
        (a ** (b**c), "a^(b^c)"),
        (lift(-2) ** a, "(-2)^a"),
    ],
)
def test_formulas_keep_their_order_of_operations(expression, formula):
    assert EXCEL.write(expression) == formula


@given(*[st.decimals("-3", "3", places=2)] * 2, *[st.decimals("-0.005", "0.005", places=4)] * 2)
def test_an_interval_holds_every_value_that_rounds_to_its_inputs(first, second, shift, other_shift):
    rule = (a - b) ** 2 * a / (4 + b)
    possible = INTERVALS.compile(rule)({"a": Interval.printed(first), "b": Interval.printed(second)})
    assert possible.low <= EXACT.compile(rule)({"a": first + shift, "b": second + other_shift}) <= possible.high
