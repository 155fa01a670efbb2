"""“Is it insured?”, as a victim or a passer-by asks it."""

import pytest

from accounts.models import AuditEntry
from policies.identity.merging import split_record
from policies.timeline.trips import declare_trip
from policies.timeline.voiding import decide_void, request_void
from quotes.insured import Insured
from tests.api.system import System, refusal
from tests.conftest import make_user, signed_in
from tests.office import CARGO_SHIP, SEAT_600, VAN, Office, words

from .conftest import TARIFF, answer, ask, is_insured


def test_the_answer_names_the_insurer_and_no_person(insure, client):
    policy = insure(plate="KN-101-A", chassis="VF1SECRET9", holder_name="Secret Holder", holder_id="SECRET-1")
    found = answer(plate="kn 101 a")
    assert (found["insured"], found["insurer"], found["date"]) == (True, "Alfa Test Insurance", "2026-06-15")
    assert (found["checked_at"], found["flags"]) == ("2026-06-15T10:00:00+01:00", [])
    page = words(client.get("/cover/", {"plate": "kn 101 a"}))
    assert "Insured kn 101 a" in page and "Alfa Test Insurance" in page and "10:00 WAT" in page
    for shown in (str(found), page):
        assert "secret" not in shown.lower() and policy.number not in shown
    assert is_insured(chassis="vf1 secret9") and is_insured(plate="KN-1O1-A")
    assert not AuditEntry.objects.filter(action="cover_looked_up").exists()


def test_the_claims_contact_is_the_managers_or_else_the_letterheads(insure, manager):
    insure(plate="KN-1")
    assert answer(plate="KN-1")["claims_contact"] == "1 Test Street"
    Office(manager).send("/team/letterhead/", contact="555 0100")
    assert answer(plate="KN-1")["claims_contact"] == "555 0100"
    Office(manager).send("/team/letterhead/", contact="555 0100", claims_contact="555 0199")
    assert answer(plate="KN-1")["claims_contact"] == "555 0199"


def test_the_days_and_the_first_days_hour(insure, client):
    insure(plate="KN-1")
    days = ("2026-06-14", "2026-06-15", "2027-06-14", "2027-06-15")
    assert [is_insured(plate="KN-1", date=day) for day in days] == [False, True, True, False]
    whole_day = answer(plate="KN-1", date="2026-06-15")
    assert (whole_day["flags"], whole_day["covers"][0]["from_hour"]) == (["part_of_day"], "10:00:00")
    too_early = answer(plate="KN-1", date="2026-06-15", hour="09:59")
    assert (too_early["insured"], too_early["insurer"], len(too_early["at_other_hours"])) == (False, None, 1)
    assert is_insured(plate="KN-1", date="2026-06-15", hour="10:00")
    assert "Not insured" in words(client.get("/cover/", {"plate": "KN-1", "date": "2026-06-14"}))
    assert "No cover found" in words(client.get("/cover/", {"plate": "KN-2"}))
    assert [answer(plate=plate, date="2020-01-01")["known"] for plate in ("KN-1", "KN-2")] == [True, False]


def test_a_backdated_cancellation_takes_nothing_from_a_victim(alfa, insure, set_clock):
    policy = insure(plate="KN-1")
    set_clock("2026-08-10 15:00")
    alfa.cancel(policy, "risk_ceased", "2026-07-01")
    set_clock("2026-08-10 16:00")
    assert answer(plate="KN-1", date="2026-06-30")["flags"] == []
    assert answer(plate="KN-1", date="2026-07-20")["flags"] == ["ended_later"]
    assert answer(plate="KN-1", date="2026-08-10")["covers"][0]["until_hour"] == "15:00:00"
    assert not is_insured(plate="KN-1") and not is_insured(plate="KN-1", date="2026-08-11")
    set_clock("2026-08-20 09:00")
    alfa.confirm_act(policy, "reinstate")
    assert [answer(plate="KN-1", date=day)["flags"] for day in ("2026-08-15", "2026-08-21")] == [["backdated"], []]


