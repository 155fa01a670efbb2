"""A gross loss is worked down to a payment, by Panama's terms."""

from decimal import Decimal

import pytest

from policies.models import Claim, Policy
from tests.api.system import refusal
from tests.office import Refused
from tests.policies.stories.helpers import refused

from .helpers import Accident, insure

HULL = {"sum_insured": 100_000, "age_years": 5, "material": "steel"}


def car(api, own_damage="full"):
    return insure(api, "pa-2006", "motor_private", own_damage=own_damage, vehicle_value=20_000, age_years=1)


def test_the_deductible_is_taken_once_in_a_claim(api):
    policy = insure(api, "pa-2006", "electronic", sum_insured=50_000)
    accident = Accident(api, policy)
    assert accident.settle(300) == {"loss": 300, "deductible": -300}
    assert accident.settle(1000) == {"loss": 1000, "deductible": -200}
    assert accident.settle(1000) == {"loss": 1000, "deductible": 0}
    assert Accident(api, policy).settle(1000) == {"loss": 1000, "deductible": -500}


def test_a_hull_pays_four_fifths_after_its_deductible_and_its_liability_on_top(api):
    accident = Accident(api, insure(api, "pa-2006", "hull", **HULL))
    assert accident.settle(10_000) == {"loss": 10_000, "deductible": -3000, "coinsurance": -1400}
    assert accident.settle(150_000, to="Victim") == {"loss": 150_000, "limit": -50_000}


def test_damage_of_three_fifths_is_a_total_loss_less_depreciation(api):
    below = Accident(api, car(api), "2026-03-15").settle("11999.99", cover="collision")
    assert below == {"loss": Decimal("11999.99"), "deductible": -400}
    # 73 days are a fifth of a year, at 15% of 20,000.
    total = {"loss": 12_000, "total_loss": 8000, "depreciation": -600, "deductible": -200}
    assert Accident(api, car(api), "2026-03-15").settle(12_000, cover="comprehensive") == total
    accident = Accident(api, car(api), "2026-03-15")
    assert "at most 15" in accident.refusal(to=None, loss="12000", cover="collision", depreciation_percent="16")
    assert accident.settle(12_000, cover="collision", depreciation_percent="5")["depreciation"] == -200


def test_own_damage_goes_to_the_holder_and_only_where_it_was_bought(api):
    not_bought = Accident(api, insure(api, "pa-2006", "motor_private"))
    assert "no such cover" in not_bought.refusal(100, cover="collision")
    unnamed = api.call("POST", f"{not_bought.path}/payments", not_bought.body("property", None, amount="100"))
    assert refusal(unnamed) == (422, "invalid", "third_party")
    assert "only to: Policyholder" in Accident(api, car(api)).refusal(100, to="Victim:third_party", cover="collision")
    assert "only a total loss" in Accident(api, car(api, "total_loss")).refusal(to=None, loss="11999.99")


def test_the_fidelity_deductible_is_a_share_of_that_employees_sum(api):
    accident = Accident(api, insure(api, "pa-2006", "fidelity", sum_insured=100_000))
    assert "Sum insured of that employee" in accident.refusal(to=None, loss="3000")
    assert accident.settle(3000, deductible_basis="10000") == {"loss": 3000, "deductible": -500}


def test_the_apis_amount_is_still_the_net_payment(api):
    accident = Accident(api, insure(api, "pa-2006", "hull", **HULL))
    assert Decimal(accident.pay(10_000, to=None)["paid"]) == 10_000


def test_a_payment_that_a_later_one_allowed_for_is_undone_after_it(api):
    accident = Accident(api, insure(api, "pa-2006", "electronic", sum_insured=50_000))
    accident.settle(1000)
    accident.settle(1000)
    refused(api, f"{accident.path}/events/2/reversal", reason="A slip")
    for event in (3, 2):
        api.post(f"{accident.path}/events/{event}/reversal", reason="A slip")
    assert accident.settle(1000) == {"loss": 1000, "deductible": -500}


def test_the_page_shows_the_working_with_its_articles_before_it_pays(api, alfa):
    claim = alfa.claim(Policy.objects.get(number=insure(api, "pa-2006", "hull", **HULL)["number"]), "2026-02-01")
    with pytest.raises(Refused, match="Deductible"):
        alfa.on_claim(claim, "payment", damage="property", amount="10000", day="2026-02-01")
    assert Claim.objects.get().paid == 0
    shown = alfa.settle(claim, "10000", damage="property")
    assert all(words in shown for words in ("Art. 1, Casco marítimo", "3,000.00", "80%", "5,600.00"))
    assert claim.paid == 5600
    assert "Coinsurance" in alfa.read(claim)
