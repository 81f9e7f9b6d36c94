from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.numbers import candidates, decimal_mark
from excel_bridge.engine.units import Unit, parse_value

SPELLINGS = [(",", "."), (".", ","), (" ", ","), ("\u00a0", ","), ("\u202f", ","), ("", ","), ("", "."), ("'", ".")]


@given(
    st.decimals("-1e11", "1e11", places=2),
    st.sampled_from(SPELLINGS),
    st.sampled_from(["-{}", "({})", "{}-", "−{}"]),
    st.sampled_from(["{}", "€ {}", "{} €", "EUR {}", " {} "]),
)
def test_any_spelling_with_cents_has_one_reading(value, marks, negative, currency):
    digits = f"{abs(value):,.2f}".translate({ord(","): marks[0], ord("."): marks[1]})
    assert candidates(currency.format(negative.format(digits) if value < 0 else digits)) == [value]


@pytest.mark.parametrize(
    "text", ["", "n/a", "1.23.4", "12 34", "1,2,3", "--5", "-(5)", "5%", "NaN", "inf", "1_000", "٣", "12abc"]
)
def test_doubtful_text_is_no_number(text):
    assert candidates(text) == []


def test_a_lone_thousands_mark_is_a_question_until_the_table_settles_it():
    assert candidates("1.234") == [Decimal("1.234"), 1234]
    assert candidates("1.234", decimal_mark(["1.234", "5,50"])) == [1234]
    assert decimal_mark(["31.24", "5,50"]) is None
    assert candidates("31.24", ",") == [Decimal("31.24")]


@pytest.mark.parametrize("raw", ["2.95%", "2,95%", " 2,95 % ", "0.0295", "0,0295", 0.0295, Decimal("0.0295")])
def test_rates(raw):
    assert parse_value(raw, Unit.RATE, "risk_free") == Decimal("0.0295")


@pytest.mark.parametrize(
    ("raw", "unit", "words"),
    [
        ("2.95", Unit.RATE, "2.95% or 0.0295"),
        (60, Unit.PROPER_SHARE, "60% or 0.6"),
        ("100%", Unit.PROPER_SHARE, "below 100%"),
        (True, Unit.RATE, "must be a number"),
        (None, Unit.AMOUNT, "blank"),
        (float("nan"), Unit.AMOUNT, "must be a number"),
        ("1.234", Unit.AMOUNT, "1.234 or 1234"),
        ("85%", Unit.BETA, "not a percentage"),
        ("01/02/2023", Unit.DATE, "2023-12-31"),
    ],
)
def test_refusals_say_how_to_write_it(raw, unit, words):
    with pytest.raises(WaccError, match=words):
        parse_value(raw, unit, "x")
