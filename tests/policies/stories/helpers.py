from datetime import date
from decimal import Decimal

from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed
from tests.api.system import refusal

CAR = {
    "tariff": "es-1964",
    "category": "1",
    "risk": {"model": "seat_600", "province": "madrid", "driver_sex": "male", "driver_age": 40, "licence_years": 10},
}
SHIP = {
    "tariff": "cv-maritime",
    "category": "ship",
    "risk": {"covers": ["cargo"], "age_years": 5, "gross_tonnage": 1000},
}
TRAILER = {"fuel": "petrol", "power_cv": 12, "trailer": True}


def staff(people):
    return {"people": people, "sum_insured": 10000, "occupation": "ordinary"}


def on(policy, act=""):
    return f"policies/{policy['number']}/{act}".rstrip("/")


def booked(policy, amount="premium"):
    return sum(Decimal(each[amount]) for each in policy["movements"])


def owed(policy):
    return sum(Decimal(each["outstanding"]) for each in policy["charges"])


def covers(policy, *details):
    found = [each for each in policy["covers"] if each["starts"] <= each["until"]]
    return sorted((each["starts"], each["until"], *map(each["insured"].get, details)) for each in found)


def undo(system, policy, movement=None):
    return system.post(on(policy, f"movements/{movement or len(policy['movements'])}/reversal"), reason="A slip")


def claim(system, policy, day, paid=None, damage="property", **facts):
    found = system.post("claims", policy=policy["number"], occurred_on=day, **{"description": f"On {day}", **facts})
    if paid:
        system.post(f"claims/{found['number']}/third-parties", name="Third Party")
        found = system.post(f"claims/{found['number']}/payments", third_party=1, damage=damage, amount=paid, day=day)
    return found


def refused(system, path, /, **body):
    """The message of the rule that refuses it."""
    response = system.call("POST", path, body)
    assert refusal(response)[:2] == (409, "not_allowed")
    return response.json()["message"]


def price(system, request, **details):
    return Decimal(system.post("quotes/check", **request | details)["minimum"])


def new_version(code, starts, **settings):
    draft = amend(TariffVersion.objects.filter(decree__code=code).first(), date.fromisoformat(starts), "A change", None)
    draft.workedexample_set.all().delete()
    vars(draft).update(settings)
    draft.save()
    publish_unreviewed(draft)
