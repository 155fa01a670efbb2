from decimal import Decimal as D

import pytest

from .shipped import band, premium, quoter, refusal, terms, warned

quote = quoter("pa-2006")
ACCIDENT = {"people": 10, "class": "c", "death_sum": 10_000, "medical_sum": 1000}


def hull(age_years, **changes):
    return {"sum_insured": 10_000, "age_years": age_years, "material": "steel", **changes}


@pytest.mark.parametrize(
    ("category", "risk", "expected"),
    [
        ("fire", {"building_sum": 100_000, "contents_sum": 10_000, "perils": ["extended", "riot", "riot"]}, 210),
        ("fire", {"contents_sum": 10, "perils": ["fire", "extended"]}, "0.01"),  # rounded once, not twice
        ("burglary", {"sum_insured": 2500, "cover": "forced_entry"}, "34.75"),
        ("electronic", {"sum_insured": 1_000_000}, 2100),
        ("electronic", {"sum_insured": "1000000.01"}, 1900),
        ("heavy_equipment", {"sum_insured": 20_000}, 64),
        ("heavy_equipment", {"sum_insured": 4000, "fire_engine": True}, 50),
        ("heavy_equipment", {"sum_insured": 20_000, "fire_engine": True}, 210),
        ("fidelity", {"sum_insured": 50_000, "until": "2024-03-31"}, 165),
        ("liability", {"sum_insured": 50_000, "scope": "national"}, 70),
        ("guards_liability", {"people": 3}, "110.25"),
        ("owner_liability", {"area_m2": 155}, "3.26"),
        ("fire_legal_liability", {"sum_insured": 1_000_000}, 70),
        ("child_accident", {"people": 25}, 41),
        ("accident_medical", {"people": 5}, 54),
        ("personal_accident", ACCIDENT, "164.30"),
        ("personal_accident", {**ACCIDENT, "part_day": True}, "98.58"),
        ("personal_accident", {"people": 1, "class": "b", "disability_sum": 10_000}, "4.30"),
        ("group_life", {"people": 10, "sum_insured": 30_000, "occupation": "retired"}, 252),
        (
            "group_life",
            {"people": 10, "sum_insured": 30_000, "occupation": "ordinary", "covers": ["life"], "cancer": True},
            58,
        ),
        ("land_cargo", {"sum_insured": 10_000, "goods": "other"}, "6.30"),
        ("air_cargo", {"sum_insured": 10_000, "goods": "lottery"}, "26.60"),
        ("hull", hull(0), 263),
        ("hull", hull(13), 297),
        ("hull", hull(16), 420),
        ("hull", hull(20, sum_insured=200_000), 8400),
        ("motor_private", {}, "76.14"),
        ("motor_private", {"own_damage": "full", "vehicle_value": 10_000, "age_years": 5}, "376.14"),
        ("motor_private", {"own_damage": "total_loss", "vehicle_value": 10_000, "age_years": 30}, "226.14"),
        ("motor_commercial", {"weight": "heavy", "injury_limit": "10000_30000"}, "152.30"),
        ("motor_commercial", {"weight": "motorcycle", "injury_limit": "5000_25000"}, "48.10"),
    ],
)
def test_each_line_has_its_fixed_price(category, risk, expected):
    rating = quote(category, **risk)
    assert (band(rating), warned(rating)) == ((D(expected), D(expected)), [])


@pytest.mark.parametrize("age", [14, 15])
def test_a_hull_in_both_printed_bands_takes_the_lower_and_warns(age):
    rating = quote("hull", **hull(age))
    assert (premium(rating), warned(rating)) == (297, ["hull_overlap"])


