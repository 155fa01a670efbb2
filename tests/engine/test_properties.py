"""What holds for every request to every shipped tariff."""

import json
import random
from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from common.language import show_number
from tariffs.catalogue import Outcome
from tariffs.engine import Rating, rate
from tariffs.engine.messages import REASONS, Refused
from tariffs.engine.questions import read_answers
from tariffs.engine.rating import REQUEST_KEYS
from tariffs.engine.spec import LANGUAGES
from tariffs.wording.answers import answer
from tariffs.wording.phrasebook import phrasebook_of

from .shipped import CODES, DAY, random_request, tariff

pytestmark = pytest.mark.parametrize("code", CODES)
SEEDS = st.integers(0, 2**32).map(random.Random)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.decimals() | st.floats() | st.text(max_size=12),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["premium", "claims", "amount", "paid", "cause", "x"]), inner, max_size=3)
    ),
    max_leaves=5,
)


def checked(outcome):
    shown = json.loads(json.dumps(answer(Outcome(outcome))))
    if shown["status"] == "refused":
        assert shown["reason"] in REASONS and shown["message"]
        return shown
    minimum = Decimal(shown["minimum"])
    assert sum(Decimal(line["amount"]) for line in shown["lines"]) == minimum
    assert all(line["label"] and line["source"] for line in shown["lines"] if line["code"] != "rounding")
    assert sum(Decimal(line["amount"]) for line in shown["levy_lines"]) == Decimal(shown["levies"])
    if shown["maximum"] is not None:
        assert 0 <= minimum <= Decimal(shown["maximum"])
        upper = sum(Decimal(line.get("maximum_amount", line["amount"])) for line in shown["lines"])
        assert upper == Decimal(shown["maximum"])
    return shown


@given(chance=SEEDS, language=st.sampled_from(LANGUAGES))
def test_lines_add_up_and_the_minimum_is_at_most_the_maximum(code, chance, language):
    with translation.override(language):
        checked(rate(tariff(code), random_request(code, chance), DAY))


@given(chance=SEEDS, charged=st.none() | st.integers(1, 10**6).map(Decimal))
def test_explaining_at_once_or_later_gives_the_same_answer(code, chance, charged):
    request = random_request(code, chance)
    at_once, later = (rate(tariff(code), request, DAY, charged, explained) for explained in (True, False))
    assert answer(Outcome(at_once)) == answer(Outcome(later))


def test_the_random_requests_reach_a_premium_in_most_categories(code):
    chance = random.Random(0)
    outcomes = [rate(tariff(code), random_request(code, chance), DAY) for _ in range(500)]
    reached = {outcome.category for outcome in outcomes if isinstance(outcome, Rating)}
    assert len(reached) > 0.7 * len(tariff(code).categories)


@given(chance=SEEDS, value=JSON)
def test_any_value_anywhere_gives_a_rating_or_a_refusal(code, chance, value):
    request = random_request(code, chance)
    holder = chance.choice([request, request["risk"], request["risk"]])
    holder[chance.choice(sorted(REQUEST_KEYS if holder is request else holder or ["x"]))] = value
    checked(rate(tariff(code), request, DAY))


def _read(reader, *arguments):
    try:
        return dict(reader(*arguments))
    except Refused as refused:
        return refused.refusal


@given(chance=SEEDS, value=st.integers(-2, 9) | JSON)
def test_the_written_reader_agrees_with_the_general_one(code, chance, value):
    request = random_request(code, chance)
    category, risk = tariff(code).categories[request["category"]], request["risk"]
    if risk and chance.random() < 0.5:
        risk[chance.choice(sorted(risk))] = value
    assert _read(category.read, risk) == _read(read_answers, category.questions, risk)


@settings(max_examples=20)
@given(number=st.decimals(-(10**9), 10**9, places=3) | st.integers(-999, 9999).map(Decimal))
def test_the_phrasebook_writes_numbers_as_the_pages_do(code, number):
    for language in LANGUAGES:
        with translation.override(language):
            assert phrasebook_of(next(iter(tariff(code).categories.values()))).number(number) == show_number(number)
