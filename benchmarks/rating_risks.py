"""Varied Spanish category 1 requests, the same for every contender."""

import random
from datetime import date, timedelta
from typing import Any

from tariffs.engine import Spec

Request = dict[str, Any]


def varied_requests(spec: Spec, count: int, seed: int = 1964) -> list[Request]:
    """Requests that all have a premium, and between them take every step of the category."""
    chance = random.Random(seed)
    choices = {f.code: [choice.code for choice in f.choices] for f in spec.factors if f.applies_to_category("1")}
    return [_request(chance, choices) for _ in range(count)]


def _request(chance: random.Random, choices: dict[str, list[str]]) -> Request:
    start = date(1965, 4, 1) + timedelta(chance.randrange(3650))
    request: Request = {"category": "1", "date": start.isoformat(), "risk": _risk(chance, choices)}
    if chance.random() < 0.15:
        request["until"] = (start + timedelta(chance.randrange(360))).isoformat()
    if chance.random() < 0.5:
        request["history"] = [
            {"premium": str(chance.randrange(1200, 9000)), "claims": _claims(chance)}
            for _ in range(chance.randint(1, 5))
        ]
    return request


def _claims(chance: random.Random) -> list[dict[str, str]]:
    return [{"amount": str(chance.randrange(100, 50000))}] if chance.random() < 0.15 else []


def _risk(chance: random.Random, choices: dict[str, list[str]]) -> dict[str, Any]:
    risk: dict[str, Any] = {
        "province": chance.choice(choices["province"]),
        "driver_sex": chance.choice(choices["driver_sex"]),
        "driver_age": chance.randint(18, 80),
        "licence_years": f"{chance.randrange(12)}.{chance.randrange(10)}",
    }
    if chance.random() < 0.6:
        risk["model"] = chance.choice(choices["model"])
    else:
        risk["power_hp"] = chance.randint(4, 25)
        if chance.random() < 0.2:
            risk["body"] = "light_truck"
        elif chance.random() < 0.1:
            risk["sport"] = True
    for code, share in {"profession": 0.6, "use": 0.3, "plate": 0.1, "cargo": 0.05, "public_haulage": 0.05}.items():
        if chance.random() < share:
            risk[code] = chance.choice(choices[code])
    for code, share in {"named_driver": 0.3, "two_seat_belts": 0.3, "trailer": 0.08, "modified": 0.04}.items():
        if chance.random() < share:
            risk[code] = True
    if risk.get("use") != "antique" and chance.random() < 0.01:
        risk["generator"] = True
    if risk.get("plate") == "transport" and chance.random() < 0.5:
        risk["max_group"] = chance.randint(1, 7)
    if risk.get("plate") not in ("foreign", "transport") and chance.random() < 0.1:
        risk["reimburses_property_damage"] = True
    return risk
