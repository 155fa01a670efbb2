import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext

from accounts.models import Holiday, Jurisdiction
from common.models import Counter
from policies.models import Document, Movement, Policy
from quotes.filing import Proposal, file_quotes
from quotes.insured import Insured
from quotes.models import Quote
from tests.office import CARGO_SHIP, LORRY, SEAT_600, VAN, Refused, raise_tariff


@pytest.fixture
def van(alfa):
    return alfa.insure("gq-2020", VAN, "2026-01-01", plate="ab-123 c")


def test_another_insurer_cannot_cover_the_same_vehicle_and_learns_nothing_of_the_customer(van, beta):
    with pytest.raises(Refused, match="already insured until 31 Dec 2026, with another insurer") as refusal:
        beta.insure("gq-2020", VAN, "2026-12-31", plate="AB123C", holder_name="Other", holder_id="X")
    assert not any(secret in str(refusal.value) for secret in ("Test Holder", "Alfa", van.number))
    assert not Counter.objects.filter(series__startswith="BETA-P").exists()
    assert beta.insure("gq-2020", VAN, "2027-01-01", plate="AB123C").number == "BETA-P2026-000001"


def test_a_quote_is_issued_once(van, alfa):
    quote = van.terms.get().quote
    assert alfa.issue(quote, plate="ab-123 c") == van
    with pytest.raises(Refused, match="already issued"):
        alfa.issue(quote, plate="OTHER")
    assert Policy.objects.count() == 1


def test_a_vehicle_needs_a_plate_or_a_chassis_number(alfa):
    with pytest.raises(Refused, match="Enter the plate, the chassis number, or both"):
        alfa.insure("gq-2020", VAN)


def test_without_an_index_value_nothing_is_issued(alfa):
    with pytest.raises(Refused, match="No value of UT is on file for 1 Mar 2008"):
        alfa.insure("ve-2003", LORRY, "2008-03-01", plate="L1")
    assert not Policy.objects.exists()


def test_a_policy_sold_ahead_converts_at_the_value_of_the_day_of_issue(alfa, set_today):
    set_today("2005-01-20")
    assert alfa.insure("ve-2003", LORRY, "2005-02-01", plate="L1").movements.get().premium == 18 * 24_700


def test_a_quote_on_a_version_that_has_been_overtaken_is_not_issued(alfa):
    quote = alfa.file("gq-2020", VAN, "2040-02-01")
    raise_tariff("gq-2020", 10, "2040-01-01")
    with pytest.raises(Refused, match="The tariff for that day has changed"):
        alfa.issue(quote, plate="X1")


def test_a_change_of_use_is_priced_by_the_days_that_remain_and_replaces_the_certificate(van, alfa):
    old = van.documents.get(kind="certificate")
    # With a trailer 150,696 instead of 125,580, for 184 of 365 days: 12,661.22.
    movement = alfa.endorse(van, "use", VAN | {"trailer": "on"}, starts="2026-07-01")
    assert movement.premium == movement.charges.get().premium == 12_661
    text = alfa.printed(movement.documents.get(kind="certificate"))
    assert old.number in text
    assert "138.241 XAF" in text
    assert alfa.endorse(van, "use", VAN, starts="2026-10-01").premium == -6_331  # 92 days


def test_an_endorsement_keeps_the_version_of_its_term_until_a_revision_is_agreed(alfa):
    van = alfa.insure("gq-2020", VAN, "2041-01-01", plate="V1")
    raise_tariff("gq-2020", 10, "2041-03-01")
    assert alfa.endorse(van, "use", VAN | {"trailer": "on"}, starts="2041-07-01").premium == 12_661
    # 165,766 instead of 150,696, for 92 days: 3,798.47.
    assert alfa.endorse(van, "revision", starts="2041-10-01").premium == 3_798


def test_a_contract_from_before_the_tariff_is_revised_to_it(alfa):
    quote = alfa.file("gq-2020", VAN, "2021-01-01")
    policy = alfa.issue(quote, plate="OLD1", earlier_starts="2020-07-01", earlier_premium="100000")
    # 25,580 more a year, for the 181 days that remain: 12,684.88.
    assert (policy.until, policy.movements.get().premium) == (date(2021, 6, 30), 12_685)
    assert alfa.renew(policy).premium == 125_580


