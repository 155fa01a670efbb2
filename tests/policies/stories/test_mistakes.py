"""Today is 15 June 2026, unless a test says otherwise."""

from decimal import Decimal

import pytest

from policies.history import line_totals
from policies.models import Claim, Policy
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System, refusal, succeeded
from tests.conftest import make_user
from tests.installation import pdf_text
from tests.office import VAN, Office, Refused
from tests.supervision.market import tables

from .helpers import CAR, SHIP, TRAILER, booked, claim, covers, on, owed, price, refused, undo


@pytest.fixture
def van(api):
    return api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")


@pytest.fixture
def clean_car(api):
    """Its third year without a claim is running."""
    return [api.insure(CAR | {"date": f"{year}-07-01"}, plate="M-1") for year in (2023, 2024, 2025)][-1]


def next_quote(system, **details):
    return price(system, CAR, **{"date": "2026-07-01", "holder_id": "H-1", "plate": "M-1"} | details)


def standing(policy, place=0):
    certificates = [each for each in policy["documents"] if each["kind"] == "certificate"]
    return System().get(f"verify/{certificates[place]['verification_code']}")["standing"]


def test_a_claim_on_the_wrong_policy_is_voided_and_the_inspector_sees_it(clean_car, api, other_api, authority):
    path = f"claims/{claim(api, clean_car, '2026-03-01')['number']}"
    api.post(f"{path}/close")
    assert next_quote(other_api) == 2765
    assert refusal(api.call("POST", f"{path}/void", {"reason": " "})) == (422, "invalid", "reason")
    voided = api.post(f"{path}/void", reason="It was another car")
    assert (next_quote(other_api), voided["voided_on"]) == (2212, "2026-06-15")
    assert "It was another car" in authority.read("/policies/flagged/", kind="claim_voided", insurer="ALFA")
    assert "It was another car" in pdf_text(api.get(f"documents/{voided['events'][-1]['document']}/pdf"))
    assert "No se ha notificado" in pdf_text(api.get(api.post(on(clean_car, "statement"))["pdf"]))
    assert "void" in refused(api, f"{path}/reopen")
    restored = api.post(f"{path}/events/{len(voided['events'])}/reversal", reason="It was this car after all")
    assert (next_quote(other_api), restored["voided_on"], restored["closed_on"]) == (2765, None, "2026-06-15")


def test_a_claims_date_is_corrected_even_once_it_is_closed_and_it_moves_to_that_days_cover(api, set_today, authority):
    set_today("2025-06-30")
    policy = api.insure(SHIP | {"date": "2024-07-01"}, ship_number="S-1")
    api.post(on(policy, "renewal"), ending="2025-06-30")
    set_today("2026-06-15")
    path = f"claims/{claim(api, policy, '2026-03-01', paid='1000', damage='cargo')['number']}"
    api.post(f"{path}/close")
    assert api.post(on(policy, "renewal/check"))["price"]["premium"] == "920000"
    assert tables(authority, "/market/cv-maritime/")
    for day, field in (("2024-06-30", "occurred_on"), ("2026-04-01", "occurred_on"), ("2026-06-16", "occurred_on")):
        assert refusal(api.call("PATCH", path, {"occurred_on": day})) == (409, "not_allowed", field)
    assert refusal(api.call("PATCH", path, {"description": "Other"}))[0] == 409
    moved = succeeded(api.call("PATCH", path, {"occurred_on": "2025-03-01"}))
    assert (moved["facts"]["known_on"], "redated" in moved["flags"]) == ("2025-03-01", True)
    assert Claim.objects.get().cover.starts.year == 2024
    assert not any(
        "1000" in row for table in tables(authority, "/market/cv-maritime/").values() for row in table.values()
    )
    assert api.post(f"{path}/events/{len(moved['events'])}/reversal", reason="No")["occurred_on"] == "2026-03-01"
    assert any("1000" in row for table in tables(authority, "/market/cv-maritime/").values() for row in table.values())


