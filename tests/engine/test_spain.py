from decimal import Decimal as D

import pytest

from .shipped import band, premium, quoter, refusal, warned, years

quote = quoter("es-1964")
DRIVER = {"driver_sex": "male", "driver_age": 40, "licence_years": 10}


def car(**changes):
    """Unchanged, it is group 3 in zone III: 2,765 to 3,508."""
    return quote("1", **{"province": "madrid", "model": "seat_600", **DRIVER, **changes})


def heavy(**changes):
    """Unchanged, it is 4,549 + 10 × 212 = 6,669."""
    return quote("2", **{"province": "soria", "kind": "truck", "weight_t": "9.01", **changes})


def test_the_band_and_the_levy():
    assert (band(car()), car().levies, warned(car())) == ((2765, 3508), D("105.24"), [])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"province": "cuenca"}, 2089),
        ({"province": "gran_canaria"}, 2313),
        ({"plate": "foreign", "province": None}, 2313),
        ({"model": None, "power_hp": 11}, 3194),
        ({"model": None, "power_hp": 12}, 3858),
        ({"model": None, "power_hp": 7, "body": "light_truck"}, 2336),
        ({"sport": True, "power_hp": 10}, 4649),
        ({"sport": True, "power_hp": 11}, 5379),
        ({"trailer": True, "modified": True}, 3194),
        ({"model": "porsche", "trailer": True, "use": "company"}, "6804.44"),  # 5379 × 1.15 × 1.10
        ({"plate": "trial", "trailer": True, "use": "taxi_owner", "max_group": 2}, 5379),
        ({"plate": "transport", "province": None, "max_group": 2}, 2336),
    ],
)
def test_zone_and_group(changes, expected):
    assert premium(car(**changes)) == D(expected)


@pytest.mark.parametrize(
    ("changes", "percent"),
    [
        ({"profession": "i"}, -5),
        ({"profession": "iii", "named_driver": True}, "-2.5"),
        ({"driver_age": 24, "named_driver": True}, 20),
        ({"driver_age": 25}, 0),
        ({"driver_age": 21, "driver_sex": "female"}, 0),
        ({"driver_age": 20, "driver_sex": "female", "licence_years": 0}, 50),
        ({"licence_years": "0.99", "named_driver": True}, 15),
        ({"licence_years": 1}, 0),
        ({"use": "taxi_employees", "driver_age": 19, "two_seat_belts": True}, 70),
        ({"cargo": "fish_long", "driver_sex": None, "profession": "iv"}, 50),
        ({"public_haulage": "national", "cargo": "flammable", "generator": True}, 80),
        ({"model": None, "power_hp": 8, "body": "light_truck", "use": "company", "two_seat_belts": True}, 0),
    ],
)
def test_corrections_are_added_up_and_applied_once(changes, percent):
    assert abs(premium(car(**changes)) - 2765 * (100 + D(percent)) / 100) <= D("0.005")


def test_a_foreign_plate_takes_the_drivers_surcharges_and_no_reduction():
    assert premium(car(plate="foreign", profession="i", named_driver=True)) == 2313
    assert premium(car(plate="foreign", profession="iv", driver_age=20)) == D("2775.60")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, 6669),
        ({"trailers": 1, "trailer_weight_t": "2.5"}, 7305),
        ({"kind": "industrial"}, 2226),
        ({"kind": "bus", "seats": 41, "use": "regular_line"}, "8014.33"),  # (4549 + 30.75 × 89) × 1.10
        ({"kind": "farm_tractor", "weight_t": "4.25", "trailers": 1}, 534),
        ({"kind": "farm_tractor", "weight_t": "4.26"}, 611),
        ({"kind": "motor_cultivator", "weight_t": None}, 267),
        ({"third_party_transport": True, "province": None}, 7032),
        ({"public_haulage": "short"}, "9844.80"),
        ({"plate": "foreign"}, 6669),
        ({"plate": "trial", "kind": "motor_cultivator", "public_haulage": "short"}, 6669),
        ({"plate": "transport", "third_party_transport": True, "use": "fairground"}, 7548),
    ],
)
def test_heavy_vehicles(changes, expected):
    assert premium(heavy(**changes)) == D(expected)