def test_backdated_cover_is_said_to_be_and_a_voided_one_never_was(insure, clerk, inspector, client):
    policy = insure("2026-06-01", plate="KN-1")
    assert answer(plate="KN-1", date="2026-06-05")["flags"] == ["backdated"]
    assert "Backdated" in words(client.get("/cover/", {"plate": "KN-1", "date": "2026-06-05"}))
    request = request_void(policy, clerk, "Never asked for")
    assert is_insured(plate="KN-1", date="2026-06-05")
    decide_void(request, inspector, "approved")
    assert not is_insured(plate="KN-1", date="2026-06-05")


def test_a_former_plate_finds_its_vehicle_until_another_takes_it(insure):
    insure("2024-01-01", plate="OLD-1", chassis="VF100001")
    insure("2026-06-15", plate="NEW-1", chassis="VF100001")
    assert answer(plate="OLD-1")["flags"] == ["other_number"]
    assert is_insured(plate="NEW-1", date="2024-05-05") and not is_insured(plate="OLD-1", date="2025-05-05")
    insure("2025-02-01", plate="OLD-1", chassis="VF100002")
    assert not is_insured(plate="OLD-1") and is_insured(plate="OLD-1", date="2025-05-05")


@pytest.mark.parametrize("kind", ["object", "correction"])
def test_a_plate_that_left_the_policy_answers_only_for_the_past(alfa, insure, set_clock, kind):
    policy = insure(plate="KN-123")
    set_clock("2026-08-10 15:00")
    change = {"starts": "2026-07-01"} if kind == "object" else {"holder_name": "Test Holder", "holder_id": "H-1"}
    alfa.endorse(policy, kind, VAN if kind == "object" else None, plate="KN-128", reason="A slip", **change)
    set_clock("2026-08-11 09:00")
    assert is_insured(plate="KN-128") and not is_insured(plate="KN-123")
    assert answer(plate="KN-123", date="2026-07-20")["flags"] == ["ended_later"]


def test_numbers_that_the_authority_keeps_apart_are_two_vehicles(insure, inspector):
    insure("2024-01-01", plate="KO-1")
    other = insure(plate="K0-1")
    assert is_insured(plate="KO-1")
    split_record(other.insured_object, [other.pk], inspector, "Two vehicles")
    assert is_insured(plate="K0-1") and not is_insured(plate="KO-1")


def test_two_covers_on_a_day_are_both_given_and_the_standing_one_comes_first(alfa, insure, other_clerk, set_clock):
    policy = insure(plate="KN-1")
    set_clock("2026-08-10 15:00")
    alfa.cancel(policy, "risk_ceased", "2026-07-01")
    Office(other_clerk).insure(TARIFF, VAN, "2026-07-01", plate="KN-1")
    found = answer(plate="KN-1", date="2026-07-20")
    assert [(each["insurer"][:4], each["flags"]) for each in found["covers"]] == [
        ("Beta", ["backdated"]),
        ("Alfa", ["ended_later"]),
    ]


def test_a_trip_is_found_by_its_chassis_and_its_transport_plate(alfa, clerk):
    policy = alfa.insure("es-1964", {"category": "1", "plate": "transport"})
    declare_trip(policy, Insured(plate="T-77", chassis="VF100001"), "Port", policy.until, clerk)
    day = policy.until.isoformat()
    assert answer(plate="t77", date=day)["flags"] == answer(chassis="VF100001", date=day)["flags"] == ["trip"]
    assert not is_insured(plate="T-77")


