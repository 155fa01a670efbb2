"""A number typed into each kind of field, in each style, gives the right value or a question, never another value."""

from dataclasses import replace
from decimal import Decimal

import pytest
from babel.numbers import format_decimal
from django import forms
from hypothesis import given, settings
from hypothesis import strategies as st

from common.language import FixedConventions, editable_number, following, show_number
from common.typed_formulas import editable_formula, read_formula
from common.typed_numbers import NumberField, WholeNumberField
from spreadsheets import ValueProblem
from spreadsheets.notation import AmbiguousNumber, read_number, style_of

LOCALES = ("es_PA", "es_ES", "es_VE", "es_GQ", "pt_CV", "en_GB", "fr_FR", "hi_IN", "de_CH", "vi_VN", "ar_MA")
# Small numbers, round thousands and three decimals are the ones that can be mistaken.
NUMBERS = st.builds(
    lambda digits, zeros, places: Decimal(digits * 10**zeros).scaleb(-places),
    st.integers(1, 999) | st.integers(1000, 999_999) | st.integers(0, 10**9),
    st.sampled_from([0, 0, 1, 3]),
    st.sampled_from([0, 0, 1, 2, 3, 3, 4]),
)
STYLES = st.builds(
    lambda locale, doubt: replace(style_of(locale), is_doubtful=doubt), st.sampled_from(LOCALES), st.booleans()
)


def written_in(locale, number, grouped):
    """By Babel, and not by the code under test."""
    text = format_decimal(number, locale=locale, decimal_quantization=False, group_separator=grouped)
    return text.strip("\u200e")


def around(before, after):
    def read(text):
        stored = read_formula(before + text + after)
        assert stored.startswith(before) and stored.endswith(after)
        literal = stored[len(before) : -len(after)]
        if not literal.replace(".", "", 1).isdigit():
            # The engine refuses digits that spaces or apostrophes part.
            assert "," not in literal or " " in literal.replace("\xa0", " ").replace("\u202f", " ")
            raise forms.ValidationError(literal)
        return Decimal(literal)

    return read


FIELDS = {
    "amount": lambda text: NumberField().clean(text),
    "whole number": lambda text: WholeNumberField().clean(text),
    "figure of a step": lambda text: Decimal(read_formula(text)),
    "in a formula": around("seats + ", " * (seats - 25)"),
    "in an argument": around("max(premium, ", ")"),
    "beside semicolons": around("max(premium; ", ")"),
}


def right_or_asked(read, text, number):
    try:
        assert read(text) == number, text
    except forms.ValidationError:
        return False
    return True


@pytest.mark.parametrize("field", FIELDS)
@settings(max_examples=150)
@given(NUMBERS, st.sampled_from(LOCALES), st.booleans(), st.booleans())
def test_a_number_in_the_pages_style_is_read_right_or_asked_about(field, number, locale, grouped, doubt):
    with following(FixedConventions(replace(style_of(locale), is_doubtful=doubt))):
        is_read = right_or_asked(FIELDS[field], written_in(locale, number, grouped), number)
    assert is_read or doubt or field != "amount"


@pytest.mark.parametrize("field", FIELDS)
@settings(max_examples=150)
@given(NUMBERS, st.sampled_from(LOCALES), st.sampled_from(LOCALES), st.booleans())
def test_where_the_writers_habit_is_in_doubt_no_habit_gives_another_value(field, number, page, habit, grouped):
    with following(FixedConventions(replace(style_of(page), is_doubtful=True))):
        right_or_asked(FIELDS[field], written_in(habit, number, grouped), number)


@settings(max_examples=300)
@given(NUMBERS, STYLES)
def test_what_a_box_is_given_comes_back_digit_for_digit(number, style):
    formula = f'if(use = "1,500", {number:f}, 2.5) * {number:f}'
    with following(FixedConventions(style)):
        assert f"{NumberField().clean(editable_number(number)):f}" == f"{number:f}"
        for stored in (formula, f"{number:f}"):
            assert read_formula(editable_formula(stored)) == stored


@given(NUMBERS, st.sampled_from(LOCALES))
def test_numbers_are_shown_as_babel_writes_them(number, locale):
    with following(FixedConventions(style_of(locale))):
        assert show_number(Decimal(f"{number.normalize():f}")) == written_in(locale, number, True)


@pytest.mark.parametrize(
    ("locale", "text", "value"),
    [
        ("es_PA", "500,000", "500000"),
        ("es_PA", "25,000.50", "25000.50"),
        ("es_PA", "1.234,5", "1234.5"),
        ("es_PA", "0,125", "0.125"),
        ("es_ES", "2.100", "2100"),
        ("es_ES", "12,125", "12.125"),
        ("es_ES", "−1 234,5", "-1234.5"),
        ("hi_IN", "1,25,000", "125000"),
        ("es_ES", "12,34,567.50", "1234567.50"),
        ("hi_IN", "१२५", "125"),
        ("ar_MA", "١٬٢٣٤٫٥", "1234.5"),
    ],
)
def test_examples_that_are_read(locale, text, value):
    assert str(read_number(text, style_of(locale))) == value


@pytest.mark.parametrize(
    ("locale", "text", "advice"),
    [
        ("es_PA", "500.000", "Write 500000 or 500."),
        ("es_ES", "500,000", "Write 500000 or 500."),
        ("en_GB", "2.100", "Write 2100 or 2.1."),
        ("fr_FR", "1.234", "Write 1234 or 1,2340."),
    ],
)
def test_examples_that_are_asked_about(locale, text, advice):
    with pytest.raises(AmbiguousNumber, match=advice):
        read_number(text, style_of(locale))


@pytest.mark.parametrize("text", ["", "20%", "1e3", "5 USD", "5-", "(5)", "1,2,3", "1 23", "12,34,56", "NaN", "9" * 61])
def test_what_is_not_a_bare_number_is_refused(text):
    with pytest.raises(ValueProblem, match="is not a number"):
        read_number(text, style_of("en_GB"))


@pytest.mark.parametrize("formula", ["30.000 * (seats - 25)", "max(premium, 1,500)", "max(premium * 0,1, 500)"])
@pytest.mark.parametrize("locale", ["es_PA", "es_ES"])
def test_a_formula_that_the_engine_would_misread_is_asked_about(locale, formula):
    with following(FixedConventions(style_of(locale))), pytest.raises(forms.ValidationError, match="could"):
        read_formula(formula)