@pytest.mark.parametrize(
    ("risk", "expected"),
    [
        ({"engine_cc": 75}, 702),
        ({"engine_cc": "75.5"}, 840),
        ({"engine_cc": 350, "sidecar": True, "use": "third_party_transport"}, "2503.20"),
        ({"plate": "trial", "max_engine_cc": 50, "sidecar": True}, 1422),
        ({"plate": "transport", "max_engine_cc": 150}, 1169),
    ],
)
def test_two_and_three_wheels(risk, expected):
    assert premium(quote("3", province="lugo", **risk)) == D(expected)


@pytest.mark.parametrize(
    ("until", "percent"),
    [
        *[("03-15", 10), ("03-16", 20), ("03-30", 20), ("03-31", 30), ("04-30", 30), ("05-01", 40), ("06-01", 50)],
        *[("07-01", 60), ("08-01", 70), ("09-30", 70), ("10-01", 80), ("11-30", 80), ("12-01", 100)],
    ],
)
def test_short_terms_from_the_first_of_march(until, percent):
    assert premium(car(until=f"2024-{until}")) == D(2765 * percent) / 100


@pytest.mark.parametrize(
    ("claims", "kept"), [((0,), 100), ((0, 0), 90), ((1, 0, 0, 0), 80), ((0,) * 6, 70), ((0, 0, 1), 100)]
)
def test_no_claims_bonus(claims, kept):
    assert premium(car(history=years(*claims))) == D(2765 * kept) / 100


def test_the_levy_follows_the_risk_and_the_term_but_no_deduction():
    rating = car(use="taxi_owner", until="2024-05-31", history=years(0, 0), reimburses_property_damage=True)
    assert band(rating) == (D("515.62"), D("654.17"))  # × 1.40 × 0.40 × 0.90 × 0.37
    assert rating.levies == D("58.93")  # 3% of 3508 × 1.40 × 0.40


def test_refusals():
    assert refusal(car(driver_age=None)) == ("invalid", "driver_age")
    assert refusal(car(sport=True)) == ("invalid", "power_hp")
    assert refusal(car(plate="foreign", reimburses_property_damage=True)) == ("invalid", "reimburses_property_damage")
    assert refusal(car(model=None, power_hp=3, body="light_truck")) == ("no_rate", "power_hp")
    assert refusal(car(use="antique", two_seat_belts=True, generator=True)) == ("referral", "use")
    assert refusal(heavy(trailers=2)) == ("referral", "trailers")
    assert refusal(heavy(trailers=2, use="coach_hire")) == ("invalid", "use")
    assert refusal(heavy(trailers=1)) == ("invalid", "trailer_weight_t")


@pytest.mark.parametrize(
    ("rate", "changes", "expected"),
    [
        (car, {"model": "ptv", "province": "sevilla"}, 1590),
        (car, {"model": "porsche", "province": "soria"}, 4664),
        (car, {"use": "antique"}, "829.50"),
        (car, {"use": "microbus"}, "3594.50"),
        (heavy, {"use": "coach_hire", "kind": "bus", "seats": 40}, "10106.60"),
        (heavy, {"use": "third_party_tractor"}, "9844.80"),
        (heavy, {"use": "fire_service"}, "3334.50"),
        (heavy, {"use": "crane"}, "8336.25"),
    ],
)
def test_a_doubtful_figure_is_used_as_printed_and_warns(rate, changes, expected):
    assert (premium(rate(**changes)), warned(rate(**changes))) == (D(expected), ["doubtful"])


def test_a_doubtful_use_that_the_plate_ignores_does_not_warn():
    assert warned(heavy(plate="trial", use="crane")) == []


def test_a_trial_plate_keeps_its_province():
    trial = {"plate": "trial", "kind": "truck", "weight_t": "9.01", "third_party_transport": True}
    assert [premium(quote("2", **trial, province=province)) for province in ("soria", "madrid")] == [6669, 7548]


@pytest.mark.parametrize("plate", ["foreign", "transport"])
def test_only_a_vehicle_registered_in_spain_gets_the_reduction_of_article_three(plate):
    outcome = quote("3", engine_cc=100, province="soria", plate=plate, reimburses_property_damage=True)
    assert refusal(outcome) == ("invalid", "reimburses_property_damage")
