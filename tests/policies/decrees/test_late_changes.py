"""Limits hold whatever is undone, restored, respelt or changed from a past day."""

import io
from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfReader

from policies.models import Policy
from tariffs.checks.report import check_version
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed
from tests.api.system import LORRY_REQUEST
from tests.office import LORRY
from tests.policies.stories.helpers import claim, on, undo

from .helpers import Accident, insure

FULL = {"own_damage": "full", "vehicle_value": 20_000, "age_years": 1}
DAY = "2026-03-15"


def car(api, **risk):
    return insure(api, "pa-2006", "motor_private", **risk)


def change_use(api, policy, **risk):
    change = {"kind": "use", "starts": "2026-01-01", "category": "motor_private", "risk": risk}
    return api.post(on(policy, "endorsements"), **change)


def flags(api, accident):
    return set(api.get(accident.path)["flags"])


@pytest.fixture
def new_car(api, set_today):
    set_today("2026-01-01")
    policy = car(api, **FULL)
    set_today("2026-06-15")
    return policy


def restore(api, accident):
    void = len(api.get(accident.path)["events"])
    return api.call("POST", f"{accident.path}/events/{void}/reversal", {"reason": "It was right"})


def test_a_void_claim_does_not_come_back_over_a_limit_that_another_has_used(api):
    policy = insure(api, "pa-2006", "group_life", people=1, sum_insured=10_000, occupation="ordinary", covers=["life"])
    first, second = Accident(api, policy), Accident(api, policy)
    first.pay(10_000, "bodily")
    api.post(f"{first.path}/void", reason="A slip")
    second.pay(10_000, "bodily")
    assert "used the same limit" in restore(api, first).json()["message"]
    api.post(f"{second.path}/void", reason="A slip")
    assert restore(api, first).json()["paid"] == "10000.00"


def test_an_undone_endorsement_pays_the_holder_nothing(api):
    policy = car(api)
    undo(api, change_use(api, policy, **FULL))
    accident = Accident(api, policy, DAY)
    assert "no such cover" in accident.refusal(100, cover="collision")


def test_cover_cancelled_from_a_past_day_pays_victims_and_not_the_holder(api, new_car):
    api.post(on(new_car, "cancellation"), ground="request", starts="2026-02-01")
    accident = Accident(api, new_car, DAY)
    assert "only to victims" in accident.refusal(to=None, loss="1000", cover="collision")
    accident.pay(1000)


def test_a_change_from_before_the_accident_flags_the_claim(api, new_car):
    accident = Accident(api, new_car, DAY)
    accident.settle(5000, cover="collision")
    assert flags(api, accident) == set()
    raised = change_use(api, new_car, **FULL | {"vehicle_value": 50_000})
    assert flags(api, accident) == {"backdated"}
    accident.settle(24_000, cover="collision")
    undo(api, raised)
    assert flags(api, accident) == {"overpaid"}


def test_two_accidents_of_one_day_are_told_apart_by_their_hour(api, new_car):
    numbers = [claim(api, new_car, DAY, occurred_at=hour)["number"] for hour in ("08:00", "18:00", "08:00")]
    assert numbers[0] == numbers[2] != numbers[1]


def test_a_car_is_a_total_loss_once(api, new_car):
    accident, earlier = Accident(api, new_car, DAY), Accident(api, new_car, "2026-02-01")
    accident.settle(13_000, cover="collision")
    for other, loss in ((accident, 5000), (Accident(api, new_car, "2026-04-01"), 100), (earlier, 13_000)):
        assert "already been paid as a total loss" in other.refusal(to=None, loss=str(loss), cover="collision")
    earlier.settle(1000, cover="collision")
    api.post(f"{accident.path}/void", reason="A slip")
    Accident(api, new_car, DAY).settle(13_000, cover="collision")
    assert "total loss" in restore(api, accident).json()["message"]


def test_a_net_payment_counts_towards_a_total_loss(api, new_car):
    accident = Accident(api, new_car, DAY)
    accident.pay(5000, to=None, cover="collision")
    accident.settle(13_000, cover="collision")
    assert Decimal(api.get(accident.path)["paid"]) == 20_000 - 600 - 400