def test_a_change_that_the_tariff_prices_alike_keeps_the_agreed_premium(alfa):
    van = alfa.insure("gq-2020", VAN, "2026-01-01", plate="V1", premium="130000")
    assert alfa.endorse(van, "object", VAN | {"power_cv": "13"}, starts="2026-07-01", plate="V2").premium == 0
    assert van.object_label == "V2"


def test_an_endorsement_below_the_minimum_or_onto_an_insured_vehicle_changes_nothing(van, alfa, beta):
    beta.insure("gq-2020", VAN, "2026-01-01", plate="TAKEN")
    with pytest.raises(Refused, match="Below the minimum"):
        alfa.endorse(van, "use", VAN | {"trailer": "on"}, starts="2026-07-01", premium="130000")
    with pytest.raises(Refused, match="already insured"):
        alfa.endorse(van, "object", VAN | {"trailer": "on"}, starts="2026-07-01", plate="TAKEN")
    assert (van.movements.count(), van.covers.get().until, Quote.objects.count()) == (1, date(2026, 12, 31), 2)


def test_a_sale_after_the_renewal_reaches_both_terms(van, alfa):
    alfa.renew(van)
    alfa.endorse(van, "owner", starts="2026-12-20", holder_name="Buyer", holder_id="B-2")
    live = van.covers.filter(ended="").order_by("starts")
    assert [(str(cover.starts), cover.holder_key) for cover in live] == [("2026-12-20", "B2"), ("2027-01-01", "B2")]


def test_a_correction_is_a_new_document_and_what_was_issued_cannot_change(van, alfa):
    first = van.documents.get(kind="certificate")
    printed = alfa.pdf(first)
    correction = alfa.endorse(van, "correction", holder_name="Right Name", holder_address="")
    assert "Right Name" in alfa.printed(correction.documents.get(kind="certificate"))
    assert alfa.pdf(first) == printed
    with pytest.raises(Refused, match="Nothing has changed"):
        alfa.endorse(van, "correction", holder_name="Right Name")
    for change in (
        lambda: Document.objects.update(content={}),
        lambda: Movement.objects.update(reason="x"),
        lambda: Quote.objects.update(reference="x"),
    ):
        with pytest.raises(DatabaseError, match="frozen"), transaction.atomic():
            change()


@pytest.mark.parametrize(("told", "late"), [("2004-09-22", False), ("2004-09-23", True)])
def test_a_late_notice_of_a_new_owner_is_flagged(alfa, told, late):
    Holiday.objects.create(jurisdiction=Jurisdiction.objects.get(code="ve"), day="2004-09-08", name="Local")
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    alfa.endorse(policy, "owner", starts="2004-08-31", notified_on=told, holder_name="Buyer", holder_id="B")
    assert ("Reported late: it was due by 22 Sept 2004" in alfa.read(policy)) == late


def test_a_receipt_shows_the_levy_and_the_commission_apart_and_is_made_once(alfa):
    policy = alfa.insure(
        "es-1964", SEAT_600, plate="M1", premium="3000", commission_percent="10", fees="25", extra_cover="500"
    )
    receipt = alfa.pay(policy.charges.get(), "2026-06-15")
    text = alfa.printed(receipt)
    for part in (
        "3.000,00 ESP",
        "Fondo Nacional de Garantía",
        "105,24 ESP",
        "500,00 ESP",
        "25,00 ESP",
        "3.630,24 ESP",
        "300,00 ESP",
    ):
        assert part in text
    assert alfa.pay(policy.charges.get(), "2026-06-15") == receipt


def test_group_life_runs_a_year_and_is_billed_monthly_with_the_brokers_fee_inside(alfa):
    risk = {"category": "group_life", "people": "100", "sum_insured": "10000", "occupation": "ordinary"}
    policy = alfa.insure("pa-2006", risk, "2026-01-01", description="Staff", broker="Association", fee_assigned="on")
    assert [(charge.due_on.month, charge.premium) for charge in policy.charges.all()] == [
        (m, 260) for m in range(1, 13)
    ]
    fee = Decimal(policy.terms.get().quote.answer["terms"]["broker_fee_percent"])
    assert (policy.movements.get().commission, policy.fee_assigned) == (round(3120 * fee / 100, 2), True)
    assert alfa.cancel(policy, "request", "2026-10-01").premium == -780


