from datetime import date
from decimal import Decimal

import pytest

from tariffs.engine.lengths import UnreadableLengths, lengths_words, read_lengths
from tariffs.engine.term import Term
from tariffs.wording.words import say
from tests.engine.building import build, problems


def insured_for(terms, steps="{basic: {base: 100 * years}}", more=""):
    return build(f'categories: {{car: {{label: Car, terms: "{terms}"{more}}}}}\nsteps: {steps}')


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("1, 2 or 3 years", "1 year, 2 years, 3 years"),
        ("15d; 6m; 10y", "15 days, 6 months, 10 years"),
        ("De 30 días a 3 años", "30 days to 3 years"),
        ("1 mês, até 2 anos", "1 month, up to 2 years"),
        ("1 à 5 ans", "1 year to 5 years"),
        ("3..18 months", "3 months to 18 months"),
        ("", "up to 1 year"),
    ],
)
def test_lengths_are_read_as_officers_write_them(written, meant):
    assert say(lengths_words(read_lengths(written))) == meant


@pytest.mark.parametrize(
    "written", ["3", "11 years", "0 days", "1,5 years", "1.5 years", "3 years to 1 year", "a while"]
)
def test_a_length_that_cannot_be_read_or_is_too_long_is_refused(written):
    with pytest.raises(UnreadableLengths):
        read_lengths(written)
    assert problems(f'categories: {{car: {{terms: "{written}"}}}}')[0][:3] == ("categories", "car", "terms")


@pytest.mark.parametrize(
    ("last", "months", "years"),
    [("2026-02-27", 24, 2), ("2026-02-28", 24, 2), ("2026-03-01", 25, 3), ("2028-02-28", 48, 4), ("2024-02-29", 1, 1)],
)
def test_whole_years_from_a_leap_day(last, months, years):
    term = Term.between(date(2024, 2, 29), date.fromisoformat(last))
    assert (term.months, term.years) == (months, years)


def test_with_no_last_day_cover_is_for_a_year_or_else_for_the_first_length():
    assert insured_for("3 years, 1 year")().minimum == 100
    assert insured_for("3 years, 5 years")().term.until == date(2027, 12, 31)


def test_ten_years_is_allowed_to_the_day():
    quote = insured_for("up to 10 years")
    assert quote(until="2034-12-31").minimum == 1000
    assert quote(until="2035-01-01").field == "until"


def test_several_years_are_never_sold_at_the_price_of_one():
    flat = "{basic: {base: 100}}"
    assert insured_for("1, 3 years", flat)(until="2027-12-31").reason == "no_rate"
    assert insured_for("3 years", flat)().minimum == 100
    assert problems("categories: {car: {terms: 2 years, period: year}}")[0][2] == "terms"


def test_a_tariff_that_already_had_a_question_or_a_step_called_year_keeps_it():
    quote = build("factors: {year: {kind: whole}}\nsteps: {years: {value: 7}, basic: {base: year + years}}")
    assert quote(year=3).minimum == 10


def test_the_statutory_premium_has_every_step_but_the_insurers_discretion():
    steps = "{basic: {base: 1000}, off: {optional_discount: 30}, on: {optional_surcharge: 10}, fixed: {surcharge: 50}}"
    rating = build(f"regime: band\nsteps: {steps}")()
    assert (rating.minimum, rating.statutory, rating.maximum) == (1050, 1500, 1650)
    assert build("steps: {basic: {base: 1000}, tax: {levy: 2.5}}")().statutory is None
    assert build("steps: {basic: {base: 1000}, tax: {levy: 2.5}}")().total == Decimal(1025)