def test_a_mistyped_claim_payment_is_reversed_and_every_total_follows(van, api, authority):
    path = f"claims/{claim(api, van, '2026-03-01')['number']}"
    api.post(f"{path}/third-parties", name="Third Party")
    api.post(f"{path}/reserve", damage="property", amount="600000")
    before = line_totals.kept(), tables(authority, "/market/gq-2020/")
    wrong = api.post(f"{path}/payments", third_party=1, damage="property", amount="5000000")
    assert (line_totals.kept(), tables(authority, "/market/gq-2020/")) != before
    undone = api.post(f"{path}/events/{wrong['events'][-1]['id']}/reversal", reason="A nought too many")
    assert (undone["paid"], undone["reserve"], undone["events"][3]["reversed"]) == ("0", "600000", True)
    assert (line_totals.kept(), tables(authority, "/market/gq-2020/")) == before
    assert "already been undone" in refused(api, f"{path}/events/4/reversal", reason="Again")
    right = api.post(f"{path}/payments", third_party=1, damage="property", amount="500000")
    assert (right["paid"], right["reserve"]) == ("500000", "100000")


def test_a_reversed_payment_frees_the_limit_and_the_loading_and_waits_for_what_rests_on_it(api):
    lorry = api.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="L-1")
    paid = claim(api, lorry, "2004-05-01", paid="7000000")
    path, again = f"claims/{paid['number']}", {"third_party": 1, "damage": "property", "amount": "7000000"}
    assert "At most" in refused(api, f"{path}/payments", **again)
    api.post(f"{path}/recourse", ground=next(iter(paid["recourse_grounds"])), amount="10", day="2004-06-01")
    assert "recourse first" in refused(api, f"{path}/events/3/reversal", reason="No")
    assert "payment first" in refused(api, f"{path}/events/2/reversal", reason="No")
    for event in (4, 3):
        api.post(f"{path}/events/{event}/reversal", reason="No")
    assert price(api, LORRY_REQUEST, date="2005-03-01", holder_id="H-1", plate="L-1") == 18
    assert api.post(f"{path}/payments", **again)["paid"] == "7000000.00"


def test_undoing_a_closing_a_denial_or_a_third_party_gives_back_what_it_took(api):
    lorry = api.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="L-1")
    path = f"claims/{claim(api, lorry, '2004-05-01')['number']}"
    api.post(f"{path}/reserve", damage="property", amount="500")
    for change in (
        lambda: api.post(f"{path}/close"),
        lambda: succeeded(api.call("PATCH", path, {"denial": "occupants"})),
    ):
        changed = change()
        event = [each for each in changed["events"] if each["kind"] != "reserve"][-1]
        undone = api.post(f"{path}/events/{event['id']}/reversal", reason="No")
        assert (changed["reserve"], undone["reserve"]) == ("0.00", "500.00")
        assert (undone["closed_on"], undone["facts"]["denial"]) == (None, "")
    added = api.post(f"{path}/third-parties", name="Nobody")
    assert api.post(f"{path}/events/{len(added['events'])}/reversal", reason="No")["third_parties"][0]["withdrawn"]
    assert "no such third party" in refused(api, f"{path}/payments", third_party=1, damage="property", amount="1")


def test_a_cheque_bounces_and_the_policy_can_be_cancelled_as_unpaid(van, api, alfa):
    receipt = api.post(on(van, "charges/1/payment"), method="Cheque")
    printed, unpaid = api.get(receipt["pdf"]), {"ground": "unpaid", "starts": "2026-06-15"}
    assert "is overdue" in refused(api, on(van, "cancellation"), **unpaid)
    bounced = api.post(on(van, "charges/1/payment/reversal"), reason="It bounced")
    charge = bounced["charges"][0]
    assert (charge["state"], charge["receipt"], charge["paid_on"], owed(bounced)) == ("due", None, None, 125_580)
    assert receipt["number"] in pdf_text(api.get(bounced["documents"][-1]["pdf"]))
    assert f"{receipt['number']} No longer valid" in alfa.read(Policy.objects.get())
    assert api.get(receipt["pdf"]) == printed
    assert "no such payment" in refused(api, on(van, "charges/1/payment/reversal"), reason="Again")
    assert api.post(on(van, "cancellation"), **unpaid)["cancelled"]
    assert api.post(on(van, "charges/1/payment"))["number"] != receipt["number"]


