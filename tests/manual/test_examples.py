"""The worked examples, played on the real pages. test_following.py plays the others, in Chromium."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.models import Jurisdiction
from fleets.models import FleetFile
from tariffs.models import Decree, RateCell
from tariffs.publishing.versions import amend, freeze, start_draft
from tariffs.sheets.bands import written_band
from tests.engine.building import spec
from tests.fleets.conftest import FleetOffice
from tests.manual.reading import figures, first_table, source
from tests.manual.test_pages import LANGUAGES
from tests.office import Office, raise_tariff, words

CAR = {"category": "car", "power": "100"}
TARIFF = """
regime: floor
rounding_unit: 1
categories: {car: {label: Car, terms: 1 year, source: Art. 1}}
factors:
  power:
    label: {en: Engine power, es: Potencia del motor, pt: Potência do motor, fr: Puissance du moteur}
    kind: whole
    unit: kW
  taxi: {label: Taxi, kind: yes_no, default: no}
tables:
  yearly:
    label: Yearly premium
    source: Art. 1
    rows: [{name: power, bands: as in the grid}]
    grid: |
      <=70    | 29200
      71..120 | 36500
      >120    | 51100
steps:
  basic: {base: table("yearly"), label: Basic premium, source: Art. 1}
  for_a_taxi: {surcharge: 20, when: taxi, label: Taxi surcharge, source: Art. 2}
  fund: {levy: 2, label: Guarantee fund, source: Art. 3}
