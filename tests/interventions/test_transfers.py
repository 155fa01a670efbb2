"""A van is insured for 2026 at 125,580 XAF. From 1 July, 184 of its 365 days are to come: 63,306 XAF."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command

from interventions.models import Transfer
from interventions.transfers import batches
from policies.models import Document, Policy, Term
from quotes.models import Quote
from supervision.models import MarketTotal
from supervision.summary.figures import Period, figures_by
from supervision.summary.folding import fold_in_background
from tests.api.system import LORRY_REQUEST, VAN_REQUEST, System
from tests.conftest import make_insurer, make_user
from tests.office import Office, Refused, words
from tests.policies.decrees.helpers import Accident, insure
from tests.policies.stories.helpers import CAR, TRAILER, booked, claim, covers, on, owed, price, refused, staff, undo

from .helpers import decide, due, licence_of, pay, propose, successor, transfer_of, work

YEAR = {"date": "2026-01-01"}
GROUP = {"tariff": "pa-2006", "category": "group_life", "risk": staff(100), **YEAR}


@pytest.fixture
def van(api, other_api):
    return api.insure(VAN_REQUEST | YEAR, plate="AB-123")


def take_back(approver, transfer):
    Office(approver).send(f"{transfer.get_absolute_url()}undo/", reason="The wrong insurer")
    work()


def scanned(policy):
    certificate = Document.objects.filter(policy__number=policy["number"], kind="certificate").first()
    return System().get(f"verify/{certificate.code}")


def test_no_day_is_lost_or_doubled_and_nothing_is_paid_twice(van, api, other_api, approver, other_clerk):
    pay(api, van)
    transfer = transfer_of(approver, van)
    old, new = api.get(on(van)), successor(other_api, transfer, van)
    assert covers(old) + covers(new) == [("2026-01-01", "2026-06-30"), ("2026-07-01", "2026-12-31")]
    assert (booked(old), booked(new), due(old), due(new)) == (62274, 63306, [], [])
    assert (transfer.stage, transfer.items.get().prepaid, new["flags"]) == ("done", 63306, [])
    printed = Office(other_clerk).printed(Document.objects.get(policy__number=new["number"], kind="certificate"))
    assert "Beta Test Insurance" in printed and "AB-123" in printed
    assert "no such payment" in refused(other_api, on(new, "charges/1/payment/reversal"), reason="To collect it again")


def test_the_check_shows_what_cannot_move_and_changes_nothing(van, api, approver, manager):
    ending = api.insure(VAN_REQUEST | {"date": "2025-06-20"}, plate="AB-2")
    cancelled, changed, doubted = (api.insure(VAN_REQUEST | YEAR, plate=f"CD-{n}") for n in (3, 4, 5))
    api.post(on(cancelled, "cancellation"), ground="risk_ceased", starts="2026-09-01")
    api.post(on(changed, "endorsements"), kind="use", starts="2026-12-01", risk=TRAILER)
    api.post(on(doubted, "void-request"), reason="Never sold")
    transfer = propose(approver, van)
    assert dict(transfer.items.values_list("policy__number", "obstacle")) == {
        van["number"]: "",
        ending["number"]: "ends_before",
        cancelled["number"]: "cancelled",
        changed["number"]: "later_change",
        doubted["number"]: "void_asked",
    }
    page = Office(approver).read(transfer)
    assert "Can move 1 Cannot move 4 Price of the days to come 63,306 XAF" in page
    assert "1 · It ends before the day of the transfer." in page
    assert Office(manager).client.get(transfer.get_absolute_url()).status_code == 404
    decide(approver, transfer, "discard")
    assert (Transfer.objects.count(), Policy.objects.count(), api.get(on(van))) == (0, 5, van)


def test_a_wrong_day_or_receiver_is_refused(van, approver, set_today, other_insurer):
    for day, receiver in (("2026-06-15", "BETA"), ("2027-06-16", "BETA"), ("2026-07-01", "ALFA")):
        with pytest.raises(Refused, match=r"Choose a day|valid choice"):
            propose(approver, van, day, receiver)
    transfer = propose(approver, van)
    assert propose(approver, van) == transfer
    set_today("2026-07-01")
    decide(approver, transfer)
    assert Transfer.objects.get().stage == "checked"


@pytest.mark.parametrize("paid", [3, 9])
def test_the_holder_owes_the_same_and_no_sooner(api, other_api, approver, paid):
    group = pay(api, api.insure(GROUP, description="Staff"), paid)
    transfer = transfer_of(approver, group, "2026-06-20")
    old, new = api.get(on(group)), successor(other_api, transfer, group)
    assert (owed(old) + owed(new), booked(old) + booked(new)) == (owed(group), booked(group))
    assert [each for each in due(new) if each[0] > "2026-06-20"] == [
        each for each in due(group) if each[0] > "2026-06-20"
    ]
    take_back(approver, transfer)
    assert (due(api.get(on(group))), due(other_api.get(on(new)))) == (due(group), [])


def test_a_debt_that_was_written_off_does_not_come_back(van, api, other_api, approver):
    api.post(on(van, "charges/1/write-off"), reason="A gift", amount="100000")
    transfer = transfer_of(approver, van)
    assert owed(api.get(on(van))) + owed(successor(other_api, transfer, van)) == 25580
    take_back(approver, transfer)
    assert (owed(api.get(on(van))), owed(successor(other_api, transfer, van))) == (25580, 0)


def test_the_old_code_tells_who_insures_now(van, api, other_api, approver, set_today, client):
    make_insurer("GAMMA", "Gamma Test Insurance")
    new = successor(other_api, transfer_of(approver, van), van)
    assert (scanned(van)["standing"], scanned(van)["successor"]["standing"]) == ("valid", "not_yet_valid")
    set_today("2026-07-10")
    now = {"insurer": "Beta Test Insurance", "standing": "valid", "starts": "2026-07-01", "until": "2026-12-31"}
    assert (scanned(van)["standing"], scanned(van)["successor"], scanned(new)["successor"]) == ("replaced", now, None)
    transfer_of(approver, new, "2026-08-01", "GAMMA")
    set_today("2026-08-01")
    page = words(client.get("/verify/", {"number": van["number"], "plate": "AB-123"}))
    assert "transferred to Gamma Test Insurance. Its cover there: Valid" in page


def test_each_accident_has_one_insurer_and_the_earlier_one_changes_nothing(van, api, other_api, approver, set_today):
    new = successor(other_api, transfer_of(approver, van), van)
    set_today("2026-07-10")
    assert claim(api, van, "2026-06-30", paid="100")["paid"] == claim(other_api, new, "2026-07-01", paid="100")["paid"]
    for system, policy, day in ((api, van, "2026-07-01"), (other_api, new, "2026-06-30")):
        assert "no cover" in refused(system, "claims", policy=policy["number"], occurred_on=day, description="A")
    assert "transferred" in refused(api, on(van, "endorsements"), kind="use", starts="2026-03-01", risk=TRAILER)
    assert "authority ordered" in refused(api, on(van, "reinstatement"), reason="We want it back")
    assert "authority ordered" in refused(other_api, on(new, "movements/1/reversal"), reason="We do not want it")
    assert (api.call("GET", on(new)).status_code, other_api.call("GET", on(van)).status_code) == (404, 404)


def test_the_receiver_endorses_renews_and_cancels_at_the_same_prices(van, api, other_api, approver, set_today):
    pay(api, van)
    new = successor(other_api, transfer_of(approver, van), van)
    changed = other_api.post(on(new, "endorsements"), kind="use", starts="2026-12-01", risk=TRAILER)
    assert (changed["movements"][-1]["premium"], owed(changed)) == ("2133", 2133)
    renewed = other_api.post(on(new, "renewal"), ending="2026-12-31")
    assert covers(renewed)[-1] == ("2027-01-01", "2027-12-31")
    undo(other_api, renewed)
    assert "mistake is undone" in refused(other_api, on(new, "cancellation"), ground="mistake", starts="2026-07-01")
    # The decree gives no refund, and this cover began in January.
    assert booked(other_api.post(on(new, "cancellation"), ground="risk_ceased", starts="2026-07-01")) == 63306


def test_an_early_renewal_a_notice_and_a_later_start_move_too(van, api, other_api, approver):
    api.post(on(van, "renewal"), ending="2026-12-31")
    api.post(on(van, "notice"), party="holder")
    later = pay(api, api.insure(VAN_REQUEST | {"date": "2026-09-01"}, plate="AB-9", fees="500"))
    transfer = transfer_of(approver, van)
    new, whole = successor(other_api, transfer, van), successor(other_api, transfer, later)
    assert covers(new) == [("2026-07-01", "2026-12-31"), ("2027-01-01", "2027-12-31")]
    assert (booked(new), Policy.objects.get(number=new["number"]).notice_on) == (63306 + 125580, date(2026, 6, 15))
    assert (covers(whole), booked(whole), owed(whole)) == ([("2026-09-01", "2027-08-31")], 125580, 0)
    take_back(approver, transfer)
    assert (booked(api.get(on(van))), owed(api.get(on(van))), owed(api.get(on(later)))) == (251160, 251160, 0)


def test_a_monthly_premium_is_split_by_months(api, other_api, approver):
    group = pay(api, api.insure(GROUP, description="Staff"), 6)
    new = successor(other_api, transfer_of(approver, group), group)
    assert (booked(new), due(new), due(api.get(on(group)))) == (booked(group) / 2, due(group), [])
    cancelled = other_api.post(on(new, "cancellation"), ground="risk_ceased", starts="2026-10-01")
    assert booked(cancelled) == booked(group) / 4


def test_a_claim_before_the_transfer_still_forfeits_the_refund(api, other_api, approver, set_today):
    set_today("2004-06-15")
    lorry = api.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="L-1")
    claim(api, lorry, "2004-05-01")
    new = successor(other_api, transfer_of(approver, lorry, "2004-07-01"), lorry)
    cancelled = other_api.post(on(new, "cancellation"), ground="risk_ceased", starts="2004-09-01")
    assert booked(cancelled) == booked(new) > 0


@pytest.mark.parametrize("claims", [0, 2])
def test_the_claims_history_is_that_of_a_policy_that_never_moved(api, other_api, approver, set_today, claims):
    control = System(make_user("gamma", "manager", make_insurer("GAMMA", "Gamma Test Insurance")))
    set_today("2025-01-01")
    cars = {system: system.insure(CAR, plate=f"M-{n}", holder_id=f"H-{n}") for n, system in enumerate((api, control))}
    set_today("2025-12-31")
    for system, car in cars.items():
        for month in range(claims):
            claim(system, car, f"2025-0{month + 2}-01", paid="100")
        system.post(on(car, "renewal"), ending="2025-12-31")
    set_today("2026-06-15")
    for system, car in cars.items():
        for month in range(claims):
            claim(system, car, f"2026-0{month + 2}-01", paid="100")
    new = successor(other_api, transfer_of(approver, cars[api]), cars[api])
    assert "ALFA" not in str(Quote.objects.get(term__policy__number=new["number"]).history_notes)
    set_today("2026-12-31")
    quotes = []
    for system, car, plate in ((other_api, new, "M-7"), (control, cars[control], "M-8")):
        system.post(on(car, "endorsements"), kind="object", starts="2026-10-01", plate=plate)
        system.post(on(car, "renewal"), ending="2026-12-31")
        quotes.append(Term.objects.filter(policy__number=car["number"]).last().quote)
    moved, stayed = ((quote.premium, quote.request["history"], quote.request["risk"]) for quote in quotes)
    assert moved == stayed
    assert (moved[0] < price(api, CAR | {"risk": moved[2]})) == (claims == 0)


def test_a_malus_follows_the_policy_to_its_next_renewal(api, other_api, approver, set_today):
    control = System(make_user("gamma", "manager", make_insurer("GAMMA", "Gamma Test Insurance")))
    set_today("2004-06-15")
    request = LORRY_REQUEST | {"date": "2004-03-01"}
    lorry, clean = (api.insure(request, plate=f"L-{n}", holder_id=f"H-{n}") for n in (1, 2))
    unmoved = control.insure(request, plate="L-3", holder_id="H-3")
    for system, policy in ((api, lorry), (control, unmoved)):
        for day in ("2004-04-01", "2004-05-01"):
            claim(system, policy, day, paid="100", official_report="Report 1")
    transfer = transfer_of(approver, lorry, "2004-07-01")
    set_today("2005-02-28")

    def renewal(system, policy):
        return Decimal(system.post(on(policy, "renewal"), ending="2005-02-28")["movements"][-1]["premium"])

    surcharged, plain = (renewal(other_api, successor(other_api, transfer, each)) for each in (lorry, clean))
    assert surcharged == renewal(control, unmoved)
    assert surcharged == plain * Decimal("1.2")


def test_a_limit_for_the_term_counts_what_both_insurers_have_paid(api, other_api, approver, set_today):
    cargo = insure(api, "pa-2006", "land_cargo", "2026-01-01", sum_insured=40_000, goods="lottery")
    shipment = {"damage": "cargo", "to": None, "cover": "shipment"}
    before = Accident(api, cargo, "2026-03-01")
    before.pay(25_000, **shipment)
    new = successor(other_api, transfer_of(approver, cargo), cargo)
    set_today("2026-07-10")
    after = Accident(other_api, new, "2026-07-05")
    assert "At most 15,000.00" in after.refusal("15000.01", **shipment)
    after.pay(14_000, **shipment)
    assert "At most 1,000.00" in before.refusal("1000.01", **shipment)
    before.pay(1000, **shipment)
    assert "At most 0.00" in after.refusal("0.01", **shipment)


def test_the_market_counts_the_premium_and_the_policy_once(van, approver):
    def market():
        fold_in_background.call()
        (figures,) = figures_by(
            MarketTotal.objects.all(), Period(date(2026, 1, 1), date(2026, 12, 31)), "currency"
        ).values()
        return {name: round(Decimal(value), 6) for name, value in vars(figures).items()}

    before = market()
    transfer = transfer_of(approver, van)
    assert market() == before and before["written"] == 125580
    take_back(approver, transfer)
    assert market() == before


def test_a_run_that_breaks_off_goes_on_from_its_last_batch(van, api, approver, monkeypatch, set_today):
    monkeypatch.setattr(batches, "MOVED_AT_ONCE", 1)
    monkeypatch.setattr(batches, "CHECKED_AT_ONCE", 1)
    second, cancelled = (api.insure(VAN_REQUEST | YEAR, plate=f"CD-{n}") for n in (2, 3))
    transfer = propose(approver, van)
    decide(approver, transfer)
    api.post(on(cancelled, "cancellation"), ground="risk_ceased", starts="2026-09-01")
    batches.move_batch(Transfer.objects.get())
    receivers = transfer.receiver.licences.filter(jurisdiction=licence_of(van).jurisdiction)
    receivers.update(suspended=True)
    work()
    assert "not licensed" in Office(approver).read(transfer)
    receivers.update(suspended=False)
    set_today("2026-07-04")
    call_command("resume_interventions")
    decide(approver, transfer, "resume")
    work()
    assert list(transfer.items.values_list("state", "starts")) == [
        ("moved", date(2026, 7, 1)),
        ("moved", date(2026, 7, 5)),
        ("held", None),
    ]
    assert (Policy.objects.count(), covers(api.get(on(second)))) == (5, [("2026-01-01", "2026-07-04")])


def test_undoing_it_gives_back_all_but_what_the_receiver_has_used(van, api, other_api, approver, set_today):
    pay(api, van)
    used = api.insure(VAN_REQUEST | YEAR, plate="CD-2")
    transfer = transfer_of(approver, van)
    new = successor(other_api, transfer, van)
    set_today("2026-07-10")
    accident = claim(other_api, successor(other_api, transfer, used), "2026-07-05")
    take_back(approver, transfer)
    assert list(transfer.items.values_list("state", "obstacle")) == [("returned", ""), ("moved", "in_use")]
    old = api.get(on(van))
    assert (covers(old), booked(old), due(old)) == ([("2026-01-01", "2026-12-31")], 125580, [])
    assert (scanned(van)["standing"], scanned(van)["successor"], scanned(new)["standing"]) == (
        "valid",
        None,
        "cancelled",
    )
    assert "authority ordered" in refused(other_api, on(new, "reinstatement"), reason="We want it")
    other_api.post(f"claims/{accident['number']}/void", reason="It never happened")
    Office(approver).send(f"{transfer.get_absolute_url()}undo/{used['number']}/", reason="Now it can")
    assert covers(successor(other_api, transfer_of(approver, van, "2026-07-11"), used)) == [
        ("2026-07-11", "2026-12-31")
    ]


def test_each_insurer_sees_its_own_side(van, api, other_api, approver, clerk, other_clerk):
    api.insure(VAN_REQUEST | {"date": "2025-06-20"}, plate="AB-2", holder_name="Stays Behind")
    transfer = transfer_of(approver, van)
    new = successor(other_api, transfer, van)
    earlier, later = Office(clerk), Office(other_clerk)
    assert "Stays Behind" in earlier.read(transfer) and "BETA-P" not in earlier.read(transfer)
    assert new["number"] in later.read(transfer) and "Stays Behind" not in later.read(transfer)
    assert b"Stays Behind" not in later.client.get(transfer.get_absolute_url(), {"export": "csv"}).getvalue()
    assert "this policy is with Beta Test Insurance" in earlier.read(f"/{on(van)}/")
    assert van["number"] in later.read(f"/{on(new)}/")