def test_a_trial_plate_names_no_vehicle_and_an_open_policy_has_a_certificate_for_each_trip(alfa):
    trial = alfa.insure(
        "es-1964", {"category": "1", "plate": "trial", "province": "madrid"}, plate="M-P-77", chassis="IGNORED"
    )
    assert trial.documents.get(kind="certificate").content["object"] == [["Matrícula", "M-P-77"]]
    policy = alfa.insure("es-1964", {"category": "1", "plate": "transport"}, "2026-01-01")
    assert not policy.documents.filter(kind="certificate").exists()
    for chassis in ("CH-1", "CH-2"):
        alfa.act(policy, "trip", chassis=chassis, plate="T-5", route="Barcelona - Madrid", day="2026-06-20")
    text = alfa.printed(policy.documents.filter(kind="certificate").last())
    assert all(part in text for part in ("CH-2", "Barcelona - Madrid", "20 de junio de 2026"))
    with pytest.raises(Refused, match="no cover on that day"):
        alfa.act(policy, "trip", chassis="CH-3", route="Madrid - Toledo", day="2027-01-01")


def test_only_a_ceased_risk_ends_a_venezuelan_policy_and_a_claim_forfeits_the_refund(alfa, set_today):
    set_today("2004-09-01")
    clean, claimed = (alfa.insure("ve-2003", LORRY, "2004-03-01", plate=plate) for plate in ("L1", "L2"))
    alfa.pay(clean.charges.get(), "2004-03-01")
    with pytest.raises(Refused, match="cannot end early"):
        alfa.cancel(clean, "request", "2004-09-01")
    # 444,600 for 181 of 365 days.
    assert alfa.cancel(clean, "risk_ceased", "2004-09-01").premium == Decimal("-220472.88")
    alfa.claim(claimed, "2004-05-05")
    with pytest.raises(Refused, match="happened on 5 May 2004"):
        alfa.cancel(claimed, "risk_ceased", "2004-05-05")
    assert alfa.cancel(claimed, "risk_ceased", "2004-09-01").premium == 0


def test_an_unpaid_policy_covers_third_parties_until_it_is_rescinded(alfa, set_today):
    set_today("2004-06-01")
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    with pytest.raises(Refused, match="stay covered"):
        alfa.cancel(policy, "unpaid", "2004-03-01")
    alfa.cancel(policy, "unpaid", "2004-06-01")
    assert policy.charges.get(state="due").premium == Decimal("112063.56")  # 92 days
    assert alfa.paid_claim(policy, "2004-05-31").paid == 100


def test_a_refund_follows_the_endorsements_before_it(alfa, set_today):
    set_today("2025-10-01")
    ship = alfa.insure("cv-maritime", CARGO_SHIP, "2025-01-01", ship_number="S1")
    # 930,000 instead of 800,000 for 184 days is 65,534.25, rounded up. Then 92 days of both come back.
    assert alfa.endorse(ship, "use", CARGO_SHIP | {"gross_tonnage": "2000"}, starts="2025-07-01").premium == 65_535
    assert alfa.cancel(ship, "request", "2025-10-01").premium == -234_411  # 201,643.84 + 32,767.50


def test_a_decree_with_no_refund_gives_none_but_a_mistake_is_undone_whole(van, alfa):
    response = alfa.client.post(f"{van.get_absolute_url()}cancel/", {"ground": "request", "starts": "2026-07-01"})
    assert "The decree gives no refund" in response.content.decode()
    assert alfa.cancel(van, "mistake", "2026-01-01").premium == -125_580
    assert not van.charges.filter(state="due").exists()
    assert alfa.insure("gq-2020", VAN, "2025-12-01", plate="AB123C").standing == "valid"
    with pytest.raises(Refused, match="is cancelled"):
        alfa.cancel(van, "request", "2026-07-01")


def renew_due():
    output = io.StringIO()
    call_command("renew_due", stdout=output)
    return output.getvalue()


