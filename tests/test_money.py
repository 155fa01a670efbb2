"""Money is exact, and never mixes currencies."""

from decimal import Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.money import MixedCurrencies, Money, totals_by_currency

amounts = st.decimals(-(10**30), 10**30, places=10)
euros = st.builds(Money, amounts, st.just("EUR"))
any_money = st.builds(Money, amounts, st.sampled_from(["EUR", "XAF", "UT"]))


def exactly(money):
    return Fraction(money.amount)


@given(euros, euros)
def test_arithmetic_is_exact_whatever_the_precision_in_use(one, other):
    with localcontext(prec=3):
        results = [one + other, -one, abs(one)]
    expected = [exactly(one) + exactly(other), -exactly(one), abs(exactly(one))]
    assert list(map(exactly, results)) == expected
    assert {result.currency for result in results} == {"EUR"}


@given(amounts, amounts)
def test_two_currencies_refuse_to_add_and_are_never_equal(one, other):
    with pytest.raises(MixedCurrencies, match="EUR and XAF"):
        Money(one, "XAF") + Money(other, "EUR")
    assert Money(one, "XAF") != Money(one, "EUR")


def test_a_bare_number_is_not_money():
    with pytest.raises(TypeError):
        Money(Decimal(1), "EUR") + Decimal(1)


def test_a_float_is_never_an_amount():
    with pytest.raises(TypeError, match="float"):
        Money(0.1, "EUR")


def test_nothing_is_false_and_has_no_sign():
    nothing = -Money(Decimal("0.00"), "EUR")
    assert not nothing
    assert str(nothing.amount) == "0.00"


@given(st.lists(any_money, max_size=8))
def test_totals_keep_each_currency_apart(listed):
    expected = {}
    for money in listed:
        expected[money.currency] = expected.get(money.currency, 0) + exactly(money)
    assert [(total.currency, exactly(total)) for total in totals_by_currency(listed)] == list(expected.items())
