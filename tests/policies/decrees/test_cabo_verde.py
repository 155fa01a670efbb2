from decimal import Decimal

import pytest

from tests.api.system import HOLDER
from tests.policies.stories.helpers import SHIP, claim, on

from .helpers import Accident


def renewed(api, policy, set_today):
    set_today(policy["until"])
    return api.post(on(policy, "renewal"), ending=policy["until"])


def premiums(policy):
    return [Decimal(movement["premium"]) for movement in policy["movements"]]


@pytest.mark.parametrize(
    ("premium", "verdict"), [("800000", "compliant"), ("810000", "between"), ("816000", "compliant")]
)
def test_the_instalment_loading_is_charged_whole_or_not_at_all(api, premium, verdict):
    request = SHIP | {"risk": SHIP["risk"] | {"instalments": 2}}
    quote = api.post("quotes", **request, premium=premium)
    issued = api.call("POST", "policies", {"quote": quote["number"], "ship_number": "S-1", **HOLDER})
    assert (quote["verdict"], issued.status_code) == (verdict, 201 if verdict == "compliant" else 409)


def test_a_fraud_keeps_the_loading_that_its_year_was_sold_with(api, set_today):
    policy = api.insure(SHIP | {"date": "2023-01-01"}, ship_number="S-1")
    for day in ("2023-03-01", "2023-04-01"):
        claim(api, policy, day)
    policy = renewed(api, policy, set_today)
    set_today("2024-06-01")
    claim(api, policy, "2024-05-01", cause="fraud", evidence="The surveyor's report")
    policy = renewed(api, renewed(api, policy, set_today), set_today)
    assert premiums(policy) == [800_000, 1_040_000, 2_640_000, 800_000]


def test_a_fraud_proved_in_a_later_year_counts_in_the_year_of_its_proof(api, set_today):
    set_today("2023-06-01")
    policy = api.insure(SHIP | {"date": "2023-01-01"}, ship_number="S-1")
    found = claim(api, policy, "2023-03-01", cause="force_majeure", evidence="A storm report")
    policy = renewed(api, policy, set_today)
    set_today("2024-06-01")
    api.call("PATCH", f"claims/{found['number']}", {"cause": "fraud", "evidence": "The report was forged"})
    policy = renewed(api, renewed(api, policy, set_today), set_today)
    assert premiums(policy) == [800_000, 800_000, 2_400_000, 800_000]


def test_a_cargo_only_policy_pays_no_injury(api):
    assert "does not cover" in Accident(api, api.insure(SHIP, ship_number="S-1")).refusal(1, "bodily")


def test_no_premium_fee_or_commission_has_a_fraction_of_an_escudo(api):
    policy = api.insure(SHIP, ship_number="S-1", fees="100.2", commission_percent="1.0001")
    (movement,) = policy["movements"]
    assert (movement["fees"], movement["commission"]) == ("101", "8001")
    assert api.post("quotes/check", **SHIP, premium="800000.4")["verdict"] != "compliant"
