from datetime import date
from decimal import Decimal

import pytest

from policies.models import Policy
from tests.api.system import refusal
from tests.office import Refused
from tests.policies.laws.recipes import CAR, CODE, COEFFICIENT, amounts, publish, recipe

SEVERAL_YEARS = "Several years at a discount"


def test_three_years_are_certified_renewed_and_refunded_as_one_term(years, alfa, set_today):
    publish(recipe(SEVERAL_YEARS))
    policy = years.insure(risk={"age": "0", "cover-length": "36m"})
    assert (policy.until, policy.movements.get().premium) == (date(2032, 12, 31), 2700)
    assert "31 de diciembre de 2032" in alfa.printed(policy.documents.get(kind="certificate"))
    assert (years.renew(policy), policy.until) == (2781, date(2035, 12, 31))
    set_today("2035-01-01")
    assert alfa.cancel(policy, "request", "2035-01-01").premium == -927


def test_a_renewal_may_be_for_another_length_and_falls_back_when_its_own_is_no_longer_allowed(years, alfa, set_today):
    publish(recipe(SEVERAL_YEARS))
    policy = years.insure(risk={"age": "0"})
    assert years.renew(policy, category="car", age="1", **{"cover-length": "24m"}) == Decimal("1919")
    publish(recipe(SEVERAL_YEARS).replace("1, 2 or 3 years", "1 or 3 years"), since="2033-01-01")
    set_today("2032-12-31")
    assert "Length of cover: from 2 years to 1 year." in alfa.read(f"{policy.get_absolute_url()}renew/")
    assert (years.renew(policy), policy.until) == (1030, date(2033, 12, 31))


def test_a_length_that_is_not_listed_is_refused_with_the_nearest_that_is(years):
    publish(recipe(SEVERAL_YEARS))
    with pytest.raises(Refused, match=r"1 year, 2 years, 3 years\. The nearest last day that fits is 31 Dec 2031"):
        years.insure(risk={"age": "0", "until": "2032-01-01"})


def test_half_years_renew_and_the_age_grows_once_a_year(years):
    publish(recipe("Half-yearly cover"))
    policy = years.insure(risk={"age": "0", "cover-length": "6m"})
    assert years.renewals(policy, 4) == amounts(550, "555.5", "555.5", 561)
    assert policy.until == date(2032, 6, 30)


def test_formulas_follow_the_calendar_from_renewal_to_renewal(years):
    publish(recipe("By the calendar"))
    policy = years.insure("2030-08-01", {"built": "2021"})
    assert [policy.movements.get().premium, *years.renewals(policy, 2)] == [1000, 1200, 1260]
    short = years.insure("2032-01-01", {"built": "2021", "until": "2032-04-09"}, plate="CD5678")
    assert (short.movements.get().premium, short.renewable) == (Decimal("327.87"), False)
    shown = years.office.read(short.latest_cover().quote)
    assert "1,200 × ≈0.2732" in shown and "-872.13" in shown.replace("−", "-") and "872.131" not in shown


def test_the_statutory_premium_and_the_total_stand_beside_an_agreed_premium_each_year(years, api, set_today):
    publish(recipe("A statutory premium that insurers may adjust"))
    rated = api.post("rate", tariff=CODE, date="2030-01-01", **CAR)
    assert amounts(rated["statutory"], rated["total"]) == [1000, 867]
    policy = years.insure(premium="1100")
    years.renew(policy, premium="1100")
    shown = years.office.read(policy.latest_cover().quote)
    assert "before any permitted adjustment: 1,000.00 XTS" in shown and "1,122.00 XTS" in shown


def test_each_year_of_a_long_term_is_a_period_of_the_history(years):
    text = recipe(COEFFICIENT).replace("base: 1000", "base: 1000 * years")
    publish("categories: {car: {label: Cars, terms: up to 3 years}}\n", text)
    policy = years.insure(risk={"until": "2032-12-31"})
    years.claim(policy, "2031-06-01")
    # 0.95, then 1.18, then 1.12.
    assert years.renew(policy) == 3360


