from decimal import Decimal as D

import pytest

from .shipped import band, premium, quoter, refusal, terms, years

quote = quoter("ve-2003")


@pytest.mark.parametrize(
    ("category", "risk", "expected", "limits"),
    [
        ("private", {"weight_kg": 800}, "5.5", (333, 417)),
        ("private", {"weight_kg": "800.5"}, "6.5", (333, 417)),
        ("private", {"use": "self_drive_hire"}, 17, (375, 552)),
        ("cargo", {"capacity_t": 2}, "7.5", ("312.5", 417)),
        ("cargo", {"capacity_t": 8, "body": "trailer"}, 14, (385, 573)),
        ("cargo", {"capacity_t": 12}, 18, (432, 729)),
        ("cargo", {"capacity_t": "12.01"}, "18.75", (432, 729)),
        ("cargo", {"capacity_t": 20}, 24, (432, 729)),
        ("cargo", {"capacity_t": 40, "body": "tractor_unit"}, "7.5", ("312.5", 417)),
        ("bus", {"route": "interurban"}, 43, (333, 625)),
        ("minibus", {"route": "interurban", "restricted_service": True}, "16.8", (417, 625)),
        ("long_distance", {}, "12.5", (312, 469)),
        ("off_road", {"passengers": 15}, "12.5", (312, 469)),
        ("motorcycle", {}, "2.5", (333, 417)),
        ("motor_tricycle", {"capacity_kg": 750}, "3.5", (312, 417)),
        ("motor_tricycle", {"capacity_kg": 751}, "7.5", ("312.5", 417)),
        ("motor_tricycle", {"capacity_kg": 12_001}, "18.75", (432, 729)),
        ("animal_drawn", {}, 2, (35, "62.5")),
        ("machine", {}, 5, (333, 417)),
    ],
)
def test_each_group_has_its_premium_and_limits(category, risk, expected, limits):
    rating = quote(category, **risk)
    assert band(rating) == (D(expected), D(expected))
    assert terms(rating) == {"property_limit": D(limits[0]), "persons_limit": D(limits[1])}


def test_the_rebate_the_summed_surcharges_and_the_claims_multiply_unrounded():
    risks = {"hazardous": True, "emergency_or_security": True, "tows": True}
    rating = quote("bus", route="urban", restricted_service=True, history=years(1), **risks)
    assert premium(rating) == D("35.112")  # 19 × 0.6 × 2.8 × 1.1


@pytest.mark.parametrize(("claims", "expected"), [((2,), 6), ((3,), "7.5"), ((5,), "7.5"), ((6, 0), 5)])
def test_the_latest_years_claims_load_the_premium(claims, expected):
    assert premium(quote("machine", history=years(*claims))) == D(expected)


def test_paid_claims_count_whatever_their_cause():
    assert premium(quote("machine", history=[{"claims": [{"cause": "theft"}, {"paid": False}]}])) == D("5.5")


def test_refusals():
    assert refusal(quote("off_road", passengers=16)) == ("no_rate", "passengers")
    assert refusal(quote("off_road", passengers=16, history=years(6))) == ("referral", "history")
    assert refusal(quote("machine", history=years(6), until="2024-09-01")) == ("invalid", "until")
    assert refusal(quote("machine", restricted_service=True)) == ("invalid", "restricted_service")
