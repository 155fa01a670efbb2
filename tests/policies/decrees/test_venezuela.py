from decimal import Decimal

import pytest

from policies.models import Policy
from quotes.models import Review
from tests.api.system import LORRY_REQUEST
from tests.office import LORRY, SCHEDULE, Office, Refused
from tests.policies.stories.helpers import booked, claim, on, price, refused

from .helpers import Accident

FIRST_YEAR = LORRY_REQUEST | {"date": "2004-03-01"}
NEXT_YEAR = LORRY_REQUEST | {"date": "2005-03-01"}


@pytest.fixture
def lorry(api, set_today):
    set_today("2004-03-01")
    policy = api.insure(FIRST_YEAR, plate="L-1")
    set_today("2005-01-10")
    return policy


def test_the_history_is_the_owners_whoever_holds_the_policy(api, other_api):
    policy = api.insure(FIRST_YEAR, plate="L-1", holder_id="BANK-1", owner_name="An Owner", owner_id="O-1")
    claim(api, policy, "2004-06-01", paid="100", notified_on="2004-06-01")
    assert price(other_api, NEXT_YEAR, plate="L-1", holder_id="O-1") == Decimal("19.8")
    assert price(other_api, NEXT_YEAR, plate="L-1", holder_id="BANK-2", owner_id="O-1") == Decimal("19.8")
    assert price(other_api, NEXT_YEAR, plate="L-1", holder_id="BANK-1", owner_id="O-2") == 18


def test_a_claim_belongs_to_the_period_in_which_it_was_presented(api, lorry, set_today):
    set_today("2005-02-28")
    policy = api.post(on(lorry, "renewal"), ending="2005-02-28")
    set_today("2005-03-10")
    claim(api, policy, "2005-02-27", paid="100", notified_on="2005-03-10")
    set_today("2006-02-28")
    assert Decimal(api.post(on(policy, "renewal/check"))["price"]["premium"]) == Decimal("19.8") * 33_600


def test_notice_in_time_undoes_an_early_renewal(api, lorry, set_today):
    api.post(on(lorry, "renewal"), ending="2005-02-28")
    set_today("2005-01-28")
    stopped = api.post(on(lorry, "notice"), party="holder")
    assert (stopped["until"], booked(stopped)) == ("2005-02-28", booked(lorry))


def test_late_notice_leaves_an_early_renewal_standing(api, lorry, set_today):
    api.post(on(lorry, "renewal"), ending="2005-02-28")
    set_today("2006-01-29")
    assert "had to be given by" in refused(api, on(lorry, "notice"), party="holder")


def test_a_high_claims_vehicle_stays_covered_while_its_price_is_referred(api, lorry, authority, set_today):
    for month in range(4, 10):
        claim(api, lorry, f"2004-0{month}-01", paid="100")
    set_today("2005-02-28")
    renewed = api.post(on(lorry, "renewal"), ending="2005-02-28")
    assert (renewed["until"], "provisional" in renewed["flags"]) == ("2006-02-28", True)
    assert booked(renewed) - booked(lorry) == 27 * 29_400
    set_today("2005-03-20")
    Accident(api, renewed, "2005-03-15").pay(100)
    authority.send(
        f"/reviews/{Review.objects.get().quote}/inspect/", step="authorised", premium="40", text="Six claims"
    )
    decided = api.get(on(lorry))
    assert (booked(decided) - booked(lorry), "provisional" in decided["flags"]) == (40 * 29_400, False)


def test_a_proved_theft_stops_payment_by_itself(api, lorry):
    assert "stolen" in Accident(api, lorry, "2004-06-01", cause="theft", evidence="Police report 1").refusal(100)
    Accident(api, lorry, "2004-07-01", cause="theft").pay(100)


@pytest.mark.parametrize(("told", "late"), [("2004-06-29", False), ("2004-06-30", True)])
def test_a_theft_is_reported_without_an_accident(api, alfa, lorry, told, late):
    theft = {"stolen_on": "2004-06-18", "known_on": "2004-06-21", "report": "Police report 1"}
    policy = api.post(on(lorry, "theft"), **theft, notified_on=told)
    assert Policy.objects.get().movements.get(kind="theft").details["late"] == late
    assert (policy["until"], api.get("claims")["items"]) == ("2005-02-28", [])
    assert "Police report 1" in alfa.read(Policy.objects.get())


