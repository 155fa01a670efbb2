"""Every limit of every shipped category: one unit over it is refused, and the limit itself is paid.

The figures are copied from the decrees, not read from the tariffs.
"""

from decimal import Decimal
from typing import NamedTuple

import pytest

from tests.engine.shipped import CODES, tariff

from .helpers import Accident, fill_missing_rates, insure

CENT, TAX_UNIT = Decimal("0.01"), 24_700


class Limit(NamedTuple):
    """`per` is "person", "accident" or "term". `share` is the most that one person can have of a wider limit."""

    cover: str
    amount: Decimal
    damage: str = "property"
    role: str | None = None
    per: str = "accident"
    share: int | None = None


def own(cover, amount, **more):
    return Limit(cover, amount, **more)


def others(cover, amount, damage="property", **more):
    return Limit(cover, amount, damage, "third_party", **more)


def benefit(cover, amount, per="term"):
    """For a policy on two people."""
    return [
        Limit(cover, amount, "bodily", "insured_person", "person"),
        Limit(cover, 2 * amount, "bodily", "insured_person", per, amount),
    ]


def motor(person, accident):
    return [
        others("motor_injury", person, "bodily", per="person"),
        others("motor_injury", accident, "bodily", share=person),
        others("motor_property", 10_000),
        Limit("occupant_death", 1000, "bodily", "occupant", "person"),
        Limit("occupant_death", 5000, "bodily", "occupant", share=1000),
    ]


SUM, TWO = {"sum_insured": 40_000}, {"people": 2}
NEW_CAR = {"vehicle_value": 20_000, "age_years": 1}
PANAMA = [
    (
        "fire",
        {"building_sum": 100_000, "contents_sum": 30_000, "perils": ["fire", "flood"]},
        [own("building-fire", 100_000), own("building-flood", 100_000), own("contents-fire", 30_000)],
    ),
    ("burglary", SUM | {"cover": "vault"}, [own("insured_property", 40_000)]),
    ("glass", SUM, [own("insured_property", 40_000)]),
    *((line, SUM, [own("equipment", 40_000)]) for line in ("electronic", "art", "boiler", "heavy_equipment")),
    ("machinery", SUM | {"kind": "industrial"}, [own("equipment", 40_000)]),
    ("fidelity", SUM, [own("fidelity", 40_000)]),
    ("liability", SUM | {"scope": "national"}, [others("liability", 40_000), others("liability", 40_000, "bodily")]),
    ("guards_liability", TWO, [others("guards", 100_000, "bodily")]),
    ("owner_liability", {"area_m2": 500}, [others("liability", 250_000)]),
    ("fire_legal_liability", SUM, [others("fire_liability", 40_000)]),
    (
        "child_accident",
        TWO,
        [*benefit("child_death", 5000), *benefit("child_limbs", 5000), *benefit("fixed_medical", 500, "accident")],
    ),
    ("accident_medical", TWO, benefit("fixed_medical", 1000, "accident")),
    (
        "personal_accident",
        TWO | {"class": "a", "death_sum": 9000, "disability_sum": 7000, "medical_sum": 800},
        [*benefit("death", 9000), *benefit("disability", 7000), *benefit("medical", 800, "accident")],
    ),
    (
        "group_life",
        TWO | {"sum_insured": 25_000, "occupation": "ordinary", "cancer": True},
        [
            *(limit for cover in ("life", "life_accident", "life_disability") for limit in benefit(cover, 25_000)),
            *benefit("cancer", 20_000),
        ],
    ),
    *(
        (line, SUM | {"goods": "lottery"}, [own("shipment", 40_000, damage="cargo", per="term")])
        for line in ("land_cargo", "air_cargo")
    ),
    ("hull", SUM | {"age_years": 5, "material": "steel"}, [own("hull", 40_000), others("hull_liability", 40_000)]),
    (
        "motor_private",
        NEW_CAR | {"own_damage": "full"},
        [*motor(10_000, 30_000), own("collision", 20_000), own("comprehensive", 20_000)],
    ),
    ("motor_private", NEW_CAR | {"own_damage": "total_loss"}, [own("total_loss", 20_000)]),
    (
        "motor_commercial",
        NEW_CAR | {"own_damage": "full", "weight": "light", "injury_limit": "5000_25000"},
        [*motor(5000, 25_000), own("physical_damage", 20_000)],
    ),
    (
        "motor_commercial",
        NEW_CAR | {"own_damage": "total_loss", "weight": "heavy", "injury_limit": "10000_30000"},
        [*motor(10_000, 30_000), own("total_loss", 20_000)],
    ),
]
# In tax units: property, then persons. There is a row for each of the 23 groups.
VENEZUELA = [
    *(("private", {"weight_kg": weight}, "333", "417") for weight in (700, 1500)),
    ("private", {"use": "motorhome"}, "333", "417"),
    *(("private", {"use": use}, "375", "552") for use in ("driving_school", "self_drive_hire", "taxi")),
    ("cargo", {"capacity_t": 2}, "312.5", "417"),
    ("cargo", {"capacity_t": 5}, "365", "552"),
    ("cargo", {"capacity_t": 8}, "385", "573"),
    *(("cargo", {"capacity_t": tonnes}, "432", "729") for tonnes in (12, 20)),
    *((kind, {"route": route}, "250", "469") for kind in ("bus", "minibus") for route in ("urban", "suburban")),
    ("bus", {"route": "interurban"}, "333", "625"),
    ("minibus", {"route": "interurban"}, "417", "625"),
    ("long_distance", {}, "312", "469"),
    ("off_road", {"passengers": 10}, "312", "469"),
    ("motorcycle", {}, "333", "417"),
    ("motor_tricycle", {"capacity_kg": 500}, "312", "417"),
    ("animal_drawn", {}, "35", "62.5"),
    ("machine", {}, "333", "417"),
]
SHIP = {"age_years": 10, "passengers": 100, "gross_tonnage": 1000, "product": "dark"}
LIMITED = [
    *(("pa-2006", "2026-01-01", *row) for row in PANAMA),
    *(
        (
            *("ve-2003", "2004-03-01", category, risk),
            [others("property", Decimal(things) * TAX_UNIT), others("persons", Decimal(people) * TAX_UNIT, "bodily")],
        )
        for category, risk, things, people in VENEZUELA
    ),
    (
        *("cv-maritime", "2026-01-01", "ship", SHIP | {"covers": ["baggage", "cargo", "environment"]}),
        [
            Limit("baggage", 10_000_000, "baggage", "occupant"),
            others("cargo", 50_000_000, "cargo"),
            others("environment", 30_000_000, "environment"),
        ],
    ),
]