@pytest.mark.parametrize(
    ("again", "is_the_same"),
    [
        ({"name": "ANA RUÍZ"}, True),
        ({"name": "A. Ruiz", "identity": "08-123-456"}, True),
        ({"name": "Ana Ruiz", "identity": "4-777-1"}, False),
    ],
)
def test_a_person_who_is_added_again_has_the_same_limit(api, again, is_the_same):
    path = Accident(api, car(api)).path
    for party in ({"name": "Ana Ruiz", "identity": "8-123-456"}, again):
        api.post(f"{path}/third-parties", **party)
    api.post(f"{path}/payments", third_party=1, damage="bodily", amount="10000")
    second = api.call("POST", f"{path}/payments", {"third_party": 2, "damage": "bodily", "amount": "1"})
    assert (second.status_code == 409) == is_the_same


@pytest.mark.parametrize(
    "facts",
    [{"joint_declaration_on": "2004-06-02"}, {"cause": "theft", "evidence": "A report"}, {"shared_fault": True}],
)
def test_a_fact_that_would_have_barred_a_payment_is_recorded_and_flagged(api, facts):
    tractor = LORRY_REQUEST | {"date": "2004-03-01", "risk": {"body": "tractor_unit"}}
    accident = Accident(api, api.insure(tractor, plate="T-1"), "2004-06-01")
    accident.pay(1_000_000, basis="agreement")
    assert "overpaid" not in flags(api, accident)
    assert "overpaid" in api.call("PATCH", accident.path, facts).json()["flags"]
    assert "overpaid" not in api.post(f"{accident.path}/events/3/reversal", reason="Paid back")["flags"]


def test_a_correction_keeps_the_required_particulars_that_it_does_not_name(api, alfa):
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L-1")
    corrected = api.post(f"policies/{policy}/endorsements", kind="correction", particulars={"payment_place": "Maracay"})
    assert (corrected["missing"], corrected["particulars"]["payment_method"]) == ({}, "Cash")


def with_hull(**figures):
    draft = amend(TariffVersion.objects.get(decree__code="pa-2006"), date(2025, 1, 1), "A change", None)
    draft.coverage_set.filter(code="hull").update(**figures)
    return draft


@pytest.mark.parametrize("figures", [{"coinsurance": "150"}, {"deductible": "-500"}])
def test_an_impossible_figure_blocks_publishing(figures):
    assert ["cannot be negative" in each.text for each in check_version(with_hull(**figures)).errors] == [True]


def test_a_covers_own_figure_is_printed_and_one_that_comes_out_impossible_pays_nothing(api, alfa):
    publish_unreviewed(with_hull(accident_limit="sum_insured * 2", coinsurance="coinsurance_percent * 2"))
    policy = insure(api, "pa-2006", "hull", sum_insured=40_000, age_years=5, material="steel")
    assert "80,000.00 PAB" in alfa.printed(Policy.objects.get().documents.get(kind="certificate"))
    assert "cannot be right" in Accident(api, policy).refusal(to=None, loss="10000")


def test_a_paid_claim_is_not_moved_to_a_day_with_a_lower_limit(api, new_car):
    api.post(
        on(new_car, "endorsements"),
        kind="use",
        starts="2026-03-01",
        category="motor_private",
        risk=FULL | {"vehicle_value": 50_000},
    )
    accident = Accident(api, new_car, DAY)
    accident.pay(25_000, to=None, cover="collision")
    moved = api.call("PATCH", accident.path, {"occurred_on": "2026-02-01"}).json()
    assert (moved["field"], "would not have paid" in moved["message"]) == ("occurred_on", True)


def test_the_longest_list_of_covers_and_each_form_fit_one_page(api, alfa):
    def pages(number):
        return len(PdfReader(io.BytesIO(alfa.pdf(f"/documents/{number}.pdf"))).pages)

    insure(api, "pa-2006", "group_life", people=9, sum_insured=10_000, occupation="ordinary", cancer=True)
    certificate = Policy.objects.get().documents.get(kind="certificate")
    lorry = api.get(f"policies/{alfa.insure('ve-2003', LORRY, '2004-03-01', plate='L-1')}")
    accident = Accident(api, lorry, "2004-06-01")
    accident.body("property", "The Other Driver")
    forms = [api.post(f"{accident.path}/{form}")["number"] for form in ("form", "joint-form")]
    assert [pages(number) for number in (certificate, *forms)] == [1, 1, 1]
