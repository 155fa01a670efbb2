from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.office import CARGO_SHIP, LORRY, SEAT_600, Refused

UNIT = 24_700


@pytest.fixture
def lorry(alfa):
    return alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")


def test_a_claim_needs_cover_on_its_day_and_dates_in_order(lorry, alfa):
    with pytest.raises(Refused, match="no cover on that day"):
        alfa.claim(lorry, "2004-02-29")
    with pytest.raises(Refused, match="Choose a day from 1 Jun 2004"):
        alfa.claim(lorry, "2004-06-01", notified_on="2004-05-31")


def test_the_same_notice_sent_twice_is_one_claim(lorry, alfa):
    assert alfa.claim(lorry, "2004-06-01", description="Crash") == alfa.claim(lorry, "2004-06-01", description="Crash")


@pytest.mark.parametrize(
    ("cause", "told", "late"),
    # 24 June and 5 July are national holidays.
    [
        ("at_fault", "2004-07-14", False),
        ("at_fault", "2004-07-15", True),
        ("theft", "2004-06-29", False),
        ("theft", "2004-06-30", True),
    ],
)
def test_notice_is_late_by_business_days(lorry, alfa, cause, told, late):
    claim = alfa.claim(lorry, "2004-06-18", known_on="2004-06-21", notified_on=told, cause=cause)
    assert claim.notified_late == late
    assert (claim.number in alfa.read("/claims/", state="late")) == late


def test_payments_stay_within_the_limit_for_the_accident_and_use_up_the_reserve(lorry, alfa):
    claim = alfa.claim(lorry, "2004-06-01")
    alfa.on_claim(claim, "reserve", damage="property", amount="9000000")
    alfa.pay_claim(claim, 300 * UNIT)
    assert claim.reserve == 9_000_000 - 300 * UNIT
    alfa.pay_claim(claim, 132 * UNIT + 1, to="Another")  # 432 UT in all
    assert "The limit is 10,670,400.00 VEB, of which 7,410,000.00 VEB was used" in alfa.read(claim)
    with pytest.raises(Refused, match=r"At most 0\.00 VEB is left"):
        alfa.pay_claim(claim, 1, to="Another")
    assert (claim.paid, claim.reserve) == (432 * UNIT, 0)


def test_a_double_click_pays_once(lorry, alfa):
    claim = alfa.paid_claim(lorry, "2004-06-01")
    payment = {"third_party": claim.third_parties.get().pk, "damage": "property", "amount": "100", "day": "2004-06-01"}
    with pytest.raises(Refused, match="has changed since you opened"):
        alfa.act(claim, "payment", seen=claim.events.count() - 1, basis="agreement", **payment)


def test_a_limit_for_each_person_and_one_for_the_accident(alfa):
    claim = alfa.claim(alfa.insure("pa-2006", {"category": "motor_private"}, "2010-01-01", plate="G1"), "2010-02-01")
    for name in "ABC":
        alfa.pay_claim(claim, "10000.01", "bodily", name)
    assert [payment.paid for payment in claim.events.filter(kind="payment")] == [10000] * 3
    with pytest.raises(Refused, match="At most 0"):
        alfa.pay_claim(claim, "1", "bodily", "D")


def test_a_ship_is_paid_only_for_the_covers_that_it_has(alfa):
    claim = alfa.claim(alfa.insure("cv-maritime", CARGO_SHIP, "2021-01-01", ship_number="S1"), "2021-02-01")
    alfa.pay_claim(claim, "50000001", "cargo")
    assert claim.paid == 50_000_000
    with pytest.raises(Refused, match="valid choice"):
        alfa.pay_claim(claim, "1", "environment")


def test_tractor_and_trailer_share_what_cannot_be_placed(alfa):
    policy = alfa.insure("ve-2003", {"category": "cargo", "body": "tractor_unit"}, "2004-03-01", plate="T1")
    assert alfa.paid_claim(policy, "2004-06-01", "1000.01", shared_fault="on").paid == Decimal("500.01")


def test_injuries_need_the_authorities_report_before_payment(lorry, alfa):
    claim = alfa.claim(lorry, "2004-06-01", injuries="on")
    with pytest.raises(Refused, match="report first"):
        alfa.pay_claim(claim, "100")
    alfa.change_claim(claim, official_report="Traffic file 12")
    alfa.pay_claim(claim, "100", "bodily")
    assert "Traffic file 12" in alfa.read(claim)


@pytest.mark.parametrize("ground", ["occupants", "stolen_vehicle"])
def test_an_excluded_or_exonerated_claim_is_not_paid(lorry, alfa, ground):
    claim = alfa.claim(lorry, "2004-06-01")
    alfa.on_claim(claim, "reserve", damage="bodily", amount="500")
    alfa.change_claim(claim, denial=ground)
    assert claim.reserve == 0
    with pytest.raises(Refused, match="not covered"):
        alfa.pay_claim(claim, "100")