def test_renew_due_renews_once_those_that_renew_by_themselves(alfa, beta, set_today):
    set_today("2005-02-28")
    due, told, moved = (alfa.insure("ve-2003", LORRY, "2004-03-01", plate=plate) for plate in ("L1", "L2", "L3"))
    alfa.insure("ve-2003", LORRY, "2004-03-02", plate="L4")
    alfa.insure("es-1964", SEAT_600, "2004-03-01", plate="M1")
    with pytest.raises(Refused, match="Notice had to be given by 28 Jan 2005"):
        alfa.act(due, "notice", party="insurer", given_on="2005-01-29")
    alfa.act(told, "notice", party="insurer", given_on="2005-01-28")
    beta.insure("ve-2003", LORRY, "2005-03-01", plate="L3")
    output = renew_due()
    assert f"{due} renewed until 2006-02-28" in output
    assert f"{moved} not renewed: This is already insured" in output
    assert "0 renewed, 1 not renewed" in renew_due()
    assert Movement.objects.get(kind="renewal").premium == 18 * 29_400


def test_renewing_twice_from_one_page_renews_once(van, alfa):
    for _click in range(2):
        alfa.act(van, "renew", ending="2026-12-31")
    assert van.terms.count() == 2


def test_the_renewals_list_and_the_notice_say_the_new_price_and_why(alfa, set_today):
    set_today("2005-02-01")
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    alfa.paid_claim(policy, "2004-04-01")
    page = alfa.read("/renewals/")
    for part in (
        "444,600.00 VEB",
        "582,120.00 VEB",
        "Value of UT: from 24,700 VEB to 29,400 VEB",
        "Surcharge for paid claims: from 0 UT to 1.80 UT",
    ):
        assert part in page
    notice = alfa.act(policy, "renew", ending=policy.until, notice="1")
    assert all(part in alfa.printed(notice) for part in ("582.120,00 VEB", "28 de enero de 2005", "29.400 VEB"))
    assert alfa.act(policy, "renew", ending=policy.until, notice="1") == notice


def test_a_renewal_takes_the_version_then_in_force(alfa, set_today):
    set_today("2041-12-01")
    van = alfa.insure("gq-2020", VAN, "2041-01-01", plate="V1")
    raise_tariff("gq-2020", 10, "2041-03-01")
    assert "Version of the tariff: from 1 to 2" in alfa.read("/renewals/")
    assert alfa.renew(van).premium == 138_138


@pytest.mark.parametrize("page", ["/policies/", "/renewals/", "/claims/", "/quotes/", "/reviews/"])
def test_a_list_runs_no_more_queries_as_it_grows(alfa, set_today, page):
    def queries_after_adding(plates):
        for plate in plates:
            alfa.claim(alfa.insure("ve-2003", LORRY, "2004-03-01", plate=plate, holder_id=plate), "2004-04-01")
            alfa.claim(alfa.insure("pa-2006", {"category": "motor_private"}, "2006-08-01", plate=plate), "2006-09-01")
            alfa.file("gq-2020", VAN, premium="1")
        window = {"since": "2004-01-01", "until": "2030-01-01"} if page == "/renewals/" else {}
        alfa.read(page, **window)
        with CaptureQueriesContext(connection) as queries:
            assert "ALFA-" in alfa.read(page, **window)
        return len(queries)

    assert queries_after_adding(["A"]) == queries_after_adding(["B", "C", "D"])


@pytest.mark.parametrize("text", ["AB 123-c", "h1", "test hol", "HOLDER", "alfa-p2026-000001", "000001"])
def test_a_policy_is_found_however_it_is_asked_for(van, alfa, text):
    other = alfa.insure("gq-2020", VAN, plate="ZZ9", holder_name="Someone", holder_id="S-9")
    page = alfa.read("/policies/", q=text)
    assert van.number in page
    assert other.number not in page


def test_a_fleet_is_issued_in_one_go_and_a_refusal_stops_no_other(van, alfa):
    request = {"tariff": "gq-2020", "category": "2", "risk": {"fuel": "petrol", "power_cv": 12}}
    file_quotes(
        [Proposal(request, insured=Insured(plate=plate), batch="f1") for plate in ("F1", "AB123C", "F2")], alfa.user
    )
    with pytest.raises(Refused, match=r"2 Issued 1 Not yet issued .* already insured"):
        alfa.send("/policies/fleet/f1/", holder_name="Fleet", holder_id="F-1")
    assert sorted(Policy.objects.filter(holder_name="Fleet").values_list("object_label", flat=True)) == ["F1", "F2"]
