"""Today is 15 June 2026, unless a test says otherwise."""

from datetime import date
from decimal import Decimal

import pytest

from common.language import show_money
from policies.models import Charge, Policy
from policies.money.prices import MixedCurrencies, Price
from tests.api.system import HOLDER, VAN_REQUEST
from tests.installation import pdf_text
from tests.office import SEAT_600, VAN, Refused, raise_tariff, words

from .helpers import SHIP, TRAILER, booked, claim, new_version, on, owed, price, refused, staff, undo

BIKE = {"tariff": "es-1964", "category": "3", "risk": {"engine_cc": 125, "province": "madrid"}}


@pytest.fixture
def van(api):
    return api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123")


@pytest.mark.parametrize(("declared", "shown"), [("9000000", "9,000,000 XAF"), ("125580", "125,580 XAF")])
def test_an_earlier_contract_is_never_negative_and_the_inspector_sees_its_figure(api, authority, declared, shown):
    quote = api.post("quotes", **VAN_REQUEST, date="2021-01-01", plate="OLD-1", **HOLDER)
    policy = api.post("policies", quote=quote["number"], earlier_starts="2020-12-31", earlier_premium=declared)
    assert (booked(policy), policy["charges"], "earlier_contract" in policy["flags"]) == (0, [], True)
    assert shown in authority.read("/policies/flagged/", kind="earlier_contract")
    cheaper = {"fuel": "petrol", "power_cv": 2}
    assert booked(api.post(on(policy, "endorsements"), kind="use", starts="2021-02-01", risk=cheaper)) == 0


def test_two_currencies_do_not_add():
    with pytest.raises(MixedCurrencies):
        Price(Decimal(1), currency="XAF") - Price(Decimal(1), currency="EUR")


def test_a_policy_is_not_revised_into_another_currency_without_a_rate(van, api):
    new_version("gq-2020", "2026-07-01", currency="ECO")
    assert "from XAF to ECO" in refused(api, on(van, "endorsements"), kind="revision", starts="2026-07-01")
    renewal = api.post(on(van, "renewal"), ending="2026-12-31")["movements"][-1]
    assert (renewal["currency"], renewal["premium"]) == ("ECO", "125580")


def test_a_version_that_gives_the_rate_is_compared_in_the_terms_own_currency(api):
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="AB-123", fees="500")
    new_version("gq-2020", "2026-07-01", currency="ECO", conversion_rate=Decimal(2))
    revision = api.post(on(van, "endorsements"), kind="revision", starts="2026-07-01")["movements"][-1]
    # 125,580 ECO are 251,160 XAF. The rise is for 184 of 365 days.
    assert (revision["currency"], revision["premium"]) == ("XAF", "63306")
    assert api.post(on(van, "renewal"), ending="2026-12-31")["movements"][-1]["fees"] == "250"


@pytest.mark.parametrize(("rate", "premium"), [(Decimal(4), "780"), (None, None)])
def test_a_pooled_history_converts_the_old_currency_or_leaves_it_out(api, rate, premium):
    request = {"tariff": "pa-2006", "category": "group_life", "risk": staff(100)}
    api.insure(request | {"date": "2025-01-01"}, description="Staff")
    new_version("pa-2006", "2026-01-01", currency="NEW", conversion_rate=rate)
    periods = api.post("history", tariff="pa-2006", category="group_life", date="2026-01-01")["periods"]
    assert [Decimal(each["premium"]) for each in periods] == ([Decimal(premium)] if premium else [])


def test_whatever_is_billed_is_in_the_currencys_smallest_unit(api):
    van = api.insure(VAN_REQUEST, plate="AB-123", fees="0.37", extra_cover="10.5", premium="125580.37")
    assert (van["charges"][0]["total"], van["movements"][0]["extra_cover"]) == ("125591", "11")
    assert api.insure(SHIP, ship_number="S-1", fees="0.37")["movements"][0]["fees"] == "1"
    assert api.insure(BIKE, plate="M-1", fees="0.37")["movements"][0]["fees"] == "0.37"


def test_a_tariff_with_no_rounding_bills_cents(api):
    new_version("pa-2006", "2026-01-01", rounding_unit=None)
    request = {"tariff": "pa-2006", "category": "fidelity", "risk": {"sum_insured": "12345"}}
    assert price(api, request) == Decimal("40.7385")
    assert api.insure(request, description="Cashiers")["charges"][0]["total"] == "40.74"


def test_the_pages_offer_the_agreed_price(alfa):
    policy = alfa.insure("gq-2020", VAN | {"power_cv": "5"}, "2025-07-01", plate="AB-123", premium="150000")
    for page in ("renew/", "endorse/use/", "endorse/object/"):
        assert 'value="150000"' in alfa.client.get(policy.get_absolute_url() + page).text
    assert "150,000 XAF 150,000 XAF" in alfa.read("/renewals/")
    assert alfa.endorse(policy, "use", VAN, starts="2026-06-20").premium == 0
    dearer = {**VAN, "trailer": "on", "change-starts": "2026-06-21", "change-premium": "150000"}
    with pytest.raises(Refused, match=r"to 150,696 XAF.*agreed premium is not lawful"):
        alfa.act(policy, "endorse/use", **dearer)


