"""Today is 15 June 2026, unless a test says otherwise."""

from datetime import UTC, datetime
from decimal import Decimal
from itertools import permutations

import pytest
from django.utils import timezone

from accounts.models import Jurisdiction
from policies.models import Claim, Policy
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System, refusal
from tests.installation import pdf_text

from .helpers import CAR, SHIP, TRAILER, booked, claim, covers, on, owed, refused, staff, undo

SALE = {"kind": "owner", "holder_name": "Buyer", "holder_id": "B-2"}


@pytest.fixture
def set_hour(monkeypatch):
    """In Malabo, which is an hour ahead of UTC."""
    return lambda hour, minute: monkeypatch.setattr(
        timezone, "now", lambda: datetime(2026, 6, 15, hour - 1, minute, tzinfo=UTC)
    )


def verified(policy, place=0):
    certificate = [each for each in policy["documents"] if each["kind"] == "certificate"][place]
    return System().get(f"verify/{certificate['verification_code']}")


def accident(policy, day, **more):
    return {"policy": policy["number"], "occurred_on": day, "description": f"A wall {more}", **more}


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_change_of_use_a_sale_and_a_renewal_give_the_same_in_any_order(api, order):
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123", fees="500")
    acts = [
        ("endorsements", {"kind": "use", "starts": "2026-12-01", "risk": TRAILER}),
        ("endorsements", SALE | {"starts": "2026-07-01"}),
        ("renewal", {"ending": "2026-12-31"}),
    ]
    for number in order:
        van = api.post(on(van, acts[number][0]), **acts[number][1])
    assert covers(van, "holder_id") == [
        ("2026-01-01", "2026-06-30", "H-1"),
        ("2026-07-01", "2026-11-30", "B-2"),
        ("2026-12-01", "2026-12-31", "B-2"),
        ("2027-01-01", "2027-12-31", "B-2"),
    ]
    # 25,116 more a year, for 31 days, is 2,133.
    assert (booked(van), booked(van, "fees")) == (125_580 + 2_133 + 150_696, 1_000)


@pytest.mark.parametrize("sale_first", [True, False])
def test_a_renewed_term_takes_the_buyers_history_and_the_sellers_again_if_the_sale_is_undone(api, sale_first):
    car = [api.insure(CAR | {"date": f"{year}-07-01"}, plate="M-1") for year in (2024, 2025)][-1]
    acts = [("endorsements", SALE | {"starts": "2026-06-20"}), ("renewal", {"ending": "2026-06-30"})]
    for path, body in acts if sale_first else acts[::-1]:
        car = api.post(on(car, path), **body)
    assert booked(car) == 2765 + 2765
    assert booked(undo(api, car, 2 if sale_first else 3)) == 2765 + Decimal("2488.50")


def test_a_sale_that_is_learnt_late_passes_the_claim_to_the_buyer_but_no_act_takes_a_claims_cover(api):
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")
    claim(api, van, "2026-05-05")
    assert "backdated_change" in api.post(on(van, "endorsements"), **SALE, starts="2026-04-01")["flags"]
    assert Claim.objects.get().cover.holder_key == "B2"
    assert "happened on 5 May" in refused(api, on(van, "endorsements"), kind="object", starts="2026-05-01", plate="Z-1")
    assert "happened on 5 May" in refused(api, on(van, "cancellation"), ground="request", starts="2026-05-01")


@pytest.mark.parametrize("cancel_first", [False, True])
@pytest.mark.parametrize(
    ("people", "starts", "net"), [(200, "02-01", 780), (50, "02-01", 390), (200, "02-15", 650), (200, "01-01", 1040)]
)
def test_group_life_costs_the_months_that_began(api, people, starts, net, cancel_first):
    request = {"tariff": "pa-2006", "category": "group_life", "date": "2026-01-01", "risk": staff(100)}
    policy = api.insure(request, description="Staff")
    acts = [
        ("endorsements", {"kind": "use", "starts": f"2026-{starts}", "risk": staff(people)}),
        ("cancellation", {"ground": "request", "starts": "2026-03-01"}),
    ]
    for path, body in acts[::-1] if cancel_first else acts:
        policy = api.post(on(policy, path), **body)
    assert booked(policy) == owed(policy) == net


