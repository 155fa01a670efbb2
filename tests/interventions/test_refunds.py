"""A ship is insured for 2026 at a fixed 800,000. An erratum lowers the tables by a tenth."""

from datetime import date

import pytest
from django.core.management import call_command
from django.utils import translation
from django_tasks_db.models import DBTaskResult

from common.language import show_day
from interventions.models import Overcharge
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed, withdraw
from tests.api.system import HOLDER, VAN_REQUEST
from tests.office import Office, Refused
from tests.policies.stories.helpers import SHIP, booked, new_version, on, owed, refused

from .helpers import SHIP_2026, erratum, pay, successor, transfer_of, work


@pytest.fixture
def ship(api):
    return pay(api, api.insure(SHIP_2026, ship_number="S-1"))


@pytest.fixture
def office(clerk):
    return Office(clerk)


def figures():
    return list(Overcharge.objects.order_by("pk").values_list("owed", "refunded", "set_off", "outstanding"))


def refund(office, amount=None):
    row = Overcharge.objects.filter(insurer=office.user.insurer).get()
    office.send(row.get_absolute_url(), amount=amount or row.outstanding, paid_on="2026-06-15", method="Cheque")


def test_an_erratum_lists_what_is_owed_and_follows_it_until_it_is_paid(ship, api, office, authority, manager):
    erratum(-10)
    assert (figures(), api.get(on(ship))) == ([(80000, 0, 0, 80000)], ship)
    assert "owed refunds" in str(manager.notifications.first())
    working = office.read(Overcharge.objects.get())
    assert "is set against" not in working
    assert "Test Holder · H-1 800,000 CVE 720,000 CVE 80,000 CVE" in working and "Pay the holder 80,000" in working
    with pytest.raises(Refused, match="has changed to 80,000"):
        refund(office, "70000")
    refund(office)
    with pytest.raises(Refused, match="no longer due"):
        refund(office, "80000")
    after = api.get(on(ship))
    assert (figures(), booked(after), owed(after)) == ([(80000, 80000, 0, 0)], 720000, 0)
    assert "refund was paid" in refused(api, on(ship, "movements/2/reversal"), reason="To charge it again")
    api.post(on(ship, f"charges/{len(after['charges'])}/payment/reversal"), reason="The cheque came back")
    assert figures() == [(80000, 0, 0, 80000)]
    assert "Alfa Test Insurance 1 80,000 CVE 0 CVE 0 CVE 80,000 CVE" in authority.read("/refunds/", state="due")
    for reader in (office, authority):
        exported = reader.client.get("/refunds/", {"export": "csv"}).getvalue().decode()
        assert "CVE,80000,0,0,80000,To be refunded" in exported


def test_nobody_is_charged_more_and_a_lower_floor_owes_nothing(ship, api):
    api.insure(VAN_REQUEST, plate="AB-123")
    erratum(10)
    erratum(-10, "gq-2020")
    assert (figures(), api.get(on(ship))) == ([], ship)


@pytest.mark.parametrize("is_refunded_first", [False, True])
def test_a_change_and_a_cancellation_give_the_price_of_the_right_tariff(ship, api, office, is_refunded_first):
    erratum(-10)
    if is_refunded_first:
        refund(office)
    right = api.insure(SHIP_2026, ship_number="S-2", holder_id="H-2")
    for policy in (ship, right):
        api.post(on(policy, "endorsements"), kind="use", starts="2026-03-01", risk=SHIP["risk"] | {"age_years": 30})
        api.post(on(policy, "cancellation"), ground="risk_ceased", starts="2026-07-01")
    lawful, excess = booked(api.get(on(right))), Overcharge.objects.get().owed
    if not is_refunded_first:
        assert booked(api.get(on(ship))) - excess == lawful
        refund(office)
    assert (booked(api.get(on(ship))), Overcharge.objects.get().outstanding) == (lawful, 0)
    assert 0 < excess != 80000


def test_a_replaced_erratum_changes_what_is_owed_and_takes_nothing_back(ship, api, office):
    erratum(-50)
    erratum(-10)
    refund(office)
    erratum(-25)
    assert figures() == [(200000, 80000, 0, 120000)]
    refund(office)
    erratum(0)
    assert (figures(), booked(api.get(on(ship))), owed(api.get(on(ship)))) == ([(0, 200000, 0, 0)], 600000, 0)


def test_a_withdrawn_erratum_owes_nothing(api):
    new_version("cv-maritime", "2026-09-01")
    api.insure(SHIP | {"date": "2026-09-01"}, ship_number="S-1")
    correction = erratum(-10, of=TariffVersion.objects.get(decree__code="cv-maritime", number=2))
    assert figures() == [(80000, 0, 0, 80000)]
    withdraw(correction, "It was not a misprint", None)
    work()
    assert figures() == []