def test_an_insurer_agrees_a_refund_up_to_pro_rata_where_the_decree_is_silent(van, api):
    api.post(on(van, "charges/1/payment"))
    assert "cancelled policy" in refused(api, on(van, "refund"), amount="100", reason="Scrapped")
    api.post(on(van, "cancellation"), ground="risk_ceased", starts="2026-02-01")
    # 334 of 365 days are left.
    assert "114,914" in refused(api, on(van, "refund"), amount="114915", reason="Scrapped")
    assert "multiple of 1" in refused(api, on(van, "refund"), amount="0.5", reason="Scrapped")
    assert owed(api.post(on(van, "refund"), amount="100000", reason="Scrapped")) == -100_000
    assert "14,914" in refused(api, on(van, "refund"), amount="100000", reason="Again")
    back = api.post(on(van, "reinstatement"), reason="It was repaired")
    assert (booked(back), owed(back)) == (125_580, 0)


def test_no_refund_is_agreed_where_the_decree_sets_it(api):
    ship = api.insure(SHIP | {"date": "2026-01-01"}, ship_number="S-1")
    api.post(on(ship, "cancellation"), ground="request", starts="2026-07-01")
    assert "gives none" in refused(api, on(ship, "refund"), amount="1", reason="Goodwill")


def test_a_charge_takes_part_payments_and_the_rest_is_in_arrears_until_it_is_written_off(van, api, alfa, beta):
    receipt = api.post(on(van, "charges/1/payment"), amount="25580")
    assert all(part in pdf_text(api.get(receipt["pdf"])) for part in ("25.580 XAF", "Pendiente de pago 100.000 XAF"))
    assert "100,000" in refused(api, on(van, "charges/1/payment"), amount="100001")
    assert f"{van['number']} Test Holder AB-123 1 Jan 2026 100,000 XAF" in alfa.read("/policies/arrears/")
    assert van["number"] not in beta.read("/policies/arrears/")
    assert len(api.get("policies?in_arrears=true")["items"]) == 1
    written_off = api.post(on(van, "charges/1/write-off"), reason="Gone abroad")
    assert (written_off["charges"][0]["state"], booked(written_off)) == ("written_off", 125_580)
    assert "Nothing is in arrears" in alfa.read("/policies/arrears/")
    assert owed(api.post(on(van, "charges/1/payment/reversal"), reason="Back again")) == 100_000
    assert owed(api.post(on(van, "charges/1/payment/reversal"), reason="It bounced", payment=1)) == 125_580


def test_the_parts_of_a_payment_add_up_to_its_levy_and_commission(api):
    bike = api.insure(BIKE, plate="M-1", commission_percent="7", fees="25")
    for amount in ("333.33", "0.01", None):
        api.post(on(bike, "charges/1/payment"), amount=amount)
    charge = Charge.objects.get()
    assert (charge.state, Price.total_of(charge.payments.all())) == ("paid", Price.of(charge))


def test_a_part_payment_sent_twice_from_one_page_is_recorded_once(alfa):
    policy = alfa.insure("gq-2020", VAN, plate="AB-123")
    part = {"paid_on": "2026-06-15", "amount": "1000", "seen": 0}
    alfa.act(policy, f"pay/{policy.charges.get().pk}", **part)
    with pytest.raises(Refused, match="since you opened this page"):
        alfa.act(policy, f"pay/{policy.charges.get().pk}", **part)


def test_a_refund_that_is_due_is_not_in_arrears_and_what_was_written_off_is_not_paid_out(api, alfa):
    ship = api.insure(SHIP | {"date": "2026-01-01"}, ship_number="S-1")
    api.post(on(ship, "charges/1/payment"), amount="100000")
    api.post(on(ship, "charges/1/write-off"), reason="Bankrupt")
    cancelled = api.post(on(ship, "cancellation"), ground="request", starts="2026-07-01")
    assert (owed(cancelled), cancelled["charges"][-1]["state"], cancelled["charges"][-1]["total"]) == (
        0,
        "written_off",
        "296713",
    )
    van = api.insure(VAN_REQUEST | {"date": "2026-01-01", "risk": TRAILER}, plate="AB-123")
    api.post(on(van, "endorsements"), kind="use", starts="2026-01-01", risk=VAN_REQUEST["risk"])
    assert "125,580 XAF" in alfa.read("/policies/arrears/")


def test_undoing_a_change_that_was_paid_owes_the_holder_that_money(van, api):
    api.post(on(van, "charges/1/payment"))
    changed = api.post(on(van, "endorsements"), kind="use", starts="2026-12-01", risk=TRAILER)
    api.post(on(van, "charges/2/payment"))
    assert owed(undo(api, changed)) == -2_133