@pytest.mark.parametrize("claim_first", [True, False])
def test_an_accident_forfeits_a_venezuelan_refund_even_if_it_is_notified_afterwards(api, set_today, claim_first):
    set_today("2004-09-01")
    lorry = api.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="L-1")
    acts = [
        lambda: claim(api, lorry, "2004-05-05"),
        lambda: api.post(on(lorry, "cancellation"), ground="risk_ceased", starts="2004-09-01"),
    ]
    for act in acts if claim_first else acts[::-1]:
        act()
    assert booked(api.get(on(lorry))) == 444_600
    api.post(f"claims/{Claim.objects.get()}/void", reason="Another lorry")
    assert booked(api.get(on(lorry))) == owed(api.get(on(lorry))) == 444_600 - Decimal("220472.88")


@pytest.mark.parametrize("ground", ["request", "risk_ceased", "mistake"])
def test_a_term_that_has_ended_is_not_cancelled(api, ground):
    ship = api.insure(SHIP | {"date": "2025-01-01"}, ship_number="S-1")
    api.post(on(ship, "charges/1/payment"), paid_on="2025-01-01")
    assert "ended on 31 Dec 2025" in refused(api, on(ship, "cancellation"), ground=ground, starts="2025-01-01")
    assert claim(api, ship, "2025-06-06")["number"]


def test_victims_stay_covered_until_the_hour_at_which_a_cancellation_is_recorded(api, set_hour, set_today, authority):
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")
    set_hour(10, 30)
    cancelled = api.post(on(van, "cancellation"), ground="request", starts="2026-02-01")
    assert (cancelled["until"], "backdated_cancellation" in cancelled["flags"]) == ("2026-01-31", True)
    note = pdf_text(api.get(cancelled["documents"][-1]["pdf"]))
    assert "cubiertos hasta 15 jun 2026, 10:30" in note and "El decreto no prevé extorno" in note
    assert (verified(van)["standing"], verified(van)["victims_covered_until"]) == ("cancelled", "2026-06-15T10:30")
    assert van["number"] in authority.read("/policies/flagged/", kind="backdated_cancellation")
    set_today("2026-06-20")
    assert api.post("claims", **accident(van, "2026-04-04"))["number"]
    assert "hour_unknown" not in api.post("claims", **accident(van, "2026-06-15", occurred_at="10:29"))["flags"]
    assert "hour_unknown" in api.post("claims", **accident(van, "2026-06-15"))["flags"]
    assert "at that hour" in refused(api, "claims", **accident(van, "2026-06-15", occurred_at="10:31"))
    assert "on that day" in refused(api, "claims", **accident(van, "2026-06-16"))


def test_a_backdated_change_does_not_lower_the_limits_of_an_accident_that_had_happened(api):
    both = SHIP["risk"] | {"covers": ["cargo", "environment"], "product": "dark"}
    ship = api.insure(SHIP | {"date": "2026-01-01", "risk": both}, ship_number="S-1")
    api.post(on(ship, "endorsements"), kind="use", starts="2026-02-01", risk=SHIP["risk"])
    assert "environment" in claim(api, ship, "2026-04-04")["damages"]


@pytest.mark.parametrize(("first_day", "last_day"), [("2025-03-17", "2026-03-16"), ("2024-05-11", "2025-05-10")])
def test_a_late_renewal_starts_today_and_the_gap_stays_a_gap(api, first_day, last_day):
    car = api.insure(CAR | {"date": first_day}, plate="M-1")
    assert "lapsed" in api.post(on(car, "renewal/check"))["reasons"][0]
    assert "cannot be covered" in refused(api, on(car, "renewal"), ending=last_day, starts="2026-06-14")
    for _click in range(2):
        renewed = api.post(on(car, "renewal"), ending=last_day)
        assert covers(renewed) == [(first_day, last_day), ("2026-06-15", "2027-06-14")]
    assert "no cover" in refused(api, "claims", **accident(car, "2026-06-01"))
    age = api.get(f"quotes/{renewed['movements'][-1]['quote']}")["request"]["risk"]["driver_age"]
    assert (renewed["standing"], int(age)) == ("valid", 40 + 2026 - int(first_day[:4]))


def test_a_lapsed_policy_renewed_from_a_later_day_is_not_in_force_meanwhile(api, alfa):
    van = api.insure(VAN_REQUEST | {"date": "2025-03-01"}, plate="AB-123")
    assert api.post(on(van, "renewal"), ending="2026-02-28", starts="2026-07-01")["standing"] == "not_yet_valid"
    assert van["number"] not in alfa.read("/policies/", standing="valid")


def test_a_policy_that_its_decree_renews_goes_on_from_its_last_day(api, set_today):
    set_today("2005-06-01")
    lorry = api.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="L-1")
    assert covers(api.post(on(lorry, "renewal"), ending="2005-02-28"))[1] == ("2005-03-01", "2006-02-28")


