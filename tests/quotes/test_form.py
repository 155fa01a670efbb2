from datetime import date
from decimal import Decimal

import pytest
from django.test import Client

from quotes.forms.risk import form_data
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend
from tests.office import SEAT_600, VAN, Office, words

pytestmark = pytest.mark.django_db


def opened(tariff, data, language="en"):
    return Client(headers={"Accept-Language": language}).get(f"/tariffs/{tariff}/quote/", data)


def asked(tariff, data):
    return {name for group in opened(tariff, data).context["form"].questions for name in group.names}


def test_a_question_is_shown_only_when_it_applies():
    assert "weight_kg" in asked("ve-2003", {"category": "private"})
    assert "weight_kg" not in asked("ve-2003", {"category": "private", "use": "taxi"})
    assert {"power_hp", "province", "driver_age"} <= asked("es-1964", {"category": "1"})
    assert not {"power_hp", "driver_age"} & asked(
        "es-1964", {"category": "1", "model": "seat_600", "use": "taxi_owner"}
    )


@pytest.mark.parametrize(
    ("language", "typed"), [("es", "1.234,5"), ("es", "1234,5"), ("es", "1234.5"), ("pt", "1 234,5"), ("en", "1,234.5")]
)
def test_numbers_are_read_the_readers_way(language, typed):
    assert (
        opened("pa-2006", {"category": "owner_liability", "area_m2": typed}, language).context["answer"]["minimum"]
        == "25.92"
    )


def test_the_link_gives_the_same_quote_in_any_language_and_on_any_day(set_today):
    data = {
        "category": "cargo",
        "capacity_t": "12,125",
        "hazardous": "on",
        "history-years": "1",
        "history-1-claims": "2",
        "history-1-2-paid": "no",
    }
    first = opened("ve-2003", data, "es").context
    assert first["answer"]["minimum"] == "41.25"  # 18.75 × 2 × 1.10
    set_today("2003-01-01")
    for language in ("en", "es", "pt"):
        assert Client(headers={"Accept-Language": language}).get(first["link"]).context["answer"]["minimum"] == "41.25"


def test_every_worked_example_gives_the_same_figures_through_the_form():
    played = 0
    for code, timeline in Catalogue().timelines.items():
        for example in tariff_of(timeline.versions[0]).spec.examples:
            if "history" not in example.request and not example.reason:
                data = form_data({"date": timeline.versions[0].valid_from, **example.request})
                answer = opened(code, dict(data.lists())).context["answer"]
                assert Decimal(answer["minimum"]) == example.minimum, example.code
                played += 1
    assert played >= 10


def test_an_unanswered_question_is_a_prompt_until_the_result_is_asked_for():
    data = {"category": "2", "fuel": "petrol"}
    assert "To see the premium, answer: Fiscal power" in words(opened("gq-2020", data))
    assert "power_cv" in opened("gq-2020", data | {"show-premium": "1"}).context["form"].errors


@pytest.mark.parametrize(
    ("tariff", "data", "says"),
    [
        (
            "gq-2020",
            {"category": "4a", "fuel": "petrol", "power_cv": "9", "seats": "9"},
            "The answer that causes it: Seats",
        ),
        ("gq-2020", VAN | {"until": "2026-08-01"}, "The answer that causes it: Last day of cover"),
        ("gq-2020", VAN | {"date": "2020-12-31"}, "in force only from 1 Jan 2021"),
        ("gq-2020", VAN | {"power_cv": "NaN"}, "Correct these answers to see the premium: Fiscal power"),
        ("gq-2020", VAN | {"date": "soon"}, "Correct these answers to see the premium: First day"),
        ("pa-2006", {"category": "glass", "sum_insured": "100"}, "ask the authority to complete the tariff"),
        ("pa-2006", {"category": "special_risk"}, "The authority decides this price"),
        (
            "pa-2006",
            {
                "category": "group_life",
                "people": "1",
                "sum_insured": "1",
                "occupation": "ordinary",
                "covers-shown": "1",
                "show-premium": "1",
            },
            "one or more choices",
        ),
    ],
)
def test_a_refusal_says_which_answer_caused_it_and_what_to_do(tariff, data, says):
    assert says in words(opened(tariff, data))


def test_an_answer_left_over_from_another_category_is_dropped():
    data = SEAT_600 | {"use": "taxi_owner", "shown-category": "1", "category": "3", "engine_cc": "125"}
    assert opened("es-1964", data).context["answer"]["minimum"] == "1169.00"


def test_several_uses_ask_the_questions_of_all_and_pay_the_dearest():
    assert opened("gq-2020", VAN | {"also": ["3"], "dangerous_goods": "on"}).context["answer"]["minimum"] == str(
        282_340 + 24_300
    )


def test_a_typed_loss_ratio_history_gives_its_bonus():
    data = {"category": "motor_private", "history-years": "1", "history-1-premium": "1000", "history-1-total": "150"}
    assert opened("pa-2006", data).context["answer"]["minimum"] == "64.72"


def test_an_editor_quotes_a_draft_and_keeps_the_result_as_an_example(editor):
    draft = amend(TariffVersion.objects.get(decree__code="gq-2020"), date(2040, 1, 1), "A trial", None)
    draft.ratetable_set.get(code="category_2").cells.filter(figure=125_580).update(figure=130_000)
    assert "130,000 XAF" in Office(editor).read(f"/drafts/{draft.pk}/quote/", **VAN)
    Office(editor).send(f"/drafts/{draft.pk}/quote/", **VAN, **{"keep-example": "1"})
    assert draft.workedexample_set.get(code="example_1").minimum == 130_000
    assert editor in draft.authors.all()