def test_an_accident_notified_after_the_risk_ceased_takes_the_refund_back(api, lorry):
    assert booked(api.post(on(lorry, "cancellation"), ground="risk_ceased", starts="2005-01-10")) < booked(lorry)
    claim(api, lorry, "2004-12-01")
    assert booked(api.get(on(lorry))) == booked(lorry)


def test_the_page_asks_for_a_payments_basis_and_the_api_flags_its_lack(api, alfa, lorry):
    accident = Accident(api, lorry, "2004-06-01")
    assert "incomplete" not in accident.pay(100, basis="agreement")["flags"]
    assert "judgment" in accident.refusal(100, basis="judgment")
    assert "incomplete" in accident.pay(100)["flags"]
    with pytest.raises(Refused, match=r"Basis.*required"):
        alfa.pay_claim(alfa.claim(Policy.objects.get(), "2004-07-01"), "100", basis="")


def test_the_page_requires_the_schedules_items_and_the_api_flags_their_lack(api, alfa, lorry):
    quote = alfa.file("ve-2003", LORRY, "2005-01-10")
    for name in SCHEDULE:
        with pytest.raises(Refused, match="required"):
            alfa.issue(quote, plate="L-2", **{name: ""})
    assert lorry["flags"] == ["incomplete"]
    particulars = {name.removeprefix("particular-"): value for name, value in SCHEDULE.items() if "-" in name}
    assert set(lorry["missing"]) == {"holder_address", *(f"particulars.{name}" for name in particulars)}
    api.post(on(lorry, "endorsements"), kind="correction", holder_address="1 Test Street", particulars=particulars)
    assert api.get(on(lorry))["flags"] == []


def test_the_cuadro_poliza_has_every_item_that_its_clause_lists(alfa, manager, set_today):
    set_today("2004-03-01")
    boss = Office(manager)
    form = boss.client.get("/team/letterhead/").context["form"]
    boss.send("/team/letterhead/", **{name: f"Our {name}" for name in form.fields})
    policy = alfa.insure("ve-2003", LORRY, plate="L-1", owner_name="An Owner", owner_id="O-1")
    printed = alfa.printed(policy.documents.get(kind="schedule"))
    items = [
        *("Cuadro Póliza", policy.number, "Test Holder", "H-1", "An Owner", "O-1", "L-1"),
        *(f"Our {name}" for name in form.fields if name != "claims_contact"),
        *SCHEDULE.values(),
        *("444.600,00", "10.670.400,00", "18.006.300,00", "24:00"),
    ]
    assert [item for item in items if item not in printed] == []
    receipt = alfa.printed(alfa.pay(policy.charges.get(), "2004-03-01"))
    assert "Recibo de Prima" in receipt
    assert receipt.index(manager.employer.name) < receipt.index("Recibo de Prima")


def test_a_new_owners_policy_keeps_nothing_of_the_last_ones(alfa, set_today):
    set_today("2004-03-01")
    policy = alfa.insure(
        "ve-2003", LORRY, plate="L-1", holder_phone="0212 555 0199", owner_name="An Owner", owner_id="O-1"
    )
    set_today("2004-06-01")
    buyer = {"holder_name": "A Buyer", "holder_id": "B-1", **dict.fromkeys(SCHEDULE, "The buyer's own")}
    alfa.endorse(policy, "owner", starts="2004-06-01", **buyer)
    printed = alfa.printed(policy.documents.filter(kind="schedule").latest("pk"))
    assert "A Buyer" in printed
    assert [old for old in ("Test Holder", "An Owner", "0199", *SCHEDULE.values()) if old in printed] == []


def test_the_cover_note_claim_form_and_joint_declaration_are_printed_filled_in(api, alfa, lorry):
    def printed(path):
        return alfa.printed(f"/documents/{api.post(path)['number']}.pdf")

    note = printed(on(lorry, "cover-note"))
    assert all(words in note for words in ("Nota de Cobertura Provisional", "L-1", lorry["number"]))
    accident = Accident(api, lorry, "2004-06-01")
    accident.body("property", "The Other Driver")
    form, joint = printed(f"{accident.path}/form"), printed(f"{accident.path}/joint-form")
    for title, text in (("Declaración de Siniestro", form), ("Declaración Conjunta", joint)):
        assert all(words in text for words in (title, accident.record["number"], "L-1", "The Other Driver"))
    assert "864.500,00" in joint
    assert "barred" in refused(api, f"{Accident(api, lorry, '2004-07-01', injuries=True).path}/joint-form")