def test_a_cheque_that_bounces_after_the_cancellation_leaves_one_balance_and_no_refund(api):
    ship = api.insure(SHIP | {"date": "2026-01-01"}, ship_number="S-1")
    api.post(on(ship, "charges/1/payment"))
    api.post(on(ship, "cancellation"), ground="request", starts="2026-07-01")
    bounced = api.post(on(ship, "charges/1/payment/reversal"), reason="It bounced")
    assert [each["total"] for each in bounced["charges"] if each["state"] == "due"] == ["396713"]  # 181 days


@pytest.mark.parametrize("day", ["1900-01-01", "2016-06-15", "2025-10-02", "2026-06-16"])
def test_a_premium_is_not_paid_long_before_its_policy_nor_in_the_future(van, api, day):
    assert refusal(api.call("POST", on(van, "charges/1/payment"), {"paid_on": day})) == (409, "not_allowed", "paid_on")
    assert api.post(on(van, "charges/1/payment"), paid_on="2025-10-03")["kind"] == "receipt"


@pytest.mark.parametrize("ground", [None, "mistake", "request"])
def test_an_early_renewal_is_undone_and_the_running_year_is_untouched(van, api, ground):
    renewed = api.post(on(van, "renewal"), ending="2026-12-31")
    undone = api.post(on(van, "cancellation"), ground=ground, starts="2027-01-01") if ground else undo(api, renewed)
    state = ("until", "standing", "cancelled", "renewable")
    assert [undone[name] for name in state] == [van[name] for name in state]
    assert (booked(undone), owed(undone), standing(undone), standing(undone, 1)) == (
        125_580,
        125_580,
        "valid",
        "cancelled",
    )
    api.post(on(van, "endorsements"), kind="use", starts="2026-12-01", risk=TRAILER)
    again = api.post(on(van, "renewal"), ending="2026-12-31")
    assert (again["until"], again["movements"][-1]["premium"]) == ("2027-12-31", "150696")
    assert "renewed again" in refused(api, on(van, "movements/3/reversal"), reason="Bring the first back")


def test_a_wrong_cancellation_is_reinstated_with_its_instalments_and_its_certificate(api):
    ship = api.insure(SHIP | {"date": "2026-01-01", "risk": SHIP["risk"] | {"instalments": 4}}, ship_number="S-1")
    assert "not cancelled" in refused(api, on(ship, "reinstatement"), reason="Why")
    cancelled = api.post(on(ship, "cancellation"), ground="request", starts="2026-03-01")
    assert (standing(cancelled), cancelled["documents"][-1]["kind"]) == ("cancelled", "cancellation")
    assert api.post(on(ship, "reinstatement/check"), reason="Why")["periods"][0]["price"]["premium"] == "670684"
    back = api.post(on(ship, "reinstatement"), reason="It was another ship")
    assert (back["cancelled"], back["renewable"], covers(back), standing(back)) == (False, True, covers(ship), "valid")
    assert [each for each in back["charges"] if each["state"] == "due"] == ship["charges"]
    assert covers(undo(api, back)) == covers(cancelled)


def test_a_policy_is_not_reinstated_once_another_cover_has_taken_the_object(van, api, other_api):
    api.post(on(van, "cancellation"), ground="request", starts="2026-06-15")
    other_api.insure(VAN_REQUEST | {"date": "2026-09-01"}, plate="AB-123")
    assert "already insured" in refused(api, on(van, "reinstatement"), reason="A slip")
    assert api.get(on(van))["cancelled"]


@pytest.mark.parametrize("right", ["H-7", "88776655"])
def test_correcting_the_holders_number_keeps_the_history(clean_car, api, other_api, right):
    corrected = api.post(on(clean_car, "endorsements"), kind="correction", holder_id=right)
    assert (covers(corrected, "holder_id"), booked(corrected)) == (
        [("2025-07-01", "2026-06-30", right)],
        booked(clean_car),
    )
    assert next_quote(other_api, holder_id=right) == 2212
    assert Decimal(api.post(on(clean_car, "renewal/check"))["price"]["premium"]) == 2212
    assert corrected["flags"] == ["backdated", "identity_corrected"]