@pytest.mark.parametrize(
    ("facts", "premium"),
    [({"cause": "force_majeure", "evidence": "A storm report"}, 1_200_000), ({"cause": "at_fault"}, 1_600_000)],
)
def test_one_more_claim_in_a_short_term_never_lowers_the_price(api, facts, premium):
    first = api.insure(SHIP | {"date": "2025-01-01"}, ship_number="S-1")
    for day in ("2025-02-02", "2025-03-03", "2025-04-04"):
        claim(api, first, day)
    month = api.insure(SHIP | {"date": "2026-01-01"}, ship_number="S-1")
    api.post(on(month, "cancellation"), ground="request", starts="2026-02-01")
    assert price(api, SHIP, date="2026-02-01", holder_id="H-1", ship_number="S-1") == 1_200_000
    claim(api, month, "2026-01-15", **facts)
    assert price(api, SHIP, date="2026-02-01", holder_id="H-1", ship_number="S-1") == premium


def test_a_credit_for_later_months_or_another_term_hides_no_arrears(van, api, alfa):
    request = {"tariff": "pa-2006", "category": "group_life", "date": "2026-04-01", "risk": staff(100)}
    group = api.insure(request, description="Staff")
    api.post(on(group, "endorsements"), kind="use", starts="2026-07-01", risk=staff(50))
    api.post(on(van, "renewal"), ending="2026-12-31")
    api.post(on(van, "endorsements"), kind="use", starts="2027-01-01", risk={"fuel": "petrol", "power_cv": 2})
    api.post(on(van, "endorsements"), kind="owner", starts="2026-06-01", holder_name="Buyer", holder_id="B-2")
    listed = alfa.read("/policies/arrears/")
    assert listed.count("260.00 PAB") == 3 and "Test Holder AB-123 1 Jan 2026 125,580 XAF" in listed
    assert api.post(on(group, "cancellation"), ground="unpaid", starts="2026-06-15")["cancelled"]


def test_a_debt_that_was_written_off_stays_so_through_a_cancellation_and_its_reversal(api):
    ship = api.insure(SHIP | {"date": "2026-03-01"}, ship_number="S-1")
    api.post(on(ship, "charges/1/write-off"), reason="Bankrupt")
    ship = api.post(on(ship, "cancellation"), ground="risk_ceased", starts="2026-09-01")
    for premium in (800_000, 403_288, 800_000):
        ship = undo(api, ship)
        assert (booked(ship), owed(ship)) == (premium, 0)


@pytest.mark.parametrize("back", [{"holder_id": "H-1"}, {"holder_id": "B-3", "owner_name": "Seller", "owner_id": "h1"}])
def test_a_sale_in_name_only_is_flagged_and_a_flag_shows_the_money_of_every_term(api, authority, back):
    ship = api.insure(SHIP | {"date": "2025-07-01"}, ship_number="S-1")
    claim(api, ship, "2026-02-02")
    api.post(on(ship, "renewal"), ending="2026-06-30")
    sold = api.post(on(ship, "endorsements"), kind="owner", starts="2026-06-10", holder_name="Buyer", holder_id="B-2")
    assert "−120,000 CVE" in authority.read("/policies/flagged/", kind="backdated_change")
    again = api.post(on(ship, "endorsements"), kind="owner", starts="2026-07-02", holder_name="Back", **back)
    assert ("sold_back" in sold["flags"], "sold_back" in again["flags"]) == (False, True)


def test_a_cancellation_in_the_future_shows_the_debt_that_is_left_and_keeps_its_day(alfa):
    car = alfa.insure("es-1964", SEAT_600, "2026-06-01", plate="M-1")
    preview = words(
        alfa.client.post(f"{car.get_absolute_url()}cancel/", {"ground": "risk_ceased", "starts": "2027-03-01"})
    )
    assert not Policy.objects.get().cancelled
    alfa.cancel(car, "risk_ceased", "2027-03-01")
    debt = car.charges.get(state="due")
    assert (debt.due_on, debt.unpaid > 0) == (date(2026, 6, 1), True)
    assert f"Owed by the holder: {show_money(debt.unpaid, 'ESP')}".replace("\xa0", " ") in preview
    assert "and is in force until then" in alfa.read(car)


def test_a_refund_is_not_paid_without_a_word_on_the_holders_debt(alfa):
    van = alfa.insure("gq-2020", VAN, "2026-06-01", plate="AB-123")
    refund = alfa.endorse(van, "use", VAN | {"power_cv": "2"}, starts="2026-06-15").charges.get()
    assert "The holder still owes 125,580 XAF" in alfa.read(f"{van.get_absolute_url()}pay/{refund.pk}/")
    shown = words(alfa.effect(f"{van.get_absolute_url()}undo/2/"))
    assert "Fiscal power: 2 CV" in shown and "Fiscal power: 12 CV" in shown


def test_a_renewal_bills_no_price_that_its_page_did_not_show(alfa):
    van = alfa.insure("gq-2020", VAN, "2025-07-01", plate="AB-123")
    url = f"{van.get_absolute_url()}renew/"
    sent = {"ending": van.until.isoformat(), "priced": alfa.client.get(url).context["priced"]}
    raise_tariff("gq-2020", 10, "2026-06-16")
    page = alfa.client.post(url, sent)
    assert "nothing was renewed" in words(page) and van.terms.count() == 1
    for _click in range(2):
        assert alfa.client.post(url, sent | {"priced": page.context["priced"]}).status_code == 302
    assert van.terms.count() == 2