@pytest.mark.parametrize(
    ("category", "risk", "reason"),
    [
        *((line, {"sum_insured": "5000.01"}, "no_rate") for line in ("glass", "art", "boiler")),
        *(("machinery", {"sum_insured": 1, "kind": kind}, "no_rate") for kind in ("industrial", "commercial")),
        *(("burglary", {"sum_insured": 1, "cover": f"holdup_{at}"}, "no_rate") for at in ("inside", "outside")),
        *(("air_cargo", {"sum_insured": 1, "goods": goods}, "no_rate") for goods in ("medical", "other")),
        ("art", {"sum_insured": 5000}, "invalid"),
        ("fire", {"perils": ["flood"], "building_sum": 0}, "invalid"),
        ("personal_accident", {"people": 1, "class": "a"}, "invalid"),
        ("motor_private", {"own_damage": "full", "vehicle_value": 1, "age_years": 6}, "invalid"),
        ("motor_private", {"history": [{"premium": 0}]}, "invalid"),
        ("hull", hull(21), "referral"),
        ("hull", hull(1, sum_insured="200000.01"), "referral"),
        ("hull", hull(1, material="other"), "referral"),
        ("special_risk", {}, "referral"),
    ],
)
def test_refusals(category, risk, reason):
    assert refusal(quote(category, **risk))[0] == reason


def after(*ratios):
    """A shipment whose premium is 100, after years with these loss ratios."""
    history = [{"premium": 100, "claims": [{"amount": ratio, "paid": False}]} for ratio in ratios]
    return quote("land_cargo", sum_insured=200_000, goods="lottery", history=history)


@pytest.mark.parametrize(
    ("ratios", "bonus"),
    [
        ((), 0),
        (("10.004",), 20),
        (("10.005",), 15),
        (("27.5",), 10),
        (("35.01",), "7.5"),
        (("42.51",), 5),
        ((50,), 5),
        (("50.01",), 0),
        ((75, 0), 20),
        ((90, 5), 15),  # 15 carried
        ((90, 70, 2), 15),  # 15 + 70 leaves 10
        ((90, 85, 0), 10),  # 15 and 10 more
        ((250, 0, 0, 0), 10),  # 175, 100, 25
        ((400, 0, 0, 0), 0),
        ((400, 0, 0, 0, 0), 20),  # dropped after three years
        ((400, 0, 0, 76, 0, 0, 0), 10),  # 325, 250, 175, then 176 with three years afresh: 101, 26
    ],
)
def test_the_experience_bonus_and_the_losses_carried(ratios, bonus):
    assert (premium(after(*ratios)), warned(after(*ratios))) == (100 - D(bonus), [])


@pytest.mark.parametrize(("ratio", "bonus"), [("27.51", "7.5"), (35, "7.5"), ("41.51", 5), ("42.5", 5)])
def test_a_ratio_that_the_table_skips_takes_the_next_band_and_warns(ratio, bonus):
    assert (premium(after(ratio)), warned(after(ratio))) == (100 - D(bonus), ["bonus_gaps"])


def test_other_lines_have_no_bonus():
    assert premium(quote("fidelity", sum_insured=50_000, history=[{"premium": 100}])) == 165


@pytest.mark.parametrize(("sum_insured", "deductible"), [(1000, 250), (60_000, 600), (900_000, 1500)])
def test_the_electronic_deductible_has_a_floor_and_a_cap_and_the_fee_is_unknown(sum_insured, deductible):
    assert terms(quote("electronic", sum_insured=sum_insured)) == {"deductible": deductible, "broker_fee_percent": None}


def test_the_terms_of_a_hull_and_of_a_car():
    assert terms(quote("hull", **hull(1))) == {
        "deductible": 500,
        "coinsurance_percent": 80,
        "limit": 10_000,
        "broker_fee_percent": D("0.5"),
    }
    assert terms(quote("motor_private", own_damage="full", vehicle_value=9000, age_years=0)) == {
        "injury_limit_person": 10_000,
        "injury_limit_accident": 30_000,
        "property_limit": 10_000,
        "occupant_death_person": 1000,
        "occupant_death_accident": 5000,
        "collision_deductible": 180,
        "comprehensive_deductible": 90,
        "depreciation_cap_percent": 15,
        "total_loss_percent": 60,
        "broker_fee_percent": D("0.5"),
    }