def test_a_mistyped_request_gets_no_answer(alfa, insure, client):
    insure(plate="KN-1", chassis="VF100001")
    alfa.insure("cv-maritime", CARGO_SHIP, ship_number="IMO 9074729")
    assert is_insured(ship_number="9074729") and is_insured(plate="en trámite", chassis="VF100001")
    for query, field in [
        ({}, "plate"),
        ({"plate": " - "}, "plate"),
        ({"plate": "En trámite"}, "plate"),
        ({"plate": "KN-1?"}, "plate"),
        ({"plate": "KN-1, KN-2"}, "plate"),
        ({"plate": "K" * 21}, "plate"),
        ({"plate": "VF100001"}, "plate"),
        ({"plate": ["KN-1", "KN-2"]}, "plate"),
        ({"plate": "KN-1", "chassis": "VF100002"}, "chassis"),
        ({"ship_number": "9074728"}, "ship_number"),
        ({"plate": "KN-1", "date": "2026-02-30"}, "date"),
        ({"plate": "KN-1", "hour": "25:00"}, "hour"),
        ({"plate": "KN-1", "day": "2026-01-01"}, "day"),
        ({"plate": "KN-2", "chasis": "VF100001"}, "chasis"),
        ({"plate": "KN-1", "jurisdiction": "zz"}, "jurisdiction"),
    ]:
        assert refusal(ask(**query)) == (422, "invalid", field), query
        page = client.get("/cover/", {"date": ""} | query)
        assert "answer" not in page.context and page.context["form"].errors, query


def test_each_jurisdiction_has_its_own_today(alfa, insure, set_clock):
    insure("2026-06-16", plate="KN-1")
    alfa.insure("es-1964", SEAT_600, "2026-06-16", plate="M-1")
    set_clock("2026-06-15 23:30")
    spanish = answer(plate="M-1")
    assert (spanish["insured"], spanish["checked_at"]) == (True, "2026-06-16T00:30:00+02:00")
    assert (is_insured(plate="KN-1"), answer(plate="KN-1")["date"]) == (False, "2026-06-15")
    assert not is_insured(plate="M-1", jurisdiction="gq")


def test_a_jurisdiction_closes_it_to_the_public(alfa, insure, police, manager, client):
    insure(plate="KN-1")
    approver = make_user("local", "approver", jurisdictions=["gq"])
    Office(approver).send("/cover/opening/")
    assert AuditEntry.objects.filter(actor="local", action="setting_changed", jurisdiction__code="gq").count() == 1
    assert refusal(ask(plate="KN-1")) == refusal(ask(System(manager), plate="KN-1")) == (403, "closed", None)
    assert client.get("/cover/", {"plate": "KN-1"}).status_code == 403
    assert answer(System(police), plate="KN-1")["insured"]
    assert "Alfa" in words(signed_in(police).get("/cover/", {"plate": "KN-1"}))
    foreign = System(make_user("foreign", "police", jurisdictions=["es"]))
    assert refusal(ask(foreign, plate="KN-1", jurisdiction="gq"))[1] == "closed"

    alfa.insure("es-1964", SEAT_600, plate="M-1")
    hidden = answer(plate="KN-1")
    assert hidden == answer(plate="KN-2") and (hidden["searched"], hidden["not_searched"]) == (["es"], ["gq"])
    assert "Not searched" in words(client.get("/cover/", {"plate": "KN-1"}))
    Office(approver).send("/cover/opening/", opened=approver.jurisdictions.get().pk)
    assert is_insured(plate="KN-1")


def test_the_page_and_the_api_share_one_limit(settings, client, police):
    settings.VERIFICATIONS_A_MINUTE = 2
    settings.API_CALLS_A_MINUTE = 1
    assert [ask(plate="A1").status_code, client.get("/cover/?plate=A1").status_code] == [200, 200]
    for refused in (ask(plate="A1"), client.get("/cover/?plate=A1")):
        assert (refused.status_code, refused["Retry-After"]) == (429, "60")
    assert ask(System(police), plate="A1").status_code == client.get("/cover/").status_code == 200
    assert signed_in(police).get("/cover/?plate=A1").status_code == 429