def reach(api, policy, limit, unit):
    """Uses up all of the limit but its last payment, and gives the accident, payee and amount of that one."""
    accident, left, person = Accident(api, policy, **facts_for(policy)), limit.amount, 0

    def payee():
        return limit.role and f"Person {person}:{limit.role}"

    if limit.share:
        # The last payment is small, so that only the wider limit can refuse one unit more.
        while left > unit:
            paid = min(limit.share, left - unit)
            accident.pay(paid, limit.damage, payee(), cover=limit.cover)
            left, person = left - paid, person + 1
    elif limit.per == "term":
        accident.pay(left - unit, limit.damage, payee(), cover=limit.cover)
        left = unit
    if limit.per == "term":
        accident = Accident(api, policy)
    return accident, payee(), left


def facts_for(policy):
    return {"official_report": "Report 1"} if policy["tariff"] == "ve-2003" else {}


@pytest.mark.parametrize(("code", "day", "category", "risk", "limits"), LIMITED, ids=[row[2] for row in LIMITED])
def test_one_unit_over_each_limit_is_refused(api, code, day, category, risk, limits):
    if category in ("glass", "art", "machinery", "boiler"):
        fill_missing_rates()
    unit, policy = 1 if code == "cv-maritime" else CENT, None
    for limit in limits:
        if policy is None or limit.role == "insured_person" or limit.role == "occupant":
            policy = insure(api, code, category, day, **risk)
        accident, payee, left = reach(api, policy, limit, unit)
        assert "At most" in accident.refusal(left + unit, limit.damage, payee, cover=limit.cover), limit
        accident.pay(left, limit.damage, payee, cover=limit.cover)


def test_the_rows_above_leave_out_no_limit():
    tried = {(code, category, limit.cover.split("-")[0]) for code, _, category, _, its in LIMITED for limit in its}
    stated = {
        (code, category.code, cover.code)
        for code in CODES
        for category in tariff(code).spec.categories
        for cover in tariff(code).spec.covers
        if cover.applies_to_category(category.code) and (cover.person_limit or cover.accident_limit or cover.term_limit)
    }
    assert stated == tried