def test_cover_starts_at_the_hour_of_issue(api, set_hour):
    set_hour(9, 56)
    van, later = api.insure(VAN_REQUEST, plate="AB-123"), api.insure(VAN_REQUEST | {"date": "2026-06-16"}, plate="Z-1")
    assert "Desde las 09:56 del" in pdf_text(api.get(van["documents"][0]["pdf"]))
    assert "Desde las 00:00 del" in pdf_text(api.get(later["documents"][0]["pdf"]))
    assert (van["covers"][0]["starts_at"], verified(van)["starts_at"], van["flags"]) == ("09:56:00", "09:56:00", [])
    set_hour(12, 0)
    corrected = api.post(on(van, "endorsements"), kind="correction", plate="AB-132")
    assert verified(corrected, -1)["starts_at"] == "09:56:00"
    assert "at that hour" in refused(api, "claims", **accident(van, "2026-06-15", occurred_at="09:30"))
    assert "still to come" in refused(api, "claims", **accident(van, "2026-06-15", occurred_at="12:01"))
    assert api.post("claims", **accident(van, "2026-06-15", occurred_at="09:56"))["flags"] == []
    assert api.post("claims", **accident(van, "2026-06-15"))["flags"] == ["hour_unknown"]


def test_a_backdated_policy_and_its_older_accident_are_flagged_wherever_they_show(
    api, authority, client, set_today, beta
):
    van = api.insure(VAN_REQUEST | {"date": "2025-09-15"}, plate="AB-123")
    assert van["flags"] == verified(van)["flags"] == claim(api, van, "2025-10-01")["flags"] == ["backdated"]
    assert "Backdated" in client.get(f"/verify/{van['documents'][0]['verification_code']}/").text
    listed = authority.read("/policies/flagged/")
    assert "Alfa Test Insurance Issued with a past first day : 1 Accident before the cover was recorded : 1" in listed
    assert van["number"] not in beta.read("/policies/flagged/")
    set_today("2026-06-20")
    assert claim(api, van, "2026-06-18")["flags"] == []


def test_a_jurisdiction_limits_the_days_back_and_ahead(api):
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")
    Jurisdiction.objects.filter(code="gq").update(most_days_back=5, most_days_ahead=30)
    for day, edge in (("2026-06-09", "before 10 Jun"), ("2026-07-16", "after 15 Jul")):
        quote = api.post("quotes", **VAN_REQUEST, date=day, plate="Z-1", **HOLDER)
        assert edge in refused(api, "policies", quote=quote["number"])
        assert edge in refused(api, on(van, "cancellation"), ground="request", starts=day)
        assert edge in refused(api, on(van, "endorsements"), **SALE, starts=day)
    assert api.insure(VAN_REQUEST | {"date": "2026-06-10"}, plate="Z-1")["flags"] == ["backdated"]
    assert api.post(on(van, "endorsements"), kind="correction", plate="AB-132")["object"] == "AB-132"


def test_a_year_from_29_february_ends_on_the_28th_and_the_27th_counts_as_one(api, set_today):
    set_today("2028-03-01")
    van = api.insure(VAN_REQUEST | {"date": "2028-02-29"}, plate="AB-123")
    short = api.insure(VAN_REQUEST | {"date": "2028-02-29", "until": "2029-02-27"}, plate="Z-1")
    assert (van["until"], short["until"], booked(short)) == ("2029-02-28", "2029-02-27", 125_580)
    assert api.post(on(van, "renewal"), ending="2029-02-28")["until"] == "2030-02-28"
    assert api.post(on(short, "renewal"), ending="2029-02-27")["until"] == "2030-02-27"


def test_a_customer_who_has_moved_is_not_offered_for_renewal(api, other_api, alfa):
    van, stays = (api.insure(VAN_REQUEST | {"date": "2025-07-01"}, plate=plate) for plate in ("AB-100", "Z-1"))
    moved = other_api.insure(VAN_REQUEST | {"date": "2026-07-01"}, plate="AB-1OO")
    assert [each["number"] for each in api.get("policies?ending_by=2026-07-31")["items"]] == [stays["number"]]
    assert van["number"] not in alfa.read("/renewals/")
    assert "Renew the policy" not in alfa.read(Policy.objects.get(number=van["number"]))
    assert refusal(api.call("POST", on(van, "renewal/check"), {})) == (409, "not_allowed", "plate")
    undo(other_api, moved)
    assert van["number"] in alfa.read("/renewals/")