def test_a_monthly_premium_over_two_years_is_billed_and_released_by_the_month(years, alfa, set_today):
    publish("categories: {car: {label: Cars, period: month, terms: 2 years}}\nsteps: {basic: {base: 10}}")
    policy = years.insure()
    assert [charge.total for charge in policy.charges.all()] == [10] * 24
    set_today("2030-06-15")
    assert alfa.cancel(policy, "request", "2030-06-15").premium == -180


ASKS_FUEL = """
factors:
  fuel: {kind: choice, label: Fuel, choices: {petrol: Petrol, gas: Gas}}
  power: {kind: whole, label: Power, unit: CV}
  seats: {kind: whole, label: Seats}
steps:
  basic: {base: 100 * seats + power}
"""
ASKS_USE = """
factors:
  power: {kind: whole, label: Power, unit: kW}
  seats: {kind: whole, label: Seats}
  use: {kind: choice, label: Use, choices: {private: Private, hire: Hire}}
  towing: {kind: yes_no, label: Towing}
steps:
  basic: {base: 100 * seats + power}
  hire: {surcharge: 50, when: use = "hire"}
  tows: {surcharge: 10, when: towing}
"""


@pytest.fixture
def asked_otherwise(years, set_today):
    publish(ASKS_FUEL)
    policy = years.insure(risk={"fuel": "gas", "power": "100", "seats": "5"})
    publish(ASKS_USE, since="2031-01-01")
    set_today("2030-12-31")
    return policy


def test_the_renewal_page_asks_for_what_a_new_version_needs_and_keeps_the_rest(asked_otherwise, years, alfa):
    url = f"{asked_otherwise.get_absolute_url()}renew/"
    assert "To renew under version 2 of the tariff, answer: “Power”, “Use”." in alfa.read(url)
    assert "answer: “Power”, “Use”" in alfa.read("/renewals/")
    assert alfa.client.get(url).context["risk"].form["seats"].value() == "5"
    with pytest.raises(Refused, match="answer: “Use”"):
        years.renew(asked_otherwise, category="car", seats="5", power="74")
    assert years.renew(asked_otherwise, category="car", seats="5", power="74", use="hire") == 861
    assert years.renew(asked_otherwise) == 861


def test_the_api_asks_too_and_a_change_learnt_of_late_still_reaches_the_renewal(asked_otherwise, api, alfa):
    path = f"policies/{asked_otherwise}/renewal"
    assert refusal(api.call("POST", f"{path}/check", {})) == (409, "not_allowed", "power")
    assert refusal(api.call("POST", f"{path}/check", {"risk": {"power": 74, "use": "hire", "fuell": 1}}))[2] == "fuell"
    offer = api.post(f"{path}/check", risk={"power": 74, "use": "private"})
    assert offer["new_questions"] == ["power", "use", "towing"]
    assert "The tariff now asks “Towing”. With no answer, it counts as: No." in offer["reasons"]
    api.post(path, ending="2030-12-31", risk={"power": 74, "use": "private"})
    alfa.endorse(asked_otherwise, "use", CAR | {"fuel": "gas", "power": "100", "seats": "7"}, starts="2030-12-30")
    assert asked_otherwise.latest_cover().quote.minimum == 774


def test_a_box_left_unticked_at_a_renewal_does_not_hide_a_late_change_and_ticking_one_is_flagged(years, alfa, api):
    publish("categories: {car: {label: Cars, terms: '1, 2 years'}}", ASKS_USE)
    risk = CAR | {"power": "100", "seats": "5", "use": "private"}
    years.set_today("2030-01-01")
    number = api.insure({"tariff": CODE, **CAR, "risk": {"power": 100, "seats": 5, "use": "private"}}, plate="AB1234")
    policy = Policy.objects.get(number=number["number"])
    assert years.renew(policy, **risk) == 600
    alfa.endorse(policy, "use", risk | {"towing": "on"}, starts="2030-12-31")
    assert (policy.latest_cover().quote.minimum, policy.flags) == (660, [])
    other = api.insure({"tariff": CODE, **CAR, "risk": {"power": 1, "seats": 1, "use": "hire"}}, plate="CD5678")
    renewed = api.post(f"policies/{other['number']}/renewal", ending=other["until"], risk={"towing": True})
    assert renewed["flags"] == ["restated"]