"""


def publish(text):
    place = Jurisdiction.objects.get(decrees__code="es-1964")
    decree = Decree.objects.create(code="example", jurisdiction=place, title={"en": "Example"}, reference="Example")
    version = start_draft(decree, spec(text), date(2025, 1, 1), "Example", None)
    freeze(version, None)
    return version


@pytest.fixture
def version(db, set_today):
    set_today("2025-03-01")
    return publish(TARIFF)


@pytest.fixture
def office(clerk, version):
    return FleetOffice(clerk)


@pytest.fixture
def policy(office):
    return office.insure("example", CAR, plate="EX-123")


def assert_both_say(name, shown, *phrases):
    """The site shows each phrase, and the help page gives its figures."""
    for phrase in phrases:
        assert phrase in shown, shown
        assert set(figures(phrase.replace(".00 ", " "))) <= set(figures(source(name, "en"))), phrase


def test_a_quote_below_the_minimum_is_reviewed(office, inspector):
    quote = office.file("example", CAR, premium="35000")
    assert_both_say("quote", office.read(quote), "36,500 XTS", "Below the minimum by 1,500 XTS")
    assert_both_say("review", Office(inspector).read("/reviews/"), "1,500 XTS")


def test_a_part_payment(office, policy):
    office.act(policy, f"pay/{policy.charges.get().pk}", amount="20000", paid_on="2025-03-01")
    assert_both_say("payment", office.read(policy), "37,230 XTS", "Still to pay: 17,230 XTS")


def test_a_car_becomes_a_taxi_and_that_is_undone(office, policy):
    office.endorse(policy, "use", CAR | {"taxi": "true"}, starts="2025-11-21")
    assert_both_say("change", office.read(policy), "Premium: 2,000 XTS", "Levies on top: 40 XTS", "2,040 XTS")
    assert_both_say("undo", office.confirm_act(policy, "undo/2"), "37,230 XTS")


def test_a_claim_and_the_markets_figures(office, inspector, set_today):
    set_today("2025-09-23")
    claim = office.claim(office.insure("example", CAR, plate="EX-123"), "2025-09-23")
    office.on_claim(claim, "reserve", damage="property", amount="8000")
    office.pay_claim(claim, "6000")
    assert_both_say("claim", office.read(claim), "2,000 XTS Reserve", "6,000 XTS Paid")
    office.on_claim(claim, "close")
    set_today("2026-01-15")
    market = Office(inspector).read("/market/example/", since="2025-09", until="2025-12")
    assert_both_say("market", market, "36,500 XTS Premium written", "10,000", "6,000 XTS Claims incurred", "60")
    assert "60.0 Loss ratio" in market


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_fleet_file_is_read_as_each_language_prints_it(office, language):
    fleet = office.checked("\n".join(map(",".join, first_table("fleet", language))), "example")
    assert [row["verdict"] for row in office.results(fleet)] == ["compliant", "compliant", "below_minimum"]
    assert_both_say("fleet", office.read(fleet), "File 2 compliant rows", "36,500 XTS")
    office.file_rows(fleet)
    holder = {"holder_name": "Example Holder", "holder_id": "1234567"}
    assert "2 Issued 0 Not yet issued" in words(office.client.post(f"/policies/fleet/{fleet.batch}/", holder))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_decrees_bands_are_read_as_each_language_prints_them(language):
    _headings, *rows = first_table("new-decree", language)
    assert [written_band(band) for band, _premium in rows] == [
        "<=70",
        "71..120",
        ">120",
    ]


def test_two_existing_policies(manager, version):
    office = FleetOffice(manager)
    rows = ["Policy number,Holder,holder_id,Plate,Engine power,First day,Last day,Premium"]
    rows += [f"P-{n},Holder {n},123456{n},EX-30{n},100,2025-01-01,2025-12-31,{p}" for n, p in enumerate((36500, 35000))]
    upload = SimpleUploadedFile("book.csv", "\n".join(rows).encode())
    book = FleetFile.objects.get(batch=office.send("/imports/upload/", tariff="example", file=upload).split("/")[2])
    office.confirm(book)
    assert_both_say("existing-policies", office.read(book), "71,500 XTS", "Import 2 policies", "Below the minimum")


def test_a_rise_of_a_tenth(office):
    raise_tariff("example", 10, "2026-01-01")
    for power, taxi, premium in ((70, "", "32,120"), (100, "", "40,150"), (150, "", "56,210"), (100, "true", "48,180")):
        quote = office.file("example", CAR | {"power": power, "taxi": taxi}, "2026-01-01")
        assert_both_say("amend", office.read(quote), f"{premium} XTS")


def test_an_erratum_prices_what_is_new_and_leaves_what_was_sold(office, version):
    sold = office.insure("example", CAR | {"power": "150"}, plate="EX-150")
    erratum = amend(version, version.valid_from, "A misprint", None)
    RateCell.objects.filter(table__version=erratum, key=">120").update(figure=50100)
    freeze(erratum, None)
    assert_both_say("erratum", office.read(office.file("example", CAR | {"power": "150"})), "50,100 XTS")
    assert_both_say("erratum", office.read(sold), "51,100 XTS")


def test_an_index_value_holds_until_the_next(clerk, editor, set_today):
    place = publish("currency: UN\nindexed: true\nsteps: {basic: {base: 10, label: Basic}}").decree.jurisdiction
    about = {"jurisdiction": place.pk, "unit": "UN", "currency": "XTS", "source": "Example"}
    for value, first_day in ((40, "2025-01-01"), (45, "2025-07-01")):
        Office(editor).send(reverse("admin:tariffs_indexvalue_add"), value=value, valid_from=first_day, **about)
    office = Office(clerk)
    for day, plate, price in (("2025-06-30", "EX-401", "400.00 XTS"), ("2025-07-01", "EX-402", "450.00 XTS")):
        set_today(day)
        assert_both_say("index-values", office.read(office.insure("example", {"category": "car"}, plate=plate)), price)


def test_a_late_issue_and_its_claim_are_flagged(office, inspector, set_today):
    set_today("2025-03-11")
    claim = office.claim(office.insure("example", CAR, "2025-03-01", plate="EX-123"), "2025-03-05")
    flagged = Office(inspector).read("/policies/flagged/")
    assert_both_say("flagged-acts", flagged, "Issued with a past first day", "37,230 XTS")
    assert claim.number in flagged


def test_a_void_takes_everything_back(office, policy, inspector, set_today):
    set_today("2025-04-01")
    office.act(policy, "void/1", reason="Never asked for")
    effect = Office(inspector).effect(f"/policies/void-requests/{policy.void_requests.get().pk}/", status="approved")
    assert_both_say("void", effect.content.decode().replace("\xa0", " "), "37,230 XTS")


def test_one_vehicle_and_a_register_are_looked_up(office, policy, inspector, set_today):
    for plate in ("EX-456", "EX-789"):
        office.insure("example", CAR, plate=plate)
    set_today("2025-04-01")
    authority = Office(inspector)
    assert "Insured EX-123" in authority.read("/cover/", plate="EX-123", date="2025-03-05")
    assert "Not insured EX-123" in authority.read("/cover/", plate="EX-123", date="2025-02-20")
    rows = [f"{plate},North,Private" for plate in ("EX-123", "EX-456", "", "EX-789", "EX-555")]
    register = SimpleUploadedFile("cars.csv", "\n".join(["Plate,Zone,Use", *rows]).encode())
    result = authority.read(authority.send("/uninsured/upload/", tariff="example", file=register))
    assert "75.0% Share insured 3 With cover 1 With no cover 1 No readable number" in result, result
    assert {75, 3, 1} <= set(figures(source("uninsured", "en")))


def test_the_log_says_who_corrected_a_plate_and_why(office, policy, inspector):
    office.endorse(policy, "correction", plate="EX-132", reason="Two digits swapped")
    found = Office(inspector).read("/log/", q=policy.number)
    assert "Policy issued" in found and "Two digits swapped" in found