def test_a_number_that_was_somebody_elses_leaves_that_person_their_own_record(api, other_api):
    own = other_api.insure(CAR | {"date": "2025-07-01"}, plate="M-9", holder_name="True Holder")
    wrong = api.insure(CAR | {"date": "2025-07-01"}, plate="M-1", holder_name="Someone Else")
    api.post(on(wrong, "endorsements"), kind="correction", holder_id="H-2")
    holders = [Policy.objects.get(number=each["number"]).latest_cover().holder_id for each in (own, wrong)]
    assert holders[0] != holders[1]


def test_a_loading_that_a_wrong_number_escaped_is_flagged_when_the_number_is_corrected(api, other_api):
    claim(other_api, other_api.insure(SHIP | {"date": "2025-01-01"}, ship_number="S-1"), "2025-05-05")
    ship = api.insure(SHIP | {"date": "2026-01-01"}, ship_number="S-1", holder_id="H-99")
    assert "history_differs" in api.post(on(ship, "endorsements"), kind="correction", holder_id="H-1")["flags"]


def test_a_wrong_plate_is_corrected_for_the_whole_term_after_a_claim_and_is_free(van, api, other_api):
    claim(api, van, "2026-02-02")
    api.post(on(van, "endorsements"), kind="use", starts="2026-04-01", risk=TRAILER)
    api.post(on(van, "renewal"), ending="2026-12-31")
    other_api.insure(VAN_REQUEST, plate="AB-999")
    assert "already insured" in refused(api, on(van, "endorsements"), kind="correction", plate="AB-999")
    corrected = api.post(on(van, "endorsements"), kind="correction", plate="AB-132")
    assert [plate for *_days, plate in covers(corrected, "plate")] == ["AB-132"] * 3
    assert (Claim.objects.get().cover.plate, standing(corrected)) == ("AB132", "replaced")
    assert (
        other_api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123", holder_id="H-2")["standing"] == "valid"
    )
    assert "already insured" in refused(api, on(van, "movements/4/reversal"), reason="Take the plate back")


def test_a_correction_stays_with_the_holder_that_it_named(van, api):
    api.post(on(van, "endorsements"), kind="correction", holder_name="Right Name")
    sold = api.post(on(van, "endorsements"), kind="owner", starts="2026-03-01", holder_name="Buyer", holder_id="B-2")
    assert [name for *_days, name in covers(sold, "holder_name")] == ["Right Name", "Buyer"]
    assert [name for *_days, name in covers(undo(api, sold, 2), "holder_name")] == [HOLDER["holder_name"], "Buyer"]


def test_a_policy_issued_by_mistake_is_voided_next_week_once_the_authority_agrees(api, alfa, authority, set_today):
    policy = api.insure(VAN_REQUEST, plate="AB-123")
    api.post(on(policy, "charges/1/payment"))
    set_today("2026-06-22")
    assert "authority" in refused(api, on(policy, "movements/1/reversal"), reason="Never asked for")
    assert "authority" in refused(api, on(policy, "cancellation"), ground="mistake", starts="2026-06-15")
    for status in ("rejected", "approved"):
        asked = api.post(on(policy, "void-request"), reason="Never asked for")
        assert (asked["flags"], asked["standing"], owed(asked)) == (["void_requested"], "valid", 0)
        assert "1 Requests to void a policy" in authority.read("/")
        url = f"/policies/void-requests/{Policy.objects.get().void_requests.first().pk}/"
        shown = authority.effect(url, status=status, comment="Seen").context["shown"]
        authority.send(url, status=status, comment="Seen", confirm=shown)
    voided = api.get(on(policy))
    assert (booked(voided), owed(voided), voided["flags"], standing(voided)) == (0, -125_580, ["voided"], "cancelled")
    assert "no cover" in refused(api, "claims", policy=policy["number"], occurred_on="2026-06-17", description="A wall")
    assert "only the authority" in refused(api, on(policy, "reinstatement"), reason="We want it back")
    assert "Reinstate" not in alfa.read(Policy.objects.get())
    abroad = Office(make_user("abroad", "inspector", jurisdictions=["cv"]))
    tries = ((alfa, 2), (abroad, 2), (authority, 1))
    assert [who.client.get(f"/{on(policy)}/void/{n}/undo/").status_code for who, n in tries] == [403, 404, 404]
    authority.confirm_act(Policy.objects.get(), "void/2/undo")
    assert (api.get(on(policy))["standing"], owed(api.get(on(policy)))) == ("valid", 0)


