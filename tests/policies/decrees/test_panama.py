from decimal import Decimal

from policies.models import Policy
from tests.policies.stories.helpers import price

from .helpers import Accident, insure

CAR = {"tariff": "pa-2006", "category": "motor_private"}
VAN = {"tariff": "pa-2006", "category": "motor_commercial", "risk": {"weight": "light", "injury_limit": "5000_25000"}}
BY_AIR = {"tariff": "pa-2006", "category": "air_cargo", "risk": {"sum_insured": 100_000, "goods": "lottery"}}


def test_the_bonus_needs_twelve_whole_months_of_the_line(api):
    insure(api, "pa-2006", "motor_private", "2025-06-15")
    days = ("2025-06-16", "2026-06-14", "2026-06-15")
    assert [price(api, CAR, date=day) for day in days] == [Decimal("76.14"), Decimal("76.14"), Decimal("60.91")]


def test_private_and_commercial_vehicles_are_one_line_and_so_are_land_and_air_cargo(api, other_api):
    car = insure(other_api, "pa-2006", "motor_private", "2025-06-15")
    assert (price(api, VAN), price(api, BY_AIR)) == (Decimal("64.13"), 266)
    insure(other_api, "pa-2006", "land_cargo", "2025-06-15", sum_insured=1000, goods="other")
    Accident(other_api, car).pay(50)
    assert (price(api, VAN), price(api, BY_AIR)) == (Decimal("80.16"), Decimal("212.80"))


def test_guards_liability_pays_injury_only(api):
    assert "does not cover" in Accident(api, insure(api, "pa-2006", "guards_liability", people=2)).refusal(1)


def test_an_unnamed_payment_is_held_by_the_sums_and_limits_too(api):
    fire = insure(api, "pa-2006", "fire", building_sum=100_000, perils=["fire", "flood"])
    assert "At most 100,000.00" in Accident(api, fire).refusal(5_000_000)
    assert "At most 10,000.00" in Accident(api, insure(api, "pa-2006", "motor_private")).refusal(900_000)


def test_the_holder_declares_that_it_is_the_state(api, alfa):
    policy = Policy.objects.get(number=insure(api, "pa-2006", "motor_private")["number"])
    assert "entidad del Estado" in alfa.printed(policy.documents.get(kind="schedule"))


def test_a_special_risk_keeps_its_broker_and_the_fee(alfa, authority):
    quote = alfa.file("pa-2006", {"category": "special_risk"})
    authority.send(f"/reviews/{quote}/inspect/", step="authorised", premium="10000", text="The best offer")
    policy = alfa.issue(quote, description="An airport", broker="Test Broker")
    assert (policy.broker, policy.movements.get().commission) == ("Test Broker", 30)
