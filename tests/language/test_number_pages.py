"""The same rule through the pages, for readers who have made no choice of their own."""

import random
from datetime import date
from decimal import Decimal

import pytest
from django.test import Client

from accounts.models import Jurisdiction, User
from quotes.models import Quote
from tariffs.models import Decree, TariffVersion
from tariffs.publishing.versions import amend
from tests.conftest import signed_in
from tests.language.test_number_rule import written_in
from tests.office import CARGO_SHIP, LORRY, SEAT_600, VAN, words
from tests.tariffs.pages import opened

FIRE = {"category": "owner_liability"}
PANAMA = "/tariffs/pa-2006/quote/"
# A risk of each tariff, and a question of it that takes a number.
RISKS = {
    "pa-2006": (FIRE, "area_m2"),
    "es-1964": (SEAT_600, "driver_age"),
    "ve-2003": (LORRY, "capacity_t"),
    "gq-2020": (VAN, "power_cv"),
    "cv-maritime": (CARGO_SHIP, "gross_tonnage"),
}


def reader(user, language, choice=""):
    User.objects.filter(pk=user.pk).update(number_choice=choice)
    client = signed_in(user)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    return client


@pytest.mark.parametrize("drawn_with", [None, "point", ","])
@pytest.mark.parametrize(
    ("language", "choice"), [("es", ""), ("en", ""), ("fr", ""), ("es", "comma"), ("es", "language")]
)
def test_half_a_million_typed_in_panama_is_never_filed_as_500(clerk, language, choice, drawn_with):
    sent = FIRE | {"area_m2": "500,000", "file-quote": "1"} | ({"number-style": drawn_with} if drawn_with else {})
    response = reader(clerk, language, choice).post(PANAMA, sent)
    if language in ("es", "en") and not choice and drawn_with != ",":
        assert Quote.objects.get().request["risk"]["area_m2"] == "500000"
    else:
        assert not Quote.objects.exists() and "500000" in response.context["form"].errors["area_m2"][0]


def test_the_form_echoes_what_it_understood_and_shows_panamas_numbers():
    page = words(Client().get(PANAMA, FIRE | {"area_m2": "500,000"}, headers={"Accept-Language": "es"}))
    assert "Se lee como 500 000, un número entero." in page and "10,500.00 PAB" in page
    assert "Read as 1 234.5, with decimals." in words(Client().get(PANAMA, FIRE | {"area_m2": "1.234,5"}))


def test_a_readers_own_choice_comes_before_the_jurisdictions(clerk):
    client = reader(clerk, "en")
    assert "125.580 XAF" in words(client.get("/tariffs/gq-2020/quote/", VAN))
    client.post("/account/", {"language": "en", "number_choice": "lakh"})
    assert "1,25,580 XAF" in words(client.get("/tariffs/gq-2020/quote/", VAN))
    client.post("/tariffs/gq-2020/quote/", VAN | {"file-quote": "1"})
    assert "1,25" not in str(Quote.objects.get().answer)


def test_a_link_means_the_same_to_every_reader():
    link = Client().get(PANAMA, FIRE | {"area_m2": "1.2500"}).context["link"]
    for language in ("en", "es", "pt", "fr"):
        form = Client().get(link, headers={"Accept-Language": language}).context["form"]
        assert form.request["risk"]["area_m2"] == Decimal("1.25")


def test_a_page_that_is_not_found_tells_nothing_of_its_jurisdiction(alfa, other_clerk):
    policy = alfa.insure("gq-2020", VAN, plate="A-1")
    response = reader(other_clerk, "es").get(policy.get_absolute_url())
    assert response.status_code == 404 and "data-mark" not in response.text


@pytest.mark.parametrize("tariff", RISKS)
def test_each_kind_of_field_in_each_jurisdiction_gives_the_right_value_or_a_question(editor, tariff):
    place = Decree.objects.get(code=tariff).jurisdiction
    draft = amend(TariffVersion.objects.get(decree__code=tariff), date(2040, 1, 1), "A trial", None)
    step = draft.step_set.filter(kind="base").first()
    cell = draft.ratetable_set.filter(unit="money").first().cells.exclude(figure=None).first()
    risk, question = RISKS[tariff]

    def in_the_address(client, text):
        form = client.get(f"/tariffs/{tariff}/quote/", risk | {question: text}).context["form"]
        return form.request["risk"].get(question)

    def in_the_grid(client, text):
        state = f'{{"{cell.key}": "{cell.figure:f}"}}'
        sent = client.post(
            f"/admin/tariffs/ratetable/{cell.table_id}/grid/", {"loaded_state": state, f"cell:{cell.key}": text}
        )
        cell.refresh_from_db()
        return cell.figure if sent.status_code == 302 else None

    def in_a_step(client, text):
        page = f"/admin/tariffs/step/{step.pk}/change/"
        sent = client.post(page, opened(client, page).fields | {"amount": f"days * {text}"})
        step.refresh_from_db()
        return Decimal(step.amount.removeprefix("days * ")) if sent.status_code == 302 else None

    chance, read = random.Random(tariff), 0
    for enter in (in_the_address, in_the_grid, in_a_step):
        for language, habit in ((place.language, place.number_locale), ("en", "en_GB"), ("fr", "es_ES")):
            number = Decimal(chance.randrange(1001, 999_999)).scaleb(chance.choice([0, -3]))
            value = enter(reader(editor, language), written_in(habit, number, True))
            assert value in (number, None)
            read += value is not None
    assert read >= 2


def test_a_whole_number_in_the_admin_is_read_by_the_same_rule(operator):
    place = Jurisdiction.objects.get(code="es")
    client, page = reader(operator, "es"), f"/admin/accounts/jurisdiction/{place.pk}/change/"
    assert client.post(page, opened(client, page).fields | {"most_days_back": "1.000"}).status_code == 302
    place.refresh_from_db()
    assert place.most_days_back == 1000