def test_a_policy_with_a_claim_is_not_voided_and_one_of_today_needs_no_authority(van, api):
    claim(api, van, "2026-02-02")
    assert "Void the claim first" in refused(api, on(van, "void-request"), reason="Never asked for")
    undone = undo(api, api.insure(VAN_REQUEST, plate="ZZ-9"))
    assert (undone["cancelled"], booked(undone), owed(undone), covers(undone)) == (True, 0, 0, [])
    assert api.post(on(undone, "reinstatement"), reason="It was right")["standing"] == "valid"


def test_notice_and_a_trip_are_undone(van, api):
    assert undo(api, api.post(on(van, "notice"), party="holder"))["notice_on"] is None
    plates = api.insure({"tariff": "es-1964", "category": "1", "risk": {"plate": "transport"}})
    trip = {"chassis": "CH-1", "route": "Madrid - Toledo", "day": "2026-06-20"}
    assert standing(undo(api, api.post(on(plates, "trips"), **trip))) == "cancelled"
    assert standing(api.post(on(plates, "trips"), **trip), -1) == "not_yet_valid"


def test_levies_commission_and_every_report_follow_a_reversal(api, manager, set_today):
    policy = api.insure(CAR | {"date": "2026-01-01"}, plate="M-1", commission_percent="10")
    boss, pages = Office(manager), [f"/{name}/es-1964/" for name in ("market", "levies", "brokers")]

    def reports():
        return [tables(boss, page) for page in pages], boss.read("/returns/new/es-1964/"), line_totals.kept()

    before = reports()
    bike = {"category": "3", "risk": {"engine_cc": 125, "province": "madrid"}}
    api.post(on(policy, "endorsements"), kind="use", starts="2026-03-01", **bike)
    api.post(on(policy, "endorsements"), kind="use", starts="2026-02-01", risk=CAR["risk"] | {"use": "taxi_owner"})
    assert all(now != then for now, then in zip(reports()[0], before[0], strict=True))
    undo(api, policy, 2)
    undo(api, policy, 3)
    assert reports() == before


def test_a_page_shows_the_effect_and_records_only_what_it_showed(alfa):
    policy = alfa.insure("gq-2020", VAN, "2026-01-01", plate="AB-123")
    alfa.renew(policy)
    url = f"{policy.get_absolute_url()}undo/2/"
    shown = alfa.effect(url).context["shown"]
    assert policy.movements.count() == 2
    alfa.pay(policy.charges.last(), "2026-06-15")
    with pytest.raises(Refused, match="Nothing was recorded"):
        alfa.send(url, reason="A slip", confirm=shown)
    assert "Total charged on the policy Now 251,160 XAF Afterwards 125,580 XAF" in alfa.confirm_act(policy, "undo/2")
    assert "Renewed · from 1 Jan 2027 Undone" in alfa.read(policy)
    assert all(part in alfa.printed(policy.documents.last()) for part in ("Acto deshecho", "125.580 XAF", "A slip"))


def test_a_note_tells_the_premium_taken_off_from_the_money_that_is_owed(van, api):
    undone = undo(api, api.post(on(van, "renewal"), ending="2026-12-31"))
    note = pdf_text(api.get(undone["documents"][-1]["pdf"]))
    assert "125.580 XAF menos" in note and "A cargo del tomador 125.580 XAF" in note
    assert "A favor del tomador" not in note


def test_a_cover_cancelled_as_a_mistake_is_charged_once_an_accident_shows_that_it_began(van, api):
    assert booked(api.post(on(van, "cancellation"), ground="mistake", starts="2026-01-01")) == 0
    claim(api, van, "2026-05-05")
    assert booked(api.get(on(van))) == owed(api.get(on(van))) == 125_580


@pytest.mark.parametrize(("plate", "is_flagged"), [("AB-132", False), ("ZZ-999", True)])
def test_a_correction_that_takes_claims_to_a_quite_different_number_is_flagged(van, api, plate, is_flagged):
    claim(api, van, "2026-02-02")
    flags = api.post(on(van, "endorsements"), kind="correction", plate=plate)["flags"]
    assert ("claims_renumbered" in flags) == is_flagged