def test_money_that_never_came_in_is_not_paid_out(api, office):
    ship = api.insure(SHIP_2026, ship_number="S-1")
    erratum(-10)
    assert "Pay the holder nothing. The whole 80,000 CVE is set against" in office.read(Overcharge.objects.get())
    refund(office)
    assert (figures(), owed(api.get(on(ship)))) == ([(80000, 0, 80000, 0)], 720000)
    pay(api, ship)
    assert figures() == [(80000, 0, 0, 80000)]


def test_a_premium_that_is_partly_paid_says_what_is_paid_out_and_what_is_set_off(api, office):
    ship = api.insure(SHIP_2026, ship_number="S-1")
    api.post(on(ship, "charges/1/payment"), amount="750000")
    erratum(-10)
    assert "Pay the holder 30,000 CVE. The other 50,000 CVE is set against" in office.read(Overcharge.objects.get())
    refund(office)
    assert figures() == [(80000, 30000, 50000, 0)]


def test_two_terms_of_one_policy_are_told_apart_by_their_days(ship, api, office):
    api.post(on(ship, "renewal"), ending="2026-12-31")
    erratum(-10)
    page = office.read("/refunds/")
    exported = office.client.get("/refunds/", {"export": "csv"}).getvalue().decode()
    for year, row in zip((2026, 2027), Overcharge.objects.order_by("term"), strict=True):
        with translation.override("en"):
            first, last = (" ".join(show_day(day).split()) for day in (date(year, 1, 1), date(year, 12, 31)))
        assert f"{first} {last}" in page and f"{first} – {last}" in office.read(row)
        assert f"{year}-01-01,{year}-12-31" in exported


def test_a_risk_that_the_erratum_cannot_price_is_listed_with_no_figure(ship, authority):
    original = TariffVersion.objects.get(decree__code="cv-maritime")
    draft = amend(original, original.valid_from, "Another currency", None)
    draft.workedexample_set.all().delete()
    draft.currency = "NEW"
    draft.save()
    publish_unreviewed(draft)
    assert "not complete" in authority.read("/refunds/")
    DBTaskResult.objects.all().delete()
    call_command("resume_interventions")
    work()
    page = authority.read("/refunds/")
    assert "The erratum has no price for it" in page and "not complete" not in page


@pytest.mark.parametrize("is_refunded_first", [False, True])
def test_a_transfer_neither_loses_nor_doubles_it(
    ship, api, other_api, approver, office, other_clerk, is_refunded_first
):
    erratum(-10)
    if is_refunded_first:
        refund(office)
    transfer = transfer_of(approver, ship)
    if not is_refunded_first:
        assert sum(row[0] for row in figures()) == 80000
        refund(office)
        refund(Office(other_clerk))
    both = api.get(on(ship)), successor(other_api, transfer, ship)
    assert (sum(map(booked, both)), sum(map(owed, both)), sum(row[-1] for row in figures())) == (720000, 0, 0)


def confirmed_breach(api, authority, **details):
    number = api.post("quotes", **SHIP_2026, **HOLDER | details, premium="900000")["number"]
    for step in ("objected", "upheld"):
        authority.send(f"/reviews/{number}/inspect/", step=step, text="Above the maximum")
    return f"/refunds/breaches/{number}/"


def test_a_confirmed_breach_is_refunded_without_lowering_the_lawful_premium(ship, api, authority, office, inspector):
    page = confirmed_breach(api, authority, ship_number="S-1")
    assert (inspector.notifications.first().url, figures()) == (page, [])
    assert ship["number"] in authority.read(page)
    other = api.insure(SHIP_2026, ship_number="S-2")
    with pytest.raises(Refused, match="not this insurer's policy"):
        authority.send(page, policy=other["number"], reason="The holder's receipt")
    authority.send(page, policy=ship["number"], reason="The holder's receipt")
    with pytest.raises(Refused, match="already ordered"):
        authority.send(page, policy=ship["number"], reason="The holder's receipt")
    assert "900,000 CVE 800,000 CVE 100,000 CVE" in office.read(Overcharge.objects.get())
    assert ship["number"] in office.read("/refunds/breaches/")
    refund(office)
    after = api.get(on(ship))
    assert (figures(), booked(after), owed(after)) == ([(100000, 100000, 0, 0)], 800000, 0)
    with pytest.raises(Refused, match="refund was paid"):
        authority.send(f"{page}undo/", reason="The wrong policy")
    api.post(on(ship, f"charges/{len(after['charges'])}/payment/reversal"), reason="Never paid")
    authority.send(f"{page}undo/", reason="The wrong policy")
    assert (figures(), owed(api.get(on(ship)))) == ([], 0)


def test_a_cancellation_gives_back_none_of_what_was_never_booked(ship, api, authority, office):
    authority.send(confirmed_breach(api, authority, ship_number="S-1"), policy=ship["number"], reason="A receipt")
    cancelled = api.post(on(ship, "cancellation"), ground="risk_ceased", starts="2026-07-01")
    refund(office)
    assert (figures(), owed(api.get(on(ship)))) == ([(100000, 100000, 0, 0)], owed(cancelled))