def test_a_joint_declaration_is_capped_barred_and_flagged(lorry, alfa, set_today):
    for bar in ("injuries", "state_vehicle", "intoxication"):
        with pytest.raises(Refused, match="barred"):
            alfa.claim(lorry, "2004-08-02", joint_declaration_on="2004-08-02", **{bar: "on"})
    claim = alfa.claim(lorry, "2004-08-02", joint_declaration_on="2004-08-02")
    for day, late in (("2004-09-13", False), ("2004-09-14", True)):
        set_today(day)
        assert (claim.number in alfa.read("/claims/", state="late")) == late
    for name in ("One", "Two"):
        alfa.pay_claim(claim, 35 * UNIT + 1, to=name, basis="joint_declaration")
    assert claim.paid == 2 * 35 * UNIT
    assert claim.number not in alfa.read("/claims/", state="late")


def test_recourse_is_for_what_was_paid_and_lapses(lorry, alfa):
    claim = alfa.claim(lorry, "2004-06-01", judgment_on="2004-12-01")
    alfa.pay_claim(claim, "1000", day="2005-01-10")
    assert len(alfa.client.get(f"{claim.get_absolute_url()}recourse/").context["form"].fields["ground"].choices) == 7
    page = alfa.read(claim)
    assert all(
        part in page
        for part in ("1 Jun 2005 The action for damages", "10 Jan 2006 Late Recourse", "1 Dec 2005 Late Lodging")
    )
    with pytest.raises(Refused, match="lapsed on 10 Jan 2006"):
        alfa.on_claim(claim, "recourse", ground="intent", amount="1000", day="2006-01-11")
    with pytest.raises(Refused, match="At most 1,000"):
        alfa.on_claim(claim, "recourse", ground="intent", amount="1001", day="2006-01-10")
    alfa.on_claim(claim, "recourse", ground="intent", amount="1000", day="2006-01-10")
    alfa.on_claim(claim, "recovery", amount="400", day="2006-02-01")
    assert "600.00 VEB Owed by the insured" in alfa.read(claim)


def test_the_penal_clause_is_capped_and_the_owner_pays_back_property_after_the_appraisal(alfa):
    policy = alfa.insure("es-1964", SEAT_600 | {"reimburses_property_damage": "on"}, "1966-01-01", plate="M1")
    claim = alfa.paid_claim(policy, "1966-02-01", "4000")
    alfa.pay_claim(claim, "9000", "bodily")
    day = {"day": "1966-03-01"}
    with pytest.raises(Refused, match="At most 1,500"):
        alfa.on_claim(claim, "recourse", ground="undeclared_driver", amount="1501", **day)
    with pytest.raises(Refused, match="invited to the appraisal"):
        alfa.on_claim(claim, "recourse", ground="owner_pays_back", amount="4000", **day)
    alfa.change_claim(claim, invited_to_appraisal="on")
    with pytest.raises(Refused, match="At most 4,000"):
        alfa.on_claim(claim, "recourse", ground="owner_pays_back", amount="4001", **day)
    alfa.on_claim(claim, "recourse", ground="owner_pays_back", amount="4000", **day)
    assert "4,000.00 ESP Owed by the insured" in alfa.read(claim)


def test_closing_releases_the_reserve_and_a_closed_claim_has_to_be_reopened(lorry, alfa):
    claim = alfa.claim(lorry, "2004-06-01", attachment=SimpleUploadedFile("photo.png", b"\x89PNG."))
    alfa.on_claim(claim, "reserve", damage="property", amount="500")
    alfa.on_claim(claim, "close")
    assert claim.reserve == 0
    with pytest.raises(Refused, match="Reopen it first"):
        alfa.on_claim(claim, "reserve", damage="property", amount="1")
    alfa.on_claim(claim, "reopen", note="A new demand")
    alfa.pay_claim(claim, "50")
    assert [event.kind for event in claim.events.all()] == [
        "notice",
        "reserve",
        "reserve",
        "closing",
        "reopening",
        "third_party",
        "payment",
    ]
    assert (
        alfa.client.get(f"{claim.get_absolute_url()}attachments/{claim.events.first().pk}/").getvalue() == b"\x89PNG."
    )


def test_a_payment_is_in_whole_cents_and_shown_with_them(alfa):
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="A-1")
    claim = alfa.paid_claim(policy, "2004-05-10", "100")
    assert "100.00 VEB" in alfa.read(claim)
    with pytest.raises(Refused, match="at most 2 decimals"):
        alfa.pay_claim(claim, "0.005")
